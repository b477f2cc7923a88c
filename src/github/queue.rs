//! Which of the causes without an issue get one now.

use crate::triage::Severity;

/// A cause without an issue.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub severity: Severity,
    pub ticked: bool,
    /// It was there before the gate was, or the corpus has it.
    pub old: bool,
    /// The issue of an open regression that may be this cause's too.
    pub akin_to: Option<u64>,
}

/// Candidates come to it with the worst first.
#[derive(Debug, Default)]
pub(super) struct Queue {
    pub cap: usize,
    /// Both leave out regressions.
    pub opened_today: usize,
    pub open: Vec<Severity>,
    /// Those that this run has filed.
    pub regressions: usize,
}

impl Queue {
    /// The error says why it waits.
    pub fn admit(&mut self, candidate: Candidate) -> Result<(), String> {
        const OVER: &str = "over the cap on new issues, `max-issues`";
        let Candidate { severity, ticked, old, akin_to } = candidate;
        if severity == Severity::Regression {
            self.regressions += 1;
            return if self.regressions <= self.cap { Ok(()) } else { Err(format!("{OVER}; the next run files it")) };
        }
        // No bug waits for the issue of a lesser one to close.
        let ahead = self.open.iter().filter(|open| **open <= severity).count();
        match akin_to {
            _ if ticked && self.cap > 0 => {}
            _ if !severity.deserves_an_issue() => return Err("a minor fault, which the overview lists".into()),
            Some(number) => return Err(format!("it may be the regression of issue {number}")),
            None if old && ahead >= self.cap => return Err(format!("{OVER}, until an open one is closed")),
            None if self.opened_today >= self.cap => return Err(format!("{OVER}; a later run files it")),
            None => {}
        }
        self.opened_today += 1;
        self.open.push(severity);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Severity::{Crash, Regression, UglyError, WrongAnswer};
    use super::*;

    fn admits(opened_today: usize, open: &[Severity], candidate: Candidate) -> bool {
        Queue { cap: 1, opened_today, open: open.into(), regressions: 0 }.admit(candidate).is_ok()
    }

    fn old(severity: Severity) -> Candidate {
        Candidate { severity, ticked: false, old: true, akin_to: None }
    }

    #[test]
    fn an_old_bug_waits_for_an_issue_that_is_as_bad_and_for_the_next_day() {
        assert!(!admits(0, &[WrongAnswer], old(Crash)) && !admits(1, &[], old(WrongAnswer)));
        assert!(
            admits(0, &[Crash], old(WrongAnswer)) && admits(0, &[WrongAnswer], Candidate { old: false, ..old(Crash) })
        );
    }

    #[test]
    fn a_regression_and_a_ticked_cause_wait_for_nothing() {
        assert!(admits(9, &[WrongAnswer], old(Regression)));
        assert!(admits(9, &[WrongAnswer], Candidate { ticked: true, ..old(UglyError) }));
    }

    #[test]
    fn a_minor_fault_and_the_kin_of_a_regression_are_only_listed() {
        assert!(!admits(0, &[], old(UglyError)) && !admits(0, &[], Candidate { akin_to: Some(3), ..old(Crash) }));
    }
}
