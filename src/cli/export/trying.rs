//! A test is only worth having if it fails on a build that has the bug, and passes on one that has not.

use super::entry::Test;
use crate::corpus::Witness;
use crate::subject::Halt;
use crate::trial::written::{RESULT_BEFORE_CRASH, Runners};
use crate::trial::{Binary, CachingRunner, Ruling, Trial};

const ONLY_FILES: &str = "IMITATOR's runner only searches the files that a run writes";

/// Whether each build gets the witness right. `None` where there is no build, or no verdict.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    pub head: Option<bool>,
    baseline: Option<bool>,
}

impl Standing {
    /// A build that is right becomes the head, since the expected text is taken from that.
    pub fn of(trial: &dyn Trial, runners: &mut Runners) -> Result<Self, Halt> {
        let is_right = |build: &mut CachingRunner| match trial.judge(build) {
            Err(broken @ Halt::Broken(_)) => Err(broken),
            Ok(Ruling::Holds { .. }) => Ok(Some(true)),
            Ok(Ruling::Fails(_) | Ruling::FailsAsCase(_)) => Ok(Some(false)),
            _ => Ok(None),
        };
        let head = is_right(&mut runners.head)?;
        runners.share_out();
        let baseline = runners.baseline.as_mut().map(is_right).transpose()?.flatten();
        runners.share_out();
        if let (Some(true), Some(other)) = (baseline.filter(|_| head != Some(true)), &mut runners.baseline) {
            std::mem::swap(&mut runners.head, other);
            return Ok(Self { head: baseline, baseline: head });
        }
        Ok(Self { head, baseline })
    }
}

/// Runs the tests of one witness on the builds. One that comes out otherwise than it must loses its expected text.
pub fn tried(
    mut tests: Vec<Test>,
    witness: &Witness,
    mut runners: Option<&mut Runners>,
    standing: Standing,
) -> Result<Vec<Test>, Halt> {
    let crashes_late = witness.manifest.evidence.as_deref() == Some(RESULT_BEFORE_CRASH);
    let vacuous = if crashes_late {
        format!("No text can show this crash: it comes after the result file is written, and {ONLY_FILES}.")
    } else {
        format!("The build that has the bug passes the only test that imigate can write, since {ONLY_FILES}.")
    };
    let has_faulty = [standing.head, standing.baseline].contains(&Some(false));
    for test in tests.iter_mut().filter(|test| !test.contents.is_empty()) {
        let outcomes = runners.as_deref_mut().map(|runners| run(test, runners, standing)).transpose();
        let why_not = match outcomes.map(Option::unwrap_or_default) {
            Err(Halt::Stopped) => "The time was up before the test could be run; a larger --budget gives it longer.",
            Err(broken) => return Err(broken),
            Ok(outcomes) if outcomes.contains(&(false, true)) || crashes_late && !has_faulty => &vacuous,
            Ok(outcomes) if outcomes.contains(&(true, false)) => {
                "A build that is right fails the only test that imigate can write."
            }
            Ok(outcomes) => {
                test.source += if outcomes.contains(&(true, true)) { " A build that is right passes it." } else { "" };
                test.source += if has_faulty {
                    " The build that has the bug fails it."
                } else {
                    " It was not run on a build that has the bug."
                };
                continue;
            }
        };
        (test.contents, test.source) = (Vec::new(), why_not.into());
    }
    // Of the commands of a law, one that the faulty build passes was right all along.
    if tests.iter().any(|test| !test.contents.is_empty()) {
        tests.retain(|test| test.source != vacuous);
    }
    Ok(tests)
}

/// For each build with a verdict, whether it is right and whether it passes the test.
fn run(test: &Test, runners: &mut Runners, standing: Standing) -> Result<Vec<(bool, bool)>, Halt> {
    runners.share_out();
    let builds = [(Some(&mut runners.head), standing.head), (runners.baseline.as_mut(), standing.baseline)];
    let judged = builds.into_iter().filter_map(|(build, is_right)| build.zip(is_right));
    judged.map(|(build, is_right)| Ok((is_right, test.is_passed_by(&*build.run(&test.job)?)))).collect()
}
