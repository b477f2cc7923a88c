//! What is asked and which relation must hold: answers in, verdict out.

mod case;
mod compare;
mod definition;
mod judge;
mod refute;
mod relation;
mod rewrite;
mod statement;
mod valuations;
mod verdict;

pub use case::{Case, Side};
pub use compare::{Difference, compare};
pub use definition::{Check, CheckName, Choice, SideTemplate, sample_model};
pub use judge::{Inquiry, judge};
pub(crate) use refute::game;
pub use relation::Relation;
pub use rewrite::Rewrite;
pub use statement::Statement;
pub(crate) use valuations::{around, scope};
pub use verdict::{Doubt, Failure, Fault, Verdict};
