//! Files that imigate can read, as a trial of another kind. That brings its oracle, its shrinker, and the identity
//! under which a known bug is known.

use std::sync::Arc;

use super::question::rewrites_the_model;
use crate::language::{Construct, Files, Program, Rank, Rule, parse_model, parse_query};
use crate::query::Question;
use crate::referee::Referee;
use crate::subject::Job;
use crate::text::{Diagnostic, Source};
use crate::trial::analysis::{is_promised, plain_beneath};
use crate::trial::language::Rich;
use crate::trial::written::{Reading, reprint};
use crate::trial::{AnyTrial, Stored, open};

/// What our reader says of the files. The later, the more it knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Validity {
    /// They have syntax or functions that only a later release may know.
    Foreign,
    Forbidden,
    /// It finds no mistake, and no meaning either. Most are too large.
    Opaque,
    Valid,
}

#[derive(Debug)]
pub struct Retold {
    pub validity: Validity,
    pub trial: Option<AnyTrial>,
    /// Whether the oracle of that trial holds for these files and options.
    pub is_binding: bool,
    /// Whether it keeps clear of what is known to break: corners of the language, and analyses beyond the referee's.
    pub is_plain: bool,
    pub question: Option<Question>,
}

impl Retold {
    pub fn of(job: &Job) -> Self {
        let reading = Reading::of(job);
        let question = reading.question().cloned();
        let is_refereed = question.as_ref().is_some_and(|question| Referee::understands(&question.property).is_ok());
        let program = is_refereed.then(|| Rich::read(job).ok()).flatten();
        let is_plain = program.as_ref().is_some_and(|it| it.constructs().iter().all(|it| it.rank() != Rank::Corner));
        let is_undefined = program.as_ref().is_some_and(|it| it.constructs().contains(&Construct::Undefined));
        let (validity, trial) = match &reading {
            Reading::Forbidden(Rule::Syntax | Rule::UndeclaredFunction, _) => (Validity::Foreign, None),
            Reading::Forbidden(..) => (Validity::Forbidden, open(&Stored::new("invalid-program", &()), job).ok()),
            _ if is_refereed => (Validity::Valid, program.map(|rich| Arc::new(rich) as AnyTrial)),
            _ => {
                let trial = reprint(job);
                let unread = || if parses(job) { Validity::Opaque } else { Validity::Foreign };
                (if trial.is_none() && reading.error().is_some() { unread() } else { Validity::Valid }, trial)
            }
        };
        let is_binding = validity == Validity::Valid
            && !is_undefined
            && job.options.only_steer()
            && !job.options.flags().iter().any(rewrites_the_model)
            && question.as_ref().is_none_or(is_promised);
        Self { validity, trial, is_binding, is_plain, question }
    }
}

/// Whether our grammar has the files. It is far quicker than reading them for their meaning.
pub fn parses(job: &Job) -> bool {
    let included = |_: &Source, name: &str| {
        job.included.get(name).map(|text| Source::new(name, text)).ok_or_else(|| Diagnostic::new("it is missing"))
    };
    parse_model(&Source::new("model", &job.model), &included, &mut Files::default()).is_ok() && property_parses(job)
}

pub fn property_parses(job: &Job) -> bool {
    job.property.as_ref().is_none_or(|text| {
        let plain = Source::new("property", plain_beneath(text).unwrap_or_else(|| text.clone()));
        parse_query(&plain, &mut Files::default(), &mut Program::default()).is_ok()
    })
}
