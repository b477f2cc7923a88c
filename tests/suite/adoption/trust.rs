//! Which runs may change the tracker, and what keeps one issue from holding up the others.

use std::time::{Duration, SystemTime};

use imigate::github::compose;
use imigate::record::{Finding, Record, ReplayResult};
use imigate::triage::Lineage;
use serde_json::{Value, json};

use crate::action::Job;
use crate::support::github::{BOT, REPOSITORY, TOKEN};
use crate::support::record;
use crate::support::sandbox::{assert_contains, expect};
use crate::tracker::{chain, other_cause, replayed};

pub const PUBLISH: &str = "INPUT_RUNS=run INPUT_BLOCKING=never";

/// Stores a run that says that it tested this commit of develop.
pub fn store(job: &Job, record: &Record, commit: &str) {
    let mut run: Value = serde_json::from_str(&record.to_json()).unwrap();
    run["provenance"] = json!({"event": "push", "ref": "refs/heads/develop", "commit": commit, "started": 1_000});
    job.sandbox.write("run/report.json", run.to_string());
}

fn following(event: &str, from: &str) -> Value {
    let first =
        json!({"event": event, "head_branch": "develop", "head_sha": "abc123", "head_repository": {"full_name": from}});
    json!({"repository": {"default_branch": "develop"}, "workflow_run": first})
}

#[test]
fn a_strangers_run_changes_no_issue_whatever_its_folder_claims() {
    let job = Job::new();
    store(&job, &record(vec![chain(1)]), "abc123");
    let insisting = format!("{PUBLISH} INPUT_PUBLISH=true");
    job.step_with(0, "workflow_run", &following("pull_request", "stranger/imitator"), &insisting);
    job.step_with(0, "workflow_run", &following("push", "stranger/imitator"), &insisting);
    assert_contains(&job.summary(), "files nothing: it comes from a fork");
    job.step(0, "issue_comment", &insisting);
    assert_eq!(job.github.writes(), 0);
    job.step_with(0, "workflow_run", &following("push", REPOSITORY), PUBLISH);
    assert_eq!(job.github.state().issues.len(), 1);
}

#[test]
fn a_pull_requests_run_files_nothing_anywhere_and_is_commented_only_on_itself() {
    let job = Job::new();
    let gate = "INPUT_IMITATOR=bin/strict-* INPUT_OUT=run INPUT_PUBLISH=false GITHUB_REF=refs/pull/7/merge";
    job.step(1, "pull_request", gate);
    let stored: Value = serde_json::from_str(&job.sandbox.read("run/report.json")).unwrap();
    let origin = ["event", "ref", "commit"].map(|key| stored["provenance"][key].as_str().unwrap());
    assert_eq!(origin, ["pull_request", "refs/pull/7/merge", "c0ffee99"]);

    job.step(0, "schedule", PUBLISH);
    let mut by_hand = job.sandbox.command(&format!("publish run --repo {REPOSITORY} --api-url {}", job.github.url()));
    assert_contains(&expect(0, by_hand.env("GITHUB_TOKEN", TOKEN)), "files nothing");
    for (head, comments) in [("another", 0), ("abc123", 1)] {
        job.github.state().history.tips.insert("7".into(), head.into());
        job.step_with(0, "workflow_run", &following("pull_request", "stranger/imitator"), PUBLISH);
        assert_eq!(job.github.writes(), comments);
    }
    assert!(job.github.state().issues.is_empty());
}

#[test]
fn a_push_to_a_branch_that_is_not_tracked_says_what_to_set() {
    let (job, payload) = (Job::new(), json!({"repository": {"default_branch": "master"}}));
    store(&job, &record(vec![chain(1)]), "c0ffee99");
    assert_contains(&job.step_with(0, "push", &payload, PUBLISH), "::warning title=imigate::this step files nothing");
    assert_contains(&job.summary(), "set `branch: develop`");
    job.step_with(0, "push", &payload, &format!("{PUBLISH} INPUT_BRANCH=develop"));
    assert_eq!(job.github.writes(), 1);
}

#[test]
fn a_run_of_an_older_commit_neither_closes_nor_reopens() {
    let job = Job::new();
    job.github.state().add_issue(BOT, "title", &compose(&chain(1)));
    job.github.state().history.push("develop", "newest");
    let (fixed, failing) = (replayed(&chain(1), ReplayResult::Passes), record(vec![chain(1)]));
    for (record, commit, state) in [
        (&fixed, "older", "open"),
        (&fixed, "newest", "closed"),
        (&failing, "older", "closed"),
        (&failing, "newest", "open"),
    ] {
        store(&job, record, commit);
        job.step(0, "push", PUBLISH);
        assert_eq!(job.github.issue(1)["state"], state, "{commit}");
        assert_eq!(job.summary().contains("the branch is now at `newest`"), commit == "older");
    }
}

#[test]
fn where_the_newest_commit_is_unknown_a_rerun_or_an_overlapping_run_reopens_nothing() {
    for (closed, attempt, state) in [("00:20", 1, "closed"), ("00:10", 2, "closed"), ("00:10", 1, "open")] {
        let job = Job::new();
        job.github.state().add_issue(BOT, "title", &compose(&chain(1)))["state"] = json!("closed");
        job.github.state().issues[0]["closed_at"] = json!(format!("1970-01-01T{closed}:00Z"));
        store(&job, &record(vec![chain(1)]), "c0ffee99");
        job.step(0, "push", &format!("{PUBLISH} GITHUB_RUN_ATTEMPT={attempt}"));
        assert_eq!(job.github.issue(1)["state"], state, "closed at {closed}, attempt {attempt}");
    }
}

#[test]
fn the_publishing_job_decides_again_with_what_the_tracker_knows() {
    let job = Job::new();
    job.step(1, "schedule", "INPUT_IMITATOR=bin/strict-* INPUT_OUT=run");
    for (state, reason, code, status) in
        [("open", "reopened", 0, "known"), ("closed", "completed", 1, "regressed"), ("closed", "duplicate", 0, "known")]
    {
        job.github.state().issues[0]["state"] = json!(state);
        job.github.state().issues[0]["state_reason"] = json!(reason);
        job.step(code, "schedule", "INPUT_RUNS=run");
        let stored = job.sandbox.record("imigate-out");
        assert_eq!((stored.findings[0].status.word(), job.output(status).as_str()), (status, "1"), "{reason}");
        assert_eq!(job.github.issue(1)["state"] == "open", reason != "duplicate");
    }
}

#[test]
fn a_cause_that_turns_up_later_waits_a_day_at_most_and_a_regression_not_at_all() {
    let job = Job::new();
    let push = |findings: Vec<Finding>| {
        store(&job, &record(findings), "c0ffee99");
        job.step(0, "push", &format!("{PUBLISH} INPUT_MAX-ISSUES=1"));
        job.github.state().issues.len()
    };
    let causes = |count| (0..count).map(other_cause).collect();
    job.github.state().now = Some(SystemTime::now());
    assert_eq!([push(causes(2)), push(causes(3))], [2, 2], "one bug and the overview");
    assert_contains(&job.summary(), "over the cap on new issues");
    job.github.state().age(Duration::from_secs(23 * 3600 + 54 * 60));
    assert_eq!(push(causes(3)), 3);
    assert_contains(job.github.issue(3)["title"].as_str().unwrap(), "kind2");
    assert_eq!(push(vec![Finding { lineage: Lineage::Introduced, ..chain(1) }]), 4);
}

#[test]
fn a_locked_issue_is_reopened_in_silence_and_holds_up_no_other() {
    let job = Job::new();
    job.github.state().add_issue(BOT, "title", &compose(&chain(1)))["locked"] = json!(true);
    job.github.state().issues[0]["state"] = json!("closed");
    store(&job, &record(vec![chain(1), other_cause(1)]), "c0ffee99");
    assert!(!job.step(0, "push", PUBLISH).contains("publishing failed"));
    let state = job.github.state();
    assert!(state.issues.len() == 2 && state.issues[0]["state"] == "open" && state.comments.is_empty());
}

#[test]
fn an_apps_token_keeps_one_comment() {
    let job = Job::new();
    job.github.state().app = Some("our-app[bot]");
    for findings in [vec![chain(1)], Vec::new()] {
        store(&job, &record(findings), "c0ffee99");
        job.step(0, "pull_request", PUBLISH);
    }
    assert_eq!((job.github.writes(), job.github.state().comments.len()), (2, 1));
}

#[test]
fn a_renamed_repository_is_followed() {
    let job = Job::new();
    job.github.state().renamed = true;
    store(&job, &record(vec![chain(1)]), "c0ffee99");
    (0..2).for_each(|_| drop(job.step(0, "push", PUBLISH)));
    assert_eq!(job.github.state().issues.len(), 1);
}
