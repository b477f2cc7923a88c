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
    twists: Vec<Twist>,
}

/// For a twist of one section, in how many throws one is replaced. Half of the sections stay as they are.
const ONE_IN: [Option<u64>; 10] = [None, None, None, None, None, Some(1), Some(1), Some(4), Some(12), Some(48)];

/// Other throws, some of which replace those of the dice.
struct Twist {
    throws: ChaCha8Rng,
    one_in: Option<u64>,
}

impl Twist {
    fn new(mut throws: ChaCha8Rng) -> Self {
        Self { one_in: ONE_IN[throws.next_u32() as usize % ONE_IN.len()], throws }
    }

    fn applied_to(&mut self, throw: u64) -> u64 {
        let replaces = self.one_in.is_some_and(|one_in| self.throws.next_u64().is_multiple_of(one_in));
        if replaces { self.throws.next_u64() } else { throw }
    }
}

fn next_stream(throws: &ChaCha8Rng) -> ChaCha8Rng {
    let mut next = ChaCha8Rng::from_seed(throws.get_seed());
    next.set_stream(throws.get_stream().wrapping_add(1));
    next
}

impl Dice {
    /// Each `purpose` has a stream of its own, so that a new draw in one does not shift the others.
    pub fn new(seed: Seed, index: ModelIndex, purpose: &str) -> Self {
        let key =
            Sha256::new().chain_update(seed.0.to_le_bytes()).chain_update(index.0.to_le_bytes()).chain_update(purpose);
        Self { throws: ChaCha8Rng::from_seed(key.finalize().into()), twists: Vec::new() }
    }

    pub(super) fn twisted(mut self, by: Self) -> Self {
        self.twists.push(Twist::new(by.throws));
        self
    }

    /// From here on, the throws do not depend on how many came before. So a twist can change one part and leave the next.
    pub(crate) fn next_section(&mut self) {
        self.throws = next_stream(&self.throws);
        self.twists.iter_mut().for_each(|twist| *twist = Twist::new(next_stream(&twist.throws)));
    }

    /// Uniform below `bound`, but for a bias under 2^-32. Zero if `bound` is.
    pub fn below(&mut self, bound: usize) -> usize {
        let throw = self.twists.iter_mut().fold(self.throws.next_u64(), |throw, twist| twist.applied_to(throw));
        ((u128::from(throw) * bound as u128) >> 64) as usize
    }

    /// Uniform from 0 to below 1.
    pub(crate) fn fraction(&mut self) -> f64 {
        self.below(Probability::CERTAIN.0 as usize) as f64 / f64::from(Probability::CERTAIN.0)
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
