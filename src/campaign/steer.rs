//! Steering a check's generator round what an old failure needs, once that failure eats most of its cases.

use crate::generate::{Chance, Features, Specification};

/// With fewer cases, a run of failures may be chance.
const ENOUGH_TO_STEER: u32 = 16;
/// If not one case has held, fewer will do.
const ENOUGH_IN_A_ROW: u32 = 6;
/// Once an old failure is known to eat checks, these few send one to the next detour.
const ENOUGH_TO_SWITCH: u32 = 3;

/// Something that models can do without, and the change to a specification that leaves it out.
type LeaveOut = (&'static str, fn(&mut Specification));

const NEVER: Chance = Chance::NEVER;

/// What costs the fewest bugs to leave out comes first.
const DETOURS: [LeaveOut; 16] = [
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

/// A position among the detours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Detour(usize);

impl Detour {
    pub fn avoids(self) -> &'static str {
        DETOURS.get(self.0).map_or("", |(what, _)| what)
    }

    pub fn applied_to(self, specification: &Specification) -> Specification {
        let mut steered = specification.clone();
        DETOURS.get(self.0).into_iter().for_each(|(_, leave_out)| leave_out(&mut steered));
        steered
    }
}

/// The way that one check takes. Each detour is kept for as long as most of its cases hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Course {
    detour: Option<Detour>,
    /// The position of the first detour that it has not yet tried in its turn.
    next: usize,
    /// Old failures have eaten the check, whether or not a detour helps.
    pub eaten: bool,
    held: u32,
    failed: u32,
}

impl Course {
    pub fn detour(&self) -> Option<Detour> {
        self.detour
    }

    /// The detour, once it has shown that it helps.
    pub fn proven(&self) -> Option<Detour> {
        self.detour.filter(|_| self.held >= ENOUGH_IN_A_ROW && self.held > 2 * self.failed)
    }

    /// Takes a case that was judged, and the detour on which it was drawn.
    /// One old failure often eats many checks, so a detour that is `proven` in another is the first to try.
    pub fn note(
        &mut self,
        drawn_on: Option<Detour>,
        failed: bool,
        specification: &Specification,
        proven: Option<Detour>,
    ) {
        if drawn_on != self.detour || self.eaten && self.detour.is_none() {
            return;
        }
        *(if failed { &mut self.failed } else { &mut self.held }) += 1;
        let give_up = match self.detour {
            None if self.held == 0 => self.failed >= if proven.is_some() { ENOUGH_TO_SWITCH } else { ENOUGH_IN_A_ROW },
            None => self.held + self.failed >= ENOUGH_TO_STEER && self.failed > 2 * self.held,
            Some(_) => self.failed >= ENOUGH_TO_SWITCH && self.failed > self.held,
        };
        if give_up {
            let borrowed = proven.filter(|_| !self.eaten);
            let mut untried = borrowed.into_iter().chain((self.next..DETOURS.len()).map(Detour));
            let detour = untried.find(|detour| detour.applied_to(specification) != *specification);
            let next = detour.filter(|_| detour != borrowed).map_or(self.next, |Detour(at)| at + 1);
            *self = Self { detour, next, eaten: true, held: 0, failed: 0 };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The course after many cases, each of which fails as `fails` says of its specification and its number.
    fn course(fails: impl Fn(&Specification, u32) -> bool) -> Course {
        course_after(200, None, fails)
    }

    fn course_after(cases: u32, proven: Option<Detour>, fails: impl Fn(&Specification, u32) -> bool) -> Course {
        let (specification, mut course) = (Specification::default(), Course::default());
        for case in 0..cases {
            let steered = course.detour().map_or(specification.clone(), |detour| detour.applied_to(&specification));
            course.note(course.detour(), fails(&steered, case), &specification, proven);
        }
        course
    }

    #[test]
    fn it_finds_the_detour_that_avoids_the_failure() {
        assert_eq!(course(|models, _| models.reset != NEVER).detour().map(Detour::avoids), Some("resets"));
    }

    #[test]
    fn a_detour_that_another_check_has_proven_is_tried_first_and_hides_no_other() {
        let needs_resets = |models: &Specification, _| models.reset != NEVER;
        let proven = course(needs_resets).proven();
        assert_eq!(course_after(3, proven, needs_resets).detour().map(Detour::avoids), Some("resets"));
        let other = course_after(200, proven, |models, _| models.controllable != NEVER);
        assert_eq!(other.detour().map(Detour::avoids), Some("controllable actions"));
    }

    #[test]
    fn a_failure_on_a_third_of_the_cases_is_lived_with() {
        assert!(!course(|_, case| case % 3 == 0).eaten);
    }

    #[test]
    fn where_no_detour_helps_it_goes_back_to_the_plain_models() {
        let course = course(|_, _| true);
        assert!(course.eaten && course.detour().is_none());
    }
}
