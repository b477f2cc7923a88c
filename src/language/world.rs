//! What the global names of a program mean.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Builtin, Checker, Declaration, Function, Kind, Machine, Program, Read, Rounding, Rule, Site, Store, Term, Type,
    Value, Word,
};
use crate::constraint::Name;
use crate::limits;
use crate::text::unknown;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Global {
    Clock,
    Parameter,
    /// With its place in a [`Store`].
    Variable(Type, usize),
    Constant(Type, Value),
}

#[derive(Clone, Debug, Default)]
pub struct World {
    pub globals: BTreeMap<Name, Global>,
    pub functions: BTreeMap<Name, Function>,
    /// The constants that are declared as parameters.
    pub valued: BTreeSet<Name>,
    /// The initial value of each variable.
    pub start: Store,
    pub rounding: Option<Rounding>,
}

impl World {
    /// The declarations and functions of a program. Its variables have their default values.
    pub fn of(program: &Program) -> Read<Self> {
        let mut world = Self { rounding: program.rounding, ..Self::default() };
        for declaration in &program.declarations {
            world.declare(declaration)?;
        }
        for function in &program.functions {
            let Word { name, span } = &function.word;
            if Builtin::named(name.as_str()).is_some()
                || world.functions.insert(name.clone(), function.clone()).is_some()
            {
                return span.mistake(format!("the function `{name}` is defined twice"));
            }
        }
        Ok(world)
    }

    pub fn declare(&mut self, Declaration { word, kind, value }: &Declaration) -> Read<()> {
        if self.globals.len() > limits::CONJUNCTS {
            return word.span.mistake(format!("more variables than the limit of {}", limits::CONJUNCTS));
        }
        let global = match (kind, value) {
            (Kind::Discrete(kind), _) if *kind.core() == Type::Void => {
                return word.span.breaks(Rule::Void, "only a function can be void");
            }
            (Kind::Clock, None) => Global::Clock,
            (Kind::Parameter, None) => Global::Parameter,
            (Kind::Discrete(kind), None) => Global::Variable(kind.clone(), self.start.len()),
            (_, None) => return word.span.mistake("a constant needs a value"),
            (Kind::Discrete(kind), Some(value)) => Global::Constant(kind.clone(), self.constant(value, kind)?),
            (_, Some(value)) => Global::Constant(Type::Rational, self.constant(value, &Type::Rational)?),
        };
        match (self.globals.get(&word.name), &global) {
            // Included files often repeat a declaration.
            (Some(Global::Variable(earlier, _)), Global::Variable(kind, _)) if earlier == kind => return Ok(()),
            (Some(earlier), _) if *earlier == global => return Ok(()),
            (Some(earlier), _) => {
                let rule = match (earlier, &global) {
                    (Global::Constant(old, _), Global::Constant(new, _)) if old != new => Rule::RetypedConstant,
                    (Global::Variable(..), Global::Variable(..)) => Rule::RetypedVariable,
                    _ => Rule::DefinedTwice,
                };
                return word.span.breaks(rule, format!("`{}` is declared twice, in different ways", word.name));
            }
            (None, Global::Variable(kind, _)) => self.start.push(Value::default_of(kind)),
            (None, _) => {}
        }
        self.valued.extend((*kind == Kind::Parameter && value.is_some()).then(|| word.name.clone()));
        self.globals.insert(word.name.clone(), global);
        Ok(())
    }

    /// The value of a term that mentions no variable.
    pub fn constant(&self, term: &Term, kind: &Type) -> Read<Value> {
        Checker::new(self, Site::Constant).expect(term, kind)?;
        let value = Machine::new(self, Store::new()).evaluate(term).map_err(|mut mistake| {
            mistake.rule =
                mistake.rule.filter(|rule| *rule == Rule::DivisionByZero).map(|_| Rule::ConstantDivisionByZero);
            mistake
        })?;
        value.stored_as(kind).map_or_else(|| term.span.mistake("expected an integer"), Ok)
    }

    /// Whether that changes the value.
    pub fn initialise(&mut self, word: &Word, value: &Term) -> Read<bool> {
        let (kind, slot) = match self.global(word, Rule::UndeclaredName)? {
            Global::Variable(kind, slot) => (kind, *slot),
            other => {
                let rule =
                    if matches!(other, Global::Constant(..)) { Rule::AssignedConstant } else { Rule::ContinuousValue };
                return word.span.breaks(rule, format!("`{}` is not a discrete variable", word.name));
            }
        };
        let value = self.constant(value, kind)?;
        Ok(self.start.get_mut(slot).is_some_and(|held| std::mem::replace(held, value.clone()) != value))
    }

    /// Breaks the rule if there is none of that name.
    pub fn global(&self, word: &Word, rule: Rule) -> Read<&Global> {
        let complaint = || unknown("name", word.name.as_str(), self.globals.keys().map(Name::as_str));
        self.globals.get(&word.name).map_or_else(|| word.span.breaks(rule, complaint()), Ok)
    }

    pub fn is_continuous(&self, name: &Name) -> bool {
        matches!(self.globals.get(name), Some(Global::Clock | Global::Parameter))
    }
}
