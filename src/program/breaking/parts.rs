//! Mistakes in declarations, statements, functions, automata and `init`.

use super::terms::change;
use super::{GHOST, any, declared, variable_of};
use crate::generate::Dice;
use crate::language::{
    Collection, Control, Function, Head, Kind, Operator, Program, Span, Statement, Term, Type, Word,
};

/// Gives a constant, a parameter, an argument or an element its own value.
pub fn target(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let global = declared(program, dice)?;
    let function = any(&mut program.functions, dice).filter(|_| dice.coin());
    let argument = function.as_ref().and_then(|function| dice.pick(&function.arguments)).map(|(word, _)| word.into());
    let mut place = argument.filter(|_| dice.coin()).unwrap_or(global);
    if dice.one_in(5) {
        place = place.index(Term::integer(0));
    }
    let statement = Statement::Assign { place: place.clone(), value: place };
    match function {
        Some(function) => function.body.insert(0, statement),
        None => any(program.edges_mut(), dice)?.updates.push(statement),
    }
    Some(())
}

/// An update that may end in an error when it runs.
pub fn failing(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let variable =
        any(program.declarations.iter().filter(|it| it.value.is_none() && matches!(it.kind, Kind::Discrete(_))), dice)?;
    let (name, Kind::Discrete(kind)) = (Term::from(&variable.word), &variable.kind) else { return None };
    let zero = name.clone().join(Operator::Subtract, name.clone());
    let assign = |place: Term, value| vec![Statement::Assign { place, value }];
    let statements = match kind {
        Type::Int if dice.coin() => assign(name.clone(), Term::call(dice.pick(&["mod", "int_div"])?, vec![name, zero])),
        Type::Int if dice.coin() => {
            assign(name, zero.join(Operator::Add, Term::integer(3)).join(Operator::Divide, Term::integer(2)))
        }
        Type::Int | Type::Rational => assign(name.clone(), name.join(Operator::Divide, zero)),
        Type::Many(Collection::Array(length), _) => {
            let outside =
                name.clone().index(Term::integer(if dice.coin() { -1 } else { (*length).try_into().ok()? }));
            let inside = name.index(Term::integer(0));
            if dice.coin() { assign(outside, inside) } else { assign(inside, outside) }
        }
        Type::Many(Collection::List, _) => {
            let length = Term::call("list_length", vec![name.clone()]);
            let empty = assign(name.clone(), Head::Sequence(Collection::List).into());
            let taken = match dice.below(4) {
                0 => name.index(length),
                1 => name.index(Term::integer(-1)),
                turn => Term::call(if turn == 2 { "list_hd" } else { "list_tl" }, vec![name]),
            };
            let is_call = matches!(taken.head, Head::Call(_));
            empty.into_iter().filter(|_| is_call).chain([Statement::Evaluate(taken)]).collect()
        }
        Type::Many(collection, _) => {
            let call =
                |verb| Statement::Evaluate(Term::call(&format!("{}_{verb}", collection.noun()), vec![name.clone()]));
            vec![call("clear"), call(*dice.pick(&["pop", "top"])?)]
        }
        _ => return None,
    };
    any(program.edges_mut(), dice)?.updates.extend(statements);
    Some(())
}

pub fn declaration(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let mut twin = dice.pick(&program.declarations)?.clone();
    match (dice.below(4), &mut twin.value) {
        (0, Some(value)) => *value = value.clone().join(Operator::Add, Term::integer(1)),
        (1, _) => {
            let void = if dice.coin() { Type::Void } else { Type::many(Collection::List, Type::Void) };
            (twin.word, twin.kind, twin.value) = (GHOST.into(), Kind::Discrete(void), None);
            any(program.edges_mut(), dice)?
                .guard
                .push(Term::from(&twin.word).join(Operator::EQUAL, (&twin.word).into()));
        }
        (2, _) => (twin.kind, twin.value) = (Kind::Constant, Some(Term::integer(11))),
        _ => {
            (twin.kind, twin.value) =
                (dice.pick(&[Kind::Clock, Kind::Parameter, Kind::Discrete(Type::Int)])?.clone(), None)
        }
    }
    program.declarations.push(twin);
    Some(())
}

pub fn function(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let int = variable_of(program, &Type::Int);
    let function = any(&mut program.functions, dice)?;
    match dice.below(4) {
        0 => {
            let arguments = function.arguments.iter().map(|(word, _)| word.into()).collect();
            function.body.insert(0, Statement::Evaluate(Term::new(Head::Call(function.word.name.clone()), arguments)));
        }
        1 => {
            let arguments = vec![(GHOST.into(), Type::Int), (GHOST.into(), Type::Int)];
            program.functions.push(Function {
                word: "f1".into(),
                arguments,
                returns: Type::Void,
                body: Vec::new(),
                result: None,
            });
            any(program.edges_mut(), dice)?
                .updates
                .push(Statement::Evaluate(Term::call("f1", vec![int.clone()?, int?])));
        }
        2 => function.result.take().map(drop)?,
        _ => function.returns = dice.pick(&[Type::Void, Type::Bool, Type::Int])?.clone(),
    }
    Some(())
}

pub fn automaton(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let (ghost, other) = (Word::from(GHOST), declared(program, dice)?);
    match dice.below(7) {
        0 => any(program.edges_mut(), dice)?.target = ghost,
        1 => any(program.edges_mut(), dice)?.action = Some((&ghost).into()),
        2 => {
            program.control =
                vec![Control { controllable: dice.coin(), span: Span::default(), actions: vec![(&ghost).into()] }]
        }
        3 => program.automata.push(dice.pick(&program.automata)?.clone()),
        4 => {
            let automaton = any(&mut program.automata, dice)?;
            automaton.locations.push(dice.pick(&automaton.locations)?.clone());
        }
        _ => {
            let clock = if dice.one_in(3) { (&ghost).into() } else { other };
            any(program.locations_mut(), dice)?.flows.push((clock, dice.coin().then(|| Term::integer(2))));
        }
    }
    Some(())
}

/// A mistake in `init`, or in a location test.
pub fn start(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let (ghost, turn) = (Word::from(GHOST), dice.below(7));
    match turn {
        0 => drop(program.initial.remove(any(0..program.initial.len(), dice)?)),
        1 => program.values.push((ghost, Term::integer(1))),
        2 => program.values.push((declared(program, dice)?.word()?, Term::integer(1))),
        3 => {
            program.query.as_mut()?.projection =
                vec![if dice.coin() { ghost } else { declared(program, dice)?.word()? }]
        }
        4 => {
            let main = program.automata.iter().find(|automaton| automaton.arguments.is_none())?;
            let location = main.locations.last()?.word.clone();
            program.initial.push(Term::from(&main.word).under(Head::At { location, differs: false }));
        }
        _ => change(
            program,
            dice,
            |term| matches!(term.head, Head::At { .. }),
            |test| match &mut test.head {
                Head::At { location, .. } if turn == 5 => *location = ghost,
                _ => test.parts = vec![(&ghost).into()],
            },
        )?,
    }
    Some(())
}
