//! An error from GitHub never flips the check, and loses no regression.

use serde_json::{Value, json};

use super::baseline::{FAULTY, land, pull_request};
use crate::action::Job;
use crate::support::history::zip;
use crate::support::sandbox::assert_contains;

const SOUND: &str = "INPUT_IMITATOR=bin/sound INPUT_PUBLISH=false INPUT_MAX-MODELS=5";
const WITH_BASELINE: &str = "INPUT_BLOCKING=with-baseline";
/// More than imigate tries.
const FOR_GOOD: usize = 9;

/// A pull request whose base and its parent both have a build.
fn proposal(base: &str) -> (Job, Value) {
    let job = Job::new();
    land(&job, "first", Some("bin/sound"));
    land(&job, "second", Some(base));
    let payload = pull_request(&job);
    (job, payload)
}

#[test]
fn a_download_that_fails_once_is_tried_again() {
    // The second is a cut-off archive.
    for status in [503, 200] {
        let (job, payload) = proposal("bin/sound");
        job.github.fail("GET /store/2", status, 1);
        let log = job.step_with(1, "pull_request", &payload, &format!("{FAULTY} {WITH_BASELINE}"));
        assert_contains(&log, "The baseline is the binary of second.");
    }
}

#[test]
fn a_baseline_that_github_fails_to_give_is_untested_and_no_older_one_takes_its_place() {
    // A faulty change that would be green, and an innocent one that would be red.
    for (base, blocking) in [("bin/sound", WITH_BASELINE), ("bin/strict-linux-amd64", "")] {
        let (job, payload) = proposal(base);
        job.github.fail("GET /store/2", 503, FOR_GOOD);
        job.step_with(3, "pull_request", &payload, &format!("{FAULTY} {blocking}"));
        assert_contains(job.summary().lines().next().unwrap(), "503 Service Unavailable");
        assert!(job.output("verdict") == "untested" && !job.summary().contains("there is no baseline"));
    }
}

#[test]
fn whichever_request_fails_the_run_is_untested() {
    std::thread::scope(|scope| {
        for request in ["/user", "/commits/c0ffee99", "/actions/artifacts", "/actions/runs/", "/compare/", "/issues"] {
            scope.spawn(move || {
                let (job, payload) = proposal("bin/sound");
                job.github.fail(request, 502, FOR_GOOD);
                job.step_with(3, "pull_request", &payload, SOUND);
                let summary = job.summary();
                assert!(summary.contains(request) && summary.contains("502"), "{request}: {summary}");
            });
        }
    });
}

#[test]
fn a_regression_that_is_proved_stays_red_when_the_diff_fails() {
    let (job, payload) = proposal("bin/sound");
    job.github.fail("/compare/", 500, FOR_GOOD);
    job.step_with(1, "pull_request", &payload, &format!("{FAULTY} {WITH_BASELINE}"));
}

#[test]
fn a_fixed_bug_that_is_back_blocks_without_a_baseline() {
    let job = Job::new();
    job.step(1, "schedule", "INPUT_IMITATOR=bin/strict-*");
    job.github.state().issues[0]["state"] = json!("closed");
    job.step(1, "pull_request", &format!("{FAULTY} {WITH_BASELINE} INPUT_BASELINE=none"));
    assert_eq!(job.output("regressed"), "1");
}

/// The changed lines of each file, as the run read them.
fn change(job: &Job) -> Value {
    serde_json::from_str::<Value>(&job.sandbox.read("imigate-out/report.json")).unwrap()["coverage"]["change"].clone()
}

#[test]
fn a_diff_that_is_cut_short_is_completed_or_said_to_be_cut() {
    let note = |number| json!({"filename": format!("doc/{number}.txt"), "patch": "@@ -1 +1 @@\n-a\n+b"});
    let without_patch = json!([note(0), {"filename": "src/Big.ml", "status": "modified"}]);
    for (listed, why) in
        [(without_patch, "no patch for `src/Big.ml`"), ((0..300).map(note).collect(), "first 300 files")]
    {
        let (job, payload) = proposal("bin/sound");
        job.github.state().history.compared = Some(listed);
        job.step_with(0, "pull_request", &payload, SOUND);
        assert_contains(&job.summary(), why);
        assert_eq!(change(&job), json!(null));

        for (commit, text) in [("second", "let a = 1\nlet b = 2\n"), ("c0ffee99", "let a = 1\nlet b = 3\n")] {
            let files = [("src/Big.ml", text), ("src/Same.ml", "let c = 4\n")];
            job.github
                .state()
                .history
                .files
                .insert(commit.into(), files.map(|(path, text)| (path.into(), text.into())).into());
        }
        job.step_with(0, "pull_request", &payload, SOUND);
        assert!(!job.summary().contains("cut short"));
        assert_eq!((change(&job).as_object().unwrap().len(), &change(&job)["src/Big.ml"]["unknown"]), (1, &json!("2")));
    }
}

#[test]
fn a_regression_whose_publishing_failed_is_filed_as_one_by_the_next_run() {
    let job = Job::new();
    let push = |code, before: &str, commit: &str, pusher: &str, inputs: &str| {
        land(&job, commit, Some("bin/strict-linux-amd64"));
        let run = job.github.state().history.runs.len();
        let payload =
            json!({"before": before, "sender": {"login": pusher}, "repository": {"default_branch": "develop"}});
        let inputs = format!("INPUT_IMITATOR=bin/strict-* GITHUB_SHA={commit} GITHUB_RUN_ID={run} {inputs}");
        let log = job.step_with(code, "push", &payload, &inputs);
        let report = job.sandbox.read("imigate-out/report.json");
        job.github.state().history.upload(run, "imigate", zip([("report.json", report.as_bytes())]));
        (log, job.sandbox.record("imigate-out").findings[0].id.clone())
    };
    land(&job, "aaaa", Some("bin/sound"));
    job.github.fail("POST", 500, 3);
    let (log, cause) = push(1, "aaaa", "bbbb", "author", "");
    assert_contains(&log, "::error file=src/lib/AlgoEF.ml,line=2,");
    assert!(log.contains("publishing failed") && job.github.state().issues.is_empty());

    // The later pushes are innocent, and their search is too short to meet it.
    assert_eq!(push(0, "bbbb", "cccc", "bystander", "INPUT_MAX-MODELS=1").1, cause);
    let issue = job.github.issue(1);
    let notice = "Last good commit: aaaa. First bad commit tested: bbbb. Pushed by @author.";
    assert_contains(issue["body"].as_str().unwrap(), notice);
    assert_eq!(issue["labels"], json!(["imigate", "imigate:regression"]));
    push(0, "cccc", "dddd", "bystander", "INPUT_MAX-MODELS=1");
    assert_eq!(job.github.state().issues.len(), 1);
}
