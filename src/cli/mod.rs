//! From flags to calls, and from results to exit codes.

mod accept;
mod action;
mod args;
mod catalogue;
mod console;
mod corpus;
mod demo;
mod exit;
mod expect;
mod export;
mod publish;
mod run;
mod single;
mod ticker;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

pub use action::{INPUTS, OUTPUTS};
pub use args::Cli;
pub use exit::Exit;

use self::args::Command;
use self::exit::Outcome;

pub fn main() -> ExitCode {
    ExitCode::from(perform(Cli::parse().command).unwrap_or_else(exit::Problem::report) as u8)
}

fn perform(command: Command) -> Outcome {
    // The Action reads it only in a step that tests, since one that publishes can write.
    if !matches!(command, Command::Action | Command::Builtin { .. } | Command::Completions { .. }) {
        crate::profile::install()?;
    }
    match command {
        Command::Accept(args) => accept::accept(&args),
        Command::Builtin { fault, arguments } => crate::builtin::main(fault, &arguments),
        Command::Run(args) => run::run(&args),
        Command::Demo { out } => demo::demo(&out),
        Command::Replay(args) => run::replay(&args),
        Command::Judge(args) => single::judge(&args),
        Command::Shrink(args) => single::shrink(&args),
        Command::Generate(args) => catalogue::generate(&args),
        Command::Compare { first, second } => single::compare(&first, &second),
        Command::Checks { imitator, config } => catalogue::checks(imitator, config.as_deref()),
        Command::Corpus(args) => corpus::corpus(&args),
        Command::Merge { runs, out } => run::merge(&runs, &out),
        Command::Publish(args) => publish::publish(&args),
        Command::Init { path, schema } => catalogue::init(&path, schema),
        Command::Action => action::action(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "imigate", &mut script);
            console::raw(&String::from_utf8_lossy(&script));
            Ok(Exit::Pass)
        }
    }
}
