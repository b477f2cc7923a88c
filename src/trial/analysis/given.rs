//! A user's own question, where one of these oracles applies to it.

use std::sync::Arc;

use super::cartography::{Cartography, Method};
use super::examples::Examples;
use super::inverse::InverseMethod;
use super::non_zeno::NonZeno;
use super::optimum::Optimum;
use super::pattern::Pattern;
use super::preservation::Preservation;
use super::state_space::StateSpace;
use super::study::{Kind, Study};
use crate::constraint::{Point, Rational};
use crate::model::{Formula, Model, Unary, read_property};
use crate::query::{Options, Question};
use crate::text::Source;
use crate::trial::AnyTrial;

/// The trial for a pattern, `NZCycle`, an optimum, the inverse method, `PRP`, `BCcover`, `PRPC` or `#exemplify`, from the text of a property
/// file. Without a property, it is that of `-mode statespace`. `None` if no oracle here applies.
pub(crate) fn for_question(model: &Arc<Model>, property: Option<&str>, options: &Options) -> Option<AnyTrial> {
    fn trial<K: Kind>(question: Question, exemplify: bool, kind: K) -> Option<AnyTrial> {
        Some(Arc::new(Study::new(question, exemplify, kind)?))
    }
    let question = |text: String| {
        let property = read_property(&Source::new("property", text), model).ok()?;
        Some(Question { model: model.clone(), property, options: options.clone() })
    };
    let Some(text) = property.map(uncommented) else {
        return trial(question("#synth Valid".into())?, false, StateSpace);
    };
    let (mode, formula) = text.get(text.find('#')?..)?.split_once(char::is_whitespace)?;
    let formula = formula.trim().trim_end_matches(';').trim_end();
    if mode.starts_with("#exemplif") {
        return trial(question(format!("#synth {formula}"))?, true, Examples);
    }
    if formula == "NZCycle" {
        return trial(question(format!("{mode} Valid"))?, false, NonZeno);
    }
    if let Some(inner) = formula.strip_prefix("pattern") {
        let (pattern, deadline) = Pattern::read(inner.trim_start().strip_prefix('(')?.strip_suffix(')')?)?;
        return trial(question(format!("{mode} EF_[0, {deadline}](True)"))?, false, pattern);
    }
    let arguments = |name: &str| formula.strip_prefix(name)?.trim_start().strip_prefix('(')?.strip_suffix(')');
    if let Some(domain) = arguments("BCcover") {
        return trial(question(format!("{mode} Valid"))?, false, cartography(Method::Cover, domain)?);
    }
    if let Some((goal, domain)) = arguments("PRPC").and_then(|inner| inner.split_once(',')) {
        return trial(question(format!("{mode} EF({goal})"))?, false, cartography(Method::Reachability, domain)?);
    }
    if let Some((goal, point)) = arguments("PRP").and_then(|inner| inner.split_once(',')) {
        let Formula::Inverse(_, reference) = question(format!("#synth IM({point})"))?.property.formula else {
            return None;
        };
        return trial(question(format!("{mode} EF({goal})"))?, false, Preservation { reference });
    }
    let question = question(format!("{mode} {formula}")).filter(|question| question.property.projection.is_empty())?;
    match question.property.formula {
        Formula::Optimum(..) | Formula::Unary(Unary::EfTmin, _) => trial(question, false, Optimum),
        Formula::Inverse(..) => trial(question, false, InverseMethod),
        _ => None,
    }
}

/// From a text such as `p = 0..4 & q = 1, step = 1/2`. The `&` may be left out.
fn cartography(method: Method, domain: &str) -> Option<Cartography> {
    let spaced = domain.replace('=', " = ").replace("..", " .. ").replace(['&', ',', ';'], " ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let mut read = Cartography { method, low: Point::default(), high: Point::default(), step: Rational::ONE };
    let mut rest = words.as_slice();
    while !rest.is_empty() {
        let (name, low, high);
        (name, low, high, rest) = match rest {
            [name, "=", low, "..", high, later @ ..] => (*name, low, high, later),
            [name, "=", value, later @ ..] => (*name, value, value, later),
            _ => return None,
        };
        if name == "step" {
            read.step = low.parse().ok()?;
        } else {
            read.low = read.low.with(&name.into(), low.parse().ok()?);
            read.high = read.high.with(&name.into(), high.parse().ok()?);
        }
    }
    Some(read)
}

/// Comments nest.
fn uncommented(text: &str) -> String {
    let (mut kept, mut depth, mut letters) = (String::new(), 0usize, text.chars().peekable());
    while let Some(letter) = letters.next() {
        match letter {
            '(' if letters.next_if_eq(&'*').is_some() => depth += 1,
            '*' if depth > 0 && letters.next_if_eq(&')').is_some() => depth -= 1,
            _ => kept.push(if depth == 0 { letter } else { ' ' }),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::super::testing::{WINDOW, question};
    use super::*;
    use crate::model::Dialect;

    #[test]
    fn a_property_file_becomes_the_trial_that_asks_the_same() {
        let model = question(WINDOW, "Valid").model;
        let asked = |text: &str| for_question(&model, Some(text), &Options::default())?.job(Dialect::Current).property;
        for formula in [
            "#synth pattern(a within p + 1)",
            "#witness NZCycle",
            "#synth BCcover(p = 0..3, step = 1/2)",
            "#synth PRPC(accepting, p = 1..2)",
            "#synth PRP(accepting, p = 1/2)",
            "#synth EFpmax(accepting, p)",
            "#exemplify EF(accepting)",
        ] {
            let plain = format!("property := {formula};\n");
            assert_eq!(asked(&format!("(* #synth (* no *) AF *)\n{plain}")), Some(plain));
        }
        for other in ["#synth EF(accepting)", "#synth pattern(missing within 3)", "#synth pattern(", ""] {
            assert_eq!(asked(other), None);
        }
    }
}
