//! Plants one-token faults in a copy of IMITATOR's source, and counts what the gate and IMITATOR's own suite notice.
//!
//! `cargo bench --bench faults -- --help` lists the arguments, and docs/performance.md has the method.

mod draw;
mod gate;
mod mutate;
#[path = "../shared/mod.rs"]
mod shared;
mod table;
mod tree;

use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;

use crate::draw::Urn;
use crate::gate::{Mode, Pair};
use crate::shared::gate::Gate;
use crate::shared::{Interruption, Result};
use crate::table::Row;
use crate::tree::Tree;

/// Draws for each fault that is asked for. Most compile.
const DRAWS_PER_FAULT: usize = 20;

#[derive(Parser)]
struct Arguments {
    /// A folder with IMITATOR's source, which is changed and restored
    #[arg(long, value_name = "DIR")]
    source: PathBuf,
    /// A shell command that builds it, run in that folder. It must fail if the source does not compile
    #[arg(long, value_name = "COMMAND")]
    rebuild: String,
    /// The stripped binary that this makes, from that folder
    #[arg(long, value_name = "PATH")]
    binary: PathBuf,
    /// A shell command that fails if IMITATOR's own tests notice a fault in the binary `$IMITATOR`
    #[arg(long, value_name = "COMMAND")]
    suite: Option<String>,
    /// An LCOV file: faults go on the lines that ran. May be repeated
    #[arg(long, value_name = "FILE", required = true)]
    lines: Vec<PathBuf>,
    /// The git clone whose last two years weigh the files [default: the source folder]
    #[arg(long, value_name = "DIR")]
    history: Option<PathBuf>,
    /// Draw from the files whose names match one of these patterns
    #[arg(long, value_name = "PATTERN", value_delimiter = ',', default_value = "*")]
    files: Vec<glob::Pattern>,
    /// And never from these: drawing and statistics
    #[arg(
        long,
        value_name = "PATTERN",
        value_delimiter = ',',
        default_value = "Graphics*,*TikZ*,*2dot*,Latex*,Statistics*"
    )]
    skip: Vec<glob::Pattern>,
    /// The seed of the faults
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[arg(long, default_value_t = 20)]
    count: usize,
    /// Test only the faults with these numbers
    #[arg(long, value_name = "N", value_delimiter = ',')]
    only: Vec<usize>,
    /// Keeps binaries and the suite's results for the next time, and the reports of each run
    #[arg(long, value_name = "DIR", default_value = "target/faults")]
    cache: PathBuf,
    /// How to run the gate on each fault. With no value, the faults are only planted
    #[arg(long, value_enum, value_delimiter = ',', num_args = 0.., default_value = "without-diff")]
    gate: Vec<Mode>,
    #[arg(long, value_name = "TIME", value_parser = imigate::config::parse_duration, default_value = "20s")]
    budget: Duration,
    /// Let a red run use up its budget, to count all its causes
    #[arg(long)]
    to_end: bool,
    /// Also play the revert of each fault, which must be green
    #[arg(long)]
    revert: bool,
    #[command(flatten)]
    runs: Gate,
}

fn main() -> std::process::ExitCode {
    shared::run("faults", || {
        let (arguments, mut rows) = (Arguments::parse(), Vec::new());
        let ended = measure(&arguments, &Interruption::watch()?, &mut rows);
        println!("\n{}", table::summary(&rows, &arguments.gate, arguments.budget));
        ended
    })
}

fn measure(arguments: &Arguments, interruption: &Interruption, rows: &mut Vec<Row>) -> Result<()> {
    let mut tree = Tree::open(arguments, interruption)?;
    let mut number = 0;
    for fault in Urn::new(arguments)?.take(DRAWS_PER_FAULT.saturating_mul(arguments.count)) {
        let Some(planted) = tree.plant(&fault)? else { continue };
        number += 1;
        if arguments.only.is_empty() || arguments.only.contains(&number) {
            let suite = arguments.suite.as_ref().map(|suite| tree.suite_fails(suite, &planted)).transpose()?;
            let (pair, mut runs) = (Pair { arguments, number, planted: &planted, sound: &tree.sound() }, Vec::new());
            for mode in &arguments.gate {
                runs.push(pair.run(*mode)?);
                interruption.check()?;
            }
            let revert = arguments.revert.then(|| pair.revert(&fault)).transpose()?;
            interruption.check()?;
            let row = Row { number, suite, runs, revert };
            println!("{}\n    {}", fault.describe(number), row.describe(&arguments.gate));
            rows.push(row);
        }
        if number == arguments.count {
            return Ok(());
        }
    }
    Err(format!("only {number} faults could be planted").into())
}
