//! What IMITATOR wrote for a user's files, against the oracle of its analysis.

use std::sync::Arc;

use super::expectation::{has_ended, said};
use super::listing::listing_job;
use super::reading::{meaning, order_matters, steering, unfolded};
use crate::check::{self, Case, Difference, Doubt, Fault, Verdict};
use crate::constraint::Point;
use crate::language::Construct;
use crate::model::{Dialect, Formula, Meaning, Mode, Property, Unary};
use crate::query::{Answer, Outcome, Question, Soundness};
use crate::referee::{Declined, Referee};
use crate::subject::{Halt, Job, Output};
use crate::trial::analysis::{Export, Given, StandIn, exemplifies, other_optimum, plain_beneath};
use crate::trial::language::in_plain_names;
use crate::trial::{AnyTrial, Binary, Flaw, Ruling};

const INAPPLICABLE: Ruling = Ruling::Inconclusive(Doubt::Inapplicable);

pub fn given(job: &Job) -> Option<Given> {
    let of = |meaning| Given::new(meaning, job.property.as_deref(), &steering(&job.options));
    let given = of(meaning(job)?)?;
    // The oracle's own product of the automata would have locations that nothing can name.
    let named = given.needs_a_product().then(|| of(unfolded(job)?)).flatten();
    named.filter(|named| named.trial().is_some()).or(Some(given))
}

/// The run that the oracle judges. A state space is only printed if that is asked for.
pub fn run_under_test(job: &Job) -> Job {
    if job.options.value("-mode") == Some("statespace") { listing_job(job) } else { job.clone() }
}

/// `Fails` is about the files as written, and `FailsAsCase` about a plain question on a reprint of them.
pub fn judge(job: &Job, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
    let output = binary.run(&run_under_test(job))?;
    if !has_ended(&output) {
        return Ok(Ruling::without_end(&output).unwrap_or(INAPPLICABLE));
    }
    if let Some(export) = Export::of(&job.options) {
        return super::exports::judge(export, job, &output, &mut StandIn::new(binary));
    }
    let Some(meaning) = meaning(job) else { return Ok(INAPPLICABLE) };
    if binary.dialect() == Dialect::Synclabs && order_matters(&meaning.model) {
        return Ok(Ruling::Inconclusive(super::reading::ORDER_UNSETTLED));
    }
    let files = output.files.iter().map(|(name, text)| (name.clone(), text.replace("___", "__"))).collect();
    let renamed = Output { outcome: in_plain_names(&output.outcome), files, ..Output::clone(&output) };
    let ruling = match (given(job), plain_question(job, &meaning)) {
        (Some(given), _) => given.judge(renamed.clone(), binary)?,
        (None, Some(question)) if !question.property.projection.is_empty() => {
            projection(&question, &renamed.outcome, &mut StandIn::new(binary))?
        }
        _ => INAPPLICABLE,
    };
    Ok(match ruling {
        Ruling::Fails(flaw) => Ruling::Fails(with_warning(flaw, job, &output)),
        other => against_reprint(job, &meaning, &renamed, binary)?.map_or(other, Ruling::Fails),
    })
}

fn with_warning(flaw: Flaw, job: &Job, output: &Output) -> Flaw {
    let warned = output.outcome.answer().is_some_and(|answer| answer.warned)
        || job.property.as_deref().is_some_and(exemplifies) && output.log.contains("may be invalid");
    let verdict = format!("{}{}", flaw.verdict, if warned { "; IMITATOR warned of these options" } else { "" });
    Flaw { verdict, said: if flaw.said.is_empty() { said(output) } else { flaw.said }, ..flaw }
}

/// `None` if the property is more than that.
fn plain_question(job: &Job, meaning: &Meaning) -> Option<Question> {
    let property = meaning.property.clone().filter(|_| job.property.as_deref().and_then(plain_beneath).is_none())?;
    Some(Question { model: Arc::new(meaning.model.clone()), property, options: steering(&job.options) })
}

/// The same question as a trial on a reprint of the files.
pub fn reprint(job: &Job) -> Option<AnyTrial> {
    let meaning = meaning(job).filter(|_| Export::of(&job.options).is_none())?;
    let as_case = |question: Question| {
        let side = |asked: &Question| check::Side {
            property: asked.property.clone(),
            options: asked.options.clone(),
            rewrite: None,
        };
        let sides = vec![side(&unprojected(&question)), side(&question)];
        if question.property.projection.is_empty() {
            Case::refereed(question)
        } else {
            Case { model: question.model, relation: check::Relation::Projection, sides }
        }
    };
    given(job).and_then(|given| given.trial()).or_else(|| Some(Arc::new(as_case(plain_question(job, &meaning)?))))
}

fn unprojected(question: &Question) -> Question {
    Question { property: Property { projection: Vec::new(), ..question.property.clone() }, ..question.clone() }
}

fn disagreement(does: &str, valuation: Point, verdict: String, outcome: &Outcome) -> Flaw {
    Flaw { valuation, ..Flaw::new(Fault::Disagreement, does, verdict, outcome.to_string()) }
}

/// The referee judges the answer without `projectresult`, and the projection of that is exact.
fn projection(question: &Question, own: &Outcome, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
    let whole = unprojected(question);
    if let Err(declined) = Referee::understands(&whole.property) {
        return Ok(Ruling::Inconclusive(Doubt::Declined(declined)));
    }
    let (verdict, outcome) = (binary.verdict(&Case::refereed(whole.clone()))?, binary.ask(&whole)?);
    let (Verdict::Holds { .. }, Some(all), Some(answer)) = (&verdict, outcome.answer(), own.answer()) else {
        return Ok(verdict.into());
    };
    if question.property.mode == Mode::Witness && all.soundness != Soundness::Exact {
        return Ok(Ruling::Inconclusive(Doubt::Declined(Declined::Unsettled("a projected witness"))));
    }
    let projected = Answer { set: all.set.project(|name| question.property.projection.contains(name)), ..all.clone() };
    Ok(match check::compare(answer, &projected, false) {
        Err(_) => Ruling::Inconclusive(Doubt::TooComplex),
        Ok(Difference::Same) => Ruling::Holds { trivial: false },
        Ok(Difference::Compatible(_)) if projected.soundness == Soundness::Exact => Ruling::Holds { trivial: false },
        Ok(Difference::Compatible(_)) => Ruling::Inconclusive(Doubt::NoClaim),
        Ok(Difference::Contradictory(point)) => {
            let verb = if answer.set.contains(&point) { "includes" } else { "leaves out" };
            let verdict =
                format!("the projection of the right answer is {}, and this one {verb} {point}", projected.set);
            Ruling::Fails(disagreement("projects its answer wrongly", point, verdict, own))
        }
    })
}

/// Where a question has one right answer, two exact ones for one meaning prove a fault.
fn against_reprint(job: &Job, meaning: &Meaning, own: &Output, binary: &mut dyn Binary) -> Result<Option<Flaw>, Halt> {
    let exact = |output: &Output| {
        let answer = output.outcome.answer().filter(|answer| answer.soundness == Soundness::Exact && !answer.warned)?;
        Some(answer.set.within(&meaning.model.domain()))
    };
    let Some(Property { mode: Mode::Synth, formula, .. }) = &meaning.property else { return Ok(None) };
    let Some(trial) = reprint(job) else { return Ok(None) };
    // These may stop at any of several sets.
    let has_a_choice = matches!(formula, Formula::Unary(Unary::EfTmin, _))
        || trial.traits().family == crate::triage::Family::InverseMethod
        || job.options.has("-ih");
    if has_a_choice || meaning.constructs.contains(&Construct::Undefined) || exact(own).is_none() {
        return Ok(None);
    }
    let other = binary.run_briefly(&trial.job(binary.dialect()))?;
    let Some((ours, theirs)) = exact(own).zip(exact(&other)) else { return Ok(None) };
    let point = match formula {
        Formula::Optimum(..) => other_optimum(&ours, &theirs, formula),
        _ => super::expectation::contradiction(own, &other)
            .filter(|point| ours.contains(point) != theirs.contains(point)),
    };
    Ok(point.map(|point| {
        let verdict = format!(
            "for a reprint that means the same, IMITATOR says {}, and both answers cannot be right at {point}",
            other.outcome
        );
        disagreement("gives two answers for one meaning", point, verdict, &own.outcome)
    }))
}
