//! The title of a finding: what goes wrong, and what it takes.

use super::{LACKING, Signature};
use crate::check::Fault;
use crate::text::truncate;

/// A list of issues shows so much on one line.
const LONGEST_TITLE: usize = 79;
const MOST_NEEDS: usize = 3;
/// What takes the place of a fault's words where room is short.
const BRIEFER: [(&str, &str); 5] = [
    ("includes valuations where the property fails", "includes wrong valuations"),
    ("misses valuations where the property holds", "misses valuations"),
    ("accepts a model that the manual forbids", "accepts invalid input"),
    ("crashes on an invalid model", "crashes on invalid input"),
    ("writes a file that does not read back", "does not read back"),
];

impl Signature {
    /// Names the analysis and the fault. `analysis` is IMITATOR's name for that of the witness.
    pub fn title(&self, analysis: &str, fault: &Fault) -> String {
        self.title_with(analysis, fault, if let Fault::Crash(site) = fault { site } else { "" })
    }

    /// `message` is that of a crash, in full.
    pub(crate) fn title_with(&self, analysis: &str, fault: &Fault, message: &str) -> String {
        let does = match fault {
            Fault::TooMuch => "includes valuations where the property fails",
            Fault::TooLittle => "misses valuations where the property holds",
            Fault::NoInitialState => "includes valuations with no initial state",
            Fault::WaitsForEver => "ignores runs that wait for ever",
            Fault::Disagreement => "contradicts a related answer",
            Fault::Crash(_) => "crashes",
            Fault::Hang => "no longer finishes",
            Fault::Refusal => "refuses a valid model",
        };
        let needs: Vec<String> = if self.options.iter().all(|need| need.starts_with(LACKING)) {
            self.needs().iter().map(|feature| feature.words().replace('`', "")).chain(self.options.clone()).collect()
        } else {
            self.options.iter().cloned().collect()
        };
        let title = compose(analysis, does, &needs, message);
        let with_cure = self.cure.as_ref().map(|cure| format!("{title} (right with {cure})"));
        with_cure.filter(|title| fits(title)).unwrap_or(title)
    }
}

pub(crate) fn fits(title: &str) -> bool {
    title.chars().count() <= LONGEST_TITLE
}

/// The fullest title that fits. The first trigger goes last, since it tells one bug from the next.
pub(crate) fn compose(subject: &str, does: &str, needs: &[String], message: &str) -> String {
    let message = first_sentence(message).map_or(String::new(), |sentence| format!(": {sentence}"));
    let with = |count: usize| match &needs[..count.min(needs.len())] {
        [] => String::new(),
        shown => format!(", with {}", shown.join(" and ")),
    };
    let ends = (1..=MOST_NEEDS).rev().flat_map(|count| [with(count) + &message, with(count)]);
    let mut titles = ends.flat_map(|end| [does, briefly(does)].map(|does| format!("{subject} {does}{end}")));
    titles.find(|title| fits(title)).unwrap_or_else(|| shorten(&format!("{subject} {}{}", briefly(does), with(1))))
}

fn briefly(does: &str) -> &str {
    BRIEFER.iter().find(|(full, _)| *full == does).map_or(does, |(_, brief)| brief)
}

/// Cuts a title that does not fit after a whole word.
pub(crate) fn shorten(title: &str) -> String {
    if fits(title) {
        return title.to_owned();
    }
    let start: String = title.chars().take(LONGEST_TITLE).collect();
    let words = start.rsplit_once(' ').map(|(words, _)| format!("{}…", words.trim_end_matches([',', ':'])));
    words.unwrap_or_else(|| truncate(title, LONGEST_TITLE))
}

/// `None` unless it can be given whole.
fn first_sentence(message: &str) -> Option<&str> {
    let message = message.trim().trim_start_matches("Fatal internal error:").trim_start();
    let ends = [". ", "! ", "; ", "\n"].into_iter().filter_map(|end| message.find(end));
    let sentence = message.get(..ends.min().unwrap_or(message.len()))?;
    let whole = !sentence.is_empty() && !sentence.ends_with(['…']) && !sentence.ends_with("...");
    whole.then(|| sentence.trim_end_matches(['.', '!']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crash_is_titled_by_its_trigger_and_the_first_sentence_of_its_message() {
        let title =
            compose("EF", "crashes", &["-depth-limit".into()], "Fatal internal error: No successor. Please tell us.");
        assert_eq!(title, "EF crashes, with -depth-limit: No successor");
    }

    #[test]
    fn a_message_that_would_be_cut_is_left_out() {
        assert_eq!(compose("EF", "crashes", &[], &"word ".repeat(40)), "EF crashes");
    }

    #[test]
    fn a_long_title_loses_words_before_it_loses_its_trigger() {
        let needs = ["a location where time stops".into(), "two ways into one location".into()];
        let title = compose("DeadlockFree", "includes valuations where the property fails", &needs, "");
        assert_eq!(title, "DeadlockFree includes wrong valuations, with a location where time stops");
    }

    #[test]
    fn no_title_has_eighty_characters() {
        for need in ["é".repeat(200), "several words ".repeat(20)] {
            assert!(fits(&compose("EF", "crashes", std::slice::from_ref(&need), &need)) && fits(&shorten(&need)));
        }
    }
}
