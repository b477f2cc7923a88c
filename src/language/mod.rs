//! The whole modelling language, as IMITATOR's user manual describes it.
//!
//! Text is parsed into a [`Program`], whose templates [`expand`] removes. A [`Checker`] holds it to the manual's rules,
//! and a [`Machine`] runs its guards and updates.

mod builtin;
mod check;
mod construct;
mod dependencies;
mod expand;
mod mistake;
mod parse;
mod places;
mod print;
mod rounding;
mod run;
mod scopes;
mod spelling;
mod syntax;
mod term;
mod types;
mod uses;
mod value;
mod world;

pub(crate) use builtin::Builtin;
pub(crate) use check::{Checker, Site, check};
pub(crate) use construct::{Construct, Rank};
pub(crate) use dependencies::{Dependencies, Tangle};
pub(crate) use expand::{Bindings, expand};
pub(crate) use mistake::{Mistake, Read, Rule, Span, require};
pub(crate) use parse::{Files, parse_model, parse_query};
pub(crate) use places::Place;
pub(crate) use print::Texts;
pub(crate) use rounding::Rounding;
pub(crate) use run::{Machine, Store, Trace, bounded, combine};
pub(crate) use spelling::Spelling;
pub(crate) use syntax::{
    Automaton, Control, Declaration, Edge, Family, Function, Instance, Interval, Location, Program, Query, Statement,
    Word,
};
pub(crate) use term::{Head, Operator, Quantifier, Term};
pub(crate) use types::{Collection, Kind, Type};
pub(crate) use uses::Uses;
pub(crate) use value::Value;
pub(crate) use world::{Global, World};
