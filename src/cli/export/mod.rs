//! `corpus export`: witnesses as tests for IMITATOR's own suite.

mod entry;
mod known;
mod refereed;
mod trying;

use std::collections::BTreeMap;
use std::path::Path;

use self::entry::{MARK, Test};
use super::args::ExportArgs;
use super::console::{self, say, warn};
use super::exit::{Exit, Outcome, Problem};
use crate::campaign::{Binaries, ExecutorChoice, Session};
use crate::corpus::{Corpus, Entry};
use crate::files;
use crate::subject::Orphans;
use crate::text::unknown;
use crate::trial::written::{Budget, Runners};

/// The witness of that name, or else all of the one cause whose identity starts so.
fn named<'c>(corpus: &'c Corpus, key: &str) -> Outcome<Vec<&'c Entry>> {
    let is_it =
        |entry: &&Entry| entry.name == key.trim_end_matches('/') || entry.folder.as_deref() == Some(Path::new(key));
    if let Some(entry) = corpus.entries.iter().find(is_it) {
        return Ok(vec![entry]);
    }
    let cause = |entry: &'c Entry| entry.witness().map(|witness| &witness.manifest.cause);
    let starts = |entry: &&'c Entry| !key.is_empty() && cause(entry).is_some_and(|id| id.as_str().starts_with(key));
    let found: Vec<&Entry> = corpus.entries.iter().filter(starts).collect();
    match found.first() {
        None => Err(Problem::bad_input(unknown(
            "witness or cause",
            key,
            corpus.entries.iter().map(|entry| entry.name.as_str()),
        ))),
        Some(first) if found.iter().all(|entry| cause(entry) == cause(first)) => Ok(found),
        Some(_) => Err(Problem::bad_input(format!("`{key}` starts the identities of several causes"))),
    }
}

/// Replaces an earlier export of the same test, and nothing else.
fn write(folder: &Path, stem: &str, contents: &BTreeMap<String, String>) -> Outcome<()> {
    let earlier = files::read(&folder.join(format!("{stem}.py"))).is_ok_and(|entry| entry.text.starts_with(MARK));
    let differs = |(name, text): &(&String, &String)| {
        folder.join(name).exists() && !files::read(&folder.join(name)).is_ok_and(|present| present.text == **text)
    };
    if let Some((name, _)) = contents.iter().find(differs).filter(|_| !earlier) {
        return Err(Problem::bad_input(format!(
            "{} is there already; choose another folder with --out",
            folder.join(name).display()
        )));
    }
    Ok(contents.iter().try_for_each(|(name, text)| files::write(&folder.join(name), text))?)
}

pub fn export(corpus: &Corpus, args: &ExportArgs) -> Outcome {
    let entries = args.names.iter().map(|key| named(corpus, key)).collect::<Outcome<Vec<_>>>()?.concat();
    let (stop, _orphans) = (console::supervise(), Orphans::adopt());
    let head = args.imitator.clone().unwrap_or_else(|| "imitator".into()).into();
    let baseline = args.baseline.clone().map(Into::into);
    let session = match Session::open(&Binaries { head, baseline, executor: ExecutorChoice::Spawn }, &[], &stop) {
        Err(_) if args.imitator.is_none() && args.baseline.is_none() => None,
        session => Some(session?),
    };
    let mut exit = Exit::Pass;
    for entry in entries {
        let (witness, case) = entry
            .content
            .as_ref()
            .map_err(|damage| Problem::bad_input(format!("the witness `{}` is damaged: {damage}", entry.name)))?;
        let budget = Budget::new(&stop, args.budget);
        let mut runners = session
            .as_ref()
            .map(|session| Runners::new(&session.head, session.baseline.as_ref(), &budget))
            .transpose()?;
        let tests: Vec<Test> = known::tests(witness, case, runners.as_mut(), &budget)?;
        let name = entry
            .name
            .trim_matches(['.', '/'])
            .replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_', "-");
        for (test, side) in tests.iter().zip('a'..='z') {
            let stem = if tests.len() == 1 { name.clone() } else { format!("{name}-{side}") };
            write(&args.out, &stem, &test.files(&stem, &format!("Guard against: {}", witness.manifest.title)))?;
            if test.contents.is_empty() {
                warn(&format!("{stem}: written with a placeholder for the expected result. {}", test.source));
                exit = Exit::Untested;
            } else {
                say(&format!("{stem}: {}", test.source));
            }
        }
    }
    say(&format!(
        "The tests are in {}. Copy the .imi and .imiprop files into IMITATOR's tests/testcases, and paste each .py file into the list in tests/regression_tests_data.py.",
        args.out.display()
    ));
    Ok(exit)
}
