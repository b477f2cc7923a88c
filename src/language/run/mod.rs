//! The interpreter, written from the user manual. It runs checked code, and gives up where the manual is silent.

mod arithmetic;
mod builtin;
mod evaluate;
mod execute;

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::arithmetic::bounded;
pub use self::evaluate::combine;
use super::{Construct, Global, Read, Rule, Span, Type, Value, Word, World};
use crate::constraint::{Linear, Name};

/// The value of each discrete variable.
pub type Store = Vec<Value>;
/// The first value that the term at each span had.
pub type Trace = FxHashMap<Span, Value>;

/// Steps in one guard or update, unless the caller allows fewer.
const FUEL: usize = 1_000_000;
/// Terms and calls inside one another.
const DEEPEST: usize = crate::limits::NESTING + 20;

pub struct Machine<'w> {
    world: &'w World,
    pub store: Store,
    /// The clock updates so far, in order.
    clocks: Vec<(Name, Linear)>,
    /// The constructs that only show in values.
    pub notes: BTreeSet<Construct>,
    pub trace: Option<Trace>,
    pub fuel: usize,
    locals: Vec<Local>,
    /// Where the locals of the running function start.
    frame: usize,
    depth: usize,
    /// How often something outside the running function's own locals has changed.
    effects: usize,
    /// Two variables may now share a collection. The manual does not say whether an assignment copies.
    shared: bool,
    /// The arguments that are passed by reference, in calls that have not returned.
    references: usize,
}

struct Local {
    name: Name,
    kind: Type,
    value: Value,
    /// For an argument that is passed by reference, where its value is.
    borrowed: Option<Place>,
}

/// A variable, or an element at any depth of it.
#[derive(Clone)]
struct Place {
    root: Root,
    path: Vec<usize>,
    kind: Type,
}

#[derive(Clone, Copy)]
enum Root {
    Global(usize),
    Local(usize),
}

/// The checker lets no such code through.
fn ill_typed<T>(span: Span) -> Read<T> {
    span.mistake("this value has the wrong type")
}

impl<'w> Machine<'w> {
    pub fn new(world: &'w World, store: Store) -> Self {
        let (clocks, notes, locals) = Default::default();
        Self {
            world,
            store,
            clocks,
            notes,
            trace: None,
            fuel: FUEL,
            locals,
            frame: 0,
            depth: 0,
            effects: 0,
            shared: false,
            references: 0,
        }
    }

    /// Starts on another transition.
    pub fn restart(&mut self, store: &Store) {
        self.store.clone_from(store);
        self.clocks.clear();
        self.locals.clear();
        (self.frame, self.depth, self.shared) = (0, 0, false);
    }

    /// Gives the transition's clock updates, in order.
    pub fn end_transition(&mut self) -> Vec<(Name, Linear)> {
        let mut set = BTreeSet::new();
        for (clock, value) in &self.clocks {
            self.notes.extend(value.names().any(|name| set.contains(name)).then_some(Construct::ClockSetTwice));
            set.insert(clock);
        }
        std::mem::take(&mut self.clocks)
    }

    fn spend(&mut self, steps: usize, span: Span) -> Read<()> {
        self.fuel = self.fuel.saturating_sub(steps);
        if self.depth > DEEPEST {
            return span.mistake(format!("calls are nested deeper than the limit of {DEEPEST}"));
        } else if self.fuel == 0 {
            return span.mistake("this takes more steps than the limit; does it end?");
        }
        Ok(())
    }

    fn local(&self, name: &Name) -> Option<(usize, &Local)> {
        self.locals.iter().enumerate().skip(self.frame).rfind(|(_, local)| local.name == *name)
    }

    fn is_continuous(&self, name: &Name) -> bool {
        self.world.is_continuous(name) && self.local(name).is_none()
    }

    /// `None` for a constant.
    fn variable(&self, word: &Word) -> Read<Option<Place>> {
        let whole = |root, kind: &Type| Place { root, path: Vec::new(), kind: kind.clone() };
        if let Some((slot, local)) = self.local(&word.name) {
            return Ok(Some(local.borrowed.clone().unwrap_or_else(|| whole(Root::Local(slot), &local.kind))));
        }
        Ok(match self.world.global(word, Rule::UndeclaredName)? {
            Global::Variable(kind, slot) => Some(whole(Root::Global(*slot), kind)),
            _ => None,
        })
    }

    fn read(&self, place: &Place) -> Option<&Value> {
        let root = match place.root {
            Root::Global(slot) => self.store.get(slot),
            Root::Local(slot) => self.locals.get(slot).map(|local| &local.value),
        };
        place.path.iter().try_fold(root?, |value, index| value.elements().get(*index))
    }

    /// `in_place` says that a collection changes, as against a variable getting another.
    fn write(&mut self, place: &Place, value: Value, in_place: bool, span: Span) -> Read<()> {
        if in_place && self.shared {
            return span.unspecified("whether a collection that was assigned is shared or copied");
        }
        self.spend(value.weight(), span)?;
        let Some(value) = value.stored_as(&place.kind) else { return span.unspecified("this number as an int") };
        self.effects += usize::from(!matches!(place.root, Root::Local(slot) if slot >= self.frame));
        let mut held = match place.root {
            Root::Global(slot) => self.store.get_mut(slot),
            Root::Local(slot) => self.locals.get_mut(slot).map(|local| &mut local.value),
        };
        for index in &place.path {
            held =
                if let Some(Value::Many(_, elements)) = held { Arc::make_mut(elements).get_mut(*index) } else { None };
        }
        held.map(|held| *held = value).map_or_else(|| ill_typed(span), Ok)
    }
}
