//! The version of everything that users store: witnesses, run records, configurations and issue markers.

use serde::{Deserialize, Serialize};

/// A format version that this release reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "u32")]
pub struct Format(#[schemars(range(min = 1, max = 1))] u32);

impl Format {
    pub const CURRENT: Self = Self(1);
}

impl Default for Format {
    fn default() -> Self {
        Self::CURRENT
    }
}

impl TryFrom<u32> for Format {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        match version {
            0 => Err("there is no format 0".into()),
            _ if version > Self::CURRENT.0 => Err(format!(
                "format {version} is newer than this imigate, which reads format {}; upgrade imigate",
                Self::CURRENT.0
            )),
            _ => Ok(Self(version)),
        }
    }
}

/// Reads the version alone, so that a newer file is refused for its format and not for its first unknown key.
#[derive(Deserialize)]
pub struct Header {
    #[serde(default)]
    pub format: Format,
}
