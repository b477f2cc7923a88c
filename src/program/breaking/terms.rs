//! Mistakes inside a term, each in every place where a term can stand.

use std::collections::BTreeSet;

use super::{GHOST, any, declared, variable_of};
use crate::constraint::Rational;
use crate::generate::Dice;
use crate::language::{Collection, Function, Head, Kind, Operator, Place, Program, Statement, Term, Type, Word};

/// Each place is as likely as any other, however many terms it has.
fn outermost<'p>(
    program: &'p mut Program,
    dice: &mut Dice,
    fits: impl Fn(Place, &Term) -> bool,
) -> Option<&'p mut Term> {
    let mut terms = program.placed_terms();
    terms.retain(|(place, term)| fits(*place, term));
    let chosen = any(terms.iter().map(|(place, _)| *place).collect::<BTreeSet<_>>(), dice)?;
    any(terms.into_iter().filter(|(place, _)| *place == chosen), dice).map(|(_, term)| term)
}

/// Changes one of the terms that fit, at any depth.
pub fn change(
    program: &mut Program,
    dice: &mut Dice,
    fits: fn(&Term) -> bool,
    edit: impl FnOnce(&mut Term),
) -> Option<()> {
    let mut term = outermost(program, dice, |_, term| term.any(&fits))?;
    while !(fits(term) && (dice.one_in(3) || !term.parts.iter().any(|part| part.any(&fits)))) {
        term = any(term.parts.iter_mut().filter(|part| part.any(&fits)), dice)?;
    }
    edit(term);
    Some(())
}

/// Adds a conjunct to a condition. The types stay right, so no type error can hide what else is wrong with it.
fn conjoin(program: &mut Program, dice: &mut Dice, test: Term) -> Option<()> {
    let is_condition = |place, term: &Term| match place {
        Place::Invariant | Place::Guard | Place::Property => true,
        _ => matches!(term.head, Head::Bool(_) | Head::Not | Head::Binary(Operator::Compare(_) | Operator::Differs)),
    };
    let term = outermost(program, dice, is_condition)?;
    *term = term.clone().join(Operator::And, test);
    Some(())
}

/// A clock or a parameter.
fn continuous(program: &Program, dice: &mut Dice) -> Option<Term> {
    let is_continuous = |kind: &Kind| matches!(kind, Kind::Clock | Kind::Parameter);
    any(program.declarations.iter().filter(|it| it.value.is_none() && is_continuous(&it.kind)), dice)
        .map(|it| (&it.word).into())
}

/// A term that may not belong where it is put.
fn stranger(program: &Program, dice: &mut Dice) -> Option<Term> {
    Some(match dice.below(12) {
        0..=2 => Term::name(&GHOST.into()),
        3 => Term::call(GHOST, Vec::new()),
        4 | 5 => continuous(program, dice)?,
        6 | 7 => declared(program, dice)?,
        8 => {
            let function = dice.pick(&program.functions)?;
            let arguments =
                function.arguments.iter().map(|(_, kind)| variable_of(program, kind)).collect::<Option<_>>()?;
            Term::new(Head::Call(function.word.name.clone()), arguments)
        }
        _ => {
            let heads = [
                Head::Bool(true),
                Head::Whole(Rational::ONE),
                Head::Decimal(Rational::ONE.half()),
                Head::Bits(vec![true; 7]),
            ];
            let scalar = Term::from(dice.pick(&heads)?.clone());
            if dice.one_in(5) { scalar.under(Head::Sequence(Collection::Array(1))) } else { scalar }
        }
    })
}

pub fn stray(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let stray = stranger(program, dice)?;
    let beside = dice
        .pick(&[None, None, None, Some(Operator::Add), Some(Operator::Multiply), Some(Operator::Divide)])
        .copied()?;
    let is_value = |term: &Term| !matches!(term.head, Head::At { .. } | Head::Quantified(..));
    change(program, dice, is_value, |term| {
        *term = beside.map_or(stray.clone(), |operator| term.clone().join(operator, stray))
    })
}

pub fn tested(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let stray = stranger(program, dice)?;
    let other = if dice.coin() { Term::integer(1) } else { stray.clone() };
    conjoin(program, dice, stray.join(Operator::EQUAL, other))
}

/// Tests a new function that changes a variable: by its name, or as its argument.
pub fn effectful(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let variables = || program.declarations.iter().filter(|it| it.value.is_none() && it.kind != Kind::Parameter);
    let by_reference = variables().filter_map(|it| match &it.kind {
        Kind::Discrete(kind) if kind.is_mutable() => Some((it, vec![("t0".into(), kind.clone())])),
        _ => None,
    });
    let passed = any(by_reference, dice).filter(|_| !dice.one_in(3));
    let (variable, arguments): (_, Vec<(Word, Type)>) =
        passed.or_else(|| Some((any(variables(), dice)?, Vec::new())))?;
    let global = Term::from(&variable.word);
    let place = arguments.first().map_or(global.clone(), |(word, _)| word.into());
    let keep = |place: Term| Statement::Assign { place: place.clone(), value: place };
    let effect = vec![match &variable.kind {
        Kind::Discrete(Type::Many(Collection::Array(_), _)) => keep(place.index(Term::integer(0))),
        Kind::Discrete(Type::Many(collection @ (Collection::Stack | Collection::Queue), _)) => {
            Statement::Evaluate(Term::call(&format!("{}_clear", collection.noun()), vec![place]))
        }
        _ => keep(place),
    }];
    // Hidden in a branch or a loop, at times.
    let (yes, once) = (Term::from(Head::Bool(true)), Term::integer(1));
    let body = match dice.below(4) {
        0 => vec![Statement::If { condition: yes.clone(), then: Vec::new(), otherwise: effect }],
        1 => vec![Statement::For { word: "i0".into(), from: once.clone(), to: once, down: false, body: effect }],
        _ => effect,
    };
    conjoin(program, dice, Term::call("f0", arguments.iter().map(|_| global.clone()).collect()))?;
    program
        .functions
        .insert(0, Function { word: "f0".into(), arguments, returns: Type::Bool, body, result: Some(yes) });
    Some(())
}

/// Arithmetic on the program's names that heeds neither types nor linearity.
fn jumble(program: &Program, dice: &mut Dice, depth: usize) -> Option<Term> {
    use Operator::{Add, Divide, Multiply, Subtract};
    if let Some(depth) = depth.checked_sub(1).filter(|_| !dice.one_in(3)) {
        let operator = *dice.pick(&[Add, Subtract, Multiply, Multiply, Divide])?;
        return Some(jumble(program, dice, depth)?.join(operator, jumble(program, dice, depth)?));
    }
    match dice.below(8) {
        0..=2 => continuous(program, dice),
        3 | 4 => declared(program, dice),
        5 | 6 => Some(Term::integer(dice.between(0, 2))),
        _ => Some(Head::Bool(true).into()),
    }
}

/// Compares a name with such a term, or sets it to one.
pub fn jumbled(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let name = if dice.coin() { continuous(program, dice) } else { declared(program, dice) }?;
    let term = jumble(program, dice, 2)?;
    if dice.one_in(3) {
        return conjoin(program, dice, name.join(Operator::EQUAL, term));
    }
    let block = any(program.blocks_mut().filter(|block| !block.is_empty()), dice)?;
    block.insert(dice.below(block.len() + 1), Statement::Assign { place: name, value: term });
    Some(())
}

pub fn zero_divisor(program: &mut Program, dice: &mut Dice) -> Option<()> {
    change(program, dice, Term::is_numeral, |term| *term = Term::integer(1).join(Operator::Divide, Term::integer(0)))
}

pub fn operator(program: &mut Program, dice: &mut Dice) -> Option<()> {
    use Operator::{Add, And, Differs, Multiply, Or};
    let (other, turn) = (*dice.pick(&[Add, And, Or, Differs, Multiply])?, dice.below(5));
    change(
        program,
        dice,
        |term| matches!(term.head, Head::Binary(_)),
        |term| match turn {
            0 => *term = term.clone().under(Head::Not),
            1 => *term = term.clone().join(Or, term.clone()),
            _ => term.head = Head::Binary(other),
        },
    )
}

pub fn arity(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let longer = dice.coin();
    let resize = |arguments: &mut Vec<Term>| {
        if longer || arguments.pop().is_none() {
            arguments.push(Term::integer(1))
        }
    };
    match program.instances.first_mut() {
        Some(instance) if dice.one_in(4) => instance.template = GHOST.into(),
        Some(instance) if dice.coin() => resize(&mut instance.arguments),
        _ => change(program, dice, |term| matches!(term.head, Head::Call(_)), |call| resize(&mut call.parts))?,
    }
    Some(())
}
