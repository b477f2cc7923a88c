//! Ways to break a valid program. An edit need not break it: the checker says whether it did, and how.

use std::collections::BTreeMap;

use super::Written;
use crate::constraint::Rational;
use crate::generate::Dice;
use crate::language::{
    Collection, Construct, Control, Declaration, Function, Head, Kind, Operator, Program, Rank, Rule, Span, Statement,
    Term, Texts, Type, Uses, Word, expand,
};

const GHOST: &str = "ghost1";

type Edit = fn(&mut Program, &mut Dice) -> Option<()>;

/// Each as often as it is listed.
const EDITS: [Edit; 12] =
    [stray, stray, stray, stray, operator, arity, target, failing, declaration, function, automaton, start];

/// The program after one edit.
pub fn broken(valid: &Written, dice: &mut Dice) -> Option<Written> {
    if dice.one_in(5) {
        let written = Written::within(garbled(&valid.texts, dice)?, false);
        return written.program.automata.is_empty().then_some(written);
    }
    let mut program = valid.program.clone();
    dice.pick(&EDITS)?(&mut program, dice)?;
    let written = Written::print(&program);
    is_broken_once(&written, valid).then_some(written)
}

/// Whether the first mistake is the only thing that could go wrong.
fn is_broken_once(written: &Written, valid: &Written) -> bool {
    let Err(mistake) = written.valid() else { return false };
    let Texts { model, included, property } = &written.texts;
    let has_ghost = [model].into_iter().chain(included.values()).chain(property).any(|text| text.contains(GHOST));
    let indexed_terms = |program: &Program| {
        let indexes_a_term = |term: &Term| matches!(term.view(), (Head::Index, [base, _]) if base.word().is_none());
        program.clone().terms_mut().into_iter().filter(|term| term.any(&indexes_a_term)).count()
    };
    // Templates and rates use a constant or an argument before it is checked.
    let early = [
        Construct::Family,
        Construct::Flow,
        Construct::ComputedFlow,
        Construct::ForallProperty,
        Construct::ExistsProperty,
    ];
    let in_constant =
        written.program.declarations.iter().flat_map(|it| &it.value).any(|it| it.span.contains(mistake.span));
    let mut instances = written.program.instances.iter().zip(&valid.program.instances);
    let differ = |(new, old): (&Term, &Term)| new.head != old.head || new.depth != old.depth;
    let has_other_arguments = instances.any(|(new, old)| new.arguments.iter().zip(&old.arguments).any(differ));
    // A literal takes the type of its first element, which could hide a type error further on.
    let is_later = |term: &Term| {
        matches!(term.head, Head::Sequence(_))
            && term.parts.len() > 1
            && term.parts.first().is_some_and(|first| !first.mentions(&|_| true))
            && term.any(&|part| matches!(part.head, Head::Name(_) | Head::Decimal(_)))
    };
    let in_literal = written
        .program
        .clone()
        .terms_mut()
        .into_iter()
        .any(|term| term.span.contains(mistake.span) && term.any(&is_later));
    // A program that cannot be checked has no constructs, and the edit may have taken a variable's last use away.
    let gains_corner = written.constructs().difference(valid.constructs()).any(|it| it.rank() == Rank::Corner)
        || expand(&written.program).is_ok_and(|program| Uses::of(&program).has_idle_local(&program));
    mistake.rule != Some(Rule::Syntax)
        && !gains_corner
        && !(in_literal && mistake.rule == Some(Rule::Type))
        && (!has_ghost || mistake.message.contains(GHOST) || mistake.rule == Some(Rule::Void))
        && indexed_terms(&written.program) == indexed_terms(&valid.program)
        && !((in_constant || has_other_arguments)
            && early.iter().any(|construct| valid.constructs().contains(construct)))
}

fn any<T>(items: impl IntoIterator<Item = T>, dice: &mut Dice) -> Option<T> {
    let items: Vec<T> = items.into_iter().collect();
    let position = dice.below(items.len());
    items.into_iter().nth(position)
}

/// Changes one of the terms that fit, at any depth.
fn change(program: &mut Program, dice: &mut Dice, fits: fn(&Term) -> bool, edit: impl FnOnce(&mut Term)) -> Option<()> {
    let mut term = any(program.terms_mut().into_iter().filter(|term| term.any(&fits)), dice)?;
    while !(fits(term) && (dice.one_in(3) || !term.parts.iter().any(|part| part.any(&fits)))) {
        term = any(term.parts.iter_mut().filter(|part| part.any(&fits)), dice)?;
    }
    edit(term);
    Some(())
}

fn declared(program: &Program, dice: &mut Dice) -> Option<Term> {
    dice.pick(&program.declarations).map(|declaration| (&declaration.word).into())
}

/// A clock or a parameter.
fn continuous(program: &Program, dice: &mut Dice) -> Option<Term> {
    let is_continuous = |kind: &Kind| matches!(kind, Kind::Clock | Kind::Parameter);
    any(program.declarations.iter().filter(|it| it.value.is_none() && is_continuous(&it.kind)), dice)
        .map(|it| (&it.word).into())
}

/// A term that may not belong where it is put.
fn stray(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let stray = match dice.below(12) {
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
    };
    let beside = dice
        .pick(&[None, None, None, Some(Operator::Add), Some(Operator::Multiply), Some(Operator::Divide)])
        .copied()?;
    let is_value = |term: &Term| !matches!(term.head, Head::At { .. } | Head::Quantified(..));
    change(program, dice, is_value, |term| {
        *term = beside.map_or(stray.clone(), |operator| term.clone().join(operator, stray))
    })
}

fn variable_of(program: &Program, kind: &Type) -> Option<Term> {
    let fits = |it: &&Declaration| it.value.is_none() && it.kind == Kind::Discrete(kind.clone());
    program.declarations.iter().find(fits).map(|it| (&it.word).into())
}

fn operator(program: &mut Program, dice: &mut Dice) -> Option<()> {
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

fn arity(program: &mut Program, dice: &mut Dice) -> Option<()> {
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

/// Gives a constant, a parameter, an argument or an element its own value.
fn target(program: &mut Program, dice: &mut Dice) -> Option<()> {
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
fn failing(program: &mut Program, dice: &mut Dice) -> Option<()> {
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

fn declaration(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let mut twin = dice.pick(&program.declarations)?.clone();
    match (dice.below(5), &mut twin.value) {
        (0, Some(value)) => *value = value.clone().join(Operator::Add, Term::integer(1)),
        (1, _) => {
            let void = if dice.coin() { Type::Void } else { Type::many(Collection::List, Type::Void) };
            (twin.word, twin.kind, twin.value) = (GHOST.into(), Kind::Discrete(void), None);
            any(program.edges_mut(), dice)?
                .guard
                .push(Term::from(&twin.word).join(Operator::EQUAL, (&twin.word).into()));
        }
        (2, _) => (twin.kind, twin.value) = (Kind::Constant, Some(Term::integer(11))),
        (3, _) => {
            let quotient = Term::integer(1).join(Operator::Divide, Term::integer(0));
            return change(program, dice, Term::is_numeral, |term| *term = quotient);
        }
        _ => {
            (twin.kind, twin.value) =
                (dice.pick(&[Kind::Clock, Kind::Parameter, Kind::Discrete(Type::Int)])?.clone(), None)
        }
    }
    program.declarations.push(twin);
    Some(())
}

fn function(program: &mut Program, dice: &mut Dice) -> Option<()> {
    let int = variable_of(program, &Type::Int);
    let function = any(&mut program.functions, dice)?;
    match dice.below(6) {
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
        3 => function.returns = dice.pick(&[Type::Void, Type::Bool, Type::Int])?.clone(),
        _ => {
            // Hidden in a branch or a loop, at times.
            let passed =
                function.arguments.iter().filter(|(_, kind)| matches!(kind, Type::Many(Collection::Array(_), _)));
            let element = any(passed, dice).map(|(word, _)| Term::from(word).index(Term::integer(0)));
            let place = element.or(int)?;
            let effect = vec![Statement::Assign { place: place.clone(), value: place }];
            let (condition, once) = (Term::from(Head::Bool(true)), Term::integer(1));
            let nested = match dice.below(4) {
                0 => vec![Statement::If { condition, then: Vec::new(), otherwise: effect }],
                1 => {
                    vec![Statement::For { word: "i1".into(), from: once.clone(), to: once, down: false, body: effect }]
                }
                _ => effect,
            };
            function.body.splice(..0, nested);
        }
    }
    Some(())
}

fn automaton(program: &mut Program, dice: &mut Dice) -> Option<()> {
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
fn start(program: &mut Program, dice: &mut Dice) -> Option<()> {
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

/// The text with one sign doubled or dropped, or a stray one added.
fn garbled(texts: &Texts, dice: &mut Dice) -> Option<Texts> {
    let mut texts = texts.clone();
    let text = texts.property.as_mut().filter(|_| dice.one_in(4)).unwrap_or(&mut texts.model);
    let signs = ["&", ",", ";", "(", ")", "{", "}", ":", "[", "=", " end"];
    // Each sign of each kind of line is as likely as any other, however often it occurs.
    let (mut places, mut start) = (BTreeMap::<(&str, &str), Vec<usize>>::new(), 0);
    for line in text.split_inclusive('\n') {
        let keyword = line.split_whitespace().next().filter(|word| word.chars().all(char::is_alphabetic)).unwrap_or("");
        for sign in signs {
            // The first of a line is where a list or a block opens.
            let found = line.match_indices(sign).map(|(at, _)| start + at);
            found.clone().take(1).chain(found).for_each(|at| places.entry((keyword, sign)).or_default().push(at));
        }
        start += line.len();
    }
    let ((_, sign), places) = any(places, dice)?;
    let (sign, at) = (sign.to_owned(), any(places, dice)?);
    let replacement = match dice.below(8) {
        0 => format!("{sign} $"),
        1 => format!("{sign} (*"),
        2 | 3 => format!("{sign} ,"),
        4 | 5 => " ".into(),
        _ => format!("{sign} {sign}"),
    };
    text.replace_range(at..at + sign.len(), &replacement);
    Some(texts)
}
