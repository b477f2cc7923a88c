//! Zones: bounds on clocks and on their differences, as a matrix in which every bound is tight.

use super::ceilings::Ceiling;
use super::row::Row;
use super::shape::Shape;
use super::work::{Attempt, Obstacle, TOO_LARGE, Work};
use crate::constraint::Comparison;

/// Twice the constant, plus one if the constant itself is allowed. So a smaller bound is a tighter one.
type Bound = i64;

const NONE: Bound = i64::MAX;
const AT_MOST_ZERO: Bound = 1;

fn bound(constant: i64, strict: bool) -> Bound {
    2 * constant + i64::from(!strict)
}

fn sum(a: Bound, b: Bound) -> Attempt<Bound> {
    if a == NONE || b == NONE {
        return Ok(NONE);
    }
    a.checked_add(b).filter(|total| total.unsigned_abs() < 1 << 61).map(|total| total - ((a | b) & 1)).ok_or(TOO_LARGE)
}

/// `plus - minus` is within the bound. Index 0 is the constant zero, and the clocks follow.
#[derive(Clone, Copy)]
pub struct Difference {
    plus: usize,
    minus: usize,
    bound: Bound,
}

#[derive(Clone)]
pub struct Zone {
    width: usize,
    bounds: Vec<Bound>,
}

impl Zone {
    fn get(&self, plus: usize, minus: usize) -> Bound {
        self.bounds[plus * self.width + minus]
    }

    fn set(&mut self, plus: usize, minus: usize, bound: Bound) {
        self.bounds[plus * self.width + minus] = bound;
    }

    /// Tightens each bound on `plus - other` to `first` plus the bound on `via - other`.
    fn shorten(&mut self, plus: usize, first: Bound, via: usize) -> Attempt<()> {
        for other in 0..self.width {
            let total = sum(first, self.get(via, other))?;
            if total < self.get(plus, other) {
                self.set(plus, other, total);
            }
        }
        Ok(())
    }

    fn close(&mut self, work: &Work<'_>) -> Attempt<()> {
        for via in 0..self.width {
            for plus in 0..self.width {
                if plus != via && self.get(plus, via) != NONE {
                    work.spend(2 * self.width)?;
                    self.shorten(plus, self.get(plus, via), via)?;
                }
            }
        }
        Ok(())
    }

    fn free(&mut self, index: usize) {
        for other in (0..self.width).filter(|&other| other != index) {
            self.set(index, other, NONE);
            self.set(other, index, NONE);
        }
    }
}

impl Shape for Zone {
    type Cut = Difference;

    fn everything(clocks: usize) -> Self {
        let width = clocks + 1;
        Self {
            width,
            bounds: (0..width * width).map(|at| if at % (width + 1) == 0 { AT_MOST_ZERO } else { NONE }).collect(),
        }
    }

    fn cuts(row: &Row) -> Attempt<Vec<Difference>> {
        let (mut plus, mut minus) = (0, 0);
        for (clock, factor) in row.factors().iter().enumerate() {
            match factor {
                0 => {}
                1 if plus == 0 => plus = clock + 1,
                -1 if minus == 0 => minus = clock + 1,
                _ => return Err(Obstacle::NotAZone),
            }
        }
        let mut cuts = vec![Difference { plus, minus, bound: bound(-row.constant(), row.is_strict()) }];
        cuts.extend(row.is_equality().then(|| Difference {
            plus: minus,
            minus: plus,
            bound: bound(row.constant(), false),
        }));
        Ok(cuts)
    }

    fn opposites(cut: &Difference) -> impl Iterator<Item = Difference> {
        std::iter::once(Difference { plus: cut.minus, minus: cut.plus, bound: 1 - cut.bound })
    }

    /// The bounds on single clocks come first, since they often imply the others.
    fn facets(&self) -> Vec<Difference> {
        let pairs =
            (0..self.width).flat_map(|low| (low + 1..self.width).flat_map(move |high| [(low, high), (high, low)]));
        let all = pairs.map(|(plus, minus)| Difference { plus, minus, bound: self.get(plus, minus) });
        all.filter(|cut| cut.bound != NONE).collect()
    }

    fn rows(&self) -> Attempt<Vec<Row>> {
        let row = |cut: Difference| {
            let factors = (1..self.width).map(|index| i64::from(index == cut.plus) - i64::from(index == cut.minus));
            let comparison = if cut.bound & 1 == 0 { Comparison::Less } else { Comparison::AtMost };
            Row::new(factors.chain([-(cut.bound >> 1)]).collect(), comparison)
        };
        self.facets().into_iter().map(row).collect()
    }

    fn size(&self) -> usize {
        self.bounds.len()
    }

    fn cut(mut self, cuts: &[Difference], work: &Work<'_>) -> Attempt<Option<Self>> {
        work.spend(50 + self.size() / 4 + 6 * cuts.len())?;
        for &Difference { plus, minus, bound } in cuts {
            if bound >= self.get(plus, minus) {
                continue;
            }
            if sum(bound, self.get(minus, plus))? < AT_MOST_ZERO {
                return Ok(None);
            }
            for from in 0..self.width {
                let first = sum(self.get(from, plus), bound)?;
                if first < self.get(from, minus) {
                    work.spend(3 * self.width)?;
                    self.shorten(from, first, minus)?;
                }
            }
        }
        Ok(Some(self))
    }

    fn includes(&self, other: &Self, work: &Work<'_>) -> Attempt<bool> {
        let tighter = self.bounds.iter().zip(&other.bounds).position(|(own, theirs)| own < theirs);
        work.spend(10 + tighter.unwrap_or(self.size()))?;
        Ok(tighter.is_none())
    }

    fn swept(mut self, direction: &[i64], work: &Work<'_>) -> Attempt<Self> {
        work.spend(2 * self.width)?;
        for (clock, &rate) in direction.iter().enumerate() {
            match rate.signum() {
                _ if rate != direction[0] => return Err(Obstacle::NotAZone),
                1 => self.set(clock + 1, 0, NONE),
                -1 => self.set(0, clock + 1, NONE),
                _ => {}
            }
        }
        Ok(self)
    }

    fn freed(mut self, clock: usize, work: &Work<'_>) -> Attempt<Self> {
        work.spend(2 * self.width)?;
        self.free(clock + 1);
        Ok(self)
    }

    fn substituted(self, _: usize, _: &[i64], _: i64, _: &Work<'_>) -> Attempt<Self> {
        Err(Obstacle::NotAZone)
    }

    /// The extrapolation Extra+ of Behrmann, Bouyer, Larsen and Pelánek, with one bound for each clock.
    fn widened(mut self, ceilings: &[Ceiling], work: &Work<'_>) -> Attempt<Self> {
        work.spend(2 * self.size())?;
        let clocks = || (1..).zip(ceilings);
        // Only then does a large difference mean a large clock.
        let never_negative =
            clocks().all(|(index, ceiling)| *ceiling == Ceiling::Unread || self.get(0, index) <= AT_MOST_ZERO);
        let mut changed = false;
        for (index, ceiling) in clocks() {
            let Ceiling::UpTo(ceiling) = *ceiling else { continue };
            let above = bound(-ceiling, true);
            if self.get(0, index) <= above {
                self.free(index);
                self.set(0, index, above);
                changed = true;
            }
            for other in 0..self.width {
                if never_negative && (bound(ceiling, false) + 1..NONE).contains(&self.get(index, other)) {
                    self.set(index, other, NONE);
                    changed = true;
                }
            }
        }
        if changed {
            self.close(work)?;
        }
        Ok(self)
    }
}
