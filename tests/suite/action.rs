//! `imigate action`, in the environment that the runner gives it.

use serde_json::{Value, json};

use crate::support::github::{GitHub, REPOSITORY, TOKEN};
use crate::support::sandbox::{assert_contains, expect};
use crate::support::{Sandbox, files_below, pta_text};

/// The runner's variables for an event. `folder` is where the step sees the runner's files.
pub fn environment(sandbox: &Sandbox, github: &GitHub, event: &str, folder: &str) -> Vec<(String, String)> {
    let mut payload = json!({"repository": {"default_branch": "develop"}});
    if event.starts_with("pull_request") {
        payload["pull_request"] = json!({"number": 7, "head": {"sha": "abc123"}});
    }
    sandbox.write("runner/event.json", payload.to_string());
    ["output", "summary"].iter().for_each(|file| sandbox.write(&format!("runner/{file}"), ""));
    let files = [("EVENT_PATH", "event.json"), ("OUTPUT", "output"), ("STEP_SUMMARY", "summary")]
        .map(|(name, file)| (name, format!("{folder}/{file}")));
    let values = [
        ("EVENT_NAME", event),
        ("REF", "refs/heads/develop"),
        ("SHA", "c0ffee99"),
        ("RUN_ID", "1"),
        ("REPOSITORY", REPOSITORY),
        ("API_URL", &github.url()),
    ]
    .map(|(name, value)| (name, value.to_owned()));
    let inputs = imigate::cli::INPUTS.map(|name| {
        (format!("INPUT_{}", name.to_uppercase()), if name == "token" { TOKEN.into() } else { String::new() })
    });
    files.into_iter().chain(values).map(|(name, value)| (format!("GITHUB_{name}"), value)).chain(inputs).collect()
}

pub struct Job {
    pub sandbox: Sandbox,
    pub github: GitHub,
}

impl Job {
    pub fn new() -> Self {
        let sandbox = Sandbox::new();
        sandbox.checker("bin/sound", "");
        sandbox.checker("bin/strict-linux-amd64", "dropped-strict-bound");
        Self { sandbox, github: GitHub::start() }
    }

    /// `variables` are `NAME=value` words.
    #[track_caller]
    pub fn step(&self, code: i32, event: &str, variables: &str) -> String {
        let mut command = self.sandbox.command("action");
        command.envs(environment(&self.sandbox, &self.github, event, "runner"));
        command.envs(
            format!("INPUT_CHECK=ef-referee INPUT_MAX-MODELS=80 INPUT_JOBS=1 {variables}")
                .split_whitespace()
                .filter_map(|word| word.split_once('=')),
        );
        expect(code, &mut command)
    }

    /// A step whose event has this payload.
    #[track_caller]
    pub fn step_with(&self, code: i32, event: &str, payload: &Value, variables: &str) -> String {
        self.sandbox.write("payload.json", payload.to_string());
        self.step(code, event, &format!("GITHUB_EVENT_PATH=payload.json {variables}"))
    }

    pub fn summary(&self) -> String {
        self.sandbox.read("runner/summary")
    }

    pub fn output(&self, name: &str) -> String {
        self.sandbox
            .read("runner/output")
            .lines()
            .find_map(|line| line.strip_prefix(&format!("{name}=")))
            .unwrap()
            .to_owned()
    }
}

#[test]
fn a_pull_request_gets_outputs_a_summary_an_annotation_and_one_comment() {
    let job = Job::new();
    let log = job.step(1, "pull_request", "INPUT_IMITATOR=bin/strict-* INPUT_BASELINE=bin/sound");
    assert_eq!(["verdict", "new", "junit"].map(|name| job.output(name)), ["fail", "1", "imigate-out/junit.xml"]);
    assert_contains(&job.sandbox.read("runner/summary"), "```mermaid");
    let token = log.lines().next().unwrap().strip_prefix("::stop-commands::").unwrap();
    assert_contains(log.split_once(&format!("\n::{token}::\n")).unwrap().1, "title=EF includes");
    let mut written =
        files_below(&job.sandbox.path("imigate-out"), "**/*.*").into_iter().map(crate::support::read).chain([log]);
    assert!(written.all(|text| !text.contains(TOKEN)));

    let seed = job.output("seed");
    job.step(0, "pull_request", "INPUT_IMITATOR=bin/sound GITHUB_RUN_ID=2 GITHUB_SHA=another-merge");
    let state = job.github.state();
    assert_eq!((job.output("seed"), state.comments.len(), state.issues.len()), (seed, 1, 0));
    let comment = state.comments[0]["body"].as_str().unwrap();
    assert!(comment.contains("PASS") && comment.len() < 1_500 && !comment.contains("<details>"), "{comment}");
}

#[test]
fn a_fork_degrades_quietly_to_the_summary() {
    let job = Job::new();
    job.github.state().refuses_writes = Some(403);
    assert!(!job.step(0, "pull_request", "INPUT_IMITATOR=bin/sound").contains("::warning title=imigate::publishing"));
    assert_contains(&job.sandbox.read("runner/summary"), "PASS");
}

#[test]
fn an_expired_baseline_and_a_lost_run_bit_are_survived() {
    let job = Job::new();
    job.sandbox.write("artifact/imitator", job.sandbox.read("bin/sound"));
    assert_contains(
        &job.step(0, "pull_request", "INPUT_IMITATOR=artifact/* INPUT_BASELINE=base/*"),
        "::warning title=imigate::no baseline matches",
    );
}

#[test]
fn the_tracker_serves_as_the_corpus_from_night_to_night() {
    let job = Job::new();
    let nights = [("strict-*", 1, "open"), ("strict-*", 0, "open"), ("sound", 0, "closed"), ("strict-*", 1, "open")];
    let seeds: std::collections::BTreeSet<String> = (1..)
        .zip(nights)
        .map(|(night, (binary, code, state))| {
            job.step(code, "schedule", &format!("INPUT_IMITATOR=bin/{binary} GITHUB_RUN_ID={night}"));
            let issues = job.github.state().issues.len();
            assert_eq!((issues, job.github.issue(1)["state"].as_str().unwrap()), (1, state), "night {night}");
            job.output("seed")
        })
        .collect();
    assert_eq!((seeds.len(), job.output("regressed").as_str()), (4, "1"));
    assert_contains(job.github.state().comments[0]["body"].as_str().unwrap(), "c0ffee99");
}

#[test]
fn shards_leave_the_filing_to_the_job_that_merges() {
    let job = Job::new();
    (1..=2).for_each(|shard| {
        drop(job.step(
            1,
            "schedule",
            &format!("INPUT_IMITATOR=bin/strict-* INPUT_SHARD={shard}/2 INPUT_OUT=runs/{shard}"),
        ))
    });
    assert_eq!(job.github.writes(), 0);
    job.step(1, "schedule", "INPUT_RUNS=runs/* INPUT_REPO=owner/findings");
    assert_eq!(
        job.github.state().requests.iter().filter(|request| request.starts_with("POST")).collect::<Vec<_>>(),
        ["POST /repos/owner/findings/issues"]
    );
}

#[test]
fn the_verdict_stands_where_issues_are_switched_off() {
    let job = Job::new();
    job.github.fail("GET /repos", 410, 2);
    assert_contains(&job.step(0, "schedule", "INPUT_IMITATOR=bin/sound"), "publishing failed");
    assert_eq!(job.output("verdict"), "pass");
}

#[test]
fn wrong_inputs_and_an_unsafe_event_are_refused() {
    let job = Job::new();
    let refusals = [
        ("push", "", "give either the input `imitator`"),
        ("push", "INPUT_IMITATOR=bin/*", "matches several files"),
        ("push", "INPUT_IMITATOR=bin/sound INPUT_BUDGET=soon", "not a duration"),
        ("push", "INPUT_IMITATOR=bin/sound INPUT_BASE-LINE=x", "did you mean `baseline`?"),
        ("pull_request_target", "INPUT_IMITATOR=bin/sound", "pull_request_target"),
    ];
    for (event, variables, expected) in refusals {
        assert_contains(&job.step(2, event, variables), expected);
        assert_eq!(job.output("verdict"), "bad-input");
    }
    job.step(3, "push", "INPUT_IMITATOR=bin/none-*");
}

#[test]
fn the_repositorys_own_models_are_run_unless_the_input_says_otherwise() {
    let job = Job::new();
    job.sandbox.write("benchmarks/one.imi", pta_text("accepting loc l0: invariant x <= p"));
    job.sandbox.write("benchmarks/one.imiprop", "property := #synth EF(accepting);\n");
    let runs_them = |examples: &str| {
        let inputs = "INPUT_IMITATOR=bin/sound INPUT_CHECK=examples,ef-referee INPUT_MAX-MODELS=2";
        job.step(0, "schedule", &format!("{inputs} INPUT_EXAMPLES={examples}"));
        job.sandbox
            .record("imigate-out")
            .checks
            .iter()
            .any(|check| check.name.0 == "examples" && check.counts.models > 0)
    };
    assert_eq!(["", "none", "bin,benchmarks"].map(runs_them), [true, false, true]);
}
