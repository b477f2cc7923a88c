//! Models that only the symbolic referee can judge: clocks that are real variables, and constants of real sizes.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{AnyTrial, Binary, CodedCheck, Draw, Probe, Probed, Supply};
use crate::check::{Case, sample_model};
use crate::constraint::{Atom, Comparison, Linear, Name, Rational};
use crate::generate::{Chance, Dice, Slots, Specification, generate_by};
use crate::model::{Expr, Model, Sort, Update, Value, Variable, read_property};
use crate::query::{Options, Question};
use crate::subject::Halt;
use crate::text::Source;

pub(super) const CHECKS: &[CodedCheck] = &[
    CodedCheck {
        name: "flows-referee",
        about: "Wrong stopwatches, fractional or negative flows, and clocks set to variables or other clocks.",
        models: "plain",
        weight: 1.5,
        supply: |probe| supply(probe, with_flows),
    },
    CodedCheck {
        name: "large-constants-referee",
        about: "An answer that goes wrong with constants in the thousands, or beyond 32 bits.",
        models: "plain",
        weight: 0.5,
        supply: |probe| supply(probe, with_large_constants),
    },
];

/// Those that are listed twice are drawn twice as often.
const TEMPLATES: [&str; 8] = [
    "EF($goal)",
    "EF($goal)",
    "AGnot($goal)",
    "E ($hold) U ($goal)",
    "DeadlockFree",
    "DeadlockFree",
    "CycleThrough($goal)",
    "AF($goal)",
];
const RATES: [(i64, i64); 10] = [(0, 1), (0, 1), (2, 1), (3, 1), (1, 2), (1, 3), (3, 2), (2, 3), (-1, 1), (-1, 2)];
const UNITS: [i64; 6] = [150, 900, 30_000, 3_600_000, 1 << 31, 1_000_000_000_000];

type Change = fn(&mut Model, &mut Dice);

struct Changed {
    change: Change,
    templates: Vec<&'static str>,
}

fn question(model: Model, text: &str) -> Option<Question> {
    let property = read_property(&Source::new("property", format!("#synth {text}")), &model).ok()?;
    Some(Question { model: Arc::new(model), property, options: Options::default() })
}

fn answers(binary: &mut dyn Binary, template: &str) -> Result<bool, Halt> {
    let sample = Slots::examples().fill(template).and_then(|text| question(sample_model(), &text));
    sample.map_or(Ok(false), |sample| Ok(binary.ask(&sample)?.answer().is_some()))
}

fn supply(probe: &mut Probe<'_>, change: Change) -> Result<Probed, Halt> {
    let mut templates = Vec::new();
    for template in TEMPLATES {
        if answers(probe.head, template)?
            || probe.baseline.as_deref_mut().map_or(Ok(false), |baseline| answers(baseline, template))?
        {
            templates.push(template);
        }
    }
    Ok(if templates.is_empty() {
        Err("it answers none of the analyses".into())
    } else {
        Ok(Box::new(Changed { change, templates }))
    })
}

impl Changed {
    fn case(&self, draw: &Draw<'_>) -> Option<Case> {
        // A loop through a flow seldom lets an analysis end.
        let specification = Specification { cycles: Chance::percent(25), ..draw.specification.clone() };
        let (mut model, dice) = (generate_by(&specification, &draw.luck), &mut draw.luck.dice("extreme"));
        let slots = Slots::draw_by(&model, &specification, &draw.luck);
        let loops = model.automata.iter().any(|automaton| automaton.has_cycle());
        let fitting: Vec<_> =
            self.templates.iter().filter(|template| loops || !template.starts_with("Cycle")).collect();
        let text = slots.fill(dice.pick(&fitting)?)?;
        (self.change)(&mut model, dice);
        model.fold_guards();
        question(model, &text).map(Case::refereed)
    }
}

impl Supply for Changed {
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        Some(Arc::new(self.case(draw)?))
    }
}

fn with_flows(model: &mut Model, dice: &mut Dice) {
    // IMITATOR drops a clock that no guard tests.
    let clocks: Vec<Name> = model.clocks.iter().filter(|clock| model.tested_names().contains(clock)).cloned().collect();
    for location in model.locations_mut() {
        for clock in &clocks {
            if let Some(&(top, bottom)) = dice.pick(&RATES).filter(|_| dice.coin()) {
                location.flows.insert(clock.clone(), &Rational::from(top) * &Rational::from(bottom).inverse());
            }
        }
    }
    if dice.one_in(3) {
        set_clocks(model, &clocks, dice);
    }
    if let [first, second, ..] = &clocks[..]
        && dice.one_in(6)
    {
        model.initial.retain(|atom| !atom.mentions(first) && !atom.mentions(second));
        model.initial.extend([
            Atom::new(first, Comparison::AtLeast, 0),
            Atom::new(first, Comparison::AtMost, second),
            Atom::new(Linear::from(first).plus(&second.into()), Comparison::AtMost, dice.between(1, 4)),
        ]);
    }
}

/// An edge sets one clock only, since releases differ on the order of several updates.
fn set_clocks(model: &mut Model, clocks: &[Name], dice: &mut Dice) {
    let (variable, mut used) = (model.fresh_name("level"), false);
    for edge in model.edges_mut() {
        let Some((clock, source)) = dice.pick(clocks).zip(dice.pick(clocks)).filter(|_| dice.one_in(3)) else {
            continue;
        };
        edge.updates.clear();
        let value = match dice.below(3) {
            0 => {
                edge.updates
                    .extend(dice.coin().then(|| Update::Variable(variable.clone(), Expr::integer(dice.between(0, 5)))));
                used = true;
                Linear::from(&variable)
            }
            1 => Linear::from(source).plus(&dice.between(0, 2).into()),
            _ => Linear::from(source).times(&2.into()),
        };
        edge.updates.push(Update::Clock(clock.clone(), value));
    }
    let value = Value::Number(dice.between(0, 3).into());
    model.variables.extend(used.then_some(Variable { name: variable, sort: Sort::Rational, value }));
}

/// Keeps the order of the constants, and so much of the behaviour, but leaves them no common divisor.
fn with_large_constants(model: &mut Model, dice: &mut Dice) {
    let unit = Rational::from(dice.pick(&UNITS).copied().unwrap_or(1));
    let sizes = model.atoms().chain(&model.initial).map(|atom| atom.linear().constant().abs());
    let enlarged: BTreeMap<Rational, Rational> = sizes
        .filter(Rational::is_positive)
        .map(|size| (size.clone(), &(&size * &unit) + &dice.between(-3, 3).into()))
        .collect();
    model.map_linear(&|linear| match enlarged.get(&linear.constant().abs()) {
        Some(size) => linear.with_constant(if linear.constant().is_negative() { -size } else { size.clone() }),
        None => linear.clone(),
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{Features, Luck, ModelIndex, Seed};
    use crate::model::{Dialect, no_includes, read_model};
    use crate::referee::{Effort, Game, Referee};

    fn cases(change: Change) -> Vec<Case> {
        let (supply, specification) = (Changed { change, templates: TEMPLATES.into() }, Specification::default());
        assert_eq!(specification.features, Features::default());
        let draws =
            (0..200).map(|index| Draw { luck: Luck::new(Seed(1), ModelIndex(index)), specification: &specification });
        draws.filter_map(|draw| supply.case(&draw)).collect()
    }

    #[test]
    fn the_models_can_be_read_back_and_nearly_all_are_judged_with_the_least_effort() {
        for change in [with_flows as Change, with_large_constants] {
            let judged = cases(change).into_iter().filter(|Case { model, sides, .. }| {
                let text = Source::new("model.imi", model.to_imi(Dialect::Current));
                assert_eq!(read_model(&text, &no_includes).as_ref(), Ok(&**model));
                let valuation = model.start().simple_point().unwrap_or_default().over(&model.parameters);
                Referee::new(model, Effort::QUICK).truth(&sides[0].property, Game::Forced, &valuation).is_ok()
            });
            assert!(judged.count() > 180);
        }
    }

    #[test]
    fn fractional_flows_and_constants_beyond_32_bits_are_drawn() {
        let share = |change, has: &dyn Fn(&Model) -> bool| cases(change).iter().filter(|case| has(&case.model)).count();
        let rates = |model: &Model| {
            model.locations().flat_map(|location| location.flows.values()).any(|rate| !rate.is_integer())
        };
        assert!(share(with_flows, &rates) > 100);
        let huge = |model: &Model| model.atoms().any(|atom| atom.linear().constant().abs() > (1 << 32).into());
        assert!(share(with_large_constants, &huge) > 20);
    }
}
