//! The flags about GitHub.

use std::path::PathBuf;

use clap::Args;

use crate::github::Repository;

#[derive(Args)]
pub struct Hub {
    /// The repository of the issues [default: $GITHUB_REPOSITORY]
    #[arg(long, value_name = "OWNER/NAME")]
    pub repo: Option<Repository>,
    /// The address of GitHub's API [default: $GITHUB_API_URL, or that of github.com]
    #[arg(long, value_name = "URL")]
    pub api_url: Option<String>,
    /// Also take this login's issues for the gate's own; may be repeated
    #[arg(long, value_name = "LOGIN")]
    pub author: Vec<String>,
}

#[derive(Args)]
pub struct Filing {
    /// Say what would be done, and change nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Keep at most this many issues open for old bugs, and open at most this many a day; regressions are counted apart
    #[arg(long, value_name = "N", default_value_t = 5)]
    pub max_issues: usize,
    /// The branch whose runs in a workflow file, close and reopen issues [default: the default branch]
    #[arg(long, value_name = "NAME")]
    pub branch: Option<String>,
}

#[derive(Args)]
pub struct PublishArgs {
    #[arg(value_name = "RUN_DIR")]
    pub run: PathBuf,
    #[command(flatten)]
    pub hub: Hub,
    #[command(flatten)]
    pub filing: Filing,
}
