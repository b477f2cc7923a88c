//! The lines that imigate reads: whether a build still prints them, and if not, what it prints in their place.

use strsim::normalized_levenshtein as likeness;

use super::{Survey, Unreadable};
use crate::profile::{self, Amendment, PrintFormat};
use crate::query::{Options, read_result};
use crate::subject::{Halt, Job};
use crate::text::Source;
use crate::trial::{Binary, Probe};

/// Of a sample's output, which is far shorter unless the build has gone wild.
const MOST_LINES: usize = 600;
const LONGEST_LINE: usize = 400;
/// The least that a line without data and its two neighbours must resemble those of the format, of 3.
const LEAST_LIKENESS: f64 = 1.8;

/// A line that the output lacks, with the rewordings that would bring it back, if any would.
type Missing = (String, Option<Vec<Amendment>>);

/// A line of a format: its own words, and between them the data of the sample.
struct Pattern<'a> {
    words: Vec<&'a str>,
    data: Vec<&'a str>,
}

impl<'a> Pattern<'a> {
    fn new(line: &'a str) -> Self {
        let parts = || line.split(['«', '»']).map(str::trim);
        Self { words: parts().step_by(2).collect(), data: parts().skip(1).step_by(2).collect() }
    }

    /// Whatever the data.
    fn matches(&self, line: &str) -> bool {
        self.words
            .iter()
            .try_fold(line, |rest, words| Some(&rest[profile::places(rest, words).next()? + words.len()..]))
            .is_some()
    }

    /// The words of a line that has the same data.
    fn words_of<'l>(&self, mut line: &'l str) -> Option<Vec<&'l str>> {
        let mut words = Vec::new();
        for data in &self.data {
            let at = profile::places(line, data).next()?;
            words.push(line[..at].trim());
            line = &line[at + data.len()..];
        }
        words.push(line.trim());
        Some(words)
    }

    fn is_all_data(&self) -> bool {
        self.words.iter().all(|words| words.is_empty())
    }
}

fn shown(line: &str) -> String {
    line.replace(['«', '»'], "")
}

/// Without the signs and the quoted values that the two share at either end. `None` if one has no word left.
fn rewording(old: &str, new: &str) -> Option<Amendment> {
    let (old, new): (Vec<&str>, Vec<&str>) = (old.split(' ').collect(), new.split(' ').collect());
    let is_frame =
        |(own, other): &(&&str, &&str)| own == other && (own.contains('"') || !own.contains(char::is_alphabetic));
    let start = old.iter().zip(&new).take_while(is_frame).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(is_frame).count();
    let [old, new] = [old, new].map(|words| words[start..words.len() - end].join(" "));
    [&old, &new].iter().all(|words| words.contains(char::is_alphabetic)).then_some(Amendment::Reworded { old, new })
}

fn missing(format: &[&str], output: &[String]) -> Vec<Missing> {
    let patterns: Vec<Pattern<'_>> = format.iter().map(|line| Pattern::new(line)).collect();
    let is_ours = |line: &str| patterns.iter().any(|pattern| !pattern.is_all_data() && pattern.matches(line));
    let around = |own: usize, theirs: usize| -> f64 {
        let pair =
            |step| Some((format.get(own.checked_add_signed(step)?)?, output.get(theirs.checked_add_signed(step)?)?));
        [-1, 0, 1].into_iter().filter_map(pair).map(|(own, theirs)| likeness(&shown(own), theirs)).sum()
    };
    let mut lacking = Vec::new();
    for (own, pattern) in patterns.iter().enumerate().filter(|(_, pattern)| !pattern.is_all_data()) {
        if output.iter().any(|line| pattern.matches(line)) {
            continue;
        }
        let candidates = output.iter().enumerate().filter(|(_, line)| !is_ours(line));
        let candidates = candidates.filter_map(|(theirs, line)| Some((around(own, theirs), pattern.words_of(line)?)));
        let best = candidates.max_by(|one, other| one.0.total_cmp(&other.0));
        let best = best.filter(|(score, _)| !pattern.data.is_empty() || *score >= LEAST_LIKENESS);
        let rewordings = best.and_then(|(_, words)| {
            let changed = pattern.words.iter().zip(words).filter(|(old, new)| *old != new);
            changed.map(|(old, new)| rewording(old, new)).collect()
        });
        lacking.push((shown(format[own]), rewordings));
    }
    lacking
}

pub(super) fn sample(format: &PrintFormat) -> Job {
    let property = format.property.as_ref().map(|text| format!("property := {text};\n"));
    Job { model: format.model.clone(), property, options: Options::trusted(&format.options), ..Job::default() }
}

/// What the binary lacks of the format. Nothing, if it does not get as far as printing it.
fn lacks(format: &PrintFormat, binary: &mut dyn Binary) -> Result<Vec<Missing>, Halt> {
    let output = binary.run(&sample(format))?;
    // A wrong `False` has no strategy, and is for the checks to find.
    let is_false = output.outcome.answer().is_some_and(|answer| answer.set.is_empty());
    let is_read = || output.result().is_none_or(|text| read_result(&Source::new("", text)).is_ok());
    if !output.completed || is_false || format.trial.is_none() && is_read() {
        return Ok(Vec::new());
    }
    let lines = [&output.log].into_iter().chain(output.files.values()).flat_map(|text| text.lines());
    let lines = lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    let lines: Vec<String> = lines.filter(|line| (1..LONGEST_LINE).contains(&line.len())).take(MOST_LINES).collect();
    Ok(missing(&Vec::from_iter(format.lines.lines().map(str::trim)), &lines))
}

pub(super) fn examine(probe: &mut Probe<'_>, survey: &mut Survey) -> Result<(), Halt> {
    let profile = profile::active();
    for format in &profile.formats {
        let lacking = lacks(format, probe.head)?;
        let Some((line, _)) = lacking.first() else { continue };
        let is_basic = format.trial.is_none();
        let rewordings: Option<Vec<Vec<Amendment>>> = lacking.iter().map(|(_, found)| found.clone()).collect();
        // A file that breaks off is a crash, and has a witness.
        if is_basic && rewordings.is_none() && lacking.len() > 1 {
            continue;
        }
        let given_up = format.check.clone().map(|check| Amendment::Untested { check });
        let is_given_up = profile.amendments().any(|known| Some(known) == given_up.as_ref());
        if is_basic || is_given_up || rewordings.is_some() {
            survey.unreadable.push(Unreadable { trial: format.trial.clone() });
        }
        if is_given_up {
            continue;
        }
        let baseline_has_it = match &mut probe.baseline {
            Some(baseline) => lacks(format, *baseline)?.is_empty(),
            None => false,
        };
        let start = format!("imigate cannot read {}", format.name);
        let said = if is_basic || baseline_has_it { &mut survey.gaps } else { &mut survey.warnings };
        if !said.iter().any(|sentence| sentence.starts_with(&start)) {
            said.push(format!("{start}: on a sample, this build prints no line like `{line}`"));
        }
        let last_resort = || Vec::from_iter(given_up.filter(|_| baseline_has_it));
        survey.proposals.extend(rewordings.map_or_else(last_resort, |found| found.concat()));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For the built-in format whose name holds `name`, on its own lines after the edits.
    fn derived(name: &str, edits: &[(&str, &str)]) -> Vec<Option<Vec<String>>> {
        let format = profile::active().formats.iter().find(|format| format.name.contains(name)).unwrap();
        let printed = edits.iter().fold(shown(&format.lines), |text, (from, to)| text.replace(from, to));
        let printed: Vec<String> = printed.lines().map(|line| line.trim().into()).collect();
        let lacking = missing(&Vec::from_iter(format.lines.lines().map(str::trim)), &printed).into_iter();
        lacking.map(|(_, found)| Some(found?.iter().map(Amendment::to_string).collect())).collect()
    }

    #[test]
    fn each_format_reads_its_own_lines_whatever_their_data() {
        assert!(profile::active().formats.iter().all(|format| derived(&format.name, &[("7", "8")]).is_empty()));
    }

    #[test]
    fn a_reworded_field_key_or_phrase_is_found() {
        let only = |name, edits| derived(name, edits).into_iter().flatten().flatten().collect::<Vec<_>>();
        assert_eq!(only("answers", &[("Constraint soundness", "Label")]), ["`Constraint soundness` now reads `Label`"]);
        assert_eq!(only("runs", &[("duration", "delay")]), ["`\"duration\":` now reads `\"delay\":`"]);
        assert_eq!(only("runs", &[("steps", "path")]), ["`\"steps\":` now reads `\"path\":`"]);
        assert_eq!(
            only("strategies", &[("(When:", "(if"), ("and then do action:", "play")]),
            ["`(When:` now reads `(if`", "`and then do action:` now reads `play`"]
        );
    }

    #[test]
    fn a_line_that_is_gone_is_named_and_nothing_is_made_up_for_it() {
        assert_eq!(derived("answers", &[("Constraint soundness : exact", "")]), [None]);
    }
}
