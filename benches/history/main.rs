//! Plays the gate over IMITATOR's real commits, each against its parent, and lists those that are not green.
//!
//! `cargo bench --bench history -- --help` lists the arguments.

mod builds;
mod commits;
#[path = "../shared/mod.rs"]
mod shared;
mod table;

use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use clap::Parser;

use crate::builds::Cache;
use crate::commits::Commit;
use crate::shared::gate::{Gate, Play, Played};
use crate::shared::{Interruption, Result};
use crate::table::Row;

#[derive(Parser)]
struct Arguments {
    /// A git clone of IMITATOR. To build a commit, it is checked out there, and afterwards the clone is put back
    #[arg(long, value_name = "DIR")]
    source: PathBuf,
    /// Single commits, and ranges such as `A..B`. Only first-parent commits that change OCaml code are played
    #[arg(long, value_name = "REVISION", value_delimiter = ',', required = true)]
    commits: Vec<String>,
    /// Take the last N such commits of each range, and the last N up to each single commit
    #[arg(long, value_name = "N")]
    last: Option<NonZeroUsize>,
    /// A shell command that builds the source, run in that folder [default: play only what the cache holds]
    #[arg(long, value_name = "COMMAND")]
    rebuild: Option<String>,
    /// The stripped binary that this makes, from that folder
    #[arg(long, value_name = "PATH", default_value = "bin/imitator")]
    binary: PathBuf,
    /// Holds each binary as `FULL_HASH/imitator`. Nothing that is there is built
    #[arg(long, value_name = "DIR", default_value = "target/history/builds")]
    cache: PathBuf,
    /// Gets a folder for each commit, with its diff, the gate's reports and what the gate printed
    #[arg(long, value_name = "DIR", default_value = "target/history/runs")]
    out: PathBuf,
    /// Give the gate its shipped corpus, instead of an empty one
    #[arg(long)]
    shipped_corpus: bool,
    /// A folder of models in the repository, such as `tests/testcases`, which the gate gets as each commit has it
    #[arg(long, value_name = "PATH")]
    examples: Vec<PathBuf>,
    /// For each commit
    #[arg(long, value_name = "TIME", value_parser = imigate::config::parse_duration, default_value = "30s")]
    budget: Duration,
    /// How many commits to play at a time. Share the cores out with `--with=--jobs=N`
    #[arg(long, value_name = "N", default_value = "1")]
    parallel: NonZeroUsize,
    #[command(flatten)]
    gate: Gate,
}

fn main() -> std::process::ExitCode {
    shared::run("history", || {
        let (arguments, interruption) = (Arguments::parse(), Interruption::watch()?);
        let commits = commits::select(&arguments.source, &arguments.commits, arguments.last)?;
        // All is built first, so that no compiler takes time from the gate.
        let cache = Cache::fill(&arguments, &commits, &interruption)?;
        let rows = play_all(&arguments, &commits, &cache, &interruption);
        println!("{}", table::markdown(&rows));
        interruption.check()
    })
}

/// In the order of the commits. After an interruption, the rows so far.
fn play_all<'c>(arguments: &Arguments, commits: &'c [Commit], cache: &Cache, stop: &Interruption) -> Vec<Row<'c>> {
    let next = AtomicUsize::new(0);
    let play_next = || {
        let position = next.fetch_add(1, Ordering::Relaxed);
        let commit = commits.get(position).filter(|_| stop.check().is_ok())?;
        let row = Row::new(commit, play(arguments, commit, cache));
        stop.check().ok()?;
        eprintln!("{}/{} {} {}: {}", position + 1, commits.len(), commit.short(), row.word(), commit.subject);
        Some((position, row))
    };
    let mut rows: Vec<_> = std::thread::scope(|scope| {
        let player = || scope.spawn(|| std::iter::from_fn(play_next).collect::<Vec<_>>());
        let players: Vec<_> =
            std::iter::repeat_with(player).take(arguments.parallel.get().min(commits.len())).collect();
        players.into_iter().flat_map(|player| player.join().expect("a player panicked")).collect()
    });
    rows.sort_by_key(|(position, _)| *position);
    rows.into_iter().map(|(_, row)| row).collect()
}

fn play(arguments: &Arguments, commit: &Commit, cache: &Cache) -> Result<Played> {
    let head = cache.binary(&commit.hash).map_err(|why| format!("it {why}"))?;
    let baseline = cache.binary(&commit.parent).map_err(|why| format!("its parent {why}"))?;
    let folder = std::path::absolute(arguments.out.join(commit.short()))?;
    let (diff, empty) = (folder.join("change.diff"), tempfile::tempdir()?);
    fs::create_dir_all(&folder)?;
    fs::write(&diff, commit.diff(&arguments.source)?)?;
    let checkout = tempfile::tempdir()?;
    let unpack = |folder: &PathBuf| commit.unpack(&arguments.source, folder, checkout.path());
    arguments.gate.play(&Play {
        examples: &arguments.examples.iter().map(unpack).collect::<Result<Vec<_>>>()?,
        head: &head,
        baseline: Some(&baseline),
        diff: Some(&diff),
        corpus: (!arguments.shipped_corpus).then(|| empty.path()),
        seed: commit.seed(),
        budget: arguments.budget,
        until_red: false,
        out: &folder.join("run"),
    })
}
