//! Reports on which a build is right for imigate's reprint, and wrong for the files. `tray` and `feeder` are only in those.

use super::{GETS_HOT, OVEN, Report};
use crate::support::sandbox::assert_contains;

/// The job that was put in first is printed first, so `printed` is reached for `slack >= 1`, and `jammed` never.
const PRINTER: &str = "var t, global_time : clock; slack : parameter; tray : int queue; pages : int;
automaton feeder
actions: load, feed;
loc idle: invariant True
  when True sync load do {queue_push(7, tray); queue_push(9, tray); pages := 2} goto loaded;
urgent loc loaded: invariant pages >= 0
  when queue_top(tray) = 7 & t >= 1 & t <= slack sync feed goto printed;
  when queue_top(tray) = 9 & t >= 3 & t <= slack sync feed goto jammed;
accepting loc printed: invariant True
accepting loc jammed: invariant True
end
init := { discrete = loc[feeder] := idle, tray := queue(), pages := 0; continuous = t = 0 & global_time = 0 & slack >= 0; }
";

/// Shell code that ends a run on the files with this file written.
fn writes(name: &str, text: &str) -> String {
    format!("has tray && {{ cat > {name} <<'END'\n{text}\nEND\nexit; }}")
}

fn asking(model: &str, property: &str, bug: &str) -> Report {
    let report = Report::new(model, "Valid", bug);
    report.0.write("report.imiprop", property);
    report
}

#[test]
fn a_listing_is_judged_in_the_locations_and_variables_of_the_model() {
    let listing = |last: &str, pages: u8, least: u8| {
        let state = |(place, pages, least): (&str, u8, u8)| {
            format!(
                "STATE 0:\n feeder: {place}, tray = queue([7, 9]), pages = {pages} ==> \n& slack >= {least}\n\n Projection onto the parameters:\n slack >= {least}\n\n"
            )
        };
        writes("model-statespace.states", &[("idle", 0, 0), ("loaded", 2, 0), (last, pages, least)].map(state).concat())
    };
    let report = Report::new(PRINTER, "Valid", &listing("jammed", 2, 3));
    let ask = "--options=-mode~statespace";
    report.says(
        1,
        "judge",
        ask,
        &["Wrong: the listing leaves out slack = 1", "`feeder` in `printed`", "starts in idle,"],
    );
    report.build("miscounts", &listing("printed", 3, 1));
    report.says(1, "judge", &format!("{ask} --imitator miscounts"), &["pages = 3"]);
    report.build("fixed", &listing("printed", 2, 1));
    report.says(0, "judge", &format!("{ask} --imitator fixed"), &["Right"]);
}

#[test]
fn tiles_are_judged_as_they_were_printed() {
    let tiles = |border: u8| {
        let tile = |at: u8, set: String| {
            format!("Tile #1\n Pi1:\n slack = {at}\n K1:\n {set}\n---\nConstraint soundness : exact\n")
        };
        let both = tile(0, format!("{border} > slack & slack >= 0")) + &tile(border, format!("slack >= {border}"));
        writes("model.res", &format!("{both}Coverage : integer-complete"))
    };
    let report = Report::new(
        &PRINTER.replace("slack : parameter", "slack, unused : parameter"),
        "BCcover(slack = 0..4)",
        &tiles(3),
    );
    report.says(1, "judge", "", &["Wrong: ", "the trace `idle -load-> loaded -feed-> printed`"]);
    report.build("fixed", &tiles(1));
    report.says(0, "judge", "--imitator fixed", &["Right"]);
}

#[test]
fn an_example_run_is_judged_with_the_options_that_the_manual_advises() {
    let run = |delays: [u8; 2]| {
        let state = |place: &str, tray: &str, pages: u8, time: u8| {
            format!(
                r#"{{"state": {{"location": {{"feeder": "{place}"}}, "discrete_variables": {{"tray": "queue({tray})", "pages": "{pages}"}},
                "continuous_variables": {{"slack": "1", "t": "{time}", "global_time": "{time}"}}}}}}"#
            )
        };
        let step = |action: &str, delay: u8| {
            format!(r#"{{"transition": {{"nature": "concrete", "duration": "{delay}", "action": "{action}"}}}}"#)
        };
        let (start, end) = (state("idle", "", 0, 0), state("printed", "[7, 9]", 2, 1));
        let steps =
            [start, step("load", delays[0]), state("loaded", "[7, 9]", 2, delays[0]), step("feed", delays[1]), end];
        let json = format!(r#"{{"run": {{"nature": "concrete", "steps": [{}]}}}}"#, steps.join(", "));
        writes(
            "model.res",
            &format!(
                "BEGIN RESULT\n Run #1\n Other valuations with equivalent run:\n slack >= 1\n Run nature: valid run\n{json}\nEND RESULT"
            ),
        )
    };
    let report = asking(PRINTER, "property := #exemplify EF(loc[feeder] = printed);", &run([0, 1]));
    let advised = "--options=-merge~none~-comparison~equality";
    report.says(1, "judge", advised, &["Wrong: Run 1 has a step 2"]);
    report.build("fixed", &run([1, 0]));
    report.says(0, "judge", &format!("{advised} --imitator fixed"), &["Right"]);
}

#[test]
fn the_minimum_of_an_unfolded_model_is_judged_kept_and_exported() {
    let least = |value: u8| format!("has tray && answer 'slack = {value}'");
    let report = Report::new(PRINTER, "EFpmin(accepting, slack)", &least(3));
    report.says(1, "judge", "", &["Wrong: The goal is reachable at slack = 1"]);
    report.build("fixed", &least(1));
    report.says(0, "judge", "--imitator fixed", &["Right"]);
    report.build("imitator", &format!("cmp -s model.imi \"$HOME/report.imi\" && {}", least(3)));
    assert_eq!(report.kept("--budget 5s", "fixed"), PRINTER);
    let test = report.exported(0, "");
    assert_contains(&test, "BEGIN CONSTRAINT slack = 1 END CONSTRAINT");
    assert_contains(&test, "The build that has the bug fails it");
}

#[test]
fn two_answers_for_one_meaning_prove_a_fault() {
    let bug = "grep -q EFpmin property.imiprop && { has tray && answer 'slack = 3'; answer 'slack = 1'; }; has unfolded && refuse no";
    Report::new(PRINTER, "EFpmin(accepting, slack)", bug).says(
        1,
        "judge",
        "",
        &["Wrong: for a reprint", "says slack = 1"],
    );
}

#[test]
fn the_least_time_is_judged_where_reachability_at_all_times_does_not_end() {
    let bug = "grep -q EFtmin property.imiprop && answer 'slack >= 1'
        grep -q EF_ property.imiprop && { has 'deadline0 <=\\|>= deadline0' || refuse diverges; answer 'slack >= 1 & deadline0 >= 1 & 2 >= deadline0'; }";
    Report::new(PRINTER, "EFtmin(accepting)", bug).says(0, "judge", "", &["Right"]);
}

#[test]
fn an_export_must_mean_what_its_model_does() {
    let exporting = |change: &str| {
        format!(
            "with -imi2IMI && {{ sed '{change}' model.imi > model-regenerated.imi; exit; }}
            with -mode && {{ has garbled && refuse 'syntax error'; echo 'Number of clocks : 2' > model.res; exit; }}"
        )
    };
    let report = Report::new(OVEN, GETS_HOT, &exporting("s/>= 4/> 4/"));
    report.says(1, "judge", "--options=-imi2IMI", &["Wrong: The answer is another with the export"]);
    report.build("garbles", &exporting("s/hot/garbled/"));
    assert_contains(
        &report.0.expect(1, "judge report.imi --options=-imi2IMI --imitator garbles"),
        "does not accept its own export",
    );
    report.build("fixed", &exporting(""));
    report.says(0, "judge", "--options=-imi2IMI --imitator fixed", &["Right", "reads back"]);
    report.kept("--options=-imi2IMI --budget 5s", "fixed");
    assert_contains(&report.exported(0, "--baseline fixed"), "'kept-regenerated.imi'");
    report
        .0
        .write("corpus/kept/trial.yaml", report.0.read("corpus/kept/trial.yaml").replace("-imi2IMI", "-new-option"));
    assert!(!report.0.command("replay corpus/kept").output().unwrap().status.success());
}

#[test]
fn a_check_of_the_syntax_is_held_to_the_manual() {
    let report = Report::new(OVEN, GETS_HOT, "with checksyntax && { echo 'Number of clocks : 2' > model.res; exit; }");
    let judged = |code| report.0.expect(code, "judge report.imi --options=-mode~checksyntax");
    assert_contains(&judged(0), "Right to accept");
    report.0.write("report.imi", OVEN.replace("goto hot", "goto hto"));
    assert_contains(&judged(1), "the file must be refused");
}

#[test]
fn an_option_that_only_prints_is_passed_on() {
    let report = Report::new(OVEN, GETS_HOT, "with -output-float && answer 'patience >= 5'");
    report.says(1, "judge", "--options=-output-float", &["Wrong: at patience = 4"]);
    report.says(0, "judge", "--options=-output-float --imitator sound", &["Right"]);
}

#[test]
fn a_refusal_for_want_of_an_initial_state_is_quoted_as_one() {
    let bug = "has oven && { echo 'Error : unsatisfiable initial conditions' > model.res; exit 1; }";
    let report = Report::new(OVEN, "AGnot(loc[oven] = hot)", bug);
    report.says(1, "judge", "", &["says: refused: unsatisfiable initial", "it has an initial state at patience = 0"]);
    report.0.write("report.imi", OVEN.replace("spare <= 1", "spare >= 1"));
    report.says(0, "judge", "", &["Right to refuse"]);
    report.says(1, "judge", "--expect accepted", &["the file must be accepted"]);
}

#[test]
fn a_property_that_lacks_its_clock_is_rightly_refused() {
    for property in ["#exemplify EF(loc[oven] = hot)", "#synth EF_[0, 3](loc[oven] = hot)"] {
        let report = asking(OVEN, property, "has oven && refuse 'An absolute time clock must be defined'");
        report.says(2, "judge", "", &["rightly refuses", "`global_time`"]);
    }
}

#[test]
fn a_crash_that_leaves_its_result_gives_no_test_that_would_pass() {
    let bug = format!(
        "[ $(wc -c < model.imi) = {} ] && {{ echo 'Result by: us' > model.res; crash 'cannot draw'; }}",
        OVEN.len()
    );
    let report = Report::new(OVEN, GETS_HOT, &bug);
    report.kept("--budget 5s", "sound");
    for build in ["", "--imitator sound"] {
        assert_contains(&report.exported(3, build), "No text can show this crash");
    }
}

#[test]
fn shrinking_keeps_the_mistake_that_was_reported() {
    let model = OVEN.replace("heat := 0", "heat := 0; wamrth := 3");
    let report = Report::new(&model, GETS_HOT, "has wamrth && answer 'patience >= 4'");
    let kept = report.kept("", "sound");
    assert!(kept.contains("wamrth :=") && kept.len() < model.len() / 2, "{kept}");
}

#[test]
fn running_out_of_memory_is_named_and_is_no_hang() {
    let report =
        Report::new(OVEN, GETS_HOT, "has oven && { echo 'Fatal error: exception Out_of_memory' >&2; exit 2; }");
    assert!(!report.says(3, "judge", "", &["ran out of memory"]).contains("gives it longer"));
    report.says(0, "corpus add", "--expect accepted --budget 5s", &["EF runs out of memory\n"]);
}

#[test]
fn files_that_never_finish_being_read_do_not_outlast_the_budget() {
    let report = Report::new(OVEN, GETS_HOT, "");
    nix::unistd::mkfifo(&report.0.path("slow.imi"), nix::sys::stat::Mode::S_IRWXU).unwrap();
    assert_contains(&report.0.expect(3, "judge slow.imi report.imiprop --budget 0.2"), "while reading the files");
}
