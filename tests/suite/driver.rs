//! The driver and the referee, on outputs that the reference build gave for our own models.

use std::path::{Path, PathBuf};

use imigate::referee::Game;

use crate::referee::assert_truth;
use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, parse_model, read, repository};

/// Known wrong answers: the fixture, the true set, and what `judge` says.
pub const WRONG_ANSWERS: [(&str, &str, &str); 7] = [
    ("af-waits-for-ever", "False", "a run may wait for ever"),
    ("win-accepting-start", "True", "claims a loss; the game is won"),
    ("win-double-inclusion", "True", "IMITATOR warns"),
    ("win-pruned-forced-move", "True", "claims a loss; the game is won"),
    ("win-target-invariant", "p < 3", "at p = 3, `Win` claims a win; the game is lost"),
    ("win-truncated-but-exact", "True", "claims a loss; the game is won"),
    ("win-two-resets", "True", "claims a loss; the game is won"),
];

fn fixture(name: &str) -> PathBuf {
    repository("tests/fixtures/recorded").join(name)
}

#[track_caller]
pub fn judge(name: &str, code: i32, imitator: Option<&Path>) -> String {
    let (sandbox, folder) = (Sandbox::new(), fixture(name));
    let replay =
        "cat \"$R/output.log\"; [ ! -f \"$R/model.res\" ] || cp \"$R/model.res\" .; exit \"$(cat \"$R/status\")\"";
    sandbox.impostor(
        "recorded",
        &format!(
            "R='{}'; if cmp -s model.imi \"$R/model.imi\" || grep -q start model.imi; then {replay}; else checker; fi",
            folder.display()
        ),
    );
    let mut command = sandbox.command("judge --executor spawn --imitator");
    command
        .arg(imitator.unwrap_or(Path::new("recorded")))
        .args(["model.imi", "property.imiprop"].map(|file| folder.join(file)));
    crate::support::sandbox::expect(code, command.arg(format!("--options={}", read(folder.join("options")).trim())))
}

#[test]
fn the_referee_knows_the_right_answer_in_each_known_case() {
    for (name, truth, _) in WRONG_ANSWERS {
        assert_truth(
            &parse_model(&read(fixture(name).join("model.imi"))),
            &read(fixture(name).join("property.imiprop")),
            Game::Forced,
            truth,
        );
    }
}

#[test]
fn judge_refutes_each_recorded_wrong_answer() {
    WRONG_ANSWERS.iter().for_each(|(name, _, verdict)| assert_contains(&judge(name, 1, None), verdict));
}

#[test]
fn recorded_right_answers_pass() {
    assert_contains(&judge("two-parameters", 0, None), " OR ");
    assert_contains(&judge("depth-limit", 0, None), "possible under-approximation");
    assert_contains(&judge("no-initial-state", 0, None), "Right to refuse the model");
}

#[test]
fn a_recorded_internal_error_is_a_crash() {
    assert_contains(&judge("internal-error", 1, None), "crashed: Fatal internal error");
}

#[test]
fn recorded_refusals_are_no_verdicts() {
    assert_contains(&judge("unknown-option", 2, None), "unknown option");
    assert_contains(&judge("bad-option-value", 2, None), "is not valid");
    assert_contains(&judge("not-implemented", 3, None), "non-implemented");
}
