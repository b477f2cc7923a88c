//! Where in IMITATOR's source to look for the cause of a failure.

use super::lab::{Lab, Role};
use super::pace::Patience;
use super::retest::Target;
use super::suspect::Suspect;
use crate::coverage::Pointer;
use crate::subject::Halt;
use crate::trial::Ruling;

const MOST_NEIGHBOURS: usize = 24;

impl Lab<'_> {
    /// Contrasts a shrunk failure with the trials one step smaller, which pass, and which shrinking has just run.
    pub fn pointer(&mut self, suspect: &Suspect) -> Result<Option<Pointer>, Halt> {
        let Ok(meter) = &self.setup.meter else { return Ok(None) };
        let (trial, dialect) = (suspect.trial(), self.dialect(Role::Head));
        let failing = self.trace(&trial.job(dialect))?;
        let mut passing = Vec::new();
        for neighbour in trial.smaller().take(MOST_NEIGHBOURS) {
            if matches!(self.rule(&neighbour, Target::Head, Patience::Quick)?, Ruling::Holds { .. }) {
                passing.push(self.trace(&neighbour.job(dialect))?);
            }
        }
        Ok(Some(Pointer { changed_lines: meter.changed_lines(&failing), functions: meter.rank(&[failing], &passing) }))
    }
}
