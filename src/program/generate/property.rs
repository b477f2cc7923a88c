//! The property. It asks for the goal, in words whose truth depends on the final state.

use super::Generator;
use super::chain::{GOAL, at};
use super::network::{DONE, IDLE};
use crate::constraint::Comparison::{AtLeast, AtMost, Greater, Less};
use crate::language::{Collection, Construct, Head, Interval, Kind, Operator, Quantifier, Query, Site, Term};
use crate::model::GLOBAL_TIME;

impl Generator<'_> {
    /// `test` holds all along the chain.
    pub(super) fn query(&mut self, test: Option<Term>) -> Query {
        let main = Term::from(&self.main.word);
        let mut goal = if self.wants(Construct::LocationTest, 2) {
            at(main.clone(), &GOAL.into())
        } else {
            Head::Accepting.into()
        };
        goal = test.into_iter().fold(goal, |goal, test| goal.join(Operator::And, test));
        let last = self.end().word.clone();
        self.at(Site::Property, false, |it| {
            if it.dice.coin() {
                goal = goal.clone().join(Operator::And, it.predicate(true, 2));
            }
            if it.wants(Construct::LocationTest, 3) {
                // A decoy: the location before the goal has the same values, and no bound on the parameters.
                goal = at(main, &last).join(Operator::And, it.predicate(false, 2)).join(Operator::Or, goal.clone());
            }
        });
        let (analysis, predicates) = match self.dice.below(10) {
            0 if self.repertoire.has(Construct::Safety) => ("AGnot", vec![goal]),
            1 if self.repertoire.has(Construct::Safety) => ("AG", vec![goal.under(Head::Not)]),
            2 if self.repertoire.has(Construct::Until) => {
                ("EU", vec![Term::from(Head::Accepting).under(Head::Not), goal])
            }
            _ => ("EF", vec![goal]),
        };
        let interval = (analysis.starts_with('E') && self.wants(Construct::Timed, 16)).then(|| self.interval());
        Query { interval, ..Query::new(analysis.into(), predicates) }
    }

    fn interval(&mut self) -> Interval {
        self.continuous(&GLOBAL_TIME.into(), Kind::Clock);
        let to = Term::integer(2).join(Operator::Multiply, super::declare::named(super::declare::PARAMETER));
        Interval {
            from: Term::integer(0),
            from_open: false,
            to: Some(to.join(Operator::Subtract, self.small(1, 3))),
            to_open: self.dice.coin(),
        }
    }

    /// A predicate with this truth at the end of the chain.
    fn predicate(&mut self, truth: bool, depth: usize) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return self.test(truth) };
        let operator = match self.dice.below(7) {
            0 => return self.predicate(!truth, depth).under(Head::Not),
            1 => return self.predicate(truth, depth).under(Head::Bracket),
            2 => return self.test(truth),
            3 if self.repertoire.has(Construct::ImpliesInProperty) => Operator::Implies,
            3 | 4 => Operator::Or,
            _ => Operator::And,
        };
        let (left, right) = self.operands(operator, truth);
        self.predicate(left, depth).join(operator, self.predicate(right, depth))
    }

    /// Truths from which the connective makes this one.
    fn operands(&mut self, connective: Operator, truth: bool) -> (bool, bool) {
        let gives = |(left, right): &(bool, bool)| match connective {
            Operator::Implies => !left || *right,
            Operator::Or => *left || *right,
            _ => *left && *right,
        };
        let pairs = [(false, false), (false, true), (true, false), (true, true)];
        self.pick(&Vec::from_iter(pairs.into_iter().filter(|it| gives(it) == truth))).unwrap_or_default()
    }

    /// Connectives inside a literal have a grammar of their own.
    fn enclosed(&mut self, truth: bool) -> Option<Term> {
        let connective = self.pick(&[Operator::And, Operator::Or, Operator::Implies])?;
        let (left, right) = self.operands(connective, truth);
        let sides = [self.any_pin(left)?.join(connective, self.any_pin(right)?), Head::Bool(true).into()];
        let [own, expected] = sides.map(|side| side.under(Head::Sequence(Collection::Array(1))));
        Some(own.join(Operator::EQUAL, expected)).filter(|test| self.is_allowed(test))
    }

    fn test(&mut self, truth: bool) -> Term {
        let test = match self.dice.below(6) {
            0 | 1 => self.location_test(truth),
            2 => self.quantified(truth),
            3 => self.enclosed(truth),
            _ => None,
        };
        test.or_else(|| self.any_pin(truth)).unwrap_or_else(|| Head::Bool(truth).into())
    }

    fn quantifier(&mut self) -> Option<Quantifier> {
        let (quantifier, construct) = self.pick(&[
            (Quantifier::Forall, Construct::ForallProperty),
            (Quantifier::Exists, Construct::ExistsProperty),
        ])?;
        self.repertoire.has(construct).then_some(quantifier)
    }

    fn location_test(&mut self, truth: bool) -> Option<Term> {
        let other = self.dice.pick(&self.others).filter(|_| self.repertoire.has(Construct::LocationTest))?.clone();
        let differs = self.dice.coin();
        let head = Head::At { location: if differs == truth { IDLE } else { DONE }.into(), differs };
        let Some(range) = other.range else { return Some(Term::from(&other.word).under(head)) };
        let test = |index| Term::from(&other.word).index(index).under(head);
        Some(match self.quantifier() {
            Some(quantifier) if !self.dice.one_in(4) => self.over(quantifier, range, test),
            _ => test(self.disguised(range.1)),
        })
    }

    /// One whose truth turns on the first or the last index.
    fn quantified(&mut self, truth: bool) -> Option<Term> {
        let (quantifier, first) = (self.quantifier()?, self.dice.between(-1, 1));
        let range = (first, first + self.dice.between(0, 2));
        let all = quantifier == Quantifier::Forall;
        let (comparison, bound) = match (self.dice.coin(), truth) {
            (true, true) => (if all { AtMost } else { AtLeast }, range.1),
            (true, false) => (if all { Less } else { Greater }, range.1),
            (false, true) => (if all { AtLeast } else { AtMost }, range.0),
            (false, false) => (if all { Greater } else { Less }, range.0),
        };
        let beside = self.dice.coin().then(|| self.predicate(all, 1));
        Some(self.over(quantifier, range, |index| {
            let test = index.join(Operator::Compare(comparison), Term::integer(bound));
            beside
                .into_iter()
                .fold(test, |test, beside| beside.join(if all { Operator::And } else { Operator::Or }, test))
        }))
    }
}
