//! Witnesses on disk.

mod manage;
mod paste;
mod store;
mod trial;
mod witness;

pub use manage::{Added, Editor, ManageError};
pub use store::{Corpus, Entry, save};
pub(crate) use trial::{command_line, files_of};
pub use witness::{Command, Contrast, Manifest, Origin, Status, Unshrunk, Witness};
