//! The tracker as a corpus.

use std::collections::BTreeSet;

use super::issue::{Issue, Issues, State};
use super::marker::{Marker, Trust, vet};
use super::memory::{Fix, Memory, Unreadable};
use super::overview::Overview;
use crate::corpus::{Corpus, Entry, Manifest, Status, Witness};
use crate::triage::CauseId;

const DISMISSED: &str = "dismissed";

/// Whether a witness of this name came from the tracker or an earlier run, and so from no folder.
pub(super) fn is_carried(name: &str) -> bool {
    let is_number = |part: &str| part.parse::<u64>().is_ok();
    match name.split('-').collect::<Vec<_>>()[..] {
        ["issue" | "run", source, position] => is_number(source) && is_number(position),
        ["overview", cause] => cause.len() == 10 && cause.chars().all(|c| c.is_ascii_hexdigit()),
        _ => false,
    }
}

/// A corpus that takes in witnesses from GitHub.
pub(super) struct Intake<'a> {
    corpus: &'a mut Corpus,
    trust: Trust<'a>,
    digests: BTreeSet<CauseId>,
}

impl<'a> Intake<'a> {
    pub fn new(corpus: &'a mut Corpus, trust: Trust<'a>) -> Self {
        Self { digests: corpus.witnesses().map(Witness::digest).collect(), corpus, trust }
    }

    /// The identity that the corpus now has for a cause.
    fn identity(&self, cause: &CauseId) -> CauseId {
        let merged = self.corpus.witnesses().find(|known| known.manifest.aliases.contains(cause));
        merged.map_or(cause, |known| &known.manifest.cause).clone()
    }

    /// Adds it as an open witness, unless the corpus has it under any cause.
    pub fn add(&mut self, name: String, cause: &CauseId, witness: &Witness) -> Result<(), String> {
        let digest = witness.digest();
        if !self.digests.contains(&digest) {
            vet(witness, self.trust)?;
            let (cause, status) = (self.identity(cause), Status::Open);
            let manifest = Manifest { cause, status, aliases: Vec::new(), muted: None, ..witness.manifest.clone() };
            self.corpus.entries.push(Entry::new(name, Witness { manifest, files: witness.files.clone() }));
            self.digests.insert(digest);
        }
        Ok(())
    }

    /// Adds the issue's witnesses, and gives its state to their cause.
    fn add_issue(&mut self, issue: &Issue, marker: &Marker) -> Result<(), String> {
        let mut outcome = if marker.is_readable() { Ok(()) } else { marker.witnesses.clone().map(drop) };
        for (witness, position) in issue.carried().iter().zip(1..) {
            outcome = outcome.and(self.add(format!("issue-{}-{position}", issue.number), &marker.cause, witness));
        }
        let cause = self.identity(&marker.cause);
        for (witness, _) in self.corpus.entries.iter_mut().filter_map(|entry| entry.content.as_mut().ok()) {
            // Dismissing the issue of a merged cause, often as a duplicate, does not mute the one that took it in.
            let manifest = &mut witness.manifest;
            if manifest.cause == marker.cause
                || manifest.cause == cause && manifest.aliases.is_empty() && issue.state != State::Dismissed
            {
                manifest.status = if issue.state == State::Fixed { Status::Fixed } else { Status::Open };
                let own = manifest.muted.take().filter(|reason| !reason.starts_with(DISMISSED));
                let dismissed =
                    (issue.state == State::Dismissed).then(|| format!("{DISMISSED} in issue {}", issue.number));
                manifest.muted = own.or(dismissed);
            }
        }
        outcome
    }
}

impl Issues {
    /// Adds the issues' witnesses to a corpus, and gives a warning for each issue whose witnesses are unusable.
    ///
    /// The tracker is newer than any shipped corpus, so an issue's state decides the status of its cause.
    pub fn extend(&self, corpus: &mut Corpus) -> Vec<String> {
        self.extend_trusting(corpus, &|_| false)
    }

    pub(crate) fn extend_trusting(&self, corpus: &mut Corpus, trust: Trust<'_>) -> Vec<String> {
        let memory = Overview::among(&self.ours).map(|overview| overview.memory).transpose();
        let mut warnings = self.extend_with(corpus, memory.as_ref().ok().and_then(Option::as_ref), &|_| true, trust);
        warnings.extend(memory.err().map(|unreadable| match unreadable {
            Unreadable::Damaged => {
                "the overview's hidden data is damaged, and the next publishing writes it anew".into()
            }
            Unreadable::Newer(reason) => format!("the overview is left out: {reason}"),
        }));
        warnings
    }

    /// With the fixes in the `memory` that count. The issues have the last word.
    pub(super) fn extend_with(
        &self,
        corpus: &mut Corpus,
        memory: Option<&Memory>,
        counts: &dyn Fn(&Fix) -> bool,
        trust: Trust<'_>,
    ) -> Vec<String> {
        let (mut intake, mut warnings) = (Intake::new(corpus, trust), Vec::new());
        if let Some(memory) = memory {
            for (cause, witness) in
                memory.causes.iter().filter_map(|(cause, note)| Some((cause, note.witness.as_ref()?)))
            {
                let added = intake.add(format!("overview-{}", cause.short()), cause, witness);
                warnings.extend(added.err().map(|reason| format!("a witness in the overview is left out: {reason}")));
            }
            memory.mark_fixed(intake.corpus, counts);
        }
        let mut by_state: Vec<&Issue> = self.ours.iter().collect();
        // Where one cause has several issues, the liveliest has the last word.
        by_state.sort_by_key(|issue| std::cmp::Reverse(issue.state));
        for (issue, marker) in by_state.into_iter().filter_map(|issue| Some((issue, issue.marker.as_ref()?))) {
            let left_out = |reason| format!("the witnesses of issue {} are left out: {reason}", issue.number);
            warnings.extend(intake.add_issue(issue, marker).err().map(left_out));
        }
        warnings
    }
}
