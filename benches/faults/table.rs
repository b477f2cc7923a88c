//! The results, fault by fault and in sum.

use std::time::Duration;

use crate::gate::{GateRun, Mode, Notice};
use crate::shared::gate::Verdict;

/// A fault that takes longer without its diff is one that aiming should help with.
const SLOW: Duration = Duration::from_secs(5);

pub struct Row {
    pub number: usize,
    /// Whether the suite fails, if it was run.
    pub suite: Option<bool>,
    /// One for each mode.
    pub runs: Vec<GateRun>,
    pub revert: Option<Verdict>,
}

impl Row {
    pub fn describe(&self, modes: &[Mode]) -> String {
        let suite = self.suite.map(|fails| format!("suite: {}", if fails { "fails" } else { "passes" }));
        let runs = modes.iter().zip(&self.runs).map(|(mode, run)| {
            let notice = match run.notice {
                Notice::Proved(time) => format!("proved in {:.1} s, new causes {}", time.as_secs_f64(), run.new_causes),
                Notice::Changed => "changed behaviour".into(),
                Notice::Untestable => "could not test".into(),
                Notice::Missed => "missed".into(),
            };
            format!("{}: {notice}", mode.name())
        });
        let revert = self.revert.map(|verdict| format!("revert: {}", verdict.word()));
        suite.into_iter().chain(runs).chain(revert).collect::<Vec<_>>().join("; ")
    }
}

fn time_to_red(run: &GateRun) -> Option<Duration> {
    if let Notice::Proved(time) = run.notice { Some(time) } else { None }
}

fn median(times: impl Iterator<Item = Duration>) -> String {
    let mut times: Vec<Duration> = times.collect();
    times.sort();
    let middle = times.get(times.len().saturating_sub(1) / 2).zip(times.get(times.len() / 2));
    middle.map_or("-".into(), |(low, high)| format!("{:.1}", (*low + *high).as_secs_f64() / 2.0))
}

fn reverts(rows: &[Row]) -> Option<String> {
    let played: Vec<(usize, Verdict)> = rows.iter().filter_map(|row| Some((row.number, row.revert?))).collect();
    let others = played.iter().filter(|(_, verdict)| *verdict != Verdict::Green);
    let others: Vec<String> =
        others.map(|(number, verdict)| format!(" Number {number} is {}.", verdict.word())).collect();
    let (all, green) = (played.len(), played.len() - others.len());
    (all > 0).then(|| format!("\nGreen reverts: {green} of {all}.{}", others.concat()))
}

pub fn summary(rows: &[Row], modes: &[Mode], budget: Duration) -> String {
    type Counted = fn(Option<bool>, &GateRun) -> bool;
    let counts: [(&str, Counted); 8] = [
        ("proved", |_, run| time_to_red(run).is_some()),
        ("reported as changed behaviour", |_, run| run.notice == Notice::Changed),
        ("could not be tested", |_, run| run.notice == Notice::Untestable),
        ("missed", |_, run| run.notice == Notice::Missed),
        ("noticed by the gate alone", |suite, run| suite == Some(false) && run.notice != Notice::Missed),
        ("noticed by the suite alone", |suite, run| suite == Some(true) && run.notice == Notice::Missed),
        ("noticed by neither", |suite, run| suite == Some(false) && run.notice == Notice::Missed),
        ("proved with more than one new cause", |_, run| run.new_causes > 1),
    ];
    let line = |label: &str, cell: &dyn Fn(usize) -> String| {
        [label.to_owned()].into_iter().chain((0..modes.len()).map(cell)).collect()
    };
    let mut table: Vec<Vec<String>> = vec![line(&format!("{} faults", rows.len()), &|mode| modes[mode].name().into())];
    for (label, counted) in counts.into_iter().filter(|_| !modes.is_empty()) {
        table.push(line(label, &|mode| {
            rows.iter().filter(|row| counted(row.suite, &row.runs[mode])).count().to_string()
        }));
    }
    let seconds = |mode: usize| median(rows.iter().filter_map(|row| time_to_red(&row.runs[mode])));
    table.extend((!modes.is_empty()).then(|| line("median seconds to red", &seconds)));
    let mut text = imigate::report::terminal::table(&table);
    if rows.iter().any(|row| row.suite.is_some()) {
        text += &format!("\nThe suite fails on {}.", rows.iter().filter(|row| row.suite == Some(true)).count());
    }
    text.extend(reverts(rows));
    if let Some(without) = modes.iter().position(|mode| *mode == Mode::WithoutDiff) {
        let time = |row: &Row, mode: usize| time_to_red(&row.runs[mode]).unwrap_or(budget);
        let found = || rows.iter().filter(|row| row.runs.iter().any(|run| time_to_red(run).is_some()));
        let medians = (0..modes.len())
            .map(|mode| format!("{} {}", median(found().map(|row| time(row, mode))), modes[mode].name()));
        let medians = medians.collect::<Vec<_>>().join(", ");
        text += &format!(
            "\nMedian seconds over the {} that any mode proves, with the budget for a miss: {medians}.",
            found().count()
        );
        let slow: Vec<String> =
            found().filter(|row| time(row, without) > SLOW).map(|row| row.number.to_string()).collect();
        if !slow.is_empty() {
            // The runs that picked them were slow partly by chance, so they would flatter the other mode.
            text +=
                &format!("\nOver 5 s without a diff; time them with another --gate-seed: --only {}", slow.join(","));
        }
    }
    text
}
