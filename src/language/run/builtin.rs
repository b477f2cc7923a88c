//! What the built-in functions compute.

use super::{arithmetic, ill_typed};
use crate::language::{Builtin, Collection, Operator, Read, Rounding, Rule, Span, Value};

/// The largest exponent, and the most bits that one call adds.
const MOST: usize = 1 << 12;

/// The result, and the new value of the last argument if the call changes it.
pub fn apply(
    builtin: Builtin,
    arguments: &[Value],
    rounding: Option<Rounding>,
    span: Span,
) -> Read<(Value, Option<Value>)> {
    let value = match (builtin, arguments) {
        (Builtin::IntDiv | Builtin::Mod, [left, right]) => match left.int().zip(right.int()) {
            Some((_, 0)) => return span.breaks(Rule::CallDivisionByZero, "this divides by zero"),
            operands => {
                let agreed = matches!(operands, Some((0.., 1..))).then_some(Rounding::Down);
                let divided = operands.zip(agreed.or(rounding)).and_then(|((a, b), rounding)| rounding.divide(a, b));
                let Some((quotient, remainder)) = divided else { return span.unspecified(Rounding::UNDEFINED) };
                Value::Int(if builtin == Builtin::Mod { remainder } else { quotient })
            }
        },
        (Builtin::Pow, [base, exponent]) => {
            let one = if let Value::Int(_) = base { Value::Int(1) } else { Value::Rational(1.into()) };
            (0..count(exponent, span)?)
                .try_fold(one, |power, _| arithmetic::apply(Operator::Multiply, &power, base, span))?
        }
        (Builtin::RationalOfInt, [value]) => value.number().map(Value::Rational).map_or_else(|| ill_typed(span), Ok)?,
        (Builtin::ArrayAppend, [left, right]) => {
            Value::many(Collection::Array(0), [left.elements(), right.elements()].concat())
        }
        (_, [first @ .., Value::Many(collection, elements)]) => {
            return on_collection(builtin, first, *collection, elements, span);
        }
        (_, [Value::Word(bits), rest @ ..]) => Value::Word(on_word(builtin, bits, rest, span)?.into()),
        _ => return ill_typed(span),
    };
    Ok((value, None))
}

fn count(value: &Value, span: Span) -> Read<usize> {
    match value.int().map(usize::try_from) {
        Some(Ok(count)) if count <= MOST => Ok(count),
        Some(Ok(_)) => span.mistake(format!("this count is larger than the limit of {MOST}")),
        _ => span.unspecified("a negative exponent or shift"),
    }
}

fn on_word(builtin: Builtin, bits: &[bool], rest: &[Value], span: Span) -> Read<Vec<bool>> {
    let bitwise = |other: &[bool], combine: fn(bool, bool) -> bool| {
        bits.iter().zip(other).map(|(a, b)| combine(*a, *b)).collect()
    };
    Ok(match (builtin, rest) {
        (Builtin::LogNot, []) => bits.iter().map(|bit| !bit).collect(),
        (Builtin::LogAnd, [Value::Word(other)]) => bitwise(other, |a, b| a & b),
        (Builtin::LogOr, [Value::Word(other)]) => bitwise(other, |a, b| a | b),
        (Builtin::LogXor, [Value::Word(other)]) => bitwise(other, |a, b| a ^ b),
        (_, [by]) => {
            let zeros = vec![false; count(by, span)?];
            match builtin {
                Builtin::FillLeft => [bits, &zeros].concat(),
                Builtin::FillRight => [&zeros, bits].concat(),
                Builtin::ShiftLeft => [bits, &zeros].concat().split_off(zeros.len()),
                _ => zeros.iter().chain(bits).take(bits.len()).copied().collect(),
            }
        }
        _ => return ill_typed(span),
    })
}

fn on_collection(
    builtin: Builtin,
    first: &[Value],
    collection: Collection,
    elements: &[Value],
    span: Span,
) -> Read<(Value, Option<Value>)> {
    let many = |elements: Vec<Value>| Value::many(collection, elements);
    let split =
        || elements.split_first().map_or_else(|| span.breaks(Rule::EmptyCollection, "this collection is empty"), Ok);
    Ok(match builtin.name().strip_prefix(collection.noun()).unwrap_or_default() {
        "_copy" => (many(elements.to_vec()), None),
        "_length" => (Value::Int(elements.len().try_into().unwrap_or(i32::MAX)), None),
        "_is_empty" => (Value::Bool(elements.is_empty()), None),
        "_mem" => (Value::Bool(elements.iter().any(|element| first.iter().all(|it| it.equals(element)))), None),
        "_cons" => (many([first, elements].concat()), None),
        "_rev" => (many(elements.iter().rev().cloned().collect()), None),
        "_hd" | "_top" => (split()?.0.clone(), None),
        "_tl" => (many(split()?.1.to_vec()), None),
        "_pop" => split().map(|(top, rest)| (top.clone(), Some(many(rest.to_vec()))))?,
        "_push" if collection == Collection::Stack => (Value::Void, Some(many([first, elements].concat()))),
        "_push" => (Value::Void, Some(many([elements, first].concat()))),
        "_clear" => (Value::Void, Some(many(Vec::new()))),
        _ => return ill_typed(span),
    })
}
