//! The commands other than `run` and `publish`.

use crate::shrinker::large_model;
use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, files_below, parse_model, pta_text};

const STRICT: &str = "loc l0: invariant x <= p when x > 2 goto l1; accepting loc l1: invariant True";

fn with_report(model: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.checker("sound", "");
    sandbox.checker("strict", "dropped-strict-bound");
    sandbox.write("report.imi", model);
    sandbox.write("report.imiprop", "property := #synth EF(accepting);");
    sandbox
}

#[test]
fn the_demo_finds_and_shows_its_planted_fault() {
    let sandbox = Sandbox::new();
    let output = sandbox.expect(0, "demo");
    ["planted", "--- model.imi", "<failure", "would file"]
        .iter()
        .for_each(|expected| assert_contains(&output, expected));
    assert_contains(&sandbox.read("imigate-demo/issue.md"), "```mermaid");
}

#[test]
fn judge_says_who_is_wrong_and_where() {
    let sandbox = with_report(&pta_text(STRICT));
    assert_contains(
        &sandbox.expect(0, "judge report.imi report.imiprop --imitator sound --options -comparison~equality"),
        "Right",
    );
    assert_contains(
        &sandbox.expect(1, "judge report.imi report.imiprop --imitator strict"),
        "at p = 2, q = 0, `EF` claims that the property holds; it fails",
    );
    assert_contains(&sandbox.expect(2, "judge report.imi report.imiprop --options=-output-prefix~x"), "writes files");
    sandbox.write("flow.imi", pta_text(&STRICT.replace("when", "stop{x} when")));
    sandbox.expect(0, "judge flow.imi report.imiprop --imitator sound");
}

#[test]
fn judge_follows_includes_from_the_including_file() {
    let sandbox = with_report("#include \"parts/all.imi\";");
    sandbox.write("parts/all.imi", "#include \"model.imi\";");
    sandbox.write("parts/model.imi", pta_text(STRICT));
    sandbox.expect(1, "judge report.imi report.imiprop --imitator strict");
}

#[test]
fn a_large_report_shrinks_to_a_small_witness() {
    let sandbox = with_report(&large_model("x < 0").replace("x > 9", "x > 10").replace("y <= p + 9", "x <= p"));
    sandbox.expect(0, "shrink report.imi report.imiprop --imitator strict --jobs 2 --budget 10m --out small");
    assert_eq!(
        [sandbox.read("small/original.imi"), sandbox.read("small/model.imi")]
            .map(|text| parse_model(&text).edges().count()),
        [150, 1]
    );
    sandbox.expect(1, "replay small --imitator strict");
}

#[test]
fn shrink_takes_a_check_and_replaces_only_its_own_output() {
    let sandbox = with_report(&pta_text(STRICT));
    let shrink = "shrink report.imi --check ef-referee --imitator strict --out small";
    sandbox.expect(0, shrink);
    sandbox.expect(0, shrink);
    sandbox.write("small/notes.txt", "mine");
    assert_contains(&sandbox.expect(2, shrink), "neither empty nor an earlier witness");
    assert_contains(&sandbox.expect(2, "shrink report.imi report.imiprop --imitator sound"), "nothing to shrink");
}

#[test]
fn compare_goes_by_sets_and_labels() {
    let sandbox = Sandbox::new();
    let results = [
        ("closed", "p >= 0 & 3 >= p", "exact"),
        ("split", "p = 3\nOR\n 2*p < 6 & 0 <= p", "exact"),
        ("open", "p >= 0 & p < 3", "exact"),
        ("part", "p = 1", "possible under-approximation"),
        ("all", "p >= 0", "exact"),
        ("true", "True", "exact"),
        ("pair", "p < 1\n<good|bad>\np >= 1", "exact <good|bad> exact"),
    ];
    for (name, constraint, label) in results {
        sandbox
            .write(name, format!("BEGIN CONSTRAINT\n{constraint}\nEND CONSTRAINT\nConstraint soundness : {label}\n"));
    }
    ["closed split", "all true", "pair pair"]
        .iter()
        .for_each(|pair| assert_contains(&sandbox.expect(0, &format!("compare {pair}")), "the same set"));
    assert_contains(&sandbox.expect(0, "compare closed part"), "the soundness labels allow");
    assert_contains(&sandbox.expect(1, "compare open closed"), "p = 3 is in closed only");
    sandbox.write(
        "wide",
        format!("BEGIN CONSTRAINT\n{}p = 1\nEND CONSTRAINT\nConstraint soundness : exact", "p = 0 OR ".repeat(6_000)),
    );
    assert_contains(&sandbox.expect(2, "compare wide open"), "more disjuncts than the limit");
    sandbox.write("huge", vec![b' '; 5 << 20]);
    assert_contains(&sandbox.expect(2, "compare huge open"), "larger than the limit");
}

#[test]
fn generate_repeats_itself_for_a_seed() {
    let sandbox = Sandbox::new();
    sandbox.expect(0, "generate --seed 5 --count 3 --out few");
    sandbox.expect(0, "generate --seed 5 --count 9 --out many");
    assert_eq!(files_below(&sandbox.path("many"), "*.imi").len(), 9);
    assert_eq!(sandbox.read("few/model-00002.imi"), sandbox.read("many/model-00002.imi"));
}

#[test]
fn checks_lists_the_catalogue_with_or_without_a_binary() {
    let sandbox = with_report("");
    assert_contains(&sandbox.expect(0, "checks"), "af-double-inclusion");
    let probed = sandbox.expect(0, "checks --imitator sound");
    assert!(
        probed.lines().any(|line| line.starts_with("ef-queue") && line.contains("has no option `-new-queue-EF`")),
        "{probed}"
    );
    sandbox.expect(3, "checks --imitator missing");
}

#[test]
fn init_writes_a_configuration_that_runs_and_overwrites_nothing() {
    let sandbox = with_report("");
    sandbox.expect(0, "init");
    assert_contains(&sandbox.expect(0, "checks --config imigate.yaml"), "merging-three-clocks");
    sandbox.expect(2, "init");
}

#[test]
fn completions_name_the_commands() {
    assert_contains(&Sandbox::new().expect(0, "completions bash"), "set-status");
}

#[test]
fn a_val_file_runs_its_comparison() {
    let sandbox = with_report("");
    sandbox.checker("reversed", "reversed-subsumption");
    sandbox.write("ef.val", "# from the authors' tool\n[mode]\nkind = compare\nconfigs = [ report.imiprop -comparison equality ;\n  # the default\n  report.imiprop ]\n[model]\nnb_locations = 3..5\nnb_clocks = 1\nnb_parameters = 1\ntransitions_per_location = 3\ncycles = false\n");
    sandbox.expect(0, "run --config ef.val --imitator sound --seed 1 --max-models 50");
    sandbox.expect(1, "run --config ef.val --imitator reversed --seed 1 --max-models 200");
    sandbox.write(
        "sample.val",
        "nb_locations = 4\nnb_clocks = 2\nnb_parameters = 0\nnb_automata = 2\n[mode]\nsamples = 3",
    );
    sandbox.expect(0, "generate --config sample.val --seed 1 --out models");
    let model = parse_model(&sandbox.read("models/model-00002.imi"));
    assert_eq!(
        (
            files_below(&sandbox.path("models"), "*").len(),
            model.automata.len(),
            model.locations().count(),
            model.parameters.len()
        ),
        (3, 2, 8, 0)
    );
}
