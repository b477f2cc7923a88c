//! Satisfiability of a conjunction: the general simplex of Dutertre and de Moura, with Bland's rule.

use super::{Atom, Name, Point, Rational};

/// `real + tiny * δ` for a positive δ that is as small as needed. It turns `<` into `<=`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Nearly {
    real: Rational,
    tiny: Rational,
}

impl Nearly {
    fn plus_times(&self, factor: &Rational, other: &Self) -> Self {
        Self { real: &self.real + &(factor * &other.real), tiny: &self.tiny + &(factor * &other.tiny) }
    }
}

/// A name of the problem, which is unbounded, or the left side of an atom.
#[derive(Clone, Default)]
struct Variable {
    value: Nearly,
    low: Option<Nearly>,
    high: Option<Nearly>,
}

impl Variable {
    fn violated_bound(&self) -> Option<&Nearly> {
        self.low.as_ref().filter(|low| self.value < **low).or(self.high.as_ref().filter(|high| self.value > **high))
    }

    fn can_move(&self, up: bool) -> bool {
        if up {
            self.high.as_ref().is_none_or(|high| self.value < *high)
        } else {
            self.low.as_ref().is_none_or(|low| self.value > *low)
        }
    }
}

/// Each row gives a basic variable in terms of the columns' variables.
struct Tableau {
    variables: Vec<Variable>,
    basic: Vec<usize>,
    columns: Vec<usize>,
    rows: Vec<Vec<Rational>>,
}

/// Some point of the conjunction. `names` must hold every name that the atoms mention.
pub(super) fn solve(names: &[&Name], atoms: &[Atom]) -> Option<Point> {
    let mut tableau = Tableau::new(names, atoms);
    while let Some((row, target)) = tableau.first_violation() {
        let column = tableau.entering_column(row, target > tableau.variables[tableau.basic[row]].value)?;
        tableau.pivot(row, column, target);
    }
    let delta = tableau.small_enough_delta();
    let values = tableau.variables.iter().map(|variable| &variable.value.real + &(&variable.value.tiny * &delta));
    Some(names.iter().map(|&name| name.clone()).zip(values).collect())
}

impl Tableau {
    fn new(names: &[&Name], atoms: &[Atom]) -> Self {
        let mut variables = vec![Variable::default(); names.len()];
        variables.extend(atoms.iter().map(|atom| {
            let bound = Nearly { real: -atom.linear().constant(), tiny: (-i64::from(atom.is_strict())).into() };
            Variable { value: Nearly::default(), low: atom.is_equality().then(|| bound.clone()), high: Some(bound) }
        }));
        let row = |atom: &Atom| {
            names.iter().map(|name| atom.linear().coefficient(name).cloned().unwrap_or_default()).collect()
        };
        Self {
            basic: (names.len()..variables.len()).collect(),
            columns: (0..names.len()).collect(),
            rows: atoms.iter().map(row).collect(),
            variables,
        }
    }

    fn first_violation(&self) -> Option<(usize, Nearly)> {
        let violations = self
            .basic
            .iter()
            .enumerate()
            .filter_map(|(row, &id)| Some((id, row, self.variables[id].violated_bound()?)));
        violations.min_by_key(|(id, ..)| *id).map(|(_, row, bound)| (row, bound.clone()))
    }

    fn entering_column(&self, row: usize, up: bool) -> Option<usize> {
        let helps = |&column: &usize| {
            let coefficient = &self.rows[row][column];
            !coefficient.is_zero() && self.variables[self.columns[column]].can_move(up == coefficient.is_positive())
        };
        (0..self.columns.len()).filter(helps).min_by_key(|&column| self.columns[column])
    }

    /// Moves the row's variable to `target`, and swaps its role with the column's.
    fn pivot(&mut self, row: usize, column: usize, target: Nearly) {
        let inverse = self.rows[row][column].inverse();
        let gap = target.plus_times(&Rational::from(-1), &self.variables[self.basic[row]].value);
        let step = Nearly::default().plus_times(&inverse, &gap);
        let entering = &mut self.variables[self.columns[column]].value;
        *entering = entering.plus_times(&Rational::ONE, &step);
        let mut solved: Vec<Rational> = self.rows[row].iter().map(|entry| -&(entry * &inverse)).collect();
        solved[column] = inverse;
        for (entries, &id) in self.rows.iter_mut().zip(&self.basic) {
            let factor = std::mem::take(&mut entries[column]);
            if !factor.is_zero() {
                self.variables[id].value = self.variables[id].value.plus_times(&factor, &step);
                entries.iter_mut().zip(&solved).for_each(|(entry, part)| *entry = &*entry + &(&factor * part));
            }
        }
        self.rows[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.columns[column]);
    }

    /// Only upper bounds matter: a lower bound belongs to an equality, whose value has no tiny part.
    fn small_enough_delta(&self) -> Rational {
        let limit = |variable: &Variable| {
            let high = variable.high.as_ref().filter(|high| variable.value.tiny > high.tiny)?;
            (&high.real - &variable.value.real).checked_div(&(&variable.value.tiny - &high.tiny))
        };
        self.variables.iter().filter_map(limit).fold(Rational::ONE, Rational::min)
    }
}
