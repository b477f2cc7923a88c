//! A job once more, with an option that prints or exports. It must not crash, nor change the answer.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::oracle::NO_CLAIM;
use super::outline;
use super::settings::{options, without};
use super::treatment::Treatment;
use crate::check::{Doubt, Fault};
use crate::model::{Dialect, Model, no_includes, read_model};
use crate::query::{KEEP_VARIABLES, Outcome};
use crate::subject::{Halt, Job, Output};
use crate::text::{Diagnostic, Source};
use crate::triage::Family;
use crate::trial::{AnyTrial, Binary, Flaw, Ruling, Stored, Traits, Trial};

const STORED_AS: &str = "rerun";

#[derive(Clone, Debug)]
pub struct Rerun {
    /// The trial whose job is run again.
    pub origin: AnyTrial,
    pub treatment: Treatment,
}

#[derive(Serialize, Deserialize)]
struct Data {
    treatment: Treatment,
    origin: Stored,
}

impl Rerun {
    /// `None` for another kind of trial.
    pub fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
        (stored.kind == STORED_AS).then(|| {
            let Data { treatment, origin } = stored.read()?;
            let job = Job { options: without(&job.options, &treatment.options()), ..job.clone() };
            Ok(Arc::new(Self { origin: crate::trial::open(&origin, &job)?, treatment }) as AnyTrial)
        })
    }

    /// One in the whole language, as against a plain model.
    fn is_of_program(&self) -> bool {
        self.origin.stored().kind == "program"
    }

    /// The model of the job, if each line of its file is one part of it.
    fn plain_model(&self, job: &Job) -> Option<Model> {
        (!self.is_of_program()).then(|| read_model(&Source::new("model.imi", &job.model), &no_includes).ok()).flatten()
    }

    fn judge_export(&self, text: &str, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let mut job = self.origin.job(binary.dialect());
        if self.treatment == Treatment::Model {
            // As in the export.
            job.options = job.options.with(&options(KEEP_VARIABLES));
        }
        let again = match self.treatment {
            Treatment::Model => Job { model: text.into(), ..job.clone() },
            Treatment::Property => Job { property: Some(text.into()), ..job.clone() },
            other => return Ok(outline::judge(other, text, self.plain_model(&job).as_ref())),
        };
        let before = binary.run(&job)?;
        if !before.completed {
            return Ok(nothing_to_compare(&before));
        }
        let after = binary.run(&again)?;
        Ok(match &after.outcome {
            Outcome::Refused(message) | Outcome::Crashed(message) if !after.completed => {
                let verdict = "IMITATOR does not accept its own export".into();
                Ruling::Fails(Flaw::new(
                    Fault::Refusal,
                    "writes a file that does not read back",
                    verdict,
                    message.clone(),
                ))
            }
            _ => match self.same_answer(&job, &before, &after, "the export") {
                Ruling::Holds { .. } => outline::judge(self.treatment, text, self.plain_model(&job).as_ref()),
                other => other,
            },
        })
    }

    /// `changed` names what the second run had that the first had not.
    fn same_answer(&self, job: &Job, before: &Output, after: &Output, changed: &str) -> Ruling {
        if !after.completed {
            return Ruling::Inconclusive(Doubt::Unfinished);
        }
        // The inverse method negates the first inequality that will do, and printing a constraint can reorder it.
        if self.treatment != Treatment::Property && self.origin.traits().family == Family::InverseMethod {
            return Ruling::Holds { trivial: true };
        }
        let Some(diff) = super::difference::in_answers(job, after, before) else {
            return Ruling::Holds { trivial: false };
        };
        let sets = before.outcome.answer().zip(after.outcome.answer());
        let valuation =
            sets.and_then(|(before, after)| before.set.separating_point(&after.set).ok()?).unwrap_or_default();
        let verdict = format!("The answer is another with {changed} than without");
        let flaw = Flaw::new(Fault::Disagreement, "changes the answer", verdict, after.outcome.to_string());
        Ruling::Fails(Flaw { valuation, evidence: Some(diff), ..flaw })
    }
}

/// For a run without the option that did not reach its end. A crash or a refusal is for its own check to find.
fn nothing_to_compare(before: &Output) -> Ruling {
    if before.outcome == Outcome::Unfinished { Ruling::Inconclusive(Doubt::Unfinished) } else { NO_CLAIM }
}

impl Trial for Rerun {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let (job, treated) = (self.origin.job(binary.dialect()), self.job(binary.dialect()));
        if Treatment::PRINTING.contains(&self.treatment) {
            let before = binary.run(&job)?;
            if !before.completed {
                return Ok(nothing_to_compare(&before));
            }
            let after = binary.run(&treated)?;
            return Ok(match Ruling::without_end(&after) {
                // A long log meets the limits, which says nothing about the build.
                Some(Ruling::Inconclusive(Doubt::Unfinished)) => NO_CLAIM,
                Some(ruling) => ruling,
                None => self.same_answer(&job, &before, &after, "the option"),
            });
        }
        let output = binary.run(&treated)?;
        if output.outcome.answer().is_some() && !output.completed {
            // It has no initial state, and IMITATOR exports no such model.
            return Ok(Ruling::Holds { trivial: true });
        }
        if let Some(ruling) = Ruling::without_end(&output) {
            let refused = matches!(output.outcome, Outcome::Refused(_));
            let its_own = output.outcome == Outcome::Unfinished || binary.run(&job)?.completed;
            // Saying that a construct cannot be exported is no fault.
            return Ok(if its_own && !(refused && output.log.contains("non-implemented")) { ruling } else { NO_CLAIM });
        }
        let Some(suffix) = self.treatment.suffix() else { return Ok(Ruling::Holds { trivial: false }) };
        match output.files.iter().find(|(name, _)| name.ends_with(suffix)) {
            Some((_, text)) => Ok(match self.judge_export(text, binary)? {
                // Many constructs have never been exported in a readable form, each of which would be a cause.
                // The comparison with the baseline shows when another joins them.
                Ruling::Fails(Flaw { fault: Fault::Refusal, .. }) if self.is_of_program() => {
                    Ruling::Holds { trivial: true }
                }
                ruling => ruling,
            }),
            None => {
                let verdict = format!("IMITATOR ends well, and writes no `{suffix}` file");
                Ok(Ruling::Fails(Flaw::new(
                    Fault::crash("no file is written"),
                    "writes no file",
                    verdict,
                    "nothing".into(),
                )))
            }
        }
    }

    fn job(&self, dialect: Dialect) -> Job {
        let job = self.origin.job(dialect);
        Job { options: job.options.with(&self.treatment.options()), ..job }
    }

    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        let plainer = self.treatment.plainer().map(|treatment| Self { treatment, ..self.clone() });
        let smaller = self.origin.smaller().map(|origin| Self { origin, treatment: self.treatment });
        Box::new(plainer.into_iter().chain(smaller).map(|rerun| Arc::new(rerun) as AnyTrial))
    }

    fn traits(&self) -> Traits {
        let option = self.treatment.options().flags().first().map(ToString::to_string).unwrap_or_default();
        let Traits { subject, family, needs } = self.origin.traits();
        let endless = || self.origin.job(Dialect::Current).property.is_some_and(|text| text.contains("infinity)"));
        match self.treatment {
            // One printer of intervals serves every timed analysis.
            Treatment::Property if endless() => Traits {
                subject: option,
                family: Family::Reachability,
                needs: ["an interval without an end".into()].into(),
            },
            Treatment::Property if !self.is_of_program() => {
                Traits { subject: option, family, needs: needs.into_iter().chain([subject]).collect() }
            }
            // The analysis is not run, or only to compare answers.
            export if Treatment::EXPORTS.contains(&export) => {
                // One printer writes every construct, and an issue for each that it gets wrong would be a flood.
                let needs = BTreeSet::from_iter(self.is_of_program().then(|| "a program beyond plain automata".into()));
                Traits { subject: option, family: Family::Reachability, needs }
            }
            _ => Traits { subject: option, family, needs },
        }
    }

    fn stored(&self) -> Stored {
        Stored::new(STORED_AS, &Data { treatment: self.treatment, origin: self.origin.stored() })
    }
}

#[cfg(test)]
mod tests {
    use super::super::plain::Plain;
    use super::super::study::Study;
    use super::super::testing::{Scripted, WINDOW, fault, question, result};
    use super::*;

    fn rerun(treatment: Treatment) -> Rerun {
        let study = Study::new(question(WINDOW, "EF(accepting)"), false, Plain).unwrap();
        Rerun { origin: Arc::new(study), treatment }
    }

    #[test]
    fn an_exported_property_gives_the_same_answer() {
        let judged = |again: &str| {
            let (before, after) = (result("2 >= p"), result(again));
            let script = [
                ("-imi2imiprop", "out.imiprop", "exported"),
                ("exported", "model.res", &after),
                ("EF", "model.res", &before),
            ];
            fault(&rerun(Treatment::Property), &mut Scripted::printing(&script))
        };
        assert_eq!(judged("p < 2 OR p = 2"), None);
        assert_eq!(judged("p < 2"), Some(Fault::Disagreement));
    }

    #[test]
    fn a_refusal_without_the_option_is_not_taken_for_a_hang() {
        let ruling = |outcome| {
            let (log, files, sites, cpu) = Default::default();
            nothing_to_compare(&Output {
                outcome,
                completed: false,
                log,
                files,
                sites,
                cpu,
                exhausted: None,
                peak_memory: None,
            })
        };
        assert!(matches!(ruling(Outcome::Refused("no".into())), Ruling::Inconclusive(Doubt::NoClaim)));
        assert!(matches!(ruling(Outcome::Unfinished), Ruling::Inconclusive(Doubt::Unfinished)));
    }

    #[test]
    fn the_inverse_method_has_several_right_answers() {
        let study = Study::new(question(WINDOW, "IM(p = 1)"), false, Plain).unwrap();
        let rerun = Rerun { origin: Arc::new(study), treatment: Treatment::Total };
        assert_eq!(fault(&rerun, &mut Scripted::answering(&[("total", "p < 2"), ("IM", "2 >= p")])), None);
    }

    #[test]
    fn a_longer_log_leaves_the_answer_as_it_is() {
        let judged =
            |loud| fault(&rerun(Treatment::Total), &mut Scripted::answering(&[("total", loud), ("EF", "2 >= p")]));
        assert_eq!((judged("p <= 2"), judged("False")), (None, Some(Fault::Disagreement)));
    }
}
