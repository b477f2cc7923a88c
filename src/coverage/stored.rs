//! Coverage as it is stored with a run.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::change::Change;
use super::diff::Diff;
use super::lines::Lines;
use super::sites::Sites;
use super::table::{Table, meant_by};
use crate::text::printable;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, remote = "Self")]
pub(crate) struct Coverage {
    /// Why nothing was measured.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unavailable: Option<String>,
    /// Cases that were measured, and judged or compared.
    pub cases: u64,
    /// Those of them that ran a changed line, and those that ran one or a neighbour of one.
    pub cases_on_change: u64,
    pub cases_near_change: u64,
    /// By the paths of the diff. `None` without a diff.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<BTreeMap<String, ChangedFile>>,
    /// By the identity of a cause.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub pointers: BTreeMap<String, Pointer>,
    /// By the paths in the binary.
    pub files: BTreeMap<String, MeasuredFile>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct MeasuredFile {
    pub ran: Lines,
    pub missed: Lines,
}

/// Each changed line is in one of these sets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ChangedFile {
    pub ran: Lines,
    pub missed: Lines,
    /// It cannot be measured, but a neighbour ran.
    pub near_ran: Lines,
    /// It cannot be measured, and no neighbour ran.
    pub near_missed: Lines,
    /// It has no neighbour either.
    pub unknown: Lines,
}

/// Where to look for the cause of a finding.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Pointer {
    /// Those that its witness executes.
    pub changed_lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Line {
    pub file: String,
    pub line: u32,
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// Moves the lines that the other shard ran from `missed` to `ran`.
fn unite([ran, missed]: [&mut Lines; 2], [other_ran, other_missed]: [Lines; 2]) {
    ran.0.extend(other_ran.0);
    missed.0.extend(other_missed.0);
    missed.0.retain(|line| !ran.0.contains(line));
}

impl ChangedFile {
    fn absorb(&mut self, other: Self) {
        unite([&mut self.ran, &mut self.missed], [other.ran, other.missed]);
        unite([&mut self.near_ran, &mut self.near_missed], [other.near_ran, other.near_missed]);
        self.unknown.0.extend(other.unknown.0);
        let known = [&self.ran, &self.missed, &self.near_ran, &self.near_missed];
        self.unknown.0.retain(|line| !known.iter().any(|lines| lines.0.contains(line)));
    }

    /// Stretches of lines that never ran. One spans the changed lines between that cannot be measured.
    pub fn untested_ranges(&self) -> Vec<(u32, u32)> {
        let quiet: BTreeSet<u32> =
            [&self.missed, &self.near_missed].iter().flat_map(|lines| &lines.0).copied().collect();
        let quiet: Vec<u32> = quiet.into_iter().collect();
        let stretch = |lines: &[u32]| {
            let mut missed = lines.iter().copied().filter(|line| self.missed.0.contains(line));
            missed.next().map(|first| (first, missed.next_back().unwrap_or(first)))
        };
        quiet.chunk_by(|a, b| b - a == 1).filter_map(stretch).collect()
    }
}

impl Serialize for Coverage {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Coverage {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::deserialize(deserializer).map(Self::with_pointers_counted)
    }
}

impl Coverage {
    /// A stored run may point at a line that it does not count as run, though its witness runs it.
    fn with_pointers_counted(mut self) -> Self {
        let paths: BTreeMap<String, String> = self.files.keys().map(|path| (path.clone(), path.clone())).collect();
        for Line { file, line } in self.pointers.values().flat_map(|pointer| &pointer.changed_lines) {
            let Some(changed) = self.change.as_mut().and_then(|change| change.get_mut(file)) else { continue };
            let ran = || [Lines([*line].into()), Lines::default()];
            unite([&mut changed.ran, &mut changed.missed], ran());
            if let Some(measured) = meant_by(file, &paths).and_then(|path| self.files.get_mut(path)) {
                unite([&mut measured.ran, &mut measured.missed], ran());
            }
            for cases in [&mut self.cases, &mut self.cases_on_change, &mut self.cases_near_change] {
                *cases = (*cases).max(1);
            }
        }
        self
    }

    pub fn unavailable(reason: impl Into<String>, diff: Option<&Diff>) -> Self {
        let change = diff.map(|diff| Change::new(diff, &Table::default()).outcome(&Sites::default()));
        Self { unavailable: Some(reason.into()), change, ..Self::default() }
    }

    pub fn merge(mut self, other: Self) -> Self {
        self.unavailable = other.unavailable.and(self.unavailable);
        self.cases = self.cases.saturating_add(other.cases);
        self.cases_on_change = self.cases_on_change.saturating_add(other.cases_on_change);
        self.cases_near_change = self.cases_near_change.saturating_add(other.cases_near_change);
        for (path, other) in other.files {
            let file = self.files.entry(path).or_default();
            unite([&mut file.ran, &mut file.missed], [other.ran, other.missed]);
        }
        if let Some(others) = other.change {
            let change = self.change.get_or_insert_default();
            others.into_iter().for_each(|(path, other)| change.entry(path).or_default().absorb(other));
        }
        other.pointers.into_iter().for_each(|(cause, pointer)| _ = self.pointers.entry(cause).or_insert(pointer));
        self
    }

    /// The lines that ran, and all that can be measured.
    pub fn totals(&self) -> (u64, u64) {
        let ran = self.files.values().map(|file| file.ran.count()).sum();
        (ran, ran + self.files.values().map(|file| file.missed.count()).sum::<u64>())
    }

    /// The number of changed lines in one of the sets.
    pub fn changed(&self, set: impl Fn(&ChangedFile) -> &Lines) -> u64 {
        self.change.iter().flat_map(BTreeMap::values).map(|file| set(file).count()).sum()
    }

    /// Whether code was changed, and none of it ran. Neighbours speak only where no changed line can be measured.
    pub fn change_is_untested(&self) -> bool {
        let (ran, missed) = (self.changed(|file| &file.ran), self.changed(|file| &file.missed));
        let (near_ran, near_missed) = (self.changed(|file| &file.near_ran), self.changed(|file| &file.near_missed));
        ran == 0 && (missed > 0 || near_ran == 0 && near_missed > 0)
    }

    /// Whether the binary was measured, and has no line on the change or next to it.
    pub fn change_is_out_of_sight(&self) -> bool {
        let on = self.changed(|file| &file.ran) + self.changed(|file| &file.missed);
        let near = self.changed(|file| &file.near_ran) + self.changed(|file| &file.near_missed);
        self.unavailable.is_none() && self.change.as_ref().is_some_and(|change| !change.is_empty()) && on + near == 0
    }

    /// The changed files of which the measured binary has no line.
    pub fn absent_files(&self) -> impl Iterator<Item = &str> {
        let paths = self.change.iter().flat_map(BTreeMap::keys).map(String::as_str);
        paths.filter(|path| self.unavailable.is_none() && meant_by(path, &self.files).is_none())
    }

    /// The file, the first line and the last line of each stretch of changed lines that never ran.
    pub fn untested_ranges(&self) -> Vec<(&str, u32, u32)> {
        let mut ranges = Vec::new();
        for (path, file) in self.change.iter().flatten() {
            ranges.extend(file.untested_ranges().into_iter().map(|(first, last)| (path.as_str(), first, last)));
        }
        ranges
    }

    /// An LCOV trace file, in which a line that ran counts once. `None` if nothing was measured.
    pub fn to_lcov(&self) -> Option<String> {
        let mut text = String::new();
        for (path, MeasuredFile { ran, missed }) in &self.files {
            _ = writeln!(text, "SF:{}", printable(path).replace('\n', " "));
            let lines: Vec<&u32> = ran.0.union(&missed.0).collect();
            lines.iter().for_each(|line| _ = writeln!(text, "DA:{line},{}", u8::from(ran.0.contains(line))));
            _ = writeln!(text, "LF:{}\nLH:{}\nend_of_record", lines.len(), ran.count());
        }
        Some(text).filter(|text| !text.is_empty())
    }
}
