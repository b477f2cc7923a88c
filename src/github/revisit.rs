//! What a run does to an issue that exists: it closes it, reopens it, or gives it a better witness.

use std::collections::BTreeSet;

use super::issue::{Issue, State};
use super::{Action, Links, Survey};
use crate::corpus::Witness;
use crate::record::{Finding, Record, ReplayResult, Run};
use crate::triage::CauseId;

const LONGEST_BODY: usize = 65_536;

/// Conclusively: a time-out is no fix.
fn passes(digest: &CauseId, record: &Record) -> bool {
    let mut replays = record.replays.iter().filter(|replay| replay.digest.as_ref() == Some(digest)).peekable();
    replays.peek().is_some() && replays.all(|replay| replay.result == ReplayResult::Passes)
}

impl Survey {
    fn build(&self, run: &Run) -> String {
        let built = run.record.imitator.commit.as_deref().or(self.commit(run));
        built.map_or("this build".into(), Links::commit)
    }

    pub(super) fn close(&self, run: &Run, issue: &Issue) -> Option<Action> {
        let (record, digests) = (&run.record, issue.digests());
        let may_close = self.policy.tracked_branch && record.gaps.is_empty() && issue.state == State::Open;
        // The corpus may have more witnesses of the cause than its issue.
        let own =
            record.replays.iter().filter(|replay| replay.digest.as_ref().is_some_and(|one| digests.contains(one)));
        let causes: BTreeSet<_> = own.map(|replay| &replay.cause).collect();
        let mut all = record.replays.iter().filter(|replay| causes.contains(&replay.cause));
        let fixed = !digests.is_empty()
            && digests.iter().all(|digest| passes(digest, record))
            && all.all(|replay| replay.result == ReplayResult::Passes);
        (may_close && fixed).then(|| Action::Close {
            number: issue.number,
            comment: format!(
                "Every witness of this issue passes on {}. imigate reopens it if one fails again.",
                self.build(run)
            ),
        })
    }

    /// A cause that has an issue has been met again.
    pub(super) fn revisit(&self, run: &Run, issue: &Issue, finding: &Finding) -> Vec<Action> {
        let number = issue.number;
        if issue.state == State::Dismissed || issue.state == State::Fixed && !self.policy.tracked_branch {
            return Vec::new();
        }
        let filed = issue.carried().iter().zip(issue.digests());
        let shown = filed.into_iter().find(|(_, digest)| !passes(digest, &run.record)).map(|(witness, _)| witness);
        // A marker that we cannot read may be a newer release's, and is left alone.
        let marker = issue.marker.as_ref().filter(|marker| marker.is_readable());
        let body = marker
            .zip(improved(finding, issue.carried(), shown))
            .map(|(marker, better)| marker.replace_with(&issue.body, &better, &|finding| self.describe(run, finding)));
        let body = body.filter(|body| *body != issue.body && body.chars().count() <= LONGEST_BODY);
        let reopen = (issue.state == State::Fixed).then(|| {
            let origin = self.regression(run, finding).filter(|regression| regression.good.is_some());
            let origin = origin.map(|regression| format!("\n\n{}", self.links.regression(&regression)));
            Action::Reopen {
                number,
                comment: format!("This fails again on {}.{}", self.build(run), origin.unwrap_or_default()),
            }
        });
        body.map(|body| Action::Update { number, body }).into_iter().chain(reopen).collect()
    }
}

/// The finding as its issue should show it, if it has a better witness than `shown`, the first filed one that has not
/// been seen to pass. No filed explanation is lost.
fn improved(finding: &Finding, filed: &[Witness], shown: Option<&Witness>) -> Option<Finding> {
    // A model that cannot be read has no locations to count, so its text must be no longer either.
    let length = |witness: &Witness| witness.inputs().iter().map(|(_, text)| text.len()).sum::<usize>();
    let is_explained = |witness: &Witness| witness.manifest.reason.is_some();
    // Less is better in each.
    let faults = |it: &Witness| (it.bulk(), length(it), !is_explained(it), it.rank().severity);
    let is_better = |new: &Witness| {
        shown.map(faults).is_none_or(|old| {
            let new = faults(new);
            new != old && new.0 <= old.0 && new.1 <= old.1 && new.2 <= old.2 && new.3 <= old.3
        })
    };
    let mut witnesses = finding.witnesses.clone();
    witnesses[..=finding.witnesses.iter().position(is_better)?].rotate_right(1);
    for old in filed.iter().filter(|old| is_explained(old)) {
        match witnesses.iter_mut().find(|new| new.digest() == old.digest()) {
            Some(new) => new.manifest.reason = new.manifest.reason.take().or(old.manifest.reason.clone()),
            None => witnesses.push(old.clone()),
        }
    }
    Some(Finding { witnesses, ..finding.clone() })
}
