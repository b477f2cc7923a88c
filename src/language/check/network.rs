//! The rules for automata, `init` and the property.

use std::collections::{BTreeMap, BTreeSet};

use super::{Checker, Site};
use crate::constraint::Name;
use crate::language::{
    Automaton, Construct, Global, Head, Location, Operator, Program, Read, Rule, Span, Term, Type, Word, World, require,
};
use crate::limits::{CONJUNCTS, MODEL_PARTS};

/// What the names of a valid program mean, and the constructs that it uses. `expanded` is `written`, written out.
pub fn check(written: &Program, expanded: &Program) -> Read<(World, BTreeSet<Construct>)> {
    let parts: usize = expanded.locations().map(|location| 1 + location.edges.len()).sum();
    let guards =
        expanded.locations().flat_map(|it| [&it.invariant].into_iter().chain(it.edges.iter().map(|edge| &edge.guard)));
    if let Some(excess) = guards.chain([&expanded.initial]).find_map(|conjuncts| conjuncts.get(CONJUNCTS)) {
        return excess.span.mistake(format!("more conjuncts than the limit of {CONJUNCTS}"));
    }
    if parts > MODEL_PARTS || expanded.automata.len() > CONJUNCTS {
        return Span::default().mistake(format!(
            "the model is larger than the limit of {MODEL_PARTS} locations and transitions, or {CONJUNCTS} automata"
        ));
    }
    let mut world = World::of(expanded)?;
    let values = expanded.initial_values(&world);
    let mut initialised = BTreeSet::new();
    for (word, value) in &values {
        if world.initialise(word, value)? & !initialised.insert(&word.name) {
            return word.span.unspecified("two initial values of one variable");
        }
    }
    let mut checker = Checker::new(&world, Site::Constant);
    let constants = expanded.declarations.iter().filter_map(|it| Some((it.word.clone(), it.value.as_ref()?)));
    for (word, value) in constants.chain(values) {
        if let Global::Variable(kind, _) | Global::Constant(kind, _) = world.global(&word, Rule::UndeclaredName)? {
            checker.expect(value, kind)?;
        }
    }
    expanded.functions.iter().try_for_each(|function| checker.function(function).map(drop))?;
    if expanded.automata.is_empty() {
        return Span::default().mistake("the model has no automaton");
    }
    distinct("automaton", expanded.automata.iter().map(|automaton| &automaton.word))?;
    expanded.automata.iter().try_for_each(|automaton| checker.automaton(automaton))?;
    let actions = expanded.automata.iter().flat_map(|it| &it.actions).filter_map(Term::word);
    let declared: BTreeSet<Name> = actions.map(|word| word.name).collect();
    for action in expanded.control.iter().flat_map(|control| &control.actions).filter_map(Term::word) {
        require_action(Rule::UndeclaredControllable, &action, &declared)?;
    }
    expanded.starts()?;
    checker.site = Site::Guard;
    expanded.constraints(&world).try_for_each(|constraint| checker.constraint(constraint))?;
    checker.query(expanded)?;
    checker.survey_program(written, expanded);
    let notes = checker.notes;
    Ok((world, notes))
}

fn require_action(rule: Rule, action: &Word, declared: &BTreeSet<Name>) -> Read<()> {
    if declared.contains(&action.name) { Ok(()) } else { require(rule, "action", action, declared.iter()).map(drop) }
}

fn distinct<'a>(kind: &str, words: impl Iterator<Item = &'a Word>) -> Read<BTreeSet<&'a Name>> {
    let mut names = BTreeSet::new();
    for Word { name, span } in words {
        if !names.insert(name) {
            return span.breaks(Rule::DefinedTwice, format!("the {kind} `{name}` is defined twice"));
        }
    }
    Ok(names)
}

/// The variable and the value in `i = 1`, as the old form of `init` has it.
fn old_value<'t>(term: &'t Term, world: &World) -> Option<(Word, &'t Term)> {
    let (Head::Binary(Operator::EQUAL), [left, right]) = term.view() else { return None };
    let is_variable = |word: &Word| matches!(world.globals.get(&word.name), Some(Global::Variable(..)));
    left.word()
        .filter(is_variable)
        .filter(|_| !right.mentions(&|name| world.is_continuous(name)))
        .map(|word| (word, right))
}

impl Program {
    pub fn initial_values(&self, world: &World) -> Vec<(Word, &Term)> {
        let new = self.values.iter().map(|(word, value)| (word.clone(), value));
        new.chain(self.initial.iter().filter_map(|term| old_value(term, world))).collect()
    }

    /// The part of `init` that gives neither a location nor a value.
    pub fn constraints(&self, world: &World) -> impl Iterator<Item = &Term> {
        self.initial.iter().filter(|term| !matches!(term.head, Head::At { .. }) && old_value(term, world).is_none())
    }

    /// The positions of the automaton and the location in a location test.
    pub fn locate(&self, automaton: &Term, location: &Word) -> Read<(usize, usize)> {
        let Some(word) = automaton.word() else { return automaton.span.mistake("expected the name of an automaton") };
        let position =
            require(Rule::UnknownAutomaton, "automaton", &word, self.automata.iter().map(|it| &it.word.name))?;
        Ok((position, self.automata[position].position(location)?))
    }

    /// The position of each automaton's initial location.
    pub fn starts(&self) -> Read<Vec<usize>> {
        let mut starts = vec![None; self.automata.len()];
        let positions: BTreeMap<&Name, usize> = self.automata.iter().map(|it| &it.word.name).zip(0..).collect();
        for term in &self.initial {
            let (Head::At { location, differs }, [automaton]) = term.view() else { continue };
            let (automaton, start) = match automaton.word().and_then(|word| positions.get(&word.name)) {
                Some(&position) => (position, self.automata[position].position(location)?),
                None => self.locate(automaton, location)?,
            };
            if *differs || starts[automaton].replace(start).is_some_and(|earlier| earlier != start) {
                return location.span.breaks(Rule::DefinedTwice, "this automaton already has an initial location");
            }
        }
        let start = |(start, Automaton { word, .. }): (Option<usize>, &Automaton)| match start {
            Some(start) => Ok(start),
            None => {
                word.span.breaks(Rule::NoInitialLocation, format!("`init` gives `{}` no initial location", word.name))
            }
        };
        starts.into_iter().zip(&self.automata).map(start).collect()
    }
}

impl Automaton {
    pub fn position(&self, location: &Word) -> Read<usize> {
        require(Rule::UnknownLocation, "location", location, self.locations.iter().map(|it| &it.word.name))
    }
}

impl Checker<'_> {
    fn automaton(&mut self, automaton: &Automaton) -> Read<()> {
        let locations = distinct("location", automaton.locations.iter().map(|location| &location.word))?;
        let name = |action: &Term| action.word().map_or_else(|| action.span.mistake("expected an action"), Ok);
        let declared = automaton.actions.iter().map(|action| Ok(name(action)?.name)).collect::<Read<_>>()?;
        for location in &automaton.locations {
            self.site = Site::Guard;
            self.flows(location)?;
            if let Some(cost) = &location.cost {
                self.linear(cost)?;
                self.survey_linear(cost);
            }
            let guards = location.edges.iter().flat_map(|edge| &edge.guard);
            location.invariant.iter().chain(guards).try_for_each(|conjunct| self.conjunct(conjunct))?;
            self.site = Site::Update;
            for edge in &location.edges {
                if let Some(action) = &edge.action {
                    require_action(Rule::UndeclaredAction, &name(action)?, &declared)?;
                }
                self.block(&edge.updates)?;
                if !locations.contains(&edge.target.name) {
                    automaton.position(&edge.target)?;
                }
            }
        }
        Ok(())
    }

    fn flows(&mut self, location: &Location) -> Read<()> {
        for (clock, rate) in &location.flows {
            let Some(clock) = clock.word() else { return clock.span.mistake("expected a clock") };
            if *self.world.global(&clock, Rule::UndeclaredName)? != Global::Clock {
                return clock.span.breaks(Rule::NotAClock, format!("`{}` is not a clock", clock.name));
            }
            self.note(if rate.is_some() { Construct::Flow } else { Construct::Stopwatch }, true);
            if let Some(rate) = rate {
                // The manual gives a rate no type.
                let kind = Checker::new(self.world, Site::Constant)
                    .expect(rate, &Type::Number)
                    .map_err(|it| it.against(Rule::Rate))?;
                self.world.constant(rate, &kind)?;
                self.survey_rate(rate);
            }
        }
        Ok(())
    }

    pub fn query(&mut self, program: &Program) -> Read<()> {
        self.site = Site::Property;
        let intervals = program.query.iter().flat_map(|query| &query.interval);
        for end in intervals.flat_map(|interval| [&interval.from].into_iter().chain(&interval.to)) {
            if end.mentions(&|name| matches!(self.world.globals.get(name), Some(Global::Clock | Global::Variable(..))))
            {
                return end.span.breaks(Rule::NotConstant, "an interval may mention parameters only");
            }
            self.linear(end).map_err(|it| it.narrowed(&[Rule::UndeclaredName], Rule::UndeclaredInInterval))?;
            self.survey_linear(end);
        }
        program.predicates().try_for_each(|predicate| self.predicate(predicate, program))
    }

    fn predicate(&mut self, term: &Term, program: &Program) -> Read<()> {
        match term.view() {
            (Head::Accepting, _) => Ok(()),
            (Head::At { location, .. }, [automaton]) => {
                self.note(Construct::LocationTest, true);
                program.locate(automaton, location).map(drop)
            }
            (Head::Bracket | Head::Not | Head::Binary(Operator::And | Operator::Or | Operator::Implies), parts) => {
                self.survey_term(term);
                parts.iter().try_for_each(|part| self.predicate(part, program))
            }
            _ => self.test(term),
        }
    }

    /// A part of a property that is about discrete variables.
    pub fn test(&mut self, term: &Term) -> Read<()> {
        self.survey_outermost(term);
        self.survey_test(term);
        self.expect(term, &Type::Bool).map(drop)
    }
}
