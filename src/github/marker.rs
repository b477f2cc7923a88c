//! The body of an issue: our report between two comments, the second of which carries the witnesses.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use crate::corpus::Witness;
use crate::format::{Format, Header};
use crate::query::{Flag, Options};
use crate::record::Finding;
use crate::report::markdown;
use crate::text::printable;
use crate::triage::{CauseId, shorten_title, title_fits};

const BEGIN: &str = "<!-- imigate:begin -->";
const MARKER: &str = "<!-- imigate:cause ";
/// Opens the issue of a regression.
pub(super) const REGRESSION: &str = "<!-- imigate:regression -->";
const CLOSE: &str = " -->";
const FOOTER: &str =
    "<sub>imigate closes this issue when the bug is fixed. To mute the bug, close it as not planned.</sub>";
/// GitHub takes 65,536 characters, and people need some of them.
const LONGEST_REPORT: usize = 30_000;
const LONGEST_PAYLOAD: usize = 28_000;

/// Writes the report for a finding.
pub(super) type Describe<'a> = &'a dyn Fn(&Finding) -> String;

/// Whether an option that is not known to be harmless may be run all the same.
pub(crate) type Trust<'a> = &'a dyn Fn(&Flag) -> bool;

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
    /// Also those with options that are not known to be harmless, and their digests. `None` if they cannot be read.
    carried: Option<(Vec<Witness>, Vec<CauseId>)>,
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
        let carried = payload
            .as_ref()
            .ok()
            .map(|Payload { witnesses, .. }| (witnesses.clone(), witnesses.iter().map(Witness::digest).collect()));
        let witnesses = payload.and_then(|Payload { witnesses, .. }| {
            witnesses.iter().try_for_each(|witness| vet(witness, &|_| false)).map(|()| witnesses)
        });
        Some(Self { cause, witnesses, carried, edited: !intact, span, comment_start })
    }

    pub(super) fn is_readable(&self) -> bool {
        self.carried.is_some()
    }

    /// To compare and to show. Only those that pass [`vet`] may be run.
    pub(super) fn carried(&self) -> &[Witness] {
        self.carried.as_ref().map_or(&[], |(witnesses, _)| witnesses)
    }

    pub(super) fn digests(&self) -> &[CauseId] {
        self.carried.as_ref().map_or(&[], |(_, digests)| digests)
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
    payload.witnesses.iter().try_for_each(|witness| vet(witness, &|_| true))?;
    Ok(payload)
}

/// Whether a witness that anyone with write access may have edited can be run.
pub(super) fn vet(witness: &Witness, trust: Trust<'_>) -> Result<(), String> {
    let case = witness.case("marker").map_err(|error| error.to_string())?;
    let mut flags = case.sides.iter().flat_map(|side| side.options.flags());
    match flags.find(|flag| !Options::from_iter([(*flag).clone()]).only_steer() && !trust(flag)) {
        Some(flag) => {
            Err(format!("imigate does not take the option `{flag}` from an issue, unless `.imigate/` declares it"))
        }
        None => Ok(()),
    }
}

/// Our part of an issue's body.
pub fn compose(finding: &Finding) -> String {
    compose_with(finding, &markdown::bug_report)
}

pub(super) fn compose_with(finding: &Finding, describe: Describe<'_>) -> String {
    let full = describe(finding);
    let report = if full.chars().count() <= LONGEST_REPORT {
        format!("{full}\n\n{FOOTER}")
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

/// Where there is room it ends in the short identity, which finds the issue even if someone deletes the marker.
pub fn title(finding: &Finding) -> String {
    let mut words = printable(&finding.title).replace('\n', " ").replace('@', "@\u{200B}");
    ('0'..='9').for_each(|digit| words = words.replace(&format!("#{digit}"), &format!("#\u{200B}{digit}")));
    Some(format!("{words} {}", tag(&finding.id)))
        .filter(|tagged| title_fits(tagged))
        .unwrap_or_else(|| shorten_title(&words))
}

pub(super) fn tag(cause: &CauseId) -> String {
    format!("[{}]", cause.short())
}
