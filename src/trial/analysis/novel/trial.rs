//! A trial with an option that nothing describes. Only what the option itself changes is laid to it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::analyses::Engine;
use super::super::difference::in_answers;
use super::super::oracle::{NO_CLAIM, reach};
use super::super::settings::without;
use crate::check::{Case, Doubt, Failure, Fault};
use crate::corpus::Witness;
use crate::model::{Dialect, Expr, no_includes, read_model};
use crate::query::{Flag, Options, Outcome, Question};
use crate::referee::Effort;
use crate::subject::{Halt, Job, Output};
use crate::text::{Diagnostic, Source, truncate};
use crate::trial::{AnyTrial, Binary, Flaw, Ruling, Stored, Traits, Trial};

const STORED_AS: &str = "new-option";
/// For an answer that is quoted in a sentence.
const LONGEST_QUOTE: usize = 200;

/// An option, and the algorithm on which it was tried.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Undeclared {
    /// One flag.
    pub option: Options,
    engine: Engine,
}

#[derive(Serialize, Deserialize)]
struct Data {
    #[serde(flatten)]
    undeclared: Undeclared,
    trial: Stored,
}

#[derive(Debug)]
pub struct NewOption {
    /// Its job has the option.
    trial: AnyTrial,
    undeclared: Undeclared,
}

impl Undeclared {
    /// `None` for the witness of another kind of trial.
    pub fn of(witness: &Witness) -> Option<Self> {
        let file = witness.trial_file()?.ok().filter(|file| file.kind == STORED_AS)?;
        Data::deserialize(file.data).ok().map(|data| data.undeclared)
    }

    /// As in the profile.
    pub fn algorithm(&self) -> String {
        serde_json::to_value(self.engine).ok().and_then(|name| name.as_str().map(String::from)).unwrap_or_default()
    }

    /// A whole file for `.imigate/`, which says that the option keeps the answers of this algorithm.
    pub fn declaration(&self) -> String {
        format!("options: {{ {}: {{ effect: nothing, for: [{}] }} }}", self.option, self.algorithm())
    }
}

/// `None` for another kind of trial.
pub fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    (stored.kind == STORED_AS).then(|| {
        let Data { undeclared, trial } = stored.read()?;
        Ok(Arc::new(NewOption { trial: crate::trial::open(&trial, job)?, undeclared }) as AnyTrial)
    })
}

/// The binary as it is when the option is not given.
struct Without<'a>(&'a mut dyn Binary, &'a Options);

impl Binary for Without<'_> {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        self.0.run(&Job { options: without(&job.options, self.1), ..job.clone() })
    }

    fn dialect(&self) -> Dialect {
        self.0.dialect()
    }

    fn help(&self) -> &str {
        self.0.help()
    }

    fn effort(&self) -> Effort {
        self.0.effort()
    }
}

impl NewOption {
    pub fn around(trial: AnyTrial, flag: &Flag, engine: Engine) -> AnyTrial {
        Arc::new(Self { trial, undeclared: Undeclared { option: [flag.clone()].into_iter().collect(), engine } })
    }

    /// The same crash in plain reachability, or else in another plain case, so that it is one cause wherever it is met.
    fn plainest(&self, crash: Flaw, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let model = read_model(&Source::new("model.imi", self.job(binary.dialect()).model), &no_includes);
        let explored = model.ok().map(|model| {
            let (property, options) = (reach(Expr::FALSE), self.undeclared.option.clone());
            Arc::new(Case::refereed(Question { model: Arc::new(model), property, options })) as AnyTrial
        });
        for trial in explored.iter().chain([&self.trial]) {
            if let Ruling::FailsAsCase(mut failures) = trial.judge(binary)? {
                failures.retain(|failure| failure.fault == crash.fault);
                if !failures.is_empty() {
                    return Ok(Ruling::FailsAsCase(failures));
                }
            }
        }
        Ok(Ruling::Fails(crash))
    }

    /// What the oracle of the analysis says against the answer, if that is right without the option.
    fn mistake(&self, before: &Outcome, after: &Outcome, binary: &mut dyn Binary) -> Result<Option<Flaw>, Halt> {
        let (job, dialect) = (self.job(binary.dialect()), binary.dialect());
        let is_its_doing = |failure: &&Failure| {
            let claims = [before, after].map(|outcome| outcome.answer().and_then(|it| it.claim(&failure.valuation)));
            failure.case.job(dialect) == job && matches!(claims, [Some(old), Some(new)] if old != new)
        };
        Ok(match self.trial.judge(binary)? {
            Ruling::FailsAsCase(failures) => failures.iter().find(is_its_doing).map(|failure| {
                let statement = failure.statement();
                let flaw = Flaw::new(failure.fault.clone(), "", statement.verdict, after.to_string());
                Flaw { valuation: failure.valuation.clone(), evidence: statement.evidence, ..flaw }
            }),
            Ruling::Fails(flaw) => {
                let plain = self.trial.judge(&mut Without(binary, &self.undeclared.option))?;
                matches!(plain, Ruling::Holds { .. }).then_some(flaw)
            }
            Ruling::Holds { .. } | Ruling::Inconclusive(_) => None,
        })
    }
}

impl Trial for NewOption {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let (job, option) = (self.job(binary.dialect()), &self.undeclared.option);
        let before = Without(binary, option).run(&job)?;
        if !before.completed {
            let unfinished = before.outcome == Outcome::Unfinished;
            return Ok(if unfinished { Ruling::Inconclusive(Doubt::Unfinished) } else { NO_CLAIM });
        }
        let after = binary.run(&job)?;
        match (Ruling::without_end(&after), &after.outcome) {
            (None, _) => {}
            (Some(Ruling::Fails(crash)), _) => return self.plainest(crash, binary),
            (Some(refusal), outcome) if outcome.usage_error().is_some() => return Ok(refusal),
            // Nothing says that it is meant for this analysis, or that it ends where the default does.
            (Some(_), _) => return Ok(NO_CLAIM),
        }
        if in_answers(&job, &after, &before).is_none() {
            return Ok(Ruling::Holds { trivial: after.outcome.answer().is_none_or(|it| it.set.parts().is_empty()) });
        }
        Ok(self.mistake(&before.outcome, &after.outcome, binary)?.map_or(NO_CLAIM, |flaw| {
            let plain = before.outcome.answer().map(|_| truncate(&before.outcome.to_string(), LONGEST_QUOTE));
            let plain = plain.map_or(String::new(), |answer| format!(". Without it, the answer is {answer}"));
            let verdict = format!("With `{option}`: {}{plain}", flaw.verdict);
            // One fault, so that shrinking can go on to a question that the referee decides.
            Ruling::Fails(Flaw { fault: Fault::Disagreement, does: "changes its answer".into(), verdict, ..flaw })
        }))
    }

    fn job(&self, dialect: Dialect) -> Job {
        self.trial.job(dialect)
    }

    /// One that has lost the option is an ordinary trial.
    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        Box::new(self.trial.smaller().map(|trial| {
            let needs = trial.traits().needs;
            let has_option = self.undeclared.option.flags().iter().all(|flag| needs.contains(&flag.kind()));
            if has_option { Arc::new(Self { trial, undeclared: self.undeclared.clone() }) } else { trial }
        }))
    }

    /// The analyses of one algorithm reach the same lines, and share a fault.
    fn traits(&self) -> Traits {
        let needs = self.undeclared.option.flags().iter().map(Flag::kind).collect();
        Traits { subject: format!("The {} analysis", self.undeclared.algorithm()), needs, ..self.trial.traits() }
    }

    fn stored(&self) -> Stored {
        Stored::new(STORED_AS, &Data { undeclared: self.undeclared.clone(), trial: self.trial.stored() })
    }

    fn is_advisory(&self) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::plain::Plain;
    use super::super::super::stand_in::{Acting, answer, crash, refusal};
    use super::super::super::study::Study;
    use super::super::super::testing::{WINDOW, question};
    use super::*;
    use crate::profile::Profile;

    const RIGHT: &str = "p >= 0 & 2 >= p";
    const TOO_SMALL: &str = "p >= 0 & 1 >= p";

    fn trial() -> AnyTrial {
        let options: Options = "-shiny".parse().unwrap();
        let question = Question { options: options.clone(), ..question(WINDOW, "EF(accepting)") };
        NewOption::around(Arc::new(Study::new(question, false, Plain).unwrap()), &options.flags()[0], Engine::Reach)
    }

    fn flaw(before: Output, after: Output) -> Option<Flaw> {
        let mut binary = Acting::new(|job| if job.options.has("-shiny") { after.clone() } else { before.clone() });
        match trial().judge(&mut binary).unwrap() {
            Ruling::Fails(flaw) => Some(flaw),
            Ruling::FailsAsCase(failures) => panic!("a case would block: {failures:?}"),
            _ => None,
        }
    }

    #[test]
    fn an_answer_that_the_option_makes_wrong_comes_with_the_referees_view() {
        let flaw = flaw(answer(RIGHT), answer(TOO_SMALL)).unwrap();
        assert!(
            flaw.verdict.starts_with("With `-shiny`: at p = 2, `EF` claims that the property fails; it holds. Without")
        );
        assert!(flaw.evidence.is_some() && trial().is_advisory());
    }

    #[test]
    fn what_the_option_keeps_or_repairs_or_refuses_is_not_laid_to_it() {
        assert_eq!(flaw(answer(RIGHT), answer(RIGHT)), None);
        assert_eq!(flaw(answer(TOO_SMALL), answer(TOO_SMALL)), None);
        assert_eq!(flaw(answer(TOO_SMALL), answer(RIGHT)), None);
        assert_eq!(flaw(answer("False"), answer(TOO_SMALL)), None);
        assert_eq!(flaw(answer(RIGHT), refusal("not for this analysis")), None);
    }

    #[test]
    fn a_crash_that_needs_the_option_is_pursued_as_a_plain_case() {
        let mut binary = Acting::new(|job| if job.options.has("-shiny") { crash("Not_found") } else { answer(RIGHT) });
        let Ruling::FailsAsCase(failures) = trial().judge(&mut binary).unwrap() else { panic!("it is no plain case") };
        assert_eq!(failures[0].fault, Fault::crash("Not_found"));
        assert_eq!(flaw(crash("Not_found"), crash("Not_found")), None);
    }

    #[test]
    fn it_shrinks_to_an_ordinary_trial_only_by_dropping_the_option() {
        let trial = trial();
        let has_option = |smaller: &AnyTrial| smaller.job(Dialect::Current).options.has("-shiny");
        assert!(trial.smaller().all(|smaller| smaller.is_advisory() == has_option(&smaller)));
        assert!(trial.smaller().any(|it| has_option(&it)) && trial.smaller().any(|it| !has_option(&it)));
        let job = trial.job(Dialect::Current);
        assert!(
            open(&trial.stored(), &job).unwrap().is_ok_and(|it| it.is_advisory() && it.job(Dialect::Current) == job)
        );
    }

    #[test]
    fn its_one_line_is_a_file_that_declares_the_option() {
        for text in ["-shiny", "-comparison overlap", "-width 1 2"] {
            let undeclared = Undeclared { option: text.parse().unwrap(), engine: Engine::TimedReach };
            let profile = Profile::built_in().clone().under(&Source::new("line", undeclared.declaration())).unwrap();
            let declared = profile.settings.iter().find(|setting| setting.alternatives == [text]).unwrap();
            assert_eq!(declared.meant_for, [Engine::TimedReach]);
        }
    }
}
