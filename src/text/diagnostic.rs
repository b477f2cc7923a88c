//! Errors that show the file, the line and the nearest valid name.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{printable, truncate};

/// A decoded file and the name to show for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// A mistake in the user's input, ready to print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Diagnostic(String);

impl Diagnostic {
    pub fn new(message: impl AsRef<str>) -> Self {
        Self(printable(message.as_ref()))
    }
}

/// Rendering costs time in the length of the line, so a longer one is cited without an excerpt.
const LONGEST_EXCERPT: usize = 2_000;

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// Points at a range of bytes.
    pub fn error(&self, span: Range<usize>, message: impl AsRef<str>) -> Diagnostic {
        let message = truncate(message.as_ref(), 600);
        let start = self.text.floor_char_boundary(span.start);
        let (before, after) = self.text.split_at(start);
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        let line_end = start + after.find('\n').unwrap_or(after.len());
        let number = before.matches('\n').count() + 1;
        let line = &self.text[line_start..line_end];
        if line.trim().is_empty() || line.len() > LONGEST_EXCERPT {
            return Diagnostic::new(format!("{message}\n --> {}:{number}", self.name));
        }
        let end = self.text.floor_char_boundary(span.end.clamp(start, line_end));
        let mark = AnnotationKind::Primary.span(start - line_start..end - line_start);
        let snippet = Snippet::source(line).line_start(number).path(&self.name).annotation(mark);
        let report = [Level::ERROR.no_name().primary_title(message).element(snippet)];
        Diagnostic::new(Renderer::plain().render(&report))
    }

    /// Points at the first use of `needle` outside a comment line, or else only names the file.
    pub fn error_at_text(&self, needle: &str, message: impl AsRef<str>) -> Diagnostic {
        let mut offset = 0;
        for line in self.text.split_inclusive('\n') {
            if let Some(at) = line.find(needle).filter(|_| !line.trim_start().starts_with('#')) {
                return self.error(offset + at..offset + at + needle.len(), message);
            }
            offset += line.len();
        }
        Diagnostic::new(format!("{}: {}", self.name, message.as_ref()))
    }
}

/// The valid name that `name` most resembles.
pub fn nearest<'a>(name: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = truncate(name, 100);
    valid.into_iter().min_by_key(|candidate| strsim::damerau_levenshtein(&name, &truncate(candidate, 100)))
}

/// "unknown check `x`; did you mean `y`?"
pub fn unknown<'a>(kind: &str, name: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    match nearest(name, valid) {
        Some(near) => format!("unknown {kind} `{name}`; did you mean `{near}`?"),
        None => format!("unknown {kind} `{name}`"),
    }
}
