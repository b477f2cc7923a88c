//! Exact sets of rational valuations: unions of convex constraints, with strict bounds.

mod atom;
mod convex;
mod interval;
mod linear;
mod parse;
mod point;
mod rational;
mod simplex;
mod union;

pub use atom::{Atom, Comparison};
pub use convex::Convex;
pub use interval::{Bound, Interval};
pub use linear::{Linear, Name};
pub use parse::SyntaxError;
pub use point::Point;
pub use rational::Rational;
pub use union::{TooComplex, Union};
