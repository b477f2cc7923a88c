//! The contract with GitHub's runner: the event, workflow commands and outputs.

use std::time::SystemTime;

use serde_json::Value;

use crate::generate::Seed;
use crate::record::Provenance;
use crate::text::{printable, truncate};

/// The runner shows no more annotations of one level in a step.
pub const MOST_ANNOTATIONS: usize = 10;

/// What started the workflow. Empty outside one.
#[derive(Clone, Debug, Default)]
pub struct Event {
    pub name: String,
    /// Such as `refs/heads/develop`.
    pub reference: Option<String>,
    pub commit: Option<String>,
    pub run_id: Option<String>,
    pub payload: Value,
}

impl Event {
    pub fn pull_request(&self) -> Option<u64> {
        self.payload["pull_request"]["number"].as_u64()
    }

    pub fn is_pull_request(&self) -> bool {
        self.name.starts_with("pull_request") || self.name == "merge_group"
    }

    /// Where the code at hand comes from, as of now. `None` outside a workflow.
    pub(crate) fn provenance(&self) -> Option<Provenance> {
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let repository = &self.payload["repository"];
        let is_other = |head: &Value| head["full_name"].is_null() || head["full_name"] != repository["full_name"];
        let head = &self.payload["pull_request"]["head"]["repo"];
        let mut own = Provenance {
            event: self.name.clone(),
            reference: self.reference.clone(),
            commit: self.commit.clone(),
            repository: text(&repository["full_name"]),
            default_branch: text(&repository["default_branch"]),
            fork: head.is_object() && is_other(head),
            started: Some(now()),
            run: self.run_id.as_ref().and_then(|id| id.parse().ok()),
            pusher: text(&self.payload["sender"]["login"]).filter(|_| self.name == "push"),
            ..Provenance::default()
        };
        match self.name.as_str() {
            "" => return None,
            // It is always on the default branch, and its payload may not name that.
            "schedule" => own.default_branch = own.branch().map(str::to_owned),
            // Its own ref is the default branch, whoever's run it follows.
            "workflow_run" => {
                let first = &self.payload["workflow_run"];
                own.event = text(&first["event"]).unwrap_or(own.event);
                own.reference = Some(format!("refs/heads/{}", first["head_branch"].as_str().unwrap_or_default()));
                (own.commit, own.fork) = (text(&first["head_sha"]), is_other(&first["head_repository"]));
            }
            _ => {}
        }
        Some(own)
    }

    pub fn is_nightly(&self) -> bool {
        self.name == "schedule"
    }

    /// Whether the run is on `branch`, or else on the default one. Outside a workflow, the user says so by running us.
    pub fn is_on(&self, branch: Option<&str>) -> bool {
        self.provenance().is_none_or(|own| own.distrust().is_none() && own.is_on(branch))
    }

    /// From the commit, so that a re-run repeats the search. On a schedule, from the run, so that nights differ and shards agree.
    pub fn seed(&self) -> Option<Seed> {
        let commit = self.payload["pull_request"]["head"]["sha"].as_str().or(self.commit.as_deref());
        if self.is_nightly() || self.name == "workflow_dispatch" { self.run_id.as_deref() } else { commit }
            .map(Seed::from_text)
    }
}

/// In seconds since 1970.
pub(crate) fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs()
}

/// A workflow command that makes an annotation. `level` is `error`, `warning` or `notice`.
pub fn annotation(level: &str, title: &str, message: &str) -> String {
    command(level, &[("title", title)], message)
}

/// An annotation that a pull request shows beside these lines of a file.
pub(crate) fn annotation_at(level: &str, file: &str, (first, last): (u32, u32), title: &str, message: &str) -> String {
    let (first, last) = (first.to_string(), last.to_string());
    command(level, &[("file", file), ("line", &first), ("endLine", &last), ("title", title)], message)
}

fn command(name: &str, properties: &[(&str, &str)], message: &str) -> String {
    let escape = |text: &str, limit| {
        truncate(&printable(text), limit).replace("##[", "## [").replace('%', "%25").replace('\n', "%0A")
    };
    let property =
        |(key, value): &(&str, &str)| format!("{key}={}", escape(value, 250).replace(':', "%3A").replace(',', "%2C"));
    format!("::{name} {}::{}", properties.iter().map(property).collect::<Vec<_>>().join(","), escape(message, 4_000))
}

/// A line of `GITHUB_OUTPUT`. No value of ours has a reason to span lines, and so none can add an output.
pub fn output(name: &str, value: &str) -> String {
    format!("{name}={}\n", printable(value).replace('\n', " "))
}
