//! IMITATOR's algorithms.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::{Binary, Formula, Property, Unary};

/// Analyses that share an algorithm, and so the options that are meant for them or unsound with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Engine {
    #[serde(rename = "validity")]
    Valid,
    #[serde(rename = "reachability")]
    Reach,
    #[serde(rename = "timed-reachability")]
    TimedReach,
    #[serde(rename = "weak-until")]
    WeakReach,
    #[serde(rename = "unavoidability")]
    Unavoid,
    #[serde(rename = "timed-unavoidability")]
    TimedUnavoid,
    Deadlock,
    Cycle,
    NonZeno,
    Optimum,
    MinimalTime,
    #[serde(rename = "inverse-method")]
    Inverse,
    Preservation,
    #[serde(rename = "cartography")]
    Tiles,
    Game,
    #[serde(rename = "state-space")]
    States,
}

impl Engine {
    pub fn of(property: &Property) -> Self {
        let timed = property.window.is_some();
        match property.formula {
            Formula::Valid => Self::Valid,
            Formula::DeadlockFree => Self::Deadlock,
            Formula::Binary(Binary::Ew, ..) => Self::WeakReach,
            Formula::Unary(Unary::Ef | Unary::Ag | Unary::AgNot, _) | Formula::Binary(Binary::Eu, ..) => {
                if timed {
                    Self::TimedReach
                } else {
                    Self::Reach
                }
            }
            Formula::Unary(Unary::Af | Unary::Eg, _) | Formula::Binary(..) => {
                if timed {
                    Self::TimedUnavoid
                } else {
                    Self::Unavoid
                }
            }
            Formula::Unary(Unary::Win, _) => Self::Game,
            Formula::Unary(Unary::EfTmin, _) => Self::MinimalTime,
            Formula::CycleThrough(_) => Self::Cycle,
            Formula::Optimum(..) => Self::Optimum,
            Formula::Inverse(..) => Self::Inverse,
        }
    }

    /// Whether `#witness` stops it early. The others warn, and give the whole answer.
    pub fn has_witnesses(self) -> bool {
        use Engine::*;
        matches!(self, Reach | TimedReach | Optimum | MinimalTime | Cycle | NonZeno | Game)
    }
}
