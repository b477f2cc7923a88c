//! Text as people save it, and errors that point into it.

mod aliases;
mod decode;
mod diagnostic;
mod yaml;

pub(crate) use decode::characters;
pub use decode::{decode, printable, truncate};
pub use diagnostic::{Diagnostic, Source, nearest, unknown};
pub use yaml::from_yaml;

/// "1 model", "2 models".
pub fn counted(count: impl Into<u64>, noun: &str) -> String {
    match count.into() {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}
