//! `#exemplify`: a positive example is a real run to the goal, and the step that a negative one calls impossible is.

use serde::{Deserialize, Serialize};

use super::oracle::{NO_CLAIM, beneath, flaw_at, telling_features};
use super::replay::State;
use super::settings;
use super::study::{Kind, Study};
use crate::check::{Case, Fault};
use crate::model::{Binary as Until, Expr, Formula, Model, Property, Unary};
use crate::query::{ExampleRun, Flag, Options, Outcome, Question, read_runs};
use crate::subject::Halt;
use crate::trial::{Binary, Flaw, Ruling, Trial};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Examples;

pub fn changes_states(flag: &Flag) -> bool {
    crate::profile::active().changes_zones(&flag.name)
}

/// What is wrong with one run: the fault, the words for a title, and the detail.
type Mistake = (Fault, &'static str, String);

fn replay(model: &Model, property: &Property, run: &ExampleRun) -> Result<(), Mistake> {
    let unreal = |detail: String| (Fault::TooMuch, "prints a run that the model does not have", detail);
    let state = |printed| State::new(model, printed).ok_or_else(|| unreal("names a location that is not there".into()));
    let mut current = state(&run.start)?;
    if !current.is_initial() {
        return Err(unreal("does not start in an initial state".into()));
    }
    let astray = |detail: String| (Fault::Disagreement, "prints a run that does not meet the property", detail);
    // A run may go on after it has met the property, and a run to a cycle may end anywhere on it.
    let meets = |state: &State<'_>| match &property.formula {
        Formula::Unary(_, goal) | Formula::Binary(_, _, goal) => {
            state.satisfies(goal) && property.window.as_ref().is_none_or(|window| state.can_wait_for(window))
        }
        _ => true,
    };
    let mut met = meets(&current);
    for (step, number) in run.steps.iter().zip(1..) {
        let next = state(&step.target)?;
        let successors = current.successors(step, &next);
        if !step.possible {
            let detail = format!("calls its step {number} impossible, and the model can take it");
            return if successors.is_empty() {
                Ok(())
            } else {
                Err((Fault::TooLittle, "calls a possible step impossible", detail))
            };
        }
        if !successors.contains(&next.values) {
            return Err(unreal(format!("has a step {number}, to {}, that the model cannot take", next.values)));
        }
        if let Formula::Binary(_, hold, _) = &property.formula
            && run.positive
            && !met
            && !current.satisfies(hold)
        {
            return Err(astray(format!("takes its step {number} where `{hold}` is false")));
        }
        met |= meets(&next);
        current = next;
    }
    match (run.positive, met) {
        (false, _) => Err((Fault::TooLittle, "calls a possible step impossible", "has no impossible step".into())),
        (true, false) if property.window.is_some() => {
            Err(astray("is not in the goal at any time of the interval".into()))
        }
        (true, false) => Err(astray("never reaches the goal".into())),
        (true, true) => Ok(()),
    }
}

impl Kind for Examples {
    const STORED_AS: &'static str = "example-runs";
    /// The manual advises the first two. With the third, a state shows every variable.
    const FIXED_OPTIONS: &'static str = "-merge none -comparison equality -no-var-autoremove -cycle-algo BFS";

    fn needs(&self, question: &Question) -> Vec<String> {
        // Then the option is the cause, and the rest is chance.
        if question.options.flags().iter().any(changes_states) {
            return Vec::new();
        }
        let cycle = matches!(question.property.formula, Formula::CycleThrough(_)).then(|| "a cycle".into());
        telling_features(question).into_iter().chain(cycle).collect()
    }

    fn fits(&self, Question { property, .. }: &Question) -> bool {
        match property.formula {
            Formula::Unary(Unary::Ef, _) | Formula::CycleThrough(_) => true,
            Formula::Binary(Until::Eu, ..) => property.window.is_none(),
            _ => false,
        }
    }

    fn is_promised(study: &Study<Self>) -> bool {
        let options = &study.question.options;
        !options.flags().iter().any(changes_states) && settings::are_sound(options, study.kind.engine(&study.question))
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let (output, Question { model, property, options }) = (study.run(binary)?, &study.question);
        let plain = Question { options: study.job(binary.dialect()).options, ..study.question.clone() };
        if let Some(ruling) = Ruling::without_end(&output) {
            let crashed = matches!(output.outcome, Outcome::Crashed(_));
            return Ok(if crashed { beneath(&Case::refereed(plain), binary)?.unwrap_or(ruling) } else { ruling });
        }
        let Some(runs) = output.result().and_then(read_runs) else { return Ok(NO_CLAIM) };
        let clocked = model.prepared_for(&Formula::Unary(Unary::EfTmin, Expr::TRUE).into());
        for (run, number) in runs.iter().zip(1..) {
            let Some(run) = run else {
                let verdict = format!("Run {number} is not the JSON that the manual promises");
                return Ok(Ruling::Fails(Flaw::new(
                    Fault::crash("unreadable run"),
                    "prints an unreadable run",
                    verdict,
                    String::new(),
                )));
            };
            let valuation = run.start.values.over(&model.parameters);
            let outside = (
                Fault::Disagreement,
                "prints a run that does not meet the property",
                "lies outside its own constraint".into(),
            );
            let mistake =
                replay(&clocked, property, run).err().or((!run.alike.contains(&valuation)).then_some(outside));
            if let Some((fault, does, detail)) = mistake {
                let flaw = flaw_at(fault, does, &valuation, format!("Run {number} {detail}"), run);
                return Ok(beneath(&Case::refereed(plain), binary)?.unwrap_or(flaw));
            }
        }
        if runs.is_empty() && settings::with_effect(options, settings::Effect::Truncates) == Options::default() {
            let outcome = binary.ask(&plain)?;
            if let Some(point) = outcome.answer().and_then(|answer| answer.at_least()?.simple_point()) {
                let (point, does) = (point.over(&model.parameters), "prints no run where there is one");
                let flaw = flaw_at(
                    Fault::TooLittle,
                    does,
                    &point,
                    format!("No run is printed, and `#synth` gives {outcome}"),
                    "no run",
                );
                return Ok(beneath(&Case::refereed(plain), binary)?.unwrap_or(flaw));
            }
            // To print no run is right only if there is none.
            return Ok(beneath(&Case::refereed(plain), binary)?.unwrap_or(Ruling::Holds { trivial: true }));
        }
        Ok(Ruling::Holds { trivial: runs.is_empty() })
    }
}

#[cfg(test)]
mod tests {
    use super::super::plain::Plain;
    use super::super::testing::{Scripted, WINDOW, fault, question, result};
    use super::*;
    use crate::model::Dialect;
    use crate::trial::Trial;

    /// One step from `l0` at `p = 1`.
    fn judged(formula: &str, nature: &str, delay: &str, arrival: &str) -> Option<Fault> {
        let state = |location: &str, time: &str| {
            let clocks = serde_json::json!({"p": "1", "x": time, "global_time": time});
            serde_json::json!({"state": {"location": {"pta": location}, "continuous_variables": clocks}})
        };
        let step = serde_json::json!({"transition": {"nature": nature, "duration": delay, "action": "a"}});
        let kind = if nature == "concrete" { "concrete" } else { "negative" };
        let run = serde_json::json!({"run": {"nature": kind, "steps": [state("l0", "0"), step, state("l1", arrival)]}});
        let printed =
            format!("BEGIN RESULT\n Run #1\n equivalent (discrete) run:\n p >= 0\n Run nature: any\n{run}\nEND RESULT");
        let study = Study::new(question(WINDOW, formula), true, Examples).unwrap();
        fault(&study, &mut Scripted::printing(&[("#exemplify", "model.res", &printed)]))
    }

    #[test]
    fn a_positive_run_keeps_to_guards_invariants_and_its_own_clocks() {
        assert_eq!(judged("EF(accepting)", "concrete", "3/2", "3/2"), None);
        for (delay, arrival) in [("1/2", "1/2"), ("3", "3"), ("1", "2")] {
            assert_eq!(judged("EF(accepting)", "concrete", delay, arrival), Some(Fault::TooMuch));
        }
    }

    #[test]
    fn a_positive_run_meets_the_property() {
        assert_eq!(judged("EF_[3, 4](accepting)", "concrete", "2", "2"), None);
        assert_eq!(judged("E (False) U (loc[pta] = l0)", "concrete", "2", "2"), None);
        for formula in ["EF(False)", "EF_[0, 2)(accepting)", "E (accepting) U (accepting)"] {
            assert_eq!(judged(formula, "concrete", "2", "2"), Some(Fault::Disagreement));
        }
    }

    #[test]
    fn a_run_that_need_only_survive_shrinks_first_to_its_synthesis_with_the_same_clock() {
        let study = Study::new(question(WINDOW, "DeadlockFree"), true, Plain).unwrap();
        let job = study.smaller().next().unwrap().job(Dialect::Current);
        assert!(job.property.unwrap().contains("#synth"));
        assert_eq!(job.model, study.job(Dialect::Current).model);
    }

    #[test]
    fn no_run_is_wrong_where_the_answer_wrongly_says_that_there_is_none() {
        let study = Study::new(question(WINDOW, "EF(accepting)"), true, Examples).unwrap();
        let nothing =
            [("#exemplify", "model.res", "BEGIN RESULT\nEND RESULT"), ("#synth", "model.res", &result("False"))];
        assert!(matches!(study.judge(&mut Scripted::printing(&nothing)), Ok(Ruling::FailsAsCase(_))));
    }

    #[test]
    fn an_impossible_step_is_impossible() {
        assert_eq!(judged("EF(accepting)", "impossible", "1/2", "1/2"), None);
        assert_eq!(judged("EF(accepting)", "impossible", "1", "1"), Some(Fault::TooLittle));
    }
}
