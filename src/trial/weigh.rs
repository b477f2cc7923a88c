//! A trial on which two builds differ: what got worse, what got better, and what the referee cannot tell.

use std::sync::Arc;

use super::claim::Claim;
use super::{AnyTrial, Binary, Pair, Suspect};
use crate::check::{Case, Difference, Fault, Relation, compare};
use crate::profile::{self, Sign};
use crate::query::Outcome;
use crate::subject::Halt;

/// One part of the trial.
pub(crate) struct Weighed {
    pub trial: AnyTrial,
    pub regressions: Vec<Suspect>,
    /// A failure of the baseline that the head has put right.
    pub fix: Option<Suspect>,
    /// How the answer changed, if it is neither.
    pub unjudged: Option<String>,
}

pub(crate) fn weigh(trial: &AnyTrial, head: &mut dyn Binary, baseline: &mut dyn Binary) -> Result<Vec<Weighed>, Halt> {
    let mut weighed =
        parts(trial).into_iter().map(|part| weigh_part(part, head, baseline)).collect::<Result<Vec<_>, _>>()?;
    // A law that now holds has judged the answers that changed for it.
    if weighed.iter().any(|part| is_law(&part.trial) && part.fix.is_some()) {
        weighed.iter_mut().for_each(|part| part.unjudged = None);
    }
    Ok(weighed)
}

/// A case as its questions, each for the referee, and then its law. Any other trial is one part.
fn parts(trial: &AnyTrial) -> Vec<AnyTrial> {
    let Some(case) = trial.as_case() else { return vec![trial.clone()] };
    let questions = case.questions().unwrap_or_default().into_iter();
    let law = is_law(trial).then(|| trial.clone());
    questions.map(|question| Arc::new(Case::refereed(question)) as AnyTrial).chain(law).collect()
}

fn is_law(trial: &AnyTrial) -> bool {
    trial.as_case().is_some_and(|case| case.relation != Relation::Referee)
}

/// Those of the trial itself. The sides of a law are weighed on their own.
fn failures(trial: &AnyTrial, accused: &mut dyn Binary, other: &mut dyn Binary) -> Result<Vec<Suspect>, Halt> {
    let mut found = Suspect::all_in(Pair { accused, other: Some(other) }.rule(trial)?, trial);
    found.retain(|suspect| {
        suspect.is_of_case() == trial.as_case().is_some() && (!is_law(trial) || *suspect.fault() == Fault::Disagreement)
    });
    Ok(found)
}

fn weigh_part(trial: AnyTrial, head: &mut dyn Binary, baseline: &mut dyn Binary) -> Result<Weighed, Halt> {
    let mut regressions = failures(&trial, head, baseline)?;
    let job = trial.job(head.dialect());
    let (now, before) = (head.run(&job)?, baseline.run(&trial.job(baseline.dialect()))?);
    let answers = now.outcome.answer().zip(before.outcome.answer()).filter(|_| !is_law(&trial));
    if let Some(claim) = answers.and_then(|(now, before)| Claim::lost(&trial, &job, now, before)) {
        regressions.extend(failures(&claim, head, baseline)?);
    }
    // To say nothing puts no answer right. The oracle knows whether a refusal does.
    let may_be_right = now.completed || matches!(now.outcome, Outcome::Refused(_));
    let fixes = if regressions.is_empty() && may_be_right { failures(&trial, baseline, head)? } else { Vec::new() };
    // To read what the baseline lacks is a new feature.
    let shows = |sign| !before.completed && profile::active().shows(sign, &before.log);
    let is_lacking = shows(Sign::Unparsed) || shows(Sign::NotImplemented) || before.outcome.usage_error().is_some();
    let fix =
        fixes.into_iter().find(|fix| *fix.fault() != Fault::Hang && !(is_lacking && *fix.fault() == Fault::Refusal));
    let unjudged = answers.filter(|_| regressions.is_empty() && fix.is_none()).and_then(|(own, other)| {
        let Ok(Difference::Contradictory(point)) = compare(own, other, false) else { return None };
        let place = if point.is_empty() { String::new() } else { format!(" at {point}") };
        Some(format!("the answer changed{place}, from {} to {}", before.outcome, now.outcome))
    });
    Ok(Weighed { trial, regressions, fix, unjudged })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::Corpus;
    use crate::trial::analysis::testing::{Ending, Scripted, WINDOW, question};

    #[test]
    fn a_refusal_in_place_of_a_crash_is_a_fix_only_on_invalid_input() {
        let is_fixed = |valid| {
            let witness = Corpus::built_in().witnesses().find(|witness| witness.has_valid_input() == valid).unwrap();
            let trial = Suspect::stored(witness, &witness.case("").unwrap()).unwrap().trial();
            let ending = |outcome| Ending(vec![Some(outcome); 32]);
            let [mut head, mut baseline] =
                [Outcome::Refused("no".into()), Outcome::Crashed("Not_found".into())].map(ending);
            weigh(&trial, &mut head, &mut baseline).unwrap().iter().any(|part| part.fix.is_some())
        };
        assert_eq!([false, true].map(is_fixed), [true, false]);
    }

    #[test]
    fn an_answer_that_mends_a_law_is_not_also_called_unjudged() {
        let [whole, projected] = ["EF(accepting)", "EF(accepting); projectresult(p)"]
            .map(|formula| Case::refereed(question(WINDOW, formula)));
        let sides = [whole.sides, projected.sides].concat();
        let law: AnyTrial = Arc::new(Case { model: whole.model, relation: Relation::Projection, sides });
        let projecting = |set| Scripted::answering(&[("projectresult", set), ("EF", "p >= 0 & p <= 2")]);
        let fixed_and_unjudged = |set| {
            let parts = weigh(&law, &mut projecting(set), &mut projecting("p >= 0")).unwrap();
            (parts.iter().any(|part| part.fix.is_some()), parts.iter().any(|part| part.unjudged.is_some()))
        };
        assert_eq!(["p >= 0 & p <= 2", "p >= 0 & p <= 5"].map(fixed_and_unjudged), [(true, false), (false, true)]);
    }
}
