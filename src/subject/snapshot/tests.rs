//! Snapshots and rewinding, on a small executable that is made for the purpose.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use nix::sys::signal::Signal;
use nix::unistd::Pid;

use super::{Rewindable, Snapshot, argv};
use crate::coverage::{Meter, synthetic};
use crate::query::Outcome;
use crate::subject::process::{Process, Start};
use crate::subject::watchdog::{Ending, Watchdog};
use crate::subject::{Executor, Job, Limits, MODEL_FILE, Runner, Stop};

const LIMITS: Limits = Limits { cpu: Duration::from_secs(5), wall: Duration::from_secs(20) };

fn installed(binary: &[u8], folder: &Path) -> PathBuf {
    let (source, path) = (folder.join("source"), folder.join("demo"));
    fs::write(&source, binary).unwrap();
    fs::set_permissions(&source, fs::Permissions::from_mode(0o755)).unwrap();
    // A file that this process has written may still be open in another test's fork, and then cannot run.
    assert!(std::process::Command::new("cp").args([&source, &path]).status().unwrap().success());
    path
}

fn measured(binary: &[u8], folder: &Path) -> (Runner, PathBuf) {
    let path = installed(binary, folder);
    let mut runner = Runner::new(&path.clone().into()).unwrap();
    runner.measure(Meter::open(&path, None).unwrap());
    (runner, path)
}

#[test]
fn one_snapshot_serves_all_arguments_that_fit() {
    let folder = tempfile::tempdir().unwrap();
    let (mut runner, _) = measured(&synthetic::counting_arguments(argv::heap_at), folder.path());
    let long = format!("-merge {}", "y".repeat(3_000));
    // Its own array has two elements, and only a fork of that snapshot has another.
    for (options, count) in [("", 4), ("-merge yes -ih", 7), (&long, 2), ("-ih", 5)] {
        let job = Job { model: "-".into(), options: options.parse().unwrap(), ..Job::default() };
        let output = runner.perform(&job, Executor::Snapshot, LIMITS, &Stop::default()).unwrap();
        assert_eq!(output.outcome, Outcome::Crashed(format!("it exits with status {}", 1 + count)));
        assert!(!output.sites.is_empty());
    }
}

#[test]
fn each_run_tells_its_own_lines_and_ends_as_a_plain_process_does() {
    for minor in [13, 14] {
        let folder = tempfile::tempdir().unwrap();
        let (mut runner, path) = measured(&synthetic::executable(minor), folder.path());
        let expected: [(&str, &[u32], &str); 6] = [
            ("c", &[10, 20, 21, 22], "status 101"),
            ("-", &[10], "status 1"),
            ("a", &[10, 30], "status 1"),
            ("g", &[10, 31], "status 2"),
            ("r", &[10, 40], "SIGILL"),
            ("p", &[10], "status 2"),
        ];
        // The time limit rules a snapshot out.
        for options in ["", "-time-limit 9"] {
            for (model, lines, ending) in expected {
                let job = Job { model: model.into(), options: options.parse().unwrap(), ..Job::default() };
                let [plain, measured] = [Executor::Spawn, Executor::Snapshot]
                    .map(|executor| runner.perform(&job, executor, LIMITS, &Stop::default()).unwrap());
                assert!(format!("{:?}", plain.outcome).contains(&format!("{ending}\"")), "{:?}", plain.outcome);
                assert_eq!(measured.outcome, plain.outcome);
                assert!(plain.sites.is_empty());
                let meter = Meter::open(&path, None).unwrap();
                meter.credit(&measured.sites);
                assert!(meter.coverage().files[synthetic::FILE].ran.0.iter().eq(lines), "{model}");
            }
        }
    }
}

/// A snapshot of the small executable, without a runner around it.
struct Bench {
    snapshot: Snapshot,
    watchdog: Watchdog,
    folder: tempfile::TempDir,
}

impl Bench {
    fn new() -> Self {
        let (folder, watchdog) = (tempfile::tempdir().unwrap(), Watchdog::new().unwrap());
        let program = installed(&synthetic::executable(14), folder.path()).into();
        let log = fs::File::create(folder.path().join("log")).unwrap();
        let process = Process::start(&program, &[MODEL_FILE], folder.path(), &log, Start::Traced).unwrap();
        Self { snapshot: Snapshot::take(process, &watchdog, &Stop::default()).unwrap(), watchdog, folder }
    }

    /// How the run ends, and the fork that then waits for the next.
    fn run(&mut self, model: &str) -> (Option<Ending>, Option<Pid>) {
        fs::write(self.folder.path().join(MODEL_FILE), model).unwrap();
        let limits = if model == "loop" { Limits { cpu: Duration::from_millis(10), ..LIMITS } } else { LIMITS };
        let ended = self.snapshot.run_and_rewind(&[MODEL_FILE], &self.watchdog, limits, &Stop::default()).unwrap();
        (ended.map(|ended| ended.unwrap().0), self.snapshot.idle.as_ref().map(Rewindable::pid))
    }
}

#[test]
fn one_fork_serves_run_after_run_with_its_registers_memory_and_descriptors_put_back() {
    let mut bench = Bench::new();
    let (_, fork) = bench.run("-");
    assert!(fork.is_some());
    for (model, status) in [("memory", 1), ("calls", 101), ("descriptor", 4)].repeat(5) {
        assert_eq!(bench.run(model), (Some(Ending::Exited(status)), fork), "{model}");
    }
}

#[test]
fn a_page_that_few_runs_write_is_put_back_too() {
    let mut bench = Bench::new();
    let (_, fork) = bench.run("-");
    for model in [&["-"; 20][..], &["memory"; 2]].concat().repeat(3) {
        assert_eq!(bench.run(model), (Some(Ending::Exited(1)), fork), "{model}");
    }
}

#[test]
fn a_run_that_cannot_be_undone_costs_its_own_fork_and_no_more() {
    let mut bench = Bench::new();
    for (model, ending) in [
        ("umask", Some(Ending::Exited(1))),
        ("raise", Some(Ending::Signalled(Signal::SIGILL))),
        ("loop", Some(Ending::TimedOut)),
        ("fork", None),
    ] {
        assert_eq!(bench.run(model), (ending, None), "{model}");
        let (ending, fork) = bench.run("memory");
        assert!(ending == Some(Ending::Exited(1)) && fork.is_some(), "after {model}");
    }
}

#[test]
fn a_job_that_forks_ends_as_in_a_plain_process() {
    let folder = tempfile::tempdir().unwrap();
    let (mut runner, _) = measured(&synthetic::executable(14), folder.path());
    for model in ["fork", "calls", "fork"] {
        let job = Job { model: model.into(), property: Some(model.into()), ..Job::default() };
        let [plain, forked] = [Executor::Spawn, Executor::Snapshot]
            .map(|executor| runner.perform(&job, executor, LIMITS, &Stop::default()).unwrap());
        assert_eq!((forked.outcome, runner.snapshot_failure()), (plain.outcome, None));
    }
}

#[test]
fn a_runner_keeps_the_binary_that_it_began_with() {
    let folder = tempfile::tempdir().unwrap();
    let (mut runner, path) = measured(&synthetic::executable(14), folder.path());
    fs::remove_file(&path).unwrap();
    fs::write(&path, "another").unwrap();
    let job = Job { model: "raise".into(), ..Job::default() };
    let output = runner.perform(&job, Executor::Spawn, LIMITS, &Stop::default()).unwrap();
    assert_eq!(output.outcome, Outcome::Crashed("killed by SIGILL".into()));
}

#[test]
fn the_peak_memory_of_a_fresh_process_is_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let (mut runner, _) = measured(&synthetic::executable(14), folder.path());
    let (job, limits) =
        (Job { model: "loop".into(), ..Job::default() }, Limits { cpu: Duration::from_millis(30), ..LIMITS });
    let output = runner.perform(&job, Executor::Spawn, limits, &Stop::default()).unwrap();
    assert!(output.peak_memory.is_some_and(|bytes| (1..1 << 20).contains(&bytes)), "{:?}", output.peak_memory);
    assert_eq!((output.outcome, output.exhausted), (Outcome::Unfinished, None));
}
