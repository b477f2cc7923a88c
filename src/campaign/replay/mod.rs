//! Replaying the corpus, and following up what that shows.

mod recur;

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use self::recur::recur;
use super::execute::{Builds, Patience, Role, Target};
use super::investigate::{Investigation, Place, confirm, failures_among, investigate, look_for_itself, variations};
use super::journal::Journal;
use super::shared::{Shared, lock};
use crate::check::{CheckName, Doubt, Fault};
use crate::corpus::{Corpus, Entry, Manifest, Origin, Status, Witness};
use crate::query::Outcome;
use crate::record::{Baseline, Confirmed, Observation, Replay, ReplayResult, Source};
use crate::subject::{Halt, Job};
use crate::text::{Diagnostic, counted};
use crate::trial::{Retest, Suspect};

/// Fresh processes in which an open witness must pass too.
const CONFIRMATIONS_OF_A_FIX: usize = 3;

/// What waits until every known cause has been replayed, since only then can another failure be told from them.
enum FollowUp<'a> {
    /// A failure of the witness other than the one that it stands for.
    Investigate(&'a Witness, Suspect),
    /// An open witness has passed, and its bug may only be masked.
    Vary(&'a Witness, Suspect),
}

pub struct Replays<'a> {
    /// The guards of fixes come first.
    entries: Vec<&'a Entry>,
    begun: AtomicUsize,
    done: AtomicUsize,
    /// Those that bear on this change come first, and say so.
    follow_ups: Mutex<VecDeque<(bool, FollowUp<'a>)>>,
}

fn is_open(entry: &Entry) -> bool {
    entry.witness().is_some_and(|witness| witness.manifest.status == Status::Open)
}

fn place_of(manifest: &Manifest) -> Place<'static> {
    let check = manifest.origin.check.clone().unwrap_or_else(|| CheckName("corpus".into()));
    Place::outside_the_search(check.clone(), Origin { check: Some(check), ..Origin::default() })
}

impl<'a> Replays<'a> {
    pub fn new(corpus: &'a Corpus) -> Self {
        let mut entries: Vec<&Entry> = corpus.entries.iter().collect();
        entries.sort_by_key(|entry| is_open(entry));
        Self { entries, begun: AtomicUsize::new(0), done: AtomicUsize::new(0), follow_ups: Mutex::default() }
    }

    pub fn is_complete(&self) -> bool {
        self.done.load(Ordering::Acquire) == self.entries.len()
    }

    /// False if none is left.
    pub fn replay_next(&self, shared: &Shared<'_>, builds: &mut Builds) -> Result<bool, Halt> {
        let Some(entry) = self.entries.get(self.begun.fetch_add(1, Ordering::Relaxed)) else { return Ok(false) };
        let opened = entry.content.as_ref().map_err(Diagnostic::clone);
        builds.pace_for(None);
        let (witness, (result, detail)) = match opened.and_then(|(it, case)| Ok((it, Suspect::stored(it, case)?))) {
            Ok((witness, stored)) => (Some(witness), self.replay(shared, builds, witness, stored)?),
            Err(damage) => (None, (ReplayResult::Damaged, damage.to_string())),
        };
        let (cause, status) = witness.map(|it| (it.manifest.cause.clone(), it.manifest.status)).unzip();
        let (name, digest) = (entry.name.clone(), witness.map(Witness::digest));
        shared.journal().evidence.replays.push(Replay { name, cause, digest, status, result, detail });
        if self.done.fetch_add(1, Ordering::Release) + 1 == self.entries.len() {
            shared.journal().replayed = true;
            shared.tell_findings();
        }
        Ok(true)
    }

    /// False if none is due. Those that do not bear on this change are due only if there is `spare_time`.
    pub fn follow_up(&self, shared: &Shared<'_>, builds: &mut Builds, spare_time: bool) -> Result<bool, Halt> {
        let next = lock(&self.follow_ups).pop_front_if(|(urgent, _)| *urgent || spare_time);
        builds.pace_for(None);
        match next.map(|(_, follow_up)| follow_up) {
            Some(FollowUp::Investigate(from, other)) => investigate(shared, builds, other, &place_of(&from.manifest))?,
            Some(FollowUp::Vary(witness, stored)) => vary(shared, builds, witness, &stored)?,
            None => return Ok(false),
        }
        Ok(true)
    }

    /// Beside a baseline, an open witness that was not reached hides nothing.
    pub fn report(&self, journal: &mut Journal, is_short: bool) {
        let is_replayed = |entry: &&&Entry| journal.evidence.replays.iter().any(|replay| replay.name == entry.name);
        let left: Vec<_> = self.entries.iter().filter(|entry| !is_replayed(entry)).collect();
        let (all, done) = (counted(self.entries.len() as u64, "replay"), self.entries.len() - left.len());
        let shortfall = format!("only {done} of {all} were done");
        match left.iter().all(|entry| is_open(entry)) && journal.record.baseline.is_some() {
            _ if left.is_empty() => {}
            true => journal.record.warnings.push(format!("the run ended when {shortfall}; the rest are open bugs")),
            false if is_short => journal.note_too_short(&shortfall),
            false => journal.evidence.gaps.push(shortfall),
        }
    }

    fn queue(&self, urgent: bool, follow_up: FollowUp<'a>) {
        let mut queue = lock(&self.follow_ups);
        if urgent { queue.push_front((true, follow_up)) } else { queue.push_back((false, follow_up)) }
    }

    fn replay(
        &self,
        shared: &Shared<'_>,
        builds: &mut Builds,
        witness: &'a Witness,
        stored: Suspect,
    ) -> Result<(ReplayResult, String), Halt> {
        let (manifest, fixed) = (&witness.manifest, witness.manifest.status == Status::Fixed);
        let mut seen = recur(builds, manifest, &stored, Target::Head, Patience::Generous)?;
        let passed_at_first = matches!(seen, Retest::Holds);
        for _ in (0..CONFIRMATIONS_OF_A_FIX).filter(|_| !fixed) {
            if matches!(seen, Retest::Holds) {
                seen = recur(builds, manifest, &stored, Target::Head, Patience::Fresh)?;
            }
        }
        let mut baseline_fails = || {
            let on_baseline = |builds| recur(builds, manifest, &stored, Target::Baseline, Patience::Generous);
            Ok::<_, Halt>(builds.has_baseline() && !matches!(on_baseline(&mut *builds)?, Retest::Holds))
        };
        Ok(match seen {
            Retest::Holds if fixed => (ReplayResult::Passes, String::new()),
            Retest::Holds => {
                let urgent = baseline_fails()?;
                shared.journal().evidence.unvaried.insert(witness.digest());
                self.queue(urgent, FollowUp::Vary(witness, stored));
                (ReplayResult::Passes, String::new())
            }
            Retest::Same(suspect) => {
                let place = place_of(manifest);
                let mut case = Investigation::open(suspect, &place, builds);
                case.ask_baseline(builds, Patience::Generous)?;
                // Where the baseline has the bug too, what only the head gets wrong on these files is another.
                if case.baseline == Baseline::Right
                    && !fixed
                    && let Retest::Same(_) = recur(builds, manifest, &stored, Target::Baseline, Patience::Generous)?
                {
                    self.queue(true, FollowUp::Investigate(witness, case.suspect.clone()));
                    case.baseline = Baseline::Same;
                }
                (still_fails(shared, builds, witness, case, passed_at_first)?, manifest.verdict.clone())
            }
            Retest::Other(others) => {
                // A guard that the baseline cannot pass either says nothing about the change.
                let result = if fixed && baseline_fails()? { ReplayResult::Fails } else { ReplayResult::Inconclusive };
                let verdicts: Vec<String> = others.iter().map(Suspect::verdict).collect();
                others.into_iter().for_each(|other| self.queue(true, FollowUp::Investigate(witness, other)));
                (result, format!("it fails in another way: {}", verdicts.join("; ")))
            }
            Retest::Unsure(doubt) if fixed && baseline_fails()? => {
                (ReplayResult::Unsupported, format!("{doubt}, and the baseline does no better"))
            }
            Retest::Unsure(doubt @ Doubt::Refused(_)) => {
                if fixed {
                    note_lost_analysis(shared, builds, witness, &stored)?;
                }
                (ReplayResult::Unsupported, doubt.to_string())
            }
            Retest::Unsure(doubt) => (ReplayResult::Inconclusive, doubt.to_string()),
        })
    }
}

fn still_fails(
    shared: &Shared<'_>,
    builds: &mut Builds,
    witness: &Witness,
    mut case: Investigation<'_>,
    mut flaky: bool,
) -> Result<ReplayResult, Halt> {
    let manifest = &witness.manifest;
    case.signature = builds.with_head(Patience::Quick, |head| case.suspect.restate(&manifest.signature, head))?;
    // What would colour the run must hold in fresh processes too.
    let surprising = manifest.status == Status::Fixed || matches!(case.baseline, Baseline::Right | Baseline::Refuses);
    if surprising && !matches!(case.suspect.fault(), Fault::Hang | Fault::Refusal) {
        flaky |= !matches!(confirm(builds, &case.suspect, Target::Head)?, Some((_, Confirmed::Always)));
    }
    // Where the change is a repair, an open bug that comes back is taken to have been masked.
    let may_be_masked =
        manifest.status == Status::Open && !flaky && !shared.journal().evidence.improves(case.signature.analysis);
    if surprising && may_be_masked {
        look_for_itself(&mut case, builds, shared.plan.seed)?;
    }
    let observation = Observation {
        witness: Witness {
            manifest: Manifest { signature: case.signature.clone(), ..manifest.clone() },
            ..witness.clone()
        },
        source: Source::Replay(witness.digest()),
        baseline: case.baseline,
        confirmed: if flaky { Confirmed::Sometimes } else { Confirmed::Always },
        old_bug: case.old_bug,
        advisory: false,
        found: case.place.found.clone(),
        hits: 0,
    };
    if surprising {
        shared.announce(&observation);
    }
    let pointer = surprising.then(|| case.pointer(shared.setup, builds)).flatten();
    shared.journal().add(observation, pointer);
    Ok(if flaky { ReplayResult::Flaky } else { ReplayResult::Fails })
}

/// A fixed witness was once answered, so refusing it loses an analysis. Options are retired on purpose.
fn note_lost_analysis(
    shared: &Shared<'_>,
    builds: &mut Builds,
    witness: &Witness,
    stored: &Suspect,
) -> Result<(), Halt> {
    let job = Job { options: Default::default(), ..stored.trial().job(builds.dialect(Role::Head)) };
    let Outcome::Refused(message) = builds.run(Role::Head, &job, Patience::Generous)?.outcome.clone() else {
        return Ok(());
    };
    let (Some(refusal), place) = (stored.refused(message), place_of(&witness.manifest)) else { return Ok(()) };
    let mut observation = Investigation::open(refusal, &place, builds).observation(builds);
    observation.witness.manifest.cause = witness.manifest.cause.clone();
    // With a baseline, only one that passes the witness leads here.
    let baseline = if builds.has_baseline() { Baseline::Right } else { Baseline::Absent };
    let (source, confirmed) = (Source::Replay(witness.digest()), Confirmed::Always);
    shared.journal().add(Observation { source, baseline, confirmed, ..observation }, None);
    Ok(())
}

fn vary(shared: &Shared<'_>, builds: &mut Builds, witness: &Witness, stored: &Suspect) -> Result<(), Halt> {
    let (place, sought) = (place_of(&witness.manifest), &witness.manifest.signature);
    for mut case in failures_among(builds, variations(stored, shared.plan.seed, &place), sought, &place, |_| true)? {
        if case.baseline == Baseline::Right {
            investigate(shared, builds, case.suspect, &place)?;
        } else if case.confirm(builds)? == Some(Confirmed::Always) {
            let source = Source::Variation(witness.digest());
            let observation = Observation { source, ..case.observation(builds) };
            shared.journal().add(observation, None);
        }
    }
    shared.journal().evidence.unvaried.remove(&witness.digest());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::campaign::Brief;
    use crate::generate::Seed;
    use crate::record::{KnownCauses, Record, Shard};

    #[test]
    fn an_open_witness_that_was_not_replayed_is_a_gap_only_without_a_baseline() {
        let mut corpus = Corpus::shipped();
        corpus.entries.retain(is_open);
        let gaps_and_warnings = |baseline| {
            let record = Record { baseline, ..Record::empty(Seed(1), Shard::WHOLE) };
            let mut journal = Journal::new(record, KnownCauses::default(), &Brief::default());
            Replays::new(&corpus).report(&mut journal, true);
            (journal.evidence.gaps.len(), journal.record.warnings.len())
        };
        assert_eq!([None, Some(Default::default())].map(gaps_and_warnings), [(1, 0), (0, 1)]);
    }
}
