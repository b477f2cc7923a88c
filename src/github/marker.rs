//! The body of an issue: our report between two comments, the second of which carries the witnesses.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use crate::corpus::Witness;
use crate::format::{Format, Header};
use crate::record::Finding;
use crate::report::markdown;
use crate::text::{printable, truncate};
use crate::triage::CauseId;

const BEGIN: &str = "<!-- imigate:begin -->";
const MARKER: &str = "<!-- imigate:cause ";
const CLOSE: &str = " -->";
/// GitHub takes 65,536 characters, and people need some of them.
const LONGEST_REPORT: usize = 30_000;
const LONGEST_PAYLOAD: usize = 28_000;

/// Writes the report for a finding.
pub(super) type Describe<'a> = &'a dyn Fn(&Finding) -> String;

#[derive(Serialize, Deserialize)]
struct Payload {
    format: Format,
    /// Of the report as we wrote it, to tell whether someone has edited it since.
    report: CauseId,
    witnesses: Vec<Witness>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    pub cause: CauseId,
    /// Or why they cannot be used. The identity alone still prevents a second issue.
    pub witnesses: Result<Vec<Witness>, String>,
    edited: bool,
    /// The bytes of the report with its two comments, and where the second starts.
    span: std::ops::Range<usize>,
    comment_start: usize,
}

/// Editing in the browser turns line ends into CRLF.
fn digest(report: &str) -> CauseId {
    CauseId::digest(report.replace('\r', "").trim())
}

impl Marker {
    pub fn find(body: &str) -> Option<Self> {
        let comment_start = body.find(MARKER)?;
        let (content, _) = body[comment_start + MARKER.len()..].split_once(CLOSE)?;
        let (id, encoded) = content.split_once(' ').unwrap_or((content, ""));
        let cause = CauseId::try_from(id.to_owned()).ok()?;
        let start = body[..comment_start].rfind(BEGIN);
        let payload = decode(encoded);
        let intact = start
            .zip(payload.as_ref().ok())
            .is_some_and(|(start, payload)| payload.report == digest(&body[start + BEGIN.len()..comment_start]));
        let span = start.unwrap_or(comment_start)..comment_start + MARKER.len() + content.len() + CLOSE.len();
        Some(Self { cause, witnesses: payload.map(|payload| payload.witnesses), edited: !intact, span, comment_start })
    }

    /// The body with the finding's witnesses in place of the old. What people wrote stays, inside our report too.
    pub fn replace(&self, body: &str, finding: &Finding) -> String {
        self.replace_with(body, finding, &markdown::bug_report)
    }

    pub(super) fn replace_with(&self, body: &str, finding: &Finding, describe: Describe<'_>) -> String {
        let aliases = finding.aliases.iter().chain([&finding.id]).cloned().collect();
        let fresh = compose_with(&Finding { id: self.cause.clone(), aliases, ..finding.clone() }, describe);
        let kept = if self.edited {
            format!("{}\n\n", body[..self.comment_start].replace(BEGIN, "").trim_end())
        } else {
            body[..self.span.start].to_owned()
        };
        format!("{kept}{fresh}{}", &body[self.span.end..])
    }
}

fn decode(encoded: &str) -> Result<Payload, String> {
    let json = STANDARD.decode(encoded).map_err(|_| "its marker is damaged")?;
    serde_json::from_slice::<Header>(&json).map_err(|error| error.to_string())?;
    let payload: Payload = serde_json::from_slice(&json).map_err(|error| format!("its marker is damaged: {error}"))?;
    for witness in &payload.witnesses {
        let case = witness.case("marker").map_err(|error| error.to_string())?;
        if let Some(side) = case.sides.iter().find(|side| !side.options.only_steer()) {
            return Err(format!("imigate does not take the options `{}` from an issue", side.options));
        }
    }
    Ok(payload)
}

/// Our part of an issue's body.
pub fn compose(finding: &Finding) -> String {
    compose_with(finding, &markdown::bug_report)
}

pub(super) fn compose_with(finding: &Finding, describe: Describe<'_>) -> String {
    let full = describe(finding);
    let report = if full.chars().count() <= LONGEST_REPORT {
        full
    } else {
        "The witness is too large to show here. It is in the run's `findings` folder.".into()
    };
    let encode = |count: usize| {
        let witnesses = finding.witnesses.iter().take(count).cloned().map(Witness::without_original).collect();
        STANDARD.encode(
            serde_json::to_vec(&Payload { format: Format::CURRENT, report: digest(&report), witnesses })
                .unwrap_or_default(),
        )
    };
    let encoded = (0..=finding.witnesses.len())
        .rev()
        .map(encode)
        .find(|encoded| encoded.len() <= LONGEST_PAYLOAD)
        .unwrap_or_default();
    format!("{BEGIN}\n\n{report}\n\n{MARKER}{} {encoded}{CLOSE}", finding.id)
}

/// It ends in the short identity, which finds the issue even if someone deletes the marker.
pub fn title(finding: &Finding) -> String {
    let words = printable(&finding.title).replace('\n', " ").replace('@', "@\u{200B}").replace('#', "#\u{200B}");
    format!("{} {}", truncate(&words, 220), tag(&finding.id))
}

pub(super) fn tag(cause: &CauseId) -> String {
    format!("[{}]", cause.short())
}
