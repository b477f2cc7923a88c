//! Witnesses on disk.

mod manage;
mod store;
mod witness;

pub use manage::{Added, Editor, ManageError};
pub use store::{Corpus, Entry, save};
pub use witness::{Command, Contrast, Manifest, Origin, Status, Unshrunk, Witness};
