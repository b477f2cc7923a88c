//! The Action finds the baseline and the diff by itself.

use serde_json::{Value, json};

use crate::action::Job;
use crate::support::history::zip;
use crate::support::sandbox::assert_contains;

pub const FAULTY: &str = "INPUT_IMITATOR=bin/strict-* INPUT_PUBLISH=false";

/// Pushes a commit to develop. Its artifact is laid out as IMITATOR's workflow does it.
pub fn land(job: &Job, commit: &str, binary: Option<&str>) {
    job.github.state().history.push("develop", commit);
    binary.into_iter().for_each(|binary| upload(job, "push", commit, false, binary));
}

fn upload(job: &Job, event: &str, commit: &str, fork: bool, binary: &str) {
    let (binary, history) = (job.sandbox.read(binary), &mut job.github.state().history);
    let run = history.start(event, "develop", commit, fork);
    let files = [("doc/imitator.pdf", &b"%PDF"[..]), ("bin/imitator-develop-linux-amd64", binary.as_bytes())];
    history.upload(run, "imitator-ubuntu-22.04", zip(files));
}

/// A pull request that was opened on `first`, and whose merge commit is on top of develop.
pub fn pull_request(job: &Job) -> Value {
    let history = &mut job.github.state().history;
    history.parents.insert("c0ffee99".into(), vec![history.tips["develop"].clone(), "head".into()]);
    json!({"pull_request": {"number": 7, "base": {"sha": "first"}, "head": {"sha": "head"}}})
}

fn asked(job: &Job, path: &str) -> bool {
    job.github.state().requests.iter().any(|request| request.ends_with(path))
}

#[test]
fn a_pull_request_is_compared_with_the_first_parent_of_its_merge_commit() {
    let job = Job::new();
    land(&job, "first", Some("bin/sound"));
    land(&job, "second", Some("bin/strict-linux-amd64"));
    // Neither is a build of the base, though both are listed under its name.
    upload(&job, "push", "second", true, "bin/sound");
    upload(&job, "pull_request", "second", false, "bin/sound");
    let log = job.step_with(0, "pull_request", &pull_request(&job), FAULTY);
    assert_contains(&log, "The baseline is the binary of second.");
    assert!(asked(&job, "/compare/second...c0ffee99") && !log.contains("before the base"));
    assert_contains(&job.sandbox.read("imigate-out/report.json"), "src/lib/AlgoEF.ml");
}

#[test]
fn a_push_is_compared_with_what_it_replaced_or_else_with_an_older_build_that_is_named() {
    let job = Job::new();
    job.sandbox.executable("bin/broken", "#!/bin/sh\nexit 1\n");
    for (commit, binary) in [("first", Some("bin/sound")), ("second", Some("bin/broken")), ("third", Some("bin/sound"))]
    {
        land(&job, commit, binary);
    }
    job.github.state().history.artifacts[2].expired = true;
    ["fourth", "c0ffee99"].into_iter().for_each(|commit| land(&job, commit, None));
    job.step_with(1, "push", &json!({"before": "third"}), &format!("{FAULTY} INPUT_BLOCKING=with-baseline"));
    assert_contains(&job.summary(), "the binary of `first`, 2 commits before the base `third`");
    assert!(asked(&job, "/compare/first...c0ffee99"));
}

#[test]
fn without_a_baseline_findings_block_only_if_the_workflow_says_so() {
    let job = Job::new();
    land(&job, "first", None);
    let payload = pull_request(&job);
    let log = job.step_with(0, "pull_request", &payload, &format!("{FAULTY} INPUT_BLOCKING=with-baseline"));
    assert!(job.output("verdict") == "fail" && !log.contains("::error"));
    assert_contains(&job.summary(), "neither `first` nor a commit shortly before it has an artifact");
    job.github.state().permissions = Some(json!({"contents": "read", "issues": "read"}));
    job.step_with(1, "pull_request", &payload, FAULTY);
    assert_contains(&job.summary(), "`actions: read`");
}

#[test]
fn a_given_diff_and_a_declined_baseline_are_not_fetched() {
    let job = Job::new();
    land(&job, "first", Some("bin/sound"));
    job.sandbox.write("own.diff", format!("--- a/Own.ml\n+++ b/Own.ml\n{}\n", crate::support::history::PATCH));
    let inputs =
        "INPUT_IMITATOR=bin/sound INPUT_MAX-MODELS=5 INPUT_BASELINE=none INPUT_DIFF=own.diff INPUT_FAIL-ON=change";
    job.step_with(0, "pull_request", &pull_request(&job), inputs);
    assert!(!asked(&job, "/artifacts") && !asked(&job, "...c0ffee99"));
    assert_contains(&job.sandbox.read("imigate-out/report.json"), "Own.ml");
}

#[test]
fn a_pattern_finds_a_binary_that_its_artifact_unpacked_into_bin() {
    let job = Job::new();
    for folder in ["new", "old"] {
        job.sandbox.write(&format!("{folder}/bin/imitator-develop-linux-amd64"), job.sandbox.read("bin/sound"));
    }
    job.step(0, "push", "INPUT_MAX-MODELS=5 INPUT_IMITATOR=new/imitator-*-amd64 INPUT_BASELINE=old/imitator-*-amd64");
    assert!(job.sandbox.record("imigate-out").baseline.is_some());
    assert_contains(&job.step(3, "push", "INPUT_IMITATOR=new/other"), "the folder `new` holds `bin`");
}
