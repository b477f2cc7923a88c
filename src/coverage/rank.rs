//! Ranks functions by how well they tell failing runs from passing ones.

use std::collections::BTreeMap;

use super::lines::Lines;
use super::sites::{Site, Sites};
use super::stored::Function;
use super::table::Table;

const SHOWN: usize = 3;

struct Suspect {
    function: Function,
    /// That of its most suspect line.
    score: f64,
    /// The lines with that score.
    lines: usize,
}

/// Ochiai's measure, squared: 1 for a site that all failing runs reach, and no passing one.
/// If such a site raises, it is where a crash begins, and stands above the code that handles the exception.
fn score(site: Site, raises: bool, failing: &[Sites], passing: &[Sites]) -> f64 {
    let reaching = |runs: &[Sites]| runs.iter().filter(|run| run.contains(site)).count() as f64;
    let failed = reaching(failing);
    let score = failed * failed / (failing.len() as f64 * (failed + reaching(passing))).max(1.0);
    if raises && score == 1.0 && !passing.is_empty() { 2.0 } else { score }
}

/// None where no site tells the runs apart.
pub fn suspects(table: &Table, failing: &[Sites], passing: &[Sites]) -> Vec<Function> {
    let measured = |runs: &[Sites]| runs.iter().filter(|run| !run.is_empty()).cloned().collect::<Vec<_>>();
    let (failing, passing) = (measured(failing), measured(passing));
    let reached_by_all = failing.len() as f64 / (failing.len() + passing.len()).max(1) as f64;
    let mut suspects = BTreeMap::<(&str, &str), Suspect>::new();
    for (file, lines) in &table.files {
        for (&number, line) in lines {
            let suspect = suspects.entry((file, &line.function)).or_insert_with(|| {
                let (name, file) = (line.function.clone(), file.clone());
                Suspect {
                    function: Function { name, file, line: number, lines: Lines::default() },
                    score: 0.0,
                    lines: 0,
                }
            });
            suspect.function.lines.0.insert(number);
            let score = line
                .sites
                .iter()
                .map(|site| score(*site, table.raises.contains(site), &failing, &passing))
                .fold(0.0, f64::max);
            if score > suspect.score {
                (suspect.score, suspect.function.line, suspect.lines) = (score, number, 0);
            }
            suspect.lines += usize::from(score == suspect.score);
        }
    }
    let mut telling: Vec<Suspect> = suspects.into_values().filter(|suspect| suspect.score > reached_by_all).collect();
    telling.sort_by(|a, b| b.score.total_cmp(&a.score).then(b.lines.cmp(&a.lines)));
    telling.into_iter().take(SHOWN).map(|suspect| suspect.function).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(failing: &[&[usize]], passing: &[&[usize]]) -> Vec<(String, u32)> {
        let mut table = Table::default();
        for (site, name) in ["A.parse", "A.reset", "A.guard", "A.guard", "A.refuse"].into_iter().enumerate() {
            table.add("src/A.ml", 10 * (site as u32 + 1), name, Site(site));
        }
        table.raises.insert(Site(4));
        let runs = |runs: &[&[usize]]| runs.iter().map(|run| Sites::of(run)).collect::<Vec<_>>();
        suspects(&table, &runs(failing), &runs(passing)).into_iter().map(|found| (found.name, found.line)).collect()
    }

    #[test]
    fn what_only_the_failing_run_executes_comes_first() {
        let ranked = names(&[&[0, 1, 2, 3]], &[&[0, 1, 2], &[0, 2, 4]]);
        assert_eq!(ranked, [("A.guard".into(), 40), ("A.reset".into(), 20)]);
    }

    #[test]
    fn a_crash_is_put_down_to_its_raise() {
        assert_eq!(names(&[&[0, 2, 3, 4]], &[&[0]]), [("A.refuse".into(), 50), ("A.guard".into(), 30)]);
    }

    #[test]
    fn nothing_is_named_without_a_contrast() {
        assert_eq!(names(&[&[0, 1]], &[]), []);
        assert_eq!(names(&[&[0, 1]], &[&[0, 1], &[]]), []);
        assert_eq!(names(&[&[]], &[&[0]]), []);
    }
}
