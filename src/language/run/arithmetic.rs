//! The operators. Ints wrap at 32 bits, and rationals are exact.

use super::ill_typed;
use crate::constraint::{Comparison, Rational};
use crate::language::{Operator, Read, Rule, Span, Value};

pub fn apply(operator: Operator, left: &Value, right: &Value, span: Span) -> Read<Value> {
    let logical = |combine: fn(bool, bool) -> bool| left.truth().zip(right.truth()).map(|(a, b)| combine(a, b));
    let truth = match operator {
        Operator::Implies => logical(|a, b| !a || b),
        Operator::Or => logical(|a, b| a || b),
        Operator::And => logical(|a, b| a && b),
        Operator::Compare(Comparison::Equal) => Some(left.equals(right)),
        Operator::Differs => Some(!left.equals(right)),
        Operator::Compare(comparison) => match left.order(right) {
            Some(order) => Some(comparison.accepts(order)),
            None => return span.unspecified("an order on collections"),
        },
        _ => return calculate(operator, left, right, span),
    };
    truth.map(Value::Bool).map_or_else(|| ill_typed(span), Ok)
}

fn calculate(operator: Operator, left: &Value, right: &Value, span: Span) -> Read<Value> {
    if operator == Operator::Divide && right.number().is_some_and(|divisor| divisor.is_zero()) {
        return span.breaks(Rule::DivisionByZero, "this divides by zero");
    }
    if let (Value::Rational(a), Value::Rational(b)) = (left, right) {
        let number = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Divide => a * &b.inverse(),
            _ => a * b,
        };
        return bounded(number, span).map(Value::Rational);
    }
    let Some((a, b)) = left.int().zip(right.int()) else { return span.unspecified("this number as an int") };
    Ok(Value::Int(match operator {
        Operator::Add => a.wrapping_add(b),
        Operator::Subtract => a.wrapping_sub(b),
        Operator::Divide if a.wrapping_rem(b) == 0 => a.wrapping_div(b),
        Operator::Divide => return span.breaks(Rule::InexactDivision, "this int division leaves a remainder"),
        _ => a.wrapping_mul(b),
    }))
}

/// Numbers that multiply one another could otherwise double in length with each step.
pub fn bounded(number: Rational, span: Span) -> Read<Rational> {
    let scale = number.denominator();
    if scale.to_integer().and((&number * &scale).to_integer()).is_some() {
        return Ok(number);
    }
    number.to_string().parse().or_else(|message: String| span.mistake(message))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ints_wrap_and_must_divide_exactly() {
        let int =
            |operator, a, b| apply(operator, &Value::Int(a), &Value::Int(b), Span::default()).map_err(|it| it.rule);
        assert_eq!(int(Operator::Add, i32::MAX, 1), Ok(Value::Int(i32::MIN)));
        assert_eq!(int(Operator::Divide, -6, 3), Ok(Value::Int(-2)));
        assert_eq!(int(Operator::Divide, 7, 2), Err(Some(Rule::InexactDivision)));
        assert_eq!(int(Operator::Divide, 7, 0), Err(Some(Rule::DivisionByZero)));
    }
}
