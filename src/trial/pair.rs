//! Judging one build beside another.

use std::sync::Arc;

use super::{AnyTrial, Binary, Flaw, Ruling, Trial, case};
use crate::check::{Doubt, Fault};
use crate::model::Dialect;
use crate::query::Outcome;
use crate::referee::Effort;
use crate::subject::{Halt, Job, Output};

pub(crate) struct Pair<'b> {
    /// The build whose failures are looked for.
    pub accused: &'b mut dyn Binary,
    /// If there is one, only what it gets right counts as a failure.
    pub other: Option<&'b mut dyn Binary>,
}

impl Pair<'_> {
    pub fn rule(&mut self, trial: &AnyTrial) -> Result<Ruling, Halt> {
        if let Some(case) = trial.as_case() {
            return case::verdict(case, self, None).map(Ruling::from);
        }
        let own = trial.judge(self.accused)?;
        let Some(other) = self.other.as_deref_mut().filter(|_| !matches!(own, Ruling::Holds { .. })) else {
            return Ok(own);
        };
        if trial.may_be_refused() && matches!(own, Ruling::Inconclusive(Doubt::Refused(_))) {
            return Ok(own);
        }
        // A run that is endless may be one that the other build never began.
        let is_endless = matches!(own, Ruling::Inconclusive(Doubt::Unfinished));
        if is_endless && !other.run(&trial.job(other.dialect()))?.completed {
            return Ok(own);
        }
        Ok(beside(own, as_reference(trial, other)?))
    }

    pub(super) fn run_ahead<'t>(&mut self, trials: impl ExactSizeIterator<Item = &'t dyn Trial>) {
        if trials.len() > 1 {
            let dialect = self.accused.dialect();
            self.accused.run_ahead(trials.map(|trial| trial.job(dialect)).collect());
        }
    }
}

/// The ruling on a build that another is held to. An oracle may pass over a run that crashes or is refused,
/// such as that of an export which does not read back. But a build is not right about what it did not get to.
fn as_reference(trial: &AnyTrial, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
    let (under_test, mut stumble) = (trial.job(binary.dialect()), None);
    let ruling = trial.judge(&mut Through::new(binary, |binary, job| {
        let output = binary.run(job)?;
        match &output.outcome {
            _ if output.completed => {}
            // For an invalid model that is the right outcome, and the oracle knows whether it is.
            Outcome::Refused(_) if *job == under_test => {}
            Outcome::Unfinished if *job == under_test => stumble = Some(Doubt::Unfinished),
            Outcome::Refused(message) | Outcome::Crashed(message) => stumble = Some(Doubt::Refused(message.clone())),
            Outcome::Unfinished | Outcome::Answered(_) => {}
        }
        Ok(output)
    }))?;
    Ok(match (ruling, stumble) {
        (Ruling::Holds { .. } | Ruling::Inconclusive(_), Some(doubt)) => Ruling::Inconclusive(doubt),
        (ruling, _) => ruling,
    })
}

/// The ruling on one build, less what the other shares or cannot show to be wrong.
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

/// A binary whose runs pass through a function.
pub(super) struct Through<'b, F> {
    binary: &'b mut dyn Binary,
    run: F,
}

impl<'b, F: FnMut(&mut dyn Binary, &Job) -> Result<Arc<Output>, Halt>> Through<'b, F> {
    pub fn new(binary: &'b mut dyn Binary, run: F) -> Self {
        Self { binary, run }
    }
}

impl<F: FnMut(&mut dyn Binary, &Job) -> Result<Arc<Output>, Halt>> Binary for Through<'_, F> {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        (self.run)(self.binary, job)
    }

    fn dialect(&self) -> Dialect {
        self.binary.dialect()
    }

    fn help(&self) -> &str {
        self.binary.help()
    }

    fn effort(&self) -> Effort {
        self.binary.effort()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::triage::Family;
    use crate::trial::analysis::testing::Ending;
    use crate::trial::{Stored, Traits};

    fn fails(fault: Fault) -> Ruling {
        Ruling::Fails(Flaw::new(fault, "", String::new(), String::new()))
    }

    /// Like many oracles, it passes over what goes wrong in its second run.
    #[derive(Debug)]
    struct Lenient;

    impl Trial for Lenient {
        fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
            binary.run(&self.job(Dialect::Current))?;
            binary.run(&Job { model: "its export".into(), ..Job::default() })?;
            Ok(Ruling::Holds { trivial: true })
        }

        fn job(&self, _: Dialect) -> Job {
            Job::default()
        }

        fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
            Box::new(std::iter::empty())
        }

        fn traits(&self) -> Traits {
            Traits { subject: String::new(), family: Family::Reachability, needs: Default::default() }
        }

        fn stored(&self) -> Stored {
            Stored::new("lenient", &())
        }
    }

    #[test]
    fn a_build_is_not_right_about_what_it_did_not_get_to() {
        let is_right = |first, second| {
            let ruling = as_reference(&(Arc::new(Lenient) as AnyTrial), &mut Ending(vec![first, second]));
            matches!(ruling, Ok(Ruling::Holds { .. }))
        };
        let (refused, crashed) = (|| Some(Outcome::Refused(String::new())), || Some(Outcome::Crashed(String::new())));
        assert!(is_right(None, None) && is_right(refused(), None));
        assert!(!is_right(None, refused()) && !is_right(crashed(), None) && !is_right(Some(Outcome::Unfinished), None));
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
