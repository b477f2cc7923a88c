//! Options that nothing describes and that change an answer: for each, one example and the line that makes it block.

use std::collections::BTreeMap;

use super::bug::{commands, files};
use super::markup::{block, folded, prose};
use super::{sentence, terminal};
use crate::corpus::Witness;
use crate::profile::FOLDER;
use crate::record::Run;
use crate::text::truncate;
use crate::trial::analysis::Undeclared;

/// Notices whose example is shown. Those of further ones are folded.
const MOST_OPEN: usize = 2;

pub(super) struct Notice<'a> {
    pub title: String,
    pub witness: &'a Witness,
    /// It ends in a colon, which the declaration follows.
    pub advice: String,
    pub declaration: String,
}

/// One for each option, with its smallest witness.
pub(super) fn notices<'a>(run: &'a Run) -> Vec<Notice<'a>> {
    let mut by_option = BTreeMap::<String, Vec<(Undeclared, &Witness)>>::new();
    for (undeclared, witness) in run.notices.iter().filter_map(|witness| Some((Undeclared::of(witness)?, witness))) {
        by_option.entry(undeclared.option.to_string()).or_default().push((undeclared, witness));
    }
    let notice = |(option, examples): (String, Vec<(Undeclared, &'a Witness)>)| {
        let length = |witness: &Witness| witness.inputs().iter().map(|(_, text)| text.len()).sum::<usize>();
        let (undeclared, witness) = examples.into_iter().min_by_key(|(_, witness)| length(witness))?;
        let file = format!("{FOLDER}/{}.yaml", option.trim_start_matches(['-', '.']).replace(' ', "-"));
        let advice = format!(
            "imigate does not know whether `{option}` may change an answer. If it must not, \
             commit this line as `{file}`, and such an answer fails the gate:"
        );
        Some(Notice {
            title: format!("`{option}` changes an answer"),
            witness,
            advice,
            declaration: undeclared.declaration(),
        })
    };
    by_option.into_iter().filter_map(notice).collect()
}

/// A section for each. Even a brief comment has them, since they are the news of their change.
pub(super) fn markdown(run: &Run) -> Vec<String> {
    let section = |(position, Notice { title, witness, advice, declaration }): (usize, &Notice<'_>)| {
        let manifest = &witness.manifest;
        let example = [files(witness), commands(witness)].join("\n\n");
        let parts = [
            Some(format!("### {}", prose(title))),
            Some(format!("**{}**", prose(&truncate(&sentence(&manifest.verdict), 1_000)))),
            manifest.evidence.as_ref().map(|run| prose(&truncate(run, 2_000))),
            Some(if position < MOST_OPEN { example } else { folded("The example", &example) }),
            Some(prose(advice)),
            Some(block("yaml", declaration)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("\n\n")
    };
    notices(run).iter().enumerate().map(section).collect()
}

/// For a terminal. No folder holds the example, so it stands here.
pub(super) fn plain(run: &Run) -> Vec<String> {
    let text = |Notice { title, witness, advice, declaration }: &Notice<'_>| {
        let body = format!("{}\n\n{advice}\n  {declaration}", terminal::witness(witness));
        let indented = body.lines().map(|line| format!("\n  {line}").trim_end_matches(' ').to_owned());
        format!("notice: {title}{}", indented.collect::<String>())
    };
    notices(run).iter().map(text).collect()
}
