//! The valuations at which errors live.

use std::collections::BTreeSet;

use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Point, Rational, Union};
use crate::model::{Expr, Model, Property, Update};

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
        for (position, atom) in part.atoms().iter().enumerate().take(MOST_FACETS) {
            let Some((point, name)) = on_boundary(part, position).zip(atom.names().next()) else { continue };
            points.extend([point.clone()].into_iter().chain(neighbours(&point, name, 2)));
            if thorough {
                finer.extend(neighbours(&point, name, 6));
            }
            if part.names().len() > 1 {
                let (face, earlier) = (face(part, atom), part.atoms().iter().take(position));
                finer.extend(
                    earlier.filter_map(|other| face.clone().and([other.compared(Comparison::Equal)]).simple_point()),
                );
            }
        }
    }
    points.append(&mut finer);
    points
}

/// A point on the boundary that one atom gives the part, and one on either side of it.
pub fn across(part: &Convex, position: usize) -> Vec<Point> {
    let name = part.atoms().get(position).and_then(|atom| atom.names().next());
    let both_sides = |(point, name): (Point, &Name)| [point.clone()].into_iter().chain(neighbours(&point, name, 2));
    on_boundary(part, position).zip(name).into_iter().flat_map(both_sides).collect()
}

fn face(part: &Convex, atom: &Atom) -> Convex {
    part.atoms().iter().map(Atom::closed).chain([atom.compared(Comparison::Equal)]).collect()
}

/// Away from the other boundaries if it can be, so that a step crosses only this one.
fn on_boundary(part: &Convex, position: usize) -> Option<Point> {
    let face = face(part, part.atoms().get(position)?);
    let others = part.atoms().iter().enumerate().filter(|(other, atom)| *other != position && !atom.is_equality());
    let inner = face.clone().and(others.map(|(_, atom)| atom.compared(Comparison::Less)));
    inner.simple_point().or_else(|| face.simple_point())
}

fn neighbours(point: &Point, name: &Name, fineness: i64) -> [Point; 2] {
    let value = point.value(name);
    let step = (&value.denominator() * &fineness.into()).inverse();
    [&value - &step, &value + &step].map(|near| point.clone().with(name, near))
}

fn constants(model: &Model, property: &Property) -> BTreeSet<Rational> {
    let ends = property.window.iter().flat_map(|window| window.ends());
    let terms = model.atoms().chain(&model.initial).map(Atom::linear).chain(ends);
    terms.map(Linear::constant).map(Rational::abs).chain([Rational::ZERO]).collect()
}

/// The point with one parameter after the other moved far out, or just past one of the model's constants.
/// A bound that an answer lacks has no boundary to point to it.
pub fn outward(from: &Point, model: &Model, property: &Property) -> Vec<Point> {
    let mut sizes = constants(model, property);
    let set =
        model.updates().filter_map(|update| if let Update::Clock(_, value) = update { Some(value) } else { None });
    sizes.extend(set.map(|value| value.constant().abs()));
    let literals = model.expressions().flat_map(Expr::nodes).filter_map(|node| node.evaluate(&|_| None));
    let values = literals.chain(model.variables.iter().map(|variable| variable.value.clone()));
    sizes.extend(values.filter_map(|value| value.number().map(Rational::abs)));
    let total =
        sizes.iter().chain(from.iter().map(|(_, value)| value)).fold(Rational::ONE, |sum, size| &sum + &size.abs());
    let values =
        [&total * &4.into(), Rational::ZERO].into_iter().chain(sizes.iter().rev().map(|size| size + &Rational::ONE));
    let parameters = model.tested_parameters();
    let moved = |value: Rational| parameters.iter().map(move |name| from.clone().with(name, value.clone()));
    values.take(MOST_FACETS).flat_map(moved).collect()
}

/// Points that do not depend on the answer: zero, the model's constants, between them, and far out.
pub fn landmarks(model: &Model, property: &Property, most: usize) -> Vec<Point> {
    let constants = constants(model, property);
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
