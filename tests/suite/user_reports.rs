//! Bug reports as users send them, put to imitations of the builds that had the bugs.

mod as_written;

use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, files_below, parse_model};

/// Ways for an imitation to end. Each reads the files of the run, and the probe's model goes to the sound checker.
const IMITATION: &str = r#"
answer() { printf 'Number of clocks : 1\n---\nBEGIN CONSTRAINT\n %s\nEND CONSTRAINT\nConstraint soundness : exact\n' "$1" > model.res; exit; }
refuse() { echo " *** ERROR: $1" >&2; echo 'Error : invalid model' > model.res; exit 1; }
crash() { echo " *** ERROR: Fatal internal error: $1. Please (politely) insult the developers." >&2; exit 1; }
edited() { mkdir own; sed "$1" model.imi > own/model.imi; cp property.imiprop own; cd own; checker; s=$?; mv model.res .. 2>/dev/null; exit $s; }
has() { grep -q -e "$1" model.imi; }
with() { case " $ARGUMENTS " in *" $1 "*) ;; *) false;; esac; }
ARGUMENTS="$*"
"#;

const OVEN: &str = "(* An oven that must be hot before its time is up. *)
var heat, spare : clock; patience : parameter;
automaton oven
actions: ;
loc cold: invariant spare <= 1
  when heat >= 1 do {heat := 0} goto warming;
loc warming: invariant heat <= patience
  when heat >= 4 goto hot;
loc hot: invariant True
end
init := { discrete = loc[oven] := cold; continuous = heat = 0 & spare = 0 & patience >= 0; }
end
";
const GETS_HOT: &str = "EF(loc[oven] = hot)";

struct Report(Sandbox);

impl Report {
    /// `bug` is shell code that ends the run where the bug shows.
    fn new(model: &str, property: &str, bug: &str) -> Self {
        let report = Self(Sandbox::new());
        report.0.write("report.imi", model);
        report.0.write("report.imiprop", format!("property := #synth {property};\n"));
        report.build("imitator", bug);
        report.build("sound", "");
        report
    }

    fn build(&self, name: &str, bug: &str) {
        self.0.impostor(name, &format!("{IMITATION}{bug}\nchecker"));
    }

    /// `more` follows the two files.
    #[track_caller]
    fn says(&self, code: i32, command: &str, more: &str, expected: &[&str]) -> String {
        let output =
            self.0.expect(code, &format!("{command} report.imi report.imiprop --executor spawn --jobs 1 {more}"));
        expected.iter().for_each(|expected| assert_contains(&output, expected));
        output
    }

    /// Adds the report as `kept`, which must then fail on the faulty build and pass on `fixed`. Gives its model.
    #[track_caller]
    fn kept(&self, more: &str, fixed: &str) -> String {
        let budget = if more.contains("--budget") { "" } else { "--budget 10m" };
        self.says(0, "corpus add", &format!("--name kept {budget} {more}"), &["added"]);
        self.0.expect(1, "replay corpus/kept --executor spawn");
        self.0.expect(0, &format!("replay corpus/kept --executor spawn --imitator {fixed}"));
        self.0.read("corpus/kept/model.imi")
    }

    #[track_caller]
    fn exported(&self, code: i32, arguments: &str) -> String {
        self.0.expect(code, &format!("corpus export kept --out tests {arguments}"));
        self.0.read("tests/kept.py").split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn an_answer_that_is_wrong_only_beyond_a_large_constant_is_wrong() {
    let model = "var idle : clock; grace : parameter; automaton link actions: ;
        loc open: invariant idle <= grace when idle >= 12 goto probing;
        loc probing: invariant idle <= 86400 when True do {idle := 0} goto open; end
        init := { discrete = loc[link] := open; continuous = idle = 0 & grace >= 0; } end";
    let report = Report::new(model, "DeadlockFree", "has link && answer 'grace >= 12'");
    report.says(1, "judge", "", &["IMITATOR says: grace >= 12 (exact)", "it fails", "where no edge is enabled"]);
    report.build("fixed", "has link && answer 'grace >= 12 & 86400 >= grace'");
    report.says(0, "judge", "--imitator fixed", &["Right at the", "valuations that the referee judged"]);
}

#[test]
fn a_fractional_rate_that_becomes_zero_is_refuted_and_shrunk() {
    let model = OVEN.replace("heat <= patience", "spare <= patience flow{heat' = 1/3}");
    let report = Report::new(&model, GETS_HOT, "edited \"s,' = 1/[0-9],' = 0,\"");
    report.says(1, "judge", "", &["IMITATOR says: False", "it holds", "waits 12"]);
    assert_eq!(parse_model(&report.kept("", "sound")).edges().count(), 1);
}

#[test]
fn a_clock_that_is_set_from_a_variable_is_judged() {
    let model = "var fill : clock; brim : parameter; dose : rational; automaton jug actions: ;
        loc empty: invariant fill <= 2 when True do {dose := 8} goto pouring;
        loc pouring: invariant fill <= brim when True do {fill := dose} goto pouring; end
        init := { discrete = loc[jug] := empty, dose := 0; continuous = fill = 0 & brim >= 0; } end";
    let report = Report::new(model, "DeadlockFree", "has jug && answer 'brim >= 0'");
    report.says(1, "judge", "", &["at brim = 0, `DeadlockFree` claims that the property holds; it fails"]);
    report.build("fixed", "has jug && answer 'brim >= 8'");
    report.says(0, "judge", "--imitator fixed", &["Right"]);
}

#[test]
fn a_refusal_that_keeping_the_variables_cures_is_the_bug() {
    let model =
        OVEN.replace("spare :", "spare, early, late :").replace("patience >= 0", "patience >= 0 & early > late");
    let bug = "has 'early > late' && ! with -no-var-autoremove && refuse 'The variable `late` was not declared.'";
    let report = Report::new(&model, GETS_HOT, bug);
    report.says(1, "judge", "", &["With -no-var-autoremove it says: patience >= 4", "the file must be accepted"]);
    let kept = report.kept("", "sound");
    assert!(kept.contains("early > late") && kept.len() < model.len() / 2, "{kept}");
}

#[test]
fn a_refusal_is_quoted_and_never_passed_off_as_the_answer_to_a_reprint() {
    let model = OVEN
        .replace("patience : parameter;", "patience : parameter; ready = 4 : constant;")
        .replace(">= 4", ">= ready");
    let report = Report::new(&model, GETS_HOT, "has constant && refuse 'The value of `ready` is not in its form.'");
    let output = report.says(3, "judge", "", &["IMITATOR says: refused: The value of `ready` is not in its form."]);
    assert!(!output.contains("patience >= 4") && !output.contains("Right"), "{output}");
    let kept = report.kept("--expect accepted", "sound");
    assert!(kept.contains("constant") && kept.len() < model.len() / 2, "{kept}");
    assert_contains(&report.exported(0, "--imitator sound"), "BEGIN CONSTRAINT");
}

#[test]
fn a_missing_option_value_is_bad_usage_and_is_not_kept() {
    let bug = "with -merge && { echo \"$0: option '-merge' needs an argument.\"; echo 'Usage: imitator'; exit 2; }";
    let report = Report::new(OVEN, GETS_HOT, bug);
    for command in ["judge", "shrink", "corpus add"] {
        let output = report.says(2, command, "--options=-merge", &["bad usage", "'-merge' needs an argument"]);
        assert!(!output.contains("crash"), "{output}");
    }
    assert!(files_below(&report.0.path("corpus"), "*").is_empty());
}

#[test]
fn an_update_of_an_undeclared_variable_must_be_refused() {
    let model = OVEN.replace("4 goto", "4 do {phantom := 1} goto");
    let report = Report::new(&model, GETS_HOT, "edited 's/do *{ *phantom *:= *[01] *}//'");
    report.says(1, "judge", "", &["the file must be refused", "phantom"]);
    report.says(2, "judge", "--imitator sound", &["phantom", "report.imi:8"]);
    let kept = report.kept("--expect refused", "sound");
    assert!(kept.contains("phantom") && kept.len() < model.len() / 2, "{kept}");
    assert_contains(&report.exported(0, ""), "Error :");
}

#[test]
fn a_mistake_in_a_part_that_is_dropped_hides_no_wrong_answer() {
    let model = OVEN.replace("heat := 0", "heat := 0; ghost := 1");
    let report = Report::new(&model, GETS_HOT, "has ghost && answer 'patience >= 3'");
    report.says(
        1,
        "judge",
        "",
        &["a part that IMITATOR drops", "Wrong: at patience = 3", "warning: the manual forbids"],
    );
    report.build("fixed", "edited 's/ghost *:= *[01]//'");
    assert!(report.kept("", "fixed").contains("ghost"));
}

#[test]
fn a_crash_that_needs_an_option_keeps_it() {
    let model = OVEN.replace("spare", "global_time");
    let bug = "with -extrapolation && grep -q EFtmin property.imiprop && crash 'Unable to parse constraint'";
    let report = Report::new(&model, "EFtmin(loc[oven] = hot)", bug);
    report.says(1, "judge", "--options=-extrapolation~M", &["`EFtmin` crashes"]);
    report.says(0, "shrink", "--options=-extrapolation~M --out small", &["a.imiprop -extrapolation M"]);
}

#[test]
fn an_answer_whose_boundary_cannot_be_judged_gets_no_verdict() {
    let model = OVEN.replace(">= 4", ">= 4 & spare - heat < 5");
    let report =
        Report::new(&model, GETS_HOT, "has oven && answer 'patience >= 4 & 100000000000000000000 >= patience'");
    let expected =
        ["The referee judged", "on the answer's boundaries", "patience = 100000000000000000000", "no verdict"];
    assert!(!report.says(3, "judge", "", &expected).contains("Right"));
}

#[test]
fn a_projected_answer_is_judged_through_the_whole_one() {
    let model = OVEN
        .replace(": parameter", ", least : parameter")
        .replace(">= 4", ">= least")
        .replace(">= 0", ">= 0 & least >= 4");
    let projecting = |answer: &str| format!("grep -q projectresult property.imiprop && answer '{answer}'");
    let report = Report::new(&model, &format!("{GETS_HOT}; projectresult(patience)"), &projecting("patience > 4"));
    report.says(1, "judge", "", &["Wrong: the projection", "patience = 4", "Wrong on the reprint too"]);
    report.build("fixed", &projecting("patience >= 4"));
    report.says(0, "judge", "--imitator fixed", &["without `projectresult`", "Right: it is the projection"]);
}

/// Neither imigate nor the sound checker reads `glaze`, which stands for the syntax of a later release.
fn with_new_syntax() -> Report {
    let model = OVEN.replace("loc hot", "glaze loc hot");
    let report = Report::new(&model, GETS_HOT, "has glaze && FAULT='--fault dropped-strict-bound' edited 's/glaze//'");
    report.0.write("report.imi", model.replace(">= 4", "> 4"));
    report.build("base", "edited 's/glaze//'");
    report
}

#[test]
fn without_a_referee_the_difference_from_the_baseline_is_shrunk() {
    let report = with_new_syntax();
    report.says(3, "judge", "", &["imigate cannot read the files"]);
    report.says(0, "judge", "--imitator base --baseline base", &["Whether they are right is not known"]);
    report.says(
        1,
        "judge",
        "--baseline base",
        &["The baseline says: patience > 4", "Different:", "it includes patience = 4"],
    );
    let kept = report.kept("--baseline base", "base");
    assert!(kept.contains("glaze") && !kept.contains("spare"), "{kept}");
}

#[test]
fn a_file_that_nothing_vouches_for_is_kept_whole() {
    let report = with_new_syntax();
    assert_eq!(report.kept("--expect answer=patience~>~4", "base"), report.0.read("report.imi"));
    assert_contains(&report.exported(0, ""), "BEGIN CONSTRAINT patience > 4 END CONSTRAINT");
}

#[test]
fn an_expected_answer_stays_the_right_one_while_the_file_shrinks() {
    let report = Report::new(&OVEN.replace(">= 4", "> 4"), GETS_HOT, "FAULT='--fault dropped-strict-bound'");
    report.says(2, "corpus add", "--expect answer=patiense>4", &["did you mean `patience`?"]);
    let kept = report.kept("--expect answer=patience>4", "sound");
    assert!(kept.contains("> 4") && !kept.contains("spare"), "{kept}");
}

#[test]
fn a_report_that_is_already_fixed_is_kept_as_a_guard() {
    let report = Report::new(OVEN, GETS_HOT, "has oven && refuse no");
    report.says(0, "corpus add", "--imitator sound --expect accepted --name kept", &["kept whole"]);
    assert_contains(&report.0.expect(0, "corpus list"), "fixed");
    report.0.expect(1, "replay --executor spawn");
}

#[test]
fn an_option_that_keeps_an_analysis_from_ending_is_reported_within_the_budget() {
    let bug = "has oven && with -merge && exec sleep 1000";
    let report = Report::new(OVEN, GETS_HOT, bug);
    let expected = ["waiting for IMITATOR", "Without the options it says: patience >= 4", "the analysis must end"];
    report.says(1, "judge", "--options=-merge~yes --budget 6s", &expected);
}

#[test]
fn a_report_about_the_state_space_needs_no_property() {
    let listing = |zone: &str| {
        format!(
            "with statespace && {{ echo 'Number of clocks : 1' > model.res; has warming || exit 0
             printf 'DESCRIPTION OF THE STATES\\nSTATE 0:\\n oven: warming ==> \\n& {zone}\\n\\n' > model-statespace.states; exit; }}"
        )
    };
    let report = Report::new(OVEN, GETS_HOT, &listing("heat > 0"));
    report.build("base", &listing("heat >= 0"));
    let ask = "report.imi --options=-mode~statespace --executor spawn --baseline base";
    assert_contains(&report.0.expect(1, &format!("judge {ask}")), "the zones of `oven: warming` differ at heat = 0");
    report.0.expect(0, &format!("corpus add {ask} --name kept"));
    report.0.expect(1, "replay corpus/kept --executor spawn");
    report.0.expect(0, "replay corpus/kept --executor spawn --imitator base");
    assert_contains(&report.exported(0, ""), "'kept-statespace.states'");
    assert_contains(&report.0.expect(2, "judge report.imi"), "give a property file");
}

#[test]
fn the_shipped_fixes_export_without_a_binary_and_an_unknown_answer_is_named() {
    let sandbox = Sandbox::new();
    sandbox.expect(0, "corpus init");
    sandbox.expect(0, "corpus export af-no-initial-state agnot-projection eu-queue-skips-goal --out tests");
    for (test, answer) in
        [("af-no-initial-state", "False"), ("agnot-projection", "q >= 0"), ("eu-queue-skips-goal", "True")]
    {
        assert_contains(
            &sandbox.read(&format!("tests/{test}.py")),
            &format!("BEGIN CONSTRAINT\n {answer}\nEND CONSTRAINT"),
        );
    }
    assert_contains(&sandbox.read("tests/eu-queue-skips-goal.py"), "'options'    : '-new-queue-EF'");
    assert_contains(&sandbox.expect(3, "corpus export win-truncated-but-exact --out tests"), "Nothing establishes");
    assert_contains(&sandbox.expect(2, "corpus export af-no-intial-state --out tests"), "did you mean");
    sandbox.write("mine/eu-queue-skips-goal.imi", "mine");
    assert_contains(&sandbox.expect(2, "corpus export eu-queue-skips-goal --out mine"), "is there already");
    assert_eq!(sandbox.read("mine/eu-queue-skips-goal.imi"), "mine");
}
