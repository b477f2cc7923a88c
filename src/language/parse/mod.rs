//! From text to a [`Program`]. It takes all that IMITATOR's grammar does, and a little more.

mod automaton;
mod code;
mod cursor;
mod lexer;
mod model;
mod query;
mod term;

use self::cursor::Cursor;
use self::lexer::Language;
use super::{Mistake, Program, Read, Span};
use crate::limits;
use crate::text::{Diagnostic, Source};

/// The files that have been read, which spans point into.
#[derive(Debug, Default)]
pub struct Files(Vec<Source>);

impl Files {
    pub fn explain(&self, Mistake { span, message, .. }: &Mistake) -> Diagnostic {
        self.0.get(span.file).map_or_else(|| Diagnostic::new(message), |file| file.error(span.start..span.end, message))
    }

    pub fn locate(&self, span: Span) -> String {
        self.0.get(span.file).map_or(String::new(), |file| {
            let line = 1 + file.text.bytes().take(span.start).filter(|byte| *byte == b'\n').count();
            format!("{}, line {line}", file.name)
        })
    }

    fn add(&mut self, source: &Source) -> usize {
        self.0.push(source.clone());
        self.0.len() - 1
    }
}

type Includes<'a> = &'a dyn Fn(&Source, &str) -> Result<Source, Diagnostic>;

/// Reads a model with all that it includes.
pub fn parse_model(source: &Source, includes: Includes<'_>, files: &mut Files) -> Read<Program> {
    let mut program = Program::default();
    gather(source, includes, files, &mut program).map(|()| program)
}

/// Adds the parts of a file, and of those that it includes, to `whole`.
fn gather(source: &Source, includes: Includes<'_>, files: &mut Files, whole: &mut Program) -> Read<()> {
    let mut cursor = Cursor::new(&source.text, files.add(source), Language::Model)?;
    while let Some((path, span)) = model::read_up_to_include(whole, &mut cursor)? {
        if files.0.len() > limits::INCLUDES {
            return span
                .mistake(format!("more includes than the limit of {}; does a file include itself?", limits::INCLUDES));
        }
        let included = includes(source, &path).or_else(|error| span.mistake(error.to_string()))?;
        if files.0.iter().chain([&included]).map(|file| file.text.len() as u64).sum::<u64>() > limits::FILE_BYTES {
            return span.mistake(format!(
                "with its includes the model is larger than the limit of {} MiB",
                limits::FILE_BYTES >> 20
            ));
        }
        gather(&included, includes, files, whole)?;
    }
    whole.spellings.append(&mut cursor.spellings);
    Ok(())
}

/// Reads a property into `program`.
pub fn parse_query(source: &Source, files: &mut Files, program: &mut Program) -> Read<()> {
    let mut cursor = Cursor::new(&source.text, files.add(source), Language::Property)?;
    program.query = Some(query::read(&mut cursor)?);
    program.spellings.append(&mut cursor.spellings);
    Ok(())
}
