//! From a property as written to a plain one.

use std::collections::BTreeSet;

use crate::constraint::{Name, Point};
use crate::language::{Global, Interval, Machine, Query, Read, Rule, Term, Type, Word, World, require};
use crate::model::{Binary, Expr, Extremum, Formula, Inverse, Mode, Property, Unary, Window};

/// `predicates` are those of the query, already lowered.
pub fn lower(query: &Query, predicates: Vec<Expr>, world: &World) -> Read<Property> {
    let Word { name, span } = &query.analysis;
    let keyword = name.as_str();
    let formula = match (predicates.as_slice(), &query.parameter) {
        _ if keyword == "Valid" => Some(Formula::Valid),
        _ if keyword == "DeadlockFree" => Some(Formula::DeadlockFree),
        _ if keyword == "CycleThrough" => Some(Formula::CycleThrough(predicates)),
        ([goal], Some(word)) => {
            let parameter = parameter(word, world)?;
            Extremum::from_keyword(keyword).map(|extremum| Formula::Optimum(extremum, goal.clone(), parameter))
        }
        ([goal], None) => Unary::from_keyword(keyword).map(|operator| Formula::Unary(operator, goal.clone())),
        ([hold, goal], _) => Binary::from_keyword(keyword).map(|it| Formula::Binary(it, hold.clone(), goal.clone())),
        _ => {
            Inverse::from_keyword(keyword).zip(Some(reference(query, world)?)).map(|(it, at)| Formula::Inverse(it, at))
        }
    };
    let quantifier = keyword.get(..1).unwrap_or(keyword);
    Ok(Property {
        mode: if query.witness { Mode::Witness } else { Mode::Synth },
        formula: formula.map_or_else(|| span.unsupported(&format!("this form of `{quantifier}` property")), Ok)?,
        window: query.interval.as_ref().map(|interval| window(interval, world)).transpose()?,
        projection: query.projection.iter().map(|word| parameter(word, world)).collect::<Read<_>>()?,
    })
}

fn parameter(word: &Word, world: &World) -> Read<Name> {
    let parameters = world.globals.iter().filter(|(_, global)| **global == Global::Parameter).map(|(name, _)| name);
    require(Rule::UndeclaredName, "parameter", word, parameters).map(|_| word.name.clone())
}

fn window(Interval { from, from_open, to, to_open }: &Interval, world: &World) -> Read<Window> {
    let end = |term: &Term| Machine::new(world, Vec::new()).linear(term);
    Ok(Window { from: end(from)?, from_open: *from_open, to: to.as_ref().map(end).transpose()?, to_open: *to_open })
}

fn reference(query: &Query, world: &World) -> Read<Point> {
    // Reference files often keep a line for a parameter that has since become a constant.
    let is_free = |(word, _): &&(Word, Term)| !matches!(world.globals.get(&word.name), Some(Global::Constant(..)));
    let value = |term| Ok(world.constant(term, &Type::Rational)?.number().unwrap_or_default());
    let mut seen = BTreeSet::new();
    if let Some((second, _)) = query.reference.iter().find(|(word, _)| !seen.insert(&word.name)) {
        return second.span.unspecified("two reference values of one parameter");
    }
    query.reference.iter().filter(is_free).map(|(word, term)| Ok((parameter(word, world)?, value(term)?))).collect()
}
