//! The files that a model includes, brought into one folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::limits;
use crate::query::Options;
use crate::subject::Job;
use crate::text::{Diagnostic, Source};

const DIRECTIVE: &str = "#include \"";

/// The text with another path in each `#include`.
pub(crate) fn with_includes(text: &str, mut renamed: impl FnMut(&str) -> String) -> String {
    let mut pieces = text.split(DIRECTIVE);
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let end = piece.find(['"', '\n']).unwrap_or(piece.len());
        result.extend([DIRECTIVE, &renamed(&piece[..end]), &piece[end..]]);
    }
    result
}

/// The file's own name, unless a run or a witness has a use for that.
fn plain_name(path: &Path, taken: &[(PathBuf, String)]) -> String {
    let own = path.file_name().and_then(|name| name.to_str()).filter(|name| {
        let simple = name.chars().all(|letter| letter.is_ascii_alphanumeric() || "-_.".contains(letter));
        let free = !["model.imi", "original.imi"].contains(name) && taken.iter().all(|(_, other)| other != name);
        simple && free && name.ends_with(".imi") && !name.starts_with(['.', '_'])
    });
    own.map_or_else(|| format!("_{}.imi", taken.len()), str::to_owned)
}

/// The user's files as one job. Only the paths in `#include` change. A file that is missing stays missing,
/// since the directive may stand in a comment.
pub(crate) fn gather(
    model: &Source,
    property: Option<&Source>,
    options: &Options,
    read: &dyn Fn(&Path) -> Result<Source, Diagnostic>,
) -> Result<Job, Diagnostic> {
    let mut named: Vec<(PathBuf, String)> = Vec::new();
    let flattened = |source: &Source, named: &mut Vec<(PathBuf, String)>| {
        with_includes(&source.text, |path| {
            // One too many is enough to refuse them all.
            if named.len() > limits::INCLUDES {
                return String::new();
            }
            let path = Path::new(&source.name).with_file_name("").join(path);
            let known = named.iter().find(|(other, _)| *other == path).map(|(_, name)| name.clone());
            known.unwrap_or_else(|| {
                let name = plain_name(&path, named);
                named.push((path, name.clone()));
                name
            })
        })
    };
    let (text, mut included, mut next) = (flattened(model, &mut named), BTreeMap::new(), 0);
    while let Some((path, name)) = named.get(next).cloned() {
        if named.len() > limits::INCLUDES {
            let limit = limits::INCLUDES;
            return Err(Diagnostic::new(format!(
                "{}: more includes than the limit of {limit}; does a file include itself?",
                model.name
            )));
        }
        included.extend(read(&path).ok().map(|source| (name, flattened(&source, &mut named))));
        next += 1;
    }
    Ok(Job { model: text, property: property.map(|source| source.text.clone()), included, options: options.clone() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn included_files_get_names_of_their_own_in_one_folder() {
        let read = |path: &Path| match path.to_str().unwrap() {
            name @ "in/parts/all.imi" => Ok(Source::new(name, "#include \"model.imi\"; #include \"../all.imi\";")),
            name @ ("in/parts/model.imi" | "in/parts/../all.imi") => Ok(Source::new(name, name)),
            _ => Err(Diagnostic::new("missing")),
        };
        let model = Source::new("in/a.imi", "#include \"parts/all.imi\"; (* #include \"old/gone.imi\" *)");
        let job = gather(&model, None, &Options::default(), &read).unwrap();
        assert_eq!(job.model, "#include \"all.imi\"; (* #include \"gone.imi\" *)");
        assert_eq!(job.included["all.imi"], "#include \"_2.imi\"; #include \"_3.imi\";");
        assert_eq!([&job.included["_2.imi"], &job.included["_3.imi"]], ["in/parts/model.imi", "in/parts/../all.imi"]);
    }
}
