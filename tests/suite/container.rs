//! The image, started as GitHub's runner starts it. `.ci/container` builds it and runs these.

use std::os::unix::fs::MetadataExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::action::environment;
use crate::support::github::{GitHub, TOKEN};
use crate::support::sandbox::{assert_contains, eventually, expect};
use crate::support::{Sandbox, files_below, real_imitator};

/// The engine's `run` command with its options, such as `podman run --runtime runc`.
const ENGINE: &str = "IMIGATE_CONTAINER_RUN";

fn workspace() -> Sandbox {
    let sandbox = Sandbox::new();
    // Written without the run bit, as an artifact arrives.
    match std::env::var_os("IMITATOR") {
        Some(real) => sandbox.write("workspace/bin/imitator-develop-linux-amd64", std::fs::read(real).unwrap()),
        None => sandbox.write(
            "workspace/bin/imitator-built-in",
            "#!/bin/sh\nexec imigate builtin --fault dropped-strict-bound -- \"$@\"\n",
        ),
    }
    // Only root can give it away, and for anyone else it is not root's to begin with.
    let _ = std::os::unix::fs::chown(sandbox.path("workspace"), Some(1001), Some(118));
    sandbox
}

fn step(sandbox: &Sandbox, github: &GitHub, event: &str, inputs: &[(&str, &str)]) -> Command {
    let engine = std::env::var(ENGINE).expect("run this through .ci/container");
    let mut words = engine.split_whitespace();
    let mut command = Command::new(words.next().unwrap());
    // The host's network, because the stand-in listens on loopback.
    command.args(words).args([
        "--rm",
        "--network",
        "host",
        "--workdir",
        "/github/workspace",
        "-e",
        "GITHUB_WORKSPACE=/github/workspace",
    ]);
    for (host, inside) in [("workspace", "/github/workspace"), ("runner", "/github/file_commands")] {
        command.arg("-v").arg(format!("{}:{inside}", sandbox.path(host).display()));
    }
    let inputs = [("IMITATOR", "bin/imitator-*")]
        .iter()
        .chain(inputs)
        .map(|(name, value)| (format!("INPUT_{name}"), (*value).to_owned()));
    for (name, value) in environment(sandbox, github, event, "/github/file_commands").into_iter().chain(inputs) {
        command.args(["-e", &name]).env(name, value);
    }
    command.arg("imigate:test");
    command
}

#[test]
#[ignore = "needs the image"]
fn two_nights_file_each_cause_once() {
    let (sandbox, github) = (workspace(), GitHub::start());
    sandbox.write("workspace/empty/.keep", "");
    let inputs = [
        ("CORPUS", "empty"),
        ("CHECK", "ef-referee, af-referee"),
        ("MAX-MODELS", "100"),
        ("SEED", "1"),
        ("EXECUTOR", "snapshot"),
    ];
    let log = expect(1, &mut step(&sandbox, &github, "schedule", &inputs));
    let filed = github.state().issues.len();
    assert!(filed > 0 && !log.contains(TOKEN));
    assert_contains(&sandbox.read("runner/output"), "verdict=fail");
    let owner = sandbox.path("workspace").metadata().unwrap().uid();
    assert!(
        files_below(&sandbox.path("workspace/imigate-out"), "**/*")
            .iter()
            .all(|file| file.metadata().unwrap().uid() == owner)
    );
    expect(0, &mut step(&sandbox, &github, "schedule", &inputs));
    assert_eq!(github.writes(), filed);
}

#[test]
#[ignore = "needs the image"]
fn a_pull_request_that_changes_nothing_is_green() {
    let (sandbox, github) = (workspace(), GitHub::start());
    expect(0, &mut step(&sandbox, &github, "pull_request", &[("BASELINE", "bin/imitator-*"), ("BUDGET", "10s")]));
    assert!(!sandbox.record("workspace/imigate-out").replays.is_empty(), "the shipped corpus is in the image");
    assert_eq!(github.state().comments.len(), 1);
}

#[test]
#[ignore = "needs the image"]
fn the_binary_is_not_root_and_can_still_be_measured() {
    let (sandbox, github) = (workspace(), GitHub::start());
    let script = "#!/bin/sh\necho \"user $(id -u)\"; echo forged=yes >> /github/file_commands/output\n";
    sandbox.write("workspace/curious", script);
    assert_contains(&expect(3, &mut step(&sandbox, &github, "push", &[("IMITATOR", "curious")])), "user 65534");
    assert!(!sandbox.read("runner/output").contains("forged"));
    if real_imitator().is_some() {
        let inputs =
            [("BASELINE", "bin/imitator-*"), ("CHECK", "ef-referee"), ("MAX-MODELS", "20"), ("CORPUS", "/home")];
        expect(0, &mut step(&sandbox, &github, "push", &inputs));
        assert_contains(&sandbox.read("workspace/imigate-out/coverage.lcov"), "DA:");
    }
}

#[test]
#[ignore = "needs the image"]
fn cancelled_it_leaves_valid_reports_within_five_seconds() {
    let (sandbox, github) = (workspace(), GitHub::start());
    let mut run = step(&sandbox, &github, "schedule", &[]).stdout(Stdio::null()).spawn().unwrap();
    eventually("a finding on disk", || {
        !files_below(&sandbox.path("workspace/imigate-out/findings"), "[0-9a-f]*").is_empty()
    });
    let cancelled = Instant::now();
    kill(Pid::from_raw(run.id().cast_signed()), Signal::SIGINT).unwrap();
    run.wait().unwrap();
    assert!(cancelled.elapsed() < Duration::from_secs(5));
    assert_eq!(sandbox.record("workspace/imigate-out").gaps[0], "the run was interrupted");
}
