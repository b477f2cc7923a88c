//! Shrinking files as text, so that a fault of the parser stays one.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use super::cuts::{self, PASSES};
use super::expectation::{Expectation, has_ended};
use super::tokens::Tokens;
use super::voucher::{Builds, Voucher, fewer_options};
use super::{Charge, Written};
use crate::check::Fault;
use crate::query::Outcome;
use crate::subject::{Halt, Job, Output};
use crate::trial::{Binary, Ruling, Trial};

/// The least time that a candidate gets, and so the least that makes it a hang.
const LEAST_LIMIT: Duration = Duration::from_millis(300);

/// The message of a refusal without its numbers and, unless `exactly`, without what it quotes.
pub fn complaint(output: &Output, exactly: bool) -> Option<String> {
    let Outcome::Refused(message) = &output.outcome else { return None };
    let kept = message.split(['`', '"']).step_by(if exactly { 1 } else { 2 });
    Some(kept.flat_map(str::chars).filter(|letter| !letter.is_ascii_digit()).collect())
}

/// The model, the property and the included files.
fn texts(job: &mut Job) -> impl Iterator<Item = &mut String> {
    [&mut job.model].into_iter().chain(&mut job.property).chain(job.included.values_mut())
}

struct Shrinker<'a> {
    charge: Charge,
    voucher: Voucher,
    builds: &'a mut Builds,
    /// That of the first run, which every candidate must share.
    complaint: Option<String>,
    tried: HashSet<u64>,
    hasher: RandomState,
    progress: &'a dyn Fn(String),
}

/// The smallest files that show the same fault, and what ended the search before its fixed point.
pub(crate) fn shrink(
    charge: Charge,
    voucher: Voucher,
    builds: &mut Builds,
    progress: &dyn Fn(String),
) -> (Charge, Option<Halt>) {
    let complaint = match builds.head.run(&charge.trial.job) {
        Ok(output) => complaint(&output, voucher == Voucher::Reader),
        Err(halt) => return (charge, Some(halt)),
    };
    let slowest = builds.each().map(|build| build.slowest).max().unwrap_or_default();
    let times = if charge.flaw.fault == Fault::Hang { 12 } else { 3 };
    builds.each().for_each(|build| (build.limit, build.shrinking) = ((slowest * times).max(LEAST_LIMIT), true));
    let mut shrinker =
        Shrinker { charge, voucher, builds, complaint, tried: HashSet::new(), hasher: RandomState::new(), progress };
    let cut_short = shrinker.run().err();
    shrinker.builds.each().for_each(|build| build.shrinking = false);
    (shrinker.charge, cut_short)
}

impl Shrinker<'_> {
    fn run(&mut self) -> Result<(), Halt> {
        loop {
            let before = self.charge.trial.job.clone();
            while self.drop_an_option()? {}
            for pass in PASSES {
                let mut file = 0;
                while self.apply(pass, file)? {
                    file += 1;
                }
            }
            if self.charge.trial.job == before {
                return Ok(());
            }
        }
    }

    fn drop_an_option(&mut self) -> Result<bool, Halt> {
        for options in fewer_options(&self.charge.trial.job.options) {
            if self.take(Job { options, ..self.charge.trial.job.clone() })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries each cut of one pass on one file. False if there is no such file.
    fn apply(&mut self, pass: fn(&Tokens<'_>) -> Vec<cuts::Cut>, file: usize) -> Result<bool, Halt> {
        let mut next = 0;
        'changed: loop {
            let Some(text) = texts(&mut self.charge.trial.job).nth(file).cloned() else { return Ok(false) };
            let size = cuts::size(&text);
            for cut in pass(&Tokens::new(&text)).iter().skip(next) {
                self.builds.head.budget.stop.check()?;
                let (smaller, mut job) = (cuts::apply(&text, cut), self.charge.trial.job.clone());
                if cuts::size(&smaller) < size {
                    texts(&mut job).nth(file).into_iter().for_each(|text| text.clone_from(&smaller));
                    if self.take(job)? {
                        continue 'changed;
                    }
                }
                next += 1;
            }
            return Ok(true);
        }
    }

    /// Moves on to the candidate if it shows the same fault, and the voucher stands by it.
    fn take(&mut self, mut job: Job) -> Result<bool, Halt> {
        let all: String = texts(&mut job).map(|text| text.as_str()).collect();
        job.included.retain(|name, _| all.contains(name.as_str()));
        if !self.tried.insert(self.hasher.hash_one(&job)) {
            return Ok(false);
        }
        let Charge { trial: known, flaw, .. } = &self.charge;
        (self.progress)(format!(
            "shrinking: {} tried, {} lines left",
            self.tried.len(),
            known.job.model.lines().count()
        ));
        let mut trial = Written { job, expected: known.expected.clone() };
        // The run that is likelier to rule the candidate out comes first, and one that may hang comes last.
        if !self.voucher.is_cheap() && flaw.fault != Fault::Hang {
            let output = self.builds.head.run(&trial.job(self.builds.head.dialect()))?;
            let should_end = flaw.fault.has_valuation();
            if has_ended(&output) != should_end || complaint(&output, false) != self.complaint {
                return Ok(false);
            }
        }
        let Some(expected) = self.voucher.vouches(known, &trial.job, self.builds)? else { return Ok(false) };
        trial.expected = expected;
        let Ruling::Fails(found) = trial.judge(&mut self.builds.head)? else { return Ok(false) };
        let output = self.builds.head.run(&trial.job(self.builds.head.dialect()))?;
        if found.fault != flaw.fault || complaint(&output, self.voucher == Voucher::Reader) != self.complaint {
            return Ok(false);
        }
        if let Expectation::Referee { valuation, .. } = &mut trial.expected {
            valuation.clone_from(&found.valuation);
        }
        (self.charge.trial, self.charge.flaw) = (trial, found);
        Ok(true)
    }
}
