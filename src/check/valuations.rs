//! The valuations at which errors live.

use std::collections::BTreeSet;

use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Point, Rational, Union};
use crate::model::{Model, Property};

/// Bounds the work for one answer, however many parts it has.
const MOST_PARTS: usize = 24;
const MOST_FACETS: usize = 12;

/// The valuations that an answer speaks about.
///
/// IMITATOR drops a parameter that no guard tests, with its bounds, so outside those bounds an answer means nothing.
pub fn scope(model: &Model) -> Convex {
    let tested = model.tested_parameters();
    if tested.len() == model.parameters.len() {
        Convex::default()
    } else {
        model.domain().project(|name| !tested.contains(name))
    }
}

/// A point inside each part of the set, then on each boundary, just inside and outside it, and at vertices.
pub fn around(set: &Union, thorough: bool) -> Vec<Point> {
    let parts = || set.parts().iter().take(MOST_PARTS);
    let mut points: Vec<Point> = parts().filter_map(Convex::simple_point).collect();
    let mut finer = Vec::new();
    for part in parts() {
        let closure: Convex = part.atoms().iter().map(Atom::closed).collect();
        let facets: Vec<Atom> =
            part.atoms().iter().take(MOST_FACETS).map(|atom| atom.compared(Comparison::Equal)).collect();
        for (position, facet) in facets.iter().enumerate() {
            let face = closure.clone().and([facet.clone()]);
            // Away from the other boundaries if it can be, so that a step crosses only this one.
            let others =
                part.atoms().iter().enumerate().filter(|(other, atom)| *other != position && !atom.is_equality());
            let inner = face.clone().and(others.map(|(_, atom)| atom.compared(Comparison::Less)));
            let Some((point, name)) = inner.simple_point().or_else(|| face.simple_point()).zip(facet.names().next())
            else {
                continue;
            };
            points.extend([point.clone()].into_iter().chain(neighbours(&point, name, 2)));
            if thorough {
                finer.extend(neighbours(&point, name, 6));
            }
            if face.names().len() > 1 {
                finer.extend(
                    facets.iter().take(position).filter_map(|other| face.clone().and([other.clone()]).simple_point()),
                );
            }
        }
    }
    points.append(&mut finer);
    points
}

fn neighbours(point: &Point, name: &Name, fineness: i64) -> [Point; 2] {
    let value = point.value(name);
    let step = (&value.denominator() * &fineness.into()).inverse();
    [&value - &step, &value + &step].map(|near| point.clone().with(name, near))
}

/// Points that do not depend on the answer: zero, the model's constants, between them, and far out.
pub fn landmarks(model: &Model, property: &Property, most: usize) -> Vec<Point> {
    let ends = property.window.iter().flat_map(|window| window.ends());
    let terms = model.atoms().chain(&model.initial).map(Atom::linear).chain(ends);
    let constants: BTreeSet<Rational> =
        terms.map(Linear::constant).map(Rational::abs).chain([Rational::ZERO]).collect();
    let largest = constants.last().cloned().unwrap_or_default();
    let between = constants.iter().zip(constants.iter().skip(1)).map(|(low, high)| (low + high).half());
    let beyond = [&largest + &Rational::ONE, &(&largest + &largest) + &Rational::ONE];
    let mut values: Vec<Rational> =
        constants.iter().cloned().chain(between).chain(beyond).collect::<BTreeSet<_>>().into_iter().collect();
    // Integers first: their graphs are the smallest.
    values.sort_by_key(Rational::denominator);

    let named = property.names();
    let tested = model.tested_names();
    let parameters: Vec<&Name> =
        model.parameters.iter().filter(|name| tested.contains(name) || named.contains(name)).collect();
    let combinations = values.len().checked_pow(parameters.len() as u32).unwrap_or(usize::MAX);
    // Every value of every parameter appears in the first round, and later rounds pair them up anew.
    let point = |number: usize| {
        let (round, first) = (number / values.len(), number % values.len());
        let pick = |position: usize| {
            if position == 0 {
                first
            } else {
                (values.len() - 1 - first + round * position + position / 2) % values.len()
            }
        };
        parameters.iter().enumerate().map(|(position, &name)| (name.clone(), values[pick(position)].clone())).collect()
    };
    [Point::default().over(parameters.iter().copied())]
        .into_iter()
        .chain((0..combinations.min(most)).map(point))
        .collect()
}
