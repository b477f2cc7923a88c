//! Builds that are broken, and must not pass, and sound ones that must.

use imigate::check::Fault;
use imigate::record::{CheckStatus, FindingStatus, ReplayResult};

use crate::support::Sandbox;
use crate::support::sandbox::assert_contains;

const STRICT: &str = "FAULT='--fault dropped-strict-bound'";
const NOT_FOUND: &str = "{ echo '*** ERROR: `Not_found` exception! Please insult the developers.'; exit 1; }";

/// With the one cause of the checker `strict` in its corpus.
fn with_known_cause() -> (Sandbox, String) {
    let sandbox = Sandbox::with_checkers();
    let cause = sandbox.gate(1, "--imitator strict").findings[0].id.short().to_owned();
    sandbox.expect(0, "corpus add out");
    (sandbox, cause)
}

#[test]
fn a_mute_never_covers_what_the_baseline_gets_right() {
    let (sandbox, cause) = with_known_cause();
    sandbox.expect(0, &format!("corpus mute {cause} --reason duplicate"));
    sandbox.gate(0, "--imitator strict");
    let record = sandbox.gate(1, "--imitator strict --baseline sound");
    assert!(record.failing().all(|finding| finding.id.short() != cause && finding.muted.is_none()));
    assert_contains(&sandbox.read("out/summary.md"), "the baseline gets it right");
    sandbox.expect(1, "merge out --out merged");
    assert!(sandbox.record("merged").failing().all(|finding| finding.id.short() != cause));
}

#[test]
fn a_weaker_label_is_a_finding_and_closes_nothing() {
    let (sandbox, _) = with_known_cause();
    sandbox.impostor("timid", "checker; grep -q l3 model.imi || sed -i 's/: exact/: possibly invalid/' model.res");
    let record = sandbox.gate(1, "--imitator timid --baseline sound");
    let [finding] = record.failing().collect::<Vec<_>>()[..] else { panic!("{:#?}", record.findings) };
    assert_eq!(finding.title, "EF claims less than it did, with a weaker label");
    assert_eq!(record.replays[0].result, ReplayResult::Inconclusive);
    sandbox.expect(1, &format!("replay --imitator timid out/{}", finding.witness));
    sandbox.expect(0, &format!("replay --imitator sound out/{}", finding.witness));
}

#[test]
fn refusing_a_fixed_witness_fails_without_a_baseline() {
    let (sandbox, cause) = with_known_cause();
    sandbox.expect(0, &format!("corpus set-status {cause} fixed"));
    let refuse = "cmp -s model.imi \"$HOME\"/corpus/*/model.imi && { echo '*** ERROR: not here'; exit 1; }";
    sandbox.impostor("refusing", &format!("{refuse}; checker"));
    let record = sandbox.gate(1, "--imitator refusing");
    assert!(
        matches!(&record.findings[..], [only] if only.status == FindingStatus::Regressed && only.witnesses[0].manifest.fault == Fault::Refusal)
    );
    sandbox.gate(0, "--imitator refusing --baseline refusing");
}

#[test]
fn a_known_crash_covers_only_cases_with_its_trigger() {
    let sandbox = Sandbox::new();
    sandbox.impostor(
        "projecting",
        &format!("grep -q projectresult property.imiprop && grep -q sync model.imi && {NOT_FOUND}; checker"),
    );
    sandbox.expect(1, "run --check projection --seed 1 --max-models 20 --imitator projecting --out out");
    assert_eq!(sandbox.record("out").findings[0].title, "EF crashes, with projectresult: `Not_found` exception");
    sandbox.expect(0, "corpus add out");
    sandbox.impostor(
        "plain",
        &format!("grep -q projectresult property.imiprop || grep -q 'do {{' model.imi && {NOT_FOUND}; checker"),
    );
    assert_eq!(sandbox.gate(1, "--imitator plain").count(FindingStatus::New), 1);
}

#[test]
fn the_generator_steers_round_an_old_crash_and_finds_the_bug_behind_it() {
    let sandbox = Sandbox::new();
    let crash = format!("grep -q controllable model.imi && {NOT_FOUND}");
    sandbox.impostor("base", &format!("{crash}; checker"));
    sandbox.impostor("head", &format!("{crash}; {STRICT}; checker"));
    sandbox.write("imigate.yaml", "models:\n  mixed: {locations: 2..4, controllable: 1}\n");
    sandbox.gate(1, "--config imigate.yaml --imitator head --baseline base");
    assert_contains(&sandbox.read("out/summary.md"), "without controllable actions");
}

#[test]
fn a_check_that_an_old_crash_eats_is_untested() {
    let sandbox = Sandbox::new();
    sandbox.impostor("broken", &format!("grep -q 'sync a goto' model.imi || {NOT_FOUND}; checker"));
    let record = sandbox.gate(3, "--imitator broken --baseline broken");
    assert_eq!((record.verdicts(), record.checks[0].status), (0, CheckStatus::Inconclusive));
    assert_contains(&record.headline(), "`ef-referee` is untested");
}

#[test]
fn a_fixed_witness_that_fails_in_another_way_on_both_builds_blocks_nothing() {
    let (sandbox, cause) = with_known_cause();
    sandbox.expect(0, &format!("corpus set-status {cause} fixed"));
    sandbox.impostor("other", &format!("cmp -s model.imi \"$HOME\"/corpus/*/model.imi && {NOT_FOUND}; checker"));
    sandbox.gate(0, "--imitator other --baseline other");
    sandbox.gate(1, "--imitator other --baseline sound");
}

#[test]
fn one_fixed_answer_does_not_excuse_many_worse_ones() {
    let sandbox = Sandbox::with_checkers();
    let base = format!(
        "if grep -q l2 model.imi; then grep -q l5 model.imi && FAULT='--fault crash'; else {STRICT}; fi; checker"
    );
    sandbox.impostor("base", &base);
    let record = sandbox.gate(1, "--imitator strict --baseline base");
    assert!(!record.fixes.is_empty() && record.uncovered.is_empty());
}

#[test]
fn an_old_crash_that_a_fix_uncovers_is_excused() {
    let sandbox = Sandbox::new();
    sandbox.impostor("head", "FAULT='--fault crash'; checker");
    sandbox
        .impostor("base", &format!("if grep -q l2 model.imi; then {STRICT}; else FAULT='--fault crash'; fi; checker"));
    sandbox.write(
        "imigate.yaml",
        "models:\n  mixed: {locations: 3..4, clocks: 2, reset: 0.02, guard: 1, invariant: 0.8}\n",
    );
    let record = sandbox.gate(0, "--config imigate.yaml --imitator head --baseline base");
    assert_contains(&record.uncovered[0].summary, "crashes");
}

#[test]
fn a_budget_that_ends_before_the_models_do_is_named() {
    let sandbox = Sandbox::with_checkers();
    let mut command =
        sandbox.command("run --check ef-referee --max-models 100000 --budget 1s --imitator sound --out out");
    command.output().unwrap();
    let record = sandbox.record("out");
    // On a very busy machine the second may not last through the probe, which is a gap of its own.
    assert!(record.checks.is_empty() || record.warnings.join("\n").contains("short of the 100000 that were asked for"));
}

#[test]
fn a_change_of_behaviour_is_reported_and_fails_the_gate_on_request() {
    let sandbox = Sandbox::with_checkers();
    sandbox.impostor("miscounting", "checker; sed -i 's/parameters : 2/parameters : 3/' model.res");
    sandbox.gate(0, "--imitator sound --baseline sound --fail-on change");
    assert_contains(&sandbox.read("out/summary.md").to_lowercase(), "behaves as the base commit on");
    sandbox.gate(0, "--imitator miscounting --baseline sound");
    assert_contains(&sandbox.read("out/summary.md"), "+ Number of parameters");
    sandbox.gate(1, "--imitator miscounting --baseline sound --fail-on change");
    sandbox.expect(1, "merge out --out merged");
}
