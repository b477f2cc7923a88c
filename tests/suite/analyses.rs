//! The analyses, modes and exports beyond plain synthesis.

use imigate::record::{CheckStatus, FindingStatus, Record};

use crate::support::sandbox::{assert_contains, expect};
use crate::support::{Sandbox, real_imitator, repository};

const ORACLES: &str =
    "patterns,non-zeno,optimum-referee,preservation,cartography,example-runs,win-strategy,state-space,exports";

fn statuses(record: &Record) -> Vec<CheckStatus> {
    record.checks.iter().map(|check| check.status).collect()
}

#[test]
fn derived_pairs_pass_on_a_sound_checker_and_what_it_lacks_is_skipped() {
    let sandbox = Sandbox::with_checkers();
    sandbox.expect(0, "run --imitator sound --check every-pair,patterns --seed 1 --max-models 60 --out out");
    assert_eq!(statuses(&sandbox.record("out")), [CheckStatus::Passed, CheckStatus::Skipped]);
}

#[test]
fn a_fault_that_derived_pairs_meet_is_one_plain_finding() {
    let sandbox = Sandbox::with_checkers();
    sandbox.expect(1, "run --imitator strict --check every-pair --seed 1 --max-models 400 --out out");
    let record = sandbox.record("out");
    let [finding] = &record.findings[..] else { panic!("{:#?}", record.findings) };
    assert_contains(&finding.title, "EF includes valuations");
}

#[test]
#[ignore = "needs the real IMITATOR"]
fn each_oracle_judges_the_reference_build_and_meets_known_causes_only() {
    let imitator = real_imitator().expect("set IMITATOR");
    let sandbox = Sandbox::new();
    let line = format!("run --check {ORACLES} --seed 1 --max-models 32 --out out");
    expect(0, sandbox.command(&line).arg("--corpus").arg(repository("corpus")).env("IMITATOR", imitator));
    let record = sandbox.record("out");
    assert!(!statuses(&record).contains(&CheckStatus::Skipped));
    assert!(record.findings.iter().all(|finding| finding.status == FindingStatus::Known));
}
