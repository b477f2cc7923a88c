//! `run --examples`: the repository's own models.

use crate::support::Sandbox;
use crate::support::sandbox::assert_contains;

const DOOR: &str = "var x : clock;
automaton door
loc shut: invariant True
  when x amid [1, 5] goto open;
loc open: invariant True
end
init := { discrete = loc[door] := shut; continuous = x = 0; }
end
";
/// It has learnt `amid`, and crashes where the interval starts at 0.
const HEAD: &str = "grep -q 'amid *\\[ *0' model.imi && { echo 'Fatal error: exception Not_found'; exit 2; }
sed -i 's/amid *\\[\\([0-9]*\\), *[0-9]*\\]/>= \\1/' model.imi; checker";
const RUN: &str = "run --check examples --examples models --seed 1 --max-models 100 --jobs 1 --out out";

fn repository() -> Sandbox {
    let sandbox = Sandbox::with_checkers();
    sandbox.write("models/door.imi", DOOR);
    sandbox.write("models/door-EF.imiprop", "property := #synth EF(loc[door] = open);\n");
    sandbox.impostor("head", HEAD);
    sandbox
}

#[test]
fn a_crash_in_new_syntax_is_red_and_its_witness_needs_no_folder() {
    let sandbox = repository();
    sandbox.expect(1, &format!("{RUN} --imitator head --baseline sound"));
    let finding = sandbox.record("out").failing().next().unwrap().clone();
    let model = &finding.witnesses[0].files["model.imi"];
    assert!(model.contains("amid") && model.lines().count() <= 3, "{model}");
    std::fs::remove_dir_all(sandbox.path("models")).unwrap();
    sandbox.expect(1, &format!("replay out/findings/{} --imitator head", finding.id));
}

#[test]
fn what_a_build_cleanly_refuses_is_counted_and_is_no_finding() {
    let sandbox = repository();
    sandbox.write("models/plain.imi", DOOR.replace("amid [1, 5]", ">= 1"));
    sandbox.write("models/plain.imiprop", "property := #synth EF(loc[door] = open);\n");
    sandbox.expect(0, &format!("{RUN} --imitator sound --baseline head"));
    assert_contains(&sandbox.read("out/summary.md"), "Of 2 examples, these were passed over: 1 that IMITATOR refuses.");
}

#[test]
fn a_missing_folder_is_bad_input() {
    let said = Sandbox::with_checkers().expect(2, &format!("{RUN} --imitator sound"));
    assert_contains(&said, "cannot read the folder of examples models");
}
