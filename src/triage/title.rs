//! The title of a finding: what goes wrong, and what it takes.

use super::Signature;
use crate::check::Fault;

/// A crash's message is left out if its first sentence is longer.
const LONGEST_MESSAGE: usize = 110;
const MOST_NEEDS: usize = 3;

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
        let needs: Vec<String> = if self.options.is_empty() {
            self.needs().iter().map(|feature| feature.words().replace('`', "")).collect()
        } else {
            self.options.iter().cloned().collect()
        };
        let cure = self.cure.as_ref().map_or(String::new(), |cure| format!(" (right with {cure})"));
        compose(analysis, does, &needs, message) + &cure
    }
}

pub(crate) fn compose(subject: &str, does: &str, needs: &[String], message: &str) -> String {
    let needs = needs.iter().take(MOST_NEEDS).cloned().collect::<Vec<_>>().join(" and ");
    let needs = if needs.is_empty() { needs } else { format!(", with {needs}") };
    let message = first_sentence(message).map_or(String::new(), |sentence| format!(": {sentence}"));
    format!("{subject} {does}{needs}{message}")
}

/// `None` unless it can be given whole.
fn first_sentence(message: &str) -> Option<&str> {
    let message = message.trim().trim_start_matches("Fatal internal error:").trim_start();
    let ends = [". ", "! ", "; ", "\n"].into_iter().filter_map(|end| message.find(end));
    let sentence = message.get(..ends.min().unwrap_or(message.len()))?;
    let whole = !sentence.is_empty() && !sentence.ends_with(['…']) && !sentence.ends_with("...");
    (whole && sentence.chars().count() <= LONGEST_MESSAGE).then(|| sentence.trim_end_matches(['.', '!']))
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
}
