//! What a binary offers of the analyses and options that we describe.

use std::sync::Arc;

use super::analyses::{ANALYSES, Analysis, Oracle};
use super::help::Help;
use super::order::{Asking, Order};
use super::settings::{Setting, are_sound, suit};
use super::treatment::Treatment;
use crate::check::{Doubt, sample_model};
use crate::generate::{Dice, ModelIndex, Seed, Slots};
use crate::model::{Edge, Model};
use crate::profile::{self, Effect};
use crate::query::{Options, Outcome};
use crate::subject::Halt;
use crate::trial::{AnyTrial, Binary, Probe, Ruling};

pub struct Offer {
    pub analyses: Vec<&'static Analysis>,
    pub modes: Vec<Asking>,
    /// Each with those of its variants that `-help` lists.
    pub settings: Vec<(&'static Setting, Vec<Options>)>,
    pub treatments: Vec<Treatment>,
    /// The names of the analyses that were wanted, and are not there.
    pub lacking: Vec<&'static str>,
}

/// With a second action, for the patterns.
pub fn sample() -> Arc<Model> {
    let mut model = sample_model();
    for location in model.locations_mut().filter(|location| location.accepting) {
        let never = crate::constraint::Atom::new(&"x".into(), crate::constraint::Comparison::Less, 0);
        location.edges.push(Edge {
            guard: vec![never].into(),
            action: Some("b".into()),
            updates: Vec::new(),
            target: location.name.clone(),
        });
    }
    model.declare_used_actions();
    model.control.set(&"a".into(), true);
    Arc::new(model)
}

fn example(analysis: &'static Analysis, asking: Asking) -> Option<AnyTrial> {
    let (order, slots) = (Order { analysis, asking, options: Options::default() }, Slots::examples());
    (0..8).find_map(|index| order.about(sample(), &slots, &mut Dice::new(Seed(0), ModelIndex(index), "probe")))
}

/// A crash is no lack: the campaign should meet it.
fn has(analysis: &'static Analysis, asking: Asking, binary: &mut dyn Binary) -> Result<bool, Halt> {
    let Some(trial) = example(analysis, asking) else { return Ok(false) };
    if matches!(binary.run(&trial.job(binary.dialect()))?.outcome, Outcome::Refused(_)) {
        return Ok(false);
    }
    // These read more than a constraint, in a form that another version may not have.
    let reads_more =
        matches!(analysis.oracle, Oracle::Strategy | Oracle::Controller | Oracle::StateSpace | Oracle::Examples);
    Ok(!reads_more || !matches!(trial.judge(binary)?, Ruling::Inconclusive(Doubt::NoClaim)))
}

/// The options that `-help` lists and that must not change the answer of an analysis such as `EF`.
pub fn idle_options(keyword: &str, model: Option<&Model>, help: &str) -> Vec<Options> {
    let is_asked = |analysis: &&Analysis| analysis.name == keyword && analysis.oracle == Oracle::Plain;
    let (Some(&Analysis { engine, .. }), help) = (ANALYSES.iter().find(is_asked), Help::new(help)) else {
        return Vec::new();
    };
    let idle =
        profile::active().settings.iter().filter(|it| it.effect == Effect::Nothing && it.meant_for.contains(&engine));
    let fits = |options: &Options| {
        help.lists(options) && are_sound(options, engine) && model.is_none_or(|model| suit(options, model))
    };
    idle.flat_map(Setting::variants).filter(fits).collect()
}

impl Offer {
    /// It takes a run for each analysis that is wanted. An error is what the binary lacks.
    pub fn probe(probe: &mut Probe<'_>, wanted: impl Fn(&Analysis) -> bool) -> Result<Result<Self, String>, Halt> {
        let (basic, dialect) = (&ANALYSES[0], probe.head.dialect());
        if let Some(trial) = example(basic, Asking::Synth)
            && probe.head.run(&trial.job(dialect))?.outcome == Outcome::Unfinished
        {
            return Ok(Err("this binary does not finish the simplest question".into()));
        }
        let mut either = |analysis, asking| -> Result<bool, Halt> {
            Ok(has(analysis, asking, probe.head)?
                || probe.baseline.as_deref_mut().map(|baseline| has(analysis, asking, baseline)).transpose()?
                    == Some(true))
        };
        let (mut analyses, mut lacking, mut modes) = (Vec::new(), Vec::new(), vec![Asking::Synth]);
        for analysis in ANALYSES.iter().filter(|analysis| wanted(analysis)) {
            if either(analysis, Asking::Synth)? { analyses.push(analysis) } else { lacking.push(analysis.name) }
        }
        if analyses.is_empty() {
            return Ok(Err(format!("this binary has no {}", lacking.join(", no "))));
        }
        for asking in [Asking::Witness, Asking::Exemplify] {
            modes.extend(either(basic, asking)?.then_some(asking));
        }
        let helps = [Some(probe.head.help()), probe.baseline.as_ref().map(|baseline| baseline.help())];
        let helps: Vec<Help<'_>> = helps.into_iter().flatten().map(Help::new).collect();
        let listed = |options: &Options| helps.iter().any(|help| help.lists(options));
        let settings = profile::active()
            .settings
            .iter()
            .map(|setting| (setting, setting.variants().filter(listed).collect::<Vec<_>>()));
        let treatments = Treatment::EXPORTS.into_iter().chain(Treatment::PRINTING);
        Ok(Ok(Self {
            analyses,
            modes,
            settings: settings.filter(|(_, variants)| !variants.is_empty()).collect(),
            treatments: treatments.filter(|treatment| listed(&treatment.options())).collect(),
            lacking,
        }))
    }

    /// Those of the treatments that it has, or else what it lacks.
    pub fn among(&self, wanted: &[Treatment]) -> Result<Vec<Treatment>, String> {
        let offered: Vec<Treatment> =
            wanted.iter().copied().filter(|wanted| self.treatments.contains(wanted)).collect();
        match wanted.first().filter(|_| offered.is_empty()) {
            Some(first) => Err(format!("this binary has no option `{}`", first.options())),
            None => Ok(offered),
        }
    }
}
