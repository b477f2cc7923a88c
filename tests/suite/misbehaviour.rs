//! A subject that misbehaves, and a run that is interrupted.

use imigate::corpus::Corpus;
use imigate::record::Gate;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::sandbox::{assert_contains, eventually, expect};
use crate::support::{Sandbox, files_below};

const ALWAYS_FALSE: &str =
    "printf 'BEGIN CONSTRAINT\\nFalse\\nEND CONSTRAINT\\nConstraint soundness : exact\\n' > model.res";

/// Runs the gate on an impostor, and gives all that it printed.
#[track_caller]
fn gate(code: i32, budget: &str, body: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.impostor("imitator", body);
    let output =
        sandbox.expect(code, &format!("run --check ef-referee --seed 1 --max-models 12 --budget {budget} --out out"));
    assert_eq!(sandbox.survivors(), 0);
    assert!(files_below(&sandbox.path("scratch"), "*").is_empty() && sandbox.path("out/junit.xml").is_file());
    output
}

#[test]
fn a_subject_that_hangs_and_ignores_sigterm_cannot_be_tested() {
    gate(3, "2s", "trap '' TERM; sleep 1000");
    gate(3, "2s", "trap '' TERM; while :; do :; done");
}

#[test]
#[cfg(target_os = "linux")]
fn children_that_a_subject_leaves_behind_are_killed() {
    gate(1, "60s", &format!("sleep 1000 & setsid sleep 1000 & {ALWAYS_FALSE}"));
}

#[test]
fn a_subject_that_eats_memory_cannot_be_tested() {
    gate(3, "2s", "exec tail /dev/zero");
}

#[test]
fn a_subject_that_floods_its_output_cannot_be_tested() {
    gate(3, "60s", "exec yes");
}

#[test]
fn a_segfault_is_a_finding() {
    assert_contains(&gate(1, "60s", "kill -SEGV $$"), "killed by SIGSEGV");
}

#[test]
#[cfg(target_os = "linux")]
fn a_subject_may_dump_one_byte_of_core_which_stops_a_piped_dump_too() {
    let sandbox = Sandbox::new();
    sandbox.impostor("imitator", "grep 'core file' /proc/$$/limits > \"$HOME/seen\"; checker");
    sandbox.expect(0, "run --check ef-referee --seed 1 --max-models 1 --jobs 1");
    let allowed = nix::sys::resource::getrlimit(nix::sys::resource::Resource::RLIMIT_CORE).unwrap().1;
    assert_eq!(sandbox.read("seen").split_whitespace().nth(4), Some(allowed.min(1).to_string().as_str()));
}

#[test]
fn half_a_result_is_a_finding() {
    assert_contains(&gate(1, "60s", "printf 'BEGIN CONSTRAINT\\np >= 0 &' > model.res"), "incomplete or unreadable");
}

#[test]
fn bytes_that_are_not_utf8_are_survived() {
    assert_contains(
        &gate(
            1,
            "60s",
            "printf '\\377\\376\\000' > model.res; printf 'ERROR: \\351\\377\\033[1m bad\\ninsult the developers'; exit 1",
        ),
        "crashes",
    );
}

#[test]
fn a_stale_result_is_not_taken_for_an_answer() {
    assert_contains(&gate(1, "60s", "[ -f been-here ] && exit; touch been-here; checker"), "without a result file");
}

#[test]
fn always_answering_false_is_a_finding() {
    assert_contains(&gate(1, "60s", ALWAYS_FALSE), "misses valuations");
}

#[test]
fn refusing_the_generated_models_is_our_fault_and_not_green() {
    assert_contains(
        &gate(3, "60s", "grep -q 'sync a goto' model.imi && checker && exit; echo 'ERROR: no'; exit 1"),
        "imigate's fault",
    );
}

#[test]
fn what_is_not_imitator_gets_a_clear_error() {
    let sandbox = Sandbox::new();
    sandbox.write("unrunnable", "#!/bin/sh\n");
    sandbox.executable("other", "#!/bin/sh\necho hello\n");
    sandbox.executable("foreign", [&b"\x7fELF\x02\x01\x01"[..], &[0; 9], &[2, 0, 22, 0], &[0; 44]].concat());
    let foreign = if cfg!(target_os = "linux") { "another architecture" } else { "foreign" };
    for (binary, expected) in [
        ("missing", "there is no IMITATOR binary"),
        ("unrunnable", "not executable"),
        ("other", "is not IMITATOR"),
        ("foreign", foreign),
    ] {
        assert_contains(&sandbox.expect(3, &format!("run --imitator {binary}")), expected);
    }
    assert_contains(&sandbox.expect(3, "run"), "no IMITATOR binary at `imitator`");
}

#[test]
fn the_subject_inherits_nothing_of_the_environment() {
    let sandbox = Sandbox::new();
    sandbox.impostor("imitator", "env >> \"$HOME/seen\"; checker");
    expect(0, sandbox.command("run --check ef-referee --seed 1 --max-models 3").env("GITHUB_TOKEN", "very-secret"));
    assert!(sandbox.read("seen").contains("PATH=") && !sandbox.read("seen").contains("very-secret"));
}

#[test]
fn where_snapshots_do_not_work_auto_says_so_and_snapshot_refuses() {
    let sandbox = Sandbox::new();
    sandbox.impostor("imitator", "checker");
    assert_contains(&sandbox.expect(0, "run --check ef-referee --seed 1 --max-models 3"), "snapshots do not work here");
    assert_contains(
        &sandbox.expect(3, "run --check ef-referee --executor snapshot"),
        "the snapshot executor does not work here",
    );
}

#[test]
fn an_interrupted_run_keeps_its_findings_and_leaves_nothing_running() {
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGKILL] {
        let sandbox = Sandbox::new();
        sandbox.checker("imitator", "dropped-strict-bound");
        sandbox.checker("sound", "");
        sandbox.expect(0, "run --imitator sound --check ef-referee --seed 1 --max-models 1 --out out");
        let mut run = sandbox.start("run --check ef-referee --seed 1 --budget 10m --out out");
        eventually("a finding on disk", || !files_below(&sandbox.path("out/findings"), "[0-9a-f]*").is_empty());
        kill(Pid::from_raw(run.id().cast_signed()), signal).unwrap();
        run.wait().unwrap();
        eventually("the end of every subject", || sandbox.survivors() == 0);
        let findings = Corpus::load(&sandbox.path("out/findings")).unwrap();
        assert!(!findings.entries.is_empty() && findings.entries.iter().all(|entry| entry.content.is_ok()));
        if signal == Signal::SIGKILL {
            assert!(!sandbox.path("out/report.json").exists());
        } else {
            let record = sandbox.record("out");
            assert_eq!((record.verdict, &record.gaps[0][..]), (Gate::Fail, "the run was interrupted"));
        }
    }
}

#[test]
fn a_full_disk_leaves_no_half_written_report() {
    let sandbox = Sandbox::new();
    sandbox.checker("imitator", "dropped-strict-bound");
    sandbox.gate(1, "--shard 1/1");
    // A limit on the size of files fails a write half way, as a full disk does.
    let script = format!("trap '' XFSZ; ulimit -f 8; exec '{}' merge out --out full", crate::support::sandbox::IMIGATE);
    assert_contains(
        &expect(3, std::process::Command::new("sh").args(["-c", &script]).current_dir(sandbox.path(""))),
        "cannot write",
    );
    assert!(
        !sandbox.path("full/report.html").exists()
            && !sandbox.path("full/report.json").exists()
            && files_below(&sandbox.path("full"), ".*-partial-*").is_empty()
    );
    assert_eq!(
        Corpus::load(&sandbox.path("full/findings")).unwrap().witnesses().count(),
        sandbox.record("out").findings[0].witnesses.len()
    );
}

#[test]
fn a_full_scratch_disk_is_not_blamed_on_the_subject() {
    assert_contains(
        &gate(3, "60s", "echo 'Sys_error(No space left on device): insult the developers'; exit 1"),
        "is full",
    );
}
