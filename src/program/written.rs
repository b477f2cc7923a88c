//! A program's text with all that follows from it. The meaning always comes from the text, so the two cannot differ.

use std::collections::BTreeSet;

use crate::language::{Construct, Files, Mistake, Program, Read, Texts, parse_model, parse_query};
use crate::model::Meaning;
use crate::text::{Diagnostic, Source};

/// Locations and edges in the meaning of a generated program. A shrinking step that makes a loop endless ends here.
const SMALL: usize = 150;

#[derive(Debug)]
pub struct Written {
    pub texts: Texts,
    /// Empty if the text has a syntax error.
    pub program: Program,
    pub meaning: Read<Meaning>,
    /// Its meaning took more work than that of a generated program may.
    pub(super) large: bool,
    files: Files,
}

impl Written {
    /// Files from anywhere.
    pub fn read(texts: Texts) -> Self {
        Self::within(texts, true)
    }

    pub fn print(program: &Program) -> Self {
        Self::within(program.print(), false)
    }

    pub(super) fn within(texts: Texts, may_be_large: bool) -> Self {
        let (mut files, mut large) = (Files::default(), false);
        let (program, meaning) = match parse(&texts, &mut files) {
            Ok(program) => {
                let mut meaning = Meaning::unfolded(&program, SMALL);
                if may_be_large && meaning.as_ref().is_err_and(|mistake| mistake.rule.is_none()) {
                    (meaning, large) = (Meaning::of(&program), true);
                }
                (program, meaning)
            }
            Err(mistake) => (Program::default(), Err(mistake)),
        };
        Self { texts, program, meaning, large, files }
    }

    /// Its meaning, or else the first thing that is wrong with it.
    pub fn valid(&self) -> Result<&Meaning, &Mistake> {
        let meaning = self.meaning.as_ref()?;
        meaning.fault.as_ref().map_or(Ok(meaning), Err)
    }

    pub fn has_syntax_error(&self) -> bool {
        self.program.automata.is_empty()
    }

    /// None for a program that cannot be run.
    pub fn constructs(&self) -> &BTreeSet<Construct> {
        static NONE: BTreeSet<Construct> = BTreeSet::new();
        self.meaning.as_ref().map_or(&NONE, |meaning| &meaning.constructs)
    }

    pub fn explain(&self, mistake: &Mistake) -> Diagnostic {
        self.files.explain(mistake)
    }

    /// Such as "model.imi, line 4".
    pub fn locate(&self, mistake: &Mistake) -> String {
        self.files.locate(mistake.span)
    }
}

fn parse(texts: &Texts, files: &mut Files) -> Read<Program> {
    let includes = |_: &Source, path: &str| match texts.included.get(path) {
        Some(text) => Ok(Source::new(path, text)),
        None => Err(Diagnostic::new(format!("there is no file `{path}`"))),
    };
    let mut program = parse_model(&Source::new("model.imi", &texts.model), &includes, files)?;
    if let Some(property) = &texts.property {
        parse_query(&Source::new("property.imiprop", property), files, &mut program)?;
    }
    Ok(program)
}
