//! The run record: all that a run found out, from which every report and the tracker's plan are made.

mod accept;
mod decide;
mod evidence;
mod finding;
mod known;
mod merge;
mod provenance;
mod rank;
mod run;
mod slowdown;
mod tally;
mod upgrade;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

pub(crate) use accept::{Offer, offers};
pub(crate) use decide::{CauseState, Reason, decide, is_surely_red};
pub(crate) use evidence::{Baseline, BehaviourChange, Confirmed, Evidence, Found, Observation, OldBug, Source};
pub use finding::{Change, Finding, FindingStatus, Replay, ReplayResult, by_cause};
pub(crate) use known::{KnownCauses, KnownWitness};
pub use merge::merge;
pub(crate) use provenance::{Provenance, Regression};
pub(crate) use rank::Rank;
pub(crate) use run::{FailOn, Run};
pub(crate) use slowdown::{CostChange, Costs, LEAST_RUNS, Resource, Speed};
pub use tally::{CheckRecord, CheckStatus, Counts, Performance};

use crate::coverage::Coverage;
use crate::format::{Format, Header};
use crate::generate::Seed;
use crate::subject::Version;
use crate::text::{self, Diagnostic, counted};

/// A [`Record`] has no field for it, so it keeps this among its warnings.
pub(crate) const FAILS_ON_CHANGE: &str = "it behaves differently from the base commit, which `fail-on` does not allow";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Gate {
    Pass,
    /// A new finding, or a fixed witness that fails again.
    Fail,
    /// A witness is damaged, and nothing else is wrong.
    BadInput,
    /// Not enough was tested to pass.
    Untested,
}

impl Gate {
    pub fn word(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::BadInput => "bad-input",
            Self::Untested => "untested",
        }
    }
}

/// One of several runs that split the models of a seed between them. Written `2/4`, and counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Shard {
    number: u16,
    of: u16,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, of: 1 };

    /// The index of this shard's model at a position, from 0.
    pub fn index(self, position: u64) -> u64 {
        position * u64::from(self.of) + u64::from(self.number - 1)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts =
            text.split_once('/').and_then(|(number, of)| number.trim().parse().ok().zip(of.trim().parse().ok()));
        parts
            .filter(|(number, of)| (1..=*of).contains(number))
            .map(|(number, of)| Self { number, of })
            .ok_or_else(|| format!("`{text}` is not a shard: write I/N, with I from 1 to N"))
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.of)
    }
}

/// What a run comes to. It is the first part of `report.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub format: Format,
    pub verdict: Gate,
    pub seed: Seed,
    pub elapsed_seconds: f64,
    pub shard: Shard,
    pub imitator: Version,
    pub baseline: Option<Version>,
    /// Why the run is incomplete. Any of these keeps it from passing.
    pub gaps: Vec<String>,
    pub warnings: Vec<String>,
    pub checks: Vec<CheckRecord>,
    pub findings: Vec<Finding>,
    pub replays: Vec<Replay>,
    /// Answers that the baseline gets wrong and this build gets right.
    pub fixes: Vec<Change>,
    /// Answers that differ from the baseline's where the referee cannot judge.
    pub unjudged_changes: Vec<Change>,
    /// Answers that got worse because a fix uncovers a bug that the baseline has too.
    #[serde(default)]
    pub uncovered: Vec<Change>,
    pub performance: Performance,
}

impl Record {
    /// A run that has tested nothing yet.
    pub fn empty(seed: Seed, shard: Shard) -> Self {
        Self {
            format: Format::CURRENT,
            verdict: Gate::Untested,
            seed,
            elapsed_seconds: 0.0,
            shard,
            imitator: Version::default(),
            baseline: None,
            gaps: Vec::new(),
            warnings: Vec::new(),
            checks: Vec::new(),
            findings: Vec::new(),
            replays: Vec::new(),
            fixes: Vec::new(),
            unjudged_changes: Vec::new(),
            uncovered: Vec::new(),
            performance: Performance::default(),
        }
    }

    pub fn read(source: &text::Source) -> Result<Self, Diagnostic> {
        let explain = |error: serde_json::Error| Diagnostic::new(format!("{}: {error}", source.name));
        serde_json::from_str::<Header>(&source.text).map_err(explain)?;
        let mut record: Self = serde_json::from_str(&source.text).map_err(explain)?;
        // Nothing else fails a run that has no failing finding, and release 0.1.1 left it unsaid.
        if record.verdict == Gate::Fail && record.failing().next().is_none() && !record.fails_on_change() {
            record.warnings.push(FAILS_ON_CHANGE.into());
        }
        for finding in &record.findings {
            let witness = finding
                .witnesses
                .first()
                .ok_or_else(|| Diagnostic::new(format!("{}: finding {} has no witness", source.name, finding.id)))?;
            witness.case(&format!("{}: {}", source.name, finding.witness))?;
        }
        Ok(record)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    pub fn count(&self, status: FindingStatus) -> usize {
        self.findings.iter().filter(|finding| finding.status == status).count()
    }

    /// Conclusive verdicts, over all checks.
    pub fn verdicts(&self) -> u64 {
        self.checks.iter().fold(0, |sum, check| sum.saturating_add(check.counts.conclusive))
    }

    /// The findings that fail the gate.
    pub fn failing(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.status.fails_gate())
    }

    /// Derives the status of each check, and the verdict.
    pub fn conclude(&mut self) {
        let has_baseline = self.baseline.is_some();
        let verdict = decide::colour(&mut self.findings, &mut self.checks, &self.replays, &self.gaps, has_baseline);
        self.verdict = if self.fails_on_change() { Gate::Fail } else { verdict };
    }

    fn fails_on_change(&self) -> bool {
        self.warnings.iter().any(|warning| warning == FAILS_ON_CHANGE)
    }

    /// Why the run cannot be called a pass, findings aside.
    pub fn untested(&self) -> Vec<String> {
        decide::untested(&self.checks, &self.replays, &self.gaps, self.baseline.is_some())
    }

    /// The verdict and its reason, in one line.
    pub fn headline(&self) -> String {
        let amount = |status, noun| counted(self.count(status) as u64, noun);
        match self.verdict {
            Gate::Fail if self.fails_on_change() && self.failing().next().is_none() => {
                format!("FAIL: {FAILS_ON_CHANGE}")
            }
            Gate::Fail => format!(
                "FAIL: {} and {}",
                amount(FindingStatus::New, "new finding"),
                amount(FindingStatus::Regressed, "regression")
            ),
            Gate::Pass => format!("PASS: nothing new, {}", amount(FindingStatus::Known, "known cause")),
            Gate::BadInput => "BAD INPUT: the corpus has a damaged witness".into(),
            Gate::Untested => format!("COULD NOT TEST: {}", self.untested().first().map_or("", String::as_str)),
        }
    }
}
