//! The export of a user's files.

use std::sync::Arc;

use super::expectation::{Expectation, has_ended, said};
use super::listing::{listing, listing_job, mismatch};
use super::{FileTrial, reading};
use crate::check::{Doubt, Fault};
use crate::model::Meaning;
use crate::query::{KEEP_VARIABLES, Options, Outcome};
use crate::subject::{Halt, Job, Output};
use crate::trial::analysis::Export;
use crate::trial::language::Rich;
use crate::trial::{AnyTrial, Binary, Flaw, Ruling};

/// Deep enough to run the code of a small report, and shallow enough to end.
const FIRST_STATES: &str = "-mode statespace -depth-limit 8";
const ANY_PROPERTY: &str = "property := #synth Valid;\n";

/// `output` is that of `job`, which ran to its end.
pub fn judge(export: Export, job: &Job, output: &Output, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
    let holds = Ruling::Holds { trivial: false };
    if export == Export::SYNTAX {
        return Ok(holds);
    }
    let Some(text) = export.file(output).filter(|_| export.is_readable()) else {
        return Ok(Ruling::Inconclusive(Doubt::NoClaim));
    };
    if let malformed @ Ruling::Fails(_) = export.judge_form(text) {
        return Ok(malformed);
    }
    if export == Export::MODEL {
        let back = binary.run(&Job { model: text.into(), options: Export::SYNTAX.option(), ..Job::default() })?;
        if !has_ended(&back) && back.outcome != Outcome::Unfinished {
            let (does, verdict) = ("writes a file that does not read back", "IMITATOR does not accept its own export");
            return Ok(Ruling::Fails(Flaw::new(Fault::Refusal, does, verdict.into(), said(&back))));
        }
    }
    let ruling = match origin(export.analysis(job)) {
        Some(origin) => export.trial(origin).judge(binary)?,
        None => holds,
    };
    if export != Export::MODEL || matches!(ruling, Ruling::Fails(_)) {
        return Ok(ruling);
    }
    Ok(other_states(job, binary)?.map_or(ruling, Ruling::Fails))
}

/// Whether each location and edge of the plain model is one that an export must have, under the same name.
fn is_literal(meaning: &Meaning) -> bool {
    let model = &meaning.model;
    let mut names = model.clocks.iter().chain(&model.parameters).chain(model.automata.iter().map(|it| &it.name));
    let mut declared = model.clone();
    declared.declare_used_actions();
    let uses_its_actions =
        declared.automata.iter().zip(&model.automata).all(|(a, b)| a.actions.len() == b.actions.len());
    meaning.origins.is_none() && uses_its_actions && !names.any(|name| name.as_str().contains("__"))
}

/// The analysis as a trial, which tells the gate's oracle whether it can compare the export part by part.
fn origin(analysis: Job) -> Option<AnyTrial> {
    let asking_nothing = Job { property: Some(ANY_PROPERTY.into()), ..analysis.clone() };
    let job = if analysis.property.is_some() { analysis } else { asking_nothing.clone() };
    if reading::meaning(&asking_nothing).is_none_or(|meaning| is_literal(&meaning)) {
        return Some(Arc::new(FileTrial { job, expected: Expectation::NoCrash }));
    }
    Some(Arc::new(Rich::read(&job).or_else(|_| Rich::read(&asking_nothing)).ok()?))
}

/// An export must have the states of its model, whatever the property can tell of them.
fn other_states(job: &Job, binary: &mut dyn Binary) -> Result<Option<Flaw>, Halt> {
    let keeping = Options::trusted(KEEP_VARIABLES);
    let exported = binary.run(&Job { options: job.options.with(&keeping), ..job.clone() })?;
    let Some(text) = Export::MODEL.file(&exported) else { return Ok(None) };
    let listed =
        listing_job(&Job { property: None, options: Options::trusted(FIRST_STATES).with(&keeping), ..job.clone() });
    let (before, after) = (binary.run(&listed)?, binary.run(&Job { model: text.into(), ..listed })?);
    Ok(listing(&after).zip(listing(&before)).and_then(|(after, before)| mismatch(after, before)).map(|how| {
        let verdict = format!("the export has other states than the model: read back, {how}");
        Flaw::new(Fault::Disagreement, "changes the states", verdict, said(&exported))
    }))
}
