//! The clock side of the model at one valuation, scaled so that every constant is an integer.
//!
//! Regions do not decide a difference of clocks, so a state carries one bit for each. The bit only changes
//! when one of its two clocks is set, and the other's region then decides it.

use super::Declined;
use super::discrete::{AssignmentId, AtomId, Places};
use super::region::{MOST_CLOCKS, Region};
use crate::constraint::{Atom, Comparison, Convex, Interval, Name, Point, Rational};
use crate::model::{GLOBAL_TIME, Window};

const LARGEST_CONSTANT: i64 = 30_000;
const MOST_INITIAL_REGIONS: usize = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Clocks {
    pub region: Region,
    differences: u32,
}

enum Test<Constant> {
    Always(bool),
    Clock(usize, Comparison, Constant),
    Difference { plus: usize, minus: usize, comparison: Comparison, bound: Constant, bit: u32 },
}

pub struct Timed {
    /// The clocks that something reads.
    pub names: Vec<Name>,
    /// One unit of the model's time is this many of ours.
    pub scale: Rational,
    pub ceilings: Vec<u16>,
    /// By [`AtomId`], then the atoms of the window.
    tests: Vec<Test<i64>>,
    window: Vec<AtomId>,
    /// By [`AssignmentId`]; `None` for a clock that nothing reads.
    pub assignments: Vec<Option<(usize, u16)>>,
    pub initial: Vec<Clocks>,
}

impl Timed {
    /// `start` holds the initial clock values at the valuation, and is not empty.
    pub fn new(
        places: &Places<'_>,
        start: &Convex,
        window: Option<&Window>,
        valuation: &Point,
    ) -> Result<Self, Declined> {
        let model = places.model;
        let global = Name::from(GLOBAL_TIME);
        let window_atoms = window.map(|window| window.atoms(&global)).unwrap_or_default();
        let atoms: Vec<Atom> = places
            .atoms
            .iter()
            .copied()
            .chain(&window_atoms)
            .map(|atom| atom.map(|linear| linear.at(valuation)))
            .collect();
        let mut names: Vec<Name> = atoms.iter().flat_map(Atom::names).cloned().collect();
        names.sort();
        names.dedup();
        if names.iter().any(|name| model.variable(name).is_some()) {
            return Err(Declined::NoRegions("clocks compared with discrete variables"));
        }
        if model
            .locations()
            .flat_map(|location| &location.flows)
            .any(|(clock, rate)| *rate != Rational::ONE && names.contains(clock))
        {
            return Err(Declined::NoRegions("stopwatches and flows"));
        }
        if names.len() > MOST_CLOCKS {
            return Err(Declined::TooLarge);
        }
        let start = start
            .clone()
            .and((window.is_some() && !model.is_clock(&global)).then(|| Atom::new(&global, Comparison::Equal, 0)));
        let ranges = initial_ranges(&start, &names)?;
        let tests = classify(&atoms, &names)?;
        let mut assignments = Vec::new();
        for (clock, value) in &places.assignments {
            let value = value.at(valuation).as_constant().filter(|value| !value.is_negative()).cloned();
            let value = || value.ok_or(Declined::NoRegions("clocks set to variables, clocks or negative values"));
            assignments.push(names.binary_search(clock).ok().map(|clock| Ok((clock, value()?))).transpose()?);
        }

        let bounds = tests.iter().filter_map(Test::constant);
        let ends = ranges.iter().flat_map(|range| range.low.iter().chain(&range.high)).map(|end| &end.value);
        let scale = Rational::common_denominator(
            bounds.chain(ends).chain(assignments.iter().flatten().map(|(_, value)| value)),
        );
        let mut timed = Self {
            ceilings: vec![0; names.len()],
            names,
            scale,
            tests: Vec::new(),
            window: (places.atoms.len()..atoms.len()).collect(),
            assignments: Vec::new(),
            initial: Vec::new(),
        };
        timed.tests = tests.iter().map(|test| test.map(|bound| timed.scaled(bound))).collect::<Result<_, _>>()?;
        for assignment in assignments {
            timed
                .assignments
                .push(assignment.map(|(clock, value)| Ok((clock, timed.scaled(&value)? as u16))).transpose()?);
        }
        timed.raise_ceilings();
        timed.initial = timed.initial_states(&ranges)?;
        Ok(timed)
    }

    fn scaled(&self, value: &Rational) -> Result<i64, Declined> {
        (value * &self.scale)
            .to_integer()
            .filter(|value| value.unsigned_abs() <= LARGEST_CONSTANT.unsigned_abs())
            .ok_or(Declined::TooLarge)
    }

    fn raise_ceilings(&mut self) {
        let largest_set = self.assignments.iter().flatten().map(|(_, value)| i64::from(*value)).max().unwrap_or(0);
        let mut raise =
            |clock: usize, constant: i64| self.ceilings[clock] = self.ceilings[clock].max(constant.max(0) as u16);
        for test in &self.tests {
            match *test {
                Test::Always(_) => {}
                Test::Clock(clock, _, bound) => raise(clock, bound),
                Test::Difference { plus, minus, bound, .. } => {
                    raise(plus, largest_set + bound);
                    raise(minus, largest_set - bound);
                }
            }
        }
    }

    fn initial_states(&self, ranges: &[Interval]) -> Result<Vec<Clocks>, Declined> {
        if let Some(values) = ranges.iter().map(Interval::single).collect::<Option<Vec<_>>>() {
            let values: Vec<i64> = values.into_iter().map(|value| self.scaled(value)).collect::<Result<_, _>>()?;
            let mut clocks = Clocks::default();
            for (clock, &value) in values.iter().enumerate() {
                clocks.region = clocks.region.with_integer(clock, value as u16, &self.ceilings);
            }
            for test in &self.tests {
                if let Test::Difference { plus, minus, comparison, bound, bit } = *test {
                    clocks.differences |=
                        if comparison.accepts((values[plus] - values[minus]).cmp(&bound)) { bit } else { 0 };
                }
            }
            return Ok(vec![clocks]);
        }
        if self.tests.iter().any(|test| matches!(test, Test::Difference { .. })) {
            return Err(Declined::NoRegions("differences of clocks that have no single initial value"));
        }
        let mut regions = vec![Region::default()];
        for (clock, range) in ranges.iter().enumerate() {
            let ceiling = self.ceilings[clock];
            let unscaled = |halves: i64| &Rational::from(halves).half() * &self.scale.inverse();
            let inside = |halves: i64| range.contains(&unscaled(halves));
            let beyond = range.high.as_ref().is_none_or(|high| high.value > unscaled(2 * i64::from(ceiling)));
            let integers: Vec<u16> = (0..=ceiling)
                .filter(|&whole| inside(2 * i64::from(whole)))
                .chain(beyond.then_some(ceiling + 1))
                .collect();
            let fractions: Vec<u16> = (0..ceiling).filter(|&whole| inside(2 * i64::from(whole) + 1)).collect();
            if regions.len() * (integers.len() + fractions.len()) > MOST_INITIAL_REGIONS {
                return Err(Declined::TooLarge);
            }
            for region in std::mem::take(&mut regions) {
                regions.extend(integers.iter().map(|&whole| region.with_integer(clock, whole, &self.ceilings)));
                regions.extend(fractions.iter().flat_map(|&whole| region.with_fraction(clock, whole)));
            }
        }
        Ok(regions.into_iter().map(|region| Clocks { region, differences: 0 }).collect())
    }

    pub fn satisfies(&self, clocks: &Clocks, atoms: &[AtomId]) -> bool {
        atoms.iter().all(|&atom| match self.tests[atom] {
            Test::Always(truth) => truth,
            Test::Clock(clock, comparison, bound) => comparison.accepts(clocks.region.compare(clock, bound)),
            Test::Difference { bit, .. } => clocks.differences & bit != 0,
        })
    }

    pub fn in_window(&self, clocks: &Clocks) -> bool {
        self.satisfies(clocks, &self.window)
    }

    pub fn delayed(&self, clocks: &Clocks) -> Option<Clocks> {
        Some(Clocks { region: clocks.region.successor(&self.ceilings)?, ..*clocks })
    }

    pub fn assigned(&self, mut clocks: Clocks, assignments: &[AssignmentId]) -> Clocks {
        for (clock, value) in assignments.iter().filter_map(|&id| self.assignments[id]) {
            for test in &self.tests {
                let Test::Difference { plus, minus, comparison, bound, bit } = *test else { continue };
                let order = match clock {
                    _ if clock == plus => clocks.region.compare(minus, i64::from(value) - bound).reverse(),
                    _ if clock == minus => clocks.region.compare(plus, i64::from(value) + bound),
                    _ => continue,
                };
                clocks.differences = clocks.differences & !bit | if comparison.accepts(order) { bit } else { 0 };
            }
            clocks.region = clocks.region.with_integer(clock, value, &self.ceilings);
        }
        clocks
    }
}

impl Test<Rational> {
    fn constant(&self) -> Option<&Rational> {
        match self {
            Self::Always(_) => None,
            Self::Clock(_, _, bound) | Self::Difference { bound, .. } => Some(bound),
        }
    }

    fn map(&self, scaled: impl Fn(&Rational) -> Result<i64, Declined>) -> Result<Test<i64>, Declined> {
        Ok(match *self {
            Self::Always(truth) => Test::Always(truth),
            Self::Clock(clock, comparison, ref bound) => Test::Clock(clock, comparison, scaled(bound)?),
            Self::Difference { plus, minus, comparison, ref bound, bit } => {
                Test::Difference { plus, minus, comparison, bound: scaled(bound)?, bit }
            }
        })
    }
}

fn classify(atoms: &[Atom], clocks: &[Name]) -> Result<Vec<Test<Rational>>, Declined> {
    let mut bits = (0..u32::BITS).map(|position| 1 << position);
    let classified = atoms.iter().map(|atom| {
        let Some(((first, factor), rest)) = atom.linear().terms().split_first() else {
            return Ok(Test::Always(atom.truth() == Some(true)));
        };
        let index = |name| clocks.partition_point(|clock| clock < name);
        let comparison = if factor.is_negative() { atom.comparison().flipped() } else { atom.comparison() };
        let bound = &-atom.linear().constant() * &factor.inverse();
        match rest {
            [] => Ok(Test::Clock(index(first), comparison, bound)),
            [(second, opposite)] if *opposite == -factor => Ok(Test::Difference {
                plus: index(first),
                minus: index(second),
                comparison,
                bound,
                bit: bits.next().ok_or(Declined::TooLarge)?,
            }),
            _ => Err(Declined::NoRegions("sums of clocks")),
        }
    });
    classified.collect()
}

/// The initial values of each clock, provided that they are independent and not negative.
fn initial_ranges(start: &Convex, clocks: &[Name]) -> Result<Vec<Interval>, Declined> {
    let non_negative = |range: &Interval| range.low.as_ref().is_some_and(|low| !low.value.is_negative());
    let ranges: Option<Vec<Interval>> = clocks.iter().map(|clock| start.interval(clock).filter(non_negative)).collect();
    let ranges = ranges.ok_or(Declined::NoRegions("clocks that may start below zero"))?;
    let free = |name: &Name| clocks.iter().zip(&ranges).any(|(clock, range)| clock == name && range.single().is_none());
    if ranges.iter().any(|range| range.single().is_none())
        && start.project(free).atoms().iter().any(|atom| atom.names().count() > 1)
    {
        return Err(Declined::NoRegions("initial constraints between clocks"));
    }
    Ok(ranges)
}
