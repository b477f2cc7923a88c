//! Changes of time and memory, in words.

use super::markup::{block, code, folded, prose};
use crate::record::{CostChange, Resource, Speed};
use crate::text::{counted, truncate};
use crate::words::listed;

/// An example that is longer is named, and not shown.
const LONGEST_FILES: usize = 6_000;

fn amount(resource: Resource, cost: u64) -> String {
    match resource {
        Resource::Time => format!("{} ms", cost / 1_000),
        Resource::Memory => format!("{} MB", cost >> 20),
    }
}

/// Such as "3.1 times slower than the base commit". The ratio is rounded down.
fn title(change: &CostChange) -> String {
    let times = format!("{}.{} times", change.costs.ratio() / 100, change.costs.ratio() % 100 / 10);
    match (change.resource, change.costs.is_worse()) {
        (Resource::Time, true) => format!("{times} slower than the base commit"),
        (Resource::Time, false) => format!("{times} faster than the base commit"),
        (Resource::Memory, true) => format!("{times} the memory of the base commit"),
        (Resource::Memory, false) => format!("{times} less memory than the base commit"),
    }
}

fn measurement(change: &CostChange) -> String {
    let model = change.example.as_ref().map_or("a generated model".into(), |path| format!("`{}`", truncate(path, 200)));
    let property = change.files.iter().find(|(name, _)| name.ends_with(".imiprop"));
    let analysis = property.and_then(|(_, text)| crate::trial::examples::keyword_in(text));
    let [head, baseline] = [change.costs.head, change.costs.baseline].map(|cost| amount(change.resource, cost));
    let what = if change.resource == Resource::Time { "of CPU time" } else { "at its peak" };
    format!(
        "{} on {model} takes {head} {what}, against {baseline} (medians of {} each).",
        analysis.map_or("IMITATOR".into(), |keyword| format!("`{}`", truncate(keyword, 40))),
        counted(change.runs, "run")
    )
}

fn clue(change: &CostChange) -> Option<String> {
    let lines = listed(change.changed_lines.iter().map(|line| format!("`{}`", truncate(line, 200))), 8);
    (!lines.is_empty()).then(|| format!("Changed lines that it runs: {lines}"))
}

/// One line for each change, or one on how far the comparison went.
pub(super) fn lines(speed: &Speed) -> Vec<String> {
    if speed.changes.is_empty() && speed.compared > 0 {
        let analyses = counted(speed.compared, "longer run");
        return vec![format!("Timed against the base commit on {analyses}: no difference was confirmed.")];
    }
    speed.changes.iter().map(|change| format!("{}: {}", title(change), measurement(change))).collect()
}

/// For a terminal: the command and the changed lines of each change.
pub(super) fn details(speed: &Speed) -> Vec<String> {
    let detail = |change: &CostChange| {
        let command = format!("{}: {} [report.json has its files]", title(change), change.command);
        [command].into_iter().chain(clue(change).map(|clue| format!("  {clue}"))).collect::<Vec<_>>()
    };
    speed.changes.iter().flat_map(detail).collect()
}

/// A folded section of Markdown for each change.
pub(super) fn sections(speed: &Speed) -> impl Iterator<Item = String> {
    speed.changes.iter().map(|change| {
        let is_short = change.files.values().map(String::len).sum::<usize>() <= LONGEST_FILES;
        let shown = change
            .files
            .iter()
            .filter(|(name, text)| is_short || name.ends_with(".imiprop") && text.len() < LONGEST_FILES);
        let files = shown.map(|(name, text)| format!("{}\n{}", code(name), block("", text)));
        let rest = (!is_short).then(|| "`report.json` has all of its files.".to_owned());
        let example: Vec<String> =
            [block("sh", &truncate(&change.command, 1_000))].into_iter().chain(files).chain(rest).collect();
        let clue = clue(change).map_or(String::new(), |clue| prose(&clue) + "\n\n");
        folded(&format!("The smallest model that showed it: {}", title(change)), &(clue + &example.join("\n\n")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slowdown_gives_its_ratio_its_model_its_command_and_its_lines() {
        let mut change = CostChange::sample(Resource::Time, 41_000, 130_500, "var");
        change.files.insert("a.imiprop".into(), "(* #no *) property := #synth EF(True);".into());
        (change.example, change.changed_lines) = (Some("benchmarks/door.imi".into()), vec!["src/State.ml:7".into()]);
        let speed = Speed { compared: 9, changes: vec![change] };
        assert_eq!(
            lines(&speed),
            ["3.1 times slower than the base commit: `EF` on `benchmarks/door.imi` takes 130 ms of CPU time, \
              against 41 ms (medians of 8 runs each)."]
        );
        for text in [sections(&speed).collect(), details(&speed).concat()] {
            assert!(text.contains("imitator model.imi") && text.contains("`src/State.ml:7`"), "{text}");
        }
    }

    #[test]
    fn only_a_slowdown_is_called_slower() {
        let others = [(Resource::Time, 3, 1), (Resource::Memory, 1, 3), (Resource::Memory, 3, 1)];
        let changes = others.map(|(resource, baseline, head)| CostChange::sample(resource, baseline, head, "var"));
        for speed in [Speed { compared: 9, changes: changes.into() }, Speed { compared: 9, changes: Vec::new() }] {
            let text: String = lines(&speed).into_iter().chain(details(&speed)).chain(sections(&speed)).collect();
            assert!(!text.is_empty() && !text.contains("slower"), "{text}");
        }
        assert_eq!(lines(&Speed::default()), [""; 0]);
    }
}
