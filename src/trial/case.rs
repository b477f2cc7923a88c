//! A plain model with its questions, as a trial.

use std::sync::Arc;

use super::{AnyTrial, Binary, Ruling, Stored, Traits, Trial};
use crate::check::Case;
use crate::model::Dialect;
use crate::query::Flag;
use crate::subject::{Halt, Job};
use crate::triage::Family;

impl Trial for Case {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        binary.verdict(self).map(Ruling::from)
    }

    fn job(&self, dialect: Dialect) -> Job {
        let last = self.questions().and_then(|mut questions| questions.pop());
        last.map(|question| Job::asking(&question, dialect)).unwrap_or_default()
    }

    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        Box::new(crate::shrink::smaller(self).map(|case| Arc::new(case) as AnyTrial))
    }

    fn traits(&self) -> Traits {
        let flags = self.sides.iter().flat_map(|side| side.options.flags());
        Traits {
            // In a law between two analyses, the more intricate is the likelier culprit.
            subject: self
                .properties()
                .max_by_key(|property| Family::of(property))
                .map_or("", |property| property.analysis())
                .into(),
            family: self.properties().map(Family::of).max().unwrap_or(Family::Reachability),
            needs: flags.filter(|flag| !flag.is_neutral()).map(Flag::kind).collect(),
        }
    }

    /// Its failures are stored as cases, which need nothing more.
    fn stored(&self) -> Stored {
        Stored::new("case", &())
    }

    fn as_case(&self) -> Option<&Case> {
        Some(self)
    }
}
