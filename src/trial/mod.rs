//! A trial is the unit of search: it makes its runs, judges them, offers smaller trials, and becomes a witness.
//!
//! A new kind of trial is a new file here. The campaign knows [`Trial`] and [`Supply`] only.

pub(crate) mod analysis;
mod binary;
mod case;
mod claim;
mod compared;
mod descend;
pub(crate) mod examples;
mod extreme;
mod flawed;
pub(crate) mod language;
mod pair;
mod ruling;
mod runner;
mod source;
mod stored;
pub(crate) mod survey;
mod suspect;
mod trigger;
mod variation;
mod weigh;
pub(crate) mod written;

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use binary::Binary;
pub(crate) use claim::may_claim_less;
pub(crate) use descend::descend;
pub(crate) use flawed::Flawed;
pub(crate) use pair::Pair;
pub(crate) use ruling::{Flaw, Ruling};
pub(crate) use runner::{CachingRunner, Done, Terms};
pub(crate) use source::{Round, Source};
pub(crate) use stored::{Stored, open, stored_in};
pub(crate) use suspect::{Retest, Shrunk, Suspect};
pub(crate) use weigh::{Weighed, weigh};

use crate::check::Case;
use crate::coverage::Diff;
use crate::generate::{Luck, Specification};
use crate::model::Dialect;
use crate::subject::{Halt, Job};
use crate::triage::Family;

/// The subject of a trial that tests the modelling language, and no one analysis.
pub(crate) const WHOLE_PROGRAM: &str = "IMITATOR";

pub(crate) type AnyTrial = Arc<dyn Trial>;

pub(crate) trait Trial: Debug + Send + Sync {
    /// Makes its runs on one binary, and judges them. The same binary always gets the same ruling.
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt>;

    /// The run under test, which a witness shows.
    fn job(&self, dialect: Dialect) -> Job;

    /// Trials one step smaller, the boldest first. The shrinker keeps the first that fails in the same way,
    /// and goes on from the same position in its list. No chain of steps may be endless.
    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_>;

    fn traits(&self) -> Traits;

    /// What a witness must keep, beside the files of [`Self::job`], for [`stored_in`] to give this trial again.
    fn stored(&self) -> Stored;

    /// Whether a failure is to be expected, and is news only if the baseline does better.
    fn may_fail(&self) -> bool {
        false
    }

    /// Whether nothing says that its files are valid, so that a build may refuse what the baseline accepts.
    fn may_be_refused(&self) -> bool {
        false
    }

    /// Whether a wrong answer is only reported, since nothing says yet what the answer should be. A crash still counts.
    fn is_advisory(&self) -> bool {
        false
    }

    /// A plain case can be compared with the baseline valuation by valuation.
    fn as_case(&self) -> Option<&Case> {
        None
    }
}

/// What a trial is made of. Those that shrinking cannot remove name the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Traits {
    /// What titles call the part under test, such as `NZCycle` or `IMITATOR`.
    pub subject: String,
    pub family: Family,
    /// Options and constructs, each in words that can follow "with", such as `-imi2IMI` or `a while loop`.
    /// They are hashed into identities, so the words never change. A cause covers a failure that has all of its needs.
    pub needs: BTreeSet<String>,
}

impl Traits {
    pub fn includes(&self, other: &Self) -> bool {
        self.subject == other.subject && self.needs.is_superset(&other.needs)
    }
}

/// Which trial to draw. The result depends on nothing else.
pub(crate) struct Draw<'a> {
    pub luck: Luck,
    pub specification: &'a Specification,
}

/// The trials of one check, as far as the binary supports them.
pub(crate) trait Supply: Send + Sync {
    /// `None` if this draw gives nothing to ask.
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial>;

    /// Whether it can vary this trial, which any check may have drawn.
    fn varies(&self, _trial: &AnyTrial) -> bool {
        false
    }

    /// A trial that differs little from one that it [`Self::varies`].
    fn vary(&self, _kept: &AnyTrial, _draw: &Draw<'_>) -> Option<AnyTrial> {
        None
    }

    /// The part of the whole budget that it claims, where its check's weight is not to decide.
    fn share(&self) -> Option<f64> {
        None
    }

    /// What was left out because the binary lacks it, or is not known to imigate, in a sentence each.
    fn omissions(&self) -> Vec<String> {
        Vec::new()
    }
}

/// The binaries that a supply may probe. What the baseline has is never left out, so that losing it is found.
pub(crate) struct Probe<'a> {
    pub head: &'a mut dyn Binary,
    pub baseline: Option<&'a mut dyn Binary>,
    /// Folders of the repository's own models.
    pub examples: &'a [PathBuf],
    pub diff: Option<&'a Diff>,
    /// Several checks need this, and it takes long to find out.
    programs: Option<language::Programs>,
}

impl<'a> Probe<'a> {
    pub fn new(head: &'a mut dyn Binary, baseline: Option<&'a mut dyn Binary>) -> Self {
        Self { head, baseline, examples: &[], diff: None, programs: None }
    }
}

/// A supply, or what the binary lacks for the whole check.
pub(crate) type Probed = Result<Box<dyn Supply>, String>;

/// A check whose trials are drawn by code, where the others fill in a template of the catalogue.
pub(crate) struct CodedCheck {
    pub name: &'static str,
    /// What it can catch.
    pub about: &'static str,
    /// The name of the model specification that its draws get.
    pub models: &'static str,
    /// Its claim on the budget. The checks of the catalogue have about 65 between them.
    pub weight: f64,
    pub supply: fn(&mut Probe<'_>) -> Result<Probed, Halt>,
}

pub(crate) fn coded_checks() -> impl Iterator<Item = &'static CodedCheck> {
    language::CHECKS.iter().chain(analysis::CHECKS).chain(extreme::CHECKS).chain(examples::CHECKS)
}
