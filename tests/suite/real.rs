//! Against the binary that `IMITATOR` names. They expect the bugs of the reference build, commit afc1f02a.
//!
//! `cargo test --test suite real:: -- --ignored` runs them.

use std::path::PathBuf;
use std::process::Command;

use imigate::corpus::{Corpus, Status};
use imigate::query::{Outcome, ResultFile, read_result};
use imigate::record::{Record, ReplayResult};

use crate::driver::{WRONG_ANSWERS, judge};
use crate::shrinker::large_model;
use crate::support::sandbox::{assert_contains, expect};
use crate::support::{Sandbox, parse_model, real_imitator, repository};

fn imitator() -> PathBuf {
    real_imitator().expect("set IMITATOR")
}

fn run(code: i32, line: &str) -> Record {
    let sandbox = Sandbox::new();
    expect(code, sandbox.command(&format!("{line} --out out")).env("IMITATOR", imitator()));
    sandbox.record("out")
}

#[test]
#[ignore = "needs the real IMITATOR"]
fn judge_refutes_each_known_wrong_answer() {
    let imitator = imitator();
    WRONG_ANSWERS.iter().for_each(|(name, _, verdict)| assert_contains(&judge(name, 1, Some(&imitator)), verdict));
}

#[test]
#[ignore = "needs the real IMITATOR"]
fn the_papers_af_bug_is_found_and_shrunk() {
    let record = run(1, "run --check af-vs-win --seed 1 --max-models 100");
    let finding = record.findings.iter().find(|finding| finding.title.contains("wait for ever")).unwrap();
    assert_eq!((finding.locations, finding.transitions), (2, 1));
}

#[test]
#[ignore = "needs the real IMITATOR"]
fn the_negative_controls_raise_no_alarm_and_the_hull_is_skipped() {
    let record = run(0, "run --check ndfs-options,af-double-inclusion,win-convex-hull --seed 1 --max-models 150");
    assert_eq!(
        record.checks.iter().map(|check| check.status.word()).collect::<Vec<_>>(),
        ["skipped", "passed", "passed"]
    );
}

#[test]
#[ignore = "needs the real IMITATOR"]
fn open_witnesses_fail_and_fixed_ones_pass() {
    let record = run(0, &format!("replay --corpus {}", repository("corpus").display().to_string().replace(' ', "~")));
    for replay in record.replays {
        assert_eq!(
            replay.result,
            if replay.status == Some(Status::Open) { ReplayResult::Fails } else { ReplayResult::Passes },
            "{}",
            replay.name
        );
    }
}

#[test]
#[ignore = "needs the real IMITATOR"]
fn each_open_witness_reproduces_with_its_own_commands() {
    let imitator = imitator();
    for witness in Corpus::shipped().witnesses().filter(|witness| witness.manifest.status == Status::Open) {
        let sandbox = Sandbox::new();
        witness.files.iter().for_each(|(name, text)| sandbox.write(name, text));
        for command in witness.manifest.commands.iter().chain(&witness.manifest.contrast) {
            let arguments: Vec<&str> = command.command.split(' ').skip(1).collect();
            let output = Command::new(&imitator).args(&arguments).current_dir(sandbox.path("")).output().unwrap();
            // Other kinds of trial read more than a constraint, so only the way that the run ends can be compared here.
            if witness.files.contains_key("trial.yaml") {
                let gives_up = ["crashed", "refused"].iter().any(|word| command.said.starts_with(word));
                assert_eq!(!output.status.success(), gives_up, "{}", witness.manifest.title);
                continue;
            }
            let said = match imigate::files::read(&sandbox.path(arguments[0]).with_extension("res"))
                .and_then(|result| read_result(&result))
            {
                Ok(ResultFile::Answered { answer, .. }) if output.status.success() => {
                    Outcome::Answered(answer).to_string()
                }
                _ => "crashed".into(),
            };
            assert!(command.said.starts_with(&said), "{}: {said}", witness.manifest.title);
        }
    }
}

#[test]
#[ignore = "needs the real IMITATOR"]
fn a_model_of_fifty_locations_shrinks_within_the_default_budget() {
    let imitator = imitator();
    let sandbox = Sandbox::new();
    // Half way along, the environment must move and IMITATOR overlooks that.
    sandbox.write(
        "large.imi",
        large_model("x >= 1").replace("c25", "w25").replacen("w25, ", "", 1).replace("y <= p + 9", "x <= p"),
    );
    sandbox.write("win.imiprop", "property := #synth Win(accepting);");
    expect(0, sandbox.command("shrink large.imi win.imiprop --out small").env("IMITATOR", imitator));
    assert!(parse_model(&sandbox.read("small/model.imi")).locations().count() <= 4);
}

#[test]
#[ignore = "needs the real IMITATOR"]
fn a_run_says_which_changed_lines_it_tested() {
    let imitator = imitator();
    let sandbox = Sandbox::new();
    sandbox.write(
        "change.diff",
        "--- a/src/lib/AlgoDeadlockFree.ml\n+++ b/src/lib/AlgoDeadlockFree.ml\n@@ -81 +81 @@\n-a\n+b\n",
    );
    for (check, opening, count) in [("deadlock-referee", "Ran 1 of the 1 changed", 1), ("ef-referee", "Ran none", 0)] {
        let line = format!("run --check {check} --seed 1 --max-models 30 --diff change.diff --corpus corpus --out out");
        let said = expect(0, sandbox.command(&line).env("IMITATOR", &imitator));
        assert_contains(&said, opening);
        assert_eq!(said.contains("not tested"), count == 0);
        let lcov = sandbox.read("out/coverage.lcov");
        let file = lcov.split("SF:").find(|file| file.starts_with("src/lib/AlgoDeadlockFree.ml")).unwrap();
        assert_contains(file, &format!("\nDA:81,{count}\n"));
    }
}
