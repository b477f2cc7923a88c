//! A witness: a shrunk failure with all that it takes to replay it.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::trial::{TRIAL, TrialFile};
use crate::check::{Case, CheckName, Failure, Fault, Relation, Rewrite, Side};
use crate::constraint::Point;
use crate::format::Format;
use crate::generate::{ModelIndex, Seed};
use crate::model::{Dialect, no_includes, read_model, read_property};
use crate::query::{Options, Outcome};
use crate::shrink::Size;
use crate::subject::Version;
use crate::text::{Diagnostic, Source, truncate};
use crate::triage::{CauseId, Signature};

pub(super) const MODEL: &str = "model.imi";
pub(super) const ORIGINAL: &str = "original.imi";
pub(super) const ORIGINAL_PROPERTY: &str = "original.imiprop";
const LONGEST_ANSWER: usize = 4_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// A known bug: the witness is expected to fail.
    Open,
    /// The gate fails if the witness does.
    Fixed,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Command {
    /// For people to paste. imigate never runs this text.
    pub command: String,
    #[serde(default, skip_serializing_if = "Options::is_empty")]
    pub options: Options,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rewrite: Option<Rewrite>,
    pub said: String,
}

/// A second command, which gets the witness right.
#[derive(Clone, Debug)]
pub struct Contrast {
    pub side: Side,
    pub outcome: Outcome,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Origin {
    pub imitator: Version,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub check: Option<CheckName>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<Seed>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelIndex>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unshrunk: Option<Unshrunk>,
}

/// The failure on `original.imi`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Unshrunk {
    #[serde(default, skip_serializing_if = "Options::is_empty")]
    pub options: Options,
    pub said: String,
    pub valuation: Point,
}

/// The content of `witness.yaml`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub format: Format,
    pub cause: CauseId,
    /// The identities of causes that were merged into this one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<CauseId>,
    pub status: Status,
    /// Why the cause is neither filed nor fails the gate.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub muted: Option<String>,
    pub title: String,
    /// A maintainer's explanation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub verdict: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub evidence: Option<String>,
    pub relation: Relation,
    pub fault: Fault,
    pub valuation: Point,
    /// One for each side of the relation.
    pub commands: Vec<Command>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub contrast: Option<Command>,
    pub signature: Signature,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Witness {
    pub manifest: Manifest,
    /// By name. Only the names of [`Witness::file_names`] are ever read or written.
    pub files: BTreeMap<String, String>,
}

/// The stem of a side's files: `a`, `b` and so on.
fn stem(position: usize) -> char {
    ('a'..='z').nth(position).unwrap_or('z')
}

fn said(outcome: &Outcome) -> String {
    truncate(&outcome.to_string(), LONGEST_ANSWER)
}

impl Witness {
    pub fn new(
        failure: &Failure,
        signature: Signature,
        contrast: Option<&Contrast>,
        original: &Failure,
        origin: Origin,
        dialect: Dialect,
    ) -> Self {
        let case = &failure.case;
        let sides = || {
            case.sides.iter().zip(&failure.outcomes).chain(contrast.map(|contrast| (&contrast.side, &contrast.outcome)))
        };
        let model =
            sides().fold((*case.model).clone(), |model, (side, _)| model.prepared_for(&side.property).into_owned());
        let first_model = original
            .case
            .properties()
            .fold((*original.case.model).clone(), |model, property| model.prepared_for(property).into_owned());
        let mut files =
            BTreeMap::from([(MODEL.into(), model.to_imi(dialect)), (ORIGINAL.into(), first_model.to_imi(dialect))]);
        files.extend(
            original.case.properties().last().map(|property| (ORIGINAL_PROPERTY.into(), property.to_imiprop())),
        );
        let unshrunk = original.case.sides.last().zip(original.outcomes.last()).map(|(side, outcome)| Unshrunk {
            options: side.options.clone(),
            said: said(outcome),
            valuation: original.valuation.clone(),
        });
        let questions = case.questions().unwrap_or_default();
        let mut commands = Vec::new();
        for (position, (side, outcome)) in sides().enumerate() {
            let mut names = [MODEL.to_owned(), format!("{}.imiprop", stem(position))];
            files.insert(names[1].clone(), side.property.to_imiprop());
            if let Some(question) = questions.get(position).filter(|_| side.rewrite.is_some()) {
                names = ["imi", "imiprop"].map(|extension| format!("{}-rewritten.{extension}", stem(position)));
                files.extend(names.iter().cloned().zip([
                    question.model.prepared_for(&question.property).to_imi(dialect),
                    question.property.to_imiprop(),
                ]));
            }
            let command = format!("imitator {} {}", names.join(" "), side.options).trim_end().to_owned();
            commands.push(Command {
                command,
                options: side.options.clone(),
                rewrite: side.rewrite,
                said: said(outcome),
            });
        }
        let statement = failure.statement();
        let analysis = case.properties().last().map_or("", |property| property.analysis());
        let message = failure.outcomes.iter().find_map(|outcome| match outcome {
            Outcome::Crashed(message) => Some(message.as_str()),
            _ => None,
        });
        let manifest = Manifest {
            format: Format::CURRENT,
            cause: signature.id(0),
            aliases: Vec::new(),
            status: Status::Open,
            muted: None,
            title: signature.title_with(analysis, &failure.fault, message.unwrap_or_default()),
            reason: None,
            verdict: statement.verdict,
            evidence: statement.evidence,
            relation: case.relation,
            fault: failure.fault.clone(),
            valuation: failure.valuation.clone(),
            contrast: contrast.and_then(|_| commands.pop()),
            commands,
            signature,
            origin: Origin { unshrunk, ..origin },
        };
        Self { manifest, files }
    }

    /// Every file that it may have.
    pub(super) fn file_names(&self) -> Vec<String> {
        let included =
            self.trial_file().and_then(Result::ok).map(|trial: TrialFile| trial.included).unwrap_or_default();
        let stems = (0..self.manifest.commands.len().min(25) + 1).map(stem);
        let own = stems.flat_map(|stem| {
            [format!("{stem}.imiprop"), format!("{stem}-rewritten.imi"), format!("{stem}-rewritten.imiprop")]
        });
        [MODEL.into(), ORIGINAL.into(), ORIGINAL_PROPERTY.into(), TRIAL.into()]
            .into_iter()
            .chain(included)
            .chain(own)
            .collect()
    }

    /// The files that its commands need, in the order of reading.
    pub fn inputs(&self) -> Vec<(String, &str)> {
        self.file_names()
            .into_iter()
            .filter(|name| ![ORIGINAL, ORIGINAL_PROPERTY, TRIAL].contains(&name.as_str()))
            .filter_map(|name| self.files.get(&name).map(|text| (name, text.as_str())))
            .collect()
    }

    /// The model, and the property of the last command.
    pub(crate) fn under_test(&self) -> (&str, Option<&str>) {
        let property = format!("{}.imiprop", stem(self.manifest.commands.len().saturating_sub(1)));
        (self.files.get(MODEL).map_or("", String::as_str), self.files.get(&property).map(String::as_str))
    }

    pub fn original(&self) -> Option<&str> {
        self.files.get(ORIGINAL).map(String::as_str)
    }

    #[must_use]
    pub fn without_original(mut self) -> Self {
        self.files.retain(|name, _| name != ORIGINAL && name != ORIGINAL_PROPERTY);
        self.manifest.origin.unshrunk = None;
        self
    }

    /// What to replay. `folder` is shown in errors. For another kind of trial, it is only the model and the options.
    pub fn case(&self, folder: &str) -> Result<Case, Diagnostic> {
        if let Some(trial) = self.trial_file() {
            return trial
                .and_then(|trial| self.outline(&trial))
                .map_err(|error| Diagnostic::new(format!("{folder}: {error}")));
        }
        let source = |name: &str| {
            self.files
                .get(name)
                .map(|text| Source::new(format!("{folder}/{name}"), text))
                .ok_or_else(|| Diagnostic::new(format!("{folder}: `{name}` is missing")))
        };
        let Manifest { relation, commands, .. } = &self.manifest;
        let (least, most) = relation.arity();
        if !(least..=most).contains(&commands.len()) {
            return Err(Diagnostic::new(format!("{folder}: its relation does not take {} commands", commands.len())));
        }
        let model = read_model(&source(MODEL)?, &no_includes)?;
        let side = |(position, command): (usize, &Command)| {
            let property = read_property(&source(&format!("{}.imiprop", stem(position)))?, &model)?;
            Ok(Side { property, options: command.options.clone(), rewrite: command.rewrite })
        };
        let sides = commands.iter().enumerate().map(side).collect::<Result<_, Diagnostic>>()?;
        Ok(Case { model: Arc::new(model), relation: *relation, sides })
    }

    /// `None` for a damaged witness.
    pub fn size(&self) -> Option<Size> {
        self.case("").ok().map(|case| Size::of(&case))
    }

    /// Orders witnesses as a reader would: by locations and transitions first.
    pub fn bulk(&self) -> Option<(usize, usize, Size)> {
        self.size().map(|size| (size.locations, size.transitions, size))
    }

    /// The same for two witnesses that ask the same of the same model, however their files are laid out.
    pub fn digest(&self) -> CauseId {
        if let Some(trial) = self.files.get(TRIAL) {
            let options: Vec<_> = self.manifest.commands.iter().map(|command| command.options.to_string()).collect();
            return CauseId::digest(&format!("{:?}", (trial, self.inputs(), options)));
        }
        let asked = self.case("").map(|case| {
            let sides: Vec<String> = case
                .sides
                .iter()
                .map(|side| format!("{} {} {:?}", side.property, side.options, side.rewrite))
                .collect();
            format!("{}{}", case.model.to_imi(Dialect::Current), sides.join("\n"))
        });
        CauseId::digest(&asked.unwrap_or_default())
    }
}
