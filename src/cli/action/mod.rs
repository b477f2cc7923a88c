//! `action`: the other commands, as one step of a workflow.

mod change;
mod inputs;
mod outputs;
mod paths;
mod publishing;
mod testing;

pub use inputs::INPUTS;
pub use outputs::OUTPUTS;

use self::inputs::{Blocking, Inputs, Work};
use self::outputs::Remarks;
use super::console;
use super::exit::{Exit, Outcome};
use super::run::pronounce;
use crate::github::workflow::Event;
use crate::record::{FindingStatus, Gate, Run, Shard};
use crate::subject::Stop;

struct Step {
    inputs: Inputs,
    event: Event,
    stop: Stop,
    remarks: Remarks,
}

pub fn action() -> Outcome {
    let stop = console::supervise();
    let muted = outputs::mute_commands();
    let mut remarks = Remarks::default();
    let outcome = Inputs::read(&mut remarks.warnings).and_then(|inputs| {
        let mut step = Step { inputs, event: console::event(), stop, remarks };
        let run = step.work();
        outputs::give_to_workspace_owner(&step.inputs.run.out);
        let run = run?;
        let out = outputs::reachable(&run, &step.inputs.run.out)?;
        Ok((step, run, out))
    });
    drop(muted);
    let (mut step, run, out) = outcome.inspect_err(outputs::announce_problem)?;
    let exit = step.exit(&run);
    // A shard has seen only some of the cases, and a single run was annotated where it was made.
    if run.record.shard == Shard::WHOLE && !matches!(&step.inputs.work, Work::Merge(runs) if runs.len() == 1) {
        outputs::annotate_lines(&run);
    }
    outputs::annotate_run(&run, exit, &step.remarks);
    outputs::announce(&run, &out, &step.remarks);
    Ok(exit)
}

impl Step {
    /// The verdict and the reports stand whatever GitHub does.
    fn work(&mut self) -> Outcome<Run> {
        let mut run = self.test()?;
        outputs::give_to_workspace_owner(&self.inputs.run.out);
        let errand = self.prepare(&mut run);
        pronounce(&run);
        outputs::summarise(&run);
        if let Err(problem) = errand.and_then(|errand| errand.map_or(Ok(()), |errand| self.publish(&run, errand))) {
            let warning = format!("publishing failed, and a later run finishes the work: {}", problem.message);
            self.remarks.warnings.push(warning);
        }
        Ok(run)
    }

    /// `blocking` can keep a verdict from failing the step. It never changes the verdict.
    fn exit(&mut self, run: &Run) -> Exit {
        let record = &run.record;
        // That a fixed bug is back takes no baseline to tell.
        let may_be_old = record.baseline.is_none() && record.count(FindingStatus::Regressed) == 0;
        match (record.verdict, self.inputs.blocking) {
            (_, Blocking::Never) => Exit::Pass,
            (Gate::Fail, Blocking::WithBaseline) if may_be_old && !record.gaps.is_empty() => Exit::Untested,
            (Gate::Fail, Blocking::WithBaseline) if may_be_old => {
                let warning = "this step passes in spite of its findings: with no baseline, they may be old bugs";
                self.remarks.warnings.push(warning.into());
                Exit::Pass
            }
            (verdict, _) => verdict.into(),
        }
    }
}
