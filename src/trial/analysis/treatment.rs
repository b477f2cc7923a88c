//! The ways to print or export. The profile has their options.

use serde::{Deserialize, Serialize};

use crate::profile::{self, Printing};
use crate::query::Options;

/// In witnesses, so the names never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Treatment {
    Model,
    Property,
    Jani,
    Uppaal,
    Hytech,
    Tikz,
    Dot,
    Syntax,
    States,
    Standard,
    Low,
    Medium,
    High,
    Total,
    Statistics,
    Timed,
    Listing,
    Floats,
    TileFiles,
    Controller,
}

impl Treatment {
    /// These replace the analysis.
    pub const EXPORTS: [Self; 9] = [
        Self::Model,
        Self::Property,
        Self::Jani,
        Self::Uppaal,
        Self::Hytech,
        Self::Tikz,
        Self::Dot,
        Self::Syntax,
        Self::States,
    ];
    /// These add to it.
    pub const PRINTING: [Self; 11] = [
        Self::Total,
        Self::Standard,
        Self::High,
        Self::Statistics,
        Self::Low,
        Self::Listing,
        Self::Medium,
        Self::Timed,
        Self::Floats,
        Self::TileFiles,
        Self::Controller,
    ];

    /// The first names it.
    pub fn options(self) -> Options {
        self.printing().map(|printing| Options::trusted(&printing.options)).unwrap_or_default()
    }

    fn printing(self) -> Option<&'static Printing> {
        profile::active().printing.get(serde_json::to_value(self).ok()?.as_str()?)
    }

    /// From `-verbose low` on, `NZCycle` draws its transformed model.
    pub fn is_loud(self) -> bool {
        matches!(self, Self::Low | Self::Medium | Self::High | Self::Total)
    }

    /// How the name of its file ends.
    pub fn suffix(self) -> Option<&'static str> {
        self.printing()?.writes.as_deref()
    }

    /// The same code with less to do.
    pub fn plainer(self) -> Option<Self> {
        Some(match self {
            Self::Total => Self::High,
            Self::High => Self::Medium,
            Self::Medium => Self::Low,
            Self::Low | Self::Statistics => Self::Standard,
            Self::Floats => Self::Listing,
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_profile_has_the_options_of_each() {
        assert!(Treatment::EXPORTS.iter().chain(&Treatment::PRINTING).all(|it| !it.options().is_empty()));
        assert_eq!((Treatment::Uppaal.suffix(), Treatment::TileFiles.suffix()), (Some(".xml"), None));
    }
}
