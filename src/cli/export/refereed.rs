//! The expected answer of a bug that no build at hand gets right. IMITATOR's runner compares text, so the answer must
//! be one whose text is sure: that of another run, or a set that can be printed in one way only.

use std::sync::Arc;

use super::entry::Test;
use super::known::job_of;
use crate::check::game;
use crate::constraint::{Atom, Comparison, Convex, Linear, Point, Rational, Union};
use crate::corpus::{Command, Witness};
use crate::model::{Dialect, Formula, Mode, Unary};
use crate::query::{Answer, KEEP_VARIABLES, Question, Soundness};
use crate::referee::{Effort, Referee, Truth};
use crate::subject::Job;
use crate::text::counted;
use crate::trial::analysis::at_optimum;
use crate::trial::written::{Budget, printed_constraint};
use crate::trial::{Binary, CachingRunner};

pub fn unknown(job: &Job, has_build: bool) -> Test {
    let why = if has_build { "this build does not get it right" } else { "no build was given" };
    let source = format!(
        "Nothing establishes its text: {why}, and the referee cannot supply it. Export it again with --imitator and a build that is right."
    );
    Test { job: job.clone(), contents: Vec::new(), source }
}

/// In IMITATOR's style, and whether it has no other way to print the set.
pub fn as_imitator_prints(set: &Union) -> (String, bool) {
    let atom = |atom: &Atom| {
        let numbers = atom.linear().terms().iter().map(|(_, factor)| factor).chain([atom.linear().constant()]);
        let sign = if atom.is_equality() { Rational::ONE } else { (-1).into() };
        let whole = atom.linear().times(&(&sign * &Rational::common_denominator(numbers)));
        let positive = whole.select(|name| whole.coefficient(name).is_some_and(Rational::is_positive));
        let left: Linear = positive.with_constant(whole.constant().clone().max(Rational::ZERO));
        format!("{left} {} {}", atom.comparison().flipped().symbol(), left.clone().minus(&whole))
    };
    let part = |part: &Convex| {
        if part.atoms().is_empty() {
            "True".into()
        } else {
            part.atoms().iter().map(atom).collect::<Vec<_>>().join("\n& ")
        }
    };
    let sure =
        set.parts().len() <= 1 && set.parts().iter().all(|part| part.atoms().len() <= 1 && part.names().len() <= 1);
    (
        if set.parts().is_empty() {
            "False".into()
        } else {
            set.parts().iter().map(part).collect::<Vec<_>>().join("\nOR\n ")
        },
        sure,
    )
}

/// At how many valuations the referee found the answer right, if that is a verdict.
pub fn upholds(question: &Question, answer: &Answer, witness: &Witness, budget: &Budget) -> Option<String> {
    let suspects = std::slice::from_ref(&witness.manifest.valuation);
    let (failures, tally) = question.audit(answer, suspects, &|_| budget.stop.check().is_ok()).ok()?;
    (failures.is_empty() && tally.is_conclusive()).then(|| counted(tally.judged as u64, "valuation"))
}

fn exactly(set: Union) -> Answer {
    Answer { set, soundness: Soundness::Exact, warned: false }
}

/// What the command said when the witness was made.
pub fn exact_answer(command: &Command) -> Option<Answer> {
    command.said.strip_suffix(" (exact)")?.parse().ok().map(exactly)
}

/// With no part empty, no atom implied, and no part within another.
fn tidied(set: &Union) -> Union {
    let mut parts: Vec<Convex> = Vec::new();
    for part in set.parts().iter().filter(|part| !part.is_empty()) {
        if !parts.iter().any(|other| part.is_subset(other)) {
            parts.retain(|other| !other.is_subset(part));
            parts.push(part.clone().irredundant_within(&Convex::default()));
        }
    }
    parts.into_iter().collect()
}

pub fn test(
    witness: &Witness,
    job: &Job,
    question: &Question,
    mut build: Option<&mut CachingRunner>,
    budget: &Budget,
) -> Test {
    let limited = job.options.flags().iter().any(|flag| flag.name.ends_with("-limit") || flag.name == "-ih");
    let many_are_right = limited || question.property.mode == Mode::Witness && !question.model.parameters.is_empty();
    // Without an initial state, some analyses answer and others refuse.
    if many_are_right || question.model.start().is_empty() {
        return unknown(job, build.is_some());
    }
    let found = build.as_deref_mut().and_then(|build| by_second_command(witness, job, question, build, budget));
    let found = found.or_else(|| by_guess(witness, job, question, build.as_deref_mut(), budget));
    found
        .or_else(|| by_pinning(witness, job, question, build.as_deref_mut()))
        .unwrap_or_else(|| unknown(job, build.is_some()))
}

fn by_second_command(
    witness: &Witness,
    job: &Job,
    question: &Question,
    build: &mut CachingRunner,
    budget: &Budget,
) -> Option<Test> {
    let (command, letter) = witness.manifest.contrast.as_ref().zip(('a'..='z').nth(witness.manifest.commands.len()))?;
    let other = job_of(witness, command, letter);
    let output =
        build.run(&other).ok().filter(|_| other.options.has(KEEP_VARIABLES) == job.options.has(KEEP_VARIABLES))?;
    let judged = upholds(
        question,
        output.outcome.answer().filter(|answer| answer.soundness == Soundness::Exact)?,
        witness,
        budget,
    )?;
    let source =
        format!("It expects the answer of the witness's second command, which the referee found right at {judged}.");
    Some(Test::answering(job, printed_constraint(&output)?, source))
}

/// The two extremes, the sets that the witness names, and what the build says of a reprint. A projection and an optimum
/// follow from the answer to the question beneath them.
fn by_guess(
    witness: &Witness,
    job: &Job,
    question: &Question,
    build: Option<&mut CachingRunner>,
    budget: &Budget,
) -> Option<Test> {
    let (model, manifest) = (&question.model, &witness.manifest);
    let (projection, formula) = (&question.property.projection, &question.property.formula);
    let mut whole = question.clone();
    whole.property.projection.clear();
    if let Formula::Optimum(_, goal, _) = formula {
        whole.property.formula = Formula::Unary(Unary::Ef, goal.clone());
    }
    let reprinted = build.and_then(|build| {
        Some(build.run_briefly(&Job::asking(&whole, build.dialect())).ok()?.outcome.answer()?.set.clone())
    });
    let kept = if job.options.has(KEEP_VARIABLES) { model.parameters.clone() } else { model.tested_parameters() };
    let valid = model.start().project(|name| kept.contains(name) || question.property.names().contains(name));
    let said = manifest.contrast.iter().chain(&manifest.commands).filter_map(exact_answer).map(|answer| answer.set);
    [Union::default(), Union::everything()].into_iter().chain(said).chain(reprinted).find_map(|set| {
        let set = tidied(&set.within(&valid));
        let is_optimum = matches!(formula, Formula::Optimum(..)) && !set.is_empty();
        let best = if is_optimum { at_optimum(&set, formula)? } else { set.clone() };
        let shown = tidied(&if projection.is_empty() { best } else { best.project(|name| projection.contains(name)) });
        let (text, true) = as_imitator_prints(&shown) else { return None };
        let judged = upholds(&whole, &exactly(set), witness, budget)?;
        Some(Test::answering(job, &text, format!("It expects an answer that the referee found right at {judged}.")))
    })
}

/// The model at the one valuation that refutes the answer, where the referee's word is the whole answer.
fn by_pinning(
    witness: &Witness,
    job: &Job,
    question: &Question,
    mut build: Option<&mut CachingRunner>,
) -> Option<Test> {
    let valuation: Point = witness.manifest.valuation.over(&question.model.parameters);
    let truth = Referee::new(&question.model, Effort::THOROUGH)
        .settle(&question.property, game(&job.options), &valuation)
        .ok()?;
    if truth == Truth::NoInitialState || !witness.manifest.fault.has_valuation() {
        return None;
    }
    let equations: Convex =
        valuation.iter().map(|(name, value)| Atom::new(name, Comparison::Equal, value.clone())).collect();
    let (mut bounded, mut constant) = (question.clone(), question.clone());
    Arc::make_mut(&mut bounded.model).initial.extend(equations.atoms().iter().cloned());
    Arc::make_mut(&mut constant.model).fix_parameters(&valuation);
    constant.property.fix_parameters(&valuation);
    let kept = question.model.tested_parameters();
    let equations = equations.project(|name| kept.contains(name) || job.options.has(KEEP_VARIABLES));
    [(bounded, equations), (constant, Convex::default())].into_iter().find_map(|(pinned, if_true)| {
        let set = if truth.holds() { if_true.into() } else { Union::default() };
        let (text, true) = as_imitator_prints(&set) else { return None };
        let job = Job::asking(&pinned, build.as_deref().map_or(Dialect::Current, CachingRunner::dialect));
        if let Some(build) = build.as_deref_mut() {
            build.run(&job).ok()?.outcome.answer()?.claim(&valuation).filter(|claim| *claim != truth.holds())?;
        }
        Some(Test::answering(
            &job,
            &text,
            format!("It expects the referee's answer, with the model fixed at {valuation}."),
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_is_printed_with_positive_integers_on_either_side() {
        for (set, text, sure) in [
            ("p <= 3", "3 >= p", true),
            ("p > 1/2", "2*p > 1", true),
            ("1 = 2*p", "2*p = 1", true),
            ("p >= 0", "p >= 0", true),
            ("False", "False", true),
            ("True", "True", true),
            ("p >= 7 & p < 9", "p >= 7\n& 9 > p", false),
        ] {
            assert_eq!(as_imitator_prints(&set.parse().unwrap()), (text.into(), sure));
        }
    }
}
