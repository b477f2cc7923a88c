//! Shrinking files as text, so that a fault of the parser stays one.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use super::basis::{Basis, fewer_options};
use super::cuts::{self, PASSES, Pass};
use super::expectation::{Expectation, complaint, has_ended};
use super::{FileFailure, FileTrial, Reading, Runners, Tokens};
use crate::check::Fault;
use crate::shrink::sweep;
use crate::subject::{Halt, Job};
use crate::trial::{Binary, Ruling, Trial};

/// The least time that a candidate gets, and so the least that makes it a hang.
const LEAST_LIMIT: Duration = Duration::from_millis(300);

/// The model, the property and the included files.
fn texts(job: &Job) -> impl Iterator<Item = &String> {
    [&job.model].into_iter().chain(&job.property).chain(job.included.values())
}

/// With another text for one of its files, and without those that nothing includes any more.
fn with_text(job: &Job, file: usize, text: String) -> Job {
    let mut job = job.clone();
    if let Some(own) = [&mut job.model].into_iter().chain(&mut job.property).chain(job.included.values_mut()).nth(file)
    {
        *own = text;
    }
    let all: String = texts(&job).map(String::as_str).collect();
    job.included.retain(|name, _| all.contains(name.as_str()));
    job
}

/// What one pass makes of the files from its cut number `from` on, with the number of each cut that makes them smaller.
fn cut(job: &Job, pass: Pass, from: usize) -> impl Iterator<Item = (usize, Job)> + '_ {
    let of_file = move |(file, text): (usize, &String)| {
        let size = cuts::size(text);
        pass(&Tokens::new(text)).into_iter().map(move |cut| (file, size, cut))
    };
    texts(job).enumerate().flat_map(of_file).enumerate().skip(from).filter_map(move |(number, (file, size, cut))| {
        let smaller = cuts::apply(texts(job).nth(file)?, &cut);
        (cuts::size(&smaller) < size).then(|| (number, with_text(job, file, smaller)))
    })
}

fn with_fewer_options(job: &Job) -> impl Iterator<Item = Job> + '_ {
    fewer_options(&job.options).into_iter().map(|options| Job { options, ..job.clone() })
}

/// The jobs that are one step smaller, the boldest first. None need be valid.
pub(crate) fn smaller_jobs(job: &Job) -> impl Iterator<Item = Job> + '_ {
    with_fewer_options(job).chain(PASSES.into_iter().flat_map(move |pass| cut(job, pass, 0)).map(|(_, job)| job))
}

struct Shrinker<'a> {
    failure: FileFailure,
    basis: Basis,
    runners: &'a mut Runners,
    /// IMITATOR's of the first files, which it must have of every candidate.
    complaint: Option<String>,
    /// The one in the first files, which every candidate must keep.
    mistake: Option<String>,
    tried: HashSet<u64>,
    hasher: RandomState,
    progress: &'a dyn Fn(String),
}

/// The smallest files that show the same fault, and what ended the search before its fixed point.
pub(crate) fn shrink(
    failure: FileFailure,
    basis: Basis,
    runners: &mut Runners,
    progress: &dyn Fn(String),
) -> (FileFailure, Option<Halt>) {
    let complaint = match runners.head.run(&failure.trial.job) {
        Ok(output) => complaint(&output, basis == Basis::Reader),
        Err(halt) => return (failure, Some(halt)),
    };
    let times = if failure.flaw.fault == Fault::Hang { 12 } else { 3 };
    runners.hurry((runners.slowest() * times).max(LEAST_LIMIT));
    let (mistake, tried, hasher) = (Reading::of(&failure.trial.job).mistake(), HashSet::new(), RandomState::new());
    let mut shrinker = Shrinker { failure, basis, runners, complaint, mistake, tried, hasher, progress };
    let cut_short = shrinker.run().err();
    (shrinker.failure, cut_short)
}

impl Shrinker<'_> {
    fn run(&mut self) -> Result<(), Halt> {
        loop {
            let before = self.job();
            sweep(&mut |from| self.take_first(with_fewer_options(&self.job()).enumerate().skip(from)))?;
            for pass in PASSES {
                sweep(&mut |from| self.take_first(cut(&self.job(), pass, from)))?;
            }
            if self.job() == before {
                return Ok(());
            }
        }
    }

    fn job(&self) -> Job {
        self.failure.trial.job.clone()
    }

    /// The number of the candidate that it takes.
    fn take_first(&mut self, candidates: impl Iterator<Item = (usize, Job)>) -> Result<Option<usize>, Halt> {
        for (number, job) in candidates {
            self.runners.budget.stop.check()?;
            if self.tried.insert(self.hasher.hash_one(&job)) && self.take(job)? {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// Moves on to the candidate if it shows the same fault, and the same is still to be expected of it.
    fn take(&mut self, job: Job) -> Result<bool, Halt> {
        let FileFailure { trial: known, flaw, .. } = &self.failure;
        (self.progress)(format!(
            "shrinking: {} tried, {} lines left",
            self.tried.len(),
            known.job.model.lines().count()
        ));
        if self.mistake.is_some() && Reading::of(&job).mistake() != self.mistake {
            return Ok(false);
        }
        let mut trial = FileTrial { job, expected: known.expected.clone() };
        // The run that is likelier to rule the candidate out comes first, and one that may hang comes last.
        if !self.basis.is_cheap() && flaw.fault != Fault::Hang {
            let output = self.runners.head.run(&trial.job(self.runners.head.dialect()))?;
            if has_ended(&output) != flaw.fault.has_valuation() || complaint(&output, false) != self.complaint {
                return Ok(false);
            }
        }
        let Some(expected) = self.basis.expects(known, &trial.job, self.runners)? else { return Ok(false) };
        trial.expected = expected;
        let Ruling::Fails(found) = trial.judge(&mut self.runners.head)? else { return Ok(false) };
        let output = self.runners.head.run(&trial.job(self.runners.head.dialect()))?;
        let is_same = found.fault == flaw.fault && found.does == flaw.does;
        if !is_same || complaint(&output, self.basis == Basis::Reader) != self.complaint {
            return Ok(false);
        }
        if let Expectation::Referee { valuation, .. } = &mut trial.expected {
            valuation.clone_from(&found.valuation);
        }
        (self.failure.trial, self.failure.flaw) = (trial, found);
        Ok(true)
    }
}
