//! Files as people save them, and mistakes in them.

use std::time::Duration;

use imigate::config::{Config, TEMPLATE, parse_duration};
use imigate::corpus::save;
use imigate::text::Source;

use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, failure, pta_text, witness};

/// The text as various editors would save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{text}");
    vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
        text.replace("\n    ", "\n\t\t").replace("\n  ", "\n\t").into(),
        text.trim_end().into(),
    ]
}

#[track_caller]
fn assert_same_however_saved(sandbox: &Sandbox, file: &str, text: &str, code: i32, command: &str) {
    let is_timeless = |line: &&str| !line.contains(" replay in ") && !line.starts_with('[');
    let result = || sandbox.expect(code, command).lines().filter(is_timeless).collect::<String>();
    sandbox.write(file, text);
    let clean = result();
    for (number, bytes) in savings(text).into_iter().enumerate() {
        sandbox.write(file, bytes);
        assert_eq!(result(), clean, "{file}, form {number}");
    }
}

#[test]
fn every_file_means_the_same_however_it_is_saved() {
    let sandbox = Sandbox::new();
    let locations = "loc l0: invariant x <= p\n  when x > 2 goto l1;\naccepting loc l1: invariant True";
    sandbox.checker("imitator", "dropped-strict-bound");
    sandbox.write("my property.imiprop", "#synth EF(accepting)");
    let judge = "judge modèle.imi my~property.imiprop";
    assert_same_however_saved(&sandbox, "modèle.imi", &format!("(* déjà vu *)\n{}", pta_text(locations)), 1, judge);
    assert_same_however_saved(
        &sandbox,
        "my property.imiprop",
        "(* déjà vu *)\nproperty :=\n  #synth EF(accepting);\n",
        1,
        judge,
    );
    assert_same_however_saved(&sandbox, "a.yaml", &format!("# déjà vu\n{TEMPLATE}"), 0, "checks --config a.yaml");
    assert_same_however_saved(
        &sandbox,
        "a.val",
        "# déjà vu\n[mode]\n  samples = 2\n[model]\nnb_locations = 2\nnb_clocks = 1\nnb_parameters = 1\n",
        0,
        "generate --config a.val --seed 1 --out m",
    );
    save(&sandbox.path("w"), &[witness(&failure(locations, "EF(accepting)", "", "p >= 2"))]).unwrap();
    assert_same_however_saved(
        &sandbox,
        "w/witness.yaml",
        &format!("# déjà vu\n{}", sandbox.read("w/witness.yaml")),
        1,
        "replay w",
    );
}

#[test]
fn durations_read_as_people_write_them() {
    assert_eq!(
        ["90", "90s", "5m", "1h30m", "1.5"].map(|text| parse_duration(text).unwrap()),
        [90_000, 90_000, 300_000, 5_400_000, 1_500].map(Duration::from_millis)
    );
    assert!(["", "0", "-1", "soon", "1e99", "NaN"].iter().all(|text| parse_duration(text).is_err()));
    assert_eq!(Config::from_yaml(&Source::new("a", "budget: 90")).unwrap().budget, Some(Duration::from_secs(90)));
}

#[test]
fn a_mistake_in_a_configuration_shows_the_line_and_the_nearest_name() {
    let mistakes = [
        ("budget: 60s", "budjet: 60s", "did you mean `budget`?"),
        ("budget: 60s", "budget: soon", "not a duration"),
        ("disable: []", "disable: [ef-refere]", "did you mean `ef-referee`?"),
        ("    clocks: 3", "    clokcs: 3", "did you mean `clocks`?"),
        ("    locations: 2..4", "    locations: 4..2", "rising range"),
        ("    models: three-clocks", "    models: three-clock_", "did you mean `three-clocks`?"),
        ("    relation: equal", "    relation: equals", "did you mean `equal`?"),
        ("      - property: EF($goal)", "      - property: EF($gaol)", "did you mean `$goal`?"),
        ("      - property: EF($goal)", "      - property: FE($goal)", "did you mean `EF`?"),
        ("        options: -merge none", "        options: -output-prefix out", "writes files"),
        ("format: 1", "format: 7", "format 7 is newer"),
    ];
    for (old, new, expected) in mistakes {
        let message = Config::from_yaml(&Source::new("a.yaml", TEMPLATE.replace(old, new))).unwrap_err().to_string();
        assert_contains(&message, expected);
        assert_contains(
            &message,
            &format!("a.yaml:{}:", 1 + TEMPLATE.lines().position(|line| line.starts_with(old)).unwrap()),
        );
    }
}

#[test]
fn a_check_that_could_not_fail_is_refused() {
    let text = "checks: [{name: idle, relation: equal, sides: [{property: Valid}, {}]}]";
    assert_contains(&Config::from_yaml(&Source::new("a.yaml", text)).unwrap_err().to_string(), "could never fail");
}

#[test]
fn a_misspelt_name_on_the_command_line_or_in_a_val_file_is_an_error() {
    let sandbox = Sandbox::new();
    assert_contains(&sandbox.expect(2, "run --check af-vs-wn"), "did you mean `af-vs-win`?");
    assert_contains(&sandbox.expect(2, "run --corpus korpus"), "korpus");
    sandbox.write("a.val", "[model]\nnb_location = 3\n");
    let message = sandbox.expect(2, "generate --config a.val --out m");
    ["a.val:2:", "did you mean `nb_locations`?"].iter().for_each(|expected| assert_contains(&message, expected));
}

#[test]
fn changed_files_favour_the_checks_that_test_them() {
    let focused = Config::from_yaml(&imigate::text::Source::new("focus", "focus:\n  '**/*PTG*': win-*\n")).unwrap();
    let (plain, mut favoured) = (Config::built_in().unwrap(), focused);
    favoured.favour(&["src/lib/AlgoPTG.ml".into()]);
    assert_eq!(
        ["win-referee", "ef-referee"]
            .map(|name| favoured.check(name).unwrap().weight / plain.check(name).unwrap().weight),
        [4.0, 1.0]
    );
}
