//! From the states that IMITATOR prints for a program to those of its plain model.

use std::collections::BTreeMap;

use super::unfold::{State, any_of};
use super::{Meaning, frame};
use crate::constraint::{Comparison, Name, Point, Rational};
use crate::language::{Global, Program, World};
use crate::model::{Expr, Operator, Value};

/// What each location of an unfolded model stands for.
#[derive(Clone, Debug)]
pub struct Origins {
    /// Each automaton of the program, with its locations.
    automata: Vec<(Name, Vec<Name>)>,
    /// Each variable, with its place in a store.
    variables: Vec<(Name, usize)>,
    states: Vec<State>,
}

fn number(value: &Value) -> Rational {
    value.number().cloned().unwrap_or_else(|| i64::from(value.truth() == Some(true)).into())
}

impl Origins {
    pub(super) fn new(program: &Program, world: &World, states: Vec<State>) -> Self {
        let automata = program.automata.iter().map(|automaton| {
            (automaton.word.name.clone(), automaton.locations.iter().map(|it| it.word.name.clone()).collect())
        });
        let variables = world.globals.iter().filter_map(|(name, global)| match global {
            Global::Variable(_, slot) => Some((name.clone(), *slot)),
            _ => None,
        });
        Self { automata: automata.collect(), variables: variables.collect(), states }
    }

    /// Forgets each variable that has other values in another reading of the same program.
    pub(super) fn keep_common(&mut self, other: &Self) {
        let states = || self.states.iter().zip(&other.states);
        self.variables.retain(|(_, slot)| states().all(|((_, own), (_, theirs))| own.get(*slot) == theirs.get(*slot)));
    }

    /// The positions of the locations that are at these places, with these values. A Boolean counts as 0 or 1.
    pub fn matching(&self, places: &[(Name, Name)], values: &Point) -> Vec<usize> {
        let fits = |(at, store): &State| {
            let is_at = |(automaton, location): &(Name, Name)| {
                self.automata.iter().zip(at).any(|((name, all), at)| name == automaton && all[*at] == *location)
            };
            let agrees = |(name, slot): &(Name, usize)| {
                let own = store.get(*slot).and_then(frame::scalar);
                own.zip(values.get(name)).is_none_or(|(own, value)| number(&own) == *value)
            };
            places.iter().all(is_at) && self.variables.iter().all(agrees)
        };
        (0..self.states.len()).filter(|&position| fits(&self.states[position])).collect()
    }
}

impl Meaning {
    /// Each automaton of the program, with each of its locations.
    pub fn places(&self) -> Vec<(Name, Name)> {
        let plain = || {
            let names = |it: &crate::model::Automaton| it.locations.iter().map(|it| it.name.clone()).collect();
            self.model.automata.iter().map(|automaton| (automaton.name.clone(), names(automaton))).collect()
        };
        let automata: Vec<(Name, Vec<Name>)> = self.origins.as_ref().map_or_else(plain, |it| it.automata.clone());
        automata.into_iter().flat_map(|(name, all)| all.into_iter().map(move |one| (name.clone(), one))).collect()
    }

    /// The text with the program's own locations in the place of those of its unfolded model.
    pub fn in_own_names(&self, text: &str) -> String {
        let Some(origins) = &self.origins else { return text.into() };
        let states: BTreeMap<&str, &State> =
            self.model.locations().map(|it| it.name.as_str()).zip(&origins.states).collect();
        let is_gap = |sign: char| !sign.is_alphanumeric() && sign != '_';
        let restore = |piece: &str| {
            let word = piece.trim_end_matches(is_gap);
            let Some((at, _)) = states.get(word) else { return piece.into() };
            let names: Vec<&str> = origins.automata.iter().zip(at).map(|((_, all), at)| all[*at].as_str()).collect();
            names.join("|") + &piece[word.len()..]
        };
        text.split_inclusive(is_gap).map(restore).collect()
    }

    /// Says of the plain model that the program is at these places, with these values of its variables.
    pub fn predicate(&self, places: &[(Name, Name)], values: &Point) -> Expr {
        let at =
            |automaton: &Name, location: &Name| Expr::At { automaton: automaton.clone(), location: location.clone() };
        if let Some((origins, only)) = self.origins.as_ref().zip(self.model.automata.first()) {
            let matching = origins.matching(places, values).into_iter();
            return any_of(
                &matching.map(|position| at(&only.name, &only.locations[position].name)).collect::<Vec<_>>(),
            );
        }
        let equations = self.model.variables.iter().filter_map(|variable| {
            let value = values.get(&variable.name)?;
            let value = variable.value.truth().map_or(Value::Number(value.clone()), |_| Value::Bool(!value.is_zero()));
            Some(Expr::Variable(variable.name.clone()).join(Operator::Compare(Comparison::Equal), Expr::Literal(value)))
        });
        let tests = places.iter().map(|(automaton, location)| at(automaton, location)).chain(equations);
        tests.reduce(|all, test| all.join(Operator::And, test)).unwrap_or(Expr::TRUE)
    }
}
