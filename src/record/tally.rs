//! How much was tested.

use serde::{Deserialize, Serialize};

use crate::check::CheckName;
use crate::text::counted;

/// With fewer models than this, having no verdict yet may be chance.
const ENOUGH_TO_EXPECT_A_VERDICT: u64 = 10;
const ENOUGH_TO_FLAG: u64 = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CheckStatus {
    Passed,
    /// It met failures, none of which fails the gate.
    Known,
    Failed,
    /// The binary lacks what it needs, or it got too few models to reach a verdict.
    Skipped,
    /// It got models enough, and reached no verdict, or old failures ate nearly all of them.
    Inconclusive,
}

impl CheckStatus {
    pub fn word(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Known => "known",
            Self::Failed => "failed",
            Self::Skipped => "skipped",
            Self::Inconclusive => "inconclusive",
        }
    }
}

macro_rules! sums {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $kind:ty),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
        pub struct $name { $($(#[$field_doc])* pub $field: $kind),* }

        impl std::ops::AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                $(self.$field = Sum::plus(self.$field, other.$field);)*
            }
        }
    };
}

/// Addition that a record's numbers, which anyone may have edited, cannot overflow.
trait Sum {
    fn plus(self, other: Self) -> Self;
}

impl Sum for u64 {
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other)
    }
}

impl Sum for f64 {
    fn plus(self, other: Self) -> Self {
        self + other
    }
}

sums! {
    /// Of one check.
    Counts {
        models: u64,
        /// Answers that it asked for, shared ones included.
        analyses: u64,
        /// Cases that were judged and found right. A crash or a wrong answer tested nothing else, and is not among them.
        conclusive: u64,
        /// Verdicts on answers that were all `False`.
        trivial: u64,
        failures: u64,
        refused: u64,
        seconds: f64,
    }
}

sums! {
    /// Where the time of a run went. Times are summed over its workers.
    Performance {
        /// Runs of the binary or the baseline.
        runs: u64,
        /// Conclusive verdicts that rest on a run which no other verdict has counted.
        verdicts: u64,
        worker_seconds: f64,
        timeout_seconds: f64,
        /// Recognising, shrinking and confirming failures.
        triage_seconds: f64,
        /// imigate's own CPU time, the referee included.
        own_cpu_seconds: f64,
        /// Failures that the budget left no time to put down to a cause.
        unexamined_failures: u64,
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CheckRecord {
    pub name: CheckName,
    pub status: CheckStatus,
    #[serde(flatten)]
    pub counts: Counts,
    /// What the binary lacks for it.
    pub lacks: Option<String>,
    /// One of the messages with which a generated model was refused.
    pub refusal: Option<String>,
    /// Why it was skipped, or is weaker than it looks.
    pub note: Option<String>,
}

impl CheckRecord {
    pub fn new(name: CheckName, lacks: Option<String>) -> Self {
        Self { name, status: CheckStatus::Skipped, counts: Counts::default(), lacks, refusal: None, note: None }
    }

    /// Whether over nine in ten of the cases that were judged failed.
    fn is_eaten(&self) -> bool {
        self.counts.failures >= ENOUGH_TO_FLAG && self.counts.conclusive < self.counts.failures / 9
    }

    /// Why an inconclusive check counts as untested.
    pub(super) fn shortfall(&self) -> String {
        let Counts { models, failures, .. } = self.counts;
        let (name, models) = (&self.name, counted(models, "model"));
        if failures > 0 {
            format!("`{name}` is untested: bugs broke {failures} of its {models}")
        } else {
            format!("`{name}` reached no verdict on {models}")
        }
    }

    pub(super) fn conclude(&mut self, fails_gate: bool) {
        let Counts { models, conclusive, trivial, failures, refused, .. } = self.counts;
        self.status = match (conclusive, failures) {
            _ if fails_gate => CheckStatus::Failed,
            (0, _) if models >= ENOUGH_TO_EXPECT_A_VERDICT => CheckStatus::Inconclusive,
            _ if self.is_eaten() => CheckStatus::Inconclusive,
            (0, _) => CheckStatus::Skipped,
            (_, 0) => CheckStatus::Passed,
            _ => CheckStatus::Known,
        };
        self.note = match (&self.lacks, &self.refusal) {
            (Some(lack), _) => Some(lack.clone()),
            (_, Some(refusal)) => Some(format!(
                "IMITATOR refused {}, which is imigate's fault unless a finding blames the build: {refusal}",
                counted(refused, "generated model")
            )),
            _ if self.status == CheckStatus::Skipped => Some("too few models to reach a verdict".into()),
            _ if models >= ENOUGH_TO_FLAG && conclusive < models.div_ceil(10) => {
                Some("weak: nearly all its cases are inconclusive".into())
            }
            _ if conclusive >= ENOUGH_TO_FLAG && trivial > conclusive / 10 * 9 => {
                Some("weak: nearly all its answers are `False`".into())
            }
            _ => None,
        };
    }
}
