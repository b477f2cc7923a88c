//! `EFpmin`, `EFpmax` and `EFtmin`. Reachability suggests a better valuation, and the referee proves it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::oracle::{NO_CLAIM, answer_of, at_least, beneath, flaw_at, judge_as, place, reach, said};
use super::settings::{self, Effect};
use super::study::{Kind, Study};
use crate::check::{Case, Doubt, Fault, Relation, Side, scope};
use crate::constraint::{Atom, Bound, Comparison, Convex, Linear, Name, Point, Rational, Union};
use crate::model::{Expr, Extremum, Formula, Mode, Model, Property, Unary, Window};
use crate::query::{Answer, Options, Outcome, Question, Soundness};
use crate::referee::{Effort, Game, Referee};
use crate::subject::Halt;
use crate::triage::Family;
use crate::trial::{Binary, Ruling};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Optimum;

impl Kind for Optimum {
    const STORED_AS: &'static str = "optimum";

    /// The first two are one algorithm.
    fn subject(&self, question: &Question) -> (&'static str, Family) {
        let family = Family::of(&question.property);
        (if family == Family::Optimisation { "EFpmin or EFpmax" } else { "EFtmin" }, family)
    }

    fn needs(&self, question: &Question) -> Vec<String> {
        super::oracle::telling_features(question)
    }

    fn fits(&self, question: &Question) -> bool {
        match &question.property.formula {
            Formula::Optimum(_, _, parameter) => question.model.tested_parameters().contains(parameter),
            formula => matches!(formula, Formula::Unary(Unary::EfTmin, _)),
        }
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let Question { model, property, options } = &study.question;
        let Some(&goal) = property.predicates().last() else { return Ok(NO_CLAIM) };
        let output = study.run(binary)?;
        if output.outcome == Outcome::Unfinished {
            return Ok(Ruling::Inconclusive(Doubt::Unfinished));
        }
        let by_time = matches!(property.formula, Formula::Unary(..));
        let side = |property, options| Side { property, options, rewrite: None };
        let unlimited = settings::without(options, &settings::with_effect(options, Effect::Truncates));
        let law = Case {
            model: model.clone(),
            relation: if by_time { Relation::Witness } else { Relation::Optimum },
            sides: vec![
                side(reach(goal.clone()), Options::default()),
                side(Property { mode: Mode::Synth, ..property.clone() }, unlimited),
            ],
        };
        if let Some(ruling) = beneath(&law, binary)? {
            return Ok(ruling);
        }
        let Outcome::Answered(answer) = &output.outcome else {
            return binary.verdict(&Case::refereed(study.question.clone())).map(Ruling::from);
        };
        let reaching = Question { model: model.clone(), property: reach(goal.clone()), options: Options::default() };
        // With `#witness`, these give only the bound on the parameter.
        let lists_valuations = by_time || property.mode == Mode::Synth;
        if let Some(set) = answer.at_least().filter(|_| lists_valuations) {
            let ruling = judge_as(&reaching, &at_least(set), "the goal is reachable", binary)?;
            if matches!(ruling, Ruling::Fails(_) | Ruling::FailsAsCase(_)) || answer.soundness != Soundness::Exact {
                return Ok(ruling);
            }
        }
        match &property.formula {
            _ if answer.soundness != Soundness::Exact => Ok(NO_CLAIM),
            Formula::Optimum(extremum, _, parameter) => best_value(&reaching, *extremum, parameter, answer, binary),
            _ => least_time(model, goal, answer, property.mode, binary),
        }
    }
}

/// The best value that the set comes near. `None` if it is empty or has no best.
pub fn bound(set: &Union, extremum: Extremum, name: &Name) -> Option<Bound> {
    let ranges = set.parts().iter().filter_map(|part| part.interval(name));
    let ends: Vec<Bound> =
        ranges.map(|range| if extremum == Extremum::Min { range.low } else { range.high }).collect::<Option<_>>()?;
    let rank = |end: &Bound| (if extremum == Extremum::Min { end.value.clone() } else { -&end.value }, end.strict);
    ends.into_iter().min_by_key(rank)
}

/// A valuation of `set` that is better than all those of `other`.
pub fn better(set: &Union, other: &Union, extremum: Extremum, name: &Name) -> Option<Point> {
    if other.is_empty() {
        return set.simple_point();
    }
    let Bound { value, strict } = bound(other, extremum, name)?;
    let comparison = if strict { Comparison::AtMost } else { Comparison::Less };
    let comparison = if extremum == Extremum::Min { comparison } else { comparison.flipped() };
    set.within(&Convex::default().and([Atom::new(name, comparison, value)])).simple_point()
}

fn best_value(
    reaching: &Question,
    extremum: Extremum,
    parameter: &Name,
    answer: &Answer,
    binary: &mut dyn Binary,
) -> Result<Ruling, Halt> {
    let outcome = binary.ask(reaching)?;
    let (all, model) = (answer_of!(&outcome), &reaching.model);
    if all.soundness != Soundness::Exact {
        return Ok(NO_CLAIM);
    }
    let reachable = all.set.within(&scope(model));
    if let Some(point) = better(&reachable, &answer.set, extremum, parameter).map(|point| point.over(&model.parameters))
    {
        return Ok(match Referee::new(model, binary.effort()).settle(&reaching.property, Game::Forced, &point) {
            Ok(truth) if truth.holds() => {
                let verdict = format!("The goal is reachable at {point}, and the answer has no `{parameter}` as good");
                flaw_at(Fault::TooLittle, "misses a better value", &point, verdict, said(answer))
            }
            Ok(_) => beneath(&Case::refereed(reaching.clone()), binary)?.unwrap_or(NO_CLAIM),
            Err(declined) => Ruling::Inconclusive(Doubt::Declined(declined)),
        });
    }
    Ok(match better(&answer.set, &all.set, extremum, parameter) {
        Some(point) => {
            let verdict = format!("The answer allows {point}, and `EF` has no `{parameter}` as good");
            let flaw = flaw_at(
                Fault::Disagreement,
                "gives a value that does not reach the goal",
                &point,
                verdict,
                said(answer),
            );
            beneath(&Case::refereed(reaching.clone()), binary)?.unwrap_or(flaw)
        }
        None => Ruling::Holds { trivial: answer.set.is_empty() },
    })
}

fn reach_by(goal: &Expr, deadline: Linear) -> Property {
    let window = Window { from: 0.into(), from_open: false, to: Some(deadline), to_open: false };
    Property { window: Some(window), ..reach(goal.clone()) }
}

/// A time well after some valuation of the answer reaches the goal. Asking about all later ones need not end.
fn horizon(model: &Model, goal: &Expr, answer: &Answer) -> Option<i64> {
    let point = answer.set.within(&scope(model)).simple_point()?.over(&model.parameters);
    let mut referee = Referee::new(model, Effort::CAREFUL);
    let mut reaches = |time: i64| referee.settle(&reach_by(goal, time.into()), Game::Forced, &point).ok();
    let mut times = (0..24).map(|power| 1 << power).map_while(|time| Some((time, reaches(time)?.holds())));
    times.find(|(_, reached)| *reached).map(|(time, _)| time + 1)
}

/// The manual says that the answer may be off by a small constant, so a valuation is late only by a margin.
fn least_time(
    model: &Model,
    goal: &Expr,
    answer: &Answer,
    mode: Mode,
    binary: &mut dyn Binary,
) -> Result<Ruling, Halt> {
    let (mut timed, time) = (model.clone(), model.fresh_name("deadline"));
    timed.parameters.push(time.clone());
    timed.initial.push(Atom::new(&time, Comparison::AtLeast, 0));
    let horizon = (binary.effort() == Effort::THOROUGH).then(|| horizon(model, goal, answer)).flatten();
    timed.initial.extend(horizon.map(|horizon| Atom::new(&time, Comparison::AtMost, horizon)));
    let property = reach_by(goal, Linear::from(&time));
    let outcome = binary.ask(&Question { model: Arc::new(timed), property, options: Options::default() })?;
    let Some(by) = outcome.answer().filter(|by| by.soundness == Soundness::Exact) else { return Ok(NO_CLAIM) };
    let Some(least) = bound(&by.set, Extremum::Min, &time) else { return Ok(Ruling::Holds { trivial: true }) };
    let within = |deadline: &Rational| {
        by.set.map(|linear| linear.at(&Point::default().with(&time, deadline.clone()))).within(&scope(model))
    };
    let mut referee = Referee::new(model, binary.effort());
    let mut reaches = |deadline: &Rational, point: &Point| {
        let truth = referee.settle(&reach_by(goal, deadline.clone().into()), Game::Forced, point);
        truth.map(|truth| truth.holds()).ok()
    };
    let simple = |set: &Union| set.simple_point().map(|point| point.over(&model.parameters));
    let (soon, given) = (&least.value + &Rational::ONE.half().half(), answer.set.within(&scope(model)));
    let (Ok(late), Ok(missed)) = (given.minus(&within(&soon)), within(&least.value).minus(&given)) else {
        return Ok(Ruling::Inconclusive(Doubt::TooComplex));
    };
    if let Some((point, quick)) = simple(&late).zip(simple(&within(&soon))) {
        if reaches(&soon, &point) != Some(false) || reaches(&soon, &quick) != Some(true) {
            return Ok(NO_CLAIM);
        }
        let verdict =
            format!("The answer includes {point}, which does not reach the goal by time {soon} as {quick} does");
        return Ok(flaw_at(
            Fault::TooMuch,
            "includes valuations that are not the quickest",
            &point,
            verdict,
            said(answer),
        ));
    }
    Ok(match simple(&missed).filter(|_| mode == Mode::Synth) {
        Some(point) if reaches(&least.value, &point) == Some(true) => {
            let verdict =
                format!("The answer leaves out {}, which reaches the goal at time {}", place(&point), least.value);
            flaw_at(Fault::TooLittle, "misses valuations that are among the quickest", &point, verdict, said(answer))
        }
        Some(_) => NO_CLAIM,
        None => Ruling::Holds { trivial: false },
    })
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Scripted, fault, question};
    use super::*;

    const LATE_START: &str = "loc l0: invariant x <= p when x > 1 sync a goto l1; accepting loc l1: invariant True";

    #[test]
    fn an_optimum_that_is_only_approached_must_still_be_approached() {
        let judged = |given: &str| {
            let study = Study::new(question(LATE_START, "EFpmin(accepting, p)"), false, Optimum).unwrap();
            fault(&study, &mut Scripted::answering(&[("EFpmin", given), ("EF(", "p > 1")]))
        };
        assert_eq!(judged("p > 1 & 2 > p"), None);
        assert_eq!(judged("p > 2"), Some(Fault::TooLittle));
    }

    #[test]
    fn the_quickest_valuations_are_all_there_and_no_other() {
        let judged = |given: &str| {
            let locations =
                "loc l0: invariant True when x >= p & x >= 1 sync a goto l1; accepting loc l1: invariant True";
            let study = Study::new(question(locations, "EFtmin(accepting)"), false, Optimum).unwrap();
            let by = "p >= 0 & deadline0 >= p & deadline0 >= 1";
            fault(&study, &mut Scripted::answering(&[("EFtmin", given), ("EF_", by), ("EF(", "p >= 0")]))
        };
        assert_eq!(judged("p >= 0 & 10001 >= 10000*p"), None);
        assert_eq!(judged("p >= 0 & 2 >= p"), Some(Fault::TooMuch));
        assert_eq!(judged("p = 0"), Some(Fault::TooLittle));
    }
}
