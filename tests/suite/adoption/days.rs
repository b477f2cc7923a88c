//! The example workflows, through the first days of a repository of IMITATOR's shape.
//!
//! The steps are played, or run by `act` if `IMIGATE_ACT` is set. With `IMITATOR`, the binary is the real one.

use std::time::SystemTime;

use serde_json::{Value, json};

use crate::support::github::{GitHub, REPOSITORY};
use crate::support::runner::{Played, Trigger, play};
use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, act, files_below, read, repository};

/// The lines that the example tells a maintainer to paste: the step, and the jobs.
fn added_lines() -> [String; 2] {
    let example = read(repository("examples/gate.yml"));
    let lines: Vec<&str> = example.split_inclusive('\n').collect();
    let parts: Vec<String> = lines.split(|line| line.contains("# ---")).map(<[&str]>::concat).collect();
    [parts[1].clone(), parts[3].clone()]
}

#[test]
fn adopting_takes_at_most_25_lines_and_the_manual_shows_them() {
    assert!((1..=25).contains(&added_lines().concat().lines().count()));
    let pages = [files_below(&repository("docs"), "*.md"), vec![repository("README.md")]].concat();
    let manual: String = pages.iter().map(read).collect();
    added_lines().iter().for_each(|lines| assert_contains(&manual, lines));
}

#[test]
fn only_a_job_that_cannot_write_checks_out_and_it_gets_the_profile_and_the_models() {
    let mut checkouts = Vec::new();
    for path in files_below(&repository("examples"), "*.yml") {
        let workflow: Value = serde_yaml::from_str(&read(path)).unwrap();
        for job in workflow["jobs"].as_object().unwrap().values() {
            let steps = job["steps"].as_array().unwrap().iter();
            for step in steps.filter(|step| step["uses"].as_str().unwrap().starts_with("actions/checkout")) {
                assert!(job["permissions"].as_object().unwrap().values().all(|right| right == "read"), "{job}");
                let folders: Vec<&str> = step["with"]["sparse-checkout"].as_str().unwrap().lines().collect();
                assert_eq!(folders, [".imigate", "tests/testcases", "benchmarks"]);
                checkouts.push(step["with"]["ref"].clone());
            }
        }
    }
    assert_eq!(checkouts, [json!(null), json!("develop")]);
}

/// The example with less work for the gate: one check on few models, in two shards, and no known cause.
fn shortened(workflow: &str) -> String {
    let mut workflow: serde_yaml::Value =
        serde_yaml::from_str(&workflow.replace("1, 2, 3, 4", "1, 2").replace("}}/4", "}}/2")).unwrap();
    let jobs = workflow["jobs"].as_mapping_mut().unwrap().values_mut();
    for step in jobs.flat_map(|job| job["steps"].as_sequence_mut().unwrap()) {
        if step["uses"].as_str().is_some_and(|action| action.contains("imigate")) {
            let inputs =
                [("check", "ef-referee"), ("max-models", "80"), ("seed", "1"), ("jobs", "1"), ("corpus", "../corpus")];
            inputs.into_iter().for_each(|(name, value)| step["with"][name] = value.into());
        }
    }
    serde_yaml::to_string(&workflow).unwrap()
}

struct Repository {
    github: GitHub,
    sound: Vec<u8>,
    faulty: Vec<u8>,
}

impl Repository {
    fn new() -> Self {
        let (sandbox, github) = (Sandbox::with_checkers(), GitHub::start());
        let [mut sound, mut faulty] = ["sound", "strict"].map(|name| sandbox.read(name).into_bytes());
        if let Some(real) = std::env::var_os("IMITATOR").filter(|path| !path.is_empty()) {
            sound = std::fs::read(real).unwrap();
            // The same binary, but it prints each `>=` as `>`.
            faulty = sound.clone();
            let places: Vec<usize> = (0..sound.len()).filter(|at| sound[*at..].starts_with(b" >= \0")).collect();
            places.into_iter().for_each(|at| faulty[at + 2] = b' ');
        }
        github.state().history.push("develop", "0000aaaa");
        github.state().now = Some(SystemTime::now());
        Self { github, sound, faulty }
    }

    fn run(&self, file: &str, mut trigger: Trigger) -> Played {
        trigger.payload["repository"] = json!({"full_name": REPOSITORY, "default_branch": "master"});
        self.github.state().refuses_writes = trigger.fork.then_some(403);
        let [step, jobs] = added_lines();
        let workflow = shortened(&read(repository(file)).replace("# THE STEP\n", &step).replace("# THE GATE\n", &jobs));
        act::run(&workflow, &self.github, &trigger).unwrap_or_else(|| play(&workflow, &self.github, &trigger))
    }

    fn push(&self, commit: &str, given: &[u8]) -> Played {
        let before = self.github.state().history.push("develop", commit);
        let run = self.github.state().history.start("push", "develop", commit, false);
        let (reference, payload) =
            ("refs/heads/develop".into(), json!({"before": before, "ref": "refs/heads/develop"}));
        let trigger =
            Trigger { event: "push", reference, commit: commit.into(), payload, run, fork: false, given: given.into() };
        self.run("tests/fixtures/host/workflow.yml", trigger)
    }

    fn propose(&self, number: u64, given: &[u8], fork: bool) -> Played {
        let mut state = self.github.state();
        let history = &mut state.history;
        let run = history.start("pull_request", "topic", "1111bbbb", fork);
        let commit = format!("{run:08}");
        history.parents.insert(commit.clone(), vec![history.tips["develop"].clone(), "1111bbbb".into()]);
        drop(state);
        let head = json!({"sha": "1111bbbb", "ref": "topic", "repo": {"full_name": if fork { "stranger/imitator" } else { REPOSITORY }}});
        let payload = json!({"number": number, "pull_request": {"number": number, "head": head, "base": {"sha": "0000aaaa", "ref": "develop"}}});
        let reference = format!("refs/pull/{number}/merge");
        let trigger = Trigger { event: "pull_request", reference, commit, payload, run, fork, given: given.into() };
        self.run("tests/fixtures/host/workflow.yml", trigger)
    }

    fn night(&self) -> Played {
        let run = self.github.state().history.start("schedule", "master", "0000aaaa", false);
        let (reference, commit) = ("refs/heads/master".into(), "0000aaaa".into());
        let trigger =
            Trigger { event: "schedule", reference, commit, payload: json!({}), run, fork: false, given: Vec::new() };
        self.run("examples/nightly.yml", trigger)
    }

    fn comments(&self, number: u64) -> Vec<String> {
        let (state, number) = (self.github.state(), number.to_string());
        let on_it = state.comments.iter().filter(|comment| comment["on"] == number.as_str());
        on_it.map(|comment| comment["body"].as_str().unwrap().to_owned()).collect()
    }
}

#[track_caller]
fn assert_failed(played: &Played, jobs: &[&str]) {
    let failed: Vec<&String> =
        played.results.iter().filter(|(_, result)| *result == "failure").map(|(job, _)| job).collect();
    assert!(failed == jobs && played.results["publish"] != "skipped", "{:?}\n{}", played.results, played.log);
}

#[test]
fn pull_requests_are_red_only_for_what_they_break() {
    let repository = Repository::new();
    let (sound, faulty) = (&repository.sound, &repository.faulty);
    // The pull request that adopts the gate has no baseline, so a bug in it may be an old one.
    assert_failed(&repository.propose(101, faulty, false), &[]);
    assert_contains(&repository.comments(101)[0], "there is no baseline");

    let pushed = repository.push("2222cccc", sound);
    assert_failed(&pushed, &[]);
    assert_eq!(pushed.results["release"], "success");

    assert_failed(&repository.propose(102, faulty, false), &["gate"]);
    assert_contains(&repository.comments(102)[0], "FAIL");
    let innocent = repository.propose(102, sound, false);
    assert_failed(&innocent, &[]);
    assert_contains(&innocent.log, "The baseline is the binary of 2222cccc.");
    assert!(matches!(&repository.comments(102)[..], [only] if only.contains("PASS")));

    assert_failed(&repository.propose(103, faulty, true), &["gate"]);
    assert!(repository.comments(103).is_empty() && repository.github.state().issues.is_empty());
}

#[test]
fn a_failing_suite_loses_no_binary_and_a_failing_build_does_not_pass_the_gate() {
    let repository = Repository::new();
    let failing_the_suite = [&repository.sound[..], b"\n# fails the suite\n"].concat();
    assert_failed(&repository.push("2222cccc", &failing_the_suite), &["build"]);
    assert_failed(&repository.propose(101, b"", false), &["build", "gate", "publish"]);
}

#[test]
fn a_nightly_files_the_bugs_of_develop_and_a_fix_closes_them() {
    let repository = Repository::new();
    // A build whose own gate never ran, and a fork's that is newer.
    for (fork, binary) in [(false, &repository.faulty), (true, &repository.sound)] {
        let history = &mut repository.github.state().history;
        let run = history.start(if fork { "pull_request" } else { "push" }, "develop", "0000aaaa", fork);
        history.upload(
            run,
            "binary-Linux",
            crate::support::history::zip([("imitator-develop-linux-amd64", &binary[..])]),
        );
    }
    assert_failed(&repository.night(), &["publish"]);
    let states = || repository.github.state().issues.iter().map(|issue| issue["state"].clone()).collect::<Vec<_>>();
    let filed = states().len();
    assert!(filed > 0 && states() == vec!["open"; filed]);

    assert_failed(&repository.push("2222cccc", &repository.sound), &[]);
    assert_eq!(states(), vec!["closed"; filed]);
}
