//! The coverage of one binary, which all workers add to.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Diff;
use super::change::{Change, Distance, Target};
use super::patch::Patch;
use super::sites::Sites;
use super::stored::{Coverage, Line, MeasuredFile};
use super::table::{SourceFile, Table};
use crate::files;

/// Ten times an unstripped IMITATOR.
const MOST_BINARY_BYTES: u64 = 192 << 20;
/// Counted as visits of every site, so that one lucky case does not decide the aim.
const ASSUMED_VISITS: f64 = 20.0;
/// A site is rare if fewer than one case in so many reaches it.
const RARE: f64 = 2.0;
/// The part of their worth that the sites in the rest of a changed file always keep.
const LEAST_HEED: f64 = 0.1;

#[derive(Debug)]
pub(crate) struct Meter {
    table: Table,
    patch: Patch,
    diff: Option<Diff>,
    change: Option<Change>,
    /// The nearest first.
    targets: Vec<Target>,
    tally: Mutex<Tally>,
}

#[derive(Debug, Default)]
struct Tally {
    tested: Sites,
    cases: u64,
    cases_on_change: u64,
    cases_near_change: u64,
    /// For each target, the cases that reached it.
    visits: Vec<u64>,
    heed_for_the_file: f64,
    failure: Option<String>,
}

/// Something that cases reach shares its worth among them, so a rare one counts most. Over all cases, the mean is about 1.
fn share_of_a_visit(visits: u64, cases: u64) -> f64 {
    (ASSUMED_VISITS + cases as f64) / (ASSUMED_VISITS + visits as f64)
}

impl Meter {
    /// The error says in one line why this binary cannot be measured.
    pub fn open(path: &Path, diff: Option<&Diff>) -> Result<Arc<Self>, String> {
        let binary =
            files::read_start(path, MOST_BINARY_BYTES).map_err(|error| format!("cannot read the binary: {error}"))?;
        Self::of(&binary, diff).map(Arc::new)
    }

    pub(super) fn of(binary: &[u8], diff: Option<&Diff>) -> Result<Self, String> {
        let (table, patch) = Table::read(binary)?;
        let change = diff.map(|diff| Change::new(diff, &table));
        let targets = change.as_ref().map(|change| change.targets(&table)).unwrap_or_default();
        let tally = Mutex::new(Tally { visits: vec![0; targets.len()], heed_for_the_file: 1.0, ..Tally::default() });
        Ok(Self { table, patch, diff: diff.cloned(), change, targets, tally })
    }

    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.tally.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn patch(&self) -> &Patch {
        &self.patch
    }

    /// Keeps the reason why a runner could not measure, in case none can.
    pub fn note_failure(&self, reason: &str) {
        self.tally().failure.get_or_insert_with(|| reason.to_owned());
    }

    /// Counts a case that was judged or compared.
    pub fn credit(&self, sites: &Sites) {
        if sites.is_empty() {
            return;
        }
        let (nearest, mut tally) = (self.nearest(sites), self.tally());
        for (target, visits) in self.targets.iter().zip(&mut tally.visits) {
            *visits += u64::from(sites.contains(target.site));
        }
        tally.cases += 1;
        tally.cases_on_change += u64::from(nearest == Some(Distance::OnLine));
        tally.cases_near_change += u64::from(nearest.is_some_and(|nearest| nearest <= Distance::Neighbour));
        tally.tested.extend(sites);
        tally.heed_for_the_file = self.heed_for_the_file(&tally);
    }

    fn nearest(&self, sites: &Sites) -> Option<Distance> {
        self.targets.iter().find(|target| sites.contains(target.site)).map(|target| target.distance)
    }

    /// The sites of a run that lie on the change or close to it, that few cases reach, and that are not among the `known`.
    pub fn rare_part(&self, sites: &Sites, known: &Sites) -> Sites {
        let tally = self.tally();
        let near = self.targets.iter().zip(&tally.visits).filter(|(target, _)| target.is_close);
        let rare = near.filter(|(_, visits)| share_of_a_visit(**visits, tally.cases) > RARE);
        rare.map(|(target, _)| target.site).filter(|site| sites.contains(*site) && !known.contains(*site)).collect()
    }

    /// Whether there is anything to aim at: a site in a changed file.
    pub fn is_aimed(&self) -> bool {
        !self.targets.is_empty()
    }

    /// Whether a run entered a function that has changed.
    pub fn is_touched_by(&self, sites: &Sites) -> bool {
        self.nearest(sites).is_some_and(|nearest| nearest <= Distance::SameFunction)
    }

    /// What a run is worth to the change.
    pub fn interest(&self, sites: &Sites) -> f64 {
        let tally = self.tally();
        let heed = |target: &Target| if target.distance == Distance::SameFile { tally.heed_for_the_file } else { 1.0 };
        let reached = self.targets.iter().zip(&tally.visits).filter(|(target, _)| sites.contains(target.site));
        reached.map(|(target, visits)| heed(target) * target.worth * share_of_a_visit(*visits, tally.cases)).sum()
    }

    /// The rest of a changed file is a guide only while changed lines are unreached, or where most cases reach them.
    fn heed_for_the_file(&self, tally: &Tally) -> f64 {
        let lines = self.change.iter().flat_map(|change| change.0.values().flatten());
        let (all, unreached) = lines.fold((0.0, 0.0), |(all, unreached), line| {
            (all + 1.0, unreached + f64::from(!tally.tested.meets(&line.sites)))
        });
        (tally.cases_near_change as f64 / tally.cases as f64).max(unreached / all).max(LEAST_HEED)
    }

    /// The changed lines that a run executed, by the paths of the diff. A report names them, so they count as run.
    pub fn changed_lines(&self, sites: &Sites) -> Vec<Line> {
        if !self.tally().tested.covers(sites) {
            self.credit(sites);
        }
        let mut executed = Vec::new();
        for (file, lines) in self.change.iter().flat_map(|change| &change.0) {
            let ran = lines.iter().filter(|line| line.measurable && sites.meets(&line.sites));
            executed.extend(ran.map(|line| Line { file: file.clone(), line: line.number }));
        }
        executed
    }

    pub fn coverage(&self) -> Coverage {
        let tally = self.tally();
        if let Some(reason) = tally.failure.as_ref().filter(|_| tally.cases == 0) {
            return Coverage::unavailable(reason, self.diff.as_ref());
        }
        let measure = |lines: &SourceFile| {
            let mut file = MeasuredFile::default();
            for (number, line) in lines {
                if tally.tested.meets(&line.sites) { &mut file.ran } else { &mut file.missed }.0.insert(*number);
            }
            file
        };
        Coverage {
            cases: tally.cases,
            cases_on_change: tally.cases_on_change,
            cases_near_change: tally.cases_near_change,
            change: self.change.as_ref().map(|change| change.outcome(&tally.tested)),
            files: self.table.files.iter().map(|(path, lines)| (path.clone(), measure(lines))).collect(),
            ..Coverage::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::coverage::Pointer;
    use crate::coverage::synthetic::{FILE, executable};
    use crate::text::Source;

    /// The sites are numbered in the order of their lines: 10, 20, 21, 22, 30, 31 and 40.
    fn meter(changed: &[u32]) -> Meter {
        let hunks: String = changed.iter().map(|line| format!("@@ -{line} +{line} @@\n-a\n+b\n")).collect();
        let diff = Diff::read(&Source::new("diff", format!("--- a/{FILE}\n+++ b/{FILE}\n{hunks}"))).unwrap();
        Meter::of(&executable(14), Some(&diff)).unwrap()
    }

    fn after(changed: &[u32], cases: &[&[usize]]) -> Coverage {
        let meter = meter(changed);
        cases.iter().for_each(|sites| meter.credit(&Sites::of(sites)));
        meter.coverage()
    }

    #[test]
    fn a_line_counts_once_a_case_is_credited() {
        let coverage = after(&[20, 21, 22, 25, 40, 900], &[&[0], &[0, 1], &[], &[0, 4]]);
        assert_eq!((coverage.cases, coverage.cases_on_change, coverage.cases_near_change), (3, 1, 2));
        assert_eq!(
            serde_json::to_string(&coverage.change.as_ref().unwrap()[FILE]).unwrap(),
            r#"{"ran":"20","missed":"21 22 40","near_ran":"25","near_missed":"","unknown":"900"}"#
        );
        assert_eq!(coverage.untested_ranges(), [(FILE, 21, 22), (FILE, 40, 40)]);
        assert_eq!(coverage.totals(), (3, 7));
    }

    #[test]
    fn a_change_is_untested_if_its_lines_or_else_their_neighbours_never_ran() {
        let untested = |changed, sites| after(changed, &[sites]).change_is_untested();
        assert!(untested(&[20], &[0]) && untested(&[25], &[0]) && untested(&[20, 25], &[4]));
        assert!(!untested(&[20], &[1]) && !untested(&[25], &[4]) && !untested(&[900], &[0]));
    }

    #[test]
    fn a_change_is_out_of_sight_if_a_measured_binary_has_no_line_near_it() {
        let hidden = |changed| after(changed, &[&[0]]).change_is_out_of_sight();
        assert!(hidden(&[900]) && !hidden(&[20, 900]) && !hidden(&[25]));
        assert_eq!(after(&[900], &[&[0]]).absent_files().count(), 0);
        let blind = Coverage::unavailable("no ptrace", meter(&[900]).diff.as_ref());
        assert!(!blind.change_is_out_of_sight() && blind.absent_files().count() == 0);
    }

    #[test]
    fn shards_merge_to_what_one_run_would_give() {
        let changed = [20, 21, 25];
        let (first, second, both) =
            (after(&changed, &[&[1]]), after(&changed, &[&[4]]), after(&changed, &[&[1], &[4]]));
        assert_eq!(first.merge(second), both);
        let blind = Coverage::unavailable("no ptrace", meter(&changed).diff.as_ref());
        assert_eq!((blind.clone().merge(both.clone()), both.clone().merge(blind)), (both.clone(), both.clone()));
        assert_eq!(serde_json::from_str::<Coverage>(&serde_json::to_string(&both).unwrap()).unwrap(), both);
        let lcov = "SF:src/lib/Demo.ml\nDA:10,0\nDA:20,1\nDA:21,0\nDA:22,0\nDA:30,1\nDA:31,0\nDA:40,0\nLF:7\nLH:2\nend_of_record\n";
        assert_eq!(both.to_lcov().unwrap(), lcov);
    }

    #[test]
    fn a_line_that_a_witness_runs_is_never_among_those_that_never_ran() {
        let (meter, witness) = (meter(&[20, 21]), Sites::of(&[0, 2]));
        meter.credit(&Sites::of(&[0]));
        let without_witness = meter.coverage();
        let [pointer, _] = [(); 2].map(|()| Pointer { changed_lines: meter.changed_lines(&witness) });
        let measured = meter.coverage();
        assert_eq!((measured.cases, measured.cases_on_change), (2, 1));
        // The first release stored a pointer without counting its lines.
        let stored = Coverage { pointers: [("cause".into(), pointer)].into(), ..without_witness.clone() };
        let reread = serde_json::from_str::<Coverage>(&serde_json::to_string(&stored).unwrap()).unwrap();
        for coverage in [measured, reread.clone(), without_witness.merge(reread)] {
            assert_eq!(coverage.untested_ranges(), [(FILE, 20, 20)]);
            assert!(coverage.files[FILE].ran.0.contains(&21) && coverage.cases_on_change == 1);
        }
    }

    #[test]
    fn a_rarely_reached_line_is_of_most_interest() {
        let meter = meter(&[20, 21, 40]);
        meter.credit(&Sites::of(&[0, 1, 2]));
        (0..50).for_each(|_| meter.credit(&Sites::of(&[0, 1])));
        let interests = [&[][..], &[0], &[1], &[2], &[1, 2]].map(|sites| meter.interest(&Sites::of(sites)));
        assert!(interests[0] == 0.0 && interests.is_sorted_by(|less, more| less < more), "{interests:?}");
        assert_eq!(meter.changed_lines(&Sites::of(&[0, 2])), [Line { file: FILE.into(), line: 21 }]);
    }

    #[test]
    fn the_rare_part_of_a_run_is_what_few_cases_reach_of_the_change() {
        let (meter, run) = (meter(&[20, 21]), Sites::of(&[0, 1, 2, 3, 6]));
        (0..50).for_each(|_| meter.credit(&Sites::of(&[0, 1])));
        let rare = meter.rare_part(&run, &Sites::default());
        assert_eq!(rare.bits(), Sites::of(&[2, 3]).bits());
        assert!(meter.rare_part(&run, &rare).is_empty());
    }

    #[test]
    fn the_rest_of_a_changed_file_leads_to_the_change_and_does_not_count_as_it() {
        let (meter, elsewhere) = (meter(&[900]), Sites::of(&[0]));
        meter.credit(&elsewhere);
        assert!(meter.is_aimed() && meter.interest(&elsewhere) > 0.0 && !meter.is_touched_by(&elsewhere));
        assert_eq!(meter.coverage().cases_near_change, 0);
    }

    #[test]
    fn a_site_counts_for_more_the_fewer_lines_it_is_from_the_change() {
        let meter = meter(&[900]);
        let interests = [0, 3, 6].map(|site| meter.interest(&Sites::of(&[site])));
        assert!(interests.is_sorted_by(|less, more| less < more), "{interests:?}");
    }

    #[test]
    fn the_rest_of_a_changed_file_counts_little_once_a_few_cases_reach_the_change() {
        let (meter, elsewhere) = (meter(&[20]), Sites::of(&[0]));
        (0..50).for_each(|_| meter.credit(&elsewhere));
        let before = meter.interest(&elsewhere);
        meter.credit(&Sites::of(&[0, 1]));
        assert!(meter.interest(&elsewhere) < before / 5.0);
    }

    #[test]
    fn a_binary_that_cannot_be_measured_is_explained() {
        let reason = |binary: &[u8]| Meter::of(binary, None).unwrap_err();
        assert!(reason(b"#!/bin/sh\nexec imitator").contains("is a script"));
        assert!(reason(&executable(14)[..0x1800]).contains("not a well-formed"));
        let mut newer = executable(14);
        newer[0x2000..][..17].copy_from_slice(b"Effect.Unhandled\0");
        assert!(reason(&newer).contains("OCaml 5"));
        newer[0x2000] = 0xFF;
        assert!(reason(&newer).contains("no intact line tables"));
    }

    #[test]
    fn no_damage_to_a_binary_panics() {
        let (sound, mut random) = (executable(13), rand_chacha::ChaCha8Rng::seed_from_u64(1));
        let regions = [0..176, 0x1000..0x1100, 0x2000..sound.len()];
        let mut accepted = 0;
        for round in 0..4_000 {
            let mut binary = sound.clone();
            let region = &regions[round % regions.len()];
            for _ in 0..=round % 4 {
                let at = region.start + random.next_u32() as usize % region.len();
                let byte = [0, 0xFF, 0x7F, random.next_u32() as u8][round / 12 % 4];
                binary[at..].iter_mut().take(1 + round / 48 % 8).for_each(|place| *place = byte);
            }
            if let Ok(meter) = Meter::of(&binary, None) {
                assert_eq!(meter.patch.code_before.len(), meter.patch.code_after.len());
                accepted += 1;
            }
        }
        assert!((100..3_900).contains(&accepted), "{accepted}");
    }
}
