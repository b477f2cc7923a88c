//! The inverse method, by what it promises: a valuation in the answer has the traces of the reference.

use serde::{Deserialize, Serialize};

use super::oracle::{NO_CLAIM, answer_of, beneath, has_initial_state, keeps_its_parameters};
use super::study::{Kind, Study};
use super::traces::{Promise, Unfolding};
use crate::check::{Case, Doubt, Relation};
use crate::model::{Formula, Inverse};
use crate::query::Question;
use crate::referee::Referee;
use crate::subject::Halt;
use crate::trial::{Binary, Ruling, Trial};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct InverseMethod;

impl Kind for InverseMethod {
    const STORED_AS: &'static str = "inverse-method";
    const FIXED_OPTIONS: &'static str = "-no-random";

    fn fits(&self, Question { model, property, .. }: &Question) -> bool {
        let Formula::Inverse(_, reference) = &property.formula else { return false };
        keeps_its_parameters(model)
            && reference.over(&model.parameters) == *reference
            && has_initial_state(model, reference)
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let Formula::Inverse(variant, reference) = &study.question.property.formula else { return Ok(NO_CLAIM) };
        let output = study.run(binary)?;
        if output.outcome == crate::query::Outcome::Unfinished {
            return Ok(Ruling::Inconclusive(Doubt::Unfinished));
        }
        let asked = Question { options: study.job(binary.dialect()).options, ..study.question.clone() };
        let keeps_reference = Case { relation: Relation::ContainsReference, ..Case::refereed(asked) };
        if output.outcome.answer().is_none_or(|answer| answer.at_most().is_some())
            && let Some(ruling) = beneath(&keeps_reference, binary)?
        {
            return Ok(ruling);
        }
        let answer = answer_of!(&output.outcome);
        let Some(unfolding) = Unfolding::new(&study.question.model) else {
            return Ok(Ruling::Inconclusive(Doubt::TooComplex));
        };
        let promise = match variant {
            Inverse::Complete => Promise::AllWithSameTraces,
            Inverse::Convex => Promise::SameTraces,
            Inverse::K | Inverse::Union => Promise::NoNewTrace,
        };
        Ok(unfolding.judge(answer, reference, promise, &mut Referee::new(&unfolding.model, binary.effort())))
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Scripted, WINDOW, fault, question};
    use super::*;
    use crate::check::Fault;

    fn judged(formula: &str, given: &str) -> Option<Fault> {
        let study = Study::new(question(WINDOW, formula), false, InverseMethod).unwrap();
        fault(&study, &mut Scripted::answering(&[("IM", given)]))
    }

    #[test]
    fn each_variant_is_held_to_its_own_promise() {
        assert_eq!(judged("IM(p = 1)", "p >= 0 & 2 >= p"), None);
        assert_eq!(judged("IM(p = 1)", "p >= 0 & 2 > p"), Some(Fault::TooLittle));
        assert_eq!(judged("IMconvex(p = 1)", "p >= 0 & 2 > p"), None);
        assert_eq!(judged("IMconvex(p = 1)", "p >= 0 & 3 >= p"), Some(Fault::TooMuch));
        assert_eq!(judged("IMK(p = 1)", "p >= 0 & 3 >= p"), None);
        assert_eq!(judged("IMK(p = 3)", "p >= 2"), Some(Fault::TooMuch));
    }
}
