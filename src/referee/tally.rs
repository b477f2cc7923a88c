//! Which valuations the referee judged for one answer, and which it could not.

use std::fmt;

use super::Declined;
use crate::constraint::Point;
use crate::text::counted;

const MOST_NAMED: usize = 5;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub judged: usize,
    pub unjudged: Vec<Unjudged>,
    /// Time ran out before each boundary of the answer had its valuations.
    pub cut_short: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Unjudged {
    pub valuation: Point,
    /// It lies on a boundary of the answer or next to one, or it is the only sample of a part.
    pub essential: bool,
    pub reason: Declined,
}

impl Tally {
    /// Whether finding no fault is a verdict.
    pub fn is_conclusive(&self) -> bool {
        self.judged > 0 && !self.cut_short && self.unjudged.iter().all(|one| !one.essential)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "The referee judged {}.", counted(self.judged as u64, "valuation"))?;
        for (essential, place) in [(true, "on the answer's boundaries or inside its parts"), (false, "elsewhere")] {
            let group: Vec<&Unjudged> = self.unjudged.iter().filter(|one| one.essential == essential).collect();
            let Some(first) = group.first() else { continue };
            write!(f, "\nIt could not judge {} {place} ({}):", group.len(), first.reason)?;
            for Unjudged { valuation, .. } in group.iter().take(MOST_NAMED) {
                if valuation.is_empty() {
                    f.write_str("\n  the only one, since there is no parameter")
                } else {
                    write!(f, "\n  {valuation}")
                }?;
            }
            if group.len() > MOST_NAMED {
                write!(f, "\n  and {} more", group.len() - MOST_NAMED)?;
            }
        }
        if self.cut_short {
            f.write_str("\nThe time was up before it came to every boundary of the answer.")
        } else {
            Ok(())
        }
    }
}
