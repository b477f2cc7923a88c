//! Finite unions of convex sets.

use std::collections::BTreeSet;
use std::fmt;

use super::{Atom, Convex, Linear, Name, Point};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the sets are too intricate to compare within the limit of {} steps", limits::COMPARISON_WORK)]
pub struct TooComplex;

/// `==` compares how two unions are written. [`Union::separating_point`] compares the sets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Union(Vec<Convex>);

impl Union {
    pub fn everything() -> Self {
        Convex::default().into()
    }

    pub fn parts(&self) -> &[Convex] {
        &self.0
    }

    pub fn names(&self) -> BTreeSet<&Name> {
        self.0.iter().flat_map(Convex::names).collect()
    }

    pub fn contains(&self, point: &Point) -> bool {
        self.0.iter().any(|part| part.contains(point))
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Convex::is_empty)
    }

    #[must_use]
    pub fn map(&self, change: impl Fn(&Linear) -> Linear) -> Self {
        self.0.iter().map(|part| part.map(&change)).collect()
    }

    #[must_use]
    pub fn within(&self, scope: &Convex) -> Self {
        self.0.iter().map(|part| part.meet(scope)).collect()
    }

    #[must_use]
    pub fn project(&self, keep: impl Fn(&Name) -> bool) -> Self {
        self.0.iter().map(|part| part.project(&keep)).collect()
    }

    /// The points of this set outside `other`. No part of the result is empty.
    pub fn minus(&self, other: &Self) -> Result<Self, TooComplex> {
        let mut work = 0;
        let mut inhabited = |piece: &Convex| {
            work += piece.atoms().len() * piece.names().len().max(1);
            if work > limits::COMPARISON_WORK { Err(TooComplex) } else { Ok(!piece.is_empty()) }
        };
        let mut result = Vec::new();
        for part in self.0.iter().filter(|part| !other.0.contains(part)) {
            let mut pieces = if inhabited(part)? { vec![part.clone()] } else { Vec::new() };
            for cut in &other.0 {
                for piece in std::mem::take(&mut pieces) {
                    if inhabited(&piece.meet(cut))? {
                        carve(piece, cut, &mut pieces, &mut inhabited)?;
                    } else {
                        pieces.push(piece);
                    }
                }
            }
            result.append(&mut pieces);
        }
        Ok(Self(result))
    }

    /// The points in exactly one of the two sets.
    pub fn symmetric_difference(&self, other: &Self) -> Result<Self, TooComplex> {
        Ok(self.minus(other)?.0.into_iter().chain(other.minus(self)?.0).collect())
    }

    pub fn simple_point(&self) -> Option<Point> {
        self.0.iter().filter_map(Convex::simple_point).min_by_key(Point::complexity)
    }

    /// A simple point in exactly one of the two sets. `None` if they are equal.
    pub fn separating_point(&self, other: &Self) -> Result<Option<Point>, TooComplex> {
        let names: BTreeSet<&Name> = self.names().into_iter().chain(other.names()).collect();
        Ok(self.symmetric_difference(other)?.simple_point().map(|point| point.over(names)))
    }
}

/// Adds the disjoint pieces of `piece` that lie outside `cut`.
fn carve(
    mut piece: Convex,
    cut: &Convex,
    pieces: &mut Vec<Convex>,
    inhabited: &mut impl FnMut(&Convex) -> Result<bool, TooComplex>,
) -> Result<(), TooComplex> {
    for atom in cut.atoms() {
        let before = pieces.len();
        for negation in atom.negations() {
            let outside = narrowed(&piece, negation);
            if inhabited(&outside)? {
                pieces.push(outside);
            }
        }
        if pieces.len() > before {
            piece = narrowed(&piece, atom.clone());
        }
    }
    Ok(())
}

/// Adds an atom that cuts into the piece, in place of the parallel bound that it thereby overtakes.
/// A piece that is cut again and again so keeps its size.
fn narrowed(piece: &Convex, atom: Atom) -> Convex {
    let overtaken = |old: &Atom| {
        !old.is_equality()
            && old.linear().terms() == atom.linear().terms()
            && old.linear().constant() < atom.linear().constant()
    };
    let kept: Convex = piece.atoms().iter().filter(|old| !overtaken(old)).cloned().collect();
    kept.and([atom])
}

impl From<Convex> for Union {
    fn from(convex: Convex) -> Self {
        Self(vec![convex])
    }
}

impl FromIterator<Convex> for Union {
    fn from_iter<I: IntoIterator<Item = Convex>>(parts: I) -> Self {
        Self(parts.into_iter().collect())
    }
}

impl fmt::Display for Union {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts: Vec<String> = self.0.iter().map(Convex::to_string).collect();
        f.write_str(&if parts.is_empty() { "False".into() } else { parts.join(" OR ") })
    }
}
