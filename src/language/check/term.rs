//! The types of terms. Nothing converts, but a whole literal takes the type of its context.

use super::{Checker, Site};
use crate::constraint::{Comparison, Name};
use crate::language::{
    Builtin, Collection, Construct, Global, Head, Machine, Mistake, Operator, Read, Rule, Span, Store, Term, Type,
    Value, Word,
};
use crate::text::unknown;

const DEEPEST: usize = crate::limits::NESTING + 20;

fn clash<T>(span: Span, wanted: &Type, found: &Type) -> Read<T> {
    let message = match (wanted, found) {
        (Type::Int, Type::Rational) => "expected an integer, found a rational".into(),
        (Type::Bool, _) if found.is_numeric() => "expected a condition, found a number".into(),
        (_, Type::Bool) if wanted.is_numeric() => "expected a number, found a condition".into(),
        _ => format!("expected the type `{wanted}`, found `{found}`"),
    };
    span.breaks(Rule::Type, message)
}

impl Checker<'_> {
    /// A discrete term that fits the type. Gives the more precise of the two.
    pub fn expect(&mut self, term: &Term, wanted: &Type) -> Read<Type> {
        let before = self.overflows;
        let found = self.term(term)?;
        let kind = wanted.unify(&found).map_or_else(|| clash(term.span, wanted, &found), Ok)?;
        let fills = |open: &Type| *open.core() == Type::Any && open.levels() > 0 && open.levels() < kind.levels();
        self.note(Construct::EmptyLiteral, fills(wanted) || fills(&found));
        self.exactly(kind, before, term.span)
    }

    /// The interpreter computes with whole literals exactly, which is wrong where they are ints that wrap.
    fn exactly(&self, kind: Type, overflows_before: usize, span: Span) -> Read<Type> {
        let wraps = *kind.core() == Type::Int && self.overflows > overflows_before;
        if wraps { span.unsupported("literals that overflow as ints") } else { Ok(kind) }
    }

    /// Terms of one type, with nothing outside them to say which.
    fn compared(&mut self, terms: &[Term], start: Type) -> Read<Type> {
        let before = self.whole_results;
        let kind = self.all(terms, start)?;
        let is_outermost = self.depth == 1 && matches!(self.site, Site::Guard | Site::Property);
        let is_empty = |part: &Term| matches!(part.view(), (Head::Sequence(_), []));
        self.note(
            Construct::EmptyLiteral,
            !is_outermost && kind.element().is_some() && terms.iter().any(|term| term.any(&is_empty)),
        );
        self.note(Construct::WholeResult, *kind.core() == Type::Int && self.whole_results > before);
        Ok(kind)
    }

    /// A discrete term.
    pub fn term(&mut self, term: &Term) -> Read<Type> {
        if self.depth > DEEPEST {
            return term.span.mistake(format!("calls are nested deeper than the limit of {DEEPEST}"));
        }
        self.depth += 1;
        let kind = self.infer(term);
        self.depth -= 1;
        self.survey_term(term);
        let kind = kind?;
        self.note(Construct::EmptyLiteral, *kind.core() == Type::Any && kind.levels() != 1);
        self.whole_results +=
            usize::from(*kind.core() == Type::Number && matches!(term.head, Head::Call(_) | Head::Index));
        let computes = kind == Type::Number && matches!(term.head, Head::Whole(_) | Head::Binary(_) | Head::Call(_));
        self.overflows += usize::from(computes && self.fixed(term).is_some_and(|value| value.int().is_none()));
        Ok(kind)
    }

    fn all(&mut self, terms: &[Term], start: Type) -> Read<Type> {
        let before = self.overflows;
        terms.iter().try_fold(start, |known, term| match self.expect(term, &known)? {
            Type::Void => term.span.breaks(Rule::NoValue, "this has no value"),
            kind => self.exactly(kind, before, term.span),
        })
    }

    fn infer(&mut self, term: &Term) -> Read<Type> {
        Ok(match term.view() {
            (Head::Whole(_), _) => Type::Number,
            (Head::Decimal(_), _) => Type::Rational,
            (Head::Bool(_), _) => Type::Bool,
            (Head::Bits(bits), _) => Type::Word(bits.len()),
            (Head::Name(name), _) => self.named(&Word { name: name.clone(), span: term.span })?,
            (Head::Bracket, [inner]) => self.term(inner)?,
            (Head::Not | Head::Binary(Operator::And | Operator::Or | Operator::Implies), parts) => {
                self.all(parts, Type::Bool)?
            }
            (Head::Binary(operator @ (Operator::Compare(_) | Operator::Differs)), parts) => {
                let ordered = !matches!(operator, Operator::Differs | Operator::Compare(Comparison::Equal));
                let kind = self.compared(parts, Type::Any)?;
                self.note(Construct::Undefined, ordered && !kind.is_numeric());
                Type::Bool
            }
            (Head::Binary(Operator::Divide), parts) => self.quotient(term, parts)?,
            (Head::Negative | Head::Binary(_), parts) => self.all(parts, Type::Number)?,
            (Head::Within, parts) => self.compared(parts, Type::Number).map(|_| Type::Bool)?,
            (Head::Index, [collection, index]) => {
                use Rule::{ContinuousValue, NotConstant, SideEffect, UndeclaredFunction, UndeclaredName};
                let of_names = [UndeclaredName, UndeclaredFunction, ContinuousValue, SideEffect, NotConstant];
                let inside = |mistake: Mistake| mistake.narrowed(&of_names, Rule::InIndex);
                let whole =
                    self.term(collection).map_err(|it| if collection.word().is_some() { it } else { inside(it) });
                let Type::Many(Collection::Array(_) | Collection::List, element) = whole? else {
                    return collection.span.breaks(Rule::Type, "only an array or a list has an index");
                };
                self.compared(std::slice::from_ref(index), Type::Int).map_err(inside)?;
                *element
            }
            (Head::Sequence(collection), elements) => {
                let (first, rest) = elements.split_at(elements.len().min(1));
                let shown = self.all(first, Type::Any)?;
                let element = self.all(rest, shown.clone())?;
                self.note(Construct::LooseLiteral, element != shown);
                Type::many(*collection, element)
            }
            (Head::Call(name), arguments) => self.call(&Word { name: name.clone(), span: term.span }, arguments)?,
            _ => return term.span.breaks(Rule::Syntax, "only a property can test a location, outside any comparison"),
        })
    }

    fn named(&mut self, word: &Word) -> Read<Type> {
        if let Some(local) = self.local(&word.name) {
            return Ok(local.kind.clone());
        }
        let Word { name, span } = word;
        let is_empty =
            matches!(self.world.globals.get(name), Some(Global::Constant(_, value)) if value.has_empty_collection());
        self.note(Construct::EmptyLiteral, is_empty && self.depth > 1);
        self.note(Construct::ValuedParameterInCode, !self.in_constraint && self.world.valued.contains(name));
        let rule = if matches!(self.site, Site::Update | Site::Function) {
            Rule::UndeclaredInCode
        } else {
            Rule::UndeclaredName
        };
        match (self.world.global(word, rule)?, self.site) {
            (Global::Clock | Global::Parameter, _) => {
                span.breaks(Rule::ContinuousValue, format!("`{name}` is not a discrete variable"))
            }
            (Global::Variable(..), Site::Constant) => span.breaks(Rule::NotConstant, "expected a constant value"),
            (Global::Variable(kind, _) | Global::Constant(kind, _), _) => Ok(kind.clone()),
        }
    }

    /// The value of a term that depends on no variable.
    fn fixed(&self, term: &Term) -> Option<Value> {
        let is_constant = |name: &Name| {
            self.local(name).is_none() && matches!(self.world.globals.get(name), Some(Global::Constant(..)))
        };
        let varies = |part: &Term| match &part.head {
            Head::Name(name) => !is_constant(name),
            Head::Call(name) => self.world.functions.contains_key(name),
            _ => false,
        };
        (!term.any(&varies)).then(|| Machine::new(self.world, Store::new()).evaluate(term).ok())?
    }

    /// Literals that do not divide make a rational.
    fn quotient(&mut self, term: &Term, parts: &[Term]) -> Read<Type> {
        let kind = self.all(parts, Type::Number)?;
        if parts.iter().all(Term::is_numeral) && self.fixed(term).is_none() {
            return term.span.breaks(Rule::ConstantDivisionByZero, "this divides by zero");
        }
        let fraction = kind == Type::Number && self.fixed(term).is_some_and(|value| value.int().is_none());
        Ok(if fraction { Type::Rational } else { kind })
    }

    fn call(&mut self, word: &Word, arguments: &[Term]) -> Read<Type> {
        let counted = |arity: usize| match arguments.len() {
            found if found == arity => Ok(()),
            found => word.span.breaks(Rule::Arity, format!("`{}` takes {arity} arguments, not {found}", word.name)),
        };
        if let Some(function) = self.world.functions.get(&word.name) {
            counted(function.arguments.len())?;
            for ((_, kind), argument) in function.arguments.iter().zip(arguments) {
                let found = self.expect(argument, kind)?;
                self.note(
                    Construct::EmptyLiteral,
                    found.element().is_some() && argument.unbracketed().depth == 0 && argument.root().is_none(),
                );
            }
            let effect = self.function(function)?;
            return self.affect(effect, word.span).map(|()| function.returns.clone());
        }
        let Some(builtin) = Builtin::named(word.name.as_str()) else {
            let own = self.world.functions.keys().map(Name::as_str);
            let valid = own.chain(Builtin::ALL.iter().map(|builtin| builtin.name()));
            return word.span.breaks(Rule::UndeclaredFunction, unknown("function", word.name.as_str(), valid));
        };
        counted(builtin.arity())?;
        let before = self.overflows;
        let kinds = arguments.iter().map(|argument| self.term(argument)).collect::<Read<Vec<_>>>()?;
        let fill = arguments.last().filter(|_| matches!(builtin, Builtin::FillLeft | Builtin::FillRight));
        let fill = fill.and_then(|by| usize::try_from(self.fixed(by)?.int()?).ok());
        let Some(result) = builtin.result(&kinds, fill).filter(|_| !kinds.contains(&Type::Void)) else {
            let kinds: Vec<String> = kinds.iter().map(Type::to_string).collect();
            return word.span.breaks(Rule::Type, format!("`{}` does not take `{}`", word.name, kinds.join("`, `")));
        };
        self.note(Construct::Builtin(builtin), true);
        if kinds.iter().any(|kind| matches!(kind.core(), Type::Number | Type::Int)) {
            self.exactly(Type::Int, before, word.span)?;
        }
        self.note(Construct::WholeResult, kinds.iter().any(|kind| *kind.core() == Type::Number && kind.levels() > 1));
        let starts_untyped =
            |part: &Term| matches!(part.view(), (Head::Sequence(_), [first, ..]) if first.has_untyped_quotient());
        self.note(Construct::LooseLiteral, arguments.iter().any(|argument| argument.any(&starts_untyped)));
        let only_counts = kinds.len() == 1 && matches!(result, Type::Int | Type::Bool);
        self.note(Construct::EmptyLiteral, !only_counts && kinds.iter().any(|kind| *kind.core() == Type::Any));

        if let Some(changed) = arguments.last().filter(|_| builtin.mutates()).and_then(Term::root) {
            self.affect(self.change_of(&changed.name), word.span)?;
        }
        Ok(result)
    }

    /// A conjunct of a guard or an invariant.
    pub fn conjunct(&mut self, term: &Term) -> Read<()> {
        self.survey_outermost(term);
        if !term.mentions(&|name| self.is_continuous(name)) {
            return self.expect(term, &Type::Bool).map(drop);
        }
        self.survey_constraint(term);
        term.conjuncts().into_iter().try_for_each(|conjunct| self.constraint(conjunct))
    }

    pub(super) fn constraint(&mut self, term: &Term) -> Read<()> {
        let rule = match term.view() {
            _ if !term.mentions(&|name| self.is_continuous(name)) => return self.expect(term, &Type::Bool).map(drop),
            (Head::Binary(Operator::Compare(_)), parts) => {
                self.in_constraint = true;
                let mut result = parts.iter().try_for_each(|part| self.linear(part));
                if term.any(&|part| matches!(part.head, Head::Bool(_) | Head::Bits(_))) {
                    result = result.map_err(|mistake| mistake.against(Rule::LiteralBesideClock));
                }
                self.in_constraint = false;
                return result;
            }
            (Head::Binary(Operator::Differs), _) => Rule::ClockInequality,
            (Head::Binary(Operator::Or | Operator::Implies) | Head::Not, _) => Rule::NonConvex,
            _ => Rule::ContinuousValue,
        };
        term.span.breaks(rule, "clocks and parameters may only be compared with <, <=, =, >= or >, and joined by &")
    }

    /// A rational term that is linear in the clocks and parameters.
    pub(super) fn linear(&mut self, term: &Term) -> Read<()> {
        let continuous = |term: &Term| term.mentions(&|name| self.is_continuous(name));
        let is_linear = match term.view() {
            _ if !continuous(term) => return self.expect(term, &Type::Rational).map(drop),
            (Head::Name(_) | Head::Bracket | Head::Negative | Head::Binary(Operator::Add | Operator::Subtract), _) => {
                true
            }
            (Head::Binary(Operator::Multiply | Operator::Beside), parts) => !parts.iter().all(continuous),
            (Head::Binary(Operator::Divide), [_, divisor]) => !continuous(divisor),
            _ => return self.term(term).map(drop),
        };
        if !is_linear {
            let in_update =
                term.head == Head::Binary(Operator::Divide) && matches!(self.site, Site::Update | Site::Function);
            return term
                .span
                .breaks(if in_update { Rule::DivisorInUpdate } else { Rule::NonLinear }, "expected a linear term");
        }
        self.survey_term(term);
        term.parts.iter().try_for_each(|part| self.linear(part))
    }
}
