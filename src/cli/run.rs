//! `run`, `replay` and `merge`.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::args::{Binary, Known, ReplayArgs, RunArgs};
use super::console::{self, Progress};
use super::exit::{Exit, Outcome, Problem};
use crate::campaign::{self, Binaries, Brief, Observer, Plan};
use crate::config::Config;
use crate::corpus::Corpus;
use crate::coverage::Diff;
use crate::files;
use crate::generate::Seed;
use crate::record::{FailOn, Finding, Gate, Provenance, ReplayResult, Run, Shard};
use crate::report::{RunFolder, read_run, terminal};
use crate::subject::{Orphans, Stop};
use crate::text::Source;

pub const DEFAULT_BUDGET: Duration = Duration::from_secs(60);
/// A replay ends with its last witness. This only bounds a binary that hangs on many.
const REPLAY_BUDGET: Duration = Duration::from_secs(3600);
pub const DEFAULT_CORPUS: &str = "corpus";

pub fn fresh_seed() -> Seed {
    Seed::from_text(&RandomState::new().hash_one(()).to_string())
}

impl Binary {
    pub fn binaries(&self, baseline: Option<PathBuf>) -> Binaries {
        Binaries { head: self.imitator.clone().into(), baseline: baseline.map(Into::into), executor: self.executor }
    }
}

pub fn load_corpus(folder: Option<&Path>) -> Outcome<Corpus> {
    let folder = folder.or(Some(Path::new(DEFAULT_CORPUS)).filter(|default| default.is_dir()));
    Ok(folder.map_or_else(|| Ok(Corpus::shipped()), Corpus::load)?)
}

impl Known {
    /// The corpus, and warnings about it.
    fn load(&self, stop: &Stop) -> Outcome<Briefing> {
        let mut corpus = load_corpus(self.corpus.as_deref())?;
        let warnings = if self.tracker {
            self.hub.issues(console::variable("GITHUB_TOKEN"), stop)?.extend(&mut corpus)
        } else {
            Vec::new()
        };
        Ok(Briefing { corpus, corpus_folder: self.corpus.clone(), warnings, ..Briefing::default() })
    }
}

impl RunArgs {
    pub fn plan(&self, default_seed: Seed, default_budget: Duration) -> Outcome<Plan> {
        crate::profile::install()?;
        let mut config = Config::load(self.config.as_deref())?;
        config.select(&self.check)?;
        config.favour(&self.changed);
        if config.checks.is_empty() {
            return Err(Problem::bad_input("the configuration has no check to run"));
        }
        Ok(Plan {
            seed: self.seed.unwrap_or(default_seed),
            budget: self.budget.or(config.budget).unwrap_or(default_budget),
            max_models: self.max_models.map(u64::from).or(config.max_models),
            jobs: self.binary.jobs(),
            shard: self.shard,
            config,
        })
    }
}

struct Watcher {
    progress: Progress,
    folder: Option<Mutex<RunFolder>>,
    failing: AtomicUsize,
}

impl Observer for Watcher {
    fn progress(&self, verdicts: u64) {
        self.progress.show(format!("{verdicts} verdicts, {} failing the gate", self.failing.load(Ordering::Relaxed)));
    }

    fn news(&self, line: &str) {
        self.progress.note(&format!("imigate: {line}"));
    }

    fn findings(&self, findings: &[Finding]) {
        self.failing.store(findings.iter().filter(|finding| finding.status.fails_gate()).count(), Ordering::Relaxed);
        // The end of the run tries again, and fails if it must.
        if let Some(Err(error)) =
            self.folder.as_ref().map(|folder| folder.lock().unwrap_or_else(PoisonError::into_inner).keep(findings))
        {
            self.progress.note(&format!("warning: {error}"));
        }
    }
}

/// What a campaign starts from, beyond its plan and its binaries.
#[derive(Default)]
pub struct Briefing {
    pub corpus: Corpus,
    /// Where the corpus is, if that was said. The run's findings stay out of it.
    pub corpus_folder: Option<PathBuf>,
    pub warnings: Vec<String>,
    /// What could not be fetched for it. The run then passes nothing, and fails only on what is proved all the same.
    pub gaps: Vec<String>,
    /// Folders of the repository's own models.
    pub examples: Vec<PathBuf>,
    /// The text of a unified diff.
    pub diff: Option<Source>,
    pub fail_on: FailOn,
    pub provenance: Option<Provenance>,
}

/// Runs a campaign, writes its reports and prints all of its end but the verdict.
pub fn conduct(plan: &Plan, binaries: &Binaries, briefing: Briefing, out: Option<&Path>, stop: &Stop) -> Outcome<Run> {
    let diff = briefing.diff.as_ref().map(Diff::read).transpose()?;
    crate::trial::examples::check_folders(&briefing.examples)?;
    let mut plan = plan.clone();
    plan.config.favour(&diff.iter().flat_map(Diff::paths).map(String::from).collect::<Vec<_>>());
    let brief =
        Brief { diff: diff.as_ref(), fail_on: briefing.fail_on, missing: &briefing.gaps, examples: &briefing.examples };
    let witnesses = briefing.corpus.entries.iter().filter_map(|entry| entry.folder.as_deref());
    let kept = briefing.corpus_folder.as_deref().into_iter().chain([Path::new(DEFAULT_CORPUS)]).chain(witnesses);
    let folder = out.map(|out| RunFolder::apart_from(out, kept)).transpose()?.map(Mutex::new);
    let watcher = Watcher { progress: Progress::new(plan.budget), folder, failing: AtomicUsize::new(0) };
    let orphans = Orphans::adopt();
    let mut run = campaign::conduct(&plan, binaries, &briefing.corpus, brief, stop, &watcher);
    drop((orphans, watcher.progress));
    run.record.warnings.extend(briefing.warnings);
    run.provenance = briefing.provenance;
    if let Some((evidence, diff)) = run.evidence.as_mut().zip(briefing.diff.as_ref()) {
        evidence.survey.read_diff(&diff.text);
    }
    let written = watcher.folder.map(|folder| folder.into_inner().unwrap_or_else(PoisonError::into_inner).write(&run));
    console::say(&terminal::account(&run, out, console::is_terminal()));
    written.transpose()?;
    Ok(run)
}

/// Prints the verdict, and gives its exit code.
pub fn pronounce(run: &Run) -> Exit {
    console::say(&run.headline());
    run.record.verdict.into()
}

pub fn run(args: &RunArgs) -> Outcome {
    let plan = args.plan(fresh_seed(), DEFAULT_BUDGET)?;
    let stop = console::supervise();
    let briefing = Briefing {
        diff: args.diff.as_deref().map(files::read_diff).transpose()?,
        fail_on: args.fail_on,
        examples: args.examples.clone(),
        provenance: console::event().provenance(),
        ..args.known.load(&stop)?
    };
    console::warn(&format!("imigate: seed {}, budget {}", plan.seed, humantime::format_duration(plan.budget)));
    Ok(pronounce(&conduct(&plan, &args.binary.binaries(args.baseline.clone()), briefing, Some(&args.out), &stop)?))
}

pub fn replay(args: &ReplayArgs) -> Outcome {
    let stop = console::supervise();
    let mut briefing = if args.witnesses.is_empty() { args.known.load(&stop)? } else { Default::default() };
    for folder in &args.witnesses {
        let named = Corpus::load(folder)?;
        if named.entries.is_empty() {
            return Err(Problem::bad_input(format!("there is no witness in {}", folder.display())));
        }
        briefing.corpus.entries.extend(named.entries);
    }
    let plan = Plan {
        config: Config::default(),
        seed: Seed(0),
        budget: REPLAY_BUDGET,
        max_models: None,
        jobs: args.binary.jobs(),
        shard: Shard::WHOLE,
    };
    briefing.provenance = console::event().provenance();
    let run = conduct(&plan, &args.binary.binaries(None), briefing, args.out.as_deref(), &stop)?;
    if !args.bisect && args.witnesses.is_empty() {
        return Ok(pronounce(&run));
    }
    let (exit, last_line) = by_witnesses(&run, args.bisect);
    console::say(last_line);
    Ok(exit)
}

/// The exit code and the last line of a replay in which every failing witness counts, known or not.
/// It is about the stored files, so one whose bug is only masked passes.
fn by_witnesses(run: &Run, bisect: bool) -> (Exit, &'static str) {
    let results = || run.evidence.iter().flat_map(|evidence| &evidence.replays).map(|replay| replay.result);
    match run.record.verdict {
        _ if results().any(|result| result == ReplayResult::Fails) => (Exit::Fail, "FAIL: a witness fails"),
        Gate::BadInput => (Exit::BadInput, "BAD INPUT: a witness is damaged"),
        _ if run.record.gaps.is_empty()
            && results().next().is_some()
            && results().all(|it| it == ReplayResult::Passes) =>
        {
            (Exit::Pass, "PASS: every witness passes")
        }
        _ => (if bisect { Exit::Skip } else { Exit::Untested }, "COULD NOT TEST: a witness reached no verdict"),
    }
}

/// Writes the merged reports, and prints all but the verdict.
pub fn merge_into(runs: &[PathBuf], out: &Path) -> Outcome<Run> {
    let run = Run::merge(runs.iter().map(|run| read_run(run)).collect::<Result<_, _>>()?)?;
    RunFolder::apart_from(out, [Path::new(DEFAULT_CORPUS)])?.write(&run)?;
    console::say(&terminal::account(&run, Some(out), console::is_terminal()));
    Ok(run)
}

pub fn merge(runs: &[PathBuf], out: &Path) -> Outcome {
    Ok(pronounce(&merge_into(runs, out)?))
}
