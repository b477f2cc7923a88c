//! The gate on one fault, and on its revert.

use std::path::Path;
use std::time::Duration;

use crate::Arguments;
use crate::draw::Fault;
use crate::shared::Result;
use crate::shared::gate::{Play, Played, Verdict};
use crate::tree::Planted;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Mode {
    WithoutDiff,
    WithDiff,
    /// As a nightly runs: with no diff either, so that only the corpus tells an old bug from the fault.
    WithoutBaseline,
}

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Self::WithoutDiff => "without-diff",
            Self::WithDiff => "with-diff",
            Self::WithoutBaseline => "without-baseline",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notice {
    /// With the time to red.
    Proved(Duration),
    Changed,
    /// The gate failed because it could not test the build.
    Untestable,
    Missed,
}

pub struct GateRun {
    pub notice: Notice,
    pub new_causes: usize,
}

/// A fault that has been built, beside the sound build.
pub struct Pair<'a> {
    pub arguments: &'a Arguments,
    pub number: usize,
    pub planted: &'a Planted,
    pub sound: &'a Path,
}

impl Pair<'_> {
    fn play(
        &self,
        (head, baseline): (&Path, Option<&Path>),
        diff: Option<&Path>,
        name: &str,
        until_red: bool,
    ) -> Result<Played> {
        let (seed, budget, out) = (self.number as u64, self.arguments.budget, &self.planted.0.join(name));
        self.arguments.runs.play(&Play {
            head,
            baseline,
            diff,
            corpus: None,
            examples: &[],
            seed,
            budget,
            until_red,
            out,
        })
    }

    pub fn run(&self, mode: Mode) -> Result<GateRun> {
        let diff = (mode == Mode::WithDiff).then(|| self.planted.diff());
        let builds = (&*self.planted.binary(), (mode != Mode::WithoutBaseline).then_some(self.sound));
        let played = self.play(builds, diff.as_deref(), mode.name(), !self.arguments.to_end)?;
        let changed = ["/evidence/changes", "/unjudged_changes"].iter().any(|list| !played.list(list).is_empty());
        let new_causes = played.failing().count();
        let notice = match played.verdict {
            Verdict::Red(time) if new_causes > 0 => Notice::Proved(time),
            Verdict::Untested => Notice::Untestable,
            _ if changed => Notice::Changed,
            _ => Notice::Missed,
        };
        Ok(GateRun { notice, new_causes })
    }

    /// The sound build as a change to the faulty one, which must be green.
    pub fn revert(&self, fault: &Fault) -> Result<Verdict> {
        let diff = self.planted.0.join("revert.diff");
        imigate::files::write(&diff, &fault.reversed_diff())?;
        Ok(self.play((self.sound, Some(&self.planted.binary())), Some(&diff), "revert", false)?.verdict)
    }
}
