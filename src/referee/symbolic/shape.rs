//! What zones and polyhedra have in common, and unions of either.

use super::ceilings::Ceiling;
use super::row::Row;
use super::work::{Attempt, Work};

/// A convex set of clock values that is not empty.
pub trait Shape: Clone {
    /// A constraint, in the form that this kind of shape works with.
    type Cut: Clone;

    fn everything(clocks: usize) -> Self;

    /// Cuts whose conjunction is the row.
    fn cuts(row: &Row) -> Attempt<Vec<Self::Cut>>;

    /// Disjoint cuts whose union is the complement.
    fn opposites(cut: &Self::Cut) -> impl Iterator<Item = Self::Cut>;

    /// Cuts whose conjunction is the shape.
    fn facets(&self) -> Vec<Self::Cut>;

    fn rows(&self) -> Attempt<Vec<Row>>;

    /// How many numbers it holds.
    fn size(&self) -> usize;

    /// `None` if nothing is left.
    fn cut(self, cuts: &[Self::Cut], work: &Work<'_>) -> Attempt<Option<Self>>;

    fn includes(&self, other: &Self, work: &Work<'_>) -> Attempt<bool>;

    /// With all that lies beyond it in the direction.
    fn swept(self, direction: &[i64], work: &Work<'_>) -> Attempt<Self>;

    /// With any value for the clock.
    fn freed(self, clock: usize, work: &Work<'_>) -> Attempt<Self>;

    /// The values that setting the clock to `value / divisor` takes into the shape. `value` mentions the clock.
    fn substituted(self, clock: usize, value: &[i64], divisor: i64, work: &Work<'_>) -> Attempt<Self>;

    /// Adds only values that differ from one of its own in clocks that are above their ceilings in both.
    fn widened(self, ceilings: &[Ceiling], work: &Work<'_>) -> Attempt<Self>;

    fn meet(&self, other: &Self, work: &Work<'_>) -> Attempt<Option<Self>> {
        self.clone().cut(&other.facets(), work)
    }
}

/// A union of shapes.
#[derive(Clone)]
pub struct Shapes<S>(Vec<S>);

impl<S> Default for Shapes<S> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<S> FromIterator<S> for Shapes<S> {
    fn from_iter<I: IntoIterator<Item = S>>(parts: I) -> Self {
        Self(parts.into_iter().collect())
    }
}

impl<S: Shape> Shapes<S> {
    pub fn of(shape: &S) -> Self {
        Self(vec![shape.clone()])
    }

    pub fn parts(&self) -> &[S] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Keeps no part that another includes.
    pub fn add(&mut self, shape: S, work: &Work<'_>) -> Attempt<()> {
        if self.one_includes(&shape, work)? {
            return Ok(());
        }
        for at in (0..self.0.len()).rev() {
            if shape.includes(&self.0[at], work)? {
                self.0.swap_remove(at);
            }
        }
        self.0.push(shape);
        Ok(())
    }

    pub fn add_all(&mut self, other: Self, work: &Work<'_>) -> Attempt<()> {
        other.0.into_iter().try_for_each(|shape| self.add(shape, work))
    }

    fn one_includes(&self, shape: &S, work: &Work<'_>) -> Attempt<bool> {
        for part in &self.0 {
            if part.includes(shape, work)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn covers(&self, shape: &S, work: &Work<'_>) -> Attempt<bool> {
        Ok(self.one_includes(shape, work)? || self.0.len() > 1 && Self::of(shape).minus(&self.0, work)?.is_empty())
    }

    pub fn within(&self, shape: &S, work: &Work<'_>) -> Attempt<Self> {
        self.0.iter().filter_map(|part| part.meet(shape, work).transpose()).collect()
    }

    pub fn minus(mut self, holes: &[S], work: &Work<'_>) -> Attempt<Self> {
        for hole in holes {
            if self.is_empty() {
                break;
            }
            let facets = hole.facets();
            for part in std::mem::take(&mut self.0) {
                if hole.includes(&part, work)? {
                    continue;
                }
                match part.clone().cut(&facets, work)? {
                    None => self.0.push(part),
                    Some(_) => self.add_outside(part, &facets, work)?,
                }
            }
        }
        Ok(self)
    }

    /// Adds the pieces of `rest` that break one of the facets.
    fn add_outside(&mut self, mut rest: S, facets: &[S::Cut], work: &Work<'_>) -> Attempt<()> {
        for facet in facets {
            let before = self.0.len();
            for opposite in S::opposites(facet) {
                self.0.extend(rest.clone().cut(&[opposite], work)?);
            }
            if self.0.len() > before {
                // The pieces of one difference are all in memory at once.
                work.spend(self.0.len())?;
                let Some(inside) = rest.cut(std::slice::from_ref(facet), work)? else { break };
                rest = inside;
            }
        }
        Ok(())
    }
}
