//! Conditions that hold, or fail, only if a value is right.

use super::Generator;
use super::term::on;
use crate::constraint::Comparison::{AtLeast, AtMost, Greater, Less};
use crate::language::{Collection, Head, Operator, Site, Store, Term, Type, Value};

impl Generator<'_> {
    /// The value of a term at the end of the chain. In a property, it must have one all along.
    fn value_of(&self, term: &Term) -> Option<Value> {
        for store in self.history.iter().filter(|_| self.site == Site::Property) {
            self.run(store, |machine| machine.evaluate(term))?;
        }
        self.run(&self.store, |machine| machine.evaluate(term)).map(|(value, _)| value)
    }

    pub(super) fn is_allowed(&self, condition: &Term) -> bool {
        let in_property = self.site == Site::Property;
        self.checked(self.site, |it| if in_property { it.test(condition) } else { it.conjunct(condition) }).is_some()
    }

    /// A condition on the term that has the given truth, and would mostly lose it if the term had another value.
    pub(super) fn pin(&mut self, term: Term, kind: &Type, truth: bool) -> Option<Term> {
        self.checked(self.site, |checker| checker.term(&term))?;
        let value = self.value_of(&term)?;
        let Some(literal) = value.literal() else {
            let (part, kind) = self.parts(&term, kind, &value).into_iter().nth(self.dice.below(2))?;
            return self.pin(part, &kind, truth);
        };
        let pin = match (value.truth(), self.dice.below(8)) {
            (Some(held), 0..=5) if held == truth => term,
            (Some(_), 0..=5) if self.site != Site::Property => term.under(Head::Not),
            (_, 0) if kind.is_numeric() && truth => Term::new(Head::Within, vec![term, literal.clone(), literal]),
            (_, 1 | 2) if kind.is_numeric() => term
                .join(Operator::Compare(self.pick(&if truth { [AtLeast, AtMost] } else { [Less, Greater] })?), literal),
            (_, 3) => {
                let other = self.literal(kind, 0);
                let same = self.value_of(&other)?.equals(&value);
                other.join(if same == truth { Operator::EQUAL } else { Operator::Differs }, term)
            }
            _ => term.join(if truth { Operator::EQUAL } else { Operator::Differs }, literal),
        };
        self.is_allowed(&pin).then_some(pin)
    }

    /// What can be seen of a value that has no literal, the most telling first.
    fn parts(&mut self, term: &Term, kind: &Type, value: &Value) -> Vec<(Term, Type)> {
        let Type::Many(collection, element) = kind else { return Vec::new() };
        let length = (on(*collection, "length", vec![term.clone()]), Type::Int);
        let seen = match collection {
            Collection::Stack | Collection::Queue => on(*collection, "top", vec![term.clone()]),
            _ => term.clone().index(Term::integer(self.dice.below(value.elements().len()).try_into().unwrap_or(0))),
        };
        vec![(seen, (**element).clone()), length]
    }

    /// A pin on a new term.
    pub(super) fn any_pin(&mut self, truth: bool) -> Option<Term> {
        self.attempt(|it| {
            let (kind, depth) = (it.any_type(), 1 + it.dice.below(if it.site == Site::Property { 2 } else { 3 }));
            let term = it.term(&kind, depth);
            it.pin(term, &kind, truth)
        })
    }

    /// Pins each variable that has another value than before.
    pub(super) fn observe_changes(&mut self, before: &Store) {
        for (variable, kind, slot) in self.variables() {
            let Some(value) = self.store.get(slot).filter(|value| before.get(slot) != Some(value)).cloned() else {
                continue;
            };
            let pins: Vec<Term> = self.at(Site::Guard, false, |it| match value.literal() {
                Some(literal) => vec![variable.join(Operator::EQUAL, literal)],
                None => it
                    .parts(&variable, &kind, &value)
                    .into_iter()
                    .filter_map(|(part, kind)| it.pin(part, &kind, true))
                    .collect(),
            });
            for pin in pins {
                if self.at(Site::Guard, false, |it| it.is_allowed(&pin)) {
                    self.pins.push(pin);
                }
            }
        }
    }
}
