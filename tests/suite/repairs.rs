//! Fixes, reverts and repairs are green, and only what is proved fixed is called so.

use imigate::record::{FindingStatus, Gate, ReplayResult, merge};

use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, files_below, read, repository};

const STRICT: &str = "FAULT='--fault dropped-strict-bound'";
const NOT_FOUND: &str = "{ echo '*** ERROR: `Not_found` exception! Please insult the developers.'; exit 1; }";

/// The bug of `strict` is open in the corpus, and `masking` has it on every model but that of the witness.
fn with_open_bug() -> Sandbox {
    let sandbox = Sandbox::with_checkers();
    sandbox.gate(1, "--imitator strict");
    sandbox.expect(0, "corpus add out");
    sandbox.impostor("masking", &format!("cmp -s model.imi \"$HOME\"/corpus/*/model.imi || {STRICT}; checker"));
    sandbox
}

#[test]
fn a_bug_is_fixed_only_if_the_models_near_its_witness_pass_too() {
    let sandbox = with_open_bug();
    let said = sandbox.expect(0, "replay --imitator masking --out out");
    assert!(said.contains("Only masked") && !said.contains("Good news"), "{said}");
    assert_eq!(sandbox.record("out").replays[0].result, ReplayResult::Inconclusive);
    sandbox.expect(0, "replay --imitator masking --bisect corpus");
    assert_contains(&sandbox.expect(0, "replay --imitator sound --out out"), "Good news: this build has fixed");
    assert_eq!(sandbox.record("out").replays[0].result, ReplayResult::Passes);
}

#[test]
fn an_open_bug_that_the_baseline_masks_is_not_back_and_one_that_it_has_fixed_is() {
    let sandbox = with_open_bug();
    sandbox.gate(0, "--imitator strict --baseline masking");
    let record = sandbox.gate(1, "--imitator strict --baseline sound");
    assert_eq!(record.findings.iter().map(|finding| finding.status).collect::<Vec<_>>(), [FindingStatus::Regressed]);
}

#[test]
fn an_old_crash_that_new_syntax_reaches_is_old_and_one_that_needs_it_is_not() {
    let sandbox = Sandbox::new();
    let (new_syntax, refuse) = ("grep -q 'do {' model.imi", "{ echo '*** ERROR: Parsing error'; exit 1; }");
    let old_crash = format!("grep -q 'when .*>' model.imi && grep -q l2 model.imi && {NOT_FOUND}");
    let new_crash = format!("grep -q l2 model.imi && {new_syntax} && {NOT_FOUND}");
    let lacking = format!("! grep -q 'sync a goto' model.imi && {new_syntax} && {refuse}");
    sandbox.impostor("old-base", &format!("{lacking}; {old_crash}; checker"));
    sandbox.impostor("old", &format!("{old_crash}; checker"));
    sandbox.gate(0, "--imitator old --baseline old-base");
    sandbox.impostor("base", &format!("{lacking}; checker"));
    sandbox.impostor("new", &format!("{new_crash}; checker"));
    sandbox.gate(1, "--imitator new --baseline base");
    assert!(!sandbox.read("out/summary.md").contains("the baseline gets it right"));
}

#[test]
fn a_baseline_that_does_not_start_is_left_out_and_one_that_is_missing_is_an_error() {
    let sandbox = Sandbox::with_checkers();
    sandbox.executable("dead", "#!/bin/sh\necho 'Fatal error: exception Not_found' >&2; exit 2\n");
    sandbox.gate(0, "--imitator sound --baseline dead");
    assert_contains(&sandbox.read("out/summary.md"), "PASS, but it was tested without a baseline");
    sandbox.gate(1, "--imitator strict --baseline dead");
    sandbox.gate(3, "--imitator sound --baseline nowhere");
    assert_contains(&sandbox.gate(3, "--imitator dead --baseline sound").headline(), "is a broken build");
}

#[test]
fn a_check_that_both_builds_fail_is_named_and_blocks_nothing() {
    let sandbox = Sandbox::new();
    sandbox.impostor("broken", &format!("grep -q projectresult property.imiprop && {NOT_FOUND}; checker"));
    let run =
        "run --check ef-referee,projection --seed 1 --max-models 24 --imitator broken --baseline broken --out out";
    assert_contains(&sandbox.expect(0, run), "PASS, but `projection` tested nothing");
}

#[test]
fn a_record_keeps_failing_on_a_change_and_counts_only_the_cases_that_differ() {
    let sandbox = Sandbox::with_checkers();
    sandbox.impostor("miscounting", "checker; sed -i 's/parameters : 2/parameters : 3/' model.res");
    let mut record = sandbox.gate(1, "--imitator miscounting --baseline sound --fail-on change");
    assert_eq!(merge(vec![record.clone()]).unwrap().verdict, Gate::Fail);
    record.conclude();
    assert_eq!(record.verdict, Gate::Fail);
    let evidence = &serde_json::from_str::<serde_json::Value>(&sandbox.read("out/report.json")).unwrap()["evidence"];
    let (differing, compared) = (&evidence["changes"][0]["count"], &evidence["compared"]);
    assert_ne!(differing, compared);
    assert_contains(&sandbox.read("out/summary.md"), &format!("{differing} of {compared} cases get another answer"));
}

#[test]
fn a_case_with_several_runs_counts_once_as_a_difference() {
    let sandbox = Sandbox::with_checkers();
    sandbox.impostor("miscounting", "checker; sed -i 's/parameters : /parameters : 1/' model.res");
    sandbox.expect(
        0,
        "run --check scaling --seed 1 --max-models 8 --jobs 1 --out out --imitator miscounting --baseline sound",
    );
    let evidence = &serde_json::from_str::<serde_json::Value>(&sandbox.read("out/report.json")).unwrap()["evidence"];
    assert_eq!(evidence["changes"][0]["count"], evidence["differing"]);
}

#[test]
fn a_run_that_is_too_short_asks_for_more_time() {
    let sandbox = Sandbox::new();
    sandbox.impostor("slow", "sleep 0.6; checker");
    assert_contains(&sandbox.expect(3, "run --imitator slow --budget 1ms --out out"), "needs a larger budget");
}

#[test]
fn a_baseline_is_right_to_refuse_an_invalid_model_only_if_it_has_parsed_it() {
    let sandbox = Sandbox::new();
    for file in files_below(&repository("corpus/language-undeclared-controllable-crash"), "*") {
        sandbox.write(&format!("corpus/invalid/{}", file.file_name().unwrap().display()), read(&file));
    }
    let on_it = "cmp -s model.imi \"$HOME\"/corpus/invalid/model.imi &&";
    sandbox.impostor("head", &format!("{on_it} {NOT_FOUND}; checker"));
    for (error, reason) in [("Parsing error", "as a syntax error"), ("Not declared", "the baseline gets it right")] {
        sandbox.impostor("base", &format!("{on_it} {{ echo '*** ERROR: {error}'; exit 1; }}; checker"));
        let run = "run --check ef-referee --seed 1 --max-models 3 --imitator head --baseline base --out out";
        assert_contains(&sandbox.expect(1, run), reason);
    }
}

#[test]
fn a_bug_that_only_a_new_default_hides_is_masked() {
    let sandbox = with_open_bug();
    sandbox.impostor("switched", &format!("case \"$*\" in *-as-before*) {STRICT};; esac; checker"));
    sandbox.write(
        ".imigate/a.yaml",
        "defaults: { EF: -no-cumulative-pruning }\noptions: { -as-before: { undoes: -no-cumulative-pruning } }",
    );
    assert_contains(&sandbox.expect(0, "replay --imitator switched --out out"), "Only masked");
}

#[test]
fn a_crash_of_the_model_is_old_though_the_baseline_cannot_read_its_property() {
    let sandbox = Sandbox::new();
    let crash = format!("grep -q l2 model.imi && {NOT_FOUND}");
    let lacking = "grep -q 'EF(False)' property.imiprop || { echo '*** ERROR: Parsing error'; exit 1; }";
    let on_larger = |body: &str| format!("grep -q l2 model.imi && {{ {body}; }}; checker");
    sandbox.impostor("head", &format!("{crash}; checker"));
    sandbox.impostor("crashing", &on_larger(&format!("{lacking}; {crash}")));
    sandbox.impostor("sound", &on_larger(lacking));
    sandbox.gate(0, "--imitator head --baseline crashing");
    sandbox.gate(1, "--imitator head --baseline sound");
}

#[test]
fn a_new_analysis_that_shares_the_bug_of_an_old_one_is_not_to_blame() {
    let sandbox = Sandbox::new();
    sandbox.write("config.yaml", "checks: [{ name: new, relation: referee, sides: [{ property: AGnot($goal) }] }]");
    let (is_new, refuse) = ("grep -q AGnot property.imiprop", "{ echo '*** ERROR: Parsing error'; exit 1; }");
    // The old analysis needs a larger model for it.
    let old_bug = format!("[ $(grep -c when model.imi) -gt 1 ] && {STRICT}");
    sandbox.impostor("head", &format!("{is_new} && {STRICT}; {old_bug}; checker"));
    sandbox.impostor("faulty", &format!("{is_new} && {refuse}; {old_bug}; checker"));
    sandbox.impostor("sound", &format!("{is_new} && {refuse}; checker"));
    let run = "run --config config.yaml --check new --seed 1 --max-models 40 --jobs 1 --imitator head --baseline";
    sandbox.expect(0, &format!("{run} faulty"));
    sandbox.expect(1, &format!("{run} sound"));
}

#[test]
fn a_new_fault_on_the_witness_of_a_bug_that_the_baseline_has_is_not_that_bug() {
    let sandbox = with_open_bug();
    sandbox.impostor("worse", &format!("{STRICT}; checker; sed -i '/BEGIN CONSTRAINT/,/END CONSTRAINT/c BEGIN CONSTRAINT\\nTrue\\nEND CONSTRAINT' model.res"));
    let record = sandbox.gate(1, "--imitator worse --baseline strict");
    assert_eq!(record.failing().map(|finding| finding.status).collect::<Vec<_>>(), [FindingStatus::New]);
}
