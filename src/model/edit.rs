//! Changes to a whole model or property that several parts of imigate need.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::{Expr, Formula, GLOBAL_TIME, Model, Operator, Property, Update};
use crate::constraint::{Atom, Comparison, Linear, Name, Point, Rational};

impl Model {
    /// Changes every linear term: in atoms, and in the values given to clocks.
    pub fn map_linear(&mut self, change: &impl Fn(&Linear) -> Linear) {
        for guard in self.guards_mut() {
            guard.atoms.iter_mut().for_each(|atom| *atom = atom.map(change));
        }
        for update in self.edges_mut().flat_map(|edge| &mut edge.updates) {
            if let Update::Clock(_, value) = update {
                *value = change(value);
            }
        }
        self.initial.iter_mut().for_each(|atom| *atom = atom.map(change));
    }

    /// Changes every discrete expression.
    pub fn map_expressions(&mut self, change: &impl Fn(&Expr) -> Expr) {
        for condition in self.guards_mut().flat_map(|guard| &mut guard.conditions) {
            *condition = change(condition);
        }
        for update in self.edges_mut().flat_map(|edge| &mut edge.updates) {
            if let Update::Variable(_, value) = update {
                *value = change(value);
            }
        }
    }

    /// Brings guards and the initial constraint into the form that the reader gives them: no repeats, and no constant but a lone `False`.
    pub fn fold_guards(&mut self) {
        for guard in self.guards_mut() {
            let mut old = std::mem::take(guard);
            while let Some(at) =
                old.conditions.iter().position(|condition| matches!(condition, Expr::Binary(Operator::And, ..)))
            {
                if let Expr::Binary(_, left, right) = old.conditions.remove(at) {
                    old.conditions.splice(at..at, [*left, *right]);
                }
            }
            if old.atoms.iter().any(|atom| atom.truth() == Some(false)) || old.conditions.contains(&Expr::FALSE) {
                guard.conditions.push(Expr::FALSE);
                continue;
            }
            old.atoms.retain(|atom| atom.truth().is_none());
            old.conditions.retain(|condition| *condition != Expr::TRUE);
            guard.conjoin(&old);
        }
        self.initial.retain(|atom| atom.truth() != Some(true));
        self.initial.iter_mut().filter(|atom| atom.truth().is_some()).for_each(|atom| *atom = Atom::never());
    }

    /// Declares exactly the actions that edges carry, and lists no other as controllable.
    pub fn declare_used_actions(&mut self) {
        self.automata.iter_mut().for_each(super::Automaton::declare_used_actions);
        let declared: BTreeSet<&Name> = self.automata.iter().flat_map(|automaton| &automaton.actions).collect();
        self.control.listed_mut().retain(|action| declared.contains(action));
    }

    /// Turns the parameters that `values` names into constants.
    pub fn fix_parameters(&mut self, values: &Point) {
        self.map_linear(&|linear| linear.at(values));
        self.parameters.retain(|parameter| values.get(parameter).is_none());
        self.fold_guards();
    }

    /// Multiplies every constant that is compared with a clock or parameter.
    pub fn scale(&mut self, factor: &Rational) {
        self.map_linear(&|linear| linear.with_constant(linear.constant() * factor));
    }

    /// The model with the clock that a timed property needs, if it lacks it.
    pub fn prepared_for(&self, property: &Property) -> Cow<'_, Self> {
        let clock = Name::from(GLOBAL_TIME);
        if !property.needs_global_time() || self.is_clock(&clock) {
            return Cow::Borrowed(self);
        }
        let mut timed = self.clone();
        timed.initial.push(Atom::new(&clock, Comparison::Equal, 0));
        timed.clocks.push(clock);
        Cow::Owned(timed)
    }

    /// A name that starts with `stem` and that nothing in the model has.
    pub fn fresh_name(&self, stem: &str) -> Name {
        let mut taken: BTreeSet<&Name> = self.clocks.iter().chain(&self.parameters).collect();
        taken.extend(self.variables.iter().chain(&self.constants).map(|variable| &variable.name));
        taken.extend(self.automata.iter().flat_map(|automaton| automaton.actions.iter().chain([&automaton.name])));
        taken.extend(self.locations().map(|location| &location.name));
        let mut candidates = (0..=taken.len()).map(|number| Name::from(format!("{stem}{number}")));
        candidates.find(|name| !taken.contains(name)).unwrap_or_else(|| stem.into())
    }
}

impl Property {
    /// Changes the ends of the window.
    pub fn map_linear(&mut self, change: &impl Fn(&Linear) -> Linear) {
        if let Some(window) = &mut self.window {
            window.from = change(&window.from);
            window.to = window.to.as_ref().map(change);
        }
    }

    /// Applies [`Expr::substitute`] to every predicate.
    pub fn substitute(&mut self, replacement: &impl Fn(&Expr) -> Option<Expr>) {
        self.predicates_mut().into_iter().for_each(|predicate| *predicate = predicate.substitute(replacement));
    }

    /// The counterpart of [`Model::fix_parameters`].
    pub fn fix_parameters(&mut self, values: &Point) {
        self.map_linear(&|linear| linear.at(values));
        if let Formula::Inverse(_, reference) = &mut self.formula {
            *reference =
                reference.over(reference.iter().map(|(name, _)| name).filter(|name| values.get(name).is_none()));
        }
    }

    /// The counterpart of [`Model::scale`].
    pub fn scale(&mut self, factor: &Rational) {
        self.map_linear(&|linear| linear.with_constant(linear.constant() * factor));
        if let Formula::Inverse(_, reference) = &mut self.formula {
            *reference = reference.iter().map(|(name, value)| (name.clone(), value * factor)).collect();
        }
    }
}
