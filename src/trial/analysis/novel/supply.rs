//! Each new option in turn, on every analysis. The scheduler steers towards those that reach the changed lines.

use std::sync::Arc;

use super::super::analyses::{Analysis, Engine, Oracle};
use super::super::offer::Offer;
use super::super::order::{Asking, Order};
use super::find::{Found, Novelty, Urgency, find};
use super::trial::NewOption;
use crate::generate::{Dice, ModelIndex, Shape, Slots, generate_shaped};
use crate::model::{Edge, Guard, Model};
use crate::profile::{self, Effect};
use crate::query::Options;
use crate::subject::Halt;
use crate::trial::{AnyTrial, Draw, Probe, Probed, Supply};

/// The larger part, and enough is left for the other checks to find what the change broke without the option.
const SHARE_OF_NEW: f64 = 0.6;
/// A nightly run must meet the fault again that made someone declare the option.
const SHARE_OF_DECLARED: f64 = 0.25;
/// One draw in so many asks an analysis that the option is not meant for.
const ELSEWHERE_EVERY: usize = 8;
/// One draw in so many may ask an analysis with an oracle of its own. They are many times slower.
const SLOW_EVERY: usize = 4;
/// One draw in so many has an old option too, since a new one may do nothing without it.
const ACCOMPANIED_EVERY: usize = 4;
/// The other models are ladders, which showed a wrongly dropped state four times as often.
const TREE_EVERY: usize = 3;
const WITNESS_EVERY: usize = 10;
/// How many models are tried for one that suits the analysis.
const ATTEMPTS: usize = 8;

struct NewOptions {
    offer: Offer,
    /// All are equally urgent.
    novelties: Vec<Novelty<'static>>,
    omissions: Vec<String>,
}

pub fn supply(probe: &mut Probe<'_>) -> Result<Probed, Halt> {
    let baseline_help = probe.baseline.as_ref().map(|baseline| baseline.help());
    let Found { mut novelties, omissions } = find(profile::active(), probe.head, baseline_help)?;
    let Some(most) = novelties.iter().map(|novelty| novelty.urgency).min() else {
        let none = "this binary has no new option that can be tried";
        return Ok(Err([none.to_owned()].into_iter().chain(omissions).collect::<Vec<_>>().join(". ")));
    };
    novelties.retain(|novelty| novelty.urgency == most);
    let offer = Offer::probe(probe, |_| true)?;
    Ok(offer.map(|offer| Box::new(NewOptions { offer, novelties, omissions }) as Box<dyn Supply>))
}

/// A model without cycles ends in a deadlock and has no endless run, whatever its parameters. These loops add no state.
fn loop_at_dead_ends(model: &mut Model) {
    let stem = model.fresh_name("idle");
    for (number, location) in model.locations_mut().enumerate().filter(|(_, location)| location.edges.is_empty()) {
        let (action, target) = (Some(format!("{stem}_{number}").into()), location.name.clone());
        location.edges.push(Edge { guard: Guard::default(), action, updates: Vec::new(), target });
    }
    model.declare_used_actions();
}

impl NewOptions {
    fn analysis(&self, novelty: &Novelty<'_>, dice: &mut Dice) -> Option<&'static Analysis> {
        let is_meant = |analysis: &Analysis| novelty.settings.iter().any(|it| it.meant_for.contains(&analysis.engine));
        let is_quick = |analysis: &Analysis| analysis.oracle == Oracle::Plain;
        let mut pool = self.offer.analyses.clone();
        for (wanted, but_one_in) in
            [(&is_meant as &dyn Fn(&Analysis) -> bool, ELSEWHERE_EVERY), (&is_quick, SLOW_EVERY)]
        {
            if !dice.one_in(but_one_in) && pool.iter().any(|analysis| wanted(analysis)) {
                pool.retain(|analysis| wanted(analysis));
            }
        }
        // A new option is most likely for an algorithm that has many.
        let heeding = self.offer.settings.iter().flat_map(|(setting, _)| &setting.meant_for);
        let engines = heeding.chain(pool.iter().map(|analysis| &analysis.engine)).copied();
        let engines: Vec<Engine> = engines.filter(|engine| pool.iter().any(|it| it.engine == *engine)).collect();
        let engine = *dice.pick(&engines)?;
        pool.retain(|analysis| analysis.engine == engine);
        dice.pick(&pool).copied()
    }

    /// An old option that keeps the answer of this analysis.
    fn companion(&self, engine: Engine, dice: &mut Dice) -> Option<Options> {
        let sound = self.offer.settings.iter().filter(|(setting, _)| {
            setting.effect == Effect::Nothing
                && setting.meant_for.contains(&engine)
                && !setting.unsound_for.contains(&engine)
        });
        let (_, variants) = *dice.pick(&Vec::from_iter(sound))?;
        dice.pick(variants).cloned()
    }

    fn order(&self, novelty: &Novelty<'_>, dice: &mut Dice) -> Option<Order> {
        let analysis = self.analysis(novelty, dice)?;
        let companion = dice.one_in(ACCOMPANIED_EVERY).then(|| self.companion(analysis.engine, dice)).flatten();
        let has_witnesses = analysis.engine.has_witnesses() && self.offer.modes.contains(&Asking::Witness);
        let asking = if has_witnesses && dice.one_in(WITNESS_EVERY) { Asking::Witness } else { Asking::Synth };
        Some(Order { analysis, asking, options: companion.unwrap_or_default().with(&novelty.options) })
    }
}

impl Supply for NewOptions {
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        let Draw { luck, specification } = draw;
        let dice = &mut luck.dice("new option");
        let novelty = dice.pick(&self.novelties)?;
        let order = self.order(novelty, dice)?;
        let shape = if dice.one_in(TREE_EVERY) { Shape::Tree } else { Shape::Ladder };
        let trial = (0..ATTEMPTS).find_map(|_| {
            let luck = luck.at(ModelIndex(dice.below(1 << 30) as u64));
            let mut model = generate_shaped(specification, shape, &luck);
            if matches!(order.analysis.engine, Engine::Deadlock | Engine::Cycle | Engine::NonZeno) {
                loop_at_dead_ends(&mut model);
            }
            let slots = Slots::draw_by(&model, specification, &luck);
            order.about(Arc::new(model), &slots, &mut luck.dice("question"))
        })?;
        Some(if novelty.declared { trial } else { NewOption::around(trial, &novelty.flag, order.analysis.engine) })
    }

    fn share(&self) -> Option<f64> {
        match self.novelties.first()?.urgency {
            Urgency::New => Some(SHARE_OF_NEW),
            Urgency::Declared => Some(SHARE_OF_DECLARED),
            Urgency::Old => None,
        }
    }

    fn omissions(&self) -> Vec<String> {
        self.omissions.clone()
    }
}
