//! A diff laid over the sites of a binary.

use std::collections::{BTreeMap, BTreeSet};

use super::diff::Diff;
use super::sites::{Site, Sites};
use super::stored::ChangedFile;
use super::table::{SourceFile, SourceLine, Table};

/// How many lines away a site may be, to stand in for a line that has none.
const FARTHEST_NEIGHBOUR: u32 = 30;
/// A site so many lines from the change is worth half as much as one beside it.
const CLOSE_LINES: u32 = 8;

/// Where a site lies, as seen from the change. The nearest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Distance {
    OnLine,
    /// It stands in for a line that has no site.
    Neighbour,
    SameFunction,
    SameFile,
}

impl Distance {
    /// What all sites at this distance are worth together.
    ///
    /// The farther ones lead to a change that no case has reached yet, and tell apart cases that all reach it.
    fn worth(self) -> f64 {
        match self {
            Self::OnLine => 1.0,
            Self::Neighbour => 0.7,
            Self::SameFunction => 0.35,
            Self::SameFile => 0.15,
        }
    }
}

/// A site to aim at.
#[derive(Debug)]
pub struct Target {
    pub site: Site,
    pub distance: Distance,
    /// It is on the change, or a few lines from it in the same function.
    pub is_close: bool,
    pub worth: f64,
}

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

    fn files<'t>(&self, table: &'t Table) -> impl Iterator<Item = (&'t SourceFile, &[ChangedLine])> {
        self.0.iter().filter_map(|(path, changed)| Some((table.file(path)?, changed.as_slice())))
    }

    /// The names of those that hold a changed line, or the neighbour of one.
    fn functions<'t>(&self, table: &'t Table) -> BTreeSet<&'t str> {
        let mut names = BTreeSet::new();
        for (file, changed) in self.files(table) {
            let near: BTreeSet<&Site> = changed.iter().flat_map(|line| &line.sites).collect();
            let holding = file.values().filter(|line| line.sites.iter().any(|site| near.contains(site)));
            names.extend(holding.map(|line| line.function.as_str()));
        }
        names
    }

    /// The nearest first.
    pub fn targets(&self, table: &Table) -> Vec<Target> {
        let mut nearest = BTreeMap::<Site, (Distance, u32)>::new();
        let mut note = |sites: &[Site], place: (Distance, u32)| {
            for site in sites {
                nearest.entry(*site).and_modify(|known| *known = place.min(*known)).or_insert(place);
            }
        };
        let functions = self.functions(table);
        for (file, changed) in self.files(table) {
            for line in changed {
                note(&line.sites, (if line.measurable { Distance::OnLine } else { Distance::Neighbour }, 0));
            }
            for (number, line) in file {
                let inside = functions.contains(line.function.as_str());
                let distance = if inside { Distance::SameFunction } else { Distance::SameFile };
                note(&line.sites, (distance, lines_away(*number, changed)));
            }
        }
        let mut totals = BTreeMap::<Distance, f64>::new();
        nearest.values().for_each(|(distance, lines)| *totals.entry(*distance).or_default() += nearness(*lines));
        let target = |(site, (distance, lines)): (Site, (Distance, u32))| Target {
            site,
            distance,
            is_close: distance <= Distance::SameFunction && lines <= CLOSE_LINES,
            worth: distance.worth() * nearness(lines) / totals[&distance],
        };
        let mut targets: Vec<Target> = nearest.into_iter().map(target).collect();
        targets.sort_by_key(|target| target.distance);
        targets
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

/// `changed` is in the order of the file.
fn lines_away(number: u32, changed: &[ChangedLine]) -> u32 {
    let later = changed.partition_point(|line| line.number < number);
    let around = changed.iter().skip(later.saturating_sub(1)).take(2);
    around.map(|line| line.number.abs_diff(number)).min().unwrap_or(u32::MAX)
}

/// Code that stands together mostly runs together. In a parser, all of which is one function, nothing else tells.
fn nearness(lines: u32) -> f64 {
    1.0 / (1.0 + (f64::from(lines) / f64::from(CLOSE_LINES)).powi(2))
}

/// The sites of the nearest line on each side. Between two functions nothing tells which one holds the line, so both count.
fn neighbours(file: &SourceFile, number: u32) -> Vec<Site> {
    let (before, after) = (file.range(..number).next_back(), file.range(number..).next());
    let enclosed = before.zip(after).is_some_and(|((_, before), (_, after))| before.function == after.function);
    let close = |(line, _): &(&u32, &SourceLine)| enclosed || line.abs_diff(number) <= FARTHEST_NEIGHBOUR;
    before.into_iter().chain(after).filter(close).flat_map(|(_, line)| line.sites.iter().copied()).collect()
}
