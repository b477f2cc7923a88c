//! Variables with a single use, which IMITATOR has to tell from those that it may remove.

use super::Generator;
use crate::language::{Function, Site, Term, Type};

impl Generator<'_> {
    /// Adds a variable that only `init` has, only a function, or only the property. Gives the property's test of it.
    pub(super) fn lone_variable(&mut self) -> Option<Term> {
        let kind = self.any_type();
        self.variable(&kind);
        self.extend_stores();
        let variable = Term::name(&self.visible.pop()?.name);
        match self.dice.below(4) {
            0 => None,
            1 => self.at(Site::Property, false, |it| it.pin(variable, &kind, true)),
            turn => self.getter(variable, kind, turn == 2).and(None),
        }
    }

    /// Adds a function that returns the variable. If it is `called`, the last guard pins its result.
    fn getter(&mut self, variable: Term, returns: Type, called: bool) -> Option<()> {
        let function = Function {
            word: self.fresh("f"),
            arguments: Vec::new(),
            returns,
            body: Vec::new(),
            result: Some(variable),
        };
        self.checked(Site::Function, |checker| checker.is_pure(&function))?;
        self.world.functions.insert(function.word.name.clone(), function.clone());
        if called {
            let call = self.call(&function, 0);
            let pin = self.at(Site::Guard, false, |it| it.pin(call, &function.returns, true));
            self.bounds.extend(pin);
        }
        self.program.functions.push(function);
        Some(())
    }
}
