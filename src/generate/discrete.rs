//! Bounded integer and Boolean variables: their conditions and updates.

use super::schema::Schema;
use super::{Chance, Dice};
use crate::constraint::Comparison;
use crate::model::{Expr, Operator, Sort, Update, Value, Variable};

/// Integers stay between 0 and this.
const TOP: i64 = 2;

pub fn variables(schema: &Schema<'_>, dice: &mut Dice) -> Vec<Variable> {
    let features = &schema.specification.features;
    let integer = Variable { name: "i".into(), sort: Sort::Int, value: Value::Number(dice.between(0, 1).into()) };
    let boolean = Variable { name: "b".into(), sort: Sort::Bool, value: Value::Bool(dice.coin()) };
    let wanted: [(Chance, Variable); 2] = [(features.integers, integer), (features.booleans, boolean)];
    wanted.into_iter().filter(|(chance, _)| chance.happens(dice)).map(|(_, variable)| variable).collect()
}

/// A test that some values within the bounds pass, and others fail.
pub fn test(variable: &Variable, dice: &mut Dice) -> Expr {
    let read = Expr::Variable(variable.name.clone());
    if variable.sort == Sort::Bool {
        return if dice.coin() { read } else { read.negated() };
    }
    let (operator, low, high) = match dice.below(6) {
        0 => (Operator::Compare(Comparison::Less), 1, TOP),
        1 => (Operator::Compare(Comparison::AtMost), 0, TOP - 1),
        2 => (Operator::Compare(Comparison::AtLeast), 1, TOP),
        3 => (Operator::Compare(Comparison::Greater), 0, TOP - 1),
        4 => (Operator::Differs, 0, TOP),
        _ => (Operator::Compare(Comparison::Equal), 0, TOP),
    };
    read.join(operator, Expr::integer(dice.between(low, high)))
}

/// A test of one variable, or a disjunction over several.
pub fn condition(variables: &[&Variable], dice: &mut Dice) -> Option<Expr> {
    let chosen = dice.choose_geometric(variables.to_vec());
    chosen.into_iter().map(|variable| test(variable, dice)).reduce(|any, test| any.join(Operator::Or, test))
}

/// An update, and the condition that keeps its result within the bounds.
///
/// It reads no other variable, so the order of updates cannot matter.
pub fn update(variable: &Variable, dice: &mut Dice) -> (Update, Option<Expr>) {
    let read = || Expr::Variable(variable.name.clone());
    let bounded = |comparison, bound| Some(read().join(Operator::Compare(comparison), Expr::integer(bound)));
    let (value, condition) = match (variable.sort, dice.below(4)) {
        (Sort::Bool, 0 | 1) => (read().negated(), None),
        (Sort::Bool, _) => (Expr::Literal(Value::Bool(dice.coin())), None),
        (_, 0) => (read().join(Operator::Add, Expr::integer(1)), bounded(Comparison::Less, TOP)),
        (_, 1) => (read().join(Operator::Subtract, Expr::integer(1)), bounded(Comparison::Greater, 0)),
        (_, 2) => (Expr::integer(TOP).join(Operator::Subtract, read()), None),
        _ => (Expr::integer(dice.between(0, TOP)), None),
    };
    (Update::Variable(variable.name.clone(), value), condition)
}
