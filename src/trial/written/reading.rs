//! What imigate makes of a user's files.

use std::sync::Arc;

use crate::language::Rule;
use crate::model::{Edge, Model, Update, offence, read_as_run, read_model, read_together};
use crate::query::Question;
use crate::subject::Job;
use crate::text::{Diagnostic, Source};

#[derive(Clone, Debug)]
pub(crate) enum Reading {
    Question(Box<Question>),
    /// There is no property, or one that a plain question cannot hold, for this reason.
    Model(Arc<Model>, Option<Diagnostic>),
    /// The manual forbids the files.
    Forbidden(Rule, Diagnostic),
    /// Only imigate is at a loss.
    Unknown(Diagnostic),
}

fn included(job: &Job, name: &str) -> Result<Source, Diagnostic> {
    let text = job.included.get(name).ok_or_else(|| Diagnostic::new("cannot read the included file"))?;
    Ok(Source::new(name, text))
}

/// The question that IMITATOR answers, even if a part that it drops has a mistake.
pub fn question_as_run(job: &Job) -> Option<Question> {
    let (model, property) = (Source::new("model.imi", &job.model), Source::new("a.imiprop", job.property.as_ref()?));
    let meaning = read_as_run(&model, Some(&property), &|_, name| included(job, name))?;
    Some(Question { model: Arc::new(meaning.model), property: meaning.property?, options: job.options.clone() })
}

impl Reading {
    pub fn of(job: &Job) -> Self {
        Self::named(job, "model.imi", "a.imiprop")
    }

    /// With the names that errors give the two files.
    pub fn named(job: &Job, model: &str, property: &str) -> Self {
        let (model, property) =
            (Source::new(model, &job.model), job.property.as_ref().map(|text| Source::new(property, text)));
        let includes = |_: &Source, name: &str| included(job, name);
        let error = match property.as_ref().map(|property| read_together(&model, property, &includes)) {
            Some(Ok((model, property))) => {
                return Self::Question(Box::new(Question {
                    model: Arc::new(model),
                    property,
                    options: job.options.clone(),
                }));
            }
            other => other.and_then(Result::err),
        };
        let failed = |error| match offence(&model, property.as_ref(), &includes) {
            Some(rule) => Self::Forbidden(rule, error),
            None => Self::Unknown(error),
        };
        match (read_model(&model, &includes), error) {
            (Err(own), error) => failed(error.unwrap_or(own)),
            (Ok(plain), None) => Self::Model(Arc::new(plain), None),
            (Ok(plain), Some(error)) => match failed(error) {
                Self::Unknown(error) => Self::Model(Arc::new(plain), Some(error)),
                forbidden => forbidden,
            },
        }
    }

    pub fn question(&self) -> Option<&Question> {
        if let Self::Question(question) = self { Some(question) } else { None }
    }

    pub fn model(&self) -> Option<&Arc<Model>> {
        match self {
            Self::Question(question) => Some(&question.model),
            Self::Model(model, _) => Some(model),
            Self::Forbidden(..) | Self::Unknown(_) => None,
        }
    }

    pub fn is_forbidden(&self) -> bool {
        matches!(self, Self::Forbidden(..))
    }

    /// `None` if every file was read, and found valid.
    pub fn error(&self) -> Option<&Diagnostic> {
        match self {
            Self::Question(_) => None,
            Self::Model(_, error) => error.as_ref(),
            Self::Forbidden(_, error) | Self::Unknown(error) => Some(error),
        }
    }
}

/// Whether two updates of one step could tell their order. It only became that of the file with release 3.4.
pub fn order_matters(model: &Model) -> bool {
    let clash = |first: &Update, second: &Update| {
        !std::ptr::eq(first, second)
            && (second.reads().contains(&first.target()) || first.target() == second.target() && first != second)
    };
    let edges = || {
        model
            .automata
            .iter()
            .enumerate()
            .flat_map(|(member, automaton)| automaton.edges().map(move |edge| (member, edge)))
    };
    let together = |(member, edge): (usize, &Edge), (partner, other): (usize, &Edge)| {
        std::ptr::eq(edge, other) || member != partner && edge.action.is_some() && edge.action == other.action
    };
    edges().filter(|(_, edge)| !edge.updates.is_empty()).any(|one| {
        let partners = edges().filter(|other| together(one, *other));
        partners
            .flat_map(|(_, other)| &other.updates)
            .any(|second| one.1.updates.iter().any(|first| clash(first, second)))
    })
}
