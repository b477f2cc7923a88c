//! A deliberate change of IMITATOR, from the run that it stops to the runs after it is merged.

use crate::support::sandbox::{IMIGATE, assert_contains};
use crate::support::{Sandbox, files_below, read};

/// The built-in checker behind a script that edits its arguments, and all that it prints and writes.
fn changed(sandbox: &Sandbox, name: &str, fault: &str, arguments: &str, output: &str) {
    let script = format!(
        "#!/bin/sh\nPATH=/usr/bin:/bin\nlog=$('{IMIGATE}' builtin {fault} -- $(echo \"$*\" | sed '{arguments}') 2>&1); code=$?\n\
         echo \"$log\" | sed '{output}'\n[ -f model.res ] && text=$(sed '{output}' model.res) && echo \"$text\" > model.res\nexit $code\n"
    );
    sandbox.executable(name, script);
}

const CONFIG: &str = "checks:
  - { name: unpruned, relation: referee, sides: [{ property: EF($goal), options: -no-cumulative-pruning }] }";

/// Plays a change through, and gives what the first run printed.
fn merged(arguments: &str, output: &str) -> String {
    let sandbox = Sandbox::with_checkers();
    sandbox.write("config.yaml", CONFIG);
    changed(&sandbox, "new", "", arguments, output);
    changed(&sandbox, "faulty", "--fault forgotten-invariant", arguments, output);
    let gate = |code, rest: &str| {
        let flags = "--config config.yaml --check unpruned --executor spawn --jobs 1 --out out";
        sandbox.expect(code, &format!("run {flags} --max-models {} {rest}", if code == 1 { 60 } else { 6 }))
    };
    let stopped = gate(3, "--seed 1 --imitator new --baseline sound");
    assert!(sandbox.record("out").findings.is_empty());
    sandbox.expect(0, "accept out --reason It~reads~better");
    let written = read(&files_below(&sandbox.path(".imigate"), "*.yaml")[0]);
    assert_contains(&stopped, written.strip_prefix("reason: It reads better\n").unwrap());

    gate(0, "--seed 2 --imitator new --baseline sound");
    assert_contains(sandbox.read("out/summary.md").lines().nth(2).unwrap(), "Reason: It reads better");
    assert!(!gate(0, "--seed 3 --imitator new --baseline new").contains("This change accepts"));
    gate(0, "--seed 4 --imitator new");
    gate(1, "--seed 1 --imitator faulty --baseline sound");
    assert_contains(&gate(0, "--seed 1 --imitator sound"), "matches nothing in this run");
    stopped
}

#[test]
fn a_renamed_option_is_accepted_in_one_step_and_stays_tested() {
    let stopped = merged(
        "s/-no-cumulative-pruning/-gone/; s/-keep-all/-no-cumulative-pruning/",
        "s/-no-cumulative-pruning/-keep-all/",
    );
    assert_contains(&stopped, "-no-cumulative-pruning: { now: -keep-all }");
}

#[test]
fn a_reworded_field_is_named_once_and_accepted_in_one_step() {
    assert_contains(&merged("", "s/Constraint soundness/Label/"), "no line like `Constraint soundness : exact`");
}

#[test]
fn a_failure_that_is_accepted_stays_so_under_another_seed_and_hides_no_other() {
    let sandbox = Sandbox::with_checkers();
    sandbox.checker("worse", "crash,forgotten-invariant");
    let id = sandbox.gate(1, "--imitator crash --baseline sound").findings[0].id.short().to_owned();
    assert_contains(&sandbox.expect(2, "accept out ffffffffff --reason why"), &format!("did you mean `{id}`"));
    assert_contains(&sandbox.expect(0, &format!("accept out {id} --reason why")), "It leaves untested");
    let again = sandbox.expect(0, "run --check ef-referee --seed 2 --max-models 80 --jobs 1 --imitator crash");
    assert_contains(&again, "leaves untested");
    let record = sandbox.gate(1, "--imitator worse --baseline sound");
    assert!(record.failing().all(|finding| !finding.title.contains("crash")));
}

#[test]
fn a_mistake_in_the_folder_is_bad_input_with_its_line() {
    let sandbox = Sandbox::with_checkers();
    sandbox.write(".imigate/a.yaml", "reason: why\noption: {}\n");
    let said = sandbox.expect(2, "run --imitator sound");
    assert!(said.contains(".imigate/a.yaml:2") && said.contains("did you mean `options`?"), "{said}");
}

#[test]
fn a_build_that_dies_as_it_starts_is_broken_and_no_stranger() {
    let sandbox = Sandbox::new();
    sandbox.executable("dead", "#!/bin/sh\necho 'Fatal error: exception Not_found' >&2; exit 2\n");
    assert_contains(
        &sandbox.expect(3, "run --imitator dead"),
        "is a broken build: it dies on `-version` with `Fatal error",
    );
}

#[test]
fn a_check_may_ask_a_declared_property_with_options_of_its_own() {
    let sandbox = Sandbox::with_checkers();
    let fault = "case \"$*\" in *-no-cumulative-pruning*) FAULT='--fault dropped-strict-bound';; esac";
    sandbox.impostor("new", &format!("sed -i s/Reach/EF/ property.imiprop; {fault}; checker"));
    sandbox.write(".imigate/a.yaml", "properties: { Reach($goal): { means: EF($goal) } }");
    let run = |code, relation: &str, sides: &str| {
        sandbox.write("config.yaml", format!("checks: [{{ name: own, relation: {relation}, sides: [{sides}] }}]"));
        sandbox.expect(code, "run --config config.yaml --check own --seed 1 --max-models 60 --jobs 1 --imitator new")
    };
    run(0, "referee", "{ property: Reach($goal) }");
    let red = run(1, "referee", "{ property: Reach($goal), options: -no-cumulative-pruning }");
    assert_contains(&red, "-no-cumulative-pruning");
    assert_contains(&run(2, "equal", "{ property: Reach($goal) }, { property: EF($goal) }"), "`relation: referee`");
}
