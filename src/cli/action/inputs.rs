//! The Action's inputs. Most are handed to the parser of the flags that they are named after.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use super::paths::{self, Binaries};
use crate::cli::args::{Filing, RunArgs};
use crate::cli::console::variable;
use crate::cli::exit::{Outcome, Problem};
use crate::text::{nearest, unknown};

/// The first inputs; `FURTHER_INPUTS` has the rest.
/// Those with one value come first, then the lists, then those that need more than their flag.
pub const INPUTS: [&str; 23] = [
    "config",
    "seed",
    "budget",
    "max-models",
    "jobs",
    "shard",
    "executor",
    "corpus",
    "out",
    "repo",
    "api-url",
    "max-issues",
    "branch",
    "publish",
    "check",
    "changed",
    "author",
    "imitator",
    "baseline",
    "runs",
    "token",
    "tracker",
    "dry-run",
];
const SINGLE: usize = 14;
const LISTS: usize = 3;
/// All but the last two have one value.
const FURTHER_INPUTS: [&str; 5] = ["diff", "fail-on", "blocking", "artifact", "examples"];

/// The name in our example workflow, and the one that IMITATOR's workflow gives its Linux build.
const DEFAULT_ARTIFACTS: [&str; 2] = ["binary-Linux", "imitator-ubuntu-22.04"];
/// Where IMITATOR's repository keeps its models.
const DEFAULT_EXAMPLES: [&str; 2] = ["tests/testcases", "benchmarks"];
/// As `baseline`, `diff` or `examples`, it stops the Action from looking for one.
const NONE: &str = "none";

/// When a verdict other than a pass fails the step.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Blocking {
    Always,
    /// Findings fail it only if there is a baseline to show that they are new, or a fixed bug is back.
    WithBaseline,
    Never,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Publish {
    Auto,
    #[value(name = "true")]
    Always,
    #[value(name = "false")]
    Never,
}

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Flags {
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    filing: Filing,
    #[arg(long, value_enum, default_value = "auto", ignore_case = true)]
    publish: Publish,
    #[arg(long, value_enum, default_value = "always", ignore_case = true)]
    blocking: Blocking,
}

/// What the step reports on.
pub enum Work {
    /// The binary in `run`.
    Given,
    /// The newest binary of the tracked branch.
    Newest,
    /// Finished runs, in place of a run of our own.
    Merge(Vec<PathBuf>),
}

pub struct Inputs {
    pub run: RunArgs,
    pub filing: Filing,
    pub publish: Publish,
    pub tracker: bool,
    pub token: Option<String>,
    pub blocking: Blocking,
    pub work: Work,
    /// The names under which builds are uploaded.
    pub artifacts: Vec<String>,
    pub seeks_baseline: bool,
    pub seeks_diff: bool,
    pub binaries: Binaries,
}

fn input(name: &str) -> Option<String> {
    variable(&format!("INPUT_{}", name.to_uppercase()))
}

fn switch(name: &str, default: bool) -> Outcome<bool> {
    input(name).map_or(Ok(default), |value| {
        value
            .to_lowercase()
            .parse()
            .map_err(|_| Problem::bad_input(format!("the input `{name}` is `true` or `false`, not `{value}`")))
    })
}

fn list(name: &str) -> Vec<String> {
    let items = input(name).unwrap_or_default();
    items.split([',', ' ', '\n']).filter(|item| !item.is_empty()).map(str::to_owned).collect()
}

/// One folder on each line, or separated by commas, since a path may hold a space.
fn examples(given: Option<&str>) -> Vec<PathBuf> {
    match given {
        None => DEFAULT_EXAMPLES.iter().map(PathBuf::from).filter(|folder| folder.is_dir()).collect(),
        Some(NONE) => Vec::new(),
        Some(text) => {
            text.split([',', '\n']).map(str::trim).filter(|path| !path.is_empty()).map(PathBuf::from).collect()
        }
    }
}

/// Every `INPUT_*` variable of the job arrives, and so does a misspelt input. Only a sure misspelling is an error.
fn check_names(warnings: &mut Vec<String>) -> Outcome<()> {
    let known = || INPUTS.into_iter().chain(FURTHER_INPUTS);
    let given = std::env::vars_os()
        .filter(|(_, value)| !value.is_empty())
        .filter_map(|(name, _)| Some(name.to_str()?.strip_prefix("INPUT_")?.to_lowercase()));
    for stray in given.filter(|name| known().all(|known| known != name)) {
        let Some(meant) = nearest(&stray, known()).filter(|meant| input(meant).is_none()) else { continue };
        match strsim::damerau_levenshtein(&stray, meant) {
            1 if meant.len() > 5 => return Err(Problem::bad_input(unknown("input", &stray, known()))),
            1 | 2 if stray != "args" => warnings.push(format!("ignoring the {}", unknown("input", &stray, known()))),
            _ => {}
        }
    }
    Ok(())
}

fn flags() -> Outcome<Flags> {
    let singles = INPUTS[..SINGLE].iter().chain(&FURTHER_INPUTS[..FURTHER_INPUTS.len() - 2]);
    let values = singles.filter_map(|name| Some((name, input(name)?)));
    let items =
        INPUTS[SINGLE..SINGLE + LISTS].iter().flat_map(|name| list(name).into_iter().map(move |item| (name, item)));
    Flags::try_parse_from(values.chain(items).map(|(name, value)| format!("--{name}={value}"))).map_err(|error| {
        let message = error.to_string();
        Problem::bad_input(format!(
            "an input is wrong: {}",
            message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ")
        ))
    })
}

impl Inputs {
    pub fn read(warnings: &mut Vec<String>) -> Outcome<Self> {
        check_names(warnings)?;
        let Flags { mut run, mut filing, publish, blocking } = flags()?;
        filing.dry_run = switch("dry-run", false)?;
        let (mut binaries, mut artifacts) = (Binaries::default(), list("artifact"));
        let work = match (input("imitator"), input("runs")) {
            (Some(pattern), None) => {
                let found = binaries.find("imitator", &pattern)?;
                run.binary.imitator =
                    found.ok_or_else(|| Problem::untested(paths::no_match("IMITATOR binary", &pattern)))?;
                Work::Given
            }
            (None, Some(patterns)) => Work::Merge(paths::runs(&patterns, warnings)?),
            (None, None) if !artifacts.is_empty() => Work::Newest,
            _ => {
                return Err(Problem::bad_input(
                    "give either the input `imitator`, the binary to test, or `runs`, finished runs to merge; `artifact` alone tests the tracked branch's newest build",
                ));
            }
        };
        if artifacts.is_empty() {
            artifacts.extend(DEFAULT_ARTIFACTS.map(str::to_owned));
        }
        let declined = |name| input(name).is_some_and(|value| value == NONE);
        if let Some(pattern) = input("baseline").filter(|_| !declined("baseline")) {
            run.baseline = binaries.find("baseline", &pattern)?;
            warnings.extend(run.baseline.is_none().then(|| paths::no_match("baseline", &pattern)));
        }
        run.examples = examples(input("examples").as_deref());
        run.diff.take_if(|_| declined("diff"));
        Ok(Self {
            seeks_baseline: run.baseline.is_none() && !declined("baseline"),
            seeks_diff: input("diff").is_none(),
            tracker: switch("tracker", true)?,
            token: input("token"),
            run,
            filing,
            publish,
            blocking,
            work,
            artifacts,
            binaries,
        })
    }
}
