//! Automata and properties as values, and their `.imi` and `.imiprop` text.

mod automaton;
mod edit;
mod expr;
mod network;
mod print;
mod product;
mod property;
mod read;
mod rename;

pub use automaton::{Automaton, Edge, Guard, Location, Update};
pub use expr::{Expr, Operator, Value};
pub use network::{Control, GLOBAL_TIME, Model, Sort, Variable};
pub use print::Dialect;
pub use property::{Binary, Extremum, Formula, Inverse, Mode, Property, Unary, Window};
pub(crate) use read::{FAULT, Meaning, read_as_run};
pub use read::{Includes, no_includes, read_model, read_property};
pub use rename::Renaming;
