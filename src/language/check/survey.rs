//! Which constructs a piece of a program uses.

use std::collections::BTreeSet;

use super::{Checker, Site};
use crate::constraint::{Comparison, Name};
use crate::language::{Collection, Construct, Function, Global, Head, Operator, Statement, Term, Type};

/// Whether the grammar takes it for arithmetic, as against a condition.
pub fn is_arithmetic(term: &Term) -> bool {
    match term.view() {
        (Head::Binary(operator), _) => operator.precedence() >= Operator::SUM,
        (Head::Bracket, [inner]) => is_arithmetic(inner),
        (head, _) => !matches!(head, Head::Not | Head::Within),
    }
}

/// The parts of a term that stand in no arithmetic bracket, call, literal or index.
pub fn outermost<'t>(term: &'t Term, found: &mut Vec<&'t Term>) {
    found.push(term);
    if matches!(term.head, Head::Binary(_)) || !is_arithmetic(term) {
        term.parts.iter().for_each(|part| outermost(part, found));
    }
}

fn starts_with_element(term: &Term) -> bool {
    match term.view() {
        (Head::Index, [base, _]) if base.word().is_some() => true,
        (Head::Index | Head::Bracket | Head::Within | Head::Binary(_), [first, ..]) => starts_with_element(first),
        _ => false,
    }
}

/// The grammar of properties has a minus sign only before a number, and a condition only as an argument or an element.
fn fits_property_as_value(term: &Term) -> bool {
    match term.view() {
        (Head::Call(_) | Head::Sequence(_), parts) => parts.iter().all(fits_property_as_condition),
        (Head::Negative, _) => term.is_numeral(),
        (Head::Binary(Operator::Beside), _) => false,
        (_, parts) => is_arithmetic(term) && parts.iter().all(fits_property_as_value),
    }
}

/// Such a condition has no `not` and no brackets.
fn fits_property_as_condition(term: &Term) -> bool {
    match term.view() {
        (Head::Binary(Operator::And | Operator::Or | Operator::Implies), parts) => {
            parts.iter().all(fits_property_as_condition)
        }
        (Head::Binary(Operator::Compare(_) | Operator::Differs) | Head::Within, parts) => {
            parts.iter().all(fits_property_as_value)
        }
        _ => fits_property_as_value(term),
    }
}

pub fn is_fraction(term: &Term) -> bool {
    term.is_numeral()
        || matches!(term.view(), (Head::Binary(Operator::Divide), parts) if parts.iter().all(Term::is_numeral))
}

/// Whether it is a sum of names with literal factors, which is all that the grammar of linear terms has.
fn is_plain_sum(term: &Term) -> bool {
    let is_name = |term: &Term| matches!(term.head, Head::Name(_));
    match term.view() {
        (Head::Binary(Operator::Add | Operator::Subtract), [left, right]) => {
            is_plain_sum(left)
                && is_plain_sum(right)
                && !matches!(right.head, Head::Binary(Operator::Add | Operator::Subtract))
        }
        (Head::Binary(Operator::Multiply), [factor, name]) => is_fraction(factor) && is_name(name),
        (Head::Binary(Operator::Beside), [factor, name]) => factor.is_numeral() && is_name(name),
        (Head::Negative, [name]) if is_name(name) => true,
        _ => is_name(term) || is_fraction(term),
    }
}

pub fn is_plain_comparison(term: &Term) -> bool {
    matches!(term.view(), (Head::Binary(Operator::Compare(_)), sides) if sides.iter().all(is_plain_sum))
}

pub fn names(term: &Term) -> BTreeSet<&Name> {
    let mut names = BTreeSet::new();
    term.walk(&mut |part| names.extend(if let Head::Name(name) = &part.head { Some(name) } else { None }));
    names
}

impl Checker<'_> {
    pub(super) fn is_variable(&self, name: &Name) -> bool {
        self.local(name).is_some() || matches!(self.world.globals.get(name), Some(Global::Variable(..)))
    }

    pub(super) fn survey_type(&mut self, kind: &Type) {
        self.notes.extend(match kind {
            Type::Bool => Some(Construct::Bool),
            Type::Int => Some(Construct::Int),
            Type::Rational => Some(Construct::Rational),
            Type::Word(_) => Some(Construct::Word),
            Type::Many(collection, _) => Some(of_collection(*collection)),
            _ => None,
        });
        if let Some(element) = kind.element() {
            self.note(Construct::NestedCollection, element.element().is_some());
            self.survey_type(element);
        }
    }

    pub(super) fn survey_term(&mut self, term: &Term) {
        let construct = match term.view() {
            (Head::Decimal(_), _) => Construct::Decimal,
            (Head::Bits(_), _) => Construct::Word,
            (Head::Bracket, _) => Construct::Bracket,
            (Head::Negative, _) if term.is_numeral() => Construct::Minus,
            (Head::Negative, _) => Construct::Negation,
            (Head::Not, _) => Construct::Not,
            (Head::Within, _) => Construct::Within,
            (Head::Index, _) => Construct::Index,
            (Head::Sequence(collection), _) => of_collection(*collection),
            (Head::Call(_), _) if self.site == Site::Constant => Construct::CallInInit,
            (Head::Call(_), _) if self.site == Site::Property => Construct::CallInProperty,
            (Head::Binary(operator), parts) => match operator {
                Operator::Implies if self.site == Site::Property && self.depth == 0 => Construct::ImpliesInProperty,
                Operator::Implies => Construct::Implies,
                Operator::Or => Construct::Or,
                Operator::And => Construct::And,
                Operator::Compare(Comparison::Equal) => return,
                Operator::Compare(_) => Construct::Order,
                Operator::Differs => Construct::Differs,
                Operator::Add => Construct::Sum,
                Operator::Subtract => Construct::Difference,
                Operator::Multiply => Construct::Product,
                Operator::Divide => Construct::Quotient,
                Operator::Beside if matches!(parts, [factor, name] if factor.is_numeral() && name.word().is_some()) => {
                    Construct::Beside
                }
                Operator::Beside => Construct::Undefined,
            },
            _ => return,
        };
        self.notes.insert(construct);
    }

    /// For each whole term of an automaton or a property.
    pub(super) fn survey_outermost(&mut self, term: &Term) {
        let mut parts = Vec::new();
        outermost(term, &mut parts);
        let indexes_a_term = |part: &&Term| matches!(part.view(), (Head::Index, [base, _]) if base.word().is_none());
        self.note(Construct::IndexedTerm, parts.iter().any(indexes_a_term));
    }

    pub(super) fn survey_constraint(&mut self, term: &Term) {
        self.note(Construct::Undefined, !is_plain_comparison(term));
        self.note(Construct::VariableBound, term.mentions(&|name| self.is_variable(name)));
    }

    pub(super) fn survey_linear(&mut self, term: &Term) {
        self.note(Construct::Undefined, !is_plain_sum(term));
    }

    pub(super) fn survey_rate(&mut self, rate: &Term) {
        self.note(Construct::ComputedFlow, !is_fraction(rate));
        self.note(Construct::Undefined, rate.any(&|part| matches!(part.head, Head::Call(_) | Head::Index)));
    }

    pub(super) fn survey_statement(&mut self, statement: &Statement) {
        self.notes.extend(match statement {
            Statement::Local { .. } if self.site == Site::Update => Some(Construct::LocalInUpdate),
            Statement::Local { .. } => Some(Construct::Local),
            Statement::Assign { .. } => None,
            Statement::Evaluate(Term { head: Head::Call(_), .. }) => Some(Construct::Discarded),
            Statement::Evaluate(_) => Some(Construct::Undefined),
            Statement::For { down: true, .. } => Some(Construct::Downto),
            Statement::For { .. } => Some(Construct::For),
            Statement::While { .. } => Some(Construct::While),
            Statement::If { .. } => Some(Construct::If),
        });
        let places = usize::from(matches!(statement, Statement::Assign { .. }));
        if self.site == Site::Update {
            statement.parts().0.into_iter().skip(places).for_each(|term| self.survey_outermost(term));
        }
    }

    pub(super) fn survey_clock_update(&mut self, value: &Term) {
        self.note(Construct::ClockInFunction, self.site == Site::Function);
        for name in names(value) {
            self.notes.extend(match self.world.globals.get(name) {
                _ if self.is_variable(name) => Some(Construct::ClockFromDiscrete),
                Some(Global::Clock) => Some(Construct::ClockFromClock),
                Some(Global::Parameter) => Some(Construct::ClockFromParameter),
                _ => None,
            });
        }
        let by_name =
            |part: &Term| matches!(part.view(), (Head::Binary(Operator::Divide), [_, by]) if !by.is_numeral());
        self.note(Construct::ClockQuotient, value.any(&by_name));
        // IMITATOR works this out as it reads, and the manual does not say that a branch which never runs is spared.
        let is_zero =
            |part: &Term| matches!(&part.head, Head::Whole(number) | Head::Decimal(number) if *number == 0.into());
        let by_zero = |part: &Term| matches!(part.view(), (Head::Binary(Operator::Divide), [_, by]) if by.is_numeral() && by.any(&is_zero));
        self.note(Construct::Undefined, value.any(&by_zero));
    }

    pub(super) fn survey_test(&mut self, term: &Term) {
        self.note(Construct::Undefined, !fits_property_as_condition(term));
        self.note(Construct::ConditionInProperty, term.parts.iter().any(|part| part.any(&|it| !is_arithmetic(it))));
        self.note(Construct::IndexInProperty, starts_with_element(term));
        let is_large = |part: &Term| matches!(&part.head, Head::Whole(number) if *number > i64::from(i32::MAX).into());
        self.note(Construct::LargeInProperty, term.any(&is_large));
        self.note(Construct::VariableInProperty, term.mentions(&|name| self.is_variable(name)));
        self.note(
            Construct::ArgumentInProperty,
            self.calls(
                term,
                &|function| {
                    let declares =
                        |statement: &&Statement| matches!(statement, Statement::Local { .. } | Statement::For { .. });
                    !function.arguments.is_empty() || Statement::all(&function.body).iter().any(declares)
                },
                0,
            ),
        );
    }

    /// Whether the term may call a function that passes the test. Where calls go deep, it is taken to.
    fn calls(&self, term: &Term, test: &dyn Fn(&Function) -> bool, depth: usize) -> bool {
        term.any(&|part| {
            let Head::Call(name) = &part.head else { return false };
            self.world.functions.get(name).is_some_and(|function| {
                let mut inside =
                    Statement::all(&function.body).into_iter().flat_map(|it| it.parts().0).chain(&function.result);
                depth > 1 || test(function) || inside.any(|term| self.calls(term, test, depth + 1))
            })
        })
    }
}

fn of_collection(collection: Collection) -> Construct {
    match collection {
        Collection::Array(_) => Construct::Array,
        Collection::List => Construct::List,
        Collection::Stack => Construct::Stack,
        Collection::Queue => Construct::Queue,
    }
}
