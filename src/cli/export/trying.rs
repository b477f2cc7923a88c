//! A test is only worth having if it fails on a build that has the bug, and passes on one that has not.

use super::entry::Test;
use crate::corpus::Witness;
use crate::subject::Halt;
use crate::trial::Binary;
use crate::trial::written::{Builds, RESULT_BEFORE_CRASH};

const ONLY_FILES: &str = "IMITATOR's runner only searches the files that a run writes";

/// Runs the tests of one witness on the build, of which `build` also says whether it gets the witness right.
/// One that comes out otherwise than it must loses its expected text.
pub fn tried(mut tests: Vec<Test>, witness: &Witness, build: Option<(&mut Builds, bool)>) -> Result<Vec<Test>, Halt> {
    let withdraw = |test: &mut Test, why: &str| (test.contents, test.source) = (Vec::new(), why.into());
    let crashes_late = witness.manifest.evidence.as_deref() == Some(RESULT_BEFORE_CRASH);
    let late = format!("No text can show this crash: it comes after the result file is written, and {ONLY_FILES}.");
    let known = tests.iter_mut().filter(|test| !test.contents.is_empty());
    let Some((builds, is_right)) = build.filter(|(_, is_right)| !(crashes_late && *is_right)) else {
        known.for_each(|test| {
            if crashes_late {
                withdraw(test, &late)
            } else {
                test.source += " It was not run on a build that shows the bug."
            }
        });
        return Ok(tests);
    };
    let vacuous =
        format!("The build that has the bug passes the only test that imigate can write, since {ONLY_FILES}.");
    for test in known {
        builds.share_out();
        let passes = match builds.head.run(&test.job) {
            Err(Halt::Stopped) => None,
            output => Some(test.is_passed_by(&*output?)),
        };
        match (passes, is_right) {
            (None, _) => {
                withdraw(test, "The time was up before the test could be run; a larger --budget gives it longer.")
            }
            (Some(true), true) => test.source += " This build passes it.",
            (Some(false), false) => test.source += " This build fails it.",
            (Some(true), false) => withdraw(test, if crashes_late { &late } else { &vacuous }),
            (Some(false), true) => {
                withdraw(test, "This build is right, and still fails the only test that imigate can write.")
            }
        }
    }
    // Of the commands of a law, one that the faulty build passes was right all along.
    if tests.iter().any(|test| !test.contents.is_empty()) {
        tests.retain(|test| test.source != vacuous);
    }
    Ok(tests)
}
