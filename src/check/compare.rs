//! Two answers side by side, with no model at hand.

use super::Doubt;
use super::relation::inequality;
use crate::constraint::{Atom, Comparison, Convex, Point, TooComplex};
use crate::query::Answer;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Difference {
    Same,
    /// The sets differ at the point, but only as the labels allow.
    Compatible(Point),
    /// The answers cannot both be right at the point.
    Contradictory(Point),
}

/// Unless both runs are known to have kept the same parameters, one that a non-empty answer
/// never mentions counts as dropped, and is compared over non-negative values only.
pub fn compare(left: &Answer, right: &Answer, same_parameters: bool) -> Result<Difference, TooComplex> {
    let (left_names, right_names) = (left.set.names(), right.set.names());
    let dropped = left_names
        .symmetric_difference(&right_names)
        .filter(|_| !(same_parameters || left.set.is_empty() || right.set.is_empty()));
    let scope: Convex = dropped.map(|&name| Atom::new(name, Comparison::AtLeast, 0)).collect();
    let [left, right] = [left, right].map(|answer| Answer { set: answer.set.within(&scope), ..answer.clone() });
    let contradiction = match inequality(&left, &right) {
        Err(Doubt::TooComplex) => return Err(TooComplex),
        other => other.unwrap_or_default().simple_point(),
    };
    Ok(match contradiction {
        Some(point) => Difference::Contradictory(point.over(left_names.union(&right_names).copied())),
        None => left.set.separating_point(&right.set)?.map_or(Difference::Same, Difference::Compatible),
    })
}
