//! Samples of what users stored under format 1. Never change them: every later release must read them whole.

use imigate::config::Config;
use imigate::corpus::{Corpus, Status};
use imigate::github::Marker;
use imigate::record::{FindingStatus, Record};
use imigate::report::read_record;
use imigate::text::Source;
use serde_json::Value;

use crate::support::sandbox::assert_contains;
use crate::support::{Sandbox, read, repository};

fn sample(name: &str) -> std::path::PathBuf {
    repository("tests/fixtures/format-1").join(name)
}

/// Whether everything in `old` is also in `new`.
fn survives(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, value)| key == "format" || new.get(key).is_some_and(|kept| survives(value, kept)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| survives(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn a_stored_witness_opens_whole_and_replays() {
    let corpus = Corpus::load(&sample("witness")).unwrap();
    let manifest = &corpus.witnesses().next().unwrap().manifest;
    assert!(survives(
        &serde_yaml::from_str(&read(sample("witness/witness.yaml"))).unwrap(),
        &serde_json::to_value(manifest).unwrap()
    ));
    assert_eq!((manifest.status, manifest.signature.id(0)), (Status::Open, manifest.cause.clone()));
    let sandbox = Sandbox::new();
    sandbox.checker("imitator", "dropped-strict-bound");
    crate::support::sandbox::expect(1, sandbox.command("replay").arg(sample("witness")));
}

#[test]
fn a_stored_report_opens_whole() {
    let record = read_record(&sample("report.json")).unwrap();
    assert!(survives(
        &serde_json::from_str(&read(sample("report.json"))).unwrap(),
        &serde_json::to_value(&record).unwrap()
    ));
    assert_eq!(record.count(FindingStatus::New), 1);
}

#[test]
fn a_stored_configuration_opens() {
    let config = Config::load(Some(&sample("imigate.yaml"))).unwrap();
    assert_eq!(config.check("merging-three-clocks").unwrap().sides[1].vary.len(), 2);
}

#[test]
fn a_stored_issue_marker_gives_its_cause_and_witnesses() {
    let (marker, record) =
        (Marker::find(&read(sample("issue.md"))).unwrap(), read_record(&sample("report.json")).unwrap());
    assert_eq!(marker.cause, record.findings[0].id);
    assert_eq!(marker.witnesses.unwrap()[0].digest(), record.findings[0].witnesses[0].digest());
}

#[test]
fn a_newer_report_is_refused_by_name() {
    assert_contains(
        &Record::read(&Source::new("report.json", r#"{"other": 1, "format": 2}"#)).unwrap_err().to_string(),
        "format 2 is newer",
    );
}
