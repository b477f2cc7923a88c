//! What a run adds to the tracker's memory. It is pure, and doing it twice adds nothing more.

use std::collections::BTreeMap;

use super::intake::is_carried;
use super::issue::Issue;
use super::memory::{Fix, Memory, Note, Standing};
use super::{Survey, matching};
use crate::corpus::{Corpus, Witness};
use crate::record::{CauseState, Finding, FindingStatus, Replay, ReplayResult, Run};
use crate::triage::CauseId;

/// More than are ever looked at for a lost regression.
const MOST_RUNS: usize = 30;

/// What a run saw of one cause.
#[derive(Default)]
struct Seen<'a> {
    finding: Option<&'a Finding>,
    replays: Vec<&'a Replay>,
}

impl Seen<'_> {
    fn passes(&self) -> bool {
        self.finding.is_none() && self.replays.iter().all(|replay| replay.result == ReplayResult::Passes)
    }

    /// Of the witness that the finding shows, or else of the first. `None` if the corpus lacks the cause.
    fn name(&self) -> Option<&str> {
        let shown = self.finding.and_then(|finding| finding.witnesses.first()).map(Witness::digest);
        let stored = self.replays.iter().filter(|replay| !is_carried(&replay.name));
        stored.min_by_key(|replay| replay.digest != shown).map(|replay| replay.name.as_str())
    }
}

fn by_cause(run: &Run) -> BTreeMap<&CauseId, Seen<'_>> {
    let mut seen = BTreeMap::<_, Seen<'_>>::new();
    for replay in &run.record.replays {
        replay.cause.iter().for_each(|cause| seen.entry(cause).or_default().replays.push(replay));
    }
    for finding in run.record.findings.iter().filter(|finding| finding.status != FindingStatus::Flaky) {
        seen.entry(&finding.id).or_default().finding = Some(finding);
    }
    seen
}

impl Survey {
    /// `shipped` has the titles of causes that the run did not meet.
    pub(super) fn remember(&self, run: &Run, shipped: &Corpus) -> Memory {
        let (mut memory, seen) = (self.memory().cloned().unwrap_or_default(), by_cause(run));
        // A run that is behind only adds what is not there yet.
        let updated = self.overview.as_ref().and_then(|overview| self.dates(overview.number).updated);
        let current = self.age.lag(updated).is_none();
        let complete = current && run.record.gaps.is_empty();
        if complete && !run.record.replays.is_empty() {
            memory.causes.retain(|cause, note| seen.contains_key(cause) || note.witness.is_some());
        }
        for (cause, seen) in &seen {
            if current || !memory.causes.contains_key(cause) {
                memory
                    .causes
                    .extend(self.note(run, cause, seen, shipped, complete).map(|note| ((*cause).clone(), note)));
            }
        }
        self.link_issues(run, &mut memory);
        if current {
            memory.commit = self.commit(run).map(str::to_owned);
        }
        if let Some(origin) = &run.provenance {
            let is_settled =
                |cause| seen.get(cause).is_some_and(|seen: &Seen<'_>| seen.finding.is_some() || seen.passes());
            let done = run.record.gaps.is_empty() && origin.recovered.keys().all(is_settled);
            memory.runs.extend(origin.recovered_runs.iter().filter(|_| done).chain(&origin.run));
            memory.runs.sort_by_key(|id| std::cmp::Reverse(*id));
            memory.runs.dedup();
            memory.runs.truncate(MOST_RUNS);
        }
        memory
    }

    /// `None` for a finding that only looks like the bug of some issue, and for a witness that was only passing through.
    fn note(&self, run: &Run, cause: &CauseId, seen: &Seen<'_>, shipped: &Corpus, complete: bool) -> Option<Note> {
        let earlier = self.memory().and_then(|memory| memory.causes.get(cause));
        if earlier.is_none() && seen.finding.is_none() && seen.name().is_none() {
            return None;
        }
        let mut note = earlier.cloned().unwrap_or_else(|| Note {
            recent: self.memory().is_some() && seen.name().is_none(),
            found_in: run.provenance.as_ref().and_then(|origin| origin.run).filter(|_| seen.name().is_none()),
            ..Note::default()
        });
        (note.name, note.muted) = (seen.name().map(str::to_owned), run.known.muted(cause).map(str::to_owned));
        if let Some(finding) = seen.finding {
            let issue = matching::issue_of(finding, &self.listing.issues.ours, &run.record);
            if issue.is_some_and(|issue| !finding.in_corpus && !matching::has_identity(issue, finding)) {
                return None;
            }
            (note.title, note.rank) = (finding.title.clone(), finding.witnesses.iter().map(Witness::rank).min());
            (note.state, note.regression) = (Standing::Fails, self.regression(run, finding).or(note.regression));
            note.issue = issue.map(|issue| issue.number);
            note.witness = finding.witnesses.first().cloned().map(Witness::without_original);
        } else {
            let witnesses = || shipped.witnesses().filter(|witness| witness.manifest.cause == *cause);
            if note.title.is_empty() {
                let title = witnesses().next().map(|witness| witness.manifest.title.clone());
                note.title = title.or_else(|| Some(seen.replays.first()?.name.clone())).unwrap_or_default();
                note.rank = witnesses().map(Witness::rank).min();
            }
            if seen.passes() && complete {
                (note.state, note.regression) = (Standing::Fixed(self.fix(run, seen, note.fix())), None);
            } else if note.fix().is_none() {
                let fails = seen.replays.iter().any(|replay| replay.result == ReplayResult::Fails);
                note.state = match run.states.get(cause) {
                    Some(CauseState::Masked) => Standing::Masked,
                    state if fails || state == Some(&CauseState::StillFails) => Standing::Fails,
                    _ => Standing::NoVerdict,
                };
            }
        }
        Some(note)
    }

    fn fix(&self, run: &Run, seen: &Seen<'_>, earlier: Option<&Fix>) -> Fix {
        let commit = self.commit(run).map(str::to_owned);
        let digests = seen.replays.iter().filter_map(|replay| Some(replay.digest.as_ref()?.short().to_owned()));
        // What the corpus already calls fixed was fixed before the tracker knew it.
        let is_news = seen.replays.iter().any(|replay| !replay.guards_a_fix());
        let start = Fix { first: commit.clone().filter(|_| is_news), since: self.now, ..Fix::default() };
        Fix { last: commit, witnesses: digests.collect(), ..earlier.cloned().unwrap_or(start) }
    }

    /// Gives every issue a line, and leaves a witness to the issue or the corpus that has it.
    fn link_issues(&self, run: &Run, memory: &mut Memory) {
        let issues = &self.listing.issues.ours;
        for note in memory.causes.values_mut() {
            note.issue.take_if(|number| issues.iter().all(|issue| issue.number != *number));
        }
        let mut liveliest_first: Vec<&Issue> = issues.iter().collect();
        liveliest_first.sort_by_key(|issue| (issue.state, issue.number));
        for (issue, marker) in liveliest_first.into_iter().filter_map(|issue| Some((issue, issue.marker.as_ref()?))) {
            if memory.causes.values().any(|note| note.issue == Some(issue.number)) {
                continue;
            }
            let merged = run.known.witnesses().iter().find(|known| known.aliases.contains(&marker.cause));
            let note = memory.causes.entry(merged.map_or(&marker.cause, |known| &known.cause).clone()).or_default();
            if note.rank.is_none() {
                (note.title, note.rank) = (issue.title.clone(), issue.carried().iter().map(Witness::rank).min());
            }
            note.issue.get_or_insert(issue.number);
        }
        for note in memory.causes.values_mut().filter(|note| note.issue.is_some() || note.name.is_some()) {
            note.witness = None;
        }
    }
}
