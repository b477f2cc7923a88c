//! Edits to statements and terms.

use super::structure::{guards, holder, removed};
use super::{Edit, is_literal};
use crate::language::{Bindings, Head, Operator, Program, Statement, Term, Trace, Type, Value};

/// The most rounds of a loop that are written out.
const MOST_UNROLLED: usize = 4;

pub fn edits(program: &Program, trace: &Trace) -> Vec<Edit> {
    let mut edits: Vec<Edit> = Vec::new();
    let mut copy = program.clone();
    for (at, conjunct) in guards(&mut copy).flatten().enumerate() {
        edits.extend(narrower_pins(conjunct, trace).into_iter().map(|pin| {
            Box::new(move |it: &mut Program| holder(guards(it), at).map(|(guard, at)| guard[at] = pin.clone())) as Edit
        }));
    }
    for (at, statement) in program.statements().enumerate() {
        edits.extend(simpler_statements(statement, trace).into_iter().map(|replacement| {
            Box::new(move |it: &mut Program| {
                let mut at = at;
                it.blocks_mut().find_map(|block| splice(block, &mut at, &replacement))
            }) as Edit
        }));
    }
    for (at, function) in program.functions.iter().enumerate() {
        let positions = 0..function.arguments.len();
        edits.extend(
            positions.map(|position| Box::new(move |it: &mut Program| drop_argument(it, at, position)) as Edit),
        );
        edits.push(Box::new(move |it: &mut Program| {
            let function = it.functions.get_mut(at)?;
            function.result.take().map(|_| function.returns = Type::Void)
        }));
    }
    for (at, term) in copy.terms_mut().into_iter().enumerate() {
        term_edits(term, &mut vec![at], program, trace, &mut edits);
    }
    edits
}

/// Pins on the terms inside a conjunct: one that holds, and one that does not.
fn narrower_pins(conjunct: &Term, trace: &Trace) -> Vec<Term> {
    let truth = trace.get(&conjunct.span).and_then(Value::truth);
    let operator = if truth == Some(false) { Operator::Differs } else { Operator::EQUAL };
    let mut pins = Vec::new();
    conjunct.walk(&mut |part| {
        let value = trace.get(&part.span).and_then(Value::literal).filter(|_| truth.is_some() && !is_literal(part));
        pins.extend(value.map(|value| part.clone().join(operator, value)));
    });
    pins.reverse();
    pins
}

/// Replaces the statement at a position in the order of [`Statement::all`].
fn splice(block: &mut Vec<Statement>, at: &mut usize, replacement: &[Statement]) -> Option<()> {
    for position in 0..block.len() {
        let Some(rest) = at.checked_sub(1) else {
            block.splice(position..=position, replacement.iter().cloned());
            return Some(());
        };
        *at = rest;
        if block[position].parts_mut().1.into_iter().any(|inner| splice(inner, at, replacement).is_some()) {
            return Some(());
        }
    }
    None
}

/// Nothing, a branch, the body of a loop, or its rounds written out.
fn simpler_statements(statement: &Statement, trace: &Trace) -> Vec<Vec<Statement>> {
    let mut simpler = vec![Vec::new()];
    simpler.extend(statement.parts().1.into_iter().filter(|block| !block.is_empty()).cloned());
    if let Statement::For { word, from, to, down, body } = statement
        && let [Some(first), Some(last)] = [from, to].map(|bound| trace.get(&bound.span).and_then(Value::int))
    {
        let indices: Vec<i32> = if *down {
            (last..=first).rev().take(MOST_UNROLLED).collect()
        } else {
            (first..=last).take(MOST_UNROLLED).collect()
        };
        let round = |index: i32| {
            let mut body = body.clone();
            Bindings([(word.name.clone(), Term::integer(index.into()))].into()).block(&mut body);
            body
        };
        simpler.push(indices.into_iter().flat_map(round).collect());
    }
    simpler
}

fn drop_argument(program: &mut Program, function: usize, position: usize) -> Option<()> {
    let function = program.functions.get_mut(function)?;
    removed(&mut function.arguments, position)?;
    let call = Head::Call(function.word.name.clone());
    for term in program.terms_mut() {
        term.rewrite(&mut |part| {
            if part.head == call {
                removed(&mut part.parts, position);
            }
        });
    }
    Some(())
}

/// `path` leads to the term: the position of its outermost term, and then of each part.
fn term_edits(term: &Term, path: &mut Vec<usize>, program: &Program, trace: &Trace, edits: &mut Vec<Edit>) {
    for replacement in simpler_terms(term, program, trace) {
        let path = path.clone();
        edits.push(Box::new(move |it: &mut Program| {
            let (first, rest) = path.split_first()?;
            let outermost = it.terms_mut().into_iter().nth(*first)?;
            *rest.iter().try_fold(outermost, |term, at| term.parts.get_mut(*at))? = replacement.clone();
            Some(())
        }));
    }
    for (at, part) in term.parts.iter().enumerate().filter(|_| !term.is_numeral()) {
        path.push(at);
        term_edits(part, path, program, trace, edits);
        path.pop();
    }
}

/// Its value, the body of its function, one of its parts, or a small number.
fn simpler_terms(term: &Term, program: &Program, trace: &Trace) -> Vec<Term> {
    let mut simpler: Vec<Term> =
        trace.get(&term.span).and_then(Value::literal).filter(|_| !is_literal(term)).into_iter().collect();
    match &term.head {
        Head::Call(name) => {
            simpler.extend(program.functions.iter().filter(|it| it.word.name == *name).filter_map(|function| {
                let mut result = function.result.clone()?;
                Bindings(
                    function.arguments.iter().map(|(word, _)| word.name.clone()).zip(term.parts.clone()).collect(),
                )
                .term(&mut result);
                Some(result)
            }))
        }
        Head::Name(name) => simpler
            .extend(program.declarations.iter().filter(|it| it.word.name == *name).filter_map(|it| it.value.clone())),
        Head::Sequence(_) if !term.parts.is_empty() => {
            simpler.push(Term::new(term.head.clone(), term.parts[1..].to_vec()))
        }
        // An invalid program has no values.
        Head::Binary(Operator::Implies | Operator::Or | Operator::And | Operator::Compare(_) | Operator::Differs)
            if trace.is_empty() =>
        {
            simpler.extend([true, false].map(|truth| Term::from(Head::Bool(truth))))
        }
        Head::Decimal(_) => simpler.push(Term::integer(1)),
        Head::Whole(number) if number.complexity() > 18 => simpler.push(Term::integer(2)),
        Head::At { .. } => return vec![Head::Accepting.into()],
        _ => {}
    }
    simpler.extend(term.parts.iter().cloned());
    simpler
}
