//! Clock regions, after Alur and Dill.

use std::cmp::Ordering;

pub const MOST_CLOCKS: usize = 8;

/// For each clock, the largest constant that it is compared with.
pub type Ceilings = [u16];

/// The clock values that agree on each integer part up to the ceiling, and on the order of the fractions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Region {
    /// Every value above the ceiling is stored as the ceiling plus one.
    whole: [u16; MOST_CLOCKS],
    /// 0 for no fraction or above the ceiling; else the fraction's place in the order, from 1.
    rank: [u8; MOST_CLOCKS],
}

impl Region {
    /// How the clock compares with a constant that is at most its ceiling.
    pub fn compare(&self, clock: usize, constant: i64) -> Ordering {
        i64::from(self.whole[clock]).cmp(&constant).then(self.rank[clock].cmp(&0))
    }

    /// The clock's integer part and the rank of its fraction.
    pub fn parts(&self, clock: usize) -> (u16, u8) {
        (self.whole[clock], self.rank[clock])
    }

    pub fn last_rank(&self) -> u8 {
        self.rank.iter().copied().max().unwrap_or(0)
    }

    pub fn is_bounded(&self, clock: usize, ceilings: &Ceilings) -> bool {
        self.whole[clock] <= ceilings[clock]
    }

    /// The region that time leads to next. `None` if time passes for ever within this one.
    pub fn successor(&self, ceilings: &Ceilings) -> Option<Self> {
        let bounded = || (0..ceilings.len()).filter(|&clock| self.is_bounded(clock, ceilings));
        bounded().next()?;
        let mut next = *self;
        if bounded().any(|clock| self.rank[clock] == 0) {
            // The clocks that stand on an integer leave it, and now have the smallest fraction.
            for clock in bounded() {
                if self.whole[clock] == ceilings[clock] { next.whole[clock] += 1 } else { next.rank[clock] += 1 }
            }
            next.close_gap(1);
        } else {
            for clock in bounded().filter(|&clock| self.rank[clock] == self.last_rank()) {
                (next.whole[clock], next.rank[clock]) = (self.whole[clock] + 1, 0);
            }
        }
        Some(next)
    }

    #[must_use]
    pub fn with_integer(mut self, clock: usize, value: u16, ceilings: &Ceilings) -> Self {
        self.whole[clock] = value.min(ceilings[clock] + 1);
        let vacated = std::mem::take(&mut self.rank[clock]);
        self.close_gap(vacated);
        self
    }

    /// Every way to put a clock that has no fraction yet strictly between `whole` and the next integer.
    pub fn with_fraction(self, clock: usize, whole: u16) -> impl Iterator<Item = Self> {
        let tied = (1..=self.last_rank()).map(|rank| (rank, false));
        let inserted = (1..=self.last_rank() + 1).map(|rank| (rank, true));
        tied.chain(inserted).map(move |(rank, alone)| {
            let mut region = self;
            region.rank.iter_mut().filter(|other| alone && **other >= rank).for_each(|other| *other += 1);
            (region.whole[clock], region.rank[clock]) = (whole, rank);
            region
        })
    }

    /// Keeps the ranks consecutive after `rank` may have lost its last clock.
    fn close_gap(&mut self, rank: u8) {
        if rank > 0 && !self.rank.contains(&rank) {
            self.rank.iter_mut().filter(|other| **other > rank).for_each(|other| *other -= 1);
        }
    }
}
