//! Steps that several oracles take.

use std::sync::Arc;

use crate::check::{Case, Doubt, Failure, Fault, Inquiry, Verdict, judge};
use crate::constraint::{Atom, Comparison, Name, Point, Union};
use crate::model::{Automaton, Expr, Formula, Location, Model, Property, Unary};
use crate::query::{Answer, Outcome, Question, Soundness};
use crate::referee::Referee;
use crate::subject::{Halt, Job};
use crate::triage::{Feature, Signature};
use crate::trial::{Binary, Flaw, Ruling};

/// The answer of a run, or else the ruling on it.
macro_rules! answer_of {
    ($outcome:expr) => {
        match $outcome {
            $crate::query::Outcome::Answered(answer) => answer,
            other => {
                let unfinished = $crate::trial::Ruling::Inconclusive($crate::check::Doubt::Unfinished);
                return Ok($crate::trial::Ruling::without_answer(other).unwrap_or(unfinished));
            }
        }
    };
}
pub(super) use answer_of;

pub const NO_CLAIM: Ruling = Ruling::Inconclusive(Doubt::NoClaim);

pub fn reach(goal: Expr) -> Property {
    Formula::Unary(Unary::Ef, goal).into()
}

pub fn at(automaton: &Name, location: &Name) -> Expr {
    Expr::At { automaton: automaton.clone(), location: location.clone() }
}

/// An answer that claims the valuations in the set, and says nothing of the others.
pub fn at_least(set: &Union) -> Answer {
    Answer { set: set.clone(), soundness: Soundness::Under, warned: false }
}

/// Judges a set as if IMITATOR had given it for the question. `referee` is the one of the question's model.
pub fn refute(question: &Question, answer: &Answer, referee: &mut Referee<'_>) -> Verdict {
    let (case, outcomes) = (Case::refereed(question.clone()), [Outcome::Answered(answer.clone())]);
    judge(&case, std::slice::from_ref(question), &outcomes, referee, Inquiry::default())
}

/// The ruling on a case, if it fails. A fault that shows there is not the fault of what builds on it.
pub fn beneath(case: &Case, binary: &mut dyn Binary) -> Result<Option<Ruling>, Halt> {
    Ok(Some(binary.verdict(case)?.failures()).filter(|failures| !failures.is_empty()).map(Ruling::FailsAsCase))
}

/// Judges the answer of an analysis that means the same as the plain question. `holds` says what that is.
pub fn judge_as(question: &Question, answer: &Answer, holds: &str, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
    let mut referee = Referee::new(&question.model, binary.effort());
    let verdict = refute(question, answer, &mut referee);
    let Verdict::Fails(failures) = &verdict else { return Ok(verdict.into()) };
    let flaw = failures.first().map(|failure| Ruling::Fails(wrong_set(failure, holds, &mut referee)));
    // Beside an observer, the plain question often does not end.
    let ends = binary.run_briefly(&Job::asking(question, binary.dialect()))?.outcome != Outcome::Unfinished;
    let plain = if ends { beneath(&Case::refereed(question.clone()), binary)? } else { None };
    Ok(plain.or(flaw).unwrap_or(NO_CLAIM))
}

/// `holds` completes "it is true that ...".
pub fn wrong_set(failure: &Failure, holds: &str, referee: &mut Referee<'_>) -> Flaw {
    let place = place(&failure.valuation);
    let (does, verdict) = match failure.fault {
        Fault::TooLittle => {
            ("misses valuations where the property holds", format!("leaves out {place}, though {holds}"))
        }
        Fault::NoInitialState => {
            ("includes valuations with no initial state", format!("includes {place}, which has no initial state"))
        }
        _ => (
            "includes valuations where the property fails",
            format!("includes {place}, where it is false that {holds}"),
        ),
    };
    let property = failure.case.properties().last();
    Flaw {
        fault: failure.fault.clone(),
        does: does.into(),
        valuation: failure.valuation.clone(),
        verdict: format!("The answer {verdict}"),
        evidence: property
            .and_then(|property| referee.evidence(property, crate::referee::Game::Forced, &failure.valuation)),
        said: failure.outcomes.last().map(Outcome::to_string).unwrap_or_default(),
    }
}

pub fn flaw_at(fault: Fault, does: &str, valuation: &Point, verdict: String, said: impl ToString) -> Ruling {
    Ruling::Fails(Flaw { valuation: valuation.clone(), ..Flaw::new(fault, does, verdict, said.to_string()) })
}

pub fn place(valuation: &Point) -> String {
    if valuation.is_empty() { "the only valuation".into() } else { valuation.to_string() }
}

pub fn said(answer: &Answer) -> String {
    Outcome::Answered(answer.clone()).to_string()
}

/// The features of the question that point at one piece of code, as the needs of a cause.
pub fn telling_features(question: &Question) -> Vec<String> {
    use Feature::{Rates, StartsInGoal, TimeInterval, Until, Urgency};
    let case = Case::refereed(question.clone());
    let failure = Failure { case, fault: Fault::TooMuch, valuation: Point::default(), outcomes: Vec::new() };
    let features = Signature::of(&failure).features.into_iter();
    let telling = features.filter(|feature| matches!(feature, StartsInGoal | TimeInterval | Until | Urgency | Rates));
    telling.map(|feature| feature.words().into()).collect()
}

/// IMITATOR wants a reference value for exactly the parameters that it keeps, which is only sure if all are tested.
pub fn keeps_its_parameters(model: &Model) -> bool {
    !model.parameters.is_empty() && model.tested_parameters() == model.parameters
}

pub fn has_initial_state(model: &Model, valuation: &Point) -> bool {
    !model.start().map(|linear| linear.at(valuation)).is_empty()
}

/// The model beside an automaton that follows its actions with a clock of its own, and starts in its first location.
pub fn observed(model: &Model, name: &Name, clock: &Name, locations: Vec<Location>) -> Arc<Model> {
    let mut both = model.clone();
    let initial = locations.first().map_or_else(|| name.clone(), |location| location.name.clone());
    let mut observer = Automaton { name: name.clone(), actions: Vec::new(), initial, locations };
    observer.declare_used_actions();
    both.automata.push(observer);
    both.clocks.push(clock.clone());
    both.initial.push(Atom::new(clock, Comparison::Equal, 0));
    Arc::new(both)
}
