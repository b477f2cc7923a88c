//! All randomness. Only ChaCha's raw output is used, because rand's distributions may change between versions.

use std::fmt;
use std::num::ParseIntError;
use std::str::FromStr;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seed(pub u64);

impl Seed {
    /// A seed that stands for a text, such as a commit's hash. JSON readers and shells can hold it exactly.
    pub fn from_text(text: &str) -> Self {
        Self(Dice::new(Self(0), ModelIndex(0), text).throws.next_u32().into())
    }
}

impl FromStr for Seed {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        text.parse().map(Self)
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A model's place in the stream of one seed and specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ModelIndex(pub u64);

/// A probability, in millionths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Probability(pub(super) u32);

impl Probability {
    pub const CERTAIN: Self = Self(1_000_000);
}

pub struct Dice {
    throws: ChaCha8Rng,
}

/// All that decides a draw.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Luck {
    pub seed: Seed,
    pub index: ModelIndex,
}

impl Luck {
    pub fn new(seed: Seed, index: ModelIndex) -> Self {
        Self { seed, index }
    }

    pub fn at(&self, index: ModelIndex) -> Self {
        Self { index, ..*self }
    }

    pub fn dice(&self, purpose: &str) -> Dice {
        Dice::new(self.seed, self.index, purpose)
    }
}

impl Dice {
    /// Each `purpose` has a stream of its own, so that a new draw in one does not shift the others.
    pub fn new(seed: Seed, index: ModelIndex, purpose: &str) -> Self {
        let key =
            Sha256::new().chain_update(seed.0.to_le_bytes()).chain_update(index.0.to_le_bytes()).chain_update(purpose);
        Self { throws: ChaCha8Rng::from_seed(key.finalize().into()) }
    }

    /// Uniform below `bound`, but for a bias under 2^-32. Zero if `bound` is.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.throws.next_u64()) * bound as u128) >> 64) as usize
    }

    /// Uniform from `low` to `high`, both included. `low` if there is no such number.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.below(usize::try_from(high - low + 1).unwrap_or(0)) as i64
    }

    pub fn one_in(&mut self, cases: usize) -> bool {
        self.below(cases) == 0
    }

    pub fn coin(&mut self) -> bool {
        self.one_in(2)
    }

    pub(super) fn bernoulli(&mut self, probability: Probability) -> bool {
        self.below(Probability::CERTAIN.0 as usize) < probability.0 as usize
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }

    /// The paper's ChooseGeom(1/2): one item, and each further one with probability 1/2. Keeps their order.
    pub fn choose_geometric<T>(&mut self, mut items: Vec<T>) -> Vec<T> {
        let mut size = 1;
        while size < items.len() && self.coin() {
            size += 1;
        }
        while items.len() > size {
            items.remove(self.below(items.len()));
        }
        items
    }
}
