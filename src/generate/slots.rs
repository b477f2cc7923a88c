//! Random parts of properties. All checks of one model get the same, and so can share answers.

use super::{Dice, Luck, ModelIndex, Seed, Specification, discrete};
use crate::constraint::{Linear, Name, Point, Rational};
use crate::model::{Expr, Model, Operator, Window};

/// The text for each `$slot` of a property template. A slot is empty where the model has nothing to fill it.
pub struct Slots([Option<String>; 5]);

impl Slots {
    pub const NAMES: [&str; 5] = ["$goal", "$hold", "$window", "$parameter", "$point"];

    pub fn draw(model: &Model, specification: &Specification, seed: Seed, index: ModelIndex) -> Self {
        Self::draw_by(model, specification, &Luck::new(seed, index))
    }

    pub(crate) fn draw_by(model: &Model, specification: &Specification, luck: &Luck) -> Self {
        let dice = &mut luck.dice("property");
        let parameters = model.tested_parameters();
        let goal = if dice.one_in(3) { predicate(model, dice) } else { Expr::Accepting };
        let hold = if dice.one_in(4) { predicate(model, dice) } else { leaf(model, dice).negated() };
        let timed = specification.features.timed_properties.happens(dice);
        Self([
            Some(goal.to_string()),
            Some(hold.to_string()),
            timed.then(|| window(&parameters, dice).to_string()),
            dice.pick(&parameters).map(Name::to_string),
            point(model, &parameters, dice).map(|point| point.to_string().replace(", ", " & ")),
        ])
    }

    /// Fixed texts, for a model with a parameter `p`.
    pub fn examples() -> Self {
        Self(["accepting", "True", "[1, 2]", "p", "p = 1"].map(|text| Some(text.into())))
    }

    /// `None` if the template needs an empty slot.
    pub fn fill(&self, template: &str) -> Option<String> {
        let mut used = Self::NAMES.iter().zip(&self.0).filter(|(name, _)| template.contains(**name));
        used.try_fold(template.to_owned(), |text, (name, value)| Some(text.replace(name, value.as_ref()?)))
    }
}

fn leaf(model: &Model, dice: &mut Dice) -> Expr {
    if let Some(variable) = dice.pick(&model.variables).filter(|_| dice.coin()) {
        return discrete::test(variable, dice);
    }
    let located = dice.pick(&model.automata).and_then(|automaton| {
        // A goal that holds from the start tests little, and the initial location comes first.
        let location = dice.pick(automaton.locations.get(1..)?)?;
        Some(Expr::At { automaton: automaton.name.clone(), location: location.name.clone() })
    });
    located.unwrap_or(Expr::Accepting)
}

fn predicate(model: &Model, dice: &mut Dice) -> Expr {
    let first = leaf(model, dice);
    match dice.below(6) {
        0 => first.join(Operator::Or, leaf(model, dice)),
        1 => Expr::Accepting.join(Operator::Or, first),
        2 => Expr::Accepting.join(Operator::And, first.negated()),
        3 => first.negated().join(Operator::And, leaf(model, dice).negated()).negated(),
        _ => first,
    }
}

fn window(parameters: &[Name], dice: &mut Dice) -> Window {
    let start = dice.between(0, 3);
    let mut end =
        |constant: i64| dice.pick(parameters).filter(|_| dice.one_in(4)).map_or(Linear::from(constant), Linear::from);
    let (from, to) = (end(start), end(start + 2));
    let to = (!dice.one_in(4) && to != from).then_some(to);
    Window { from, from_open: dice.one_in(3), to_open: to.is_none() || dice.one_in(3), to }
}

/// A valuation that has an initial state.
fn point(model: &Model, parameters: &[Name], dice: &mut Dice) -> Option<Point> {
    // IMITATOR wants a value for exactly the parameters that it keeps, which is only sure if all are tested.
    if parameters.is_empty() || parameters != model.parameters {
        return None;
    }
    let start = model.start();
    let drawn: Point =
        parameters.iter().map(|name| (name.clone(), Rational::from(dice.between(0, 10)).half())).collect();
    if start.map(|linear| linear.at(&drawn)).is_empty() {
        Some(start.simple_point()?.over(parameters))
    } else {
        Some(drawn)
    }
}
