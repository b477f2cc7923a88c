//! `run`, against the built-in checker.

use std::collections::BTreeSet;

use imigate::check::Fault;
use imigate::record::{CheckStatus, FindingStatus, Record};
use imigate::triage::Lineage;

use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, files_below};

fn statuses(record: &Record) -> BTreeSet<FindingStatus> {
    record.findings.iter().map(|finding| finding.status).collect()
}

fn with_checkers() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, faults) in [
        ("sound", ""),
        ("strict", "dropped-strict-bound"),
        ("both", "dropped-strict-bound,forgotten-invariant"),
        ("crash", "crash"),
        ("hang", "hang"),
    ] {
        sandbox.checker(name, faults);
    }
    sandbox
}

#[test]
fn a_sound_checker_passes_every_check_that_it_supports() {
    let sandbox = with_checkers();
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
    let sandbox = with_checkers();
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
    let record = with_checkers().gate(1, "--imitator crash");
    assert!(
        matches!(&record.findings[..], [only] if matches!(only.witnesses[0].manifest.fault, Fault::Crash(_)) && only.transitions == 1)
    );
}

#[test]
fn jobs_and_executor_change_neither_the_models_nor_the_causes() {
    let sandbox = with_checkers();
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
    let sandbox = with_checkers();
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
fn a_bug_that_the_baseline_has_too_is_reported_and_passes() {
    let record = with_checkers().gate(0, "--imitator strict --baseline strict");
    assert!(!record.findings.is_empty() && record.findings.iter().all(|finding| finding.lineage == Lineage::Inherited));
}

#[test]
fn an_old_bug_does_not_hide_a_new_one_in_the_same_analysis() {
    let sandbox = with_checkers();
    sandbox.gate(1, "--imitator strict");
    sandbox.expect(0, "corpus add out");
    let record = sandbox.gate(1, "--imitator both --baseline strict");
    let [new] = record.failing().collect::<Vec<_>>()[..] else { panic!("{:#?}", record.findings) };
    sandbox.expect(0, &format!("replay --imitator strict out/{}", new.witness));
    sandbox.expect(1, &format!("replay --imitator both out/{}", new.witness));
}

#[test]
fn a_fix_passes_and_is_announced() {
    let sandbox = with_checkers();
    sandbox.expect(0, "run --check ef-referee --seed 1 --max-models 200 --imitator sound --baseline both --out out");
    assert_contains(&sandbox.read("out/summary.md"), "Good news: this build fixes `EF`");
}

#[test]
fn a_fix_that_only_a_law_shows_is_announced() {
    let sandbox = with_checkers();
    sandbox.impostor("unprojected", "sed -i 's/projectresult([a-z]*);*//' property.imiprop; checker");
    sandbox
        .expect(0, "run --check projection --seed 1 --max-models 30 --imitator sound --baseline unprojected --out out");
    assert_contains(&sandbox.read("out/summary.md"), "Good news: this build fixes");
}

#[test]
fn a_hang_is_a_finding_only_against_a_baseline_that_answers() {
    let sandbox = with_checkers();
    assert!(sandbox.gate(0, "--imitator hang").findings.is_empty());
    let record = sandbox.gate(1, "--imitator hang --baseline sound");
    assert!(
        matches!(&record.findings[..], [only] if only.witnesses[0].manifest.fault == Fault::Hang && only.transitions == 1)
    );
}

#[test]
fn a_failure_that_comes_and_goes_is_flaky_and_passes() {
    let sandbox = Sandbox::new();
    sandbox.impostor("moody", "echo >> \"$HOME/runs\"; [ $(($(wc -l < \"$HOME/runs\") % 3)) = 0 ] || FAULT='--fault dropped-strict-bound'; checker");
    assert_eq!(statuses(&sandbox.gate(0, "--imitator moody")), [FindingStatus::Flaky].into());
}

#[test]
fn a_crash_that_comes_and_goes_does_not_hide_a_regression() {
    let sandbox = with_checkers();
    let crash_once = "[ ! -f \"$HOME/once\" ] && grep -q l2 model.imi && : > \"$HOME/once\" && kill -SEGV $$";
    sandbox.impostor("shaky", &format!("{crash_once}; FAULT='--fault dropped-strict-bound'; checker"));
    let record = sandbox.gate(1, "--imitator shaky --baseline sound");
    assert!(
        sandbox.path("once").exists()
            && record.failing().all(|finding| finding.witnesses[0].manifest.fault.has_valuation())
    );
}

#[test]
fn losing_an_analysis_fails_the_gate_and_losing_an_option_is_a_warning() {
    let sandbox = with_checkers();
    let refusing = |name, test: &str| {
        sandbox.impostor(name, &format!("{test} && {{ echo '*** ERROR: not here' >&2; exit 1; }}; checker"));
        format!(
            "run --check ef-referee,ef-options --seed 1 --max-models 40 --out out --baseline sound --imitator {name}"
        )
    };
    sandbox.expect(1, &refusing("no-analysis", "grep -q AGnot property.imiprop"));
    assert!(sandbox.record("out").failing().all(|finding| finding.witnesses[0].manifest.fault == Fault::Refusal));
    let no_option = refusing("no-option", "echo \"$*\" | grep -q pruning");
    assert_contains(&sandbox.expect(0, &no_option), "no option `-no-cumulative-pruning`, though the baseline has");
}

#[test]
fn fixing_one_of_two_equally_wrong_answers_passes() {
    let sandbox = with_checkers();
    sandbox.impostor("half", "echo \"$*\" | grep -q pruning && FAULT='--fault dropped-strict-bound'; checker");
    sandbox.write(
        "imigate.yaml",
        "checks:\n  - name: pair\n    models: paper\n    relation: equal\n    sides:\n      - property: EF(accepting)\n      \
         - property: EF(accepting)\n        options: -no-cumulative-pruning\n",
    );
    sandbox.expect(
        0,
        "run --config imigate.yaml --check pair --seed 1 --max-models 80 --imitator half --baseline strict --out out",
    );
    assert!(sandbox.record("out").checks[0].counts.failures > 0);
}

#[test]
fn a_witness_that_fails_in_another_way_is_a_finding_of_its_own() {
    let sandbox = with_checkers();
    sandbox.gate(1, "--imitator strict");
    sandbox.expect(0, "corpus add out");
    let model = files_below(&sandbox.path("corpus"), "*/model.imi").remove(0);
    sandbox.impostor("worse", &format!("cmp -s model.imi '{}' && kill -SEGV $$; checker", model.display()));
    let record = sandbox.gate(1, "--imitator worse");
    assert!(matches!(&record.findings[..], [only] if only.witnesses[0].manifest.fault.is_bare_signal()));
}

#[test]
fn a_time_out_never_counts_as_a_fix() {
    let sandbox = with_checkers();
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
    let sandbox = with_checkers();
    assert_contains(
        &sandbox.expect(3, "run --imitator sound --check win-referee --out out"),
        "nothing reached a verdict",
    );
    assert_contains(&sandbox.read("out/junit.xml"), "<error type=\"untested\"");
}

#[test]
fn shards_split_the_models_and_merge_joins_their_causes() {
    let sandbox = with_checkers();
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
    let sandbox = with_checkers();
    sandbox.gate(0, "--imitator sound --shard 1/2");
    assert_contains(&sandbox.expect(3, "merge out --out all"), "shard 2/2 is missing");
}
