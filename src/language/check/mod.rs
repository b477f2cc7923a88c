//! Holds an expanded program to the manual's rules, and notes the constructs that it uses.

mod code;
mod network;
mod outline;
mod survey;
mod term;

use std::collections::{BTreeMap, BTreeSet};

pub use self::network::check;
use super::{Construct, Read, Rule, Span, Type, World};
use crate::constraint::Name;

/// Where a term stands, which decides what it may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// The value of a constant, or an initial value.
    Constant,
    /// A guard or an invariant.
    Guard,
    Update,
    Function,
    Property,
}

/// What running some code can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    None,
    /// Only a collection of its own. The manual does not say whether that counts.
    Own,
    Outer,
}

struct Local {
    name: Name,
    kind: Type,
    is_argument: bool,
}

pub struct Checker<'w> {
    world: &'w World,
    site: Site,
    pub notes: BTreeSet<Construct>,
    locals: Vec<Local>,
    effect: Effect,
    /// That of each function so far. `None` while its body is being checked.
    effects: BTreeMap<Name, Option<Effect>>,
    /// Terms and calls inside one another.
    depth: usize,
    in_constraint: bool,
    /// Calls and indexings so far whose result is made of whole literals.
    whole_results: usize,
    /// Terms so far that are made of whole literals and fit no int.
    overflows: usize,
}

impl<'w> Checker<'w> {
    pub fn new(world: &'w World, site: Site) -> Self {
        let (notes, locals, effects) = Default::default();
        Self {
            world,
            site,
            notes,
            locals,
            effect: Effect::None,
            effects,
            depth: 0,
            in_constraint: false,
            whole_results: 0,
            overflows: 0,
        }
    }

    fn note(&mut self, construct: Construct, present: bool) {
        self.notes.extend(present.then_some(construct));
    }

    fn local(&self, name: &Name) -> Option<&Local> {
        self.locals.iter().rfind(|local| local.name == *name)
    }

    fn is_continuous(&self, name: &Name) -> bool {
        self.world.is_continuous(name) && self.local(name).is_none()
    }

    fn affect(&mut self, effect: Effect, span: Span) -> Read<()> {
        self.effect = self.effect.max(effect);
        match (self.site, effect) {
            (Site::Update | Site::Function, _) | (_, Effect::None) => {}
            (_, Effect::Own) => self.note(Construct::Undefined, true),
            (_, Effect::Outer) => return span.breaks(Rule::SideEffect, "only an update may have side effects"),
        }
        Ok(())
    }

    /// The effect of changing the contents of a variable.
    fn change_of(&self, name: &Name) -> Effect {
        if self.local(name).is_some_and(|local| !local.is_argument) { Effect::Own } else { Effect::Outer }
    }
}
