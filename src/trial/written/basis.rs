//! What keeps an expectation true while the files shrink. A file that must be accepted soon shrinks into one that is
//! rightly refused, unless each step has a basis.

use super::expectation::{Expectation, complaint};
use super::reading::Reading;
use super::{FileTrial, Runners};
use crate::query::{Flag, KEEP_VARIABLES, Options};
use crate::subject::{Halt, Job};
use crate::trial::analysis::Export;
use crate::trial::{Binary, CachingRunner, Ruling, Trial};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// The expectation holds of any file, as that there is no crash does.
    Always,
    /// The baseline meets the expectation.
    Baseline,
    /// The expectation is to do as the baseline does.
    AsBaseline,
    /// The same build meets it with other options.
    Contrast(Contrast),
    /// The referee finds the expected answer right.
    Referee,
    /// Our reader finds the file valid, or finds the same mistake in it.
    Reader,
}

/// Other options, with which the question is the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contrast {
    KeepingVariables,
    WithoutOptions,
}

/// Options that are part of the question, by the start of their names.
const ASKING: [&str; 7] =
    ["-mode", "-PTG-no-forced", "-depth-", "-states-limit", "-time-limit", "-sync-auto-detect", "-ih"];

fn asks(flag: &Flag) -> bool {
    ASKING.iter().any(|start| flag.name.starts_with(start)) || Export::of(&Options::from_iter([flag.clone()])).is_some()
}

impl Contrast {
    /// `None` if the options would be the same.
    pub fn of(self, job: &Job) -> Option<Job> {
        let options = match self {
            Self::KeepingVariables => job.options.with(&KEEP_VARIABLES.parse().ok()?),
            Self::WithoutOptions => job.options.flags().iter().filter(|flag| asks(flag)).cloned().collect(),
        };
        (options.flags().len() != job.options.flags().len()).then(|| Job { options, ..job.clone() })
    }
}

/// The options with one left out, for each that is no part of the question.
pub fn fewer_options(options: &Options) -> Vec<Options> {
    let without = |gone: &Flag| options.flags().iter().filter(|flag| *flag != gone).cloned().collect();
    options.flags().iter().filter(|flag| !asks(flag)).map(without).collect()
}

impl Basis {
    /// In words that can follow "shrunk as long as".
    pub fn words(self) -> &'static str {
        match self {
            Self::Always => "the fault stays",
            Self::Baseline => "the baseline gets it right",
            Self::AsBaseline => "the two builds differ",
            Self::Contrast(Contrast::KeepingVariables) => "it comes out right with -no-var-autoremove",
            Self::Contrast(Contrast::WithoutOptions) => "it comes out right without the options",
            Self::Referee => "the referee finds that the answer stays the same",
            Self::Reader => "imigate's own reader agrees",
        }
    }

    /// The first that holds of the files as they are.
    pub fn find(trial: &FileTrial, runners: &mut Runners) -> Result<Option<Self>, Halt> {
        let contrasts = [Contrast::WithoutOptions, Contrast::KeepingVariables].map(Self::Contrast);
        // That another option refuses the file too says little of why.
        let contrasts = contrasts.into_iter().filter(|_| trial.expected != Expectation::Refused);
        let order = match trial.expected {
            Expectation::Refused => [Self::Reader, Self::Baseline].into_iter().collect(),
            _ => [Self::Baseline].into_iter().chain(contrasts).chain([Self::Referee, Self::Reader]).collect::<Vec<_>>(),
        };
        for basis in order {
            if basis.expects(trial, &trial.job, runners)?.is_some() {
                return Ok(Some(basis));
            }
        }
        Ok(None)
    }

    /// Whether it needs no run, and so is best asked before the build under test.
    pub fn is_cheap(self) -> bool {
        matches!(self, Self::Always | Self::Reader)
    }

    /// What is to be expected of `job`, which was cut from the files of `known`. `None` if it cannot say.
    pub fn expects(self, known: &FileTrial, job: &Job, runners: &mut Runners) -> Result<Option<Expectation>, Halt> {
        let expected = &known.expected;
        let trial = |job: &Job| FileTrial { job: job.clone(), expected: expected.clone() };
        let meets = |build: &mut CachingRunner, job: &Job| {
            Ok::<_, Halt>(matches!(trial(job).judge(build)?, Ruling::Holds { .. }))
        };
        let holds = match (self, &mut runners.baseline) {
            (Self::Always, _) => true,
            (Self::Baseline | Self::AsBaseline, None) => false,
            (Self::Baseline, Some(baseline)) if *expected == Expectation::Refused => {
                let [before, now] =
                    [baseline.run(&known.job)?, baseline.run(job)?].map(|output| complaint(&output, true));
                meets(baseline, job)? && before == now
            }
            (Self::Baseline, Some(baseline)) => meets(baseline, job)? && is_exact(expected, baseline, job)?,
            (Self::AsBaseline, Some(baseline)) => {
                let run = trial(job).job(baseline.dialect());
                return Ok(expected.following(&*baseline.run(&run)?));
            }
            (Self::Contrast(contrast), _) => match contrast.of(job) {
                Some(other) => meets(&mut runners.head, &other)? && is_exact(expected, &mut runners.head, &other)?,
                None => false,
            },
            (Self::Referee, _) => {
                let go_on = |_| runners.budget.stop.check().is_ok();
                let reading = Reading::of(job);
                let audit = reading.question().zip(expected.answer()).map(|(question, answer)| {
                    // An answer that names a parameter which is gone cannot be the same.
                    let kept = question.model.tested_parameters();
                    let named = answer.set.names().into_iter().all(|name| kept.contains(name));
                    named
                        && question
                            .audit(&answer, &[], &go_on)
                            .is_ok_and(|(failures, tally)| failures.is_empty() && tally.is_conclusive())
                });
                audit == Some(true)
            }
            (Self::Reader, _) => match expected {
                Expectation::Accepted | Expectation::NoCrash => {
                    let reading = Reading::of(job);
                    reading.error().is_none()
                        && reading.missing_clock(job).is_none()
                        && reading.model().is_some_and(|model| !model.start().is_empty())
                }
                Expectation::Refused => {
                    let [before, now] = [&known.job, job].map(|job| Reading::of(job).objection());
                    now.is_some() && now == before
                }
                _ => false,
            },
        };
        Ok(holds.then(|| expected.clone()))
    }
}

/// An approximation fits many answers, so it is a basis for none.
fn is_exact(expected: &Expectation, build: &mut CachingRunner, job: &Job) -> Result<bool, Halt> {
    Ok(expected.answer().is_none() || Expectation::to_answer_like(&*build.run(job)?).is_some())
}
