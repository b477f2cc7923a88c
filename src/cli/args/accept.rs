//! The arguments of `accept`.

use std::path::PathBuf;

use clap::Args;

#[derive(Args)]
pub struct AcceptArgs {
    /// The folder of the run
    #[arg(value_name = "RUN")]
    pub run: PathBuf,
    /// The findings, by the start of their identities [default: all that keeps the run from passing]
    #[arg(value_name = "ID")]
    pub findings: Vec<String>,
    /// Why the change is meant; reports show it
    #[arg(long, value_name = "TEXT")]
    pub reason: String,
}
