//! Putting a case or a trial to one binary, or to both, and a suspect to them again.

use super::lab::{Lab, Role};
use super::pace::Patience;
use super::suspect::Suspect;
use crate::check::{Case, Doubt, Failure, Fault, Inquiry, Verdict, judge};
use crate::query::Outcome;
use crate::record::{Baseline, Confirmed};
use crate::referee::{Effort, Referee};
use crate::subject::Halt;
use crate::trial::analysis::differences;
use crate::trial::{AnyTrial, Flaw, Ruling};

/// Fresh processes that must all show a failure before it counts.
const CONFIRMATIONS: u8 = 8;
/// Each costs the generous time limit.
const CONFIRMATIONS_OF_A_HANG: u8 = 2;

/// Whose failures are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Head,
    Baseline,
    /// Failures of the head that the baseline does not share.
    Regression,
    /// Failures of the baseline that the head does not share.
    Fix,
}

impl Target {
    /// Shrinking keeps a failure that the baseline gets right so.
    pub fn given(baseline: Baseline) -> Self {
        if baseline == Baseline::Right { Self::Regression } else { Self::Head }
    }

    /// The binary at fault, and the one that must not be.
    fn roles(self) -> (Role, Option<Role>) {
        match self {
            Self::Head => (Role::Head, None),
            Self::Baseline => (Role::Baseline, None),
            Self::Regression => (Role::Head, Some(Role::Baseline)),
            Self::Fix => (Role::Baseline, Some(Role::Head)),
        }
    }
}

/// What becomes of a suspect when it is tried again.
pub enum Retest {
    Same(Suspect),
    Other(Vec<Suspect>),
    Holds,
    Unsure(Doubt),
}

fn effort(patience: Patience) -> Effort {
    if patience >= Patience::Generous { Effort::THOROUGH } else { Effort::CAREFUL }
}

/// The ruling on one binary, less what the other shares or cannot vouch for.
fn beside(own: Ruling, other: Ruling) -> Ruling {
    let silent = |doubt: &Doubt| matches!(doubt, Doubt::Unfinished | Doubt::Refused(_));
    match (own, other) {
        (Ruling::Inconclusive(doubt), Ruling::Holds { .. }) if silent(&doubt) => {
            Ruling::Fails(Flaw::of_silence(&doubt))
        }
        (own @ (Ruling::Inconclusive(_) | Ruling::Holds { .. } | Ruling::FailsAsCase(_)), _) => own,
        (own, Ruling::Holds { .. }) => own,
        // Any answer is better than a crash, even one that cannot be judged.
        (Ruling::Fails(flaw), Ruling::Inconclusive(doubt))
            if matches!(flaw.fault, Fault::Crash(_)) && !silent(&doubt) =>
        {
            Ruling::Fails(flaw)
        }
        (_, Ruling::Inconclusive(doubt)) => Ruling::Inconclusive(doubt),
        (Ruling::Fails(flaw), Ruling::Fails(other)) if flaw.fault.has_valuation() == other.fault.has_valuation() => {
            Ruling::Holds { trivial: true }
        }
        (Ruling::Fails(_), _) => Ruling::Inconclusive(Doubt::Inapplicable),
    }
}

impl Lab<'_> {
    /// Runs and judges a case. `lead` is a failure to look for again.
    pub fn test(
        &mut self,
        case: &Case,
        target: Target,
        patience: Patience,
        lead: Option<&Failure>,
    ) -> Result<Verdict, Halt> {
        let Some(questions) = case.questions() else { return Ok(Verdict::Inconclusive(Doubt::Inapplicable)) };
        let (accused, other) = target.roles();
        let outcomes = self.ask_all(accused, &questions, patience)?;
        let effort = match lead {
            // Whether a crash or a hang recurs does not depend on the referee.
            Some(lead) if !lead.fault.has_valuation() => Effort::QUICK,
            Some(_) if patience < Patience::Generous => Effort::FOCUSED,
            _ => effort(patience),
        };
        let mut referee = Referee::new(&case.model, effort);
        let inquiry = Inquiry { baseline: None, lead: lead.map(|lead| (&lead.fault, &lead.valuation)) };
        let verdict = judge(case, &questions, &outcomes, &mut referee, inquiry);
        let Some(other) = other.filter(|_| !matches!(verdict, Verdict::Holds { .. })) else { return Ok(verdict) };
        let others = self.ask_all(other, &questions, patience)?;
        let mut silences =
            others.iter().filter(|outcome| !matches!(outcome, Outcome::Crashed(_))).filter_map(Ruling::without_answer);
        if let Some(Ruling::Inconclusive(doubt)) = silences.next() {
            return Ok(Verdict::Inconclusive(doubt));
        }
        Ok(judge(case, &questions, &outcomes, &mut referee, Inquiry { baseline: Some(&others), ..inquiry }))
    }

    /// Runs and judges any trial.
    pub fn rule(&mut self, trial: &AnyTrial, target: Target, patience: Patience) -> Result<Ruling, Halt> {
        if let Some(case) = trial.as_case() {
            return self.test(case, target, patience, None).map(Ruling::from);
        }
        let (accused, other) = target.roles();
        let own = trial.judge(&mut self.binary(accused, patience, effort(patience)))?;
        let Some(other) = other.filter(|_| !matches!(own, Ruling::Holds { .. })) else { return Ok(own) };
        Ok(beside(own, trial.judge(&mut self.binary(other, patience, effort(patience)))?))
    }

    pub fn retest(&mut self, suspect: &Suspect, target: Target, patience: Patience) -> Result<Retest, Halt> {
        let trial = suspect.trial();
        let ruling = match suspect {
            Suspect::Case(failure) => self.test(&failure.case, target, patience, Some(failure))?.into(),
            Suspect::Trial(_) => self.rule(&trial, target, patience)?,
        };
        let mut found = match ruling {
            Ruling::Holds { .. } => return Ok(Retest::Holds),
            Ruling::Inconclusive(doubt) => return Ok(Retest::Unsure(doubt)),
            failing => Suspect::all_in(failing, &trial),
        };
        let same = |again: &Suspect| {
            again.fault() == suspect.fault() && again.trial().as_case().is_some() == trial.as_case().is_some()
        };
        Ok(match found.iter().position(same) {
            Some(at) => Retest::Same(found.swap_remove(at)),
            None => Retest::Other(found),
        })
    }

    /// What the baseline does. A wrong answer that it gets right comes back with a valuation that shows this.
    pub fn ask_baseline(&mut self, suspect: Suspect, patience: Patience) -> Result<(Suspect, Baseline), Halt> {
        if !self.has_baseline() {
            return Ok((suspect, Baseline::Absent));
        }
        if let Suspect::Case(failure) = &suspect {
            let outcomes = self.ask_all(Role::Baseline, &failure.case.questions().unwrap_or_default(), patience)?;
            if outcomes == failure.outcomes || outcomes.iter().any(|outcome| is_like(outcome, &failure.fault)) {
                return Ok((suspect, Baseline::Same));
            }
            if outcomes.iter().any(|outcome| outcome.answer().is_none()) {
                return Ok((suspect, Baseline::NoAnswer));
            }
        }
        Ok(match self.retest(&suspect, Target::Regression, patience)? {
            Retest::Same(introduced) if !self.is_half_a_fix(&introduced, patience)? => (introduced, Baseline::Right),
            Retest::Unsure(Doubt::Unfinished) if *suspect.fault() == Fault::Hang => (suspect, Baseline::Same),
            Retest::Unsure(Doubt::Refused(_)) if *suspect.fault() == Fault::Refusal => (suspect, Baseline::Same),
            Retest::Unsure(_) => (suspect, Baseline::NoAnswer),
            Retest::Same(_) | Retest::Holds | Retest::Other(_) => (suspect, Baseline::Same),
        })
    }

    /// Whether a law is newly broken only because one of two equally wrong answers was put right.
    fn is_half_a_fix(&mut self, introduced: &Suspect, patience: Patience) -> Result<bool, Halt> {
        let Suspect::Case(failure @ Failure { fault: Fault::Disagreement, .. }) = introduced else { return Ok(false) };
        // Against the baseline the referee blamed no side, so any that it blames now was wrong before.
        let blamed = self.test(&failure.case, Target::Head, patience, Some(failure))?.failures();
        Ok(blamed.iter().any(|blamed| blamed.fault != Fault::Disagreement))
    }

    /// Tries the failure again in fresh processes, the later ones under other settings of the garbage collector.
    /// `None` for a hang that turns out to be mere slowness.
    pub fn confirm(&mut self, suspect: &Suspect, target: Target) -> Result<Option<(Suspect, Confirmed)>, Halt> {
        let (hang, (accused, _)) = (*suspect.fault() == Fault::Hang, target.roles());
        let gone = |retest: Retest| {
            let confirmed =
                if matches!(retest, Retest::Unsure(_)) { Confirmed::NoVerdict } else { Confirmed::Sometimes };
            (!hang).then(|| (suspect.clone(), confirmed))
        };
        let (confirmed, mut runs) = match self.recording(accused, |lab| lab.retest(suspect, target, Patience::Fresh))? {
            (Retest::Same(again), runs) => (again, runs),
            (other, _) => return Ok(gone(other)),
        };
        runs.dedup_by(|later, earlier| later.0 == earlier.0);
        for round in 1..if hang { CONFIRMATIONS_OF_A_HANG } else { CONFIRMATIONS } {
            let patience = if round < CONFIRMATIONS / 2 { Patience::Fresh } else { Patience::Shaken(round) };
            let (mut same, mut shaken_apart) = (true, false);
            for (job, first) in &runs {
                let again = self.run(accused, job, patience)?;
                same &= again.outcome == first.outcome && differences(job, &again, first).is_empty();
                // A crash that only the shaking brings about says nothing about a wrong answer.
                shaken_apart |= patience != Patience::Fresh && first.completed && !again.completed;
            }
            // Outputs that have been judged once need not be judged again. Others are now in memory.
            if !same && !shaken_apart {
                match self.retest(suspect, target, Patience::Generous)? {
                    Retest::Same(_) => {}
                    other => return Ok(gone(other)),
                }
            }
        }
        Ok(Some((confirmed, Confirmed::Always)))
    }
}

/// Whether the outcome is the same way of giving no answer. A crash may have changed its words.
pub fn is_like(outcome: &Outcome, fault: &Fault) -> bool {
    matches!(
        (fault, outcome),
        (Fault::Hang, Outcome::Unfinished)
            | (Fault::Refusal, Outcome::Refused(_))
            | (Fault::Crash(_), Outcome::Crashed(_))
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fails(fault: Fault) -> Ruling {
        Ruling::Fails(Flaw::new(fault, "", String::new(), String::new()))
    }

    #[test]
    fn a_trial_fails_beside_another_binary_only_if_that_does_better() {
        let (holds, crash) = (|| Ruling::Holds { trivial: false }, || fails(Fault::crash("Not_found")));
        let unsure = Ruling::Inconclusive;
        let rows = [
            (fails(Fault::TooMuch), holds(), Some(Fault::TooMuch)),
            (fails(Fault::TooMuch), fails(Fault::TooLittle), None),
            (fails(Fault::TooMuch), crash(), None),
            (fails(Fault::TooMuch), unsure(Doubt::NoClaim), None),
            (crash(), unsure(Doubt::NoClaim), Some(Fault::crash("Not_found"))),
            (crash(), unsure(Doubt::Unfinished), None),
            (unsure(Doubt::Unfinished), holds(), Some(Fault::Hang)),
            (unsure(Doubt::Refused("no".into())), holds(), Some(Fault::Refusal)),
            (unsure(Doubt::Refused("no".into())), crash(), None),
        ];
        for (row, (own, other, expected)) in rows.into_iter().enumerate() {
            let fault = if let Ruling::Fails(flaw) = beside(own, other) { Some(flaw.fault) } else { None };
            assert_eq!(fault, expected, "row {row}");
        }
    }
}
