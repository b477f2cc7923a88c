//! JUnit XML: a test case for each check, each cause and each witness.

use junit_report::{Duration, ReportBuilder, TestCase, TestResult, TestSuiteBuilder};

use super::{standing, terminal};
use crate::record::{BehaviourChange, CheckRecord, CheckStatus, FailOn, Finding, Record, Replay, ReplayResult, Run};
use crate::text::printable;

enum Result<'a> {
    Success,
    Skipped,
    Failure(&'a str),
    Error(&'a str),
}

/// The crate writes control characters and `]]>` into CDATA as they are.
fn clean(text: &str) -> String {
    printable(text).replace("]]>", "]] >")
}

fn case(suite: &str, name: &str, seconds: f64, result: Result<'_>, message: &str, output: &str) -> TestCase {
    let (name, message, time) =
        (clean(name), clean(message), Duration::checked_seconds_f64(seconds).unwrap_or_default());
    let mut case = match result {
        Result::Success => TestCase::success(&name, time),
        // The schema gives `skipped` no attributes, so the reason goes to the output.
        Result::Skipped => TestCase::skipped(&name),
        Result::Failure(kind) => TestCase::failure(&name, time, kind, &message),
        Result::Error(kind) => TestCase::error(&name, time, kind, &message),
    };
    case.set_classname(&format!("imigate.{suite}"));
    let text = clean(&format!("{message}\n{output}")).trim().to_owned();
    case.set_system_out(&text);
    // Common viewers show the body of a failure, and not the output.
    if let TestResult::Failure { cause, .. } | TestResult::Error { cause, .. } = &mut case.result {
        *cause = Some(text);
    }
    case
}

fn check(record: &CheckRecord) -> TestCase {
    let counts = record.counts;
    let message = format!("{} models, {} conclusive, {} failures", counts.models, counts.conclusive, counts.failures);
    let result = match record.status {
        CheckStatus::Passed | CheckStatus::Known => Result::Success,
        CheckStatus::Skipped => Result::Skipped,
        CheckStatus::Failed => Result::Failure("finding"),
        CheckStatus::Inconclusive => Result::Error("no-verdict"),
    };
    case("checks", &record.name.0, counts.seconds, result, &message, record.note.as_deref().unwrap_or(""))
}

fn finding(finding: &Finding, run: &Run) -> TestCase {
    let result = if finding.status.fails_gate() { Result::Failure(finding.status.word()) } else { Result::Skipped };
    let details = finding.witnesses.first().map(terminal::witness).unwrap_or_default();
    // Named by identity alone, since a smaller witness may change the title and CI tracks cases by name.
    case(
        "findings",
        finding.id.short(),
        0.0,
        result,
        &format!("{}: {} [{}]", standing(run, finding), finding.title, finding.rank().severity.word()),
        &format!("{}\n{details}", finding.witness),
    )
}

fn replay(replay: &Replay, record: &Record) -> TestCase {
    let regressed = replay.guards_a_fix() && record.failing().any(|finding| Some(&finding.id) == replay.cause.as_ref());
    let (result, message) = match replay.result {
        ReplayResult::Damaged => (Result::Failure("damaged"), "the witness is damaged"),
        ReplayResult::Fails if regressed => (Result::Failure("regressed"), "a fixed witness fails again"),
        ReplayResult::Fails => (Result::Skipped, "known failure"),
        ReplayResult::Flaky => (Result::Skipped, "it fails in some runs only"),
        ReplayResult::Inconclusive if replay.guards_a_fix() => (Result::Error("no-verdict"), "no verdict"),
        ReplayResult::Inconclusive => (Result::Skipped, "no verdict"),
        ReplayResult::Unsupported => (Result::Skipped, "this binary does not accept it"),
        ReplayResult::Passes if replay.is_good_news() => (Result::Success, "this open witness now passes"),
        ReplayResult::Passes => (Result::Success, "still fixed"),
    };
    case("corpus", &replay.name, 0.0, result, message, &replay.detail)
}

/// How the build compares with the baseline. It fails where changed behaviour fails the gate.
fn behaviour(run: &Run) -> Option<TestCase> {
    let (sentence, changes) = run.behaviour()?;
    let example = |change: &BehaviourChange| {
        let files: String = change.files.iter().map(|(name, text)| format!("{name}:\n{text}\n")).collect();
        format!("{} ({}):\n{}\n{files}{}\n\n", change.kind, change.count, change.command, change.diff)
    };
    let fails = !changes.is_empty() && run.evidence.as_ref().is_some_and(|evidence| evidence.fail_on == FailOn::Change);
    let result = match changes {
        _ if fails => Result::Failure("change"),
        [] => Result::Success,
        _ => Result::Skipped,
    };
    Some(case(
        "run",
        "behaves as the baseline",
        0.0,
        result,
        &sentence,
        &changes.iter().map(example).collect::<String>(),
    ))
}

/// It fails where a slowdown fails the gate.
fn speed(run: &Run) -> Option<TestCase> {
    let speed = Some(run.speed()).filter(|speed| speed.compared > 0)?;
    let result = match run.evidence.as_ref()? {
        evidence if evidence.fails_on_speed() => Result::Failure("slowdown"),
        _ if speed.has_worsened() => Result::Skipped,
        _ => Result::Success,
    };
    let [message, details] = [super::slowdown::lines(speed), super::slowdown::details(speed)].map(|it| it.join("\n"));
    Some(case("run", "takes no more time or memory than the baseline", 0.0, result, &message, &details))
}

fn doubts(run: &Run) -> Option<TestCase> {
    let doubts = Some(&run.doubts).filter(|doubts| !doubts.is_empty())?;
    Some(case("run", "leaves nothing in doubt", 0.0, Result::Skipped, &doubts.join("\n"), ""))
}

pub fn junit(record: &Record) -> String {
    junit_of(&record.clone().into())
}

pub(crate) fn junit_of(run: &Run) -> String {
    let record = &run.record;
    let untested = record.untested().join("; ");
    let complete = case(
        "run",
        "tested enough",
        record.elapsed_seconds,
        if untested.is_empty() { Result::Success } else { Result::Error("untested") },
        &untested,
        &super::subtitle(record),
    );
    let suites = [
        ("run", [complete].into_iter().chain(behaviour(run)).chain(speed(run)).chain(doubts(run)).collect::<Vec<_>>()),
        ("checks", record.checks.iter().map(check).collect()),
        ("findings", record.findings.iter().map(|one| finding(one, run)).collect()),
        ("corpus", record.replays.iter().map(|one| replay(one, record)).collect()),
    ];
    let suites = suites
        .into_iter()
        .filter(|(_, cases)| !cases.is_empty())
        .map(|(name, cases)| TestSuiteBuilder::new(name).add_testcases(cases).build());
    let mut xml = Vec::new();
    // Writing to memory does not fail.
    let _ = ReportBuilder::new().add_testsuites(suites).build().write_xml(&mut xml);
    String::from_utf8_lossy(&xml).into_owned() + "\n"
}
