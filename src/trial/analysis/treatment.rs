//! Each option that prints or exports, described once.

use serde::{Deserialize, Serialize};

use super::settings::options;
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
        options(match self {
            // An export is made without the property, and must keep what only the property reads.
            Self::Model => "-imi2IMI -no-var-autoremove",
            Self::Property => "-imi2imiprop",
            Self::Jani => "-imi2Jani -no-var-autoremove",
            Self::Uppaal => "-imi2Uppaal -no-var-autoremove",
            Self::Hytech => "-imi2HyTech -no-var-autoremove",
            Self::Tikz => "-imi2TikZ",
            Self::Dot => "-imi2DOT",
            Self::Syntax => "-mode checksyntax",
            Self::States => "-mode statespace -states-description -states-limit 20 -no-var-autoremove",
            Self::Standard => "-verbose experiments",
            Self::Low => "-verbose low",
            Self::Medium => "-verbose medium",
            Self::High => "-verbose high",
            Self::Total => "-verbose total",
            Self::Statistics => "-statistics -verbose standard",
            Self::Timed => "-timed",
            Self::Listing => "-states-description",
            Self::Floats => "-output-float -states-description",
            Self::TileFiles => "-tiles-files",
            Self::Controller => "-PTG-generate-controller no-draw",
        })
    }

    /// From `-verbose low` on, `NZCycle` draws its transformed model.
    pub fn is_loud(self) -> bool {
        matches!(self, Self::Low | Self::Medium | Self::High | Self::Total)
    }

    /// How the name of its file ends.
    pub fn suffix(self) -> Option<&'static str> {
        Some(match self {
            Self::Model => ".imi",
            Self::Property => ".imiprop",
            Self::Jani => ".jani",
            Self::Uppaal => ".xml",
            Self::Hytech => ".hy",
            Self::Tikz => ".tex",
            Self::Dot => ".dot",
            _ => return None,
        })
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
