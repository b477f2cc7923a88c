//! Expressions and statements as text, with the brackets that IMITATOR's grammar needs.

use super::Printer;
use crate::constraint::Rational;
use crate::language::{Collection, Head, Operator, Quantifier, Spelling, Statement, Term};

/// How tightly a term binds.
fn rank(term: &Term) -> u8 {
    match &term.head {
        Head::Binary(operator) => operator.precedence(),
        Head::Within | Head::At { .. } | Head::Quantified(..) | Head::Not => Operator::COMPARISON,
        // Only a number can carry its sign into the middle of a product.
        Head::Negative if !term.is_numeral() => Operator::PRODUCT,
        _ => Operator::FACTOR,
    }
}

/// Ends only because the parser and the generator make no other decimals than finite ones.
fn decimal(number: &Rational) -> String {
    let mut text = format!("{}.", number.floor());
    let mut rest = number - &number.floor();
    for _ in 0..crate::limits::DIGITS {
        rest = &rest * &10.into();
        text += &rest.floor().to_string();
        rest = &rest - &rest.floor();
        if rest.is_zero() {
            break;
        }
    }
    text
}

impl Printer<'_> {
    pub(super) fn term(&self, term: &Term) -> String {
        let all = || term.parts.iter().map(|part| self.term(part)).collect::<Vec<_>>().join(", ");
        match term.view() {
            (Head::Whole(number), _) => number.to_string(),
            (Head::Decimal(number), _) => decimal(number),
            (Head::Bool(truth), _) => if *truth { "True" } else { "False" }.into(),
            (Head::Bits(bits), _) => "0b".chars().chain(bits.iter().map(|bit| if *bit { '1' } else { '0' })).collect(),
            (Head::Name(name), _) => name.to_string(),
            (Head::Accepting, _) => "accepting".into(),
            (Head::At { location, differs }, _)
                if self.spells(Spelling::IsIn) && (self.in_property || !term.any(&|part| part.head == Head::Index)) =>
            {
                format!("{} is {}in {}", all(), if *differs { "not " } else { "" }, location.name)
            }
            (Head::At { location, differs }, _) => {
                let tests = self.in_property || self.spells(Spelling::OldInit);
                let sign = if *differs {
                    "<>"
                } else if tests {
                    "="
                } else {
                    self.assignment()
                };
                format!("loc[{}] {sign} {}", all(), location.name)
            }
            (Head::Negative, [inner]) if inner.head == Head::Negative => format!("-({})", self.term(inner)),
            (Head::Negative, [inner]) => format!("-{}", self.operand(inner, Operator::FACTOR)),
            (Head::Not, _) => format!("not({})", all()),
            (Head::Binary(operator), [left, right]) => self.binary(*operator, left, right),
            (Head::Within, [value, low, high]) => {
                let (keyword, other) = if self.in_property { ("in", " .. ") } else { ("inside", "; ") };
                let between = self.either(Spelling::OtherInterval, other, ", ");
                let [value, low, high] = [value, low, high].map(|part| self.operand(part, Operator::SUM));
                format!("{value} {keyword} [{low}{between}{high}]")
            }
            (Head::Index, [collection, index]) => {
                format!("{}[{}]", self.operand(collection, Operator::FACTOR), self.operand(index, Operator::SUM))
            }
            (Head::Call(function), _) => format!("{function}({})", all()),
            (Head::Sequence(Collection::Array(_)), _) => format!("[{}]", all()),
            (Head::Sequence(Collection::List), _) => format!("list([{}])", all()),
            (Head::Sequence(Collection::Stack), _) => "stack()".into(),
            (Head::Sequence(Collection::Queue), _) => "queue()".into(),
            (Head::Quantified(quantifier, index), [from, to, body]) => {
                let keyword = if *quantifier == Quantifier::Forall { "forall" } else { "exists" };
                let nested = matches!(body.head, Head::Not | Head::Quantified(..));
                let body = self.operand(body, if nested { Operator::FACTOR } else { Operator::COMPARISON });
                format!("{keyword} {index} in [{}, {}]: {body}", self.term(from), self.term(to))
            }
            _ => format!("({})", all()),
        }
    }

    /// The text, in brackets unless it binds at least as tightly as `context`.
    pub(super) fn operand(&self, term: &Term, context: u8) -> String {
        if rank(term) < context { format!("({})", self.term(term)) } else { self.term(term) }
    }

    fn binary(&self, operator: Operator, left: &Term, right: &Term) -> String {
        let level = operator.precedence();
        // The manual does not say how comparisons or implications associate.
        let chains = !matches!(level, 0 | Operator::COMPARISON);
        let right_level = if operator == Operator::Implies && self.in_property { level + 2 } else { level + 1 };
        let (left, right) = (self.operand(left, level + u8::from(!chains)), self.operand(right, right_level));
        match operator {
            Operator::Beside => format!("{left} {right}"),
            _ => format!("{left} {} {right}", self.sign(operator)),
        }
    }

    pub(super) fn sign(&self, operator: Operator) -> &'static str {
        let worded = self.in_property && self.spells(Spelling::Connectives);
        match operator {
            Operator::And if worded => "and",
            Operator::Or if worded => "or",
            Operator::And => self.either(Spelling::DoubledSigns, "&&", "&"),
            Operator::Or => self.either(Spelling::DoubledSigns, "||", "|"),
            _ => operator.symbol(),
        }
    }

    /// The statements on one line. With `continued`, something follows the last.
    pub(super) fn block(&self, block: &[Statement], continued: bool) -> String {
        let separated = |(position, statement): (usize, &Statement)| {
            let followed = continued || position + 1 < block.len() || self.spells(Spelling::TrailingSeparators);
            let needs_one = followed && statement.parts().1.is_empty();
            self.statement(statement) + if needs_one { self.either(Spelling::Commas, ",", ";") } else { "" }
        };
        block.iter().enumerate().map(separated).collect::<Vec<_>>().join(" ")
    }

    fn statement(&self, statement: &Statement) -> String {
        // In brackets, IMITATOR would take such a branch for a term.
        let is_a_term = |block: &&Vec<Statement>| matches!(block.as_slice(), [Statement::Evaluate(_)]);
        let branch = |block| {
            let text = self.block(block, false);
            if self.spells(Spelling::BracketedBranches) && !statement.parts().1.iter().any(is_a_term) {
                format!("({text})")
            } else {
                text
            }
        };
        match statement {
            Statement::Local { word, kind, value } => {
                format!("var {} : {} = {}", word.name, self.discrete_type(kind), self.term(value))
            }
            Statement::Assign { place, value } => {
                format!("{} {} {}", self.term(place), self.assignment(), self.term(value))
            }
            Statement::Evaluate(term) => self.term(term),
            Statement::For { word, from, to, down, body } => {
                let (direction, body) = (if *down { "downto" } else { "to" }, self.block(body, false));
                format!("for {} from {} {direction} {} do {body} done", word.name, self.term(from), self.term(to))
            }
            Statement::While { condition, body } => {
                format!("while {} do {} done", self.term(condition), self.block(body, false))
            }
            Statement::If { condition, then, otherwise } if otherwise.is_empty() => {
                format!("if {} then {} end", self.term(condition), branch(then))
            }
            Statement::If { condition, then, otherwise } => {
                format!("if {} then {} else {} end", self.term(condition), branch(then), branch(otherwise))
            }
        }
    }
}
