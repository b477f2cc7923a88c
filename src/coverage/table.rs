//! The sites of IMITATOR's own source, by file and line.

use std::collections::{BTreeMap, BTreeSet};

use super::frames::{self, Frame, Kind};
use super::image::Image;
use super::patch::{Detour, Patch};
use super::sites::Site;

const MOST_SITES: usize = 150_000;

#[derive(Debug, Default)]
pub struct SourceLine {
    pub sites: Vec<Site>,
    /// The innermost named function, such as `AlgoPTG.algoPTG#backtrack`.
    pub function: String,
}

pub type SourceFile = BTreeMap<u32, SourceLine>;

#[derive(Debug, Default)]
pub struct Table {
    /// By the path that the compiler was given.
    pub files: BTreeMap<String, SourceFile>,
}

impl Table {
    pub fn read(binary: &[u8]) -> Result<(Self, Patch), String> {
        let image = Image::read(binary)?;
        let frames = frames::read(&image)?;
        let runtime = frames.iter().find(|frame| frame.kind == Kind::Runtime).map_or(0, |frame| frame.return_address);
        let own =
            own_files(frames.iter().flat_map(|frame| &frame.places).map(|place| &*place.definition.file).collect());
        let is_own = |place: &&frames::Place| place.line > 0 && own.contains(&*place.definition.file);
        let mut found: Vec<(Detour, &Frame)> = frames
            .iter()
            .filter(|frame| frame.places.iter().any(|place| is_own(&place)))
            .filter_map(|frame| Some((Detour::at(&image, frame, runtime)?, frame)))
            .collect();
        if found.is_empty() {
            return Err("the binary's own code has no source lines; compile it with -g".into());
        }
        found.sort_by_key(|(detour, _)| detour.replaced().start);
        let damaged = || "the binary's line tables do not fit its code".to_owned();
        let overlap = found.windows(2).any(|pair| pair[0].0.replaced().end > pair[1].0.replaced().start);
        if overlap || found.len() > MOST_SITES {
            return Err(damaged());
        }
        let mut table = Self::default();
        for (index, (_, frame)) in found.iter().enumerate() {
            for place in frame.places.iter().filter(is_own) {
                table.add(&place.definition.file, place.line, &place.definition.name, Site(index));
            }
        }
        let detours: Vec<Detour> = found.into_iter().map(|(detour, _)| detour).collect();
        Ok((table, Patch::new(&image, &detours).ok_or_else(damaged)?))
    }

    pub fn add(&mut self, file: &str, line: u32, definition: &str, site: Site) {
        let line = self.files.entry(file.to_owned()).or_default().entry(line).or_default();
        if line.sites.is_empty() {
            line.function = function_name(definition).to_owned();
        }
        if line.sites.last() != Some(&site) {
            line.sites.push(site);
        }
    }

    pub fn file(&self, path: &str) -> Option<&SourceFile> {
        meant_by(path, &self.files)
    }
}

/// The file of the binary that a path in a diff means. Either path may have leading folders that the other lacks.
pub fn meant_by<'f, File>(path: &str, files: &'f BTreeMap<String, File>) -> Option<&'f File> {
    let ends_with = |long: &str, short: &str| long.strip_suffix(short).is_some_and(|rest| rest.ends_with('/'));
    let only = || {
        let mut fitting = files.iter().filter(|(own, _)| ends_with(own, path) || ends_with(path, own));
        fitting.next().filter(|_| fitting.next().is_none()).map(|(_, file)| file)
    };
    files.get(path).or_else(only)
}

/// Without the library that dune wraps a module in, and without anonymous functions.
fn function_name(definition: &str) -> &str {
    let module_end = definition.find('.').unwrap_or(definition.len());
    let start = definition[..module_end].rfind("__").map_or(0, |at| at + 2);
    definition[start..].split(".(fun)").next().unwrap_or_default()
}

/// Leaves out libraries, and the code that a lexer or a parser is turned into.
///
/// The standard library has no folder. IMITATOR capitalises its file names, as of its libraries only fileutils does.
fn own_files(files: BTreeSet<&str>) -> BTreeSet<&str> {
    let mut lead_of_capitals = BTreeMap::<&str, i64>::new();
    for (folder, name) in files.iter().filter_map(|file| file.rsplit_once('/')) {
        *lead_of_capitals.entry(folder).or_default() += if name.starts_with(char::is_uppercase) { 1 } else { -1 };
    }
    let own = |folder: &str| folder != "." && !folder.ends_with("fileutils") && lead_of_capitals[folder] > 0;
    let generated = |file: &str| ['l', 'y'].iter().any(|last| files.contains(&*format!("{file}{last}")));
    let kept = |file: &&str| file.rsplit_once('/').is_some_and(|(folder, _)| own(folder)) && !generated(file);
    files.iter().copied().filter(kept).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn libraries_and_generated_code_are_left_out() {
        let own = ["src/lib/Lexer.mll", "src/lib/Parser.mly", "src/lib/State.ml", "src/lib/helper.ml"];
        let generated = ["src/lib/Lexer.ml", "src/lib/Parser.ml"];
        let libraries = ["list.ml", "IO.ml", "./Ppl.ml", "src/IO.ml", "src/enum.ml", "src/lib/fileutils/FilePath.ml"];
        assert_eq!(own_files(own.into_iter().chain(generated).chain(libraries).collect()), own.into());
    }

    #[test]
    fn a_function_is_named_as_in_the_source() {
        assert_eq!(function_name("Lib__State.merge__all.(fun).inner"), "State.merge__all");
        assert_eq!(function_name("Dune__exe__IMITATOR"), "IMITATOR");
        assert_eq!(function_name("AlgoPTG.algoPTG#run"), "AlgoPTG.algoPTG#run");
    }

    #[test]
    fn a_path_matches_by_whole_trailing_folders_and_only_if_it_is_clear() {
        let mut table = Table::default();
        ["src/a/State.ml", "src/b/State.ml", "src/a/Input.ml"].iter().for_each(|file| table.add(file, 1, "f", Site(0)));
        for path in ["src/a/State.ml", "a/State.ml", "new/src/a/State.ml", "Input.ml"] {
            assert!(table.file(path).is_some(), "{path}");
        }
        for path in ["State.ml", "tests/Input.ml", "put.ml", "mysrc/a/Input.ml"] {
            assert!(table.file(path).is_none(), "{path}");
        }
    }
}
