//! What IMITATOR should have said on a witness.

use crate::check::Fault;
use crate::constraint::Union;
use crate::corpus::Witness;

/// The kinds of trial that prove an answer wrong at one valuation, as a plain case does.
const REFUTED_AT_A_VALUATION: [&str; 3] = ["program", "non-zeno", "inverse-method"];
/// What is due in the other kinds.
const DUE: [(&str, &str); 5] = [
    ("example-runs", "a run of the model that meets the property, wherever there is one"),
    ("strategy", "a strategy that wins"),
    ("optimum", "the valuations that are best, and no others"),
    ("reachability-preservation", "an answer that is right about where the goal is reachable"),
    ("rerun", "output that means the same as without the option"),
];

/// `None` where the verdict alone can say it.
pub(super) fn expected(witness: &Witness) -> Option<String> {
    let (manifest, kind) = (&witness.manifest, witness.kind());
    match (&manifest.fault, kind.as_deref()) {
        _ if !witness.has_valid_input() => Some("an error message that points at the mistake".into()),
        (_, Some("claim")) => Some("a label that claims as much as the earlier build's".into()),
        (Fault::Refusal, Some("rerun")) => Some("an export that IMITATOR reads back".into()),
        (Fault::Crash(_) | Fault::Refusal | Fault::Hang, _) => Some("a result, since the input is valid".into()),
        (Fault::Disagreement, None) => Some(format!("that {}", manifest.relation.rule())),
        (_, Some(kind)) if !REFUTED_AT_A_VALUATION.contains(&kind) => {
            DUE.iter().find(|(own, _)| *own == kind).map(|(_, due)| (*due).into())
        }
        _ => {
            let said: Union = manifest.commands.last()?.said.rsplit_once(" (")?.0.parse().ok()?;
            Some(match (said.contains(&manifest.valuation), manifest.valuation.is_empty()) {
                (true, true) => "`False`".into(),
                (false, true) => "`True`".into(),
                (true, false) => format!("an answer that leaves out `{}`", manifest.valuation),
                (false, false) => format!("an answer that includes `{}`", manifest.valuation),
            })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::Corpus;

    #[test]
    fn every_shipped_witness_says_what_is_due() {
        let corpus = Corpus::shipped();
        let silent = corpus.entries.iter().filter(|entry| entry.witness().and_then(expected).is_none());
        assert_eq!(silent.map(|entry| entry.name.as_str()).collect::<Vec<_>>(), [""; 0]);
    }
}
