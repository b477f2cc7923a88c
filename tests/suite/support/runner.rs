//! Plays a workflow's steps as GitHub's runner would. It knows what our examples use, and panics at anything else.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

use super::github::{GitHub, REPOSITORY, TOKEN};
use super::history::zip;
use super::{Sandbox, files_below};

/// One start of a workflow.
pub struct Trigger {
    pub event: &'static str,
    pub reference: String,
    pub commit: String,
    pub payload: Value,
    pub run: usize,
    pub fork: bool,
    /// The one file of the repository.
    pub given: Vec<u8>,
}

#[derive(Debug, Default)]
pub struct Played {
    /// `success`, `failure` or `skipped`, by job.
    pub results: BTreeMap<String, String>,
    pub log: String,
}

struct Player<'a> {
    github: &'a GitHub,
    trigger: &'a Trigger,
    sandbox: Sandbox,
    /// The values of expressions.
    context: Vec<(String, String)>,
    log: String,
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

pub fn play(workflow: &str, github: &GitHub, trigger: &Trigger) -> Played {
    let workflow: serde_yaml::Value = serde_yaml::from_str(workflow).unwrap();
    let mut played = Played::default();
    for (name, job) in workflow["jobs"].as_mapping().unwrap() {
        let job = serde_json::to_value(job).unwrap();
        let needed = job["needs"].as_str().map_or("success", |needed| &played.results[needed]).to_owned();
        let mut result = "skipped";
        if holds(&job["if"], trigger, &needed) {
            let inherited = serde_json::to_value(&workflow["permissions"]).unwrap();
            github.state().permissions = Some(job.get("permissions").cloned().unwrap_or(inherited));
            let matrix = job["strategy"]["matrix"].as_object().and_then(|matrix| matrix.iter().next());
            let legs = matrix.map_or(vec![(String::new(), String::new())], |(key, values)| {
                values.as_array().unwrap().iter().map(|value| (format!("matrix.{key}"), text(value))).collect()
            });
            result = "success";
            for leg in legs {
                let system = if leg.1.starts_with("macos") { "macOS" } else { "Linux" };
                let context = vec![("runner.os".into(), system.into()), leg];
                let mut player = Player { github, trigger, sandbox: Sandbox::new(), context, log: String::new() };
                if !player.job(&job) {
                    result = "failure";
                }
                played.log += &player.log;
            }
        }
        played.results.insert(name.as_str().unwrap().into(), result.into());
    }
    played
}

/// `before` is the result of the steps so far, or of the job that is needed.
fn holds(condition: &Value, trigger: &Trigger, before: &str) -> bool {
    match condition.as_str() {
        None => before == "success",
        Some("github.event_name == 'push'") => before == "success" && trigger.event == "push",
        Some("${{ !cancelled() }}" | "always()") => true,
        Some(other) => panic!("the condition `{other}` is not known"),
    }
}

impl Player<'_> {
    fn workspace(&self) -> PathBuf {
        self.sandbox.path("workspace")
    }

    fn expand(&self, value: &Value) -> String {
        let fill = |text: String, (name, value): &(String, String)| text.replace(&format!("${{{{ {name} }}}}"), value);
        let expanded = self.context.iter().fold(text(value), fill);
        assert!(!expanded.contains("${{"), "the expression in `{expanded}` is not known");
        expanded
    }

    fn job(&mut self, job: &Value) -> bool {
        std::fs::create_dir(self.workspace()).unwrap();
        let mut sound = true;
        for step in job["steps"].as_array().unwrap() {
            if holds(&step["if"], self.trigger, if sound { "success" } else { "failure" }) {
                sound &= self.step(step);
            }
        }
        sound
    }

    fn step(&mut self, step: &Value) -> bool {
        let inputs = step["with"].as_object().into_iter().flatten();
        let inputs: BTreeMap<String, String> = inputs.map(|(name, value)| (name.clone(), self.expand(value))).collect();
        match step["uses"].as_str().map(|action| action.split('@').next().unwrap()) {
            None => self.execute(Command::new("sh").args(["-ec", &self.expand(&step["run"])])),
            Some("actions/checkout") => std::fs::write(self.workspace().join("given"), &self.trigger.given).is_ok(),
            Some("actions/upload-artifact") => self.upload(&inputs["name"], &inputs["path"]),
            Some("actions/download-artifact") => self.download(&inputs),
            // A container action fails anywhere else.
            Some("OWNER/imigate") if self.expand(&json!("${{ runner.os }}")) == "Linux" => {
                let inputs = inputs.iter().map(|(name, value)| (format!("INPUT_{}", name.to_uppercase()), value));
                self.execute(self.sandbox.command("action").env("INPUT_TOKEN", TOKEN).envs(inputs))
            }
            Some(other) => panic!("`{other}` cannot run here"),
        }
    }

    fn execute(&mut self, command: &mut Command) -> bool {
        let trigger = self.trigger;
        self.sandbox.write("event.json", trigger.payload.to_string());
        let values = [
            ("EVENT_NAME", trigger.event),
            ("REF", &trigger.reference),
            ("REF_NAME", trigger.reference.rsplit('/').next().unwrap()),
            ("SHA", &trigger.commit),
            ("RUN_ID", &trigger.run.to_string()),
            ("REPOSITORY", REPOSITORY),
            ("API_URL", &self.github.url()),
        ];
        command.envs(values.map(|(name, value)| (format!("GITHUB_{name}"), value)));
        command.env("GITHUB_EVENT_PATH", self.sandbox.path("event.json")).env("GITHUB_WORKSPACE", self.workspace());
        command.env("RUNNER_OS", self.expand(&json!("${{ runner.os }}")));
        let output = command.current_dir(self.workspace()).output().unwrap();
        self.log += &String::from_utf8_lossy(&[output.stdout, output.stderr].concat());
        output.status.success()
    }

    /// The artifact is rooted at the common ancestor of what the patterns name. Finding nothing is only a warning.
    fn upload(&self, name: &str, patterns: &str) -> bool {
        let found: Vec<PathBuf> =
            patterns.lines().flat_map(|pattern| files_below(&self.workspace(), pattern)).collect();
        let folder = |path: &'_ PathBuf| if path.is_dir() { path.clone() } else { path.parent().unwrap().to_owned() };
        let Some(first) = found.first().map(folder) else { return true };
        let root = first.ancestors().find(|root| found.iter().all(|path| path.starts_with(root))).unwrap();
        let files = found.iter().flat_map(|path| [files_below(path, "**/*"), vec![path.clone()]].concat());
        let files: Vec<(String, Vec<u8>)> = files
            .filter(|path| path.is_file())
            .map(|path| (path.strip_prefix(root).unwrap().to_str().unwrap().into(), std::fs::read(&path).unwrap()))
            .collect();
        let archive = zip(files.iter().map(|(name, content)| (name.as_str(), content.as_slice())));
        self.github.state().history.upload(self.trigger.run, name, archive);
        true
    }

    /// A lone artifact gets no folder of its own, and no file keeps its run bit.
    fn download(&self, inputs: &BTreeMap<String, String>) -> bool {
        let pattern =
            glob::Pattern::new(inputs.get("name").or(inputs.get("pattern")).map_or("*", String::as_str)).unwrap();
        let (state, target) =
            (self.github.state(), self.workspace().join(inputs.get("path").map_or("", String::as_str)));
        let artifacts = state.history.artifacts.iter();
        let found: Vec<_> = artifacts.filter(|one| one.run == self.trigger.run && pattern.matches(&one.name)).collect();
        for artifact in &found {
            let folder = if found.len() == 1 { Path::new("") } else { Path::new(&artifact.name) };
            zip::ZipArchive::new(Cursor::new(&artifact.archive)).unwrap().extract(target.join(folder)).unwrap();
        }
        !found.is_empty() || !inputs.contains_key("name")
    }
}
