//! `corpus` and its subcommands.

use std::path::{Path, PathBuf};

use super::args::{Asking, CorpusArgs, CorpusCommand};
use super::console::{say, warn};
use super::exit::{Exit, Outcome, Problem};
use super::expect::Expect;
use super::export::export;
use super::run::{DEFAULT_CORPUS, load_corpus};
use super::single::UserReport;
use crate::corpus::{Added, Corpus, Editor, Manifest, Status, Witness};
use crate::record::FindingStatus;
use crate::report::{read_record, terminal};

pub fn corpus(args: &CorpusArgs) -> Outcome {
    let root = args.corpus.as_deref().unwrap_or(Path::new(DEFAULT_CORPUS));
    let change = |key: &str, done: &str, change: &dyn Fn(&mut Manifest)| {
        let mut editor = Editor::open(root)?;
        editor.change(&editor.resolve(key)?, change)?.iter().for_each(|name| say(&format!("{name}: {done}")));
        Ok(Exit::Pass)
    };
    match &args.command {
        CorpusCommand::List => list(&load_corpus(args.corpus.as_deref())?),
        CorpusCommand::Export(own) => export(&load_corpus(args.corpus.as_deref())?, own),
        CorpusCommand::Init => {
            let shipped = Corpus::shipped();
            let named =
                shipped.entries.iter().filter_map(|entry| Some((entry.witness()?.clone(), Some(entry.name.as_str()))));
            store(root, &named.collect::<Vec<_>>(), &|_, _| {})
        }
        CorpusCommand::Add { paths, name, status, reason, expect, asking } => {
            let (witnesses, identified) = gather(paths, expect.as_ref(), asking)?;
            let named: Vec<_> = witnesses.into_iter().map(|witness| (witness, name.as_deref())).collect();
            if args.corpus.is_none() && !root.exists() && !named.is_empty() {
                warn(
                    "warning: a new ./corpus takes the place of the shipped one; `imigate corpus init` adds that to it",
                );
            }
            store(root, &named, &|editor, witness| {
                // No campaign has compared a user's model with the known causes.
                if let Some(cause) =
                    editor.recognise(witness).filter(|_| !identified && witness.manifest.status == Status::Open)
                {
                    witness.manifest.cause = cause;
                }
                witness.manifest.status = status.unwrap_or(witness.manifest.status);
                witness.manifest.reason = reason.clone().or(witness.manifest.reason.take());
            })
        }
        CorpusCommand::SetStatus { cause, status } => {
            change(cause, word(*status), &|manifest| manifest.status = *status)
        }
        CorpusCommand::Mute { reason, .. } if reason.trim().is_empty() => {
            Err(Problem::bad_input("muting needs a reason"))
        }
        CorpusCommand::Mute { cause, reason } => {
            change(cause, "muted", &|manifest| manifest.muted = Some(reason.clone()))
        }
        CorpusCommand::Unmute { cause } => change(cause, "no longer muted", &|manifest| manifest.muted = None),
        CorpusCommand::Merge { kept, other } => {
            let mut editor = Editor::open(root)?;
            let (kept, other) = (editor.resolve(kept)?, editor.resolve(other)?);
            editor
                .merge(&kept, &other)?
                .iter()
                .for_each(|name| say(&format!("{name}: now a witness of {}", kept.short())));
            Ok(Exit::Pass)
        }
    }
}

fn word(status: Status) -> &'static str {
    if status == Status::Open { "open" } else { "fixed" }
}

fn list(corpus: &Corpus) -> Outcome {
    let mut rows = vec![["witness", "cause", "status", "severity", "fault"].map(String::from).to_vec()];
    let mut exit = Exit::Pass;
    let mut entries: Vec<_> = corpus.entries.iter().collect();
    entries.sort_by_cached_key(|entry| entry.witness().map(Witness::rank));
    for entry in entries {
        match &entry.content {
            Ok((witness @ Witness { manifest, .. }, _)) => {
                let muted = manifest.muted.as_ref().map_or(String::new(), |reason| format!(" (muted: {reason})"));
                rows.push(vec![
                    entry.name.clone(),
                    manifest.cause.short().into(),
                    word(manifest.status).into(),
                    witness.rank().severity.word().into(),
                    format!("{}{muted}", manifest.title),
                ]);
            }
            Err(damage) => {
                warn(&format!("error: the witness `{}` is damaged: {damage}", entry.name));
                exit = Exit::BadInput;
            }
        }
    }
    say(&terminal::table(&rows));
    Ok(exit)
}

/// The witnesses that the paths stand for, and whether a campaign gave them their identities.
fn gather(paths: &[PathBuf], expect: Option<&Expect>, asking: &Asking) -> Outcome<(Vec<Witness>, bool)> {
    let report = match paths {
        [model, property] if model.is_file() => Some((model, Some(property.as_path()))),
        [model] if model.is_file() && !asking.needs_a_property() => Some((model, None)),
        _ => None,
    };
    if let Some((model, property)) = report {
        return Ok((UserReport::open(model, property, expect, asking)?.witnesses()?, false));
    }
    if expect.is_some() || asking.baseline.is_some() {
        return Err(Problem::bad_input("--expect and --baseline need a model file and its property"));
    }
    let mut witnesses = Vec::new();
    for path in paths {
        if path.is_file() {
            return Err(Problem::bad_input(format!(
                "{} is a file: give folders, or one model and its property",
                path.display()
            )));
        } else if path.join("report.json").is_file() {
            // A regressed cause keeps its status, so that adding a red run does not turn the next one green.
            let worth_keeping = read_record(path)?
                .findings
                .into_iter()
                .filter(|finding| finding.status != FindingStatus::Flaky && !finding.in_corpus);
            witnesses.extend(worth_keeping.flat_map(|finding| finding.witnesses));
        } else {
            let entries = Corpus::load(path)?.entries;
            if entries.is_empty() {
                return Err(Problem::bad_input(format!("there is no witness in {}", path.display())));
            }
            witnesses.extend(
                entries
                    .into_iter()
                    .map(|entry| entry.content.map(|(witness, _)| witness))
                    .collect::<Result<Vec<_>, _>>()?,
            );
        }
    }
    Ok((witnesses, true))
}

fn store(root: &Path, witnesses: &[(Witness, Option<&str>)], adjust: &dyn Fn(&Editor, &mut Witness)) -> Outcome {
    if witnesses.is_empty() {
        say("There is no new cause to add.");
        return Ok(Exit::Pass);
    }
    for (added, (witness, _)) in Editor::add_all(root, witnesses, adjust)?.into_iter().zip(witnesses) {
        let title = &witness.manifest.title;
        say(&match added {
            Added::New(folder) => format!("added {}: {title}", folder.display()),
            Added::Present(name) => format!("already there as {name}: {title}"),
        });
    }
    Ok(Exit::Pass)
}
