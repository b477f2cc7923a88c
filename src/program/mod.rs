//! Random programs in the whole modelling language, and ways to break and shrink them.

mod breaking;
mod generate;
mod offence;
mod repertoire;
mod shrink;
mod written;

pub(crate) use breaking::broken;
pub(crate) use generate::{Theme, generate};
pub(crate) use offence::Offence;
pub(crate) use repertoire::{Repertoire, sample};
pub(crate) use written::Written;
