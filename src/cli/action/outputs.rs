//! What the step leaves for the runner: outputs, a summary and annotations.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, lchown};
use std::path::Path;

use crate::cli::console::{self, variable};
use crate::cli::exit::{Exit, Problem};
use crate::cli::run::fresh_seed;
use crate::github::Action;
use crate::github::workflow::{MOST_ANNOTATIONS, annotation, output};
use crate::record::{FindingStatus, Gate, Record};
use crate::report::markup::{block, prose};
use crate::report::{markdown, terminal};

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

pub fn summarise(record: &Record) {
    append("GITHUB_STEP_SUMMARY", &markdown::summary(record));
}

pub fn announce_problem(problem: &Problem) {
    annotate("error", "imigate could not run", &problem.message);
    append("GITHUB_STEP_SUMMARY", &format!("## imigate could not run\n\n{}\n", block("", &problem.message)));
    append("GITHUB_OUTPUT", &output("verdict", verdict(problem.exit)));
}

pub fn announce(record: &Record, exit: Exit, out: &Path, done: &[Action], warnings: &[String]) {
    let findings = record
        .failing()
        .map(|finding| (finding.title.as_str(), finding.witnesses.first().map(terminal::witness).unwrap_or_default()));
    let trouble = (exit != Exit::Pass && record.verdict != Gate::Fail)
        .then(|| ("imigate", if exit == Exit::Fail { "a closed issue fails again".into() } else { record.headline() }));
    findings.chain(trouble).take(MOST_ANNOTATIONS).for_each(|(title, message)| annotate("error", title, &message));
    let flaky = record
        .findings
        .iter()
        .filter(|finding| finding.status == FindingStatus::Flaky)
        .map(|finding| format!("flaky: {}", finding.title));
    warnings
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

    let tracker: String = done
        .iter()
        .map(Action::to_string)
        .chain(warnings.iter().cloned())
        .take(200)
        .map(|line| format!("- {}\n", prose(&line)))
        .collect();
    if !tracker.is_empty() {
        append("GITHUB_STEP_SUMMARY", &format!("### The tracker\n\n{tracker}"));
    }
    // Relative, because later steps see the workspace at another path.
    let out = variable("GITHUB_WORKSPACE").and_then(|workspace| out.strip_prefix(workspace).ok()).unwrap_or(out);
    let counts = [FindingStatus::New, FindingStatus::Regressed, FindingStatus::Known, FindingStatus::Flaky]
        .map(|status| record.count(status).to_string());
    let paths =
        ["report.json", "junit.xml", "summary.md", "report.html"].map(|name| out.join(name).display().to_string());
    let values = [verdict(exit).to_owned()]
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
