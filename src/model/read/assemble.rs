//! From a file as written to a model whose names all resolve.

use std::collections::{BTreeMap, BTreeSet};

use super::cursor::Word;
use super::scope::{Meaning, Scope, require};
use super::syntax::{self, Declaration, File, Type};
use super::term::{Shape, Term};
use super::{Read, Span};
use crate::constraint::{Atom, Comparison, Name, Rational};
use crate::limits;
use crate::model::{Automaton, Control, Edge, Location, Model, Operator, Sort, Update, Value, Variable};

pub fn assemble(file: &File) -> Read<Model> {
    let (mut model, mut scope) = (Model::default(), Scope::default());
    let Some(first) = file.automata.first() else { return Span::default().mistake("the model has no automaton") };
    let parts: usize =
        file.automata.iter().flat_map(|automaton| &automaton.locations).map(|location| 1 + location.edges.len()).sum();
    if parts > limits::MODEL_PARTS || file.declarations.len().max(file.automata.len()) > limits::CONJUNCTS {
        return first.word.span.mistake(format!(
            "the model is larger than the limit of {} locations and transitions, or {} variables or automata",
            limits::MODEL_PARTS,
            limits::CONJUNCTS
        ));
    }
    for declaration in &file.declarations {
        declare(declaration, &mut scope, &mut model)?;
    }
    let starts = initialise(file, &scope, &mut model)?;
    distinct("automaton", file.automata.iter().map(|automaton| &automaton.word))?;
    for written in &file.automata {
        model.automata.push(automaton(written, &starts, &scope)?);
    }
    model.control = control(file, &model)?;
    model.fold_guards();
    Ok(model)
}

fn distinct<'a>(kind: &str, words: impl Iterator<Item = &'a Word>) -> Read<BTreeSet<&'a Name>> {
    let mut names = BTreeSet::new();
    for word in words {
        if !names.insert(&word.name) {
            return word.span.mistake(format!("the {kind} `{}` is defined twice", word.name));
        }
    }
    Ok(names)
}

/// Like [`require`], and quick when the name is there.
fn member(kind: &str, word: &Word, valid: &BTreeSet<&Name>) -> Read<Name> {
    if valid.contains(&word.name) { Ok(word.name.clone()) } else { require(kind, word, valid.iter().copied()) }
}

fn declare(Declaration { word, value, declared }: &Declaration, scope: &mut Scope<'_>, model: &mut Model) -> Read<()> {
    let meaning = match (declared, value) {
        (Type::Clock, None) => Meaning::Clock,
        (Type::Parameter, None) => Meaning::Parameter,
        (Type::Discrete(sort), None) => Meaning::Variable(*sort),
        (Type::Constant, None) => return word.span.mistake("a constant needs a value"),
        (Type::Discrete(sort), Some(value)) => Meaning::Constant(*sort, scope.value(value, *sort)?),
        (_, Some(value)) => Meaning::Constant(Sort::Rational, scope.value(value, Sort::Rational)?),
    };
    let name = word.name.clone();
    match (scope.names.insert(name.clone(), meaning.clone()), meaning) {
        // Included files often repeat a declaration.
        (Some(earlier), meaning) if earlier == meaning => {}
        (Some(_), _) => return word.span.mistake(format!("`{name}` is declared twice, in different ways")),
        (None, Meaning::Clock) => model.clocks.push(name),
        (None, Meaning::Parameter) => model.parameters.push(name),
        (None, Meaning::Constant(sort, value)) => model.constants.push(Variable { name, sort, value }),
        (None, Meaning::Variable(Sort::Bool)) => {
            model.variables.push(Variable { name, sort: Sort::Bool, value: Value::Bool(false) })
        }
        (None, Meaning::Variable(sort)) => {
            model.variables.push(Variable { name, sort, value: Value::Number(Rational::ZERO) })
        }
    }
    Ok(())
}

/// Sets the initial constraint and values, and gives each automaton's initial location.
fn initialise<'a>(file: &'a File, scope: &Scope<'_>, model: &mut Model) -> Read<BTreeMap<Name, &'a Word>> {
    let mut starts = BTreeMap::new();
    let mut values: Vec<(&Name, &Span, &Term)> =
        file.initial_values.iter().map(|(word, value)| (&word.name, &word.span, value)).collect();
    for term in file.initial.iter().flat_map(Term::conjuncts) {
        match &term.shape {
            Shape::At(automaton, location) => {
                let name = require("automaton", automaton, file.automata.iter().map(|other| &other.word.name))?;
                if starts.insert(name, location).is_some_and(|earlier| earlier.name != location.name) {
                    return location.span.mistake("this automaton already has an initial location");
                }
            }
            Shape::Binary(Operator::Compare(Comparison::Equal), left, right)
                if !scope.is_continuous(term) && left.mentions(&|name| model.variable(name).is_some()) =>
            {
                let Shape::Name(name) = &left.shape else { return left.span.mistake("expected a variable") };
                values.push((name, &left.span, right));
            }
            _ if scope.is_continuous(term) && term.mentions(&|name| model.variable(name).is_some()) => {
                return term.span.unsupported("initial constraints between clocks and discrete variables");
            }
            _ if scope.is_continuous(term) => model.initial.push(scope.atom(term)?),
            _ if scope.value(term, Sort::Bool)? == Value::Bool(false) => model.initial.push(Atom::never()),
            _ => {}
        }
        if model.initial.len() > limits::CONJUNCTS {
            return term.span.mistake(format!("more conjuncts than the limit of {}", limits::CONJUNCTS));
        }
    }
    for (name, span, value) in values {
        scope.meaning(name, span)?;
        let Some(variable) = model.variables.iter_mut().find(|variable| variable.name == *name) else {
            return span.mistake(format!("`{name}` is not a discrete variable"));
        };
        variable.value = scope.value(value, variable.sort)?;
    }
    Ok(starts)
}

fn automaton(written: &syntax::Automaton, starts: &BTreeMap<Name, &Word>, scope: &Scope<'_>) -> Read<Automaton> {
    let name = written.word.name.clone();
    let names = distinct("location", written.locations.iter().map(|location| &location.word))?;
    let Some(start) = starts.get(&name) else {
        return written.word.span.mistake(format!("`init` gives `{name}` no initial location"));
    };
    let mut declared = BTreeSet::new();
    let actions = written
        .actions
        .iter()
        .filter(|action| declared.insert(&action.name))
        .map(|action| action.name.clone())
        .collect();
    let edge = |edge: &syntax::Edge| {
        Ok(Edge {
            guard: scope.guard(&edge.guard)?,
            action: edge.action.as_ref().map(|action| member("action", action, &declared)).transpose()?,
            updates: edge.updates.iter().map(|(word, value)| update(word, value, scope)).collect::<Read<_>>()?,
            target: member("location", &edge.target, &names)?,
        })
    };
    let location = |location: &syntax::Location| {
        Ok(Location {
            name: location.word.name.clone(),
            accepting: location.accepting,
            urgent: location.urgent,
            invariant: scope.guard(&location.invariant)?,
            flows: flows(location, scope)?,
            edges: location.edges.iter().map(edge).collect::<Read<_>>()?,
        })
    };
    Ok(Automaton {
        name,
        actions,
        initial: member("location", start, &names)?,
        locations: written.locations.iter().map(location).collect::<Read<_>>()?,
    })
}

fn update(word: &Word, value: &Term, scope: &Scope<'_>) -> Read<Update> {
    match scope.meaning(&word.name, &word.span)? {
        Meaning::Clock => Ok(Update::Clock(word.name.clone(), scope.linear(value)?)),
        Meaning::Variable(sort) => Ok(Update::Variable(word.name.clone(), scope.typed(value, *sort)?)),
        _ => word.span.mistake(format!("`{}` cannot be updated", word.name)),
    }
}

fn flows(location: &syntax::Location, scope: &Scope<'_>) -> Read<BTreeMap<Name, Rational>> {
    let mut flows = BTreeMap::new();
    for (clock, rate) in &location.flows {
        if *scope.meaning(&clock.name, &clock.span)? != Meaning::Clock {
            return clock.span.mistake(format!("`{}` is not a clock", clock.name));
        }
        let rate = rate.as_ref().map(|rate| scope.value(rate, Sort::Rational)).transpose()?;
        let rate = rate.as_ref().and_then(Value::number).cloned().unwrap_or_default();
        if flows.insert(clock.name.clone(), rate.clone()).is_some_and(|earlier| earlier != rate) {
            return clock.span.mistake(format!("`{}` has two rates here", clock.name));
        }
    }
    Ok(flows)
}

fn control(file: &File, model: &Model) -> Read<Control> {
    let declared = model.automata.iter().flat_map(|automaton| &automaton.actions).collect();
    let lists_controllable = file.control.first().is_none_or(|(controllable, ..)| *controllable);
    let mut listed = BTreeSet::new();
    for (controllable, span, actions) in &file.control {
        if *controllable != lists_controllable {
            return span.unsupported("lists of both controllable and uncontrollable actions");
        }
        for action in actions {
            listed.insert(member("action", action, &declared)?);
        }
    }
    Ok(if lists_controllable { Control::Only(listed) } else { Control::AllBut(listed) })
}
