//! The process's surroundings: its output, its signals and its environment.

use std::io::{IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use crate::github::workflow::Event;
use crate::report::terminal::inert;
use crate::subject::Stop;

/// A closed pipe is no reason to abandon the reports, so write errors are ignored.
pub fn raw(text: &str) {
    let _ = std::io::stdout().write_all(text.as_bytes());
}

pub fn say(text: &str) {
    raw(&(inert(text) + "\n"));
}

pub fn warn(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", inert(text));
}

pub fn is_terminal() -> bool {
    std::io::stdout().is_terminal()
}

/// An environment variable. Empty means unset, as it does for an Action's inputs.
pub fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().map(|value| value.trim().to_owned()).filter(|value| !value.is_empty())
}

pub fn event() -> Event {
    let mut payload: Value = variable("GITHUB_EVENT_PATH")
        .and_then(|path| crate::files::read(path.as_ref()).ok())
        .and_then(|source| serde_json::from_str(&source.text).ok())
        .filter(Value::is_object)
        .unwrap_or_else(|| json!({}));
    // Not every payload names the repository.
    if !payload["repository"].is_object() {
        payload["repository"] = json!({});
    }
    if payload["repository"]["full_name"].is_null() {
        payload["repository"]["full_name"] = json!(variable("GITHUB_REPOSITORY"));
    }
    Event {
        name: variable("GITHUB_EVENT_NAME").unwrap_or_default(),
        reference: variable("GITHUB_REF"),
        commit: variable("GITHUB_SHA"),
        run_id: variable("GITHUB_RUN_ID"),
        payload,
    }
}

/// From here on, a signal ends the work in an orderly way, and no child can read our environment through `/proc`.
pub fn supervise() -> Stop {
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_dumpable(false);
    let stop = Stop::default();
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        // Without the handler the signal kills us, which loses no finding either.
        let _ = signal_hook::flag::register(signal, stop.flag());
    }
    stop
}

/// A bar on a terminal, and nothing in a log.
pub struct Progress {
    bar: ProgressBar,
    started: Instant,
}

impl Progress {
    pub fn new(budget: Duration) -> Self {
        let bar = ProgressBar::new(budget.as_millis() as u64);
        bar.set_style(
            ProgressStyle::with_template("{bar:32} {elapsed} {msg}").unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        Self { bar, started: Instant::now() }
    }

    pub fn show(&self, message: String) {
        self.bar.set_position(self.started.elapsed().as_millis() as u64);
        self.bar.set_message(message);
    }

    pub fn note(&self, line: &str) {
        self.bar.suspend(|| warn(line));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
