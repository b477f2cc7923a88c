//! Coverage as a user meets it, and the faults that the benchmark plants.

#[path = "../../benches/faults/mutate.rs"]
mod mutate;

use serde_json::{Value, json};

use crate::support::Sandbox;
use crate::support::sandbox::assert_contains;

const DIFF: &str = "--- a/src/State.ml\n+++ b/src/State.ml\n@@ -7 +7 @@\n-old\n+new\n";
const RUN: &str = "run --check ef-referee --seed 1 --max-models 20 --jobs 1";

/// Edits a run's record, since the built-in checker has no lines to measure.
fn with_coverage(sandbox: &Sandbox, out: &str, coverage: impl FnOnce(&Value) -> Value) {
    let name = format!("{out}/report.json");
    let mut report: Value = serde_json::from_str(&sandbox.read(&name)).unwrap();
    report["coverage"] = coverage(&report);
    sandbox.write(&name, report.to_string());
}

fn shard(ran: &str, missed: &str) -> Value {
    let lines = json!({ "src/State.ml": { "ran": ran, "missed": missed } });
    json!({ "cases": 1000, "cases_on_change": if ran.is_empty() { 0 } else { 700 }, "change": lines, "files": lines })
}

#[test]
fn a_binary_that_cannot_be_measured_is_still_tested_and_the_run_says_why() {
    let sandbox = Sandbox::with_checkers();
    sandbox.write("change.diff", DIFF);
    sandbox.expect(0, &format!("{RUN} --imitator sound --out earlier"));
    with_coverage(&sandbox, "earlier", |_| shard("7", "8"));
    sandbox.expect(0, "merge earlier --out out");
    assert!(sandbox.path("out/coverage.lcov").exists());
    let said = sandbox.expect(0, &format!("{RUN} --imitator sound --diff change.diff --out out"));
    assert_eq!(said.matches("was not measured: the binary is a script").count(), 1, "{said}");
    assert!(!said.contains("change was not tested") && !sandbox.path("out/coverage.lcov").exists());
}

#[test]
fn a_file_that_is_no_diff_is_refused() {
    let sandbox = Sandbox::with_checkers();
    sandbox.write("names.txt", "src/State.ml\n");
    assert_contains(&sandbox.expect(2, &format!("{RUN} --imitator sound --diff names.txt")), "is not a unified diff");
}

#[test]
fn shards_merge_their_lines_and_an_untested_change_is_named_but_passes() {
    let sandbox = Sandbox::with_checkers();
    (1..=2).for_each(|part| _ = sandbox.expect(0, &format!("{RUN} --imitator sound --shard {part}/2 --out {part}")));
    with_coverage(&sandbox, "1", |_| shard("7", "8 9 10"));
    with_coverage(&sandbox, "2", |_| shard("8", "7 9 10"));
    let opening = "Ran 2 of the 4 changed lines that can be measured, in 1,400 of 2,000 cases.";
    assert_contains(&sandbox.expect(0, "merge 1 2 --out all"), "never ran: src/State.ml: 9–10");
    assert_eq!(sandbox.read("all/summary.md").lines().nth(2), Some(opening));
    assert_contains(&sandbox.read("all/report.html"), opening);
    assert_contains(&sandbox.read("all/coverage.lcov"), "DA:7,1\nDA:8,1\nDA:9,0\nDA:10,0\n");

    ["1", "2"].iter().for_each(|part| with_coverage(&sandbox, part, |_| shard("", "7")));
    assert_contains(sandbox.expect(0, "merge 1 2 --out all").lines().last().unwrap(), "not tested");
    with_coverage(&sandbox, "1", |_| shard("1-99999999", ""));
    assert_contains(&sandbox.expect(2, "merge 1 2 --out all"), "expected line numbers");
}

#[test]
fn a_changed_file_that_the_binary_lacks_is_named_and_gets_no_plain_pass() {
    let sandbox = Sandbox::with_checkers();
    sandbox.expect(0, &format!("{RUN} --imitator sound --out out"));
    let mut coverage = shard("7", "8");
    coverage["change"] = json!({ "other/State.ml": { "unknown": "7" } });
    with_coverage(&sandbox, "out", |_| coverage);
    let said = sandbox.expect(0, "merge out --out all");
    assert_contains(said.lines().last().unwrap(), "may not have been tested");
    for report in [said, sandbox.read("all/summary.md")] {
        assert_contains(&report, "The binary has no line of `other/State.ml`.");
        assert_contains(&report, "its paths look like `src/State.ml`");
    }
}

#[test]
fn a_finding_says_where_to_look() {
    let sandbox = Sandbox::with_checkers();
    sandbox.gate(1, "--imitator strict");
    let pointer = json!({ "changed_lines": [{ "file": "src/State<script>.ml", "line": 7 }] });
    let cause = |report: &Value| report["findings"][0]["id"].as_str().unwrap().to_owned();
    with_coverage(&sandbox, "out", |report| json!({ "pointers": { cause(report): pointer } }));
    let said = sandbox.expect(1, "merge out --out all");
    assert_contains(&said, "Changed lines that the witness runs: src/State<script>.ml:7");
    assert_contains(&sandbox.read("all/summary.md"), "`src/State<script>.ml:7`");
    let page = sandbox.read("all/report.html");
    assert!(page.contains(".ml:7") && !page.contains("<script"));
}

fn planted(line: &str) -> Vec<String> {
    mutate::changes(line, &mutate::code_only(line))
}

#[test]
fn a_planted_fault_changes_one_whole_token() {
    assert_eq!(
        planted("if a <= b && not c1 then"),
        ["if a < b && not c1 then", "if a <= b || not c1 then", "if a <= b &&  c1 then"]
    );
    assert_eq!(planted("let nothing = List.rev_map f x10 in"), [""; 0]);
    assert_eq!(planted("\tseen := x :: !seen;"), ["\tif false then seen := x :: !seen;"]);
}

#[test]
fn no_fault_is_planted_in_a_comment_a_string_or_logging() {
    assert_eq!(
        planted(r#"f "é \" true" '"' (* a < b (* "*)" *) 0 *) false"#),
        [r#"f "é \" true" '"' (* a < b (* "*)" *) 0 *) true"#]
    );
    assert_eq!(planted("if a < b then print_message Verbose_low text;"), [""; 0]);
}
