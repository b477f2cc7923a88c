use imigate::corpus::{Corpus, Status, save};
use imigate::record::{FindingStatus, ReplayResult};

use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, failure, pta_text, witness};

/// A witness of the dropped strict bound. Those for different bounds differ.
fn store(sandbox: &Sandbox, folder: &str, bound: usize) {
    let locations =
        format!("loc l0: invariant x <= {bound} when x > {bound} goto l1; accepting loc l1: invariant True");
    save(&sandbox.path(folder), &[witness(&failure(&locations, "EF(accepting)", "", "True"))]).unwrap();
}

#[test]
fn a_damaged_witness_is_named_and_the_others_still_replay() {
    let sandbox = Sandbox::new();
    sandbox.checker("strict", "dropped-strict-bound");
    (1..=4).for_each(|bound| store(&sandbox, &format!("corpus/w{bound}"), bound));
    sandbox.write("corpus/w1/model.imi", "var x : clock; automaton");
    sandbox.write(
        "corpus/w2/witness.yaml",
        sandbox.read("corpus/w2/witness.yaml").replace("format: 1", "format: 2\nnovelty: 1"),
    );
    std::fs::remove_file(sandbox.path("corpus/w3/witness.yaml")).unwrap();
    let output = sandbox.expect(2, "replay --imitator strict --out out");
    ["`w1` is damaged", "format 2 is newer than this imigate", "`witness.yaml` is missing"]
        .iter()
        .for_each(|expected| assert_contains(&output, expected));
    let results: Vec<_> = sandbox.record("out").replays.iter().map(|replay| replay.result).collect();
    assert_eq!(results, [ReplayResult::Damaged, ReplayResult::Damaged, ReplayResult::Damaged, ReplayResult::Fails]);
    assert_eq!(sandbox.read("out/junit.xml").matches("<failure type=\"damaged\"").count(), 3);
}

#[test]
fn a_muted_cause_neither_fails_the_gate_nor_is_filed() {
    let sandbox = Sandbox::new();
    sandbox.checker("strict", "dropped-strict-bound");
    sandbox.gate(1, "--imitator strict");
    sandbox.expect(0, "corpus add out --status fixed --name strict");
    sandbox.expect(0, "corpus mute strict --reason by~design");
    let record = sandbox.gate(0, "--imitator strict");
    assert_eq!(
        (record.findings[0].status, record.findings[0].muted.as_deref()),
        (FindingStatus::Known, Some("by design"))
    );
    assert!(!sandbox.expect(0, "publish out --dry-run").contains("would open"));
    sandbox.expect(0, "corpus unmute strict");
    sandbox.gate(1, "--imitator strict");
}

#[test]
fn merged_causes_are_one_finding_that_remembers_both_identities() {
    let sandbox = Sandbox::new();
    sandbox.checker("faulty", "dropped-strict-bound,crash");
    let ids: Vec<_> = sandbox.gate(1, "--imitator faulty").findings.into_iter().map(|finding| finding.id).collect();
    sandbox.expect(0, "corpus add out");
    sandbox.expect(0, &format!("corpus merge {} {}", ids[0].short(), ids[1].short()));
    let record = sandbox.gate(0, "--imitator faulty");
    assert_eq!(
        record.findings.iter().map(|finding| (&finding.id, &finding.aliases[..])).collect::<Vec<_>>(),
        [(&ids[0], &ids[1..])]
    );
}

#[test]
fn a_users_model_is_shrunk_and_added_once() {
    let sandbox = Sandbox::new();
    sandbox.checker("strict", "dropped-strict-bound");
    sandbox.write("report.imi", pta_text("loc l0: invariant x <= 4 when y >= 1 goto l1; loc l1: invariant x <= 4 when x > 4 goto l2; accepting loc l2: invariant True"));
    sandbox.write("report.imiprop", "property := #synth EF(accepting);");
    let add = "corpus add report.imi report.imiprop --imitator strict --name reported";
    assert_contains(&sandbox.expect(0, add), "added");
    assert_contains(&sandbox.expect(0, add), "already there as reported");
    assert_contains(&sandbox.expect(0, "corpus list"), "open");
    assert_contains(&sandbox.expect(2, "corpus set-status reportd fixed"), "did you mean `reported`?");
}

#[test]
fn a_run_writes_neither_over_its_witnesses_nor_into_its_corpus() {
    let sandbox = Sandbox::with_checkers();
    let witness = format!("out/findings/{}", sandbox.gate(1, "--imitator strict").findings[0].id.as_str());
    assert_contains(&sandbox.expect(2, &format!("replay {witness} --imitator sound --out out")), "would replace");
    sandbox.expect(1, &format!("replay {witness} --imitator strict"));
    sandbox.write("mine/.keep", "");
    for places in ["--out corpus", "--corpus mine --out mine/today"] {
        assert_contains(&sandbox.expect(2, &format!("run --imitator strict {places}")), "would count as known");
    }
}

#[test]
fn editors_that_share_a_corpus_lose_nothing() {
    let sandbox = Sandbox::new();
    (1..=8).for_each(|bound| store(&sandbox, &format!("found/w{bound}"), bound));
    let editors: Vec<_> =
        (1..=8).chain(1..=8).map(|bound| sandbox.start(&format!("corpus add found/w{bound}"))).collect();
    assert!(editors.into_iter().all(|mut editor| editor.wait().unwrap().success()));
    assert_eq!(Corpus::load(&sandbox.path("corpus")).unwrap().witnesses().count(), 8);
}

#[test]
fn a_corpus_of_a_thousand_witnesses_is_replayed_with_a_few_runs_each() {
    let sandbox = Sandbox::new();
    sandbox.checker("strict", "dropped-strict-bound");
    store(&sandbox, "one", 1);
    for (number, file) in
        (0..1_000).flat_map(|number| ["model.imi", "a.imiprop", "witness.yaml"].map(|file| (number, file)))
    {
        sandbox.write(&format!("corpus/w{number}/{file}"), sandbox.read(&format!("one/{file}")));
    }
    sandbox.expect(0, "replay --imitator strict --out out");
    let record = sandbox.record("out");
    assert!(record.replays.len() == 1_000 && record.findings.len() == 1 && record.performance.runs <= 4_000);
}

#[test]
fn the_shipped_corpus_is_whole_explained_and_can_be_written_out() {
    let shipped = Corpus::shipped();
    assert!(
        shipped.entries.iter().all(|entry| entry.witness().is_some_and(|witness| witness.manifest.reason.is_some()))
    );
    assert!(shipped.witnesses().filter(|witness| witness.manifest.status == Status::Fixed).count() >= 5);
    let sandbox = Sandbox::new();
    sandbox.expect(0, "corpus init");
    assert_eq!(Corpus::load(&sandbox.path("corpus")).unwrap().witnesses().count(), shipped.entries.len());
}
