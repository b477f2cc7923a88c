//! A point that satisfies some rows: the simplex method on a table of integers, with Bland's rule.

use super::row::{Row, dot, gcd, mix, reduce};
use super::work::{Attempt, TOO_LARGE, Work};

/// `(real + tiny * δ) / denominator`, for every positive δ that is small enough.
#[derive(Debug)]
pub struct Sample {
    /// The real parts, the tiny parts, and the denominator.
    numbers: Vec<i64>,
}

impl Sample {
    pub fn origin(clocks: usize) -> Self {
        Self { numbers: std::iter::repeat_n(0, 2 * clocks).chain([1]).collect() }
    }

    pub fn satisfies(&self, row: &Row) -> bool {
        let clocks = row.factors().len();
        let real = dot(row.factors(), &self.numbers) + dot(&[row.constant()], &self.numbers[2 * clocks..]);
        row.comparison.accepts(real.cmp(&0).then_with(|| dot(row.factors(), &self.numbers[clocks..]).cmp(&0)))
    }
}

/// The unknowns are numbered: the clocks, which are free, then one slack for each row, which is not negative.
///
/// A line says `denominator * basic = factors · columns + real + tiny * δ`, and ends with those three numbers.
struct Table {
    clocks: usize,
    numbers: Vec<i64>,
    basic: Vec<usize>,
    columns: Vec<usize>,
}

/// `None` if the rows contradict each other.
pub fn find<'r>(
    clocks: usize,
    rows: impl Iterator<Item = &'r Row> + Clone,
    work: &Work<'_>,
) -> Attempt<Option<Sample>> {
    solved(clocks, rows, work)?.map(|table| table.sample()).transpose()
}

pub fn exists<'r>(clocks: usize, rows: impl Iterator<Item = &'r Row> + Clone, work: &Work<'_>) -> Attempt<bool> {
    Ok(solved(clocks, rows, work)?.is_some())
}

fn solved<'r>(clocks: usize, rows: impl Iterator<Item = &'r Row> + Clone, work: &Work<'_>) -> Attempt<Option<Table>> {
    let count = rows.clone().count();
    let mut numbers = Vec::with_capacity(count * (clocks + 3));
    for row in rows.clone() {
        numbers.extend(row.factors().iter().map(|factor| -factor));
        numbers.extend([-row.constant(), -i64::from(row.is_strict()), 1]);
    }
    work.spend(150 + numbers.len())?;
    let mut table =
        Table { clocks, numbers, basic: (clocks..clocks + count).collect(), columns: (0..clocks).collect() };
    for (line, _) in rows.enumerate().filter(|(_, row)| row.is_equality()) {
        match (0..clocks).find(|&column| table.line(line)[column] != 0) {
            Some(column) => {
                table.pivot(line, column, work)?;
                // The slack of an equality stays zero.
                table.numbers.iter_mut().skip(column).step_by(clocks + 3).for_each(|number| *number = 0);
            }
            None if table.line(line)[clocks] != 0 => return Ok(None),
            None => {}
        }
    }
    for column in 0..clocks {
        let line = table.slack_lines().find(|&line| table.line(line)[column] != 0);
        if let Some(line) = line {
            table.pivot(line, column, work)?;
        }
    }
    loop {
        let negative = |&line: &usize| (table.line(line)[clocks], table.line(line)[clocks + 1]) < (0, 0);
        let Some(line) = table.slack_lines().filter(negative).min_by_key(|&line| table.basic[line]) else {
            return Ok(Some(table));
        };
        let helping = (0..clocks).filter(|&column| table.line(line)[column] > 0);
        let Some(column) = helping.min_by_key(|&column| table.columns[column]) else { return Ok(None) };
        table.pivot(line, column, work)?;
    }
}

impl Table {
    fn line(&self, line: usize) -> &[i64] {
        &self.numbers[line * (self.clocks + 3)..][..self.clocks + 3]
    }

    fn slack_lines(&self) -> impl Iterator<Item = usize> {
        (0..self.basic.len()).filter(|&line| self.basic[line] >= self.clocks)
    }

    /// Solves the line for the column's unknown, and puts that into the other lines.
    fn pivot(&mut self, line: usize, column: usize, work: &Work<'_>) -> Attempt<()> {
        let (width, last) = (self.clocks + 3, self.clocks + 2);
        let (before, rest) = self.numbers.split_at_mut(line * width);
        let (solved, after) = rest.split_at_mut(width);
        let (factor, denominator) = (solved[column], solved[last]);
        solved.iter_mut().for_each(|number| *number *= -factor.signum());
        (solved[column], solved[last]) = (denominator * factor.signum(), factor.abs());
        let mut steps = 20 + self.basic.len();
        for other in before.chunks_exact_mut(width).chain(after.chunks_exact_mut(width)) {
            let weight = std::mem::take(&mut other[column]);
            if weight != 0 {
                for at in 0..last {
                    other[at] = mix(solved[last], other[at], weight, solved[at])?;
                }
                other[last] = other[last].checked_mul(solved[last]).ok_or(TOO_LARGE)?;
                reduce(other)?;
                steps += 4 * width;
            }
        }
        std::mem::swap(&mut self.basic[line], &mut self.columns[column]);
        work.spend(steps)
    }

    fn sample(&self) -> Attempt<Sample> {
        let clocks = self.clocks;
        let lines = || (0..self.basic.len()).filter(|&line| self.basic[line] < clocks);
        let mut common: i64 = 1;
        for denominator in lines().map(|line| self.line(line)[clocks + 2]) {
            let missing = denominator / gcd(common.unsigned_abs(), denominator.unsigned_abs()) as i64;
            common = common.checked_mul(missing).ok_or(TOO_LARGE)?;
        }
        let mut numbers = vec![0; 2 * clocks + 1];
        for line in lines() {
            let (clock, ends) = (self.basic[line], &self.line(line)[clocks..]);
            numbers[clock] = ends[0].checked_mul(common / ends[2]).ok_or(TOO_LARGE)?;
            numbers[clocks + clock] = ends[1].checked_mul(common / ends[2]).ok_or(TOO_LARGE)?;
        }
        numbers[2 * clocks] = common;
        reduce(&mut numbers)?;
        Ok(Sample { numbers })
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::constraint::{Atom, Comparison, Convex, Linear, Name};

    #[test]
    fn it_agrees_with_the_rational_solver_and_its_samples_satisfy_the_rows() {
        let (mut random, mut inhabited) = (rand_chacha::ChaCha8Rng::seed_from_u64(1), 0);
        let names = ["x", "y", "z"].map(Name::from);
        for _ in 0..3_000 {
            let (mut rows, mut convex) = (Vec::new(), Convex::default());
            for _ in 0..random.random_range(1..8) {
                let numbers: Vec<i64> = (0..4).map(|_| random.random_range(-2..=2)).collect();
                let comparison = Comparison::ALL[random.random_range(0..5)];
                let terms = names.iter().zip(&numbers);
                let linear =
                    terms.fold(Linear::from(numbers[3]), |sum, (name, &k)| sum.plus_times(&k.into(), &name.into()));
                convex = convex.and([Atom::against_zero(linear, comparison)]);
                rows.push(Row::new(numbers, comparison).unwrap());
            }
            let sample = find(3, rows.iter(), &Work::new(u64::MAX)).unwrap();
            assert_eq!(sample.is_none(), convex.is_empty(), "{convex}");
            assert!(sample.iter().all(|sample| rows.iter().all(|row| sample.satisfies(row))), "{convex}");
            inhabited += usize::from(sample.is_some());
        }
        assert!((1_000..2_800).contains(&inhabited));
    }
}
