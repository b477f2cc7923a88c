//! What the step leaves for the runner: outputs, a summary and annotations.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, lchown};
use std::path::{Path, PathBuf};

use crate::cli::console::{self, variable};
use crate::cli::exit::{Exit, Outcome, Problem};
use crate::cli::run::fresh_seed;
use crate::github::workflow::{MOST_ANNOTATIONS, annotation, annotation_at, output};
use crate::record::{Finding, FindingStatus, Gate, Run};
use crate::report::markup::{block, prose};
use crate::report::{RunFolder, markdown, pointer, terminal};

pub const OUTPUTS: [&str; 12] =
    ["verdict", "new", "regressed", "known", "flaky", "verdicts", "seed", "out", "report", "junit", "summary", "html"];

/// While it lives, the runner obeys no command in the log.
pub struct Muted(String);

pub fn mute_commands() -> Muted {
    let token = format!("imigate-{}-{}-{}", fresh_seed(), fresh_seed(), fresh_seed());
    console::raw(&format!("::stop-commands::{token}\n"));
    Muted(token)
}

impl Drop for Muted {
    fn drop(&mut self) {
        console::raw(&format!("::{}::\n", self.0));
    }
}

fn append(file_variable: &str, text: &str) {
    let appended = variable(file_variable)
        .map(|path| File::options().append(true).create(true).open(path)?.write_all(text.as_bytes()));
    if let Some(Err(error)) = appended {
        console::warn(&format!("warning: cannot write to {file_variable}: {error}"));
    }
}

fn annotate(level: &str, title: &str, message: &str) {
    console::raw(&(annotation(level, title, message) + "\n"));
}

fn verdict(exit: Exit) -> &'static str {
    [Gate::Pass, Gate::Fail, Gate::BadInput]
        .into_iter()
        .find(|gate| Exit::from(*gate) == exit)
        .unwrap_or(Gate::Untested)
        .word()
}

pub fn summarise(run: &Run) {
    append("GITHUB_STEP_SUMMARY", &markdown::summary_of(run));
}

pub fn announce_problem(problem: &Problem) {
    annotate("error", "imigate could not run", &problem.message);
    append("GITHUB_STEP_SUMMARY", &format!("## imigate could not run\n\n{}\n", block("", &problem.message)));
    append("GITHUB_OUTPUT", &output("verdict", verdict(problem.exit)));
}

/// What the step has to say beside the run's own reports.
#[derive(Default)]
pub struct Remarks {
    pub warnings: Vec<String>,
    /// What was done to the tracker, or why nothing was.
    pub tracker: Vec<String>,
}

/// The first changed line that the witness runs. Where that is not known, a regression marks where the change begins.
fn place<'a>(run: &'a Run, finding: &Finding) -> Option<(&'a str, u32)> {
    let pointed = pointer(run, finding).and_then(|pointer| pointer.changed_lines.first());
    pointed.map(|line| (line.file.as_str(), line.line)).or_else(|| {
        let change = run.coverage.as_ref()?.change.as_ref().filter(|_| finding.is_regression())?;
        let starts = change.iter().flat_map(|(path, file)| {
            let likeliest_first = [&file.ran, &file.near_ran, &file.unknown, &file.near_missed, &file.missed];
            likeliest_first
                .into_iter()
                .enumerate()
                .filter_map(move |(order, lines)| Some((order, path, *lines.0.first()?)))
        });
        starts.min().map(|(_, path, line)| (path.as_str(), line))
    })
}

/// The annotations. Those of a step that does not fail are no errors.
pub fn annotate_run(run: &Run, exit: Exit, remarks: &Remarks) {
    let record = &run.record;
    let level = if exit == Exit::Pass { "warning" } else { "error" };
    for finding in record.failing().take(MOST_ANNOTATIONS) {
        let message = finding.witnesses.first().map(terminal::witness).unwrap_or_default();
        match place(run, finding) {
            Some((file, line)) => {
                console::raw(&(annotation_at(level, file, (line, line), &finding.title, &message) + "\n"))
            }
            None => annotate(level, &finding.title, &message),
        }
    }
    if record.failing().next().is_none() && record.verdict != Gate::Pass {
        annotate(level, "imigate", &run.headline());
    }
    let flaky = record
        .findings
        .iter()
        .filter(|finding| finding.status == FindingStatus::Flaky)
        .map(|finding| format!("flaky: {}", finding.title));
    remarks
        .warnings
        .iter()
        .chain(&record.warnings)
        .cloned()
        .chain(flaky)
        .take(MOST_ANNOTATIONS)
        .for_each(|warning| annotate("warning", "imigate", &warning));
    record
        .fixes
        .iter()
        .take(MOST_ANNOTATIONS)
        .for_each(|fix| annotate("notice", &format!("This build fixes {}", fix.analysis), &fix.summary));
}

/// Marks the changed lines that never ran, beside the code.
pub fn annotate_lines(run: &Run) {
    let ranges = run.coverage.iter().flat_map(|coverage| coverage.untested_ranges());
    for (file, first, last) in ranges.take(MOST_ANNOTATIONS) {
        let message = "No case that imigate judged, or compared with the baseline, ran this changed code.";
        console::raw(&(annotation_at("notice", file, (first, last), "Not tested", message) + "\n"));
    }
}

/// The folder of the reports as later steps can reach it. They see the workspace at another path, and the runner
/// does not tell a container where its other folders are, so reports that lie outside are copied in.
pub fn reachable(run: &Run, out: &Path) -> Outcome<PathBuf> {
    let workspace = variable("GITHUB_WORKSPACE").and_then(|workspace| fs::canonicalize(workspace).ok());
    let Some((workspace, full)) = workspace.zip(out.canonicalize().ok()) else { return Ok(out.to_owned()) };
    if let Ok(within) = full.strip_prefix(&workspace) {
        return Ok(if within.as_os_str().is_empty() { ".".into() } else { within.to_owned() });
    }
    let copy = PathBuf::from(format!("imigate-out-{}", full.file_name().unwrap_or_default().display()));
    RunFolder::prepare(&workspace.join(&copy))?.write(run)?;
    give_to_workspace_owner(&workspace.join(&copy));
    Ok(copy)
}

/// The end of the summary, and the outputs.
pub fn announce(run: &Run, out: &Path, remarks: &Remarks) {
    let record = &run.record;
    for (heading, lines) in [("This step", &remarks.warnings), ("The tracker", &remarks.tracker)] {
        let list: String = lines.iter().take(200).map(|line| format!("- {}\n", prose(line))).collect();
        if !list.is_empty() {
            append("GITHUB_STEP_SUMMARY", &format!("\n### {heading}\n\n{list}"));
        }
    }
    let counts = [FindingStatus::New, FindingStatus::Regressed, FindingStatus::Known, FindingStatus::Flaky]
        .map(|status| record.count(status).to_string());
    let paths =
        ["report.json", "junit.xml", "summary.md", "report.html"].map(|name| out.join(name).display().to_string());
    let values = [record.verdict.word().to_owned()]
        .into_iter()
        .chain(counts)
        .chain([record.verdicts().to_string(), record.seed.to_string(), out.display().to_string()])
        .chain(paths);
    append("GITHUB_OUTPUT", &OUTPUTS.iter().zip(values).map(|(name, value)| output(name, &value)).collect::<String>());
}

/// The container runs as root, and later steps do not.
pub fn give_to_workspace_owner(out: &Path) {
    fn give(path: &Path, owner: (u32, u32), deep: bool) {
        // Where we are not root, the files are the user's already.
        let _ = lchown(path, Some(owner.0), Some(owner.1));
        if deep && !path.is_symlink() {
            fs::read_dir(path).into_iter().flatten().flatten().for_each(|entry| give(&entry.path(), owner, true));
        }
    }
    let Some(workspace) = variable("GITHUB_WORKSPACE").and_then(|workspace| fs::canonicalize(workspace).ok()) else {
        return;
    };
    if let (Ok(metadata), Ok(out)) = (workspace.metadata(), out.canonicalize()) {
        let owner = (metadata.uid(), metadata.gid());
        give(&out, owner, true);
        out.ancestors()
            .take_while(|folder| folder.starts_with(&workspace))
            .for_each(|folder| give(folder, owner, false));
    }
}
