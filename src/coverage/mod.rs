//! Which of IMITATOR's source lines a run executed.

use serde::{Deserialize, Serialize};

/// What is stored with a run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Coverage {}

impl Coverage {
    pub fn merge(self, _other: Self) -> Self {
        self
    }
}
