//! The bug report for a finding, in Markdown.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use super::expected::expected;
use super::markup::{block, bullets, code, folded, prose};
use super::{diagram, drawn_model, sentence, tested};
use crate::corpus::{Corpus, Witness};
use crate::coverage::Pointer;
use crate::record::{Finding, Run};
use crate::text::truncate;

const LONGEST_FILE: usize = 6_000;

/// Any other explanation is a maintainer's own.
static MODEL_WRITTEN: LazyLock<BTreeSet<String>> =
    LazyLock::new(|| Corpus::built_in().witnesses().filter_map(|witness| witness.manifest.reason.clone()).collect());

/// What a report says beyond the finding itself.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    pub pointer: Option<&'a Pointer>,
    /// What the corpus calls the first witness.
    pub name: Option<&'a str>,
    pub commit: Option<&'a str>,
}

impl<'a> Context<'a> {
    pub fn of(run: &'a Run, finding: &Finding) -> Self {
        let digest = finding.witnesses.first().map(Witness::digest);
        let replay = run.record.replays.iter().find(|replay| digest.is_some() && replay.digest == digest);
        Self {
            pointer: tested::pointer(run, finding),
            name: replay.map(|replay| replay.name.as_str()),
            commit: run.record.imitator.commit.as_deref(),
        }
    }
}

/// The changed lines that a witness runs. `blob` is the address under which the files of their commit are shown.
pub(crate) fn clue(pointer: &Pointer, blob: Option<&str>) -> Option<String> {
    tested::clue(pointer, |label, path, line| link(blob, label, path, line))
}

pub(super) fn file(name: &str, text: &str) -> String {
    format!("{}\n{}", code(name), block("", &truncate(text, LONGEST_FILE)))
}

pub(super) fn files(witness: &Witness) -> String {
    witness.inputs().iter().map(|(name, text)| file(name, text)).collect::<Vec<_>>().join("\n\n")
}

/// A label that links to a line. The path is foreign, so it can only name a file below `blob`.
fn link(blob: Option<&str>, label: &str, path: &str, line: u32) -> String {
    let plain = |part: &str| part != ".." && part.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
    let label = code(&truncate(label, 200));
    match blob.filter(|_| path.len() < 200 && path.split('/').all(plain)) {
        Some(blob) => format!("[{label}]({blob}/{path}#L{line})"),
        None => label,
    }
}

pub(super) fn commands(witness: &Witness) -> String {
    let manifest = &witness.manifest;
    let wrong = manifest.commands.iter().map(|command| (command, "says"));
    let one_line = |text: &str| truncate(text, 1_000).replace('\n', " ");
    let lines =
        wrong.chain(manifest.contrast.iter().map(|command| (command, "gets it right"))).flat_map(|(command, verb)| {
            let said = format!("# {verb}: {}", one_line(&command.said));
            witness.lines_to_paste(&one_line(&command.command)).into_iter().chain([said])
        });
    block("sh", &lines.collect::<Vec<_>>().join("\n"))
}

fn expected_and_got(witness: &Witness) -> String {
    // A message of IMITATOR's has code spans of its own.
    let quote = if witness.manifest.fault.has_valuation() { code } else { prose };
    let said = witness.manifest.commands.iter().map(|command| quote(&truncate(&command.said, 300)));
    let got = format!("**Got:** {}", said.collect::<Vec<_>>().join(" and "));
    let expected = expected(witness).map(|due| format!("**Expected:** {}", prose(&truncate(&due, 300))));
    bullets(expected.into_iter().chain([got]))
}

fn explanation(witness: &Witness) -> Option<String> {
    let reason = witness.manifest.reason.as_ref()?;
    let origin = if MODEL_WRITTEN.contains(reason) { " (model-written, so check it)" } else { "" };
    Some(format!("**Why**{origin}: {}", prose(&truncate(reason, 2_000))))
}

fn facts(finding: &Finding, witness: &Witness, context: Context<'_>) -> String {
    let origin = &witness.manifest.origin;
    let commit = |commit: &str| code(&truncate(commit, 40));
    let first_commit = origin.imitator.commit.as_deref();
    let search = origin.check.as_ref().map(|check| {
        let seed = origin.seed.map(|seed| format!(", seed {seed}")).unwrap_or_default();
        let model = origin.model.map(|index| format!(", model {}", index.0)).unwrap_or_default();
        format!("check {}{seed}{model}", code(&check.0))
    });
    let facts = [
        ("Kind", Some(witness.rank().severity.word().into())),
        ("Witness", context.name.map(code)),
        ("Commit tested", context.commit.map(commit)),
        ("Output shown from", first_commit.filter(|first| context.commit != Some(first)).map(commit)),
        ("Found by", search),
        ("Cause", Some(code(finding.id.as_str()))),
    ];
    bullets(facts.into_iter().filter_map(|(name, value)| Some(format!("{name}: {}", value?))))
}

fn variant(witness: &Witness) -> String {
    let verdict = prose(&truncate(&sentence(&witness.manifest.verdict), 1_000));
    let example = [files(witness), commands(witness)].join("\n\n");
    let parts = [Some(verdict), explanation(witness), Some(example).filter(|text| text.len() < LONGEST_FILE)];
    folded("Another witness of this cause", &parts.into_iter().flatten().collect::<Vec<_>>().join("\n\n"))
}

/// All that a maintainer needs to reproduce and understand the finding.
pub(crate) fn report(finding: &Finding, context: Context<'_>) -> String {
    let Some((witness, variants)) = finding.witnesses.split_first() else { return String::new() };
    let manifest = &witness.manifest;
    let verdict = format!("**{}**", prose(&truncate(&sentence(&manifest.verdict), 1_000)));
    let mut sections = vec![verdict, expected_and_got(witness)];
    sections.extend(manifest.evidence.iter().map(|text| prose(&truncate(text, 2_000))));
    sections.extend(explanation(witness).into_iter().chain(context.pointer.and_then(|pointer| clue(pointer, None))));
    sections.extend([files(witness), commands(witness)]);
    let chart = drawn_model(witness).and_then(|model| diagram::mermaid(&model));
    sections.extend(chart.map(|chart| block("mermaid", &chart)));
    sections.push(facts(finding, witness, context));
    let original = witness.original().filter(|original| *original != witness.under_test().0);
    sections
        .extend(original.map(|text| folded("The model before shrinking", &block("", &truncate(text, LONGEST_FILE)))));
    sections.extend(variants.iter().map(variant));
    sections.join("\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_stays_within_the_tested_commit() {
        let link = |path| link(Some("https://example.org/o/r/blob/abc"), "f", path, 7);
        assert_eq!(link("src/lib/State.ml"), "[`f`](https://example.org/o/r/blob/abc/src/lib/State.ml#L7)");
        assert_eq!([link("../../other"), link("a) [b](c")], ["`f`", "`f`"]);
    }

    #[test]
    fn only_a_shipped_explanation_is_called_model_written() {
        let mut witness = Corpus::shipped().witnesses().find(|one| one.manifest.reason.is_some()).unwrap().clone();
        assert!(explanation(&witness).unwrap().contains("model-written"));
        witness.manifest.reason = Some("The reset was applied twice.".into());
        assert_eq!(explanation(&witness).unwrap(), "**Why**: The reset was applied twice.");
    }
}
