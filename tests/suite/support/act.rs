//! Runs a workflow under `act`, a real workflow runner, where `IMIGATE_ACT` holds its command.
//!
//! That command names the runner's image and local copies of the actions, with imigate's pinned to its image.

use std::process::Command;

use serde_json::Value;

use super::github::{GitHub, REPOSITORY, TOKEN};
use super::runner::{Played, Trigger};
use super::{Sandbox, files_below};

pub fn run(workflow: &str, github: &GitHub, trigger: &Trigger) -> Option<Played> {
    let (line, sandbox) = (std::env::var("IMIGATE_ACT").ok()?, Sandbox::new());
    // act has no macOS: that leg runs on Linux, and so needs another way to tell.
    let workflow = workflow
        .replace("runner.os", "matrix.os == 'macos-latest' && 'macOS' || 'Linux'")
        .replace("$RUNNER_OS", "${{ matrix.os == 'macos-latest' && 'macOS' || 'Linux' }}")
        .replace("../corpus", "/home");
    sandbox.write("checkout/.github/workflows/workflow.yml", workflow);
    sandbox.write("checkout/given", &trigger.given);
    sandbox.write("event.json", trigger.payload.to_string());

    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next()?);
    command.args(words).args([trigger.event, "--json", "--secret", &format!("GITHUB_TOKEN={TOKEN}")]);
    command.arg("--eventpath").arg(sandbox.path("event.json"));
    command.arg("--artifact-server-path").arg(sandbox.path("artifacts"));
    let variables = [
        ("GITHUB_API_URL", github.url()),
        ("GITHUB_REPOSITORY", REPOSITORY.into()),
        ("GITHUB_RUN_ID", trigger.run.to_string()),
        ("GITHUB_REF", trigger.reference.clone()),
        ("SHA_REF", trigger.commit.clone()),
    ];
    command.args(variables.map(|(name, value)| format!("--env={name}={value}")));
    let output = command.current_dir(sandbox.path("checkout")).output().unwrap();

    let mut played = Played::default();
    for line in String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).lines() {
        let entry: Value = serde_json::from_str(line).unwrap_or_default();
        played.log.extend([entry["msg"].as_str().unwrap_or(line).trim_end(), "\n"]);
        if let Some((job, result)) = entry["jobID"].as_str().zip(entry["jobResult"].as_str()) {
            let worst = played.results.entry(job.into()).or_default();
            if worst != "failure" {
                *worst = result.into();
            }
        }
    }
    // Later runs find the artifacts through the API, which act does not serve.
    for archive in files_below(&sandbox.path("artifacts"), "*/*/*.zip") {
        let name = archive.file_stem().unwrap().to_str().unwrap();
        github.state().history.upload(trigger.run, name, std::fs::read(&archive).unwrap());
    }
    Some(played)
}
