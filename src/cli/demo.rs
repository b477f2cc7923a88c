//! `demo`: the real pipeline, against the built-in checker.

use std::num::NonZeroUsize;
use std::path::Path;

use super::console::{self, say};
use super::exit::{Exit, Outcome, Problem};
use super::run::{DEFAULT_BUDGET, conduct, pronounce};
use crate::campaign::{Binaries, ExecutorChoice, Plan};
use crate::config::Config;
use crate::generate::Seed;
use crate::record::Shard;
use crate::report::{markdown, terminal};
use crate::subject::Program;
use crate::{files, github};

const MODELS: u64 = 300;

pub fn demo(out: &Path) -> Outcome {
    let issue = out.join("issue.md");
    if issue.exists() && crate::report::read_run(out).is_err() {
        return Err(Problem::bad_input(format!("the demo would replace {}; name another folder", issue.display())));
    }
    say("This demo tests imigate's built-in checker, not IMITATOR. One fault is planted in it:\n\
         it discards a new zone that contains an old one, where it should do the reverse.\n\
         The search does not know that.\n");
    let path = std::env::current_exe()
        .map_err(|error| Problem::untested(format!("cannot find imigate's own binary: {error}")))?;
    let head = Program { path, leading: ["builtin", "--fault", "reversed-subsumption", "--"].map(Into::into).to_vec() };
    let mut config = Config::built_in()?;
    config.select(&["ef-referee".into()])?;
    let plan = Plan {
        config,
        seed: Seed(1),
        budget: DEFAULT_BUDGET,
        max_models: Some(MODELS),
        jobs: NonZeroUsize::MIN,
        shard: Shard::WHOLE,
    };
    let run = conduct(
        &plan,
        &Binaries { head, baseline: None, executor: ExecutorChoice::Auto },
        Default::default(),
        Some(out),
        &console::supervise(),
    )?;

    pronounce(&run);
    let finding =
        run.record.failing().next().ok_or_else(|| Problem::untested("the search did not find the planted fault"))?;
    files::write(&issue, &format!("# {}\n\n{}\n", github::title(finding), markdown::bug_report(finding)))?;
    say(&format!("\n== The witness, met in model {} and shrunk\n", finding.first_model));
    finding.witnesses.iter().take(1).for_each(|witness| say(&terminal::witness(witness)));
    say(&format!("\n== {}\n", out.join("junit.xml").display()));
    let junit = files::read(&out.join("junit.xml"))?.text.replace("><", ">\n<");
    junit
        .lines()
        .filter(|line| ["<testsuite ", "<testcase ", "<failure "].iter().any(|start| line.starts_with(start)))
        .for_each(|line| say(&crate::text::truncate(line, 118)));
    say(&format!("\n== The issue that `imigate publish` would file, in full in {}\n", issue.display()));
    say(&github::title(finding));
    say(&format!("\nThe pictures are in {}.", out.join("report.html").display()));
    Ok(Exit::Pass)
}
