//! Lets an oracle judge what IMITATOR wrote for a user's files, where it would ask about its own reprint of them.

use std::sync::Arc;
use std::time::Duration;

use crate::check::Failure;
use crate::model::Dialect;
use crate::query::Outcome;
use crate::referee::Effort;
use crate::subject::{Halt, Job, Output};
use crate::trial::{Binary, Flaw, Ruling, Trial};

/// Each round leaves out the helping runs that the last one found wrong.
const MOST_ROUNDS: usize = 3;

/// A binary whose runs only help to judge another run, and so get little time.
pub struct StandIn<'a> {
    binary: &'a mut dyn Binary,
    /// The next run of this job gives this output.
    next: Option<(Job, Arc<Output>)>,
    /// Whether later runs of that job give it too.
    repeats: bool,
    /// These count as unfinished.
    withheld: Vec<Job>,
}

impl<'a> StandIn<'a> {
    pub fn new(binary: &'a mut dyn Binary) -> Self {
        Self { binary, next: None, repeats: false, withheld: Vec::new() }
    }
}

impl Binary for StandIn<'_> {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        if let Some((_, output)) = self.next.clone().filter(|(reprint, _)| reprint == job) {
            self.next.take_if(|_| !self.repeats);
            return Ok(output);
        }
        let output = self.binary.run_briefly(job)?;
        if !self.withheld.contains(job) {
            return Ok(output);
        }
        let (outcome, files, cpu) = (Outcome::Unfinished, Default::default(), Duration::ZERO);
        Ok(Arc::new(Output { outcome, completed: false, files, cpu, ..Output::clone(&output) }))
    }

    fn dialect(&self) -> Dialect {
        self.binary.dialect()
    }

    fn help(&self) -> &str {
        self.binary.help()
    }

    fn effort(&self) -> Effort {
        Effort::THOROUGH
    }
}

/// The trial's ruling on `output`, as if its own job had written that. An oracle stops at a fault that a plain question
/// shows too, so such questions are withheld until it speaks of the output. `FailsAsCase` says that it never did.
pub fn judge_in_place(trial: &dyn Trial, output: &Arc<Output>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
    let dialect = binary.dialect();
    let (reprint, mut stand_in) = (trial.job(dialect), StandIn { repeats: true, ..StandIn::new(binary) });
    let (mut broken_law, mut elsewhere) = (None, None);
    for _ in 0..MOST_ROUNDS {
        stand_in.next = Some((reprint.clone(), output.clone()));
        let failures = match trial.judge(&mut stand_in)? {
            Ruling::FailsAsCase(failures) => failures,
            fails @ Ruling::Fails(_) => return Ok(fails),
            holds @ Ruling::Holds { .. } => return Ok(broken_law.unwrap_or(holds)),
            open => return Ok(broken_law.or(elsewhere).unwrap_or(open)),
        };
        for failure in &failures {
            let job = failure.case.job(dialect);
            if job == reprint {
                // The oracle's own words are clearer than those of the law, if it finds the fault too.
                stand_in.repeats = false;
                broken_law.get_or_insert_with(|| Ruling::Fails(flaw_of(failure, output)));
            }
            stand_in.withheld.push(job);
        }
        elsewhere.get_or_insert(Ruling::FailsAsCase(failures));
    }
    Ok(broken_law.or(elsewhere).unwrap_or(super::NO_CLAIM))
}

pub fn flaw_of(failure: &Failure, output: &Output) -> Flaw {
    let statement = failure.statement();
    let flaw = Flaw::new(failure.fault.clone(), "gives a wrong answer", statement.verdict, output.outcome.to_string());
    Flaw { valuation: failure.valuation.clone(), evidence: statement.evidence, ..flaw }
}
