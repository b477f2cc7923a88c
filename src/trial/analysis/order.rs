//! An analysis with a mode and options, and the trial that it makes of a model.

use std::sync::Arc;

use super::analyses::Analysis;
use crate::constraint::Linear;
use crate::generate::{Dice, ModelIndex, Slots, generate_by};
use crate::model::{Mode, Model, Window, read_property};
use crate::query::{Options, Question};
use crate::text::Source;
use crate::trial::{AnyTrial, Draw};

/// How many models are tried for one that suits the order.
const ATTEMPTS: u64 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Asking {
    Synth,
    Witness,
    Exemplify,
}

#[derive(Clone, Debug)]
pub struct Order {
    pub analysis: &'static Analysis,
    pub asking: Asking,
    pub options: Options,
}

impl Order {
    /// `purpose` keeps the models of one check apart from those of another.
    pub fn fill(&self, draw: &Draw<'_>, purpose: &str) -> Option<AnyTrial> {
        let dice = &mut draw.luck.dice(purpose);
        (0..ATTEMPTS).find_map(|_| {
            let luck = draw.luck.at(ModelIndex(dice.below(1 << 30) as u64));
            let model = generate_by(draw.specification, &luck);
            let slots = Slots::draw_by(&model, draw.specification, &luck);
            self.about(Arc::new(model), &slots, &mut luck.dice("question"))
        })
    }

    pub fn about(&self, model: Arc<Model>, slots: &Slots, dice: &mut Dice) -> Option<AnyTrial> {
        let template = self.analysis.template.replace("$window", &window(&model, dice).to_string());
        let template = template.replace("$deadline", &end(&model, 0, dice).to_string());
        let text = Source::new("property", format!("#synth {}", slots.fill(&template)?));
        let mut property = read_property(&text, &model).ok()?;
        property.mode = if self.asking == Asking::Witness { Mode::Witness } else { Mode::Synth };
        let question = Question { model, property, options: self.options.clone() };
        self.analysis.trial(question, self.asking == Asking::Exemplify, dice)
    }
}

/// A constant from `least` upwards, or a parameter with a small offset.
fn end(model: &Model, least: i64, dice: &mut Dice) -> Linear {
    let constant = Linear::from(least + dice.between(0, 3));
    let parameter = dice.pick(&model.nameable_parameters()).map(Linear::from).filter(|_| dice.one_in(3));
    parameter.map_or(constant, |parameter| parameter.with_constant(dice.between(0, 1).into()))
}

/// Each of IMITATOR's eight forms of interval, with constant and parametric ends.
fn window(model: &Model, dice: &mut Dice) -> Window {
    let from = if dice.one_in(4) { Linear::default() } else { end(model, 0, dice) };
    let to = (!dice.one_in(5)).then(|| end(model, 2, dice));
    Window { from, from_open: dice.one_in(3), to_open: to.is_none() || dice.coin(), to }
}
