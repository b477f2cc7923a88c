//! What a witness's test can expect: the text of a right run, or else what the witness itself knows.

use super::entry::Test;
use super::refereed::{self, as_imitator_prints};
use super::trying::{Standing, tried};
use crate::check::Case;
use crate::cli::exit::Outcome;
use crate::corpus::{Command, Witness};
use crate::query::{Outcome as Said, Question};
use crate::subject::{Job, Output};
use crate::trial::analysis::Export;
use crate::trial::written::{self, Budget, Expectation, Reading, Runners, has_ended, printed_constraint};
use crate::trial::{Binary, CachingRunner, Trial, stored_in};

const ERROR: &str = "Error :";
/// Every result has it, unless the input was refused.
const STATISTICS: &str = "Number of clocks";
/// What starts the part of a result that holds tiles or runs, and what ends the latter.
const SECTIONS: [&str; 2] = ["Tile #", "BEGIN RESULT"];
const SECTION_END: &str = "END RESULT";
/// A line with one of these may hold a time, a version or the name of a file.
const CHANGING: [&str; 8] = [" second", "memory", "enerat", "IMITATOR", "Git ", "model", ".imiprop", "Command"];
/// So that a test that fails does not stall the suite.
const TIME_LIMIT: &str = "-time-limit 60";

/// Each has been run on the builds that there are.
pub fn tests(witness: &Witness, case: &Case, mut runners: Option<&mut Runners>, budget: &Budget) -> Outcome<Vec<Test>> {
    let stored = stored_in(witness).transpose()?;
    let trial: &dyn Trial = stored.as_deref().unwrap_or(case);
    let standing = runners.as_deref_mut().map(|runners| Standing::of(trial, runners)).transpose()?.unwrap_or_default();
    let build = runners.as_deref_mut().map(|runners| &mut runners.head);
    let tests = untried(witness, case, stored.as_deref(), standing.head == Some(true), build, budget)?;
    Ok(tried(tests, witness, runners, standing)?)
}

/// `right` says that the build gets the witness right.
fn untried(
    witness: &Witness,
    case: &Case,
    stored: Option<&dyn Trial>,
    right: bool,
    mut build: Option<&mut CachingRunner>,
    budget: &Budget,
) -> Outcome<Vec<Test>> {
    let Some(trial) = stored else {
        let questions = case.questions().unwrap_or_default();
        let all = questions.iter().zip(&witness.manifest.commands).zip('a'..='z');
        // Of the commands that broke a law, one that was right would make a test that never failed.
        let was_right = |question, command: &Command| {
            refereed::exact_answer(command)
                .is_some_and(|said| refereed::upholds(question, &said, witness, budget).is_some())
        };
        let mut sides: Vec<_> = all
            .clone()
            .filter(|((question, command), _)| questions.len() == 1 || !was_right(question, command))
            .collect();
        if sides.is_empty() {
            sides = all.collect();
        }
        let test = |((question, command), letter)| {
            let job = job_of(witness, command, letter);
            let own = build.as_deref_mut().filter(|_| right).and_then(|build| from_right_case(&job, question, build));
            own.unwrap_or_else(|| refereed::test(witness, &job, question, build.as_deref_mut(), budget))
        };
        return Ok(sides.into_iter().map(test).collect());
    };
    let job = trial.job(build.as_deref().map_or(crate::model::Dialect::Current, CachingRunner::dialect));
    let stored = trial.stored();
    let expected = (stored.kind == written::KIND).then(|| stored.read::<Expectation>()).transpose()?;
    let reading = Reading::of(&job);
    let right = build
        .as_deref_mut()
        .filter(|_| right)
        .and_then(|build| Some((build.run(&job).ok()?, build.subject.version.to_string())));
    // That a run ends, as it must, says nothing for its answer.
    let answer_counts = |output: &Output| match (&expected, reading.question(), output.outcome.answer()) {
        (None | Some(Expectation::Answer { .. } | Expectation::Referee { .. } | Expectation::Oracle), ..) => true,
        (Some(Expectation::Accepted | Expectation::NoCrash), ..) if output.result().is_none() => true,
        (Some(Expectation::Accepted | Expectation::NoCrash), Some(question), Some(answer)) => {
            refereed::upholds(question, answer, witness, budget).is_some()
        }
        _ => false,
    };
    let from_run = right
        .filter(|(output, _)| answer_counts(output))
        .map(|(output, version)| from_right_run(&job, &output, &version));
    let test =
        from_run.or_else(|| from_expectation(&job, expected.as_ref()?)).unwrap_or_else(|| match reading.question() {
            // The other kinds of trial are about more than the answer.
            Some(question) if expected.is_some() => refereed::test(witness, &job, question, build, budget),
            _ => refereed::unknown(&job, build.is_some()),
        });
    Ok(vec![test])
}

/// The files of one command of a plain case.
pub fn job_of(witness: &Witness, command: &Command, letter: char) -> Job {
    let file = |rewritten: &str, plain: &str| {
        witness.files.get(&format!("{letter}-rewritten.{rewritten}")).or(witness.files.get(plain)).cloned()
    };
    Job {
        model: file("imi", "model.imi").unwrap_or_default(),
        property: file("imiprop", &format!("{letter}.imiprop")),
        options: command.options.clone(),
        ..Job::default()
    }
}

/// The witness's own files, unless they are in a syntax that this build does not take.
fn from_right_case(job: &Job, question: &Question, build: &mut CachingRunner) -> Option<Test> {
    let reprint = Job::asking(question, build.dialect());
    let (own, judged) = (build.run(job).ok()?, build.run(&reprint).ok()?);
    let (job, output) = if own.outcome == judged.outcome { (job, own) } else { (&reprint, judged) };
    Some(from_right_run(job, &output, &build.subject.version.to_string()))
}

fn from_right_run(job: &Job, output: &Output, version: &str) -> Test {
    let Some(constraint) = printed_constraint(output) else {
        return match output.outcome {
            Said::Refused(_) | Said::Answered(_) => {
                Test::in_result(job, ERROR, format!("It expects an error, as {version} rightly gives."))
            }
            _ if let Some(test) = from_files(job, output, version) => test,
            _ if has_ended(output) => Test::in_result(job, STATISTICS, "It only expects the run to reach its end."),
            _ => refereed::unknown(job, true),
        };
    };
    let mut test =
        Test::answering(job, constraint, format!("It expects the answer of {version}, which imigate found right."));
    let label = output.result().and_then(|text| text.lines().find(|line| line.starts_with("Constraint soundness")));
    test.contents.extend(label.map(|line| (".res".into(), line.to_owned())));
    test
}

/// The export, the listing, the tiles or the example runs of a right run, without the lines that differ from run to run.
fn from_files(job: &Job, output: &Output, version: &str) -> Option<Test> {
    let is_export = Export::of(&job.options).is_some();
    let is_it = |name: &str| if is_export { !name.ends_with(".res") } else { name.ends_with(".states") };
    let own = output.files.iter().find(|(name, _)| is_it(name)).map(|(name, text)| (name.as_str(), text.as_str()));
    let section = || {
        let result = output.result()?;
        let start = SECTIONS.iter().find_map(|start| result.find(start))?;
        Some(("model.res", result[start..].split_inclusive(SECTION_END).next()?))
    };
    let (name, text) = own.or_else(section)?;
    let (ending, lines) = (name.strip_prefix("model")?, text.lines().collect::<Vec<_>>());
    let parts = lines.split(|line| CHANGING.iter().any(|word| line.contains(word))).map(|part| part.join("\n"));
    let wanted = |part: &String| {
        part.contains(char::is_alphabetic) && (own.is_some() || SECTIONS.iter().any(|start| part.contains(start)))
    };
    let contents = parts.filter(wanted).map(|part| (ending.into(), part)).collect();
    Some(Test {
        job: job.clone(),
        contents,
        source: format!("It expects what {version} writes, which imigate found right."),
    })
}

fn from_expectation(job: &Job, expected: &Expectation) -> Option<Test> {
    // An export writes no result unless it is refused.
    let exports = Export::of(&job.options).is_some_and(|export| export != Export::SYNTAX);
    Some(match expected {
        Expectation::Accepted | Expectation::NoCrash if exports => return None,
        Expectation::Refused => Test::in_result(job, ERROR, "It expects the file to be refused."),
        Expectation::Accepted => {
            Test::in_result(job, STATISTICS, "It expects the file to be accepted, whatever the answer.")
        }
        Expectation::NoCrash => Test::in_result(job, "Result by", "It only expects a result."),
        Expectation::Ends { .. } => {
            let limited =
                Job { options: TIME_LIMIT.parse::<crate::query::Options>().ok()?.with(&job.options), ..job.clone() };
            let content = if job.property.is_some() { "Termination : regular termination" } else { return None };
            Test::in_result(&limited, content, "It expects the analysis to end on its own.")
        }
        Expectation::States { listing } => Test {
            contents: vec![("-statespace.states".into(), listing.clone())],
            ..Test::in_result(job, "", "It expects the states that the baseline listed.")
        },
        Expectation::Answer { constraint, printed: true } => {
            Test::answering(job, constraint, "It expects the answer that the baseline gave.")
        }
        Expectation::Answer { .. } => {
            let (text, sure) = as_imitator_prints(&expected.answer()?.set);
            let caveat = if sure {
                ""
            } else {
                " IMITATOR may order its terms otherwise; export it again with --imitator once a build is right."
            };
            Test::answering(job, &text, format!("It expects the answer that was given with --expect.{caveat}"))
        }
        Expectation::Referee { .. } | Expectation::Result { .. } | Expectation::Oracle => return None,
    })
}
