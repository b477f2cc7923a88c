//! The overview: one issue that lists every known cause, the worst first, and carries the tracker's memory.

use std::collections::BTreeSet;
use std::ops::Range;

use super::issue::{Issue, State};
use super::links::Links;
use super::memory::{Memory, Note, Standing, Unreadable};
use crate::corpus::Corpus;
use crate::report::markup::{code, folded, prose};
use crate::text::{counted, truncate};
use crate::triage::{CauseId, Severity};

pub(super) const TITLE: &str = "imigate: the known bugs, the worst first";
const BEGIN: &str = "<!-- imigate:overview -->";
const MEMORY: &str = "<!-- imigate:memory ";
const CLOSE: &str = " -->";
/// GitHub takes 65,536 characters, and people need some of them.
const LONGEST_LIST: usize = 32_000;
const LONGEST_MEMORY: usize = 26_000;

#[derive(Clone, Debug)]
pub(crate) struct Overview {
    pub number: u64,
    pub body: String,
    pub memory: Result<Memory, Unreadable>,
    /// The short identities of the causes whose box someone has ticked.
    ticked: BTreeSet<String>,
    /// The bytes of our part of the body.
    span: Range<usize>,
}

impl Overview {
    /// The oldest among the issues.
    pub fn among<'a>(issues: impl IntoIterator<Item = &'a Issue>) -> Option<Self> {
        issues.into_iter().filter(|issue| issue.marker.is_none()).find_map(Self::read)
    }

    fn read(issue: &Issue) -> Option<Self> {
        let body = &issue.body;
        let (begin, memory) = (body.find(BEGIN), body.find(MEMORY));
        let start = begin.into_iter().chain(memory).min().or((issue.title == TITLE).then_some(body.len()))?;
        let encoded = memory.and_then(|at| Some((at + MEMORY.len(), body[at + MEMORY.len()..].split_once(CLOSE)?.0)));
        let end = encoded.map_or(body.len(), |(at, encoded)| at + encoded.len() + CLOSE.len());
        let ticked = body[start..end].lines().filter(|line| line.starts_with("- [x] ") || line.starts_with("- [X] "));
        let identity = |line: &str| Some(line.trim_end().strip_suffix(CLOSE)?.rsplit_once("<!-- ")?.1.to_owned());
        Some(Self {
            number: issue.number,
            body: body.clone(),
            memory: Memory::decode(encoded.map_or("", |(_, encoded)| encoded)),
            ticked: ticked.filter_map(identity).collect(),
            span: start..end,
        })
    }

    pub fn is_ticked(&self, cause: &CauseId) -> bool {
        self.ticked.contains(cause.short())
    }

    /// The body with another list. What people wrote above and below it stays.
    pub fn with(&self, list: &str) -> String {
        let before = &self.body[..self.span.start];
        let gap = if before.is_empty() || before.ends_with('\n') { "" } else { "\n\n" };
        format!("{before}{gap}{list}{}", &self.body[self.span.end..])
    }
}

/// All that it takes to write the list.
pub(super) struct Page<'a> {
    pub issues: &'a [Issue],
    pub earlier: Option<&'a Overview>,
    pub links: &'a Links,
    pub shipped: &'a Corpus,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shelf {
    Filed,
    Waiting,
    Muted,
    Fixed,
}

impl Page<'_> {
    /// Our part of the body.
    pub fn write(&self, memory: Memory) -> String {
        let memory = memory.trimmed(LONGEST_MEMORY);
        let mut notes: Vec<(&CauseId, &Note)> = memory.causes.iter().collect();
        notes.sort_by_cached_key(|(_, note)| (self.shelf(note) == Shelf::Fixed, note.order()));
        let section = |note: &Note| (self.shelf(note) != Shelf::Fixed).then(|| note.severity());
        let (mut sections, mut length) = (vec![BEGIN.into(), self.opening(&memory)], 0);
        for group in notes.chunk_by(|(_, one), (_, other)| section(one) == section(other)) {
            let lines = group.iter().map(|(cause, note)| self.line(cause, note)).take_while(|line| {
                length += line.len();
                length < LONGEST_LIST
            });
            let mut lines: Vec<String> = lines.collect();
            lines.extend((lines.len() < group.len()).then(|| format!("- And {} more.", group.len() - lines.len())));
            let (list, count) = (lines.join("\n"), group.len());
            sections.push(match group.first().and_then(|(_, note)| section(note)) {
                Some(Some(severity)) if severity.deserves_an_issue() => {
                    format!("### {} ({count})\n\n{list}", severity.heading())
                }
                Some(severity) => folded(&format!("{} ({count})", severity.map_or("Others", Severity::heading)), &list),
                None => folded(&format!("Fixed ({count})"), &list),
            });
        }
        sections.push(format!("{MEMORY}{}{CLOSE}", memory.encode()));
        sections.join("\n\n")
    }

    fn issue(&self, note: &Note) -> Option<&Issue> {
        self.issues.iter().find(|issue| Some(issue.number) == note.issue)
    }

    fn shelf(&self, note: &Note) -> Shelf {
        match self.issue(note).map(|issue| issue.state) {
            Some(State::Open) => Shelf::Filed,
            Some(State::Fixed) => Shelf::Fixed,
            _ if note.fix().is_some() => Shelf::Fixed,
            None if note.muted.is_none() => Shelf::Waiting,
            _ => Shelf::Muted,
        }
    }

    fn opening(&self, memory: &Memory) -> String {
        let shelves = [
            (Shelf::Filed, "with an open issue"),
            (Shelf::Waiting, "without an issue"),
            (Shelf::Muted, "muted"),
            (Shelf::Fixed, "fixed"),
        ];
        let counts = shelves.into_iter().filter_map(|(shelf, words)| {
            let count = memory.causes.values().filter(|note| self.shelf(note) == shelf).count();
            (count > 0).then(|| format!("{count} {words}"))
        });
        format!(
            "imigate knows {} of failure{}: {}. It keeps this list current.\n\n\
             The worst get an issue of their own, and the next is filed when one closes. \
             **Tick a box** to have that one filed by the next run. \
             To mute a cause, close its issue as not planned.",
            counted(memory.causes.len() as u64, "cause"),
            memory.commit.as_ref().map_or(String::new(), |commit| format!(", as of {}", Links::commit(commit))),
            counts.collect::<Vec<_>>().join(", ")
        )
    }

    fn line(&self, cause: &CauseId, note: &Note) -> String {
        let (title, shelf) = (prose(&truncate(&note.title, 120)), self.shelf(note));
        let place = note.issue.map_or_else(|| self.witness(cause, note), |number| self.links.issue(number));
        let state = match (shelf, &note.state) {
            (Shelf::Waiting, state) => {
                let tick = if self.earlier.is_some_and(|overview| overview.is_ticked(cause)) { 'x' } else { ' ' };
                let doubt = match state {
                    Standing::NoVerdict => ", no verdict on this build",
                    Standing::Masked => ", masked but not fixed",
                    _ => "",
                };
                return format!("- [{tick}] {title} ({place}{doubt}) <!-- {}{CLOSE}", cause.short());
            }
            (Shelf::Filed, _) => "**open**".into(),
            (Shelf::Muted, _) if note.issue.is_some() => "muted".into(),
            (Shelf::Muted, _) => format!("muted: {}", prose(&truncate(note.muted.as_deref().unwrap_or(""), 150))),
            (Shelf::Fixed, _) => match note.fix().and_then(|fix| fix.first.as_ref()) {
                Some(commit) => format!("right since {}", Links::commit(commit)),
                None => "fixed".into(),
            },
        };
        format!("- {title} ({place}, {})", state.trim_end_matches('.'))
    }

    /// A link to the shipped witness, or else to the run that found one.
    fn witness(&self, cause: &CauseId, note: &Note) -> String {
        let label = code(&truncate(note.name.as_deref().unwrap_or(cause.short()), 60));
        let shipped = self.shipped.entries.iter().find(|entry| Some(&entry.name) == note.name.as_ref());
        let address = shipped.and_then(|entry| self.links.witness(&entry.name));
        address.or_else(|| self.links.run(note.found_in?)).map_or(label.clone(), |to| format!("[{label}]({to})"))
    }
}
