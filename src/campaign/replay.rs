//! Replaying one witness of the corpus.

use super::investigate::{Investigation, Place};
use super::lab::{Done, Lab, Role};
use super::pace::Patience;
use super::retest::{Retest, Target, is_like};
use super::suspect::Suspect;
use super::{Campaign, lock};
use crate::check::{Case, CheckName, Doubt, Failure, Fault};
use crate::corpus::{Entry, Manifest, Status, Witness};
use crate::coverage::Pointer;
use crate::query::{Outcome, Soundness};
use crate::record::{Baseline, Confirmed, Found, Observation, OldBug, Replay, ReplayResult, Source};
use crate::subject::{Halt, Job};
use crate::text::Diagnostic;
use crate::trial::{Flaw, Flawed, may_claim_less, stored_in};

/// Fresh processes in which an open witness must pass too.
const CONFIRMATIONS_OF_A_FIX: usize = 3;

struct Replayed {
    result: ReplayResult,
    detail: String,
    observation: Option<Observation>,
    pointer: Option<Pointer>,
    /// Failures of the witness other than the one that it stands for.
    others: Vec<Suspect>,
}

impl Replayed {
    fn plain(result: ReplayResult, detail: impl Into<String>) -> Self {
        Self { result, detail: detail.into(), observation: None, pointer: None, others: Vec::new() }
    }
}

fn place_of(manifest: &Manifest) -> Place {
    let check = manifest.origin.check.clone().unwrap_or_else(|| CheckName("corpus".into()));
    let origin = crate::corpus::Origin { check: Some(check.clone()), ..Default::default() };
    Place { found: Found { check, ordinal: 0, seconds: 0.0 }, origin, rivals: Vec::new() }
}

/// The failure that a witness stands for, with no outcome yet.
fn stored(witness: &Witness, case: &Case) -> Result<Suspect, Diagnostic> {
    let Manifest { fault, valuation, verdict, .. } = witness.manifest.clone();
    Ok(match stored_in(witness).transpose()? {
        Some(trial) => Suspect::Trial(Flawed { trial, flaw: Flaw::new(fault, "", verdict, String::new()) }),
        None => Suspect::Case(Failure { case: case.clone(), fault, valuation, outcomes: Vec::new() }),
    })
}

/// Only a right answer is a fix. A label that withdraws the claim is one only where the run may stop short.
fn claims_enough(manifest: &Manifest, runs: &[Done]) -> bool {
    runs.iter().filter_map(|(job, output)| Some((job, output.outcome.answer()?))).all(|(job, answer)| {
        let label = answer.soundness.label();
        let settles_it = if manifest.fault.has_valuation() {
            answer.claim(&manifest.valuation).is_some()
        } else {
            answer.soundness != Soundness::Invalid
        };
        settles_it
            || may_claim_less(job, answer)
            || manifest.commands.iter().any(|command| command.said.contains(label))
    })
}

impl Campaign<'_> {
    /// Notes the result, and gives the other failures that the witness shows.
    pub(super) fn replay(&self, lab: &mut Lab<'_>, entry: &Entry) -> Result<Vec<(Suspect, Place)>, Halt> {
        let name = entry.name.clone();
        let opened = entry.content.as_ref().map_err(Diagnostic::clone);
        let (witness, suspect) = match opened.and_then(|(witness, case)| Ok((witness, stored(witness, case)?))) {
            Ok(opened) => opened,
            Err(damage) => {
                let (result, detail) = (ReplayResult::Damaged, damage.to_string());
                let replay = Replay { name, cause: None, digest: None, status: None, result, detail };
                lock(&self.notebook).evidence.replays.push(replay);
                return Ok(Vec::new());
            }
        };
        let manifest = &witness.manifest;
        let Replayed { result, detail, observation, pointer, others } = lab.replay(witness, &suspect)?;
        lab.forget();
        let (cause, digest, status) = (Some(manifest.cause.clone()), Some(witness.digest()), Some(manifest.status));
        let mut notebook = lock(&self.notebook);
        notebook.pointers.extend(pointer.map(|pointer| (witness.digest(), pointer)));
        let evidence = &mut notebook.evidence;
        evidence.replays.push(Replay { name, cause, digest, status, result, detail });
        evidence.observations.extend(observation);
        Ok(others.into_iter().map(|other| (other, place_of(manifest))).collect())
    }
}

impl Lab<'_> {
    fn replay(&mut self, witness: &Witness, stored: &Suspect) -> Result<Replayed, Halt> {
        let (manifest, fixed) = (&witness.manifest, witness.manifest.status == Status::Fixed);
        let mut seen = self.recur(manifest, stored, Role::Head, Patience::Generous)?;
        let passed_at_first = matches!(seen, Retest::Holds);
        for _ in (0..CONFIRMATIONS_OF_A_FIX).filter(|_| !fixed) {
            if matches!(seen, Retest::Holds) {
                seen = self.recur(manifest, stored, Role::Head, Patience::Fresh)?;
            }
        }
        // A guard that the baseline cannot pass either says nothing about the change.
        let useless = fixed
            && self.has_baseline()
            && matches!(seen, Retest::Other(_) | Retest::Unsure(_))
            && !matches!(self.recur(manifest, stored, Role::Baseline, Patience::Generous)?, Retest::Holds);
        Ok(match seen {
            Retest::Holds => Replayed::plain(ReplayResult::Passes, ""),
            Retest::Same(suspect) => self.still_fails(witness, suspect, passed_at_first)?,
            Retest::Other(others) => {
                let detail = format!(
                    "it fails in another way: {}",
                    others.iter().map(Suspect::verdict).collect::<Vec<_>>().join("; ")
                );
                Replayed {
                    others,
                    ..Replayed::plain(if useless { ReplayResult::Fails } else { ReplayResult::Inconclusive }, detail)
                }
            }
            Retest::Unsure(doubt) if useless => {
                Replayed::plain(ReplayResult::Unsupported, format!("{doubt}, and the baseline does no better"))
            }
            Retest::Unsure(doubt @ Doubt::Refused(_)) => Replayed {
                observation: if fixed { self.lost_analysis(witness, stored, &doubt)? } else { None },
                ..Replayed::plain(ReplayResult::Unsupported, doubt.to_string())
            },
            Retest::Unsure(doubt) => Replayed::plain(ReplayResult::Inconclusive, doubt.to_string()),
        })
    }

    fn still_fails(&mut self, witness: &Witness, suspect: Suspect, mut flaky: bool) -> Result<Replayed, Halt> {
        let (suspect, baseline) = self.ask_baseline(suspect, Patience::Generous)?;
        // What would colour the run must hold in fresh processes too.
        let surprising = witness.manifest.status == Status::Fixed || baseline == Baseline::Right;
        if surprising && !matches!(suspect.fault(), Fault::Hang | Fault::Refusal) {
            flaky |= !matches!(self.confirm(&suspect, Target::Head)?, Some((_, Confirmed::Always)));
        }
        let mut observation = Observation {
            witness: witness.clone(),
            source: Source::Replay(witness.digest()),
            baseline,
            confirmed: if flaky { Confirmed::Sometimes } else { Confirmed::Always },
            old_bug: OldBug::None,
            found: place_of(&witness.manifest).found,
            hits: 0,
        };
        if matches!(suspect, Suspect::Case(_)) {
            observation.witness.manifest.signature = self.signature(&suspect)?;
        } else {
            observation.witness.manifest.signature.fault = suspect.fault().clone();
        }
        let result = if flaky { ReplayResult::Flaky } else { ReplayResult::Fails };
        let pointer = if surprising { self.pointer(&suspect.trial())? } else { None };
        Ok(Replayed {
            observation: Some(observation),
            pointer,
            ..Replayed::plain(result, witness.manifest.verdict.clone())
        })
    }

    /// A fixed witness was once answered, so refusing it loses an analysis. Options are retired on purpose.
    fn lost_analysis(
        &mut self,
        witness: &Witness,
        stored: &Suspect,
        doubt: &Doubt,
    ) -> Result<Option<Observation>, Halt> {
        let job = stored.trial().job(self.dialect(Role::Head));
        let plain = self.run(Role::Head, &Job { options: Default::default(), ..job }, Patience::Generous)?;
        if !matches!(plain.outcome, Outcome::Refused(_)) {
            return Ok(None);
        }
        let refusal = match stored {
            Suspect::Case(failure) => {
                let Some(mut question) = failure.case.questions().and_then(|mut questions| questions.pop()) else {
                    return Ok(None);
                };
                question.options = Default::default();
                let (case, outcomes) = (Case::refereed(question), vec![plain.outcome.clone()]);
                Suspect::Case(Failure { case, fault: Fault::Refusal, valuation: Default::default(), outcomes })
            }
            Suspect::Trial(flawed) => {
                Suspect::Trial(Flawed { trial: flawed.trial.clone(), flaw: Flaw::of_silence(doubt) })
            }
        };
        let place = place_of(&witness.manifest);
        let mut observation = Investigation::open(refusal, &place, self).observation(self);
        observation.witness.manifest.cause = witness.manifest.cause.clone();
        // With a baseline, only one that passes the witness leads here.
        let baseline = if self.has_baseline() { Baseline::Right } else { Baseline::Absent };
        Ok(Some(Observation {
            source: Source::Replay(witness.digest()),
            baseline,
            confirmed: Confirmed::Always,
            ..observation
        }))
    }

    /// The stored failure on one build, or what takes its place.
    fn recur(&mut self, manifest: &Manifest, stored: &Suspect, role: Role, patience: Patience) -> Result<Retest, Halt> {
        let target = if role == Role::Head { Target::Head } else { Target::Baseline };
        let (seen, runs) = self.recording(role, |lab| lab.retest(stored, target, patience))?;
        let fault = stored.fault();
        let persists = runs.iter().any(|(_, output)| !output.completed && is_like(&output.outcome, fault));
        let may_stop_short =
            runs.iter().any(|(job, output)| output.outcome.answer().is_some_and(|answer| may_claim_less(job, answer)));
        let seen = match seen {
            // A crash may have changed its words.
            Retest::Other(mut crashes) if persists && !crashes.is_empty() => Retest::Same(crashes.swap_remove(0)),
            // These were proved against a baseline that is no longer at hand.
            Retest::Unsure(_) if persists => Retest::Same(match stored.clone() {
                Suspect::Case(failure) => {
                    let outcomes =
                        self.ask_all(role, &failure.case.questions().unwrap_or_default(), Patience::Generous)?;
                    Suspect::Case(Failure { outcomes, ..failure })
                }
                other => other,
            }),
            // An answer ends a crash, even one that the referee cannot judge.
            Retest::Unsure(Doubt::Declined(_) | Doubt::NoClaim) if !fault.has_valuation() => Retest::Holds,
            Retest::Unsure(Doubt::NoClaim) if may_stop_short => Retest::Holds,
            // The one bug that the old reading explains has its own witness, and does not bring back a fixed one.
            Retest::Other(others)
                if manifest.status == Status::Fixed
                    && others.iter().all(|other| *other.fault() == Fault::WaitsForEver) =>
            {
                Retest::Holds
            }
            other => other,
        };
        Ok(if matches!(seen, Retest::Holds) && !claims_enough(manifest, &runs) {
            Retest::Unsure(Doubt::NoClaim)
        } else {
            seen
        })
    }
}
