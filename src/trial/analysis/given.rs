//! A user's own question, put to the oracle of its analysis. The oracle judges the output for the files as written.

mod export;
mod listing;
mod property;
mod runs;
mod stand_in;

use std::collections::BTreeSet;
use std::sync::Arc;

pub(crate) use self::export::Export;
use self::property::Oracle;
pub(crate) use self::stand_in::{StandIn, flaw_of};
use super::cartography::Cartography;
use super::examples::Examples;
use super::inverse::InverseMethod;
use super::non_zeno::NonZeno;
use super::optimum::{Optimum, better, bound};
use super::oracle::NO_CLAIM;
use super::pattern::Pattern;
use super::preservation::Preservation;
use super::settings;
use super::state_space::StateSpace;
use super::strategy::Strategy;
use super::study::{Kind, Study};
use crate::constraint::{Atom, Comparison, Convex, Name, Point, Rational, Union};
use crate::model::{Formula, Meaning, Model, Property, Unary, Update, read_property};
use crate::query::{KEEP_VARIABLES, Options, Question, Soundness};
use crate::subject::{Halt, Output};
use crate::text::Source;
use crate::trial::{AnyTrial, Binary, Flaw, Ruling};

/// The plain question beneath a pattern, `NZCycle`, `PRP`, a cartography or `#exemplify`. `None` for any other property.
pub(crate) fn plain_beneath(property: &str) -> Option<String> {
    property::split(property).map(|(_, plain)| plain)
}

pub(crate) fn exemplifies(property: &str) -> bool {
    matches!(property::split(property), Some((Oracle::Examples, _)))
}

/// The part of the valuations that reach the goal which an optimum must give. `None` if no best value is attained.
pub(crate) fn at_optimum(reaching: &Union, formula: &Formula) -> Option<Union> {
    let Formula::Optimum(extremum, _, parameter) = formula else { return None };
    let best = bound(reaching, *extremum, parameter).filter(|best| !best.strict)?;
    Some(reaching.within(&Convex::default().and([Atom::new(parameter, Comparison::Equal, best.value)])))
}

/// A valuation of either answer to an optimum that is better than all of the other.
pub(crate) fn other_optimum(one: &Union, other: &Union, formula: &Formula) -> Option<Point> {
    let Formula::Optimum(extremum, _, parameter) = formula else { return None };
    better(one, other, *extremum, parameter).or_else(|| better(other, one, *extremum, parameter))
}

/// The flaw with the locations of the user's files, where it was found on their unfolded model.
pub(crate) fn in_own_names(flaw: Flaw, meaning: &Meaning) -> Flaw {
    let evidence = flaw.evidence.as_deref().map(|text| meaning.in_own_names(text));
    Flaw { verdict: meaning.in_own_names(&flaw.verdict), evidence, ..flaw }
}

/// A value as IMITATOR prints it. A Boolean counts as 0 or 1.
fn number(text: &str) -> Option<Rational> {
    text.to_lowercase().parse::<bool>().map(|truth| i64::from(truth).into()).ok().or_else(|| text.parse().ok())
}

/// As IMITATOR does: those that nothing tests or reads, and that `init` relates to no other name.
fn drop_idle_parameters(model: &mut Model) {
    let related = model.initial.iter().filter(|atom| atom.names().count() > 1).flat_map(Atom::names);
    let used: BTreeSet<Name> = model
        .tested_names()
        .into_iter()
        .chain(model.updates().flat_map(Update::reads))
        .chain(related)
        .cloned()
        .collect();
    let idle: Vec<Name> = model.parameters.extract_if(.., |name| !used.contains(name)).collect();
    model.initial.retain(|atom| !atom.names().any(|name| idle.contains(name)));
}

#[derive(Clone)]
enum Analysis {
    Examples,
    NonZeno,
    Pattern(Pattern),
    Cartography(Cartography),
    Preservation(Preservation),
    Optimum,
    Inverse,
    Strategy,
    Listing,
}

pub(crate) struct Given {
    meaning: Meaning,
    question: Question,
    analysis: Analysis,
}

/// A trial on a reprint, and whether IMITATOR stands by what it prints with the options.
struct Reprint {
    trial: AnyTrial,
    is_promised: bool,
}

impl Given {
    /// `meaning` was read with the question [`plain_beneath`] the property, if there is one. Without a property, the
    /// question is that of `-mode statespace`. `None` if no oracle here applies.
    pub fn new(meaning: Meaning, property: Option<&str>, options: &Options) -> Option<Self> {
        let plain: Property = meaning.property.clone().unwrap_or_else(|| Formula::Valid.into());
        let analysis = match (property.map(property::split), &plain.formula) {
            _ if !plain.projection.is_empty() => return None,
            (None, _) => Analysis::Listing,
            (Some(Some((Oracle::Examples, _))), _) => Analysis::Examples,
            (Some(Some((Oracle::NonZeno, _))), _) => Analysis::NonZeno,
            (Some(Some((Oracle::Pattern(pattern), _))), _) => Analysis::Pattern(pattern),
            (Some(Some((Oracle::Cartography(cartography), _))), _) => Analysis::Cartography(cartography),
            (Some(Some((Oracle::Preservation(point), _))), _) => {
                let inverse = read_property(&Source::new("property", format!("#synth IM({point})")), &meaning.model);
                let Formula::Inverse(_, reference) = inverse.ok()?.formula else { return None };
                Analysis::Preservation(Preservation { reference })
            }
            (_, Formula::Optimum(..) | Formula::Unary(Unary::EfTmin, _)) => Analysis::Optimum,
            (_, Formula::Inverse(..)) => Analysis::Inverse,
            // A strategy names its locations.
            (_, Formula::Unary(Unary::Win, _)) if meaning.origins.is_none() => Analysis::Strategy,
            _ => return None,
        };
        let mut model = meaning.model.clone();
        let takes_every_parameter =
            matches!(analysis, Analysis::Inverse | Analysis::Preservation(_) | Analysis::Cartography(_));
        if takes_every_parameter && !options.has(KEEP_VARIABLES) {
            drop_idle_parameters(&mut model);
        }
        let options = options.flags().iter().filter(|flag| flag.name != "-mode").cloned().collect();
        let question = Question { model: Arc::new(model), property: plain, options };
        Some(Self { meaning, question, analysis })
    }

    /// The same question as a trial on a reprint of the files. `None` if the model or the options do not suit it.
    pub fn trial(&self) -> Option<AnyTrial> {
        self.reprint(self.question.model.clone()).map(|reprint| reprint.trial)
    }

    /// Whether its oracle compares the traces of several automata.
    pub fn needs_a_product(&self) -> bool {
        matches!(self.analysis, Analysis::Inverse | Analysis::Cartography(_)) && self.question.model.automata.len() > 1
    }

    pub fn is_promised(&self) -> bool {
        self.reprint(self.question.model.clone()).is_some_and(|reprint| reprint.is_promised)
    }

    fn reprint(&self, model: Arc<Model>) -> Option<Reprint> {
        fn study<K: Kind>(question: Question, exemplify: bool, kind: K) -> Option<Reprint> {
            // The oracle sets these itself.
            let options = settings::without(&question.options, &settings::options(K::FIXED_OPTIONS));
            let study = Study::new(Question { options, ..question }, exemplify, kind)?;
            Some(Reprint { is_promised: K::is_promised(&study), trial: Arc::new(study) })
        }
        let question = Question { model, ..self.question.clone() };
        match self.analysis.clone() {
            Analysis::Examples => study(question, true, Examples),
            Analysis::NonZeno => study(question, false, NonZeno),
            Analysis::Pattern(pattern) => study(question, false, pattern),
            Analysis::Cartography(cartography) => study(question, false, cartography),
            Analysis::Preservation(preservation) => study(question, false, preservation),
            Analysis::Optimum => study(question, false, Optimum),
            Analysis::Inverse => study(question, false, InverseMethod),
            Analysis::Strategy => study(question, false, Strategy),
            Analysis::Listing => study(question, false, StateSpace),
        }
    }

    /// `output` is that of the files, in the names of their plain model. `Fails` is about it, and `FailsAsCase` about
    /// a plain question on a reprint.
    pub fn judge(&self, output: Output, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        Ok(match self.judge_plain_model(output, binary)? {
            Ruling::Fails(flaw) => Ruling::Fails(in_own_names(flaw, &self.meaning)),
            other => other,
        })
    }

    fn judge_plain_model(&self, mut output: Output, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let mut model = self.question.model.clone();
        match self.analysis {
            _ if !self.is_promised() => return Ok(NO_CLAIM),
            Analysis::Listing => return Ok(self.judge_listing(&output)),
            Analysis::Examples => {
                let Some((shown, result)) = output.result().and_then(|text| runs::restated(&self.meaning, text)) else {
                    return Ok(NO_CLAIM);
                };
                model = Arc::new(shown);
                output.files.insert("model.res".into(), result);
            }
            _ => {}
        }
        let Some(reprint) = self.reprint(model) else { return Ok(NO_CLAIM) };
        stand_in::judge_in_place(&*reprint.trial, &Arc::new(output), binary)
    }

    fn judge_listing(&self, output: &Output) -> Ruling {
        let options = &self.question.options;
        let is_limited = options.flags().iter().any(|flag| flag.name.ends_with("-limit"));
        // A quiet log does not say that a limit was reached.
        let is_cut = is_limited && (output.log.contains("has been reached") || options.has("-verbose"));
        let soundness = if is_cut { Soundness::Under } else { Soundness::Exact };
        let listed = output.files.iter().find(|(name, _)| name.ends_with(".states"));
        listed.map_or(NO_CLAIM, |(_, text)| listing::judge(&self.meaning, &self.question, text, soundness))
    }
}
