//! YAML with our diagnostics.

use serde::de::DeserializeOwned;

use super::aliases::refuse_multiplying_aliases;
use super::{Diagnostic, Source, nearest};
use crate::limits;

/// Reads a YAML file, also one that an editor indented with tabs.
pub fn from_yaml<T: DeserializeOwned>(source: &Source) -> Result<T, Diagnostic> {
    refuse_deep_nesting(source)?;
    let parse = |tab_width| {
        let expanded = Source::new(&source.name, expand_indentation(&source.text, tab_width));
        refuse_multiplying_aliases(&expanded)?;
        serde_yaml::from_str(&expanded.text).map_err(|error| explain(&expanded, &error))
    };
    parse(2).or_else(|error| {
        if source.text.contains('\t') { parse(4).or_else(|_| parse(8)).map_err(|_| error) } else { Err(error) }
    })
}

/// The YAML scanner takes quadratic time in the number of open brackets.
fn refuse_deep_nesting(source: &Source) -> Result<(), Diagnostic> {
    let mut depth = 0usize;
    for (at, byte) in source.text.bytes().enumerate() {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::NESTING {
            return Err(source.error(at..at + 1, format!("nested deeper than the limit of {}", limits::NESTING)));
        }
    }
    Ok(())
}

fn expand_indentation(text: &str, tab_width: usize) -> String {
    let expand = |line: &str| {
        let (indent, rest) = line.split_at(line.len() - line.trim_start_matches([' ', '\t']).len());
        indent.replace('\t', &" ".repeat(tab_width)) + rest
    };
    text.split_inclusive('\n').map(expand).collect()
}

pub(super) fn explain(source: &Source, error: &serde_yaml::Error) -> Diagnostic {
    let full = error.to_string();
    let message = full.rsplit_once(" at line ").map_or(full.as_str(), |(message, _)| message);
    // serde writes: unknown field `typo`, expected one of `a`, `b`.
    let mut quoted = message.split('`').skip(1).step_by(2);
    let misspelt = quoted.next().filter(|_| message.contains("unknown "));
    let message = match (misspelt.and_then(|name| nearest(name, quoted)), message.split_once(", expected")) {
        (Some(near), Some((problem, _))) => format!("{problem}; did you mean `{near}`?"),
        _ => message.to_owned(),
    };
    match error.location() {
        Some(place) => source.error(place.index()..place.index() + misspelt.map_or(1, str::len), message),
        None => Diagnostic::new(format!("{}: {message}", source.name)),
    }
}
