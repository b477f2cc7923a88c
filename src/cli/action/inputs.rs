//! The Action's inputs. Most are handed to the parser of the flags that they are named after.

use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use tempfile::TempDir;

use crate::cli::args::{Filing, RunArgs};
use crate::cli::console::variable;
use crate::cli::exit::{Outcome, Problem};
use crate::files;
use crate::text::unknown;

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
}

pub struct Inputs {
    pub run: RunArgs,
    pub filing: Filing,
    pub publish: Publish,
    pub tracker: bool,
    pub token: Option<String>,
    /// Finished runs to merge, in place of a run of our own.
    pub runs: Vec<PathBuf>,
    _copies: Vec<TempDir>,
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

/// The paths that the lines of an input match.
fn matches(name: &str, patterns: &str) -> Outcome<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for pattern in patterns.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let literal = PathBuf::from(pattern);
        if literal.exists() {
            paths.push(literal);
        } else {
            paths.extend(
                glob::glob(pattern)
                    .map_err(|error| Problem::bad_input(format!("the input `{name}`: {error}")))?
                    .flatten(),
            );
        }
    }
    Ok(paths)
}

/// The one file that a pattern matches, or a copy of it that can be run: artifacts lose their run bit.
fn binary(name: &str, pattern: &str, copies: &mut Vec<TempDir>) -> Outcome<Option<PathBuf>> {
    let found: Vec<PathBuf> = matches(name, pattern)?.into_iter().filter(|path| path.is_file()).collect();
    let path = match &found[..] {
        [] => return Ok(None),
        [only] => only,
        several => {
            return Err(Problem::bad_input(format!(
                "the input `{name}` matches several files: {}",
                several.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(", ")
            )));
        }
    };
    if path.metadata().is_ok_and(|metadata| metadata.permissions().mode() & 0o111 != 0) {
        return Ok(Some(path.clone()));
    }
    let folder = tempfile::tempdir().map_err(files::writing(&std::env::temp_dir()))?;
    let copy = folder.path().join(name);
    std::fs::copy(path, &copy)
        .and_then(|_| std::fs::set_permissions(&copy, PermissionsExt::from_mode(0o755)))
        .map_err(files::writing(&copy))?;
    copies.push(folder);
    Ok(Some(copy))
}

impl Inputs {
    /// The inputs, and warnings about them.
    pub fn read() -> Outcome<(Self, Vec<String>)> {
        // The runner passes on an input that action.yml does not know, with only a warning.
        let given = std::env::vars_os()
            .filter(|(_, value)| !value.is_empty())
            .filter_map(|(name, _)| Some(name.to_str()?.strip_prefix("INPUT_")?.to_lowercase()));
        if let Some(stray) = given.into_iter().find(|name| !INPUTS.contains(&name.as_str())) {
            return Err(Problem::bad_input(unknown("input", &stray, INPUTS)));
        }
        let mut arguments: Vec<String> =
            INPUTS[..SINGLE].iter().filter_map(|name| Some(format!("--{name}={}", input(name)?))).collect();
        for name in &INPUTS[SINGLE..SINGLE + LISTS] {
            arguments.extend(
                input(name)
                    .unwrap_or_default()
                    .split([',', ' ', '\n'])
                    .filter(|item| !item.is_empty())
                    .map(|item| format!("--{name}={item}")),
            );
        }
        let Flags { mut run, mut filing, publish } = Flags::try_parse_from(arguments).map_err(|error| {
            let message = error.to_string();
            Problem::bad_input(format!(
                "an input is wrong: {}",
                message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ")
            ))
        })?;
        filing.dry_run = switch("dry-run", false)?;

        let (mut copies, mut warnings, mut runs) = (Vec::new(), Vec::new(), Vec::new());
        match (input("imitator"), input("runs")) {
            (Some(pattern), None) => {
                run.binary.imitator = binary("imitator", &pattern, &mut copies)?.unwrap_or(pattern.into())
            }
            (None, Some(patterns)) => {
                runs =
                    matches("runs", &patterns)?.into_iter().filter(|run| run.join("report.json").is_file()).collect();
                if runs.is_empty() {
                    return Err(Problem::untested(format!("no finished run matches `{patterns}`")));
                }
            }
            _ => {
                return Err(Problem::bad_input(
                    "give either the input `imitator`, the binary to test, or `runs`, finished runs to merge",
                ));
            }
        }
        if let Some(pattern) = input("baseline") {
            run.baseline = binary("baseline", &pattern, &mut copies)?;
            warnings.extend(run.baseline.is_none().then(|| format!("no baseline matches `{pattern}`, perhaps because its artifact has expired, so the corpus alone says which bugs are old")));
        }
        Ok((
            Self {
                run,
                filing,
                publish,
                tracker: switch("tracker", true)?,
                token: input("token"),
                runs,
                _copies: copies,
            },
            warnings,
        ))
    }
}
