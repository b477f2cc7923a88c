//! A user's answer against the referee: at every boundary, and with an account of what was left open.

use std::collections::VecDeque;

use super::{Sieve, fault, game, integers_only};
use crate::check::{Case, Doubt, Failure, Fault, valuations};
use crate::constraint::{Convex, Point, Union};
use crate::query::{Answer, Outcome, Question};
use crate::referee::{Declined, Effort, Referee, Tally, Truth, Unjudged, Work};

/// Steps for a first look at each valuation, so that a hard one cannot starve an easy one that refutes the answer.
const GLANCE: u64 = 2_000_000;
/// The most steps for one valuation: about twenty seconds.
const MOST_STEPS: u64 = 15_000_000_000;
/// The steps for all valuations that no boundary calls for.
const SPARE_STEPS: u64 = 2_000_000_000;
const MOST_LANDMARKS: usize = 400;
/// Parts of the answer from which to look far out.
const MOST_OUTLOOKS: usize = 4;

struct Audit<'a> {
    sieve: Sieve<'a>,
    referee: Referee<'a>,
    go_on: &'a dyn Fn(usize) -> bool,
    suspects: Vec<Point>,
    tally: Tally,
    failures: Vec<Failure>,
    /// Valuations that need more work than they got.
    waiting: VecDeque<Point>,
    spent: u64,
    /// The most steps that a judged valuation took.
    hardest: u64,
}

impl Question {
    /// A failure for each way in which the answer is wrong. `suspects` are tried first.
    /// `go_on` hears how many valuations have been judged, and can end the work.
    pub(crate) fn audit(
        &self,
        answer: &Answer,
        suspects: &[Point],
        go_on: &dyn Fn(usize) -> bool,
    ) -> Result<(Vec<Failure>, Tally), Doubt> {
        if integers_only(&self.options) && !self.model.is_integral() {
            return Err(Doubt::NoClaim);
        }
        let mut audit = Audit {
            sieve: Sieve::new(self, answer)?,
            referee: Referee::new(&self.model, Effort::THOROUGH),
            go_on,
            suspects: Vec::new(),
            tally: Tally::default(),
            failures: Vec::new(),
            waiting: VecDeque::new(),
            spent: 0,
            hardest: 0,
        };
        audit.glance_at_boundaries(suspects);
        let mut essential = std::mem::take(&mut audit.waiting);
        audit.glance_elsewhere();
        std::mem::swap(&mut essential, &mut audit.waiting);
        audit.insist(true, MOST_STEPS, u64::MAX);
        audit.waiting = essential;
        audit.insist(false, audit.hardest.saturating_mul(4).max(SPARE_STEPS / 20), SPARE_STEPS);
        let Tally { judged, unjudged, cut_short } = &audit.tally;
        if *judged == 0 && unjudged.is_empty() && !cut_short {
            return Err(Doubt::NoClaim);
        }
        Ok((audit.failures, audit.tally))
    }
}

impl Audit<'_> {
    fn has_time(&self) -> bool {
        (self.go_on)(self.tally.judged)
    }

    fn glance_at_boundaries(&mut self, suspects: &[Point]) {
        let parts = self.sieve.answer.set.parts();
        self.suspects = suspects.iter().filter_map(|point| self.sieve.pass(point)).collect();
        for point in self.suspects.clone() {
            let open = self.attempt(point, true, GLANCE);
            self.waiting.extend(open);
        }
        // The parts are tried one by one below, whether or not they can be compared with the valid set.
        let mut first = Vec::from_iter(self.sieve.invalid_claim().ok().flatten());
        first.push(self.sieve.filler.clone());
        let insides = parts.iter().map(|part| Vec::from_iter(part.simple_point()));
        let boundaries =
            parts.iter().flat_map(|part| (0..part.atoms().len()).map(|position| valuations::across(part, position)));
        for points in [first].into_iter().chain(insides).chain(boundaries) {
            points.iter().for_each(|point| self.glance(point, true));
            if !self.has_time() {
                self.tally.cut_short = true;
                return;
            }
        }
    }

    fn glance_elsewhere(&mut self) {
        let (Question { model, property, .. }, set) = (self.sieve.question, &self.sieve.answer.set);
        let (valid, filler) = (Union::from(self.sieve.valid.clone()), self.sieve.filler.clone());
        let outlooks =
            || set.parts().iter().take(MOST_OUTLOOKS).filter_map(Convex::simple_point).chain([filler.clone()]);
        let sources: [&dyn Fn() -> Vec<Point>; 4] = [
            &|| outlooks().flat_map(|point| valuations::outward(&point, model, property)).collect(),
            &|| valuations::landmarks(model, property, MOST_LANDMARKS),
            &|| valuations::around(&valid, true),
            &|| valuations::around(set, true),
        ];
        for source in sources {
            let points = if self.has_time() { source() } else { Vec::new() };
            points.iter().for_each(|point| self.glance(point, false));
        }
    }

    fn glance(&mut self, point: &Point, essential: bool) {
        if let Some(point) = self.sieve.pass(point) {
            let open = self.attempt(point, essential, GLANCE);
            self.waiting.extend(open);
        }
    }

    /// Judges the valuations that wait, with a limit that doubles whenever it proves too low.
    fn insist(&mut self, essential: bool, most_each: u64, most_in_all: u64) {
        let (mut limit, end) = (self.hardest.max(8 * GLANCE).min(most_each), self.spent.saturating_add(most_in_all));
        while let Some(point) = self.waiting.pop_front() {
            // One proof is enough, and a verdict that is out of reach is not worth more time.
            let wanted = self.failures.is_empty() && self.spent < end;
            let Some(point) = (if wanted { self.attempt(point, essential, limit) } else { Some(point) }) else {
                continue;
            };
            if wanted && limit < most_each && self.has_time() {
                limit = limit.saturating_mul(2).min(most_each);
                self.waiting.push_back(point);
            } else if self.failures.is_empty() {
                self.tally.unjudged.push(Unjudged { valuation: point, essential, reason: Declined::TooLarge });
            }
        }
    }

    /// Gives the valuation back if more work might decide it.
    fn attempt(&mut self, valuation: Point, essential: bool, steps: u64) -> Option<Point> {
        let (question, answer) = (self.sieve.question, self.sieve.answer);
        let (go_on, judged) = (self.go_on, self.tally.judged);
        let interrupted = || !go_on(judged);
        let work = Work::unless(steps, &interrupted);
        let truth = match self.sieve.valid.contains(&valuation) {
            false => Ok(Truth::NoInitialState),
            true if interrupted() => Err(Declined::TooLarge),
            true => self.referee.symbolically(&question.property, game(&question.options), &valuation, &work),
        };
        self.spent += work.spent();
        match truth {
            Err(Declined::TooLarge) if work.spent() > steps => return Some(valuation),
            Err(reason) => self.tally.unjudged.push(Unjudged { valuation, essential, reason }),
            Ok(truth) => {
                (self.tally.judged, self.hardest) = (judged + 1, self.hardest.max(work.spent()));
                fault(answer, &valuation, truth).into_iter().for_each(|fault| self.note(fault, valuation.clone()));
            }
        }
        None
    }

    /// Keeps the simplest valuation for each fault, unless it has one of the suspects.
    fn note(&mut self, fault: Fault, valuation: Point) {
        let Sieve { question, answer, .. } = self.sieve;
        match self.failures.iter_mut().find(|known| known.fault == fault) {
            Some(known) if self.suspects.contains(&known.valuation) => {}
            Some(known) if known.valuation.complexity() <= valuation.complexity() => {}
            Some(known) => known.valuation = valuation,
            None => {
                let (case, outcomes) = (Case::refereed(question.clone()), vec![Outcome::Answered(answer.clone())]);
                self.failures.push(Failure { case, fault, valuation, outcomes });
            }
        }
    }
}
