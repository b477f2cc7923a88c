//! Valid programs in which every computed value reaches the answer.
//!
//! A program is a chain of edges to a goal. The generator runs each piece as it writes it, so it knows every value.
//! The next guard *pins* those values: it holds only if they are right. A *decoy* is a shortcut to the goal whose guard
//! is false. Only the end of the chain bounds the parameters, so a wrong value either blocks the way or opens a decoy.

mod chain;
mod code;
mod declare;
mod lone;
mod network;
mod pin;
mod property;
mod term;
mod time;

use std::collections::BTreeSet;

use super::{Repertoire, Written};
use crate::constraint::Name;
use crate::generate::Dice;
use crate::language::{
    Automaton, Checker, Construct, Dependencies, Function, Location, Machine, Program, Read, Site, Spelling, Statement,
    Store, Tangle, Term, Type, Value, Word, World,
};

/// Tries at a piece before the generator does without it.
const TRIES: usize = 6;
/// The interpreter's steps for one piece.
const FUEL: usize = 2_000;

/// What a program is mostly about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    /// Types, expressions, statements and functions.
    Code,
    /// Templates, synchronisation, includes, clocks and properties.
    Network,
}

/// A name that a term may use.
#[derive(Clone)]
struct Visible {
    name: Name,
    kind: Type,
    access: Access,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Access {
    Constant,
    Read,
    /// An argument that is passed by reference.
    Contents,
    Write,
}

struct Generator<'a> {
    dice: &'a mut Dice,
    repertoire: &'a Repertoire,
    program: Program,
    world: World,
    /// The values at the end of the chain so far.
    store: Store,
    /// Those at each of its locations.
    history: Vec<Store>,
    /// The automaton that holds the chain. Its last location is the end so far.
    main: Automaton,
    /// The types that this program uses.
    palette: Vec<Type>,
    /// The innermost come last.
    visible: Vec<Visible>,
    /// The functions that may be called in a guard.
    pure: BTreeSet<Name>,
    site: Site,
    /// Whether the code being written may change anything but its own local variables.
    effects: bool,
    /// Functions that set clocks. Only the step that made one calls it.
    timed: Vec<Function>,
    dependencies: Dependencies,
    /// For the guard of the next edge.
    pins: Vec<Term>,
    /// For the guard of the last edge.
    bounds: Vec<Term>,
    /// The other automata, each with the location where it ends.
    others: Vec<network::Finish>,
    names: usize,
}

/// `None` where the pieces do not make a whole that the repertoire allows.
pub fn generate(dice: &mut Dice, repertoire: &Repertoire, theme: Theme, steps: usize) -> Option<Written> {
    let main = Automaton {
        word: "a1".into(),
        arguments: None,
        actions: Vec::new(),
        locations: vec![Location::new("l0".into())],
    };
    let (program, world, store, history, palette) = Default::default();
    let (visible, pure, timed, dependencies, pins, bounds, others) = Default::default();
    let mut generator = Generator {
        dice,
        repertoire,
        program,
        world,
        store,
        history,
        main,
        palette,
        visible,
        pure,
        timed,
        dependencies,
        pins,
        bounds,
        others,
        site: Site::Constant,
        effects: false,
        names: 1,
    };
    generator.spell();
    generator.declare(theme);
    if generator.dice.one_in(if theme == Theme::Network { 2 } else { 6 }) {
        generator.timed_steps();
    }
    let meeting = generator.dice.below(steps);
    for step in 0..steps {
        if step == meeting && (theme == Theme::Network || generator.dice.one_in(6)) {
            generator.network();
        } else {
            generator.step();
        }
    }
    let written = Written::print(&generator.finish());
    written.valid().is_ok_and(|meaning| repertoire.has_all(&meaning.constructs)).then_some(written)
}

impl Generator<'_> {
    /// Each has a digit, which keeps it out of the identity of a crash.
    fn fresh(&mut self, stem: &str) -> Word {
        self.names += 1;
        format!("{stem}{}", self.names).as_str().into()
    }

    /// Whether to use a construct, which happens once in so many cases if it may be used.
    fn wants(&mut self, construct: Construct, one_in: usize) -> bool {
        self.dice.one_in(one_in) && self.repertoire.has(construct)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        self.dice.pick(items).cloned()
    }

    fn attempt<T>(&mut self, mut piece: impl FnMut(&mut Self) -> Option<T>) -> Option<T> {
        (0..TRIES).find_map(|_| piece(self))
    }

    /// Writes at another site, in a scope of its own.
    fn at<T>(&mut self, site: Site, effects: bool, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.site, self.effects, self.visible.len());
        (self.site, self.effects) = (site, effects);
        let written = write(self);
        (self.site, self.effects) = (outer.0, outer.1);
        self.visible.truncate(outer.2);
        written
    }

    /// What the check gives, if the piece is valid and within the repertoire.
    fn checked<T>(&self, site: Site, check: impl FnOnce(&mut Checker<'_>) -> Read<T>) -> Option<T> {
        let mut checker = Checker::new(&self.world, site);
        check(&mut checker).ok().filter(|_| self.repertoire.has_all(&checker.notes))
    }

    /// What the run gives, and the values after it, if it meets no error and stays within the repertoire.
    fn run<T>(&self, store: &Store, run: impl FnOnce(&mut Machine<'_>) -> Read<T>) -> Option<(T, Store)> {
        let mut machine = Machine::new(&self.world, store.clone());
        machine.fuel = FUEL;
        let result = run(&mut machine).ok()?;
        machine.end_transition();
        self.repertoire.has_all(&machine.notes).then_some((result, machine.store))
    }

    /// The values after the updates of one transition, given automaton by automaton.
    fn after(&mut self, store: &Store, blocks: &[&[Statement]]) -> Option<Store> {
        blocks.iter().try_for_each(|block| self.checked(Site::Update, |checker| checker.block(block)))?;
        let ((), store) = self.run(store, |machine| blocks.iter().try_for_each(|block| machine.run(block)))?;
        if store.iter().any(Value::has_ordered_queue) && !self.repertoire.has(Construct::LastingQueue) {
            return None;
        }
        self.depend(|all| blocks.iter().for_each(|block| all.add_block(None, block))).map(|()| store)
    }

    /// Adds dependencies, unless they would be too tangled.
    fn depend(&mut self, add: impl FnOnce(&mut Dependencies)) -> Option<()> {
        let mut more = self.dependencies.clone();
        add(&mut more);
        let allowed = more.tangle().is_none_or(|it| it == Tangle::Feedback && self.repertoire.has(Construct::Feedback));
        allowed.then(|| self.dependencies = more)
    }

    fn spell(&mut self) {
        for spelling in Spelling::ALL {
            if self.wants(Construct::Spelling(*spelling), if *spelling == Spelling::OldInit { 16 } else { 6 }) {
                self.program.spellings.insert(*spelling);
            }
        }
    }

    fn has_old_init(&self) -> bool {
        self.program.spellings.contains(&Spelling::OldInit)
    }
}
