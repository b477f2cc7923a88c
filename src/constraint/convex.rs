//! Conjunctions of atoms.

use std::fmt;

use super::{Atom, Comparison, Interval, Linear, Name, Point, Rational, simplex};

/// Above this many names, projection is too costly to spend on a prettier point.
const MOST_NAMES_TO_PROJECT: usize = 6;
/// Elimination drops implied atoms once it has more than this.
const MOST_ATOMS_UNPRUNED: usize = 12;
/// How many integers of each name the search for an integer point tries.
const INTEGERS_TRIED: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Convex(Vec<Atom>);

impl Convex {
    pub fn atoms(&self) -> &[Atom] {
        &self.0
    }

    #[must_use]
    pub fn and(mut self, atoms: impl IntoIterator<Item = Atom>) -> Self {
        for atom in atoms {
            if atom.truth() != Some(true) && !self.0.contains(&atom) {
                self.0.push(atom);
            }
        }
        self
    }

    #[must_use]
    pub fn meet(&self, other: &Self) -> Self {
        self.clone().and(other.0.iter().cloned())
    }

    #[must_use]
    pub fn map(&self, change: impl Fn(&Linear) -> Linear) -> Self {
        self.0.iter().map(|atom| atom.map(&change)).collect()
    }

    /// Sorted, each once.
    pub fn names(&self) -> Vec<&Name> {
        let mut names: Vec<&Name> = self.0.iter().flat_map(Atom::names).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    pub fn contains(&self, point: &Point) -> bool {
        self.0.iter().all(|atom| atom.holds_at(point))
    }

    pub fn is_empty(&self) -> bool {
        match self.names()[..] {
            [only] => Interval::of(only, &self.0).is_none(),
            ref names => simplex::solve(names, &self.0).is_none(),
        }
    }

    pub fn implies(&self, atom: &Atom) -> bool {
        self.0.contains(atom) || atom.negations().all(|negation| self.clone().and([negation]).is_empty())
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        other.0.iter().all(|atom| self.implies(atom))
    }

    /// Drops each atom that `context` and the remaining atoms imply.
    #[must_use]
    pub fn irredundant_within(mut self, context: &Self) -> Self {
        for at in (0..self.0.len()).rev() {
            let atom = self.0.remove(at);
            if !self.meet(context).implies(&atom) {
                self.0.insert(at, atom);
            }
        }
        self
    }

    /// The points that some value of `name` extends to a point of this set (Fourier-Motzkin).
    #[must_use]
    pub fn eliminate(&self, name: &Name) -> Self {
        // Scaled so that `name` has coefficient 1 or -1.
        let unit = |atom: &Atom| Some(atom.linear().times(&atom.linear().coefficient(name)?.abs().inverse()));
        if let Some(equation) = self.0.iter().filter(|atom| atom.is_equality()).find_map(unit) {
            let sign = equation.coefficient(name).cloned().unwrap_or_default();
            let solution = Linear::from(name).minus(&equation.times(&sign));
            return self.map(|linear| linear.substitute(&|other| (other == name).then(|| solution.clone())));
        }
        let bounds = self.0.iter().filter_map(|atom| Some((unit(atom)?, atom.is_strict())));
        let (lows, highs): (Vec<_>, Vec<_>) =
            bounds.partition(|(linear, _)| linear.coefficient(name).is_some_and(Rational::is_negative));
        let combined = lows.iter().flat_map(|(low, low_strict)| {
            highs.iter().map(move |(high, high_strict)| {
                let comparison = if *low_strict || *high_strict { Comparison::Less } else { Comparison::AtMost };
                Atom::against_zero(low.clone().plus(high), comparison)
            })
        });
        let result: Self = self.0.iter().filter(|atom| !atom.mentions(name)).cloned().chain(combined).collect();
        if result.0.len() > MOST_ATOMS_UNPRUNED { result.irredundant_within(&Self::default()) } else { result }
    }

    /// Eliminates every name that `keep` rejects.
    #[must_use]
    pub fn project(&self, keep: impl Fn(&Name) -> bool) -> Self {
        self.names().into_iter().filter(|name| !keep(name)).fold(self.clone(), |convex, name| convex.eliminate(name))
    }

    /// The values that `name` takes. `None` if the set is empty.
    pub fn interval(&self, name: &Name) -> Option<Interval> {
        Interval::of(name, &self.project(|other| other == name).0)
    }

    /// A point that is easy to read: integers where they are at hand, else small denominators.
    pub fn simple_point(&self) -> Option<Point> {
        let names = self.names();
        if names.len() > MOST_NAMES_TO_PROJECT {
            return simplex::solve(&names, &self.0);
        }
        let plain = self.search(&|interval| vec![interval.simplest()])?;
        Some(if plain.is_integral() || names.len() > 3 { plain } else { self.integer_point().unwrap_or(plain) })
    }

    /// An integer point near the origin. `None` does not prove that there is none further out.
    pub fn integer_point(&self) -> Option<Point> {
        let tried = if self.names().len() > 3 { 2 } else { INTEGERS_TRIED };
        self.search(&|interval| interval.integers().take(tried).collect())
    }

    /// Fixes one name after the other, at the values that `choices` offers.
    fn search(&self, choices: &impl Fn(&Interval) -> Vec<Rational>) -> Option<Point> {
        let Some(&name) = self.names().first() else {
            return self.contains(&Point::default()).then(Point::default);
        };
        choices(&self.interval(name)?).into_iter().find_map(|value| {
            let fixed = Point::default().with(name, value.clone());
            Some(self.map(|linear| linear.at(&fixed)).search(choices)?.with(name, value))
        })
    }
}

impl FromIterator<Atom> for Convex {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        Self::default().and(atoms)
    }
}

impl fmt::Display for Convex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut atoms: Vec<String> = self.0.iter().map(Atom::to_string).collect();
        // IMITATOR's order varies between builds, and stored witnesses should not.
        atoms.sort();
        f.write_str(&if atoms.is_empty() { "True".into() } else { atoms.join(" & ") })
    }
}
