//! What the repository has accepted, applied to the evidence; and what it would have to accept for a run to pass.

mod failure;
mod offer;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

pub(crate) use self::offer::{Offer, offers};
use super::{Baseline, CheckRecord, Evidence, Observation};
use crate::check::Fault;
use crate::corpus::Witness;
use crate::profile::{self, Amendment, Entry, Wording, places};
use crate::trial::survey::{Standing, Survey};

/// Stands for the commit of a baseline that names none.
const UNKNOWN_BASE: &str = "unknown";

impl Survey {
    /// Whether the failure is intended, or comes of output that cannot be read.
    pub(crate) fn excuses(&self, one: &Observation) -> bool {
        let kind = || one.witness.trial_file()?.ok().map(|trial| trial.kind);
        self.unreadable.iter().any(|output| output.trial.is_none() || output.trial == kind())
            || self.entries.iter().any(|(entry, _)| covers(entry, one))
    }

    /// The same before the survey is made. Output that cannot be read looks like a crash.
    pub(crate) fn may_excuse(one: &Observation) -> bool {
        matches!(one.signature().fault, Fault::Crash(_))
            || profile::active().entries.iter().any(|entry| covers(entry, one))
    }

    fn in_force(&self) -> impl Iterator<Item = &Amendment> {
        self.entries.iter().filter(|(_, standing)| *standing != Standing::Unmatched).map(|(entry, _)| &entry.amendment)
    }

    fn gives_up(&self, name: &str) -> bool {
        self.in_force().any(|amendment| matches!(amendment, Amendment::Untested { check } if check == name))
    }

    /// A difference is accepted against one base only, or it would hide each later one of its kind.
    fn expects(&self, kind: &str) -> bool {
        self.in_force().any(|amendment| {
            let Amendment::Difference { difference, base } = amendment else { return false };
            difference == kind && base == self.base.as_deref().unwrap_or(UNKNOWN_BASE)
        })
    }

    /// The names that the head takes.
    fn wording(&self) -> Wording {
        let mut wording = Wording::default();
        for amendment in self.in_force() {
            if let Amendment::RenamedOption { old, new } = amendment {
                wording.add(old, new);
            }
        }
        wording
    }

    /// With commands that work on the head. Its files keep their words, so that it stays the same witness.
    fn respell(&self, witness: &mut Witness, wording: &Wording) {
        let (files, manifest) = (&witness.files, &mut witness.manifest);
        manifest.title = wording.apply(&manifest.title).into_owned();
        for command in manifest.commands.iter_mut().chain(&mut manifest.contrast) {
            let mut line = wording.apply(&command.command).into_owned();
            for (name, text) in files.iter().filter(|(name, _)| !command.command.contains(&format!("new-{name}"))) {
                let edits = self.in_force().filter_map(|amendment| match amendment {
                    Amendment::RenamedKeyword { old, new } => {
                        places(text, old).next().map(|_| format!("s/(?<!\\w){old}\\b/{new}/g"))
                    }
                    _ => None,
                });
                let edits = Vec::from_iter(edits).join("; ");
                if !edits.is_empty() && line.contains(&format!(" {name}")) {
                    let reading_the_copy = line.replace(&format!(" {name}"), &format!(" new-{name}"));
                    line = format!("perl -pe '{edits}' {name} > new-{name} && {reading_the_copy}");
                }
            }
            command.command = line;
        }
    }
}

fn covers(entry: &Entry, one: &Observation) -> bool {
    matches!(&entry.amendment, Amendment::Failure { failure } if failure.covers(&one.witness))
}

impl Evidence {
    /// What is left to decide on.
    pub(super) fn less_accepted(&self) -> Cow<'_, Self> {
        let survey = &self.survey;
        if survey.entries.is_empty() && survey.unreadable.is_empty() && survey.gaps.is_empty() {
            return Cow::Borrowed(self);
        }
        let (mut left, wording) = (self.clone(), survey.wording());
        left.observations.retain(|one| !survey.excuses(one));
        left.observations.iter_mut().for_each(|one| survey.respell(&mut one.witness, &wording));
        left.changes.retain(|change| !survey.expects(&change.kind));
        left.replays.retain(|replay| !survey.gives_up(&replay.name));
        let met_the_intended = |check: &CheckRecord| {
            self.observations.iter().any(|one| one.found.check == check.name && survey.excuses(one))
        };
        for check in left.checks.iter_mut().filter(|check| survey.gives_up(&check.name.0) || met_the_intended(check)) {
            match check.counts.conclusive {
                0 => {
                    *check =
                        CheckRecord::new(check.name.clone(), Some("its cases are accepted, or cannot be read".into()))
                }
                _ => check.counts.failures = 0,
            }
        }
        if survey.is_blind() {
            (left.replays, left.checks, left.gaps) = Default::default();
        }
        left.gaps.extend(survey.gaps.iter().cloned());
        Cow::Owned(left)
    }

    /// Each entry of the repository, with what only the whole run can tell of it.
    pub(crate) fn standings(&self) -> impl Iterator<Item = (&Entry, Standing)> {
        self.survey.entries.iter().map(|(entry, surveyed)| {
            let covered = || self.observations.iter().filter(|one| covers(entry, one));
            let is_named = |name: &String| {
                self.checks.iter().any(|check| check.name.0 == *name)
                    || self.replays.iter().any(|replay| replay.name == *name)
            };
            let standing = match &entry.amendment {
                Amendment::Failure { .. } if covered().any(|one| one.baseline == Baseline::Right) => Standing::New,
                Amendment::Failure { .. } if covered().next().is_none() => Standing::Unmatched,
                Amendment::Difference { difference, .. } => {
                    let is_met =
                        self.survey.expects(difference) && self.changes.iter().any(|it| it.kind == *difference);
                    if is_met { Standing::New } else { Standing::Unmatched }
                }
                Amendment::Untested { check } if !is_named(check) => Standing::Unmatched,
                _ => *surveyed,
            };
            (entry, standing)
        })
    }
}
