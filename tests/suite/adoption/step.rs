//! The step among the runner's files and variables.

use std::os::unix::fs::MetadataExt;
use std::process::Command;

use imigate::report::junit;

use crate::action::Job;
use crate::support::sandbox::{assert_contains, expect};
use crate::support::{read, record, repository};
use crate::tracker::chain;

const QUICK: &str = "INPUT_IMITATOR=bin/sound INPUT_MAX-MODELS=3";

#[test]
fn variables_that_only_look_like_inputs_are_ignored() {
    let unrelated = "INPUT_VERSION=3 INPUT_ARGS=action INPUT_ENTRYPOINT=imigate INPUT_REPORT=x";
    let log = Job::new().step(0, "schedule", &format!("{QUICK} {unrelated}"));
    assert!(log.contains("did you mean `repo`?") && !log.contains("`version`"), "{log}");
}

#[test]
fn reports_outside_the_workspace_are_named_by_paths_that_later_steps_can_open() {
    let job = Job::new();
    job.sandbox.write("workspace/.keep", "");
    job.step(0, "schedule", &format!("{QUICK} GITHUB_WORKSPACE=workspace INPUT_OUT=runner/temp/gate"));
    assert_eq!(
        job.sandbox.read(&format!("workspace/{}", job.output("report"))),
        job.sandbox.read("runner/temp/gate/report.json")
    );
}

#[test]
fn a_shard_that_is_alone_or_beside_a_broken_one_keeps_its_findings() {
    let job = Job::new();
    job.step(1, "schedule", "INPUT_IMITATOR=bin/strict-* INPUT_SHARD=1/3 INPUT_OUT=runs");
    job.step(1, "schedule", "INPUT_RUNS=runs/* INPUT_DRY-RUN=true");
    assert_contains(&job.summary(), "would open an issue");

    job.sandbox.executable("bin/broken", "#!/bin/sh\nexit 1\n");
    job.step(3, "schedule", "INPUT_IMITATOR=bin/broken INPUT_SHARD=2/3 INPUT_OUT=runs/2");
    job.sandbox.write("runs/3/report.json", "{\"format\": 1, \"verd");
    job.step(1, "schedule", "INPUT_RUNS=runs/*");
    assert_contains(&job.summary(), "a damaged run is left out");
    assert_eq!(job.github.state().issues.len(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn under_root_the_binary_can_write_none_of_the_steps_files() {
    let job = Job::new();
    // It also leaves a link where imigate writes the next property.
    let attempts = "echo verdict=forged >> \"$HOME/runner/output\"; echo \"ERROR: user $(id -u) $(id -G)\"";
    let link = "ln -sf \"$HOME/runner/summary\" property.imiprop";
    job.sandbox.impostor("bin/curious", &format!("{attempts}; echo insult the developers; exit 1"));
    job.sandbox.impostor("bin/linking", &format!("checker; {link}"));
    let is_root = job.sandbox.path("").metadata().unwrap().uid() == 0;
    // As on a runner, where root needs its privileges to write the reports.
    let _ = std::os::unix::fs::chown(job.sandbox.path(""), Some(1001), None);
    let log = job.step(1, "schedule", "INPUT_IMITATOR=bin/curious INPUT_MAX-MODELS=2 INPUT_PUBLISH=false");
    if !is_root || log.contains("the binary runs as root") {
        return eprintln!("SKIPPED: there are no privileges to drop here");
    }
    assert_contains(&log, "user 65534 65534");
    assert_eq!(job.output("verdict"), "fail");
    job.step(3, "schedule", "INPUT_IMITATOR=bin/linking");
    assert!(!job.summary().contains("#synth"));
}

#[test]
fn a_junit_failure_shows_its_witness() {
    let xml = junit(&record(vec![chain(1)]));
    let document = roxmltree::Document::parse(&xml).unwrap();
    let failure = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert_contains(failure.text().unwrap(), "accepting loc l1");
}

#[test]
fn a_released_tag_pulls_the_image() {
    let pinned = expect(0, Command::new(repository(".ci/pin")).arg("REGISTRY/OWNER/imigate@sha256:0123"));
    let image = "image: docker://REGISTRY/OWNER/imigate@sha256:0123";
    assert_eq!(pinned, read(repository("action.yml")).replace("image: Dockerfile", image));
    assert_contains(&pinned, image);
}
