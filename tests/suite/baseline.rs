//! `run --baseline`: red for what the change broke, and for nothing else.

use imigate::check::Fault;
use imigate::record::Record;
use imigate::triage::Lineage;

use crate::support::Sandbox;
use crate::support::sandbox::assert_contains;

const STRICT: &str = "FAULT='--fault dropped-strict-bound'";
const RARE_CRASH: &str = "grep -q l5 model.imi && FAULT='--fault crash'";

/// The checker `strict`, against a baseline that does one thing on models with a third location and another on the rest.
#[track_caller]
fn strict_against(code: i32, on_large: &str, on_small: &str) -> Record {
    let sandbox = Sandbox::with_checkers();
    sandbox.impostor("base", &format!("if grep -q l2 model.imi; then {on_large}; else {on_small}; fi; checker"));
    sandbox.gate(code, "--imitator strict --baseline base")
}

#[test]
fn moving_an_old_bug_passes_only_if_it_then_spoils_fewer_answers() {
    let sandbox = Sandbox::new();
    sandbox.impostor("seldom", &format!("grep -q l2 model.imi && ! grep -q l4 model.imi || {STRICT}; checker"));
    sandbox.impostor("often", &format!("grep -q l4 model.imi || {STRICT}; checker"));
    assert_eq!(sandbox.gate(0, "--imitator seldom --baseline often").uncovered.len(), 1);
    assert!(!sandbox.gate(1, "--imitator often --baseline seldom").fixes.is_empty());
}

#[test]
fn a_crash_of_the_baseline_that_comes_and_goes_is_not_announced_as_fixed() {
    let sandbox = Sandbox::with_checkers();
    sandbox.impostor("shaky", "[ -z \"$OCAMLRUNPARAM\" ] && grep -q l3 model.imi && kill -SEGV $$; checker");
    assert_eq!(sandbox.gate(0, "--imitator sound --baseline shaky").fixes, []);
}

#[test]
fn a_fix_does_not_excuse_a_bug_that_the_baseline_lacks() {
    let record = strict_against(1, RARE_CRASH, "true");
    assert!(!record.fixes.is_empty() && record.uncovered.is_empty());
}

#[test]
fn spreading_an_old_bug_without_fixing_anything_fails() {
    let record = strict_against(1, "true", STRICT);
    assert!(record.fixes.is_empty() && record.uncovered.is_empty());
}

#[test]
fn a_bug_that_the_baseline_has_too_is_reported_and_passes() {
    let record = Sandbox::with_checkers().gate(0, "--imitator strict --baseline strict");
    assert!(!record.findings.is_empty() && record.findings.iter().all(|finding| finding.lineage == Lineage::Inherited));
}

#[test]
fn an_old_bug_does_not_hide_a_new_one_in_the_same_analysis() {
    let sandbox = Sandbox::with_checkers();
    sandbox.gate(1, "--imitator strict");
    sandbox.expect(0, "corpus add out");
    let record = sandbox.gate(1, "--imitator both --baseline strict");
    let [new] = record.failing().collect::<Vec<_>>()[..] else { panic!("{:#?}", record.findings) };
    sandbox.expect(0, &format!("replay --imitator strict out/{}", new.witness));
    let said = sandbox.expect(1, &format!("replay --imitator both out/{}", new.witness));
    assert!(said.ends_with("FAIL: a witness fails\n") && !said.contains("PASS"), "{said}");
}

#[test]
fn a_fix_passes_and_is_announced() {
    let sandbox = Sandbox::with_checkers();
    sandbox.expect(0, "run --check ef-referee --seed 1 --max-models 200 --imitator sound --baseline both --out out");
    assert_contains(&sandbox.read("out/summary.md"), "Good news: this build fixes `EF`");
}

#[test]
fn a_fix_that_only_a_law_shows_is_announced() {
    let sandbox = Sandbox::with_checkers();
    sandbox.impostor("unprojected", "sed -i 's/projectresult([a-z]*);*//' property.imiprop; checker");
    sandbox
        .expect(0, "run --check projection --seed 1 --max-models 30 --imitator sound --baseline unprojected --out out");
    assert_contains(&sandbox.read("out/summary.md"), "Good news: this build fixes");
}

#[test]
fn a_regression_that_is_left_unconfirmed_is_not_green() {
    let sandbox = Sandbox::with_checkers();
    // Only the later confirmations set this variable.
    let interrupt = "[ -n \"$OCAMLRUNPARAM\" ] && kill -TERM $PPID && sleep 60";
    sandbox.impostor("cut", &format!("{interrupt}; FAULT='--fault dropped-strict-bound'; checker"));
    let record = sandbox.gate(3, "--imitator cut --baseline sound");
    assert_contains(&record.gaps.join("\n"), "before a failure in `ef-referee` could be confirmed");
}

#[test]
fn a_hang_is_a_finding_only_against_a_baseline_that_answers() {
    let sandbox = Sandbox::with_checkers();
    assert!(sandbox.gate(0, "--imitator hang").findings.is_empty());
    let record = sandbox.gate(1, "--imitator hang --baseline sound");
    assert!(
        matches!(&record.findings[..], [only] if only.witnesses[0].manifest.fault == Fault::Hang && only.transitions == 1)
    );
}

#[test]
fn a_crash_that_comes_and_goes_does_not_hide_a_regression() {
    let sandbox = Sandbox::with_checkers();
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
    let sandbox = Sandbox::with_checkers();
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
fn refusing_every_model_is_one_finding_against_a_baseline_that_reads_them() {
    let sandbox = Sandbox::with_checkers();
    let reason = "$(grep -q synclabs model.imi && echo old syntax || echo no clocks)";
    sandbox.impostor("deaf", &format!("echo \"*** ERROR: {reason}\" >&2; exit 1"));
    let record = sandbox.gate(1, "--imitator deaf --baseline sound");
    let [only] = record.failing().collect::<Vec<_>>()[..] else { panic!("{:#?}", record.findings) };
    assert_eq!(only.witnesses[0].manifest.fault, Fault::Refusal);
    assert_contains(&record.warnings.join("\n"), "changed on purpose");
    sandbox.expect(0, &format!("replay --imitator sound out/{}", only.witness));
    for no_proof in ["", "--baseline deaf"] {
        let gaps = sandbox.gate(3, &format!("--imitator deaf {no_proof}")).gaps.join("\n");
        assert!(gaps.contains("accepts no model") && gaps.contains("no clocks"), "{gaps}");
    }
}

#[test]
fn trouble_in_every_check_does_not_push_the_finding_off_the_screen() {
    let sandbox = Sandbox::with_checkers();
    sandbox.impostor("deaf", "echo '*** ERROR: no' >&2; exit 1");
    let said = sandbox.expect(1, "run --imitator deaf --baseline sound --seed 1 --max-models 12 --out out");
    let untested = |report: &str| report.matches("Not tested: ").count();
    assert_eq!((untested(&said), untested(&sandbox.read("out/summary.md"))), (5, 5), "{said}");
    assert_contains(&said, &format!("And {} more such lines", untested(&sandbox.read("out/report.html")) - 5));
    assert!(said.lines().count() < 30 && !said.contains("has no option"), "{said}");
}

#[test]
fn fixing_one_of_two_equally_wrong_answers_passes() {
    let sandbox = Sandbox::with_checkers();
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
