//! If an old bug breaks most models of a check, its generator leaves out one thing after another until they hold.

use crate::campaign::tuning::{ENOUGH_IN_A_ROW, ENOUGH_TO_AVOID, ENOUGH_TO_SWITCH};
use crate::generate::{Chance, Features, Specification};

/// Something that models can do without, and the change to a specification that leaves it out.
type LeaveOut = (&'static str, fn(&mut Specification));

const NEVER: Chance = Chance::NEVER;

/// What costs the fewest bugs to leave out comes first.
const OMISSIONS: [LeaveOut; 16] = [
    ("controllable actions", |models| models.controllable = NEVER),
    ("a goal that holds at the start", |models| models.initial_accepting = NEVER),
    ("networks", |models| models.features.network = NEVER),
    ("silent edges", |models| models.features.silent_edges = NEVER),
    ("urgent locations", |models| models.features.urgent_locations = NEVER),
    ("discrete variables", |models| (models.features.integers, models.features.booleans) = (NEVER, NEVER)),
    ("stopwatches and flows", |models| (models.features.stopwatches, models.features.flows) = (NEVER, NEVER)),
    ("all beyond the paper's language", |models| {
        models.features = Features { timed_properties: models.features.timed_properties, ..Features::default() }
    }),
    ("a second parameter", |models| models.parameters = "1".parse().unwrap_or(models.parameters)),
    ("a second clock", |models| models.clocks = "1".parse().unwrap_or(models.clocks)),
    ("resets", |models| (models.reset, models.features.clock_updates) = (NEVER, NEVER)),
    ("cycles", |models| models.cycles = NEVER),
    ("deadlines", |models| (models.deadlines, models.features.urgent_locations) = (NEVER, NEVER)),
    ("invariants", |models| models.invariant = NEVER),
    ("guards", |models| models.guard = NEVER),
    ("controllable actions, resets, cycles, invariants and all beyond the paper's language", |models| {
        (models.controllable, models.reset, models.cycles, models.invariant) = (NEVER, NEVER, NEVER, NEVER);
        models.features = Features { timed_properties: models.features.timed_properties, ..Features::default() }
    }),
];

/// A position among the omissions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Omission(usize);

impl Omission {
    pub fn words(self) -> &'static str {
        OMISSIONS.get(self.0).map_or("", |(what, _)| what)
    }

    pub fn applied_to(self, specification: &Specification) -> Specification {
        let mut narrowed = specification.clone();
        OMISSIONS.get(self.0).into_iter().for_each(|(_, leave_out)| leave_out(&mut narrowed));
        narrowed
    }
}

/// What one check leaves out. Each omission is kept for as long as most of its cases hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Avoidance {
    omission: Option<Omission>,
    /// The position of the first omission that it has not yet tried in its turn.
    next: usize,
    /// Old failures have eaten the check, whether or not an omission helps.
    pub eaten: bool,
    held: u32,
    failed: u32,
}

impl Avoidance {
    pub fn omission(&self) -> Option<Omission> {
        self.omission
    }

    /// The omission, once it has shown that it helps.
    pub fn proven(&self) -> Option<Omission> {
        self.omission.filter(|_| self.held >= ENOUGH_IN_A_ROW && self.held > 2 * self.failed)
    }

    /// Takes a case that was judged, and the omission with which it was drawn.
    /// One old failure often eats many checks, so an omission that is `proven` in another is the first to try.
    pub fn note(
        &mut self,
        drawn_on: Option<Omission>,
        failed: bool,
        specification: &Specification,
        proven: Option<Omission>,
    ) {
        if drawn_on != self.omission || self.eaten && self.omission.is_none() {
            return;
        }
        *(if failed { &mut self.failed } else { &mut self.held }) += 1;
        let give_up = match self.omission {
            None if self.held == 0 => self.failed >= if proven.is_some() { ENOUGH_TO_SWITCH } else { ENOUGH_IN_A_ROW },
            None => self.held + self.failed >= ENOUGH_TO_AVOID && self.failed > 2 * self.held,
            Some(_) => self.failed >= ENOUGH_TO_SWITCH && self.failed > self.held,
        };
        if give_up {
            let borrowed = proven.filter(|_| !self.eaten);
            let mut untried = borrowed.into_iter().chain((self.next..OMISSIONS.len()).map(Omission));
            let omission = untried.find(|omission| omission.applied_to(specification) != *specification);
            let next = omission.filter(|_| omission != borrowed).map_or(self.next, |Omission(at)| at + 1);
            *self = Self { omission, next, eaten: true, held: 0, failed: 0 };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The avoidance after many cases, each of which fails as `fails` says of its specification and its number.
    fn avoidance(fails: impl Fn(&Specification, u32) -> bool) -> Avoidance {
        avoidance_after(200, None, fails)
    }

    fn avoidance_after(cases: u32, proven: Option<Omission>, fails: impl Fn(&Specification, u32) -> bool) -> Avoidance {
        let (specification, mut avoidance) = (Specification::default(), Avoidance::default());
        for case in 0..cases {
            let narrowed =
                avoidance.omission().map_or(specification.clone(), |omission| omission.applied_to(&specification));
            avoidance.note(avoidance.omission(), fails(&narrowed, case), &specification, proven);
        }
        avoidance
    }

    #[test]
    fn it_finds_the_omission_that_avoids_the_failure() {
        assert_eq!(avoidance(|models, _| models.reset != NEVER).omission().map(Omission::words), Some("resets"));
    }

    #[test]
    fn an_omission_that_another_check_has_proven_is_tried_first_and_hides_no_other() {
        let needs_resets = |models: &Specification, _| models.reset != NEVER;
        let proven = avoidance(needs_resets).proven();
        assert_eq!(avoidance_after(3, proven, needs_resets).omission().map(Omission::words), Some("resets"));
        let other = avoidance_after(200, proven, |models, _| models.controllable != NEVER);
        assert_eq!(other.omission().map(Omission::words), Some("controllable actions"));
    }

    #[test]
    fn a_failure_on_a_third_of_the_cases_is_lived_with() {
        assert!(!avoidance(|_, case| case % 3 == 0).eaten);
    }

    #[test]
    fn where_no_omission_helps_it_goes_back_to_the_plain_models() {
        let avoidance = avoidance(|_, _| true);
        assert!(avoidance.eaten && avoidance.omission().is_none());
    }
}
