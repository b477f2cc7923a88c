//! Reading `.imi` and `.imiprop` files. What we do not model is refused by name, never skipped.

mod assemble;
mod cursor;
mod lexer;
mod property;
mod scope;
mod syntax;
mod term;

use std::ops::Range;

use self::cursor::Cursor;
use super::{Model, Property};
use crate::limits;
use crate::text::{Diagnostic, Source};

/// Gives the file that `#include "path"` means, from the including file and the path.
pub type Includes<'a> = &'a dyn Fn(&Source, &str) -> Result<Source, Diagnostic>;

/// For text that must not choose a file.
pub fn no_includes(_: &Source, _: &str) -> Result<Source, Diagnostic> {
    Err(Diagnostic::new("`#include` is not allowed here"))
}

/// Bytes of one of the files being read.
#[derive(Clone, Debug, Default)]
struct Span {
    file: usize,
    bytes: Range<usize>,
}

/// A [`Diagnostic`] that is not yet joined with its file.
#[derive(Debug)]
struct Mistake {
    span: Span,
    message: String,
}

type Read<T> = Result<T, Mistake>;

impl Span {
    fn mistake<T>(&self, message: impl Into<String>) -> Read<T> {
        Err(Mistake { span: self.clone(), message: message.into() })
    }

    fn unsupported<T>(&self, construct: &str) -> Read<T> {
        self.mistake(format!("imigate does not model {construct}"))
    }
}

pub fn read_model(source: &Source, includes: Includes<'_>) -> Result<Model, Diagnostic> {
    let mut files = vec![source.clone()];
    let mut whole = syntax::File::default();
    gather(0, &mut files, includes, &mut whole)
        .and_then(|()| assemble::assemble(&whole))
        .map_err(|mistake| files[mistake.span.file].error(mistake.span.bytes, mistake.message))
}

/// Adds the parts of a file, and of those that it includes, to `whole`.
fn gather(file: usize, files: &mut Vec<Source>, includes: Includes<'_>, whole: &mut syntax::File) -> Read<()> {
    let source = files[file].clone();
    let mut cursor = Cursor::new(&source.text, file, lexer::Language::Model)?;
    while let Some((path, span)) = whole.read_up_to_include(&mut cursor)? {
        if files.len() > limits::INCLUDES {
            return span
                .mistake(format!("more includes than the limit of {}; does a file include itself?", limits::INCLUDES));
        }
        files.push(includes(&source, &path).or_else(|error| span.mistake(error.to_string()))?);
        if files.iter().map(|file| file.text.len() as u64).sum::<u64>() > limits::FILE_BYTES {
            return span.mistake(format!(
                "with its includes the model is larger than the limit of {} MiB",
                limits::FILE_BYTES >> 20
            ));
        }
        gather(files.len() - 1, files, includes, whole)?;
    }
    Ok(())
}

/// Reads a property about `model`.
pub fn read_property(source: &Source, model: &Model) -> Result<Property, Diagnostic> {
    Cursor::new(&source.text, 0, lexer::Language::Property)
        .and_then(|mut cursor| property::read(&mut cursor, model))
        .map_err(|mistake| source.error(mistake.span.bytes, mistake.message))
}
