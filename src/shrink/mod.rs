//! Small passes over one predicate, run to a fixed point.
//!
//! A pass only proposes edits. An edit is kept if the result is strictly smaller in the order of [`Size`]
//! and the predicate says that it still fails in the same way.

mod canonical;
mod draft;
mod driver;
mod guards;
mod question;
mod size;
mod structure;
mod variables;

use std::collections::HashSet;

pub(crate) use driver::{exhaust, sweep};
pub use size::Size;

use self::draft::{Draft, Edit};
use crate::check::{Case, Failure, Fault};

/// Decides which candidates still show the failure.
pub trait Predicate {
    /// Trouble that is not the candidate's fault, such as the end of the budget.
    type Error;

    /// How many candidates it can test at once.
    fn width(&self) -> usize {
        1
    }

    /// The position and failure of the first candidate that fails as `current` does.
    fn first_failing(
        &mut self,
        current: &Failure,
        candidates: &[Case],
    ) -> Result<Option<(usize, Failure)>, Self::Error>;
}

type Pass = fn(&Failure) -> Vec<Edit>;

/// Coarse before fine, so that the many small edits meet a small model.
const PASSES: [Pass; 17] = [
    question::drop_options,
    question::simplify_analysis,
    structure::remove_automata,
    structure::remove_edges,
    guards::remove_conjuncts,
    structure::start_later,
    question::simplify_predicates,
    variables::remove_updates,
    structure::bypass_locations,
    structure::merge_locations,
    variables::remove_variables,
    structure::plain_locations,
    variables::fix_parameters,
    guards::prefer_guards,
    structure::plain_edges,
    guards::simplify_atoms,
    guards::lower_constants,
];

pub struct Shrunk<E> {
    /// The best so far. The predicate has accepted it as it stands, names included, unless it is the input.
    pub failure: Failure,
    /// What ended the search before its fixed point.
    pub cut_short: Option<E>,
}

pub fn shrink<P: Predicate>(failure: Failure, predicate: &mut P) -> Shrunk<P::Error> {
    let mut search =
        Search { size: Size::of(&failure.case), best: failure, tried: HashSet::new(), tidy: true, predicate };
    let cut_short = search.run().err();
    Shrunk { failure: search.best, cut_short }
}

/// The cases that are one edit smaller, for a trial that is built on a case.
pub(crate) fn smaller(case: &Case) -> impl Iterator<Item = Case> + use<> {
    // The passes read the valuation only to choose constants for parameters.
    let valuation = case.model.start().simple_point().unwrap_or_default().over(&case.model.parameters);
    let failure = Failure { case: case.clone(), fault: Fault::TooMuch, valuation, outcomes: Vec::new() };
    let (original, size) = (case.clone(), Size::of(case));
    let edited = PASSES.into_iter().flat_map(move |pass| pass(&failure)).map(move |edit| {
        let mut draft = Draft::of(&original);
        edit(&mut draft);
        draft.finish(true)
    });
    edited.filter(move |candidate| Size::of(candidate) < size)
}

/// Like [`smaller`], each in canonical order and names. A fault may show on such a case and not on its twin.
pub(crate) fn smaller_and_canonical(case: &Case) -> impl Iterator<Item = Case> + use<> {
    smaller(case).map(|candidate| canonical::form(&candidate, true))
}

struct Search<'a, P> {
    best: Failure,
    size: Size,
    tried: HashSet<u64>,
    /// Whether candidates lose their unreachable and unused parts. A fault may need such a part.
    tidy: bool,
    predicate: &'a mut P,
}

impl<P: Predicate> Search<'_, P> {
    fn run(&mut self) -> Result<(), P::Error> {
        loop {
            let before = self.size.clone();
            let tidied = Draft::of(&self.best.case).finish(true);
            self.tidy = Size::of(&tidied) >= self.size || self.attempt(&[tidied])?.is_some();
            for pass in PASSES {
                self.exhaust(pass)?;
            }
            // A conjunct may stand only to keep a name in use that the fault needs.
            if self.size == before && std::mem::take(&mut self.tidy) {
                self.exhaust(guards::remove_conjuncts)?;
            }
            if self.size == before {
                break;
            }
        }
        // Order and names can change what a faulty solver does, so these are tested like any other edit.
        for reorder in [true, false] {
            let canonical = canonical::form(&self.best.case, reorder);
            if canonical == self.best.case || self.attempt(&[canonical])?.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// Repeats a pass while it helps, so that no later and finer one meets what this one could remove.
    fn exhaust(&mut self, pass: Pass) -> Result<(), P::Error> {
        exhaust(|from| self.step(pass, from))
    }

    /// Takes the first edit from this position on that keeps the failure, and gives its position.
    fn step(&mut self, pass: Pass, from: usize) -> Result<Option<usize>, P::Error> {
        let mut edits = pass(&self.best).into_iter().enumerate().skip(from);
        loop {
            let edited = edits.by_ref().map(|(position, edit)| {
                let mut draft = Draft::of(&self.best.case);
                edit(&mut draft);
                (position, draft.finish(self.tidy))
            });
            let new = edited.filter(|(_, case)| Size::of(case) < self.size && !self.tried.contains(&fingerprint(case)));
            let (positions, batch): (Vec<_>, Vec<_>) = new.take(self.predicate.width().max(1)).unzip();
            let winner = self.attempt(&batch)?;
            if winner.is_some() || batch.is_empty() {
                return Ok(winner.and_then(|winner| positions.get(winner).copied()));
            }
        }
    }

    fn attempt(&mut self, batch: &[Case]) -> Result<Option<usize>, P::Error> {
        let found = if batch.is_empty() { None } else { self.predicate.first_failing(&self.best, batch)? };
        // Only those before the winner are known to be uninteresting, which keeps the result independent of the width.
        let rejected = found.as_ref().map_or(batch.len(), |(winner, _)| *winner);
        self.tried.extend(batch.iter().take(rejected).map(fingerprint));
        Ok(found.map(|(winner, failure)| {
            (self.size, self.best) = (Size::of(&failure.case), failure);
            winner
        }))
    }
}

fn fingerprint(case: &Case) -> u64 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::default().hash_one(case)
}
