//! What imigate makes of a user's files.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::check::Doubt;
use crate::language::Rule;
use crate::model::{Edge, GLOBAL_TIME, Includes, Meaning, Model, Update, read_as_run};
use crate::query::{Options, Question};
use crate::referee::Declined;
use crate::subject::Job;
use crate::text::{Diagnostic, Source};
use crate::trial::analysis::{Export, exemplifies, plain_beneath};

pub const ORDER_UNSETTLED: Doubt =
    Doubt::Declined(Declined::Unsettled("updates that depend on their order, in a release before 3.4"));

#[derive(Clone, Debug)]
pub(crate) enum Reading {
    Question(Box<Question>),
    /// There is no plain question. With an error, that is because imigate cannot read the property.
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

/// The options that do not print or export, and so can be put to a reprint.
pub fn steering(options: &Options) -> Options {
    crate::trial::flawed::storable(options)
}

/// The property that IMITATOR reads, or the plain question beneath it.
fn plain_property(job: &Job) -> Option<String> {
    let text = job.property.as_ref().filter(|_| Export::of(&job.options).is_none_or(|it| it == Export::PROPERTY))?;
    Some(plain_beneath(text).unwrap_or_else(|| text.clone()))
}

fn read_with<T>(job: &Job, read: impl FnOnce(&Source, Option<&Source>, Includes<'_>) -> T) -> T {
    let property = plain_property(job).map(|text| Source::new("a.imiprop", text));
    read(&Source::new("model.imi", &job.model), property.as_ref(), &|_, name| included(job, name))
}

/// Of the model with the plain question beneath its property.
pub fn meaning(job: &Job) -> Option<Meaning> {
    read_with(job, Meaning::read).ok()
}

pub fn unfolded(job: &Job) -> Option<Meaning> {
    read_with(job, Meaning::read_unfolded)
}

/// The question that IMITATOR answers, even if a part that it drops has a mistake.
pub fn question_as_run(job: &Job) -> Option<Question> {
    let (model, property) = (Source::new("model.imi", &job.model), Source::new("a.imiprop", job.property.as_ref()?));
    let meaning = read_as_run(&model, Some(&property), &|_, name| included(job, name))?;
    Some(Question { model: Arc::new(meaning.model), property: meaning.property?, options: steering(&job.options) })
}

impl Reading {
    pub fn of(job: &Job) -> Self {
        Self::named(job, "model.imi", "a.imiprop")
    }

    /// With the names that errors give the two files.
    pub fn named(job: &Job, model: &str, property: &str) -> Self {
        let (model, plain) =
            (Source::new(model, &job.model), plain_property(job).map(|text| Source::new(property, text)));
        let read = |property| Meaning::read(&model, property, &|_, name| included(job, name));
        let is_plain =
            plain.as_ref().map(|source| &source.text) == job.property.as_ref() && Export::of(&job.options).is_none();
        match read(plain.as_ref()) {
            Ok(Meaning { model, property: Some(property), .. }) if is_plain => {
                Self::Question(Box::new(Question { model: Arc::new(model), property, options: steering(&job.options) }))
            }
            Ok(meaning) => Self::Model(Arc::new(meaning.model), None),
            Err((Some(rule), error)) => Self::Forbidden(rule, error),
            Err((None, error)) => match plain.as_ref().and_then(|_| read(None).ok()) {
                Some(meaning) => Self::Model(Arc::new(meaning.model), Some(error)),
                None => Self::Unknown(error),
            },
        }
    }

    /// The rule that the files break and how, without the place and a suggestion, which change as the files shrink.
    pub fn objection(&self) -> Option<String> {
        let Self::Forbidden(rule, error) = self else { return None };
        Some(format!("{}: {}", rule.words(), error.to_string().split(['\n', ';']).next()?))
    }

    /// The objection, unless the files may only be in the language of a later release.
    pub fn mistake(&self) -> Option<String> {
        self.objection().filter(|_| !matches!(self, Self::Forbidden(Rule::Syntax | Rule::UndeclaredFunction, _)))
    }

    /// Why the manual lets IMITATOR refuse these files, though each is valid.
    pub fn missing_clock(&self, job: &Job) -> Option<String> {
        let timed = self.question().is_some_and(|question| question.property.needs_global_time());
        let needed = timed || job.property.as_deref().is_some_and(exemplifies) && Export::of(&job.options).is_none();
        (needed && !self.model()?.is_clock(&GLOBAL_TIME.into()))
            .then(|| format!("this property needs a clock named `{GLOBAL_TIME}`, which is missing from the model"))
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
    let clashes = |one: &Edge, other: &Edge| {
        one.updates.iter().any(|first| other.updates.iter().any(|second| clash(first, second)))
    };
    let mut by_action = BTreeMap::<_, Vec<(usize, &Edge)>>::new();
    for (member, automaton) in model.automata.iter().enumerate() {
        for edge in automaton.edges().filter(|edge| !edge.updates.is_empty()) {
            edge.action.iter().for_each(|action| by_action.entry(action).or_default().push((member, edge)));
        }
    }
    let between_members = |edges: &Vec<(usize, &Edge)>| {
        edges.iter().any(|(member, one)| edges.iter().any(|(partner, other)| member != partner && clashes(one, other)))
    };
    model.edges().any(|edge| clashes(edge, edge)) || by_action.values().any(between_members)
}
