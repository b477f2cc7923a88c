//! A trial in a part of IMITATOR that is known to be broken. It counts only where the baseline does better.

use std::sync::Arc;

use super::{AnyTrial, Binary, Ruling, Stored, Traits, Trial};
use crate::model::Dialect;
use crate::subject::{Halt, Job};

#[derive(Debug)]
pub(crate) struct OnlyCompared(pub AnyTrial);

impl Trial for OnlyCompared {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        self.0.judge(binary)
    }

    fn job(&self, dialect: Dialect) -> Job {
        self.0.job(dialect)
    }

    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        // A plain case has left that part.
        Box::new(self.0.smaller().map(|it| if it.as_case().is_some() { it } else { Arc::new(Self(it)) }))
    }

    fn traits(&self) -> Traits {
        self.0.traits()
    }

    fn stored(&self) -> Stored {
        self.0.stored()
    }

    fn may_fail(&self) -> bool {
        true
    }
}
