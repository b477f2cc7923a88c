//! The model's terms at one valuation, as rows. Time is scaled so that the constants are integers.

use super::row::Row;
use super::work::{Attempt, TOO_LARGE, Work};
use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Point, Rational};
use crate::model::{GLOBAL_TIME, Window};
use crate::referee::Declined;
use crate::referee::discrete::{Place, Places};

/// Keeps sums along long runs far from an overflow.
const LARGEST: u64 = 1 << 50;
/// The work of turning one term into a row.
const TERM: usize = 600;

pub struct Frame {
    pub clocks: Vec<Name>,
    /// One unit of the model's time is this many of ours.
    scale: Rational,
    pub valuation: Point,
    /// Each of [`Places::atoms`]. `None` if it mentions a discrete variable.
    pub atoms: Vec<Option<Row>>,
    pub window: Vec<Row>,
    pub start: Vec<Row>,
}

/// Integers in the same proportion as the numbers, and the factor that makes them so.
pub fn integers(numbers: &[Rational]) -> Attempt<(Vec<i64>, i64)> {
    let common = Rational::common_denominator(numbers);
    let fitted =
        |number: &Rational| number.to_integer().filter(|number| number.unsigned_abs() <= LARGEST).ok_or(TOO_LARGE);
    let whole = common == Rational::ONE;
    let scaled = numbers.iter().map(|number| if whole { fitted(number) } else { fitted(&(number * &common)) });
    Ok((scaled.collect::<Attempt<_>>()?, fitted(&common)?))
}

impl Frame {
    /// `start` holds the initial values of clocks and parameters.
    pub fn new(
        places: &Places<'_>,
        start: &Convex,
        window: Option<&Window>,
        valuation: &Point,
        work: &Work<'_>,
    ) -> Attempt<Self> {
        let valuation = valuation.over(&places.model.parameters);
        let fixed = |atom: &Atom| atom.map(|linear| linear.at(&valuation));
        let (mut clocks, mut start) =
            (places.model.clocks.clone(), start.atoms().iter().map(fixed).collect::<Vec<_>>());
        let global = Name::from(GLOBAL_TIME);
        if window.is_some() && !clocks.contains(&global) {
            start.push(Atom::new(&global, Comparison::Equal, 0));
            clocks.push(global.clone());
        }
        work.spend((TERM + 10 * clocks.len()) * (places.atoms.len() + places.assignments.len() + start.len()))?;
        work.keep(clocks.len() * (clocks.len() + places.atoms.len()))?;
        let atoms: Vec<Atom> = places.atoms.iter().copied().map(fixed).collect();
        let window: Vec<Atom> =
            window.iter().flat_map(|window| window.atoms(&global)).map(|atom| fixed(&atom)).collect();
        let bound = |atom: &Atom| {
            let (_, factor) = atom.linear().terms().iter().find(|(name, _)| clocks.contains(name))?;
            atom.linear().constant().checked_div(factor)
        };
        let settings = places.assignments.iter().map(|(_, value)| value.evaluate(&valuation));
        let constants: Vec<Rational> =
            atoms.iter().chain(&window).chain(&start).filter_map(bound).chain(settings).collect();
        let scale = Rational::common_denominator(&constants);
        let mut frame = Self { clocks, scale, valuation, atoms: Vec::new(), window: Vec::new(), start: Vec::new() };
        let is_plain = |atom: &Atom| atom.names().all(|name| frame.clock(name).is_some());
        frame.atoms =
            atoms.iter().map(|atom| is_plain(atom).then(|| frame.row(atom)).transpose()).collect::<Attempt<_>>()?;
        frame.window = window.iter().map(|atom| frame.row(atom)).collect::<Attempt<_>>()?;
        frame.start = start.iter().map(|atom| frame.row(atom)).collect::<Attempt<_>>()?;
        Ok(frame)
    }

    pub fn clock(&self, name: &Name) -> Option<usize> {
        self.clocks.iter().position(|clock| clock == name)
    }

    /// The factors and the constant of a term over clocks and parameters, and the divisor of them all.
    pub fn term(&self, linear: &Linear) -> Attempt<(Vec<i64>, i64)> {
        let (mut numbers, mut constant) = (vec![Rational::ZERO; self.clocks.len()], linear.constant().clone());
        for (name, factor) in linear.terms() {
            match (self.clock(name), self.valuation.get(name)) {
                (Some(clock), _) => numbers[clock] = factor.clone(),
                (None, Some(value)) => constant = &constant + &(factor * value),
                (None, None) => return Err(Declined::Unsettled("a name that has no value").into()),
            }
        }
        numbers.push(&constant * &self.scale);
        integers(&numbers)
    }

    pub fn row(&self, atom: &Atom) -> Attempt<Row> {
        Row::new(self.term(atom.linear())?.0, atom.comparison())
    }

    /// One of [`Places::atoms`], with the values that the variables have in a place.
    pub fn row_in(&self, atom: usize, place: &Place<'_>, places: &Places<'_>, work: &Work<'_>) -> Attempt<Row> {
        if let Some(row) = &self.atoms[atom] {
            return Ok(row.clone());
        }
        work.spend(TERM)?;
        self.row(&places.atoms[atom].map(|linear| places.with_values(linear, &place.values)))
    }

    /// The row in the model's own names and units.
    pub fn atom(&self, row: &Row) -> Atom {
        let constant = Linear::from(&Rational::from(row.constant()) * &self.scale.inverse());
        let terms = self.clocks.iter().zip(row.factors());
        Atom::against_zero(
            terms.fold(constant, |sum, (clock, &factor)| sum.plus_times(&factor.into(), &clock.into())),
            row.comparison,
        )
    }
}
