//! Smaller programs: drop, fold, inline and unroll.
//!
//! An edit need not be valid or smaller. What it prints is read again, and kept only if it is both.

mod code;
mod structure;

use super::Written;
use crate::language::{Construct, Head, Operator, Program, Rank, Term, Texts, Trace};

/// Each round of [`Written::repinned`] gets at least one edge further.
const MOST_ROUNDS: usize = 12;

type Edit = Box<dyn Fn(&mut Program) -> Option<()>>;

impl Written {
    /// Programs one step smaller, the boldest first. Each is valid if this one is, and else has the same offence.
    /// A syntax error leaves no tree to edit.
    pub fn smaller(&self) -> impl Iterator<Item = Self> + '_ {
        let no_trace = Trace::default();
        let trace = self.meaning.as_ref().map_or(&no_trace, |meaning| &meaning.trace);
        let edits = structure::edits(&self.program).into_iter().chain(code::edits(&self.program, trace));
        let edited = edits.filter(|_| !self.has_syntax_error()).filter_map(|edit| {
            let mut program = self.program.clone();
            edit(&mut program).filter(|()| !program.automata.is_empty())?;
            structure::drop_unreachable(&mut program);
            Some(Self::within(program.print(), self.large))
        });
        let variants = edited.flat_map(|written| written.repinned().into_iter().chain([written]));
        let offence = self.offence().map(|(offence, _)| offence);
        variants.filter(move |next| {
            let is_alike = match offence {
                Some(offence) => next.offence().is_some_and(|(other, _)| other == offence),
                None => next.valid().is_ok(),
            };
            // A step into a corner could exchange the fault for a known one.
            let mut gained = next.constructs().difference(self.constructs());
            is_alike && next.size() < self.size() && !gained.any(|construct| construct.rank() == Rank::Corner)
        })
    }

    /// Each step decreases it, so shrinking ends.
    fn size(&self) -> (usize, usize) {
        let Texts { model, included, property } = &self.texts;
        let is_telling = |construct: &&Construct| construct.rank() != Rank::Basic;
        let length = [model].into_iter().chain(included.values()).chain(property).map(String::len).sum();
        // A program with no meaning has no constructs, and the usual spelling may be the longer one.
        let spellings = if self.meaning.is_ok() { 0 } else { self.program.spellings.len() };
        (self.constructs().iter().filter(is_telling).count() + spellings, length)
    }

    /// The program with the values that its guards expect brought up to date. `None` if they are.
    fn repinned(&self) -> Option<Self> {
        let mut latest: Option<Self> = None;
        for _ in 0..MOST_ROUNDS {
            let written = latest.as_ref().unwrap_or(self);
            let (Ok(meaning), mut program) = (&written.meaning, written.program.clone()) else { break };
            let guards = program.locations_mut().flat_map(|location| {
                location.invariant.iter_mut().chain(location.edges.iter_mut().flat_map(|edge| &mut edge.guard))
            });
            if guards.filter_map(|conjunct| repin(conjunct, &meaning.trace)).count() == 0 {
                break;
            }
            latest = Some(Self::within(program.print(), self.large));
        }
        latest
    }
}

fn is_literal(term: &Term) -> bool {
    match term.view() {
        (Head::Binary(Operator::Divide), parts) => parts.iter().all(Term::is_numeral),
        (Head::Sequence(_), parts) => parts.iter().all(is_literal),
        (head, _) => term.is_numeral() || matches!(head, Head::Bool(_) | Head::Bits(_)),
    }
}

/// In a comparison with a literal, makes the literal the value of the other side. `None` if it is.
fn repin(conjunct: &mut Term, trace: &Trace) -> Option<()> {
    let (Head::Binary(Operator::Compare(_) | Operator::Differs), [term, expected]) =
        (&conjunct.head, &mut *conjunct.parts)
    else {
        return None;
    };
    let value = trace.get(&term.span).filter(|_| is_literal(expected))?;
    *expected = value.literal().filter(|_| trace.get(&expected.span).is_some_and(|old| !old.equals(value)))?;
    Some(())
}
