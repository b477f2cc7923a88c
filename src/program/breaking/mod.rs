//! Ways to break a valid program. An edit need not break it: the checker says whether it did, and how.

mod parts;
mod terms;
mod text;

use super::Written;
use crate::generate::Dice;
use crate::language::{Construct, Declaration, Head, Kind, Program, Rank, Rule, Term, Texts, Type, Uses, expand};
use crate::profile::plain;

const GHOST: &str = "ghost1";
/// Of edits for one program, and of each edit. An edit that seldom breaks a program would otherwise be crowded out.
const TRIES: usize = 4;
/// One edit in so many is made to the text.
const GARBLED_EVERY: usize = 3;

type Edit = fn(&mut Program, &mut Dice) -> Option<()>;

/// Each with its weight, which grows with the number of rules that it can break.
const EDITS: [(Edit, usize); 12] = [
    (terms::stray, 6),
    (terms::tested, 3),
    (terms::effectful, 2),
    (terms::zero_divisor, 1),
    (terms::operator, 2),
    (terms::arity, 2),
    (parts::target, 4),
    (parts::failing, 2),
    (parts::declaration, 3),
    (parts::function, 3),
    (parts::automaton, 3),
    (parts::start, 3),
];

/// Its terms may hold several mistakes, so only a baseline can tell an old failure on them from a new one.
const BOLD_EDIT: (Edit, usize) = (terms::jumbled, 14);

/// The program after one edit that makes an offence. Unless `bold`, it is none of the `avoided`.
pub fn broken(valid: &Written, dice: &mut Dice, bold: bool, avoided: &[&str]) -> Option<Written> {
    let weighted = EDITS.into_iter().chain(bold.then_some(BOLD_EDIT));
    let edits: Vec<Edit> = weighted.flat_map(|(edit, weight)| std::iter::repeat_n(edit, weight)).collect();
    (0..TRIES).find_map(|_| {
        let edit = dice.pick(&edits).copied().filter(|_| !dice.one_in(GARBLED_EVERY));
        let mut tries = (0..TRIES).filter_map(|_| match edit {
            Some(edit) => edited(valid, edit, dice),
            None => Some(Written::within(text::garbled(&valid.texts, dice)?, false)).filter(Written::has_syntax_error),
        });
        tries.find(|written| {
            written.offence().is_some_and(|(offence, _)| bold || !avoided.contains(&plain(offence.words()).as_str()))
        })
    })
}

fn edited(valid: &Written, edit: Edit, dice: &mut Dice) -> Option<Written> {
    let mut program = valid.program.clone();
    edit(&mut program, dice)?;
    Some(Written::print(&program)).filter(|written| is_broken_once(written, valid))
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
        || expand(&written.program).is_ok_and(|program| Uses::of(&program).has_idle_local());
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

fn declared(program: &Program, dice: &mut Dice) -> Option<Term> {
    dice.pick(&program.declarations).map(|declaration| (&declaration.word).into())
}

fn variable_of(program: &Program, kind: &Type) -> Option<Term> {
    let fits = |it: &&Declaration| it.value.is_none() && it.kind == Kind::Discrete(kind.clone());
    program.declarations.iter().find(fits).map(|it| (&it.word).into())
}
