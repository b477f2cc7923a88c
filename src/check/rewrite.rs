//! Changes to a model that must not change its answers.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::constraint::{Atom, Comparison, Convex, Name, Point, Rational, Union};
use crate::model::{Edge, Expr, Formula, GLOBAL_TIME, Location, Model, Property, Renaming};

/// A change to the model that must not matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Rewrite {
    /// Reverse the order of declarations, automata, locations, edges and conjuncts.
    Reorder,
    /// Give everything another name.
    Rename,
    /// Add an accepting location that no run reaches.
    AddUnreachable,
    /// Multiply all constants by 3/2.
    Scale,
    /// Turn the first parameter into a constant.
    FixParameter,
    /// Replace a network by its product.
    Flatten,
}

fn scale_factor() -> Rational {
    Rational::from(3).half()
}

impl Rewrite {
    pub(super) fn apply(self, original: &Model, property: &Property) -> Option<(Model, Property)> {
        let (mut model, mut property) = (original.clone(), property.clone());
        match self {
            Self::Reorder => reverse(&mut model),
            Self::Rename => {
                let renaming = disguise(original);
                (model, property) = (renaming.model(original), renaming.property(&property));
            }
            Self::AddUnreachable => add_unreachable(&mut model)?,
            Self::Scale => {
                model.scale(&scale_factor());
                property.scale(&scale_factor());
            }
            Self::FixParameter => {
                // Projection and optimisation range over all values of the parameter.
                if !property.projection.is_empty()
                    || matches!(property.formula, Formula::Optimum(..) | Formula::Inverse(..))
                {
                    return None;
                }
                let value = fixed_value(original)?;
                model.fix_parameters(&value);
                property.fix_parameters(&value);
            }
            Self::Flatten if original.automata.len() < 2 => return None,
            Self::Flatten => {
                let (flat, mut properties) = original.flattened(&[&property])?;
                (model, property) = (flat, properties.pop()?);
            }
        }
        Some((model, property))
    }

    /// A set of valuations of the rewritten model, in the terms of the original.
    pub(super) fn restore(self, original: &Model, set: &Union) -> Union {
        match self {
            Self::Rename => {
                let variables = disguise(original).variables.into_iter().map(|(old, new)| (new, old)).collect();
                let back = Renaming { variables, ..Renaming::default() };
                set.map(|linear| back.linear(linear))
            }
            Self::Scale => set.map(|linear| linear.with_constant(linear.constant() * &scale_factor().inverse())),
            _ => set.clone(),
        }
    }

    /// A valuation of the original, in the terms of the rewritten model.
    pub(super) fn carry(self, original: &Model, valuation: &Point) -> Point {
        match self {
            Self::Rename => disguise(original).point(valuation),
            Self::Scale => valuation.iter().map(|(name, value)| (name.clone(), value * &scale_factor())).collect(),
            _ => valuation.clone(),
        }
    }

    /// The valuations of the original that the rewritten model speaks about.
    pub(super) fn scope(self, original: &Model) -> Convex {
        let fixed = (self == Self::FixParameter).then(|| fixed_value(original)).flatten().unwrap_or_default();
        fixed.iter().map(|(name, value)| Atom::new(name, Comparison::Equal, value.clone())).collect()
    }
}

fn reverse(model: &mut Model) {
    model.clocks.reverse();
    model.parameters.reverse();
    model.variables.reverse();
    model.initial.reverse();
    model.automata.reverse();
    for automaton in &mut model.automata {
        automaton.actions.reverse();
        automaton.locations.reverse();
    }
    model.locations_mut().for_each(|location| location.edges.reverse());
    model.guards_mut().for_each(|guard| guard.atoms.reverse());
}

/// New names, which sort the other way round.
fn disguise(model: &Model) -> Renaming {
    fn numbered<K: Ord>(stem: &str, keys: impl Iterator<Item = K>) -> BTreeMap<K, Name> {
        keys.enumerate()
            .map(|(number, key)| (key, format!("{stem}_{}", 99_999usize.saturating_sub(number)).into()))
            .collect()
    }
    let variables =
        model.clocks.iter().chain(&model.parameters).chain(model.variables.iter().map(|variable| &variable.name));
    let locations = model.automata.iter().flat_map(|automaton| {
        automaton.locations.iter().map(|location| (automaton.name.clone(), location.name.clone()))
    });
    Renaming {
        variables: numbered("v", variables.filter(|name| name.as_str() != GLOBAL_TIME).cloned()),
        actions: numbered("act", model.automata.iter().flat_map(|automaton| automaton.actions.iter().cloned())),
        automata: numbered("aut", model.automata.iter().map(|automaton| automaton.name.clone())),
        locations: numbered("at", locations),
    }
}

fn add_unreachable(model: &mut Model) -> Option<()> {
    let mut island = Location::new(model.fresh_name("island"));
    let automaton = model.automata.first_mut()?;
    let mut never = Edge { guard: Vec::new().into(), action: None, updates: Vec::new(), target: island.name.clone() };
    island.accepting = true;
    island.edges = vec![never.clone(), Edge { target: automaton.initial.clone(), ..never.clone() }];
    never.guard.conditions.push(Expr::FALSE);
    automaton.locations.first_mut()?.edges.push(never);
    automaton.locations.insert(0, island);
    Some(())
}

/// A value of the first tested parameter that has an initial state, away from zero if it can be.
fn fixed_value(model: &Model) -> Option<Point> {
    let parameter = model.tested_parameters().into_iter().next()?;
    let range = model.start().interval(&parameter)?;
    let value = range.integers().take(3).last().unwrap_or_else(|| range.simplest());
    Some(Point::default().with(&parameter, value))
}
