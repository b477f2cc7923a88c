//! Options that are new in `-help`.

use serde_json::json;

use crate::action::Job;
use crate::support::Sandbox;
use crate::support::github::GitHub;
use crate::support::sandbox::{IMIGATE, assert_contains};

const RUN: &str = "run --baseline sound --check new-options --seed 1 --max-models 24 --jobs 1 --out out --imitator new";
const LINE: &str = "options: { -shiny: { effect: nothing, for: [reachability] } }";

/// With a checker `new`, which is the sound one but for the option `-shiny`, which switches these arguments on.
fn with_option(arguments: &str) -> Sandbox {
    let sandbox = Sandbox::with_checkers();
    sandbox.executable("new", script(arguments));
    sandbox
}

fn script(arguments: &str) -> String {
    format!(
        "#!/bin/sh
        [ \"$1\" = -help ] && {{ '{IMIGATE}' builtin -- -help; echo '  -shiny  A new option.'; exit; }}
        for word; do shift; if [ \"$word\" = -shiny ]; then fault='{arguments}'; else set -- \"$@\" \"$word\"; fi; done
        exec '{IMIGATE}' builtin $fault -- \"$@\"\n"
    )
}

#[test]
fn an_option_that_changes_an_answer_is_shown_and_blocks_with_the_line_that_the_report_gives() {
    let sandbox = with_option("--fault dropped-strict-bound");
    let printed = sandbox.expect(0, RUN);
    assert_contains(&printed, "PASS, but a new option changes an answer");
    for report in [printed, sandbox.read("out/summary.md"), sandbox.read("out/report.html")] {
        for part in [LINE, "claims that the property", "automaton pta", ".imigate/shiny.yaml"] {
            assert_contains(&report, part);
        }
    }
    sandbox.expect(1, &format!("{RUN} --fail-on change"));
    sandbox.write(".imigate/shiny.yaml", LINE);
    assert!(!sandbox.expect(1, RUN).contains("Behaves as the base commit"));
    assert_contains(&sandbox.record("out").findings[0].title, "-shiny");
}

#[test]
fn the_bug_of_a_declared_option_is_filed_muted_and_closed() {
    let job = Job { sandbox: with_option("--fault dropped-strict-bound"), github: GitHub::start() };
    job.sandbox.write(".imigate/shiny.yaml", LINE);
    let night = |code| job.step(code, "schedule", "INPUT_IMITATOR=new INPUT_CHECK=new-options INPUT_MAX-MODELS=24");
    let set = |state: &str, reason: &str| {
        let issue = &mut job.github.state().issues[0];
        (issue["state"], issue["state_reason"]) = (json!(state), json!(reason));
    };
    night(1);
    assert_contains(job.github.issue(1)["title"].as_str().unwrap(), "-shiny");
    set("closed", "not_planned");
    night(0);
    assert!(job.sandbox.record("imigate-out").findings[0].muted.is_some());
    set("open", "reopened");
    job.sandbox.executable("new", script(""));
    night(0);
    assert_eq!(job.github.issue(1)["state_reason"], "completed");
}

#[test]
fn a_crash_with_a_new_option_is_a_finding() {
    let sandbox = with_option("--fault crash");
    sandbox.expect(1, RUN);
    let record = sandbox.record("out");
    let [finding] = &record.findings[..] else { panic!("{:#?}", record.findings) };
    assert_contains(&finding.title, "crashes, with -shiny");
}

#[test]
fn a_sound_option_is_neither_a_change_nor_a_fix() {
    let printed = with_option("").expect(0, &format!("{RUN} --fail-on change"));
    assert_contains(&printed, "PASS: nothing new");
    assert!(!printed.contains("Good news"), "{printed}");
}
