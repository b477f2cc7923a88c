//! The plan and the client, against the stand-in for GitHub.

use std::time::Duration;

use imigate::corpus::{Corpus, Status};
use imigate::github::{Action, ApiError, Connection, Issues, Policy, Token, Tracker, compose, plan};
use imigate::record::{Finding, FindingStatus, Record, Replay, ReplayResult};
use imigate::subject::Stop;
use serde_json::json;

use crate::action::Job;
use crate::support::github::{BOT, GitHub, REPOSITORY, TOKEN, Trouble};
use crate::support::sandbox::{assert_contains, expect};
use crate::support::{Sandbox, failure, finding, record};

fn wrong(locations: &str, property: &str, options: &str) -> Finding {
    finding(&failure(locations, property, options, "False"), FindingStatus::New)
}

/// The same cause, with a witness of this many transitions.
pub fn chain(length: usize) -> Finding {
    let steps: String = (0..length).map(|n| format!("loc l{n}: invariant True when True goto l{};", n + 1)).collect();
    wrong(&format!("{steps} accepting loc l{length}: invariant True"), "EF(accepting)", "")
}

pub fn other_cause(number: usize) -> Finding {
    wrong("accepting loc l0: invariant True", "Valid", &format!("-merge kind{number}"))
}

pub fn replayed(finding: &Finding, result: ReplayResult) -> Record {
    let replay = Replay {
        name: "issue".into(),
        cause: Some(finding.id.clone()),
        digest: Some(finding.witnesses[0].digest()),
        status: Some(Status::Open),
        result,
        detail: String::new(),
    };
    Record { replays: vec![replay], ..record(Vec::new()) }
}

fn connect(github: &GitHub) -> Result<Tracker, ApiError> {
    Tracker::connect(
        Connection { api_url: github.url(), token: Some(Token(TOKEN.into())), pause: Duration::ZERO },
        &[],
        &Stop::default(),
    )
}

fn publish_on(github: &GitHub, record: &Record, tracked_branch: bool) -> Result<Vec<Action>, ApiError> {
    let (mut tracker, repository) = (connect(github)?, REPOSITORY.parse().unwrap());
    let actions =
        plan(record, &tracker.issues(&repository)?, &Policy { max_new_issues: 3, tracked_branch, commit: None });
    actions.iter().try_for_each(|action| tracker.carry_out(&repository, action))?;
    Ok(actions)
}

fn publish(github: &GitHub, record: &Record) -> Result<Vec<Action>, ApiError> {
    publish_on(github, record, true)
}

pub fn issues(github: &GitHub) -> Issues {
    connect(github).unwrap().issues(&REPOSITORY.parse().unwrap()).unwrap()
}

/// The corpus that the tracker makes, and the warnings about it.
fn corpus(github: &GitHub) -> (Corpus, Vec<String>) {
    let mut corpus = Corpus::default();
    let warnings = issues(github).extend(&mut corpus);
    (corpus, warnings)
}

fn trouble(github: &GitHub, to: &'static str, status: u16, takes_effect: bool) {
    github.state().troubles.push(Trouble { to, status, headers: Vec::new(), takes_effect });
}

#[test]
fn a_month_of_nights_keeps_one_issue() {
    let github = GitHub::start();
    let (large, small) = (record(vec![chain(3)]), record(vec![chain(1)]));
    let (stuck, fixed) = (replayed(&chain(1), ReplayResult::Inconclusive), replayed(&chain(1), ReplayResult::Passes));
    let body = || github.issue(1)["body"].as_str().unwrap().to_owned();
    for night in 1..=30 {
        let before = github.writes();
        let (record, writes, state) = match night {
            1 => (&large, 1, "open"),
            2..=6 => (&large, 0, "open"),
            7 => (&small, 1, "open"),
            8..=10 => (&large, 0, "open"),
            11..=13 => (&stuck, 0, "open"),
            14 => (&fixed, 2, "closed"),
            15..=19 => (&fixed, 0, "closed"),
            20 => (&small, 2, "open"),
            21..=24 => (&small, 0, "open"),
            _ => (&small, 0, "closed"),
        };
        publish(&github, record).unwrap();
        let issues = github.state().issues.len();
        assert_eq!(
            (issues, github.writes() - before, github.issue(1)["state"].as_str().unwrap()),
            (1, writes, state),
            "night {night}"
        );
        let status = corpus(&github)
            .0
            .witnesses()
            .map(|witness| (witness.manifest.status, witness.manifest.muted.is_some()))
            .next()
            .unwrap();
        assert_eq!(
            status,
            (if (14..20).contains(&night) { Status::Fixed } else { Status::Open }, night > 24),
            "night {night}"
        );
        let edits = match night {
            3 => {
                json!({"body": format!("My guess: rounding.\r\n{}\r\nSee also the manual.", body().replace('\n', "\r\n")), "title": "Rounding", "labels": ["mine"]})
            }
            24 => json!({"state": "closed", "state_reason": "not_planned"}),
            _ => json!({}),
        };
        github.state().issues[0].as_object_mut().unwrap().extend(edits.as_object().unwrap().clone());
    }
    assert!(
        body().starts_with("My guess: rounding.")
            && body().ends_with("See also the manual.")
            && !body().contains("loc l3")
    );
    assert_eq!((&github.issue(1)["title"], &github.issue(1)["labels"]), (&json!("Rounding"), &json!(["mine"])));
    assert_contains(github.state().comments[0]["body"].as_str().unwrap(), "passes on c0ffee1234");
}

#[test]
fn an_edit_inside_the_report_survives_a_smaller_witness() {
    let github = GitHub::start();
    github.state().add_issue(BOT, "title", &compose(&chain(3)).replace("- Cause", "It is the merging.\n- Cause"));
    publish(&github, &record(vec![chain(1)])).unwrap();
    assert_contains(github.issue(1)["body"].as_str().unwrap(), "It is the merging.");
    assert_eq!(
        corpus(&github).0.witnesses().map(|witness| witness.digest()).collect::<Vec<_>>(),
        [chain(1).witnesses[0].digest()]
    );
}

#[test]
fn an_edit_drops_no_explanation_and_puts_no_larger_model_on_top() {
    let explained = |length| {
        let mut finding = chain(length);
        finding.witnesses[0].manifest.reason = Some("The goal is overlooked.".into());
        finding
    };
    let fixed = replayed(&explained(2), ReplayResult::Passes).replays;
    for (filed, found, replays, top) in [
        (explained(2), chain(1), Vec::new(), explained(2)),
        (chain(2), explained(3), Vec::new(), chain(2)),
        (chain(2), explained(2), Vec::new(), explained(2)),
        (explained(2), chain(3), fixed, chain(3)),
    ] {
        let github = GitHub::start();
        github.state().add_issue(BOT, "title", &compose(&filed));
        publish(&github, &Record { replays, ..record(vec![found]) }).unwrap();
        let issue = issues(&github).ours.remove(0);
        assert_eq!(issue.witnesses()[0], top.witnesses[0].clone().without_original());
        assert_eq!(
            issue.body.contains("overlooked"),
            [filed, top].iter().any(|one| one.witnesses[0].manifest.reason.is_some())
        );
    }
}

#[test]
fn an_issue_about_a_new_option_is_replayed_if_the_binary_offers_it_and_can_be_muted_either_way() {
    let job = Job::new();
    let finding = wrong("accepting loc l0: invariant True", "EF(accepting)", "-prune-more");
    job.github.state().add_issue(BOT, "title", &compose(&finding));
    let night = |binary: &str| job.step(0, "schedule", &format!("INPUT_IMITATOR=bin/{binary} INPUT_MAX-MODELS=3"));
    assert_contains(&night("sound"), "does not take the option `-prune-more`");
    assert_eq!(job.github.issue(1)["state"], "open");

    let passing_on = r#"for word; do shift; [ "$word" = -prune-more ] || set -- "$@" "$word"; done"#;
    let sound = job.sandbox.path("bin/sound");
    let script = format!(
        "#!/bin/sh\n[ \"$1\" != -help ] || echo '  -prune-more'\n{passing_on}\nexec '{}' \"$@\"\n",
        sound.display()
    );
    job.sandbox.executable("bin/newer", script);
    night("newer");
    assert_eq!(job.github.issue(1)["state"], "closed");

    job.github.state().issues[0]["state_reason"] = json!("not_planned");
    job.sandbox.write("run/report.json", record(vec![finding]).to_json());
    job.step(0, "schedule", "INPUT_RUNS=run INPUT_BLOCKING=never");
    assert_eq!(job.sandbox.record("imigate-out").findings[0].muted.as_deref(), Some("dismissed in issue 1"));
}

#[test]
fn another_branch_neither_closes_nor_reopens() {
    let github = GitHub::start();
    github.state().add_issue(BOT, "title", &compose(&chain(1)));
    assert_eq!(publish_on(&github, &replayed(&chain(1), ReplayResult::Passes), false), Ok(Vec::new()));
    github.state().issues[0]["state"] = json!("closed");
    assert_eq!(publish_on(&github, &record(vec![chain(1)]), false), Ok(Vec::new()));
}

#[test]
fn our_issue_is_found_among_a_thousand_others_and_pull_requests() {
    let github = GitHub::start();
    for number in 0..1_000 {
        let mut state = github.state();
        let item = state.add_issue(if number % 2 == 0 { "someone" } else { BOT }, "other", "text");
        if number % 3 == 0 {
            (item["pull_request"], item["body"]) = (json!({}), json!(null));
        }
    }
    github.state().issues[3]["body"] = json!(compose(&chain(1)));
    (0..2).for_each(|_| drop(publish(&github, &record(vec![chain(1)])).unwrap()));
    assert_eq!(github.state().issues.len(), 1_001);
}

#[test]
fn a_forged_marker_neither_stops_an_issue_nor_enters_the_corpus() {
    let github = GitHub::start();
    github.state().add_issue("mallory", "forged", &compose(&chain(1)))["state"] = json!("closed");
    assert!(corpus(&github).0.entries.is_empty());
    assert!(matches!(publish(&github, &record(vec![chain(1)])).unwrap()[..], [Action::Create { .. }]));
}

#[test]
fn an_issue_cannot_choose_a_path_an_include_or_an_unknown_option() {
    let github = GitHub::start();
    let (mut including, mut escaping) = (chain(1), chain(1));
    including.witnesses[0].files.insert("model.imi".into(), "#include \"secret.imi\";".into());
    escaping.witnesses[0].files.insert("../escape".into(), "text".into());
    for finding in [&including, &wrong("accepting loc l0: invariant True", "Valid", "-log-to somewhere"), &escaping] {
        github.state().add_issue(BOT, "title", &compose(finding));
    }
    let (corpus, warnings) = corpus(&github);
    assert!(
        warnings[0].contains("`#include` is not allowed")
            && warnings[1].contains("-log-to")
            && corpus.entries.len() == 1,
        "{warnings:?}"
    );
    let sandbox = Sandbox::new();
    imigate::corpus::save(&sandbox.path("corpus/w"), &escaping.witnesses).unwrap();
    assert!(!sandbox.path("corpus/escape").exists());
}

#[test]
fn no_second_issue_is_filed_when_the_marker_is_damaged_or_gone_or_another_apps() {
    let (finding, body) = (chain(1), compose(&chain(1)));
    let damaged = format!("{}!! -->", &body[..body.len() - 30]);
    for (author, title, body) in [
        (BOT, "title", damaged.as_str()),
        (BOT, &imigate::github::title(&finding), "rewritten"),
        ("our-app[bot]", "title", &body),
    ] {
        let github = GitHub::start();
        github.state().add_issue(author, title, body);
        publish(&github, &record(vec![finding.clone()])).unwrap();
        assert_eq!(github.writes(), 0, "{author} {title}");
    }
}

#[test]
fn a_cause_that_another_seed_names_differently_is_not_filed_again() {
    let github = GitHub::start();
    github.state().user = Some("maintainer");
    let reset = wrong(
        "loc l0: invariant True when True do {x := 0} goto l1; accepting loc l1: invariant True",
        "EF(accepting)",
        "",
    );
    assert_ne!(reset.id, chain(1).id);
    [chain(1), reset].into_iter().for_each(|finding| drop(publish(&github, &record(vec![finding])).unwrap()));
    assert_eq!(github.state().issues.len(), 1);
}

#[test]
fn causes_over_the_cap_are_listed_and_filed_later() {
    let (github, record) = (GitHub::start(), record((0..5).map(other_cause).collect()));
    assert_eq!(
        publish(&github, &record).unwrap().iter().filter(|action| matches!(action, Action::Defer { .. })).count(),
        2
    );
    (0..2).for_each(|_| drop(publish(&github, &record).unwrap()));
    assert_eq!(github.state().issues.len(), 5);
}

#[test]
fn a_bad_gateway_after_a_create_leaves_one_issue_whether_it_succeeded_or_not() {
    for succeeded in [true, false] {
        let github = GitHub::start();
        trouble(&github, "POST", 502, succeeded);
        publish(&github, &record(vec![chain(1)])).unwrap();
        let issues = github.state().issues.len();
        assert_eq!((issues, github.writes()), (1, if succeeded { 1 } else { 2 }));
    }
}

#[test]
fn nothing_is_created_after_a_failed_listing_and_a_later_call_finishes_the_work() {
    let github = GitHub::start();
    (0..3).for_each(|_| trouble(&github, "GET /repos", 500, false));
    let error = publish(&github, &record(vec![chain(1)])).unwrap_err();
    assert!(github.writes() == 0 && !error.to_string().contains(TOKEN));
    publish(&github, &record(vec![chain(1)])).unwrap();
    assert_eq!(github.state().issues.len(), 1);
}

#[test]
fn a_close_that_failed_half_way_is_finished_with_no_second_comment() {
    let (github, fixed) = (GitHub::start(), replayed(&chain(1), ReplayResult::Passes));
    github.state().add_issue(BOT, "title", &compose(&chain(1)));
    (0..3).for_each(|_| trouble(&github, "PATCH", 503, false));
    publish(&github, &fixed).unwrap_err();
    publish(&github, &fixed).unwrap();
    assert!(github.issue(1)["state"] == "closed" && github.state().comments.len() == 1);
}

#[test]
fn rate_limits_are_waited_out_unless_they_last_too_long() {
    let github = GitHub::start();
    let limit =
        |to, status, headers| github.state().troubles.push(Trouble { to, status, headers, takes_effect: false });
    limit("GET /repos", 403, vec![("x-ratelimit-remaining", "0"), ("x-ratelimit-reset", "1")]);
    limit("POST", 429, vec![("retry-after", "1")]);
    let started = std::time::Instant::now();
    publish(&github, &record(vec![chain(1)])).unwrap();
    assert!(github.state().issues.len() == 1 && started.elapsed() >= Duration::from_secs(1));
    limit("GET /repos", 403, vec![("retry-after", "3600")]);
    assert_contains(&publish(&github, &record(vec![other_cause(1)])).unwrap_err().to_string(), "rate limit");
}

#[test]
fn the_publish_command_files_once_and_explains_a_refusal() {
    let (github, sandbox) = (GitHub::start(), Sandbox::new());
    sandbox.write("out/report.json", record(vec![chain(1)]).to_json());
    let command = format!("publish out --repo {REPOSITORY} --api-url {}", github.url());
    let publish =
        |code, more: &str| expect(code, sandbox.command(&format!("{command} {more}")).env("GITHUB_TOKEN", TOKEN));
    assert_contains(&sandbox.expect(2, &command), "GITHUB_TOKEN");
    assert_contains(&publish(0, "--dry-run"), "would open an issue");
    assert_eq!(github.writes(), 0);
    for (status, expected) in [(403, "read-only"), (410, "switched off")] {
        github.state().refuses_writes = Some(status);
        assert_contains(&publish(3, ""), expected);
    }
    github.state().refuses_writes = None;
    assert_contains(&publish(0, ""), "done: open an issue");
    assert_contains(&publish(0, ""), "up to date");
    assert_eq!(github.state().issues.len(), 1);
}
