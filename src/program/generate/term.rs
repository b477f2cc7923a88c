//! Terms of a given type. One may still fail when it runs, and is then thrown away.

use super::{Access, Generator, Visible};
use crate::constraint::{Comparison, Rational};
use crate::language::{Collection, Construct, Function, Head, Operator, Site, Term, Type};

/// Where a sum or a product of ints wraps.
const LARGE: [i64; 4] = [2_147_483_647, -2_147_483_647, 65_536, 1_000_000_007];

/// Such as `stack_top(s)`.
pub fn on(collection: Collection, verb: &str, arguments: Vec<Term>) -> Term {
    Term::call(&format!("{}_{verb}", collection.noun()), arguments)
}

impl Generator<'_> {
    pub(super) fn term(&mut self, kind: &Type, depth: usize) -> Term {
        let Some(depth) = depth.checked_sub(1) else {
            let name = self.name(|it| it.kind == *kind).filter(|_| !self.dice.one_in(4));
            return name.map_or_else(|| self.literal(kind, 0), |it| Term::name(&it.name));
        };
        let term = match self.dice.below(10) {
            0 | 1 => self.element(kind, depth),
            2 => self.user_call(kind, depth),
            3 if self.dice.coin() => Some(self.term(kind, depth).under(Head::Bracket)),
            _ => None,
        };
        let term = term.or_else(|| self.operation(kind, depth));
        let is_allowed = |term: &Term| {
            !matches!(term.head, Head::Call(_))
                || self.site != Site::Constant
                || self.repertoire.has(Construct::CallInInit)
        };
        term.filter(is_allowed).unwrap_or_else(|| self.term(kind, 0))
    }

    /// A name in scope, more likely a recent one.
    pub(super) fn name(&mut self, fits: impl Fn(&Visible) -> bool) -> Option<Visible> {
        let shown = |(at, it): &(usize, &Visible)| self.visible.iter().skip(at + 1).all(|inner| inner.name != it.name);
        let usable = |it: &&Visible| fits(it) && (self.site != Site::Constant || it.access == Access::Constant);
        let found: Vec<&Visible> =
            self.visible.iter().enumerate().filter(shown).map(|(_, it)| it).filter(usable).collect();
        found.get(self.dice.below(found.len()).max(self.dice.below(found.len()))).copied().cloned()
    }

    pub(super) fn small(&mut self, low: i64, high: i64) -> Term {
        Term::integer(self.dice.between(low, high))
    }

    pub(super) fn literal(&mut self, kind: &Type, depth: usize) -> Term {
        match kind {
            Type::Bool => Head::Bool(self.dice.coin()).into(),
            Type::Word(length) => Head::Bits((0..*length).map(|_| self.dice.coin()).collect()).into(),
            Type::Many(collection, element) => {
                let length = match collection {
                    Collection::Array(length) => *length,
                    Collection::List => self.dice.below(4).max(self.dice.below(3)),
                    Collection::Stack | Collection::Queue => 0,
                };
                let mut elements: Vec<Term> = (0..length).map(|_| self.operand(element, depth)).collect();
                if !self.repertoire.has(Construct::LooseLiteral) {
                    elements.sort_by_key(|element| !element.mentions(&|_| true));
                }
                Term::new(Head::Sequence(*collection), elements)
            }
            Type::Rational if self.wants(Construct::Decimal, 5) => {
                let number = &Rational::from(self.dice.between(0, 19)) * &Rational::from(4).inverse();
                let decimal = Term::from(Head::Decimal(number));
                if self.dice.one_in(4) { decimal.under(Head::Negative) } else { decimal }
            }
            Type::Rational if self.dice.one_in(3) => self.small(-5, 7).join(Operator::Divide, self.small(2, 3)),
            Type::Int if self.dice.one_in(40) => Term::integer(self.pick(&LARGE).unwrap_or_default()),
            _ => self.small(-3, 7),
        }
    }

    /// An element of a literal.
    fn operand(&mut self, kind: &Type, depth: usize) -> Term {
        if depth == 0 && !self.dice.one_in(4) { self.literal(kind, 0) } else { self.term(kind, depth) }
    }

    /// A collection type of this program.
    fn collection_type(&mut self, fits: impl Fn(Collection, &Type) -> bool) -> Option<(Collection, Type)> {
        let parts = |kind: &Type| {
            if let Type::Many(collection, element) = kind { Some((*collection, (**element).clone())) } else { None }
        };
        let found: Vec<_> =
            self.palette.iter().filter_map(parts).filter(|(collection, it)| fits(*collection, it)).collect();
        self.pick(&found)
    }

    /// An index that is likely to be below the length.
    pub(super) fn position(&mut self, length: usize, depth: usize) -> Term {
        let length = i64::try_from(length).unwrap_or(1);
        match self.dice.below(6) {
            0 if depth > 0 => self.term(&Type::Int, depth - 1),
            1 => {
                let root = self.term(&Type::Int, 0);
                Term::call("mod", vec![root.clone().join(Operator::Multiply, root), Term::integer(length)])
            }
            _ => self.small(0, length - 1),
        }
    }

    fn element(&mut self, kind: &Type, depth: usize) -> Option<Term> {
        let (collection, element) = self.collection_type(|_, element| element == kind)?;
        let whole = Type::many(collection, element);
        let inner = self.dice.below(depth + 1);
        let holder = self.term(&whole, inner);
        Some(match collection {
            Collection::Array(length) => holder.index(self.position(length, depth)),
            Collection::List if self.dice.coin() => holder.index(self.position(2, depth)),
            Collection::List => on(collection, "hd", vec![holder]),
            _ => on(collection, if self.effects && self.dice.one_in(3) { "pop" } else { "top" }, vec![holder]),
        })
    }

    fn user_call(&mut self, kind: &Type, depth: usize) -> Option<Term> {
        let callable = |function: &&Function| {
            function.returns == *kind && (self.effects || self.pure.contains(&function.word.name))
        };
        let found: Vec<_> = self.program.functions.iter().filter(callable).collect();
        let function = (*self.dice.pick(&found).filter(|_| self.site != Site::Constant)?).clone();
        Some(self.call(&function, depth))
    }

    pub(super) fn call(&mut self, function: &Function, depth: usize) -> Term {
        let argument = |(_, kind): &(_, Type)| self.term(kind, if kind.is_mutable() { 0 } else { depth });
        Term::new(Head::Call(function.word.name.clone()), function.arguments.iter().map(argument).collect())
    }

    fn operation(&mut self, kind: &Type, depth: usize) -> Option<Term> {
        match kind {
            Type::Bool => self.condition(depth),
            Type::Word(length) => Some(self.on_words(*length, depth)),
            Type::Many(collection, element) => Some(self.on_collections(*collection, element, depth)),
            _ => self.arithmetic(kind, depth),
        }
    }

    fn pair(&mut self, kind: &Type, operator: Operator, depth: usize) -> Term {
        let shallower = self.dice.below(depth + 1);
        let (left, right) = if self.dice.coin() { (depth, shallower) } else { (shallower, depth) };
        self.term(kind, left).join(operator, self.term(kind, right))
    }

    fn arithmetic(&mut self, kind: &Type, depth: usize) -> Option<Term> {
        let int = *kind == Type::Int;
        Some(match self.dice.below(14) {
            0 | 1 => self.pair(kind, Operator::Add, depth),
            2..=4 => self.pair(kind, Operator::Subtract, depth),
            5 | 6 => self.pair(kind, Operator::Multiply, depth),
            7 if int => {
                let divisor = self.small(1, 3);
                self.term(kind, depth).join(Operator::Multiply, divisor.clone()).join(Operator::Divide, divisor)
            }
            7 | 8 if !int => self.pair(kind, Operator::Divide, depth),
            9 => self.term(kind, depth).under(Head::Negative),
            10 if self.dice.coin() => {
                self.small(-2, 4).join(Operator::Beside, Term::name(&self.name(|it| it.kind == *kind)?.name))
            }
            10 => Term::call("pow", vec![self.term(kind, depth), self.position(4, 0)]),
            _ if !int => Term::call("rational_of_int", vec![self.term(&Type::Int, depth)]),
            8 | 11 => Term::call(self.pick(&["int_div", "mod"])?, vec![self.term(kind, depth), self.small(1, 4)]),
            _ => {
                let (collection, element) = self.collection_type(|_, _| true)?;
                on(collection, "length", vec![self.term(&Type::many(collection, element), depth)])
            }
        })
    }

    fn condition(&mut self, depth: usize) -> Option<Term> {
        let number = if self.dice.coin() { Type::Int } else { Type::Rational };
        Some(match self.dice.below(14) {
            0 | 1 => self.pair(&Type::Bool, Operator::And, depth),
            2 | 3 => self.pair(&Type::Bool, Operator::Or, depth),
            4 => self.pair(&Type::Bool, Operator::Implies, depth),
            5 => self.term(&Type::Bool, depth).under(Head::Not),
            6 | 7 => {
                let comparison = self.pick(&Comparison::ALL)?;
                self.pair(&number, Operator::Compare(comparison), depth)
            }
            8 | 9 => {
                let (kind, operator) = (self.any_type(), self.pick(&[Operator::EQUAL, Operator::Differs])?);
                self.pair(&kind, operator, depth)
            }
            10 => Term::new(Head::Within, [depth, 0, 0].map(|depth| self.term(&number, depth)).into()),
            _ => {
                let (collection, element) = self.collection_type(|_, _| true)?;
                let holder = self.term(&Type::many(collection, element.clone()), depth);
                match collection {
                    Collection::Stack | Collection::Queue => on(collection, "is_empty", vec![holder]),
                    Collection::List if self.dice.coin() => on(collection, "is_empty", vec![holder]),
                    _ => on(collection, "mem", vec![self.term(&element, 0), holder]),
                }
            }
        })
    }

    fn on_words(&mut self, length: usize, depth: usize) -> Term {
        const NAMES: [&str; 8] =
            ["logand", "logor", "logxor", "lognot", "shift_left", "shift_right", "fill_left", "fill_right"];
        let (name, kind) = (self.pick(&NAMES).unwrap_or("lognot"), Type::Word(length));
        let arguments = match name {
            "lognot" => vec![self.term(&kind, depth)],
            _ if name.starts_with("log") => vec![self.term(&kind, depth), self.term(&kind, depth)],
            _ if name.starts_with("shift") => vec![self.term(&kind, depth), self.position(length + 2, depth)],
            _ => {
                let added = self.dice.below(length);
                vec![self.term(&Type::Word(length - added), depth), Term::integer(added.try_into().unwrap_or(0))]
            }
        };
        Term::call(name, arguments)
    }

    fn on_collections(&mut self, collection: Collection, element: &Type, depth: usize) -> Term {
        let kind = Type::many(collection, element.clone());
        match (collection, self.dice.below(4)) {
            (Collection::Array(_) | Collection::List, 0) => self.literal(&kind, depth),
            (Collection::Array(length @ 2..), 1 | 2) => {
                let first = 1 + self.dice.below(length - 1);
                let part = |length| self.term(&Type::many(Collection::Array(length), element.clone()), depth);
                on(collection, "append", [first, length - first].map(part).into())
            }
            (Collection::List, 1) => on(collection, "cons", vec![self.term(element, depth), self.term(&kind, depth)]),
            (Collection::List, turn) => {
                on(collection, if turn == 2 { "rev" } else { "tl" }, vec![self.term(&kind, depth)])
            }
            _ => on(collection, "copy", vec![self.term(&kind, depth)]),
        }
    }
}
