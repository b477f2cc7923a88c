//! What is put to IMITATOR and what comes back, as values.

mod answer;
mod options;
mod res;

use std::sync::Arc;

pub use answer::{Answer, Outcome, Soundness};
pub use options::{Flag, KEEP_VARIABLES, Options};
pub use res::{ResultFile, read_result};

use crate::model::{Model, Property};

/// One run of IMITATOR.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub model: Arc<Model>,
    pub property: Property,
    pub options: Options,
}
