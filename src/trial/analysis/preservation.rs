//! `PRP`, by what it promises: the goal is reachable at every valuation of the answer, or at none, as at the reference.

use serde::{Deserialize, Serialize};

use super::oracle::{
    NO_CLAIM, answer_of, at_least, beneath, flaw_at, has_initial_state, keeps_its_parameters, refute, said,
};
use super::study::{Kind, Study};
use crate::check::{Case, Fault, Verdict};
use crate::constraint::{Point, Rational};
use crate::generate::Dice;
use crate::model::{Formula, Model, Unary};
use crate::profile::{self, Engine, Field};
use crate::query::{Answer, Options, Question, field};
use crate::referee::Referee;
use crate::subject::Halt;
use crate::triage::Family;
use crate::trial::{Binary, Ruling};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Preservation {
    pub reference: Point,
}

impl Preservation {
    pub fn draw(model: &Model, dice: &mut Dice) -> Option<Self> {
        let value = |name: &_| (Clone::clone(name), Rational::from(dice.between(0, 10)).half());
        let drawn: Point = model.parameters.iter().map(value).collect();
        let reference = if has_initial_state(model, &drawn) { drawn } else { model.start().simple_point()? };
        Some(Self { reference })
    }
}

/// Whether the goal of `question` is reachable throughout the tile, or nowhere in it, as the tile says.
pub fn judge_tile(
    question: &Question,
    tile: &Answer,
    reachable: bool,
    binary: &mut dyn Binary,
) -> Result<Ruling, Halt> {
    let (Some(set), Some(&goal)) = (tile.at_least(), question.property.predicates().last()) else {
        return Ok(NO_CLAIM);
    };
    let model = &question.model;
    let property = Formula::Unary(if reachable { Unary::Ef } else { Unary::AgNot }, goal.clone()).into();
    let plain = Question { model: model.clone(), property, options: Options::default() };
    // Without an initial state the goal is unreachable too, though no answer of AGnot says so.
    let valid = model.start().project(|name| model.parameters.contains(name));
    let claimed = at_least(&if reachable { set.clone() } else { set.within(&valid) });
    let verdict = refute(&plain, &claimed, &mut Referee::new(model, binary.effort()));
    let Verdict::Fails(failures) = &verdict else { return Ok(verdict.into()) };
    let flaw = failures.first().map(|failure| {
        let (does, claim) = if reachable {
            ("calls an unreachable goal reachable", "is reachable")
        } else {
            ("calls a reachable goal unreachable", "is unreachable")
        };
        let verdict = format!("The answer says that the goal {claim} at {}, which is false", failure.valuation);
        flaw_at(
            if reachable { Fault::TooMuch } else { Fault::TooLittle },
            does,
            &failure.valuation,
            verdict,
            said(tile),
        )
    });
    Ok(beneath(&Case::refereed(Question { options: question.options.clone(), ..plain }), binary)?
        .or(flaw)
        .unwrap_or(NO_CLAIM))
}

impl Kind for Preservation {
    const STORED_AS: &'static str = "reachability-preservation";
    const FIXED_OPTIONS: &'static str = "-no-random";

    fn formula(&self, Question { model, property, .. }: &Question) -> Option<String> {
        let reference = self.reference.over(&model.parameters).to_string().replace(", ", " & ");
        Some(format!("PRP({}, {reference})", property.predicates().last()?))
    }

    fn subject(&self, _: &Question) -> (&'static str, Family) {
        ("PRP", Family::InverseMethod)
    }

    fn engine(&self, _: &Question) -> Engine {
        Engine::Preservation
    }

    fn needs(&self, question: &Question) -> Vec<String> {
        super::oracle::telling_features(question)
    }

    fn fits(&self, Question { model, property, .. }: &Question) -> bool {
        matches!(property.formula, Formula::Unary(Unary::Ef, _))
            && keeps_its_parameters(model)
            && has_initial_state(model, &self.reference.over(&model.parameters))
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let output = study.run(binary)?;
        let (answer, reference) =
            (answer_of!(&output.outcome), study.kind.reference.over(&study.question.model.parameters));
        if answer.claim(&reference) == Some(false) {
            let verdict = format!("The answer leaves out the reference valuation {reference}");
            return Ok(flaw_at(
                Fault::Disagreement,
                "loses its reference valuation",
                &reference,
                verdict,
                said(answer),
            ));
        }
        // IMITATOR calls the valuations that reach the goal bad.
        match output.result().and_then(|result| field(result, profile::active().field(Field::Nature))) {
            Some(nature @ ("good" | "bad")) => judge_tile(&study.question, answer, nature == "bad", binary),
            _ => Ok(NO_CLAIM),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Scripted, WINDOW, fault, question, result};
    use super::*;

    #[test]
    fn the_answer_keeps_the_reachability_that_its_nature_names() {
        let judged = |given: &str, nature: &str| {
            let reference = Point::default().with(&"p".into(), 3.into());
            let study = Study::new(question(WINDOW, "EF(accepting)"), false, Preservation { reference }).unwrap();
            let printed = format!("{}Constraint nature : {nature}\n", result(given));
            fault(&study, &mut Scripted::printing(&[("PRP", "model.res", &printed)]))
        };
        assert_eq!(judged("p > 2", "good"), None);
        assert_eq!(judged("p >= 2", "good"), Some(Fault::TooLittle));
        assert_eq!(judged("p > 2", "bad"), Some(Fault::TooMuch));
        assert_eq!(judged("p > 3", "good"), Some(Fault::Disagreement));
    }
}
