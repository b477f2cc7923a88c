//! The controller that later versions write after a game that can be won. IMITATOR must accept it as a model.

use serde::{Deserialize, Serialize};

use super::oracle::{NO_CLAIM, beneath};
use super::settings::options;
use super::study::{Kind, Study};
use crate::check::{Case, Fault};
use crate::query::{Outcome, Question};
use crate::subject::{Halt, Job};
use crate::triage::Family;
use crate::trial::{Binary, Flaw, Ruling};

/// How the name of its file ends.
const SUFFIX: &str = "-controller.imi";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Controller;

impl Kind for Controller {
    const STORED_AS: &'static str = "controller";

    fn subject(&self, _: &Question) -> (&'static str, Family) {
        ("The controller of Win", Family::Game)
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let output = study.run(binary)?;
        if let Some(ruling) = Ruling::without_answer(&output.outcome) {
            return Ok(beneath(&Case::refereed(study.question.clone()), binary)?.unwrap_or(ruling));
        }
        if output.outcome.answer().is_some_and(|answer| answer.set.is_empty()) {
            return Ok(Ruling::Holds { trivial: true });
        }
        let Some((name, text)) = output.files.iter().find(|(name, _)| name.ends_with(SUFFIX)) else {
            return Ok(NO_CLAIM);
        };
        let again =
            binary.run(&Job { model: text.clone(), options: options("-mode checksyntax"), ..Job::default() })?;
        Ok(match &again.outcome {
            _ if again.completed => Ruling::Holds { trivial: false },
            Outcome::Refused(message) | Outcome::Crashed(message) => {
                let verdict = format!("IMITATOR writes `{name}`, and `-mode checksyntax` does not accept that file");
                Ruling::Fails(Flaw::new(Fault::Refusal, "does not read back", verdict, message.clone()))
            }
            Outcome::Answered(_) | Outcome::Unfinished => NO_CLAIM,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::stand_in::{Acting, answer, refusal};
    use super::super::testing::{WINDOW, question};
    use super::*;
    use crate::check::Doubt;
    use crate::trial::Trial;

    #[test]
    fn a_controller_that_is_written_must_read_back() {
        let study = Study::new(question(WINDOW, "Win(accepting)"), false, Controller).unwrap();
        let judged = |controller: Option<&str>| {
            let mut won = answer("p >= 0 & 2 >= p");
            won.files.extend(controller.map(|text| ("model-controller.imi".into(), text.into())));
            let mut binary = Acting::new(|job| if job.model.is_ascii() { won.clone() } else { refusal("no symbol") });
            study.judge(&mut binary).unwrap()
        };
        assert!(matches!(judged(Some("var epsilon : parameter;")), Ruling::Holds { trivial: false }));
        assert!(matches!(judged(Some("var ε : parameter;")), Ruling::Fails(Flaw { fault: Fault::Refusal, .. })));
        assert!(matches!(judged(None), Ruling::Inconclusive(Doubt::NoClaim)));
    }
}
