//! Where no oracle applies, the baseline is one: all that two builds wrote for one job, side by side.

mod entry;
mod topics;

use std::collections::BTreeSet;

use self::topics::{Topic, Written, is_volatile};
use crate::check::Fault;
use crate::query::Outcome;
use crate::subject::{Job, Output};
use crate::text::truncate;

const MOST_DIFF_LINES: usize = 14;
/// A longer log may have been cut, at a place that depends on the times in it.
const LONGEST_LOG: usize = 200 << 10;
/// Of more files, only some may have been kept.
const MOST_FILES: usize = 60;

/// One way in which two builds behave differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    /// What differs, such as "the answer". It never depends on the model.
    pub kind: String,
    /// Lines of the baseline start with `-`, and those of the head with `+`.
    pub diff: String,
}

/// At most one of each kind. There is none where a limit or chance may explain it.
pub(crate) fn differences(job: &Job, head: &Output, baseline: &Output) -> Vec<Difference> {
    let timed = job.options.flags().iter().any(|flag| flag.name.ends_with("time-limit"));
    if timed || is_accidental(head) || is_accidental(baseline) || same_text(head, baseline) {
        return Vec::new();
    }
    let random = is_random(job);
    let (old_ending, new_ending) = (ending(baseline), ending(head));
    if old_ending != new_ending {
        // All else follows from it.
        let changed = Difference::new("how the run ends", &[old_ending], &[new_ending]);
        return if random { Vec::new() } else { vec![changed] };
    }
    let (old, new) = (Written::read(baseline), Written::read(head));
    let resized = old.states != new.states;
    let logs_comparable = !job.options.has("-timed") && head.log.len().max(baseline.log.len()) < LONGEST_LOG;
    let comparable = |topic: &&Topic| match topic {
        Topic::ModelStatistics => true,
        // A listing changes with the size, and a small change of size is no news.
        Topic::States => !random && !resized,
        _ => !random && (logs_comparable || !topic.is_logged()),
    };
    let topics: BTreeSet<&Topic> = old.topics().chain(new.topics()).filter(comparable).collect();
    let changed = |topic: &Topic| {
        let (before, after) = entry::unequal(old.lines(topic), new.lines(topic))?;
        Some(Difference::new(topic.words(), &before, &after))
    };
    let grown = (!random && has_grown(old.states, new.states)).then(|| {
        let [before, after] = [old.states, new.states].map(|states| [format!("{states} states")]);
        Difference::new("a state space that has grown severalfold", &before, &after)
    });
    topics.into_iter().filter_map(changed).chain(grown).collect()
}

/// The diff of the answers or tiles of two runs, if they differ.
pub(super) fn in_answers(job: &Job, new: &Output, old: &Output) -> Option<String> {
    let about_answers =
        |difference: &Difference| [Topic::Answer, Topic::Tiles].iter().any(|topic| topic.words() == difference.kind);
    // The result of each tile may stand beside the whole.
    let whole = |output: &Output| {
        let files = output.result().map(|text| ("model.res".into(), text.into())).into_iter().collect();
        Output { log: String::new(), files, ..output.clone() }
    };
    differences(job, &whole(new), &whole(old)).into_iter().find(about_answers).map(|difference| difference.diff)
}

impl Difference {
    fn new(kind: &str, before: &[String], after: &[String]) -> Self {
        let text = |lines: &[String]| lines.iter().map(|line| truncate(line, 200) + "\n").collect::<String>();
        // Comparing is quadratic at worst, and only the start is shown.
        let same = before.iter().zip(after).take_while(|(old, new)| old == new).count().saturating_sub(1);
        let [before, after] = [before, after].map(|lines| text(&lines[same..lines.len().min(same + 200)]));
        let patch = diffy::DiffOptions::new().set_context_len(1).create_patch(&before, &after);
        let mut lines = patch.hunks().iter().flat_map(diffy::Hunk::lines).map(|line| match line {
            diffy::Line::Context(text) => format!("  {text}"),
            diffy::Line::Delete(text) => format!("- {text}"),
            diffy::Line::Insert(text) => format!("+ {text}"),
        });
        let mut diff: String = lines.by_ref().take(MOST_DIFF_LINES).collect();
        diff.extend(lines.next().map(|_| "  …\n"));
        Self { kind: kind.into(), diff }
    }
}

/// A limit, or a signal: the reference build has a segmentation fault that comes and goes.
fn is_accidental(output: &Output) -> bool {
    match &output.outcome {
        Outcome::Unfinished => true,
        Outcome::Crashed(message) if Fault::crash(message).is_bare_signal() => true,
        _ => output.files.len() > MOST_FILES,
    }
}

/// The usual case, decided without parsing.
fn same_text(head: &Output, baseline: &Output) -> bool {
    let same = |new: &str, old: &str| {
        let (mut new, mut old) = (new.lines(), old.lines());
        loop {
            match (new.next(), old.next()) {
                (None, None) => return true,
                (Some(new), Some(old)) if new == old || is_volatile(new) && is_volatile(old) => {}
                _ => return false,
            }
        }
    };
    head.completed == baseline.completed
        && head.files.keys().eq(baseline.files.keys())
        && same(&head.log, &baseline.log)
        && head.files.values().zip(baseline.files.values()).all(|(new, old)| same(new, old))
}

/// The inverse method picks an inequality at random, and three cartographies pick their points so.
fn is_random(job: &Job) -> bool {
    let texts = job.property.iter().chain(job.included.values());
    let mut words = texts.flat_map(|text| text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
    words.any(|word| match word {
        "BCrandom" | "BCrandomseq" | "BCshuffle" => true,
        "IM" | "IMconvex" | "IMK" | "IMunion" | "InverseMethod" | "TracePreservation" | "PRP" | "PRPC" | "BCcover"
        | "BCborder" | "BClearn" => !job.options.has("-no-random"),
        _ => false,
    })
}

fn ending(output: &Output) -> String {
    match &output.outcome {
        _ if output.completed => "it runs to its end".into(),
        Outcome::Crashed(_) => "it crashes".into(),
        _ => "it refuses the input".into(),
    }
}

/// The margin keeps a step from one state to three from being news.
fn has_grown(before: u64, after: u64) -> bool {
    before > 0 && after >= before.saturating_mul(3) && after >= before.saturating_add(8)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    const RESULT: &str = include_str!("../../../../tests/fixtures/recorded/two-parameters/model.res");

    fn output(result: &str, log: &str) -> Output {
        Output {
            exhausted: None,
            peak_memory: None,
            sites: Default::default(),
            outcome: Outcome::Crashed("it exits without a result file".into()),
            completed: true,
            log: log.into(),
            files: [("model.res".into(), result.into())].into(),
            cpu: Duration::ZERO,
        }
    }

    fn with_field(key: &str, value: &str) -> String {
        assert!(RESULT.contains(key), "{key}");
        let line = |line: &str| if line.starts_with(key) { format!("{key} : {value}\n") } else { format!("{line}\n") };
        RESULT.lines().map(line).collect()
    }

    fn with_answer(constraint: &str) -> String {
        let (head, tail) =
            (RESULT.split_once("BEGIN CONSTRAINT").unwrap(), RESULT.split_once("END CONSTRAINT").unwrap());
        format!("{}BEGIN CONSTRAINT\n{constraint}\nEND CONSTRAINT{}", head.0, tail.1)
    }

    fn kinds_for(property: &str, head: &Output, baseline: &Output) -> Vec<String> {
        let job = Job { property: Some(property.into()), ..Job::default() };
        differences(&job, head, baseline).into_iter().map(|difference| difference.kind).collect()
    }

    fn kinds(head: &str, baseline: &str) -> Vec<String> {
        kinds_for("#synth EF(accepting)", &output(head, ""), &output(baseline, ""))
    }

    #[test]
    fn times_memory_counters_and_build_names_are_no_difference() {
        let other = with_field("Estimated memory", "9 MiB").replace("afc1f02", "1234567").replace("0.00", "0.07");
        assert_eq!(kinds(&(other + "\n Statistics: More\nmerges : 3\n"), RESULT), [""; 0]);
    }

    #[test]
    fn answers_are_compared_as_sets() {
        let old = with_answer(" p >= 0\n& 2 >= p");
        assert_eq!(kinds(&with_answer(" 1 > p\n& p >= 0\nOR\n  2 >= p\n& p >= 1"), &old), [""; 0]);
        let found = differences(&Job::default(), &output(&with_answer(" p >= 0\n& 2 > p"), ""), &output(&old, ""));
        let diff = "- 2 >= p & p >= 0\n+ 2 > p & p >= 0\n".into();
        assert_eq!(found, [Difference { kind: "the answer".into(), diff }]);
    }

    #[test]
    fn each_label_is_a_kind_of_its_own() {
        for (key, kind) in [
            ("Constraint soundness", "the soundness label"),
            ("Termination", "the termination label"),
            ("Constraint nature", "the nature of the constraint"),
            ("L/U subclass", "the model statistics"),
            ("Total number of transitions", "the model statistics"),
            ("Algorithm", "the name of the analysis"),
        ] {
            assert_eq!(kinds(&with_field(key, "other"), RESULT), [kind]);
        }
    }

    #[test]
    fn only_severalfold_growth_of_the_state_space_counts() {
        let sized = |states| with_field("Number of states", states);
        assert_eq!(kinds(&sized("40"), &sized("10")), ["a state space that has grown severalfold"]);
        for (new, old) in [("19", "10"), ("3", "1"), ("10", "40")] {
            assert_eq!(kinds(&sized(new), &sized(old)), [""; 0]);
        }
    }

    #[test]
    fn chance_and_limits_explain_a_difference() {
        let (new, old) = (output(&with_answer("p > 1"), ""), output(&with_answer("p > 2"), ""));
        assert_eq!(kinds_for("#synth IMK(p = 3)", &new, &old), [""; 0]);
        assert_eq!(kinds_for("#synth EF(IMKs = 3)", &new, &old), ["the answer"]);
        for outcome in [Outcome::Unfinished, Outcome::Crashed("killed by SIGSEGV".into())] {
            assert_eq!(kinds_for("", &Output { outcome, completed: false, ..new.clone() }, &old), [""; 0]);
        }
    }

    #[test]
    fn another_ending_is_the_only_difference() {
        let refused =
            Output { outcome: Outcome::Refused("no".into()), completed: false, ..output("", "*** ERROR: no") };
        assert_eq!(kinds_for("", &refused, &output(RESULT, "")), ["how the run ends"]);
    }

    #[test]
    fn warnings_strategies_and_exports_are_compared_less_the_order_of_atoms() {
        let logged = |log: &str| output(RESULT, log);
        let plan = |zone: &str| logged(&format!("Printing strategy:\n (When: {zone}, then a)\n [PTG] Size: 4"));
        assert_eq!(kinds_for("", &plan("x > 1 & p + 1 >= y"), &plan("p + 1 >= y & x > 1")), [""; 0]);
        assert_eq!(kinds_for("", &plan("x > 1 & y > 2"), &plan("x > 2 & y > 1")), ["the strategy"]);
        assert_eq!(kinds_for("", &logged(" *** Warning: unused"), &logged("")), ["the warnings"]);
        let exported = |text: &str| Output { files: [("model.jani".into(), text.into())].into(), ..logged("") };
        assert_eq!(kinds_for("", &exported("\"op\": \"<\""), &exported("\"op\": \">\"")), ["the JANI export"]);
    }
}
