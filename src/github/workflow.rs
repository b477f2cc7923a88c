//! The contract with GitHub's runner: the event, workflow commands and outputs.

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

    /// `None` outside a workflow.
    pub(crate) fn provenance(&self) -> Option<Provenance> {
        let (event, reference, commit) = (self.name.clone(), self.reference.clone(), self.commit.clone());
        (!event.is_empty()).then_some(Provenance { event, reference, commit })
    }

    pub fn is_nightly(&self) -> bool {
        self.name == "schedule"
    }

    /// Whether the run is on `branch`, or else on the default one. Outside a workflow, the user says so by running us.
    pub fn is_on(&self, branch: Option<&str>) -> bool {
        let branch = branch.or(self.payload["repository"]["default_branch"].as_str());
        match (&self.reference, branch) {
            _ if self.is_pull_request() => false,
            (Some(reference), Some(branch)) => reference.strip_prefix("refs/heads/") == Some(branch),
            // A scheduled run is always on the default branch, and its payload may not name it.
            (Some(_), None) => self.is_nightly(),
            (None, _) => true,
        }
    }

    /// From the commit, so that a re-run repeats the search. On a schedule, from the run, so that nights differ and shards agree.
    pub fn seed(&self) -> Option<Seed> {
        let commit = self.payload["pull_request"]["head"]["sha"].as_str().or(self.commit.as_deref());
        if self.is_nightly() || self.name == "workflow_dispatch" { self.run_id.as_deref() } else { commit }
            .map(Seed::from_text)
    }
}

/// A workflow command that makes an annotation. `level` is `error`, `warning` or `notice`.
pub fn annotation(level: &str, title: &str, message: &str) -> String {
    let escape = |text: &str, limit| {
        truncate(&printable(text), limit).replace("##[", "## [").replace('%', "%25").replace('\n', "%0A")
    };
    format!(
        "::{level} title={}::{}",
        escape(title, 250).replace(':', "%3A").replace(',', "%2C"),
        escape(message, 4_000)
    )
}

/// A line of `GITHUB_OUTPUT`. No value of ours has a reason to span lines, and so none can add an output.
pub fn output(name: &str, value: &str) -> String {
    format!("{name}={}\n", printable(value).replace('\n', " "))
}
