//! Convex polyhedra with strict and weak bounds, as lists of rows.

use std::rc::Rc;

use super::ceilings::Ceiling;
use super::row::{Row, dot};
use super::sample::{self, Sample};
use super::shape::Shape;
use super::work::{Attempt, TOO_LARGE, Work};
use crate::constraint::Comparison;

#[derive(Clone)]
pub struct Polyhedron {
    clocks: usize,
    /// The first clock of an equality is in no other row.
    rows: Vec<Row>,
    /// A point inside. It settles most questions of emptiness and inclusion without a search.
    sample: Rc<Sample>,
}

impl Polyhedron {
    /// The row without the clocks that the equalities fix.
    fn reduced(&self, mut row: Row, work: &Work<'_>) -> Attempt<Row> {
        work.spend(10 + self.rows.len() * 4)?;
        for equality in self.rows.iter().filter(|own| own.is_equality()) {
            if let Some(clock) = equality.first_clock().filter(|&clock| row.factors()[clock] != 0) {
                work.spend(60 + 4 * self.clocks)?;
                row = row.cancelling(row.factors()[clock], equality, equality.factors()[clock])?;
            }
        }
        Ok(row)
    }

    /// Leaves the sample as it is. False if the row plainly contradicts the others.
    fn add(&mut self, row: Row, work: &Work<'_>) -> Attempt<bool> {
        let mut pending = vec![row];
        while let Some(row) = pending.pop() {
            let mut row = self.reduced(row, work)?;
            let Some(clock) = row.first_clock() else {
                if row.truth() == Some(false) {
                    return Ok(false);
                }
                continue;
            };
            work.spend(30 + self.rows.len() * 10)?;
            if self.rows.iter().any(|own| own.pinches(&row)) {
                row = row.compared(Comparison::Equal);
            }
            if row.is_equality() {
                pending.extend(self.rows.extract_if(.., |own| own.factors()[clock] != 0));
            } else if self.rows.iter().any(|own| own.overtakes(&row)) {
                continue;
            } else {
                self.rows.retain(|own| !row.overtakes(own));
            }
            self.rows.push(row);
        }
        Ok(true)
    }

    /// Finds another sample if the old one is cut off.
    fn inhabited(mut self, work: &Work<'_>) -> Attempt<Option<Self>> {
        work.spend(self.size())?;
        if !self.rows.iter().all(|row| self.sample.satisfies(row)) {
            let Some(sample) = sample::find(self.clocks, self.rows.iter(), work)? else { return Ok(None) };
            self.sample = Rc::new(sample);
        }
        Ok(Some(self))
    }

    fn inequalities(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| !row.is_equality())
    }

    fn implies(&self, row: &Row, work: &Work<'_>) -> Attempt<bool> {
        let row = self.reduced(row.clone(), work)?;
        if let Some(truth) = row.truth() {
            return Ok(truth);
        }
        if !row.is_equality() && self.inequalities().any(|own| own.overtakes(&row)) {
            return Ok(true);
        }
        for opposite in row.opposites() {
            if sample::exists(self.clocks, self.inequalities().chain([&opposite]), work)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Drops the inequalities that the others imply.
    fn prune(&mut self, work: &Work<'_>) -> Attempt<()> {
        for at in (0..self.rows.len()).rev() {
            if self.rows[at].is_equality() {
                continue;
            }
            let row = self.rows.remove(at);
            work.spend(self.size())?;
            let opposed = |(clock, factor): (usize, &i64)| {
                *factor == 0 || self.inequalities().any(|own| own.factors()[clock].signum() == factor.signum())
            };
            // Nothing implies the only bound on a clock in some direction.
            if !(row.factors().iter().enumerate().all(opposed) && self.implies(&row, work)?) {
                self.rows.insert(at, row);
            }
        }
        Ok(())
    }

    /// Eliminates an unknown, after Fourier and Motzkin. Each row comes with the factor that the unknown has in it.
    fn eliminating(mut self, rows: Vec<(i64, Row)>, work: &Work<'_>) -> Attempt<Self> {
        let (mut bound, free): (Vec<_>, Vec<_>) = rows.into_iter().partition(|(factor, _)| *factor != 0);
        self.rows = free.into_iter().map(|(_, row)| row).collect();
        work.spend(120 + 10 * self.rows.len())?;
        let equality = bound.iter().position(|(_, row)| row.is_equality());
        let (these, those) = match equality {
            Some(at) => {
                let equality = bound.swap_remove(at);
                (bound, vec![equality])
            }
            None => bound.into_iter().partition(|(factor, _)| *factor > 0),
        };
        for (factor, row) in &these {
            for (other_factor, other) in &those {
                work.spend(60 + 4 * self.clocks)?;
                // The set is not empty, so no row contradicts the others.
                self.add(row.cancelling(*factor, other, *other_factor)?, work)?;
            }
        }
        if equality.is_none() && !these.is_empty() && !those.is_empty() {
            self.prune(work)?;
        }
        Ok(self)
    }
}

impl Shape for Polyhedron {
    type Cut = Row;

    fn everything(clocks: usize) -> Self {
        Self { clocks, rows: Vec::new(), sample: Rc::new(Sample::origin(clocks)) }
    }

    fn cuts(row: &Row) -> Attempt<Vec<Row>> {
        Ok(vec![row.clone()])
    }

    fn opposites(cut: &Row) -> impl Iterator<Item = Row> {
        cut.opposites()
    }

    fn facets(&self) -> Vec<Row> {
        self.rows.clone()
    }

    fn rows(&self) -> Attempt<Vec<Row>> {
        Ok(self.facets())
    }

    fn size(&self) -> usize {
        (self.rows.len() + 2) * (self.clocks + 6)
    }

    fn cut(mut self, cuts: &[Row], work: &Work<'_>) -> Attempt<Option<Self>> {
        work.spend(50)?;
        if cuts.is_empty() {
            return Ok(Some(self));
        }
        for row in cuts {
            if !self.add(row.clone(), work)? {
                return Ok(None);
            }
        }
        let Some(mut rest) = self.inhabited(work)? else { return Ok(None) };
        if rest.rows.len() > 4 * rest.clocks + 4 {
            rest.prune(work)?;
        }
        Ok(Some(rest))
    }

    fn includes(&self, other: &Self, work: &Work<'_>) -> Attempt<bool> {
        let broken = self.rows.iter().position(|row| !other.sample.satisfies(row));
        work.spend((1 + broken.unwrap_or(self.rows.len())) * (10 + 2 * self.clocks))?;
        if broken.is_some() {
            return Ok(false);
        }
        for row in &self.rows {
            if !other.implies(row, work)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The unknown is the delay: a point is inside if going back by some delay leads into the shape.
    fn swept(mut self, direction: &[i64], work: &Work<'_>) -> Attempt<Self> {
        let mut rows = vec![(-1, Row::new(vec![0; self.clocks + 1], Comparison::AtMost)?)];
        for row in std::mem::take(&mut self.rows) {
            let factor = i32::try_from(-dot(row.factors(), direction)).map_err(|_| TOO_LARGE)?;
            rows.push((factor.into(), row));
        }
        self.eliminating(rows, work)
    }

    fn freed(mut self, clock: usize, work: &Work<'_>) -> Attempt<Self> {
        if self.rows.iter().all(|row| row.factors()[clock] == 0) {
            work.spend(self.rows.len())?;
            return Ok(self);
        }
        let rows = std::mem::take(&mut self.rows).into_iter().map(|row| (row.factors()[clock], row)).collect();
        self.eliminating(rows, work)
    }

    fn substituted(mut self, clock: usize, value: &[i64], divisor: i64, work: &Work<'_>) -> Attempt<Self> {
        for row in std::mem::take(&mut self.rows) {
            self.add(row.substituted(clock, value, divisor)?, work)?;
        }
        // The setting can be undone, so some point is left.
        self.inhabited(work)?.ok_or(TOO_LARGE)
    }

    fn widened(mut self, ceilings: &[Ceiling], work: &Work<'_>) -> Attempt<Self> {
        for (clock, ceiling) in ceilings.iter().enumerate() {
            let Ceiling::UpTo(ceiling) = *ceiling else { continue };
            work.spend(60 + 4 * self.clocks)?;
            let above = Row::bounding(self.clocks, clock, Comparison::Greater, ceiling)?;
            if self.sample.satisfies(&above) && self.implies(&above, work)? {
                self = self.freed(clock, work)?;
                self.add(above, work)?;
            }
        }
        Ok(self)
    }
}
