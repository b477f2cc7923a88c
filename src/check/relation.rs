//! Laws between answers, with soundness labels taken into account.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Doubt;
use crate::constraint::{Atom, Bound, Comparison, Convex, Name, TooComplex, Union};
use crate::model::{Extremum, Formula, Model, Property};
use crate::query::{Answer, Soundness};

/// What must hold between the answers of a check's sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Relation {
    /// Each answer agrees with the referee.
    Referee,
    /// Each answer is the same set as the first.
    Equal,
    /// The first answer lies inside the second.
    Subset,
    /// The third answer is the first without the second.
    Difference,
    /// The second answer lies inside the first, and is empty only if the first is.
    Witness,
    /// The second answer is the first, projected as the second property says.
    Projection,
    /// The second answer is the part of the first where its parameter is least or greatest.
    Optimum,
    /// The answer of an inverse method holds its reference valuation.
    ContainsReference,
    /// The answer lies inside the declared parameter domain.
    WithinDomain,
}

impl From<TooComplex> for Doubt {
    fn from(_: TooComplex) -> Self {
        Self::TooComplex
    }
}

impl Relation {
    /// The least and greatest number of sides.
    pub fn arity(self) -> (usize, usize) {
        match self {
            Self::Referee => (1, 16),
            Self::Equal => (2, 16),
            Self::Subset | Self::Witness | Self::Projection | Self::Optimum => (2, 2),
            Self::Difference => (3, 3),
            Self::ContainsReference | Self::WithinDomain => (1, 1),
        }
    }

    /// Completes "the rule is that ...".
    pub fn rule(self) -> &'static str {
        match self {
            Self::Referee => "the answer is the true set",
            Self::Equal => "the answers are the same set",
            Self::Subset => "the first answer lies inside the second",
            Self::Difference => "the third answer is the first without the second",
            Self::Witness => "the second answer lies inside the first, and is empty only if the first is",
            Self::Projection => "the second answer is the projection of the first",
            Self::Optimum => "the second answer is the part of the first where the parameter is optimal",
            Self::ContainsReference => "the answer holds the reference valuation",
            Self::WithinDomain => "the answer lies inside the declared parameter domain",
        }
    }

    /// The valuations at which the answers break the law. `property` is that of the last side.
    pub(super) fn violations(self, answers: &[Answer], model: &Model, property: &Property) -> Result<Union, Doubt> {
        let exact = |answer: &Answer| {
            if answer.soundness == Soundness::Exact { Ok(answer.set.clone()) } else { Err(Doubt::NoClaim) }
        };
        let exactly = |set: Union| Answer { set, soundness: Soundness::Exact, warned: false };
        match (self, answers, &property.formula) {
            (Self::Equal, [first, others @ ..], _) => any_tested(others.iter().map(|other| inequality(first, other))),
            (Self::Subset, [small, large], _) => excess(small, large),
            (Self::Difference, [whole, part, rest], _) => {
                inequality(&exactly(exact(whole)?.minus(&exact(part)?)?), rest)
            }
            (Self::Witness, [all, some], _) => unrepresentative(&exact(all)?, some),
            (Self::Projection, [whole, projected], _) => inequality(
                &Answer { set: whole.set.project(|name| property.projection.contains(name)), ..whole.clone() },
                projected,
            ),
            (Self::Optimum, [all, best], Formula::Optimum(extremum, _, parameter)) => {
                match optimum(&exact(all)?, *extremum, parameter) {
                    Some(at_optimum) => inequality(&exactly(all.set.within(&at_optimum)), best),
                    // Where the optimum is only approached, IMITATOR gives some valuations near it.
                    None => unrepresentative(&all.set, best),
                }
            }
            (Self::ContainsReference, [answer], Formula::Inverse(_, reference)) => {
                if reference.over(&model.tested_parameters()) != *reference
                    || model.start().map(|linear| linear.at(reference)).is_empty()
                {
                    return Err(Doubt::Inapplicable);
                }
                let point: Convex =
                    reference.iter().map(|(name, value)| Atom::new(name, Comparison::Equal, value.clone())).collect();
                Ok(Union::from(point).minus(&answer.set)?)
            }
            (Self::WithinDomain, [answer], _) => excess(answer, &exactly(model.domain().into())),
            _ => Err(Doubt::Inapplicable),
        }
    }
}

/// What `small` claims to be right, and `large` claims to be wrong.
fn excess(small: &Answer, large: &Answer) -> Result<Union, Doubt> {
    let (small, large) = small.at_least().zip(large.at_most()).ok_or(Doubt::NoClaim)?;
    Ok(small.minus(large)?)
}

/// Where two answers cannot both be true of one set.
pub(super) fn inequality(left: &Answer, right: &Answer) -> Result<Union, Doubt> {
    any_tested([excess(left, right), excess(right, left)].into_iter())
}

/// The union of the violations, provided that the labels let at least one part be tested.
fn any_tested(parts: impl Iterator<Item = Result<Union, Doubt>>) -> Result<Union, Doubt> {
    let tested: Vec<Union> = parts.filter(|part| *part != Err(Doubt::NoClaim)).collect::<Result<_, _>>()?;
    if tested.is_empty() { Err(Doubt::NoClaim) } else { Ok(tested.iter().flat_map(Union::parts).cloned().collect()) }
}

fn unrepresentative(all: &Union, some: &Answer) -> Result<Union, Doubt> {
    let some = some.at_least().ok_or(Doubt::NoClaim)?;
    Ok(if some.is_empty() { all.minus(some)? } else { some.minus(all)? })
}

/// Says that the parameter has its optimal value, if the set attains one.
fn optimum(set: &Union, extremum: Extremum, parameter: &Name) -> Option<Convex> {
    let ranges = set.parts().iter().filter_map(|part| part.interval(parameter));
    let ends: Vec<Bound> =
        ranges.map(|range| if extremum == Extremum::Min { range.low } else { range.high }).collect::<Option<_>>()?;
    let best = ends
        .into_iter()
        .min_by_key(|end| (if extremum == Extremum::Min { end.value.clone() } else { -&end.value }, end.strict))?;
    (!best.strict).then(|| [Atom::new(parameter, Comparison::Equal, best.value)].into_iter().collect())
}
