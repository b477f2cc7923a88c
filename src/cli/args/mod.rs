//! The command line.

mod accept;
mod hub;
mod run;

use std::num::{NonZeroU16, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

pub use self::accept::AcceptArgs;
pub use self::hub::{Filing, Hub, PublishArgs};
pub use self::run::{Known, ReplayArgs, RunArgs};
use super::expect::Expect;
use crate::builtin::Planted;
use crate::campaign::{Binaries, ExecutorChoice};
use crate::config::parse_duration;
use crate::corpus::Status;
use crate::generate::Seed;
use crate::query::Options;
use crate::trial::analysis::Export;

const EXIT_CODES: &str = "Exit codes: 0 pass; 1 the gate fails, the answer is wrong or the results differ; \
    2 bad usage, configuration or input; 3 could not test (125 with --bisect).";
pub const DEFAULT_OUT: &str = "imigate-out";

/// A CI gate for IMITATOR: random models in, one minimal counterexample for each cause out.
#[derive(Parser)]
#[command(name = "imigate", version, after_help = EXIT_CODES)]
pub struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Replay the corpus, then search for wrong answers until the budget is spent
    Run(RunArgs),
    /// Do the whole job against the built-in checker, with a planted fault
    Demo {
        /// The folder for the reports
        #[arg(long, value_name = "DIR", default_value = "imigate-demo")]
        out: PathBuf,
    },
    /// Write to `.imigate/` what makes the findings of a run intended
    Accept(AcceptArgs),
    /// Replay witnesses
    Replay(ReplayArgs),
    /// Say whether IMITATOR is right on one model
    Judge(JudgeArgs),
    /// Reduce a model on which IMITATOR is wrong to a small witness
    Shrink(ShrinkArgs),
    /// Write random models
    Generate(GenerateArgs),
    /// Say whether two results denote the same set
    Compare {
        #[arg(value_name = "A.res")]
        first: PathBuf,
        #[arg(value_name = "B.res")]
        second: PathBuf,
    },
    /// List the checks, and which of them a binary supports
    Checks {
        /// The binary [default: `imitator` on PATH, if it is there]
        #[arg(long, value_name = "PATH", env = "IMITATOR")]
        imitator: Option<PathBuf>,
        /// A YAML configuration, or a `.val` file
        #[arg(long, value_name = "FILE")]
        config: Option<PathBuf>,
    },
    /// Keep a corpus of witnesses
    Corpus(CorpusArgs),
    /// Join the runs of several shards into one
    Merge {
        #[arg(value_name = "RUN_DIR", required = true)]
        runs: Vec<PathBuf>,
        /// The folder for the reports
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Bring the issue tracker in line with a run; the token comes from GITHUB_TOKEN
    Publish(PublishArgs),
    /// Write a commented configuration file
    Init {
        #[arg(value_name = "FILE", default_value = "imigate.yaml")]
        path: PathBuf,
        /// Print the JSON Schema of the configuration instead
        #[arg(long)]
        schema: bool,
    },
    /// Run as a GitHub Action, with the inputs in the environment
    Action,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// The built-in checker, with IMITATOR's command line after `--`
    #[command(hide = true)]
    Builtin {
        #[arg(long, value_delimiter = ',')]
        fault: Vec<Planted>,
        #[arg(last = true)]
        arguments: Vec<String>,
    },
}

#[derive(Args)]
pub struct Binary {
    /// The binary under test
    #[arg(long, value_name = "PATH", env = "IMITATOR", default_value = "imitator")]
    pub imitator: PathBuf,
    /// How analyses are started
    #[arg(long, value_enum, default_value_t)]
    pub executor: ExecutorChoice,
    /// Analyses at a time [default: the number of cores]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroU16>,
}

impl Binary {
    pub fn jobs(&self) -> NonZeroUsize {
        self.jobs.map_or_else(|| std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN), NonZeroUsize::from)
    }
}

#[derive(Args)]
pub struct Asking {
    /// IMITATOR's options, in one argument; with `-mode statespace`, `-mode checksyntax` or an export, no property is needed
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true, value_parser = Options::of_user, default_value = "", hide_default_value = true)]
    pub options: Options,
    /// Another build to compare with, which stands in for the referee where that cannot judge
    #[arg(long, value_name = "PATH")]
    pub baseline: Option<PathBuf>,
    /// How long the whole command may take
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "60s")]
    pub budget: Duration,
    #[command(flatten)]
    pub binary: Binary,
}

impl Asking {
    pub fn binaries(&self) -> Binaries {
        self.binary.binaries(self.baseline.clone())
    }

    /// An export ignores the property, but can be held to give it the same answer.
    pub fn has_use_for_a_property(&self) -> bool {
        !self.options.has("-mode")
    }

    pub fn needs_a_property(&self) -> bool {
        self.has_use_for_a_property() && Export::of(&self.options).is_none_or(|export| export == Export::PROPERTY)
    }
}

#[derive(Args)]
pub struct JudgeArgs {
    #[arg(value_name = "MODEL.imi")]
    pub model: PathBuf,
    #[arg(value_name = "PROP.imiprop")]
    pub property: Option<PathBuf>,
    /// What is right: accepted, refused, or answer=CONSTRAINT
    #[arg(long, value_name = "WHAT")]
    pub expect: Option<Expect>,
    #[command(flatten)]
    pub asking: Asking,
}

#[derive(Args)]
pub struct ShrinkArgs {
    #[arg(value_name = "MODEL.imi")]
    pub model: PathBuf,
    #[arg(value_name = "PROP.imiprop")]
    pub property: Option<PathBuf>,
    /// Shrink a failure of this check instead of a wrong answer to one property
    #[arg(long, value_name = "NAME", conflicts_with_all = ["property", "options", "expect"])]
    pub check: Option<String>,
    /// What is right: accepted, refused, or answer=CONSTRAINT
    #[arg(long, value_name = "WHAT")]
    pub expect: Option<Expect>,
    /// The configuration that defines the check
    #[arg(long, value_name = "FILE", requires = "check")]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    pub asking: Asking,
    /// The folder for the witness
    #[arg(long, value_name = "DIR", default_value = "imigate-witness")]
    pub out: PathBuf,
}

#[derive(Args)]
pub struct GenerateArgs {
    /// A YAML configuration, or a `.val` file
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// The model specification: paper, plain, mixed, everything, or one of the configuration [default: its default]
    #[arg(long, value_name = "NAME")]
    pub models: Option<String>,
    /// The seed of the models [default: a fresh one]
    #[arg(long, value_name = "N")]
    pub seed: Option<Seed>,
    /// How many [default: 10]
    #[arg(long, value_name = "N")]
    pub count: Option<u64>,
    /// The folder for the models
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
}

#[derive(Args)]
pub struct CorpusArgs {
    /// The folder of the corpus [default: ./corpus]
    #[arg(long, value_name = "DIR", global = true)]
    pub corpus: Option<PathBuf>,
    #[command(subcommand)]
    pub command: CorpusCommand,
}

#[derive(Args)]
pub struct ExportArgs {
    /// The name of a witness, or the start of an identity
    #[arg(value_name = "NAME", required = true)]
    pub names: Vec<String>,
    /// The folder for the tests
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// A build whose answer becomes the expected text, where it is right [default: `imitator` on PATH, if it is there]
    #[arg(long, value_name = "PATH", env = "IMITATOR")]
    pub imitator: Option<PathBuf>,
    /// A second build, so that a test can be run both on one that has the bug and on one that has not
    #[arg(long, value_name = "PATH")]
    pub baseline: Option<PathBuf>,
    /// How long each witness may take
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "20s")]
    pub budget: Duration,
}

#[derive(Subcommand)]
pub enum CorpusCommand {
    /// Add the findings of runs, witness folders, or the shrunk failure of MODEL.imi PROP.imiprop
    Add {
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
        /// The name of the witness's folder
        #[arg(long)]
        name: Option<String>,
        /// Its status [default: that of the witness, which is open for a finding]
        #[arg(long, value_enum)]
        status: Option<Status>,
        /// Why the answer is wrong
        #[arg(long, value_name = "TEXT")]
        reason: Option<String>,
        /// What is right of MODEL.imi: accepted, refused, or answer=CONSTRAINT
        #[arg(long, value_name = "WHAT")]
        expect: Option<Expect>,
        #[command(flatten)]
        asking: Asking,
    },
    /// Write witnesses as tests for IMITATOR's own suite
    Export(ExportArgs),
    /// List the witnesses
    List,
    /// Mark a cause open or fixed
    SetStatus {
        /// The name of a witness, or the start of an identity
        cause: String,
        #[arg(value_enum)]
        status: Status,
    },
    /// Declare two causes to be one
    Merge {
        /// The cause that stays
        kept: String,
        /// The cause that joins it
        other: String,
    },
    /// Keep a cause from being filed and from failing the gate
    Mute {
        cause: String,
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
    /// Undo `mute`
    Unmute { cause: String },
    /// Write the corpus shipped with imigate into the folder, as a start for your own
    Init,
}
