//! Steps of a fixed duration in which clocks flow and are set, and a guard that then shows their values.

use super::Generator;
use super::declare::{CLOCK, PARAMETER, named};
use crate::constraint::Comparison::{self, AtLeast, AtMost, Equal, Greater, Less};
use crate::constraint::Rational;
use crate::language::{Construct, Function, Global, Head, Kind, Operator, Site, Statement, Store, Term, Type};

impl Generator<'_> {
    /// They start the chain, so that `init` matters too.
    pub(super) fn timed_steps(&mut self) {
        let mut clocks = Vec::new();
        for _ in 0..=self.dice.below(2) {
            let word = self.fresh("x");
            clocks.push(self.continuous(&word, Kind::Clock));
            self.relate_start(&clocks);
        }
        for _ in 0..=self.dice.below(2) {
            self.wait(&clocks);
            let (updates, store) =
                self.attempt(|it| it.clock_updates(&clocks)).unwrap_or_else(|| (Vec::new(), self.store.clone()));
            self.extend(None, updates, store);
        }
        self.wait(&clocks);
        let measure = self.measure(&clocks);
        self.pins.push(measure);
        self.extend(None, Vec::new(), self.store.clone());
    }

    /// Gives the last clock a start other than zero.
    fn relate_start(&mut self, clocks: &[Term]) {
        let Some((clock, earlier)) = clocks.split_last().filter(|_| self.wants(Construct::RelatedStart, 2)) else {
            return;
        };
        let names = [earlier, &[named(CLOCK), named(PARAMETER)], &self.rationals()].concat();
        let (value, own) = (self.sum(&names, true), self.summand(clock.clone(), true));
        let constraint =
            if self.dice.coin() { own.join(Operator::EQUAL, value) } else { value.join(Operator::EQUAL, own) };
        self.program.initial.pop();
        self.program.initial.push(constraint);
    }

    /// The rational constants and variables whose values are small.
    fn rationals(&self) -> Vec<Term> {
        let variables = self.repertoire.has(Construct::VariableBound);
        let is_small = |global: &Global| {
            let value = match global {
                Global::Constant(Type::Rational, value) => Some(value),
                Global::Variable(Type::Rational, slot) if variables => self.store.get(*slot),
                _ => None,
            };
            value.and_then(|value| value.number()).is_some_and(|number| number.complexity() < 200)
        };
        self.world.globals.iter().filter(|(_, global)| is_small(global)).map(|(name, _)| Term::name(name)).collect()
    }

    fn factor(&mut self, signed: bool) -> Term {
        match self.dice.below(5) {
            0 => Term::integer(3).join(Operator::Divide, Term::integer(2)),
            1 if self.repertoire.has(Construct::Decimal) => Head::Decimal(Rational::ONE.half()).into(),
            2 if signed => self.small(-2, -1),
            _ => self.small(1, 3),
        }
    }

    fn summand(&mut self, name: Term, signed: bool) -> Term {
        let factor = self.factor(signed);
        match self.dice.below(6) {
            0 if factor.is_numeral() && name.word().is_some() && self.repertoire.has(Construct::Beside) => {
                factor.join(Operator::Beside, name)
            }
            1 if signed && self.repertoire.has(Construct::Negation) => name.under(Head::Negative),
            2 | 3 => factor.join(Operator::Multiply, name),
            _ => name,
        }
    }

    /// A linear term over some of the names.
    fn sum(&mut self, names: &[Term], signed: bool) -> Term {
        let mut sum = self.factor(signed);
        for _ in 0..self.dice.below(3) {
            let Some(name) = self.pick(names) else { break };
            let (summand, operator) =
                (self.summand(name, signed), if self.dice.one_in(3) { Operator::Subtract } else { Operator::Add });
            sum = if sum.depth < 2 && self.dice.coin() {
                summand.join(operator, sum)
            } else {
                sum.join(operator, summand)
            };
        }
        sum
    }

    /// Makes the end of the chain last a fixed time, with rates for the clocks.
    fn wait(&mut self, clocks: &[Term]) {
        if self.wants(Construct::Urgent, 6) {
            self.end().urgent = true;
        } else {
            let until = Term::integer(self.history.len().try_into().unwrap_or(0) + 1);
            self.end().invariant.push(named(CLOCK).join(Operator::Compare(AtMost), until.clone()));
            self.pins.insert(0, named(CLOCK).join(Operator::EQUAL, until));
            // `extend` may move the last pin into the invariant.
            self.pins.push(Head::Bool(true).into());
        }
        for clock in clocks {
            let rate = self.rate();
            self.end().flows.extend(rate.map(|rate| (clock.clone(), rate)));
        }
        if self.wants(Construct::Cost, 8) {
            self.end().cost = Some(self.sum(&[named(PARAMETER)], true));
        }
    }

    /// `Some(None)` is a stopwatch.
    pub(super) fn rate(&mut self) -> Option<Option<Term>> {
        if self.wants(Construct::ComputedFlow, 6) {
            let rate = self.dice.between(-2, 3);
            Some(Some(self.disguised(rate)))
        } else if self.wants(Construct::Flow, 2) {
            Some(Some(self.factor(true)))
        } else {
            self.wants(Construct::Stopwatch, 2).then_some(None)
        }
    }

    /// A constant term with this value.
    pub(super) fn disguised(&mut self, value: i64) -> Term {
        let other = self.dice.between(2, 3);
        let int = |(name, global): (_, &Global)| match global {
            Global::Constant(Type::Int, constant) => {
                constant.int().filter(|it| it.unsigned_abs() < 100).map(|it| (Term::name(name), i64::from(it)))
            }
            _ => None,
        };
        let is_simple = |name: &Term| {
            self.program.declarations.iter().any(|it| {
                name.word().is_some_and(|word| word.name == it.word.name)
                    && it
                        .value
                        .as_ref()
                        .is_some_and(|value| !value.any(&|part| matches!(part.head, Head::Call(_) | Head::Index)))
            })
        };
        let constant = self.world.globals.iter().filter_map(int).find(|(name, _)| is_simple(name));
        let number = Term::integer;
        match (self.dice.below(7), constant) {
            (0 | 1, Some((name, known))) => name.join(Operator::Subtract, number(known - value)),
            (0, _) => number(value - other).join(Operator::Add, number(other)),
            (1, _) => number(value + other).join(Operator::Subtract, number(other)),
            (2, _) => number(value * other).join(Operator::Divide, number(other)),
            (3, _) => number(other).join(Operator::Multiply, number(2)).join(Operator::Add, number(value - 2 * other)),
            (4, _) if self.site != Site::Property => {
                number(1).join(Operator::Subtract, number(value + 1)).under(Head::Negative)
            }
            _ => number(value),
        }
    }

    fn clock_updates(&mut self, clocks: &[Term]) -> Option<(Vec<Statement>, Store)> {
        let mut updates = Vec::new();
        for _ in 0..=self.dice.below(if self.repertoire.has(Construct::Sequence) { 3 } else { 1 }) {
            let (place, value) = (self.pick(clocks)?, self.clock_value(clocks, 2));
            let update = Statement::Assign { place, value };
            updates.extend(self.at(Site::Update, true, |it| match it.dice.below(8) {
                0 => vec![Statement::If {
                    condition: it.term(&Type::Bool, 1),
                    then: vec![update],
                    otherwise: Vec::new(),
                }],
                1 => [it.statements(0), vec![update]].concat(),
                2 if it.repertoire.has(Construct::ClockInFunction) => it.through_function(update),
                _ => vec![update],
            }));
        }
        self.after(&self.store.clone(), &[&updates]).map(|store| (updates, store))
    }

    /// A call of a new function that does no more than the update.
    fn through_function(&mut self, update: Statement) -> Vec<Statement> {
        let word = self.fresh("f");
        let function = Function { word, arguments: Vec::new(), returns: Type::Void, body: vec![update], result: None };
        if self
            .checked(Site::Function, |checker| checker.is_pure(&function))
            .and_then(|_| self.depend(|all| all.add_function(&function)))
            .is_none()
        {
            return function.body;
        }
        let call = Statement::Evaluate(self.call(&function, 0));
        self.world.functions.insert(function.word.name.clone(), function.clone());
        self.timed.push(function);
        vec![call]
    }

    /// Any term that is linear in the clocks and the parameter.
    fn clock_value(&mut self, clocks: &[Term], depth: usize) -> Term {
        let discrete = |it: &mut Self| it.at(Site::Update, false, |it| it.term(&Type::Rational, depth.min(1)));
        let Some(depth) = depth.checked_sub(1).filter(|_| !self.dice.one_in(4)) else {
            return match self.dice.below(6) {
                0 => named(PARAMETER),
                1 | 2 => self.pick(&[clocks, &[named(CLOCK)]].concat()).unwrap_or_else(|| named(CLOCK)),
                3 => discrete(self),
                _ => self.small(0, 2),
            };
        };
        let inner = self.clock_value(clocks, depth);
        match self.dice.below(8) {
            0 | 1 => inner.join(Operator::Add, self.clock_value(clocks, depth)),
            2 | 3 => inner.join(Operator::Subtract, self.clock_value(clocks, depth)),
            4 => discrete(self).join(Operator::Multiply, inner),
            5 => inner.join(Operator::Multiply, self.factor(true)),
            6 => inner.join(Operator::Divide, if self.dice.one_in(4) { discrete(self) } else { self.small(2, 3) }),
            _ => inner.under(Head::Negative),
        }
    }

    /// Compares a sum of the clocks with a new parameter, which may be negative.
    pub(super) fn measure(&mut self, clocks: &[Term]) -> Term {
        let word = self.fresh("p");
        let parameter = self.continuous(&word, Kind::Parameter);
        self.program.initial.pop();
        self.program.initial.push(parameter.clone().join(Operator::Compare(AtLeast), Term::integer(-40)));
        let mut sum = self.sum(&self.rationals(), true);
        for clock in clocks {
            sum = sum.join(Operator::Add, self.summand(clock.clone(), false));
        }
        let comparison: Comparison = self.pick(&[Less, AtMost, AtMost, Equal, AtLeast, Greater]).unwrap_or(AtMost);
        if self.dice.coin() {
            sum.join(Operator::Compare(comparison), parameter)
        } else {
            parameter.join(Operator::Compare(comparison.flipped()), sum)
        }
    }
}
