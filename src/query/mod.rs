//! What is put to IMITATOR and what comes back, as values.

mod answer;
pub(crate) mod help;
mod options;
mod res;
mod runs;
mod states;
mod strategy;
mod tiles;

use std::sync::Arc;

pub use answer::{Answer, Outcome, Soundness};
pub use options::{Flag, KEEP_VARIABLES, Options};
pub(crate) use res::field;
pub use res::{ResultFile, read_result};
pub(crate) use runs::{ExampleRun, RunState, RunStep, read_runs};
pub(crate) use states::{ListedState, read_states};
pub(crate) use strategy::{StrategyMove, read_strategy};
pub(crate) use tiles::{Tile, read_tiles};

use crate::model::{Model, Property};

/// One run of IMITATOR.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub model: Arc<Model>,
    pub property: Property,
    pub options: Options,
}
