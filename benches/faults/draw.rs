//! Drawing faults: a file by its number of commits, then a line that runs, then a change to it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::shared::{Result, git_text};
use crate::{Arguments, mutate};

const TWO_YEARS: u64 = 2 * 365 * 86_400;

pub struct Fault {
    /// From the source folder.
    pub path: String,
    /// From 1.
    pub line: usize,
    pub sound_text: String,
    pub changed_line: String,
}

impl Fault {
    pub fn faulty_text(&self) -> String {
        let mut lines: Vec<&str> = self.sound_text.split('\n').collect();
        lines[self.line - 1] = &self.changed_line;
        lines.join("\n")
    }

    pub fn diff(&self) -> String {
        self.diff_between(&self.sound_text, &self.faulty_text())
    }

    pub fn reversed_diff(&self) -> String {
        self.diff_between(&self.faulty_text(), &self.sound_text)
    }

    fn diff_between(&self, before: &str, after: &str) -> String {
        let mut options = diffy::DiffOptions::new();
        options.set_original_filename(format!("a/{}", self.path)).set_modified_filename(format!("b/{}", self.path));
        options.create_patch(before, after).to_string()
    }

    pub fn describe(&self, number: usize) -> String {
        format!("{number}. {}:{}  {}", self.path, self.line, imigate::text::truncate(self.changed_line.trim(), 110))
    }
}

struct File {
    path: String,
    text: String,
    commits: u64,
    /// The lines that have not been drawn yet, each with its changes.
    lines: Vec<(usize, Vec<String>)>,
}

pub struct Urn {
    files: Vec<File>,
    random: ChaCha8Rng,
}

fn name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The lines that ran, by file.
fn executed(trace: &str, lines: &mut BTreeMap<String, BTreeSet<usize>>) {
    let mut path = "";
    for record in trace.lines() {
        path = record.strip_prefix("SF:").unwrap_or(path);
        if let Some((line, _)) =
            record.strip_prefix("DA:").and_then(|data| data.split_once(',')).filter(|(_, hits)| *hits != "0")
        {
            lines.entry(path.to_owned()).or_default().extend(line.parse::<usize>());
        }
    }
}

impl Urn {
    pub fn new(arguments: &Arguments) -> Result<Self> {
        let clone = arguments.history.as_ref().unwrap_or(&arguments.source);
        let newest = git_text(clone, &["log", "-1", "--format=%ct"]);
        let newest: u64 = newest.map_err(|error| format!("{error}; name a clone with --history"))?.parse()?;
        let since = format!("--max-age={}", newest.saturating_sub(TWO_YEARS));
        let touched = git_text(clone, &["log", &since, "--name-only", "--format="])?;
        let mut ran = BTreeMap::new();
        for trace in &arguments.lines {
            executed(&imigate::files::read_up_to(trace, imigate::limits::RECORD_BYTES)?.text, &mut ran);
        }
        let named = |patterns: &[glob::Pattern], path: &str| patterns.iter().any(|pattern| pattern.matches(name(path)));
        let mut files = Vec::new();
        for (path, ran) in
            ran.into_iter().filter(|(path, _)| named(&arguments.files, path) && !named(&arguments.skip, path))
        {
            let within = !path.starts_with('/') && !path.contains("..");
            let Some(text) = fs::read_to_string(arguments.source.join(&path)).ok().filter(|_| within) else { continue };
            let code = mutate::code_only(&text);
            let numbered = (1..).zip(text.split('\n').zip(code.split('\n'))).filter(|(number, _)| ran.contains(number));
            let changes = numbered.map(|(number, (line, code))| (number, mutate::changes(line, code)));
            let lines = changes.filter(|(_, changes)| !changes.is_empty()).collect();
            // By name, since files have moved between folders.
            let commits = touched.lines().filter(|other| name(other) == name(&path)).count() as u64;
            files.push(File { path, text, commits, lines });
        }
        Ok(Self { files, random: ChaCha8Rng::seed_from_u64(arguments.seed) })
    }
}

impl Iterator for Urn {
    type Item = Fault;

    fn next(&mut self) -> Option<Fault> {
        self.files.retain(|file| !file.lines.is_empty());
        let mut below = |bound: u64| self.random.next_u64().checked_rem(bound);
        let (ticket, mut passed) = (below(self.files.iter().map(|file| file.commits).sum())?, 0);
        let file = self.files.iter_mut().find_map(|file| {
            passed += file.commits;
            (ticket < passed).then_some(file)
        })?;
        let (line, mut changes) = file.lines.remove(below(file.lines.len() as u64)? as usize);
        let changed_line = changes.remove(below(changes.len() as u64)? as usize);
        Some(Fault { path: file.path.clone(), line, sound_text: file.text.clone(), changed_line })
    }
}
