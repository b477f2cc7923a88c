//! The commits that are not green, and the totals, in Markdown.

use serde_json::Value;

use crate::commits::Commit;
use crate::shared::Result;
use crate::shared::gate::{Played, Verdict};

const WORDS: [&str; 4] = ["green", "red", "untested", NOT_PLAYED];
const NOT_PLAYED: &str = "not played";

pub struct Row<'c> {
    commit: &'c Commit,
    /// `None` if the gate gave none.
    verdict: Option<Verdict>,
    reasons: Vec<String>,
}

impl<'c> Row<'c> {
    pub fn new(commit: &'c Commit, played: Result<Played>) -> Self {
        match played {
            Ok(played) => Self { commit, verdict: Some(played.verdict), reasons: reasons(&played) },
            Err(error) => Self { commit, verdict: None, reasons: vec![error.to_string()] },
        }
    }

    pub fn word(&self) -> &'static str {
        self.verdict.map_or(NOT_PLAYED, Verdict::word)
    }

    fn line(&self) -> String {
        let cell = |text: &str| text.replace('|', "\\|").replace('\n', " ");
        let reasons: Vec<String> = self.reasons.iter().map(|reason| cell(reason)).collect();
        let verdict = match self.verdict {
            Some(Verdict::Red(time)) => format!("red after {:.1} s", time.as_secs_f64()),
            _ => self.word().into(),
        };
        format!(
            "| `{}` | {} | {verdict} | {} |\n",
            self.commit.short(),
            cell(&self.commit.subject),
            reasons.join("<br>")
        )
    }
}

/// The findings that fail the gate. Without any, what kept it from testing.
fn reasons(played: &Played) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let findings =
        played.failing().map(|finding| format!("{} (`{:.10}`)", text(&finding["title"]), text(&finding["id"])));
    let gaps = played.list("/gaps").iter().map(text);
    let undecided = played.list("/checks").iter().filter(|check| check["status"] == "inconclusive");
    let undecided = undecided.map(|check| format!("`{}` is inconclusive", text(&check["name"])));
    let kinds: [Vec<String>; 3] = [findings.collect(), gaps.collect(), undecided.collect()];
    kinds.into_iter().find(|reasons| !reasons.is_empty()).unwrap_or_default()
}

pub fn markdown(rows: &[Row<'_>]) -> String {
    let lines: String = rows.iter().filter(|row| row.verdict != Some(Verdict::Green)).map(Row::line).collect();
    let totals = WORDS.map(|word| format!("{} {word}", rows.iter().filter(|row| row.word() == word).count()));
    let totals = format!("{}: {}.", imigate::text::counted(rows.len() as u64, "commit"), totals.join(", "));
    if lines.is_empty() {
        totals
    } else {
        format!("| Commit | Subject | Verdict | Why |\n|---|---|---|---|\n{lines}\n{totals}")
    }
}
