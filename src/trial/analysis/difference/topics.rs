//! All that one run wrote, sorted by what it is about.

use std::collections::BTreeMap;

use crate::subject::Output;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Answer,
    Soundness,
    Termination,
    Nature,
    ModelStatistics,
    Analysis,
    Reference,
    Tiles,
    Runs,
    Strategy,
    States,
    Summary,
    Warnings,
    Errors,
    /// With the words for it.
    File(&'static str),
}

impl Topic {
    pub fn words(self) -> &'static str {
        match self {
            Self::Answer => "the answer",
            Self::Soundness => "the soundness label",
            Self::Termination => "the termination label",
            Self::Nature => "the nature of the constraint",
            Self::ModelStatistics => "the model statistics",
            Self::Analysis => "the name of the analysis",
            Self::Reference => "the reference valuation or domain",
            Self::Tiles => "the tiles",
            Self::Runs => "the example runs",
            Self::Strategy => "the strategy",
            Self::States => "the listed states",
            Self::Summary => "the result on the terminal",
            Self::Warnings => "the warnings",
            Self::Errors => "the error messages",
            Self::File(words) => words,
        }
    }

    pub fn is_logged(self) -> bool {
        matches!(self, Self::Strategy | Self::Summary | Self::Warnings | Self::Errors)
    }

    /// `None` for a drawing, which another program makes.
    fn of_file(name: &str) -> Option<Self> {
        Some(Self::File(match name.rsplit('.').next()? {
            "states" => return Some(Self::States),
            "imi" => "the exported model",
            "imiprop" => "the exported property",
            "jani" => "the JANI export",
            "xml" => "the UPPAAL export",
            "hy" => "the HyTech export",
            "tex" => "the TikZ export",
            "dot" => "the DOT export",
            _ => return None,
        }))
    }
}

/// Whether the line holds a time, a date, an amount of memory, a path or the name of a build.
pub fn is_volatile(line: &str) -> bool {
    const SIGNS: [&str; 11] = [
        "second",
        "memory",
        "IMITATOR",
        "Generat",
        " time:",
        "Build",
        "Git ",
        "Command",
        "words of size",
        "heap",
        " UTC",
    ];
    SIGNS.iter().any(|sign| line.contains(sign))
}

fn says_something(line: &&str) -> bool {
    line.contains(|c: char| !c.is_whitespace() && !"-*()/%".contains(c)) && !is_volatile(line)
}

#[derive(Default)]
pub struct Written<'a> {
    lines: BTreeMap<Topic, Vec<&'a str>>,
    /// In all its state spaces together. Zero if it does not say.
    pub states: u64,
}

impl<'a> Written<'a> {
    pub fn read(output: &'a Output) -> Self {
        let mut written = Self::default();
        for (name, text) in &output.files {
            if name.ends_with(".res") {
                written.read_result(text);
            } else if let Some(topic) = Topic::of_file(name) {
                written.lines.entry(topic).or_default().extend(text.lines().filter(says_something));
                if topic == Topic::States {
                    written.states = text.matches("STATE ").count() as u64;
                }
            }
        }
        written.read_log(&output.log);
        written
    }

    pub fn topics(&self) -> impl Iterator<Item = &Topic> {
        self.lines.keys()
    }

    pub fn lines(&self, topic: &Topic) -> &[&'a str] {
        self.lines.get(topic).map_or(&[], Vec::as_slice)
    }

    fn add(&mut self, topic: Topic, line: &'a str) {
        self.lines.entry(topic).or_default().push(line);
    }

    fn read_result(&mut self, text: &'a str) {
        let mut section = Topic::ModelStatistics;
        for line in text.lines().filter(says_something) {
            let (key, value) =
                line.split_once(':').map_or((line.trim(), ""), |(key, value)| (key.trim(), value.trim()));
            match key {
                // Counters of the implementation come last.
                "Statistics" | "BEGIN DETAILS" => return,
                "BEGIN CONSTRAINT" => section = Topic::Answer,
                "BEGIN RESULT" => section = Topic::Runs,
                "END CONSTRAINT" | "END RESULT" => section = Topic::Analysis,
                "Reference parameter valuation" | "Reference parameter domain" => section = Topic::Reference,
                "Tile #1" | "GENERAL STATISTICS" => section = Topic::Tiles,
                "Number of states" | "Local number of states" => {
                    self.states = self.states.saturating_add(value.parse().unwrap_or(0));
                }
                "Number of transitions" | "Local number of transitions" | "Number of computed states" => {}
                "Average number of states" | "Average number of transitions" => {}
                "Constraint soundness" => self.add(Topic::Soundness, line),
                "Termination" => self.add(Topic::Termination, without_count(line)),
                "Constraint nature" => self.add(Topic::Nature, line),
                "Property" | "Algorithm" => self.add(Topic::Analysis, line),
                "Error" => self.add(Topic::Errors, without_place(line)),
                _ => self.add(section, line),
            }
        }
    }

    fn read_log(&mut self, log: &'a str) {
        let mut section = None;
        for line in log.lines().map(str::trim).filter(|line| !is_volatile(line)) {
            if let Some((_, warning)) = line.split_once("*** Warning:") {
                // These come while the options are read, which some snapshots have behind them.
                if !["No need for a property", "The argument `", "two different values"]
                    .iter()
                    .any(|early| warning.contains(early))
                {
                    self.add(Topic::Warnings, warning.split("although there").next().unwrap_or(warning));
                }
            } else if let Some((_, error)) = line.split_once("*** ERROR:") {
                // Whether a drawing program can be started is up to the machine.
                if !error.contains("Something went wrong") {
                    self.add(Topic::Errors, without_place(error));
                }
            } else if line.starts_with("Printing strategy") {
                section = Some(Topic::Strategy);
            } else if line.starts_with("Final ") {
                section = Some(Topic::Summary);
            } else if line.starts_with(['[', '-', '*']) || line.is_empty() && section == Some(Topic::Summary) {
                section = None;
            } else if let Some(topic) = section.filter(|_| !line.is_empty()) {
                self.add(topic, line);
            }
        }
    }
}

/// How many states a limit left unexplored is a matter of size.
fn without_count(line: &str) -> &str {
    line.split(" (").next().unwrap_or(line)
}

/// An exception may name a line of IMITATOR's source, which any edit moves.
fn without_place(line: &str) -> &str {
    line.split(".ml").next().unwrap_or(line)
}
