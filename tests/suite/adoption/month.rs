//! A month in the tracker of a repository that has the bugs of the shipped corpus.
//!
//! The runs are made up from the corpus and the tracker, as a replay would give them. Publishing is the real command.

use std::collections::BTreeSet;
use std::time::{Duration, SystemTime};

use imigate::corpus::{Corpus, Status, Witness};
use imigate::github::{Marker, compose};
use imigate::record::{Finding, FindingStatus, Record, Replay, ReplayResult, by_cause};
use imigate::triage::{CauseId, Lineage};
use serde_json::{Value, json};

use crate::action::{Job, environment};
use crate::support::github::{BOT, TOKEN};
use crate::support::record;
use crate::support::sandbox::{assert_contains, expect};
use crate::tracker::{chain, issues};

/// A daily schedule starts a little earlier on some days.
const DAY: Duration = Duration::from_secs(23 * 3600 + 54 * 60);

struct Repository {
    job: Job,
    /// The causes that the newest commit has.
    bugs: BTreeSet<CauseId>,
    commits: usize,
}

fn met(witness: &Witness) -> Finding {
    let manifest = &witness.manifest;
    Finding {
        id: manifest.cause.clone(),
        aliases: manifest.aliases.clone(),
        status: if manifest.status == Status::Fixed { FindingStatus::Regressed } else { FindingStatus::Known },
        in_corpus: true,
        muted: manifest.muted.clone(),
        witnesses: vec![witness.clone()],
        ..chain(0)
    }
}

impl Repository {
    fn new() -> Self {
        let (job, corpus) = (Job::new(), Corpus::shipped());
        job.github.state().now = Some(SystemTime::now());
        let open = corpus.witnesses().filter(|witness| witness.manifest.status == Status::Open);
        Self { job, bugs: open.map(|witness| witness.manifest.cause.clone()).collect(), commits: 0 }
    }

    fn push(&mut self, regression: Option<Finding>) -> Record {
        self.commits += 1;
        self.job.github.state().history.push("develop", &format!("c0ffee{:02}", self.commits));
        let record = self.run("push", regression.clone());
        self.bugs.extend(regression.map(|finding| finding.id));
        record
    }

    fn night(&self) -> Record {
        self.job.github.state().age(DAY);
        self.run("schedule", None)
    }

    fn run(&self, event: &str, regression: Option<Finding>) -> Record {
        let Job { sandbox, github } = &self.job;
        let mut corpus = Corpus::shipped();
        assert_eq!(issues(github).extend(&mut corpus), [""; 0]);
        let fails = |witness: &Witness| self.bugs.contains(&witness.manifest.cause);
        let replays = corpus.entries.iter().map(|entry| {
            let witness = entry.witness().unwrap();
            Replay {
                name: entry.name.clone(),
                cause: Some(witness.manifest.cause.clone()),
                digest: Some(witness.digest()),
                status: Some(witness.manifest.status),
                result: if fails(witness) { ReplayResult::Fails } else { ReplayResult::Passes },
                detail: String::new(),
            }
        });
        let findings = by_cause(corpus.witnesses().filter(|witness| fails(witness)).map(met).chain(regression));
        let mut record = Record { replays: replays.collect(), ..record(findings) };
        let (commit, before) = (format!("c0ffee{:02}", self.commits), format!("c0ffee{:02}", self.commits - 1));
        record.imitator.commit = Some(commit.clone());
        record.conclude();
        let mut run = serde_json::to_value(&record).unwrap();
        run["provenance"] = json!({"event": event, "ref": "refs/heads/develop", "commit": commit, "baseline": before, "pusher": "author"});
        sandbox.write("run/report.json", run.to_string());
        let mut publish = sandbox.command("publish run");
        expect(0, publish.envs(environment(sandbox, github, event, "runner")).env("GITHUB_TOKEN", TOKEN));
        record
    }

    fn count(&self) -> usize {
        self.job.github.state().issues.len()
    }

    fn body(&self, number: usize) -> String {
        self.job.github.issue(number)["body"].as_str().unwrap().to_owned()
    }

    fn cause(&self, number: usize) -> CauseId {
        Marker::find(&self.body(number)).unwrap().cause
    }

    fn label(&self, number: usize) -> Value {
        self.job.github.issue(number)["labels"][1].clone()
    }

    fn edit(&self, number: usize, changes: Value) {
        self.job.github.state().issues[number - 1]
            .as_object_mut()
            .unwrap()
            .extend(changes.as_object().unwrap().clone());
    }

    /// The first line of the overview that has a box, below this heading, and its cause.
    fn waiting(&self, overview: usize, heading: &str) -> (String, CauseId) {
        let body = self.body(overview);
        let line = body.split_once(heading).unwrap().1.lines().find(|line| line.starts_with("- [ ]")).unwrap();
        (line.into(), self.bugs.iter().find(|cause| line.contains(cause.short())).unwrap().clone())
    }

    fn assert_no_duplicate(&self) {
        let causes = (1..=self.count()).map(|number| Marker::find(&self.body(number)).map(|marker| marker.cause));
        assert_eq!(causes.collect::<BTreeSet<_>>().len(), self.count());
    }
}

#[test]
fn a_month_is_calm_and_the_worst_comes_first() {
    const OVERVIEW: usize = 6;
    let mut repository = Repository::new();
    repository.push(None);
    repository.run("schedule", None);
    assert_eq!(repository.count(), 6);
    assert!((1..=5).all(|number| repository.label(number) == "imigate:wrong-answer"));
    let overview = repository.body(OVERVIEW);
    assert!(overview.matches("\n- ").count() >= repository.bugs.len() && overview.contains("(#5, **open**)"));
    repository.edit(OVERVIEW, json!({"body": format!("Ours, above.\n\n{overview}\n\nOurs, below.")}));
    let (_, unfiled) = repository.waiting(OVERVIEW, "Crashes and refusals");

    for day in 2..=30 {
        let (count, writes) = (repository.count(), repository.job.github.writes());
        let mut labels = Vec::new();
        match day {
            // A fix closes its issue, and makes room for the next.
            3 => {
                repository.bugs.remove(&repository.cause(1));
                repository.push(None);
                assert_eq!(repository.job.github.issue(1)["state"], "closed");
                labels.push("wrong-answer");
            }
            6 => {
                repository.push(Some(Finding { lineage: Lineage::Introduced, ..chain(1) }));
                let notice = "Last good commit: c0ffee02. First bad commit tested: c0ffee03. Pushed by @author.";
                assert_contains(&repository.body(count + 1), notice);
                labels.push("regression");
            }
            // A bug that never had an issue is fixed, and comes back.
            9 => {
                repository.bugs.remove(&unfiled);
                repository.push(None);
                assert_contains(&repository.body(OVERVIEW), "right since c0ffee04");
            }
            12 => {
                repository.bugs.insert(unfiled.clone());
                assert_eq!(repository.push(None).count(FindingStatus::Regressed), 1);
                assert_contains(&repository.body(count + 1), "Last good commit: c0ffee04.");
                labels.push("regression");
            }
            15 => {
                let (line, _) = repository.waiting(OVERVIEW, "Invalid input");
                let ticked = repository.body(OVERVIEW).replace(&line, &line.replacen("[ ]", "[x]", 1));
                repository.edit(OVERVIEW, json!({"body": ticked.replace('\n', "\r\n")}));
                labels.push("ugly-error");
            }
            // Muting makes room too.
            18 => {
                repository.edit(2, json!({"state": "closed", "state_reason": "not_planned"}));
                labels.push("wrong-answer");
            }
            21 => {
                repository.bugs.insert(repository.cause(1));
                repository.push(None);
                assert_eq!(repository.job.github.issue(1)["state"], "open");
            }
            _ => {}
        }
        assert_eq!(repository.night().count(FindingStatus::Regressed), 0, "day {day}");
        let opened: Vec<Value> = (count + 1..=repository.count()).map(|number| repository.label(number)).collect();
        assert_eq!(opened, labels.iter().map(|label| format!("imigate:{label}")).collect::<Vec<_>>(), "day {day}");
        assert_eq!(repository.job.github.writes() > writes, day % 3 == 0 && day <= 21, "day {day}");
    }
    repository.assert_no_duplicate();
    assert!(
        repository.body(OVERVIEW).starts_with("Ours, above.") && repository.body(OVERVIEW).ends_with("Ours, below.")
    );
    let state = repository.job.github.state();
    assert!(state.issues.iter().all(|issue| issue["title"].as_str().unwrap().chars().count() < 80));
}

#[test]
fn a_tracker_with_earlier_identities_gains_no_duplicate() {
    let (mut repository, corpus) = (Repository::new(), Corpus::shipped());
    // Each cause is filed under an identity that was merged into it, or under one that it was split off.
    let open = corpus.witnesses().filter(|witness| repository.bugs.contains(&witness.manifest.cause));
    for finding in by_cause(open.map(met)) {
        let id = finding.aliases.first().cloned().unwrap_or_else(|| CauseId::digest(finding.id.as_str()));
        repository.job.github.state().add_issue(BOT, "title", &compose(&Finding { id, ..finding }));
    }
    let filed = repository.count();
    repository.job.github.state().age(DAY);
    repository.push(None);
    assert!((filed + 1..=repository.count()).all(|number| Marker::find(&repository.body(number)).is_none()));
    assert!(repository.job.github.state().issues.iter().all(|issue| issue["state"] == "open"));
}

#[test]
fn a_minor_fault_that_only_the_overview_lists_is_known_from_then_on() {
    let job = Job::new();
    let night = |code| job.step(code, "schedule", "INPUT_IMITATOR=bin/strict-* INPUT_OUT=run INPUT_PUBLISH=false");
    night(1);
    let warned = job.sandbox.read("run/report.json").replace(r#""signature": {"#, r#""signature": {"warned": true,"#);
    job.sandbox.write("run/report.json", warned);
    job.step(1, "schedule", "INPUT_RUNS=run");
    assert_contains(job.github.issue(1)["body"].as_str().unwrap(), "Cases that IMITATOR warns of (1)");
    night(0);
    assert_eq!((job.output("known").as_str(), job.github.state().issues.len()), ("1", 1));
}
