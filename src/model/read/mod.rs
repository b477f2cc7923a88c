//! From a program to the plain model that it means. What we do not model is refused by name, never skipped.

mod direct;
mod frame;
mod origins;
mod property;
mod unfold;

use std::collections::BTreeSet;

use self::origins::Origins;
pub use self::unfold::FAULT;
use super::{Model, Property};
use crate::language::{
    Construct, Files, Mistake, Program, Read, Rounding, Rule, Trace, Uses, check, expand, parse_model, parse_query,
};
use crate::limits;
use crate::text::{Diagnostic, Source};

/// Each costs one more reading, so a large model may have fewer.
const MOST_IDLE_MISTAKES: usize = 100;
const MOST_BYTES_REREAD: usize = 2 << 20;

/// Gives the file that `#include "path"` means, from the including file and the path.
pub type Includes<'a> = &'a dyn Fn(&Source, &str) -> Result<Source, Diagnostic>;

/// For text that must not choose a file.
pub fn no_includes(_: &Source, _: &str) -> Result<Source, Diagnostic> {
    Err(Diagnostic::new("`#include` is not allowed here"))
}

/// What a valid program comes to.
#[derive(Clone, Debug)]
pub struct Meaning {
    pub model: Model,
    pub property: Option<Property>,
    pub constructs: BTreeSet<Construct>,
    /// Empty unless the model was unfolded.
    pub trace: Trace,
    /// `None` unless the model was unfolded.
    pub origins: Option<Origins>,
    /// The first error in an update. Each edge that has one leads to the location [`FAULT`].
    pub fault: Option<Mistake>,
}

impl Meaning {
    /// The same automata and variables where a plain model can hold them, and otherwise [`Self::unfolded`].
    pub fn of(program: &Program) -> Read<Self> {
        Self::lower(program, true, limits::MODEL_PARTS)
    }

    /// One automaton with no variable: each location is a discrete state. It has at most `most` locations and edges.
    pub fn unfolded(program: &Program, most: usize) -> Read<Self> {
        Self::lower(program, false, most)
    }

    /// An error comes with the rule of the manual that the files break. One in an update breaks none: it may never run.
    pub fn read(
        model: &Source,
        property: Option<&Source>,
        includes: Includes<'_>,
    ) -> Result<Self, (Option<Rule>, Diagnostic)> {
        let mut files = Files::default();
        let meaning = parse(model, property, includes, &mut files).and_then(|program| faultless(&program));
        meaning.map_err(|mistake| (mistake.rule.filter(|rule| !rule.needs_a_run()), files.explain(&mistake)))
    }

    /// Like [`Self::read`], and unfolded even where a plain model could hold the automata.
    pub fn read_unfolded(model: &Source, property: Option<&Source>, includes: Includes<'_>) -> Option<Self> {
        let program = parse(model, property, includes, &mut Files::default()).ok()?;
        Self::unfolded(&program, limits::MODEL_PARTS).ok().filter(|meaning| meaning.fault.is_none())
    }

    fn lower(written: &Program, prefer_direct: bool, most: usize) -> Read<Self> {
        let program = expand(written)?;
        let (world, constructs) = check(written, &program)?;
        let model = frame::model(&program, &world)?;
        let mut meaning =
            Self { model, property: None, constructs, trace: Trace::default(), origins: None, fault: None };
        if !(prefer_direct && direct::fill(&mut meaning, &program, &world)?) {
            unfold::fill(&mut meaning, &program, &world, most)?;
        }
        meaning.model.fold_guards();
        Ok(meaning)
    }
}

fn parse(model: &Source, property: Option<&Source>, includes: Includes<'_>, files: &mut Files) -> Read<Program> {
    let mut program = parse_model(model, includes, files)?;
    property.map_or(Ok(()), |property| parse_query(property, files, &mut program)).map(|()| program)
}

/// The meaning of a program that divides negative numbers, if it is the same however that rounds.
fn under_any_rounding(program: &Program) -> Option<Meaning> {
    let mut meanings =
        Rounding::ALL.into_iter().map(|it| Meaning::of(&Program { rounding: Some(it), ..program.clone() }).ok());
    let first = meanings.next()??;
    meanings.try_fold(first, |mut common, other| {
        let other = other.filter(|other| (&other.model, &other.property) == (&common.model, &common.property))?;
        common.origins.iter_mut().zip(&other.origins).for_each(|(own, theirs)| own.keep_common(theirs));
        Some(common)
    })
}

fn faultless(program: &Program) -> Read<Meaning> {
    let meaning = match Meaning::of(program) {
        Err(open) if open.message.ends_with(Rounding::UNDEFINED) => under_any_rounding(program).ok_or(open),
        meaning => meaning,
    }?;
    meaning.fault.clone().map_or(Ok(meaning), Err)
}

/// What IMITATOR analyses. It removes the parts on which nothing depends, and with them any mistake that they hold.
pub fn read_as_run(model: &Source, property: Option<&Source>, includes: Includes<'_>) -> Option<Meaning> {
    let mut program = parse(model, property, includes, &mut Files::default()).ok()?;
    for _ in 0..(MOST_BYTES_REREAD / (model.text.len() + 1)).clamp(2, MOST_IDLE_MISTAKES) {
        match faultless(&program) {
            Ok(meaning) => return Some(meaning),
            Err(mistake) => program = Uses::of(&expand(&program).ok()?).without_idle_part(mistake.span)?,
        }
    }
    None
}

pub fn read_model(source: &Source, includes: Includes<'_>) -> Result<Model, Diagnostic> {
    Meaning::read(source, None, includes).map(|meaning| meaning.model).map_err(|(_, error)| error)
}

/// Reads a property about `model`. It can name only what the plain model still has.
pub fn read_property(source: &Source, model: &Model) -> Result<Property, Diagnostic> {
    let (mut files, mut program) = (Files::default(), frame::names_of(model));
    parse_query(source, &mut files, &mut program)
        .and_then(|()| direct::property(&expand(&program)?))
        .map_err(|mistake| files.explain(&mistake))
}
