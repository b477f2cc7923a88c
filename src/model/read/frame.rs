//! The part of a plain model that is the same however its automata are lowered.

use std::collections::{BTreeMap, BTreeSet};

use crate::constraint::{Atom, Name, Rational};
use crate::language::{self, Declaration, Global, Head, Kind, Machine, Program, Read, Term, Type, Word, World};
use crate::model::{Control, Model, Sort, Value, Variable};

pub fn scalar(value: &language::Value) -> Option<Value> {
    value.truth().map(Value::Bool).or_else(|| value.number().map(Value::Number))
}

/// `None` unless a plain model has its type.
pub fn variable(name: &Name, kind: &Type, value: &language::Value) -> Option<Variable> {
    let sort = match kind {
        Type::Int => Sort::Int,
        Type::Bool => Sort::Bool,
        Type::Rational => Sort::Rational,
        _ => return None,
    };
    Some(Variable { name: name.clone(), sort, value: scalar(value)? })
}

/// Each global once, in the order of the text.
pub fn globals<'a>(program: &'a Program, world: &'a World) -> impl Iterator<Item = (&'a Name, &'a Global)> {
    let mut seen = BTreeSet::new();
    let names = program.declarations.iter().map(|declaration| &declaration.word.name);
    names.filter(move |name| seen.insert(*name)).filter_map(|name| world.globals.get_key_value(name))
}

/// A model with its clocks, parameters, constants, initial constraint and control.
pub fn model(program: &Program, world: &World) -> Read<Model> {
    let mut model = Model { control: control(program)?, ..Model::default() };
    for (name, global) in globals(program, world) {
        match global {
            Global::Clock => model.clocks.push(name.clone()),
            Global::Parameter => model.parameters.push(name.clone()),
            Global::Constant(kind, value) => model.constants.extend(variable(name, kind, value)),
            Global::Variable(..) => {}
        }
    }
    let mut machine = Machine::new(world, world.start.clone());
    for constraint in program.constraints(world) {
        if constraint.mentions(&|name| world.is_continuous(name)) {
            model.initial.push(machine.atom(constraint)?);
        } else if !machine.truth(constraint)? {
            model.initial.push(Atom::never());
        }
    }
    Ok(model)
}

pub fn name(term: &Term) -> Option<Name> {
    term.word().map(|word| word.name)
}

fn control(program: &Program) -> Read<Control> {
    let controllable = program.control.first().is_none_or(|control| control.controllable);
    if let Some(other) = program.control.iter().find(|control| control.controllable != controllable) {
        return other.span.unsupported("lists of both controllable and uncontrollable actions");
    }
    let listed = program.control.iter().flat_map(|control| &control.actions).filter_map(name).collect();
    Ok(if controllable { Control::Only(listed) } else { Control::AllBut(listed) })
}

/// The rates that the locations state between them.
pub fn flows<'a>(
    locations: impl IntoIterator<Item = &'a language::Location>,
    world: &World,
) -> Read<BTreeMap<Name, Rational>> {
    let mut flows = BTreeMap::new();
    for (clock, rate) in locations.into_iter().flat_map(|location| &location.flows) {
        let rate = rate.as_ref().map(|rate| Machine::new(world, Vec::new()).evaluate(rate)).transpose()?;
        let rate = rate.and_then(|rate| rate.number()).unwrap_or_default();
        let Some(name) = name(clock) else { continue };
        if flows.insert(name.clone(), rate.clone()).is_some_and(|earlier| earlier != rate) {
            return clock.span.mistake(format!("`{name}` has two rates here"));
        }
    }
    Ok(flows)
}

/// A program that declares the names of a model, and no more.
pub fn names_of(model: &Model) -> Program {
    let declare = |name: &Name, kind, value| Declaration { word: name.as_str().into(), kind, value };
    let discrete = |Variable { name, sort, value }: &Variable, constant: bool| {
        let kind = match sort {
            Sort::Int => Type::Int,
            Sort::Bool => Type::Bool,
            Sort::Rational => Type::Rational,
        };
        let value = value.number().map_or(Head::Bool(value.truth() == Some(true)).into(), Term::number);
        declare(name, Kind::Discrete(kind), constant.then_some(value))
    };
    let mut declarations: Vec<_> = model.clocks.iter().map(|name| declare(name, Kind::Clock, None)).collect();
    declarations.extend(model.parameters.iter().map(|name| declare(name, Kind::Parameter, None)));
    declarations.extend(model.variables.iter().map(|variable| discrete(variable, false)));
    declarations.extend(model.constants.iter().map(|constant| discrete(constant, true)));
    let automata = model.automata.iter().map(|automaton| language::Automaton {
        word: automaton.name.as_str().into(),
        arguments: None,
        actions: Vec::new(),
        locations: automaton.locations.iter().map(|it| language::Location::new(Word::from(it.name.as_str()))).collect(),
    });
    Program { declarations, automata: automata.collect(), ..Program::default() }
}
