//! Replaying one witness of the corpus.

use super::evidence::Confirmation;
use super::lab::{Lab, Role, Target};
use super::pace::Patience;
use super::specimen::{Sighting, Specimen};
use super::{Campaign, lock};
use crate::check::{Case, Doubt, Failure, Fault, Verdict};
use crate::corpus::{Entry, Status, Witness};
use crate::query::Outcome;
use crate::record::{Replay, ReplayResult};
use crate::subject::Halt;

/// A failure of a witness other than the one that it stands for.
pub(super) type Stray = (Failure, Sighting);

impl Campaign<'_> {
    pub(super) fn replay(&self, lab: &mut Lab<'_>, entry: &Entry, strays: &mut Vec<Stray>) -> Result<Replay, Halt> {
        let name = entry.name.clone();
        let (witness, case) = match &entry.content {
            Ok(content) => content,
            Err(damage) => {
                return Ok(Replay {
                    name,
                    cause: None,
                    digest: None,
                    status: None,
                    result: ReplayResult::Damaged,
                    detail: damage.to_string(),
                });
            }
        };
        let manifest = &witness.manifest;
        let (result, detail, failing) = lab.replay(witness, case, strays)?;
        lab.forget();
        lock(&self.ledger).learn(manifest, failing);
        Ok(Replay {
            name,
            cause: Some(manifest.cause.clone()),
            digest: Some(witness.digest()),
            status: Some(manifest.status),
            result,
            detail,
        })
    }
}

impl Lab<'_> {
    fn replay(
        &mut self,
        witness: &Witness,
        case: &Case,
        strays: &mut Vec<Stray>,
    ) -> Result<(ReplayResult, String, Option<Specimen>), Halt> {
        let manifest = &witness.manifest;
        let stored = Failure {
            case: case.clone(),
            fault: manifest.fault.clone(),
            valuation: manifest.valuation.clone(),
            outcomes: Vec::new(),
        };
        let mut seen = self.recur(&stored, Patience::Generous)?;
        // What would change the witness's status must hold in fresh processes too.
        let surprising = match &seen {
            Ok(_) => manifest.status == Status::Fixed,
            Err(verdict) => manifest.status == Status::Open && matches!(verdict, Verdict::Holds { .. }),
        };
        let mut flaky = false;
        match &seen {
            Ok(failure) if surprising && !matches!(failure.fault, Fault::Hang | Fault::Refusal) => {
                flaky = !matches!(self.confirm(failure, Target::Head)?, Confirmation::Always(_))
            }
            Err(_) if surprising => {
                for _ in 0..3 {
                    if matches!(seen, Err(Verdict::Holds { .. })) {
                        seen = self.recur(&stored, Patience::Fresh)?;
                    }
                }
                flaky = seen.is_ok();
            }
            _ => {}
        }
        let failure = match seen {
            Ok(failure) => failure,
            Err(Verdict::Inconclusive(doubt @ Doubt::Refused(_))) => {
                return Ok((ReplayResult::Unsupported, doubt.to_string(), None));
            }
            Err(Verdict::Inconclusive(doubt)) => return Ok((ReplayResult::Inconclusive, doubt.to_string(), None)),
            Err(Verdict::Holds { .. }) => return Ok((ReplayResult::Passes, String::new(), None)),
            Err(Verdict::Fails(others)) => {
                let detail = others.iter().map(|other| other.statement().verdict).collect::<Vec<_>>().join("; ");
                strays.extend(others.into_iter().map(|other| (other, Sighting::in_corpus(manifest))));
                return Ok((ReplayResult::Inconclusive, format!("it fails in another way: {detail}"), None));
            }
        };
        let (failure, lineage) = self.lineage(failure, Patience::Generous)?;
        let mut witness = witness.clone();
        witness.manifest.signature = self.diagnose(&failure)?.signature;
        let specimen =
            Specimen { first: Sighting::in_corpus(manifest), witness, lineage, flaky, hits: 0, uncovered: None };
        Ok((if flaky { ReplayResult::Flaky } else { ReplayResult::Fails }, manifest.verdict.clone(), Some(specimen)))
    }

    /// The stored failure on this build, or the verdict that takes its place.
    fn recur(&mut self, stored: &Failure, patience: Patience) -> Result<Result<Failure, Verdict>, Halt> {
        let outcomes = self.ask_all(Role::Head, &stored.case.questions().unwrap_or_default(), patience)?;
        // These were proved against a baseline that is no longer at hand, and a crash may have changed its words.
        let persists = |outcome: &Outcome| {
            matches!(
                (&stored.fault, outcome),
                (Fault::Hang, Outcome::Unfinished)
                    | (Fault::Refusal, Outcome::Refused(_))
                    | (Fault::Crash(_), Outcome::Crashed(_))
            )
        };
        if outcomes.iter().any(persists) {
            return Ok(Ok(Failure { outcomes, ..stored.clone() }));
        }
        Ok(match self.reproduce(stored, Target::Head, Patience::Generous)? {
            // An answer ends these faults, even one that the referee cannot judge.
            Err(Verdict::Inconclusive(Doubt::Declined(_) | Doubt::NoClaim)) if !stored.fault.has_valuation() => {
                Err(Verdict::Holds { trivial: false })
            }
            // So does a label that no longer claims anything.
            Err(Verdict::Inconclusive(Doubt::NoClaim)) => Err(Verdict::Holds { trivial: true }),
            // The one bug that the old reading explains has its own witness.
            Err(Verdict::Fails(others)) if others.iter().all(|other| other.fault == Fault::WaitsForEver) => {
                Err(Verdict::Holds { trivial: false })
            }
            other => other,
        })
    }
}
