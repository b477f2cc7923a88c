//! `run`, against the built-in checker.

use std::collections::BTreeSet;

use imigate::check::Fault;
use imigate::record::{CheckStatus, FindingStatus, Record};

use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, files_below};

fn statuses(record: &Record) -> BTreeSet<FindingStatus> {
    record.findings.iter().map(|finding| finding.status).collect()
}

#[test]
fn a_sound_checker_passes_every_check_that_it_supports() {
    let sandbox = Sandbox::with_checkers();
    sandbox.expect(0, "run --imitator sound --seed 2 --max-models 40 --out out");
    let record = sandbox.record("out");
    let check = |name: &str| record.checks.iter().find(|check| check.name.0 == name).unwrap();
    assert!(record.findings.is_empty() && record.checks.iter().all(|check| check.counts.refused == 0));
    assert_eq!(
        ["ef-options", "projection", "win-convex-hull"].map(|name| check(name).status),
        [CheckStatus::Passed, CheckStatus::Passed, CheckStatus::Skipped]
    );
    assert_contains(check("af-referee").note.as_ref().unwrap(), "does not accept `#synth AF(accepting)`");
}

#[test]
fn a_wrong_answer_fails_the_gate_once_and_leaves_a_witness() {
    let sandbox = Sandbox::with_checkers();
    let record = sandbox.gate(1, "--imitator strict");
    let [finding] = &record.findings[..] else { panic!("{:#?}", record.findings) };
    assert!(
        finding.status == FindingStatus::New && finding.hits > 1 && (finding.locations, finding.transitions) == (2, 1)
    );
    assert_eq!(record.checks[0].counts.models, 80, "the search goes on after a finding");
    for file in ["model.imi", "a.imiprop", "witness.yaml", "original.imi"] {
        assert!(sandbox.path(format!("out/{}/{file}", finding.witness)).is_file(), "{file}");
    }
    assert_contains(&sandbox.read("out/junit.xml"), "<failure type=\"new\"");
}

#[test]
fn a_crash_is_shrunk_like_any_other_finding() {
    let record = Sandbox::with_checkers().gate(1, "--imitator crash");
    assert!(
        matches!(&record.findings[..], [only] if matches!(only.witnesses[0].manifest.fault, Fault::Crash(_)) && only.transitions == 1)
    );
}

#[test]
fn jobs_and_executor_change_neither_the_models_nor_the_causes() {
    let sandbox = Sandbox::with_checkers();
    let outcome = |arguments: &str| {
        sandbox.expect(
            1,
            &format!("run --imitator strict --check ef-referee --seed 1 --max-models 40 --out out {arguments}"),
        );
        sandbox.record("out").findings.into_iter().map(|finding| (finding.id, finding.first_model)).collect::<Vec<_>>()
    };
    assert_eq!(outcome("--jobs 1 --executor spawn"), outcome("--jobs 3"));
}

#[test]
fn a_witness_goes_from_new_to_known_to_fixed_to_regressed() {
    let sandbox = Sandbox::with_checkers();
    let id = sandbox.gate(1, "--imitator strict").findings[0].id.clone();
    sandbox.expect(0, "corpus add out");
    assert_eq!(statuses(&sandbox.gate(0, "--imitator strict")), [FindingStatus::Known].into());
    assert_contains(&sandbox.read("out/junit.xml"), "<skipped");
    assert_eq!(statuses(&sandbox.gate(1, "--imitator strict --baseline sound")), [FindingStatus::Regressed].into());
    assert_contains(&sandbox.expect(0, "replay --imitator sound"), "now passes");
    sandbox.expect(0, &format!("corpus set-status {} fixed", id.short()));
    assert!(sandbox.gate(0, "--imitator sound").findings.is_empty());
    let again = sandbox.gate(1, "--imitator strict");
    assert_eq!((statuses(&again), &again.findings[0].id), ([FindingStatus::Regressed].into(), &id));
    assert_eq!(
        statuses(&sandbox.gate(0, "--imitator strict --baseline strict")),
        [FindingStatus::Known].into(),
        "this change did not bring it back"
    );
}

#[test]
fn a_failure_that_comes_and_goes_is_flaky_and_passes() {
    let sandbox = Sandbox::new();
    sandbox.impostor("moody", "echo >> \"$HOME/runs\"; [ $(($(wc -l < \"$HOME/runs\") % 3)) = 0 ] || FAULT='--fault dropped-strict-bound'; checker");
    assert_eq!(statuses(&sandbox.gate(0, "--imitator moody")), [FindingStatus::Flaky].into());
}

#[test]
fn a_witness_that_fails_in_another_way_is_a_finding_of_its_own() {
    let sandbox = Sandbox::with_checkers();
    sandbox.gate(1, "--imitator strict");
    sandbox.expect(0, "corpus add out");
    let model = files_below(&sandbox.path("corpus"), "*/model.imi").remove(0);
    sandbox.impostor("worse", &format!("cmp -s model.imi '{}' && kill -SEGV $$; checker", model.display()));
    let record = sandbox.gate(1, "--imitator worse");
    assert!(matches!(&record.findings[..], [only] if only.witnesses[0].manifest.fault.is_bare_signal()));
}

#[test]
fn a_time_out_never_counts_as_a_fix() {
    let sandbox = Sandbox::with_checkers();
    sandbox.gate(1, "--imitator strict");
    sandbox.impostor("stuck", "grep -q 'x <= 2' model.imi && checker || while :; do :; done");
    let witness = files_below(&sandbox.path("out"), "findings/*").remove(0);
    let replay = |code, binary: &str| {
        crate::support::sandbox::expect(
            code,
            sandbox.command(&format!("replay --bisect --imitator {binary}")).arg(&witness),
        )
    };
    assert!(!replay(125, "stuck").contains("now passes"));
    replay(125, "missing");
    replay(1, "strict");
    replay(0, "sound");
}

#[test]
fn a_run_that_can_ask_nothing_is_not_green() {
    let sandbox = Sandbox::with_checkers();
    assert_contains(
        &sandbox.expect(3, "run --imitator sound --check win-referee --out out"),
        "nothing reached a verdict",
    );
    assert_contains(&sandbox.read("out/junit.xml"), "<error type=\"untested\"");
}

#[test]
fn shards_split_the_models_and_merge_joins_their_causes() {
    let sandbox = Sandbox::with_checkers();
    let index =
        |shard: u64| sandbox.record(&format!("shard{shard}")).findings[0].witnesses[0].manifest.origin.model.unwrap().0;
    for shard in 1..=2 {
        sandbox.expect(
            1,
            &format!(
                "run --imitator strict --check ef-referee --seed 1 --max-models 80 --shard {shard}/2 --out shard{shard}"
            ),
        );
        assert_eq!(index(shard) % 2, shard - 1);
    }
    sandbox.expect(1, "merge shard1 shard2 --out all");
    let merged = sandbox.record("all");
    assert_eq!((merged.findings.len(), merged.checks[0].counts.models), (1, 160));
    assert!(sandbox.path("all").join(&merged.findings[0].witness).join("model.imi").is_file());
    assert_contains(&sandbox.expect(2, "merge shard1 shard1 --out all"), "given twice");
}

#[test]
fn a_missing_shard_is_named_and_keeps_the_merge_from_passing() {
    let sandbox = Sandbox::with_checkers();
    sandbox.gate(0, "--imitator sound --shard 1/2");
    assert_contains(&sandbox.expect(3, "merge out --out all"), "shard 2/2 is missing");
}
