//! A diff laid over the sites of a binary.

use std::collections::BTreeMap;

use super::diff::Diff;
use super::sites::{Site, Sites};
use super::stored::ChangedFile;
use super::table::{SourceFile, SourceLine, Table};

/// How many lines away a site may be, to stand in for a line that has none.
const FARTHEST_NEIGHBOUR: u32 = 30;
/// What a neighbour's site is worth, beside one on a changed line.
const NEIGHBOUR_WEIGHT: f64 = 0.5;

#[derive(Debug)]
pub struct ChangedLine {
    pub number: u32,
    /// It has sites of its own. If not, `sites` are those of its neighbours.
    pub measurable: bool,
    pub sites: Vec<Site>,
}

/// By the paths of the diff.
#[derive(Debug)]
pub struct Change(pub BTreeMap<String, Vec<ChangedLine>>);

impl Change {
    pub fn new(diff: &Diff, table: &Table) -> Self {
        let absent = SourceFile::new();
        let files = diff.files.iter().map(|(path, edits)| {
            let file = table.file(path).unwrap_or(&absent);
            let line = |&number: &u32| match file.get(&number).filter(|_| edits.written.contains(&number)) {
                Some(line) => ChangedLine { number, measurable: true, sites: line.sites.clone() },
                None => ChangedLine { number, measurable: false, sites: neighbours(file, number) },
            };
            (path.clone(), edits.written.union(&edits.cut).map(line).collect())
        });
        Self(files.collect())
    }

    /// The sites to aim at, each with its worth.
    pub fn targets(&self) -> Vec<(Site, f64)> {
        let mut targets = BTreeMap::<Site, f64>::new();
        for line in self.0.values().flatten() {
            for site in &line.sites {
                let weight = targets.entry(*site).or_insert(NEIGHBOUR_WEIGHT);
                *weight = if line.measurable { 1.0 } else { *weight };
            }
        }
        targets.into_iter().collect()
    }

    pub fn outcome(&self, tested: &Sites) -> BTreeMap<String, ChangedFile> {
        let sort = |lines: &[ChangedLine]| {
            let mut file = ChangedFile::default();
            for line in lines {
                let set = match (line.measurable, tested.meets(&line.sites)) {
                    (true, true) => &mut file.ran,
                    (true, false) => &mut file.missed,
                    (false, true) => &mut file.near_ran,
                    (false, false) if line.sites.is_empty() => &mut file.unknown,
                    (false, false) => &mut file.near_missed,
                };
                set.0.insert(line.number);
            }
            file
        };
        self.0.iter().map(|(path, lines)| (path.clone(), sort(lines))).collect()
    }
}

/// The sites of the nearest line on each side. Between two functions nothing tells which one holds the line, so both count.
fn neighbours(file: &SourceFile, number: u32) -> Vec<Site> {
    let (before, after) = (file.range(..number).next_back(), file.range(number..).next());
    let enclosed = before.zip(after).is_some_and(|((_, before), (_, after))| before.function == after.function);
    let close = |(line, _): &(&u32, &SourceLine)| enclosed || line.abs_diff(number) <= FARTHEST_NEIGHBOUR;
    before.into_iter().chain(after).filter(close).flat_map(|(_, line)| line.sites.iter().copied()).collect()
}
