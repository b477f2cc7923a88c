//! A user's files, put to IMITATOR: from the command line to a conclusion, and on to witnesses.

use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use crate::campaign::Session;
use crate::check::{Failure, Fault};
use crate::cli::args::Asking;
use crate::cli::console::{self, say, warn};
use crate::cli::exit::{Outcome, Problem};
use crate::cli::expect::Expect;
use crate::cli::ticker::Ticker;
use crate::corpus::{Origin, Status, Witness};
use crate::files;
use crate::query::Outcome as Said;
use crate::subject::{Halt, Job, Orphans, Stop};
use crate::trial::written::{
    self, Budget, Conclusion, Expectation, FileFailure, FileTrial, Judge, OnReprint, Reading, Runners,
};
use crate::trial::{Binary, Flawed, Ruling, Trial};

/// That of a main thread, for which the limits on nesting are made.
const READER_STACK: usize = 8 << 20;
const READER_POLL: Duration = Duration::from_millis(20);
/// Fresh processes that must show the fault of a shrunk text again.
const CONFIRMATIONS: usize = 3;

pub struct UserReport<'a> {
    asking: &'a Asking,
    job: Job,
    reading: Reading,
    expected: Option<Expectation>,
    session: Session,
    runners: Runners,
    budget: Budget,
    ticker: Ticker,
    _orphans: Orphans,
}

/// The files as a job, and what imigate makes of them. A large model, or a pipe, is not waited for past the stop.
pub fn load(model: &Path, property: Option<&Path>, asking: &Asking, stop: &Stop) -> Outcome<(Job, Reading)> {
    let property = property.filter(|_| asking.has_use_for_a_property()).map(Path::to_owned);
    let (model, options, (sender, receiver)) = (model.to_owned(), asking.options.clone(), channel());
    let read = move || -> Outcome<_> {
        let (model, property) = (files::read(&model)?, property.as_deref().map(files::read).transpose()?);
        let job = written::gather(&model, property.as_ref(), &options, &files::read)?;
        let reading = Reading::named(&job, &model.name, property.as_ref().map_or("", |source| &source.name));
        Ok((job, reading))
    };
    let reader = std::thread::Builder::new().stack_size(READER_STACK).spawn(move || drop(sender.send(read())));
    reader.map_err(|error| Problem::untested(format!("cannot start a thread: {error}")))?;
    loop {
        match (receiver.recv_timeout(READER_POLL), stop.check()) {
            (Ok(read), _) => return read,
            (Err(RecvTimeoutError::Disconnected), _) => return Err(Problem::untested("reading the files failed")),
            (_, Err(halt)) => return Err(Problem::untested(format!("no verdict: {halt} while reading the files"))),
            _ => {}
        }
    }
}

impl<'a> UserReport<'a> {
    pub fn open(model: &Path, property: Option<&Path>, expect: Option<&Expect>, asking: &'a Asking) -> Outcome<Self> {
        if property.is_none() && asking.needs_a_property() {
            return Err(Problem::bad_input("give a property file after the model, or --options=\"-mode statespace\""));
        }
        let (stop, orphans) = (console::supervise(), Orphans::adopt());
        let (budget, ticker) = (Budget::new(&stop, asking.budget), Ticker::start(asking.budget));
        ticker.show("reading the files".into());
        let (job, reading) = load(model, property, asking, &budget.stop)?;
        let expected = expect.map(|expect| expect.of(&reading)).transpose()?;
        if !asking.needs_a_property() && matches!(expected, Some(Expectation::Answer { .. })) {
            return Err(Problem::bad_input("with these options, IMITATOR gives no answer to expect"));
        }
        ticker.show("probing the binary".into());
        // With no binary to ask, a mistake in the files is the more useful thing to hear.
        let session = Session::open(&asking.binaries(), &[], &budget.stop).map_err(|halt| match reading.error() {
            Some(error) if expected.is_none() => Problem::bad_input(format!("{error}\nerror: {halt}")),
            _ => halt.into(),
        })?;
        let runners = Runners::new(&session.head, session.baseline.as_ref(), &budget)?;
        let names = [model]
            .into_iter()
            .chain(property.filter(|_| job.property.is_some()))
            .map(|path| path.display().to_string());
        let command = names.chain(job.options.arguments().map(str::to_owned)).collect::<Vec<_>>().join(" ");
        say(&format!("Running {} on the files as written: {command}", session.head.version));
        session.baseline.iter().for_each(|baseline| say(&format!("The baseline is {}.", baseline.version)));
        Ok(Self { asking, job, reading, expected, session, runners, budget, ticker, _orphans: orphans })
    }

    /// Takes at most so many tenths of the time that is left. `Err` for every conclusion that is no verdict.
    pub fn judge(&mut self, tenths: u32, tell: &dyn Fn(&str)) -> Outcome<Conclusion> {
        self.allow(tenths);
        let progress = |status| self.ticker.show(status);
        let mut judge =
            Judge { job: &self.job, reading: &self.reading, runners: &mut self.runners, tell, progress: &progress };
        let conclusion = match &self.expected {
            Some(expected) => judge.hold_to(expected.clone()),
            None => judge.judge(),
        };
        match conclusion.map_err(|halt| Problem::untested(format!("no verdict: {halt}")))? {
            Conclusion::Open(why) => Err(Problem::untested(format!("no verdict: {why}"))),
            Conclusion::BadUsage(complaint) => {
                Err(Problem::bad_input(format!("bad usage: IMITATOR does not take these options: {complaint}")))
            }
            Conclusion::BadFile(error) => Err(error.into()),
            verdict => Ok(verdict),
        }
    }

    fn allow(&mut self, tenths: u32) {
        self.runners.allow(self.budget.tenths(tenths));
    }

    /// False if there is no baseline.
    fn swap_builds(&mut self) -> bool {
        let (Some(subject), Some(build)) = (&mut self.session.baseline, &mut self.runners.baseline) else {
            return false;
        };
        std::mem::swap(&mut self.session.head, subject);
        std::mem::swap(&mut self.runners.head, build);
        true
    }

    /// Never empty. The first is the user's failure.
    pub fn witnesses(mut self) -> Outcome<Vec<Witness>> {
        let verdict = self.judge(5, &say)?;
        if !matches!(verdict, Conclusion::Right(_)) {
            return self.witnesses_of(verdict);
        }
        let fixed = self.swap_builds().then(|| self.judge(5, &|_| {}).ok()).flatten();
        let mut witnesses = match (fixed, self.expected.clone()) {
            (Some(wrong @ (Conclusion::Wrong(_) | Conclusion::WrongReprint(..))), _) => {
                say("The baseline is wrong where this build is right, so the witness is one of a fixed bug.");
                self.witnesses_of(wrong)?
            }
            (_, Some(expected)) => {
                self.swap_builds();
                say("This build does as expected, so the files are kept whole, as a test that it stays so.");
                let flaw = expected.breach("nothing wrong: it did as expected when this was added".into());
                let trial = FileTrial { job: self.job.clone(), expected };
                vec![self.witness(FileFailure::new(trial, flaw, None))]
            }
            _ => return Err(Problem::bad_input("no fault was found on this model, so there is nothing to shrink")),
        };
        witnesses.truncate(1);
        witnesses.iter_mut().for_each(|witness| witness.manifest.status = Status::Fixed);
        Ok(witnesses)
    }

    fn witnesses_of(&mut self, verdict: Conclusion) -> Outcome<Vec<Witness>> {
        let (reprint, failure) = match verdict {
            Conclusion::Wrong(mut failure) => (
                failure.reprint.take().unwrap_or_else(|| OnReprint::Cases(self.on_the_reprint(&failure.plain))),
                Some(*failure),
            ),
            Conclusion::WrongReprint(failures) => (OnReprint::Cases(failures), None),
            _ => (OnReprint::Cases(Vec::new()), None),
        };
        let (failures, flawed) = match reprint {
            OnReprint::Cases(failures) => (failures, None),
            OnReprint::Trial(flawed) => (Vec::new(), Some(flawed)),
        };
        self.ticker.show("shrinking the model".into());
        let (slowest, time) = (self.runners.head.slowest, self.budget.tenths(6).left());
        let origin = Origin::default();
        let shrunk = self.session.witnesses(
            (failures, flawed),
            slowest,
            &origin,
            self.asking.binary.jobs(),
            time,
            &self.budget.stop,
        );
        match (shrunk, failure) {
            (Ok(witnesses), _) if !witnesses.is_empty() => Ok(witnesses),
            (Ok(_) | Err(Halt::Stopped), Some(failure)) => {
                let shrunk = self.shrunk_as_text(failure)?;
                Ok(vec![self.witness(shrunk)])
            }
            (Ok(_), None) => Err(Problem::untested("the failure does not always reproduce")),
            (Err(halt), _) => Err(halt.into()),
        }
    }

    /// The failures that imigate's reprint shows too. Those shrink best as a model, and the others only as text.
    fn on_the_reprint(&mut self, failures: &[Failure]) -> Vec<Failure> {
        self.allow(5);
        let mut again = |failure: &Failure| {
            let outcome = self.runners.head.ask(failure.case.questions()?.first()?).ok()?;
            let same = match (&outcome, failure.outcomes.first()?) {
                (Said::Crashed(message), _) => Fault::crash(message) == failure.fault,
                (Said::Answered(now), Said::Answered(before)) => {
                    now.claim(&failure.valuation) == before.claim(&failure.valuation)
                }
                _ => false,
            };
            same.then(|| Failure { outcomes: vec![outcome], ..failure.clone() })
        };
        failures.iter().map_while(&mut again).collect()
    }

    fn shrunk_as_text(&mut self, whole: FileFailure) -> Outcome<FileFailure> {
        let Some(basis) = whole.basis else {
            say(
                "The files are kept whole: nothing can tell whether the same is to be expected of smaller ones. A --baseline that gets them right could.",
            );
            return Ok(whole);
        };
        say(&format!("Shrinking the text as long as {}.", basis.words()));
        self.allow(8);
        let (mut shrunk, cut_short) =
            written::shrink(whole, basis, &mut self.runners, &|status| self.ticker.show(status));
        match cut_short {
            Some(broken @ Halt::Broken(_)) => return Err(broken.into()),
            Some(Halt::Stopped) => warn("The time is up, so the witness is the smallest so far."),
            None => {}
        }
        self.allow(10);
        for _ in 0..CONFIRMATIONS {
            self.runners.head.forget();
            match shrunk.trial.judge(&mut self.runners.head) {
                Ok(Ruling::Fails(flaw)) if flaw.fault == shrunk.flaw.fault => {}
                Err(Halt::Stopped) | Ok(Ruling::Inconclusive(_)) => break,
                Err(broken) => return Err(broken.into()),
                Ok(_) => return Err(Problem::untested("the failure does not always reproduce")),
            }
        }
        shrunk.flaw.evidence.get_or_insert_with(|| format!("The text was shrunk as long as {}.", basis.words()));
        Ok(shrunk)
    }

    fn witness(&self, failure: FileFailure) -> Witness {
        let (title, flawed, head) = (failure.title(), Flawed::from(failure), &self.session.head);
        let origin = Origin { imitator: head.version.clone(), ..Origin::default() };
        let mut witness = flawed.witness(flawed.signature(), &self.job, origin, head.dialect);
        witness.manifest.title = title;
        witness
    }
}
