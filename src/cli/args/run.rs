//! The flags of `run` and `replay`.

use std::num::NonZeroU64;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::{Binary, DEFAULT_OUT, Hub};
use crate::config::parse_duration;
use crate::generate::Seed;
use crate::record::{FailOn, Shard};

#[derive(Args)]
pub struct Known {
    /// The folder of known witnesses [default: ./corpus if it exists, else the corpus shipped with imigate]
    #[arg(long, value_name = "DIR")]
    pub corpus: Option<PathBuf>,
    /// Also take the witnesses in the gate's own issues
    #[arg(long)]
    pub tracker: bool,
    #[command(flatten)]
    pub hub: Hub,
}

#[derive(Args)]
pub struct RunArgs {
    #[command(flatten)]
    pub binary: Binary,
    /// The binary of the base commit: only what it gets right can fail the gate
    #[arg(long, value_name = "PATH")]
    pub baseline: Option<PathBuf>,
    /// A YAML configuration, or a `.val` file
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Run this check only; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub check: Vec<String>,
    /// The seed of the models [default: a fresh one]
    #[arg(long, value_name = "N")]
    pub seed: Option<Seed>,
    /// How long to run, such as 90, 90s, 5m or 1h30m [default: 60s]
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    pub budget: Option<Duration>,
    /// Stop each check after this many models
    #[arg(long, value_name = "N")]
    pub max_models: Option<NonZeroU64>,
    /// Take only the I-th of every N models, from 1
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    pub shard: Shard,
    /// Favour the checks that test this source file of IMITATOR; may be repeated
    #[arg(long, value_name = "PATH")]
    pub changed: Vec<String>,
    /// The change under test, as a unified diff: the run aims at its lines, and says which of them it tested
    #[arg(long, value_name = "FILE")]
    pub diff: Option<PathBuf>,
    /// A folder of the repository's own models, to run and to vary; may be repeated
    #[arg(long, value_name = "DIR")]
    pub examples: Vec<PathBuf>,
    /// What fails the gate
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub fail_on: FailOn,
    /// The folder for the reports
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    pub out: PathBuf,
    #[command(flatten)]
    pub known: Known,
}

#[derive(Args)]
pub struct ReplayArgs {
    /// Replay these instead of the corpus, and exit 1 if any fails, whatever its status
    #[arg(value_name = "WITNESS_DIR")]
    pub witnesses: Vec<PathBuf>,
    #[command(flatten)]
    pub binary: Binary,
    /// For `git bisect run`: exit 1 if any witness fails, and 125 if one cannot be tested
    #[arg(long)]
    pub bisect: bool,
    /// The folder for the reports [default: none are written]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub known: Known,
}
