//! A folder in which to run the imigate binary, with stand-ins for IMITATOR.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use assert_cmd::assert::OutputAssertExt;
use imigate::record::Record;
use imigate::report::read_record;
use tempfile::TempDir;

pub const IMIGATE: &str = env!("CARGO_BIN_EXE_imigate");
/// Nothing listens there, so a test that forgets its stand-in reaches no one.
const NO_API: &str = "http://127.0.0.1:1";

pub struct Sandbox(TempDir);

impl Sandbox {
    /// Its path has a space and an accent, and it holds an empty `corpus`.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::Builder::new().prefix("imigate tést ").tempdir().unwrap());
        ["corpus", "scratch"].iter().for_each(|folder| fs::create_dir(sandbox.path(folder)).unwrap());
        sandbox
    }

    /// With built-in checkers, named after their faults.
    pub fn with_checkers() -> Self {
        let sandbox = Self::new();
        for (name, faults) in [
            ("sound", ""),
            ("strict", "dropped-strict-bound"),
            ("both", "dropped-strict-bound,forgotten-invariant"),
            ("crash", "crash"),
            ("hang", "hang"),
        ] {
            sandbox.checker(name, faults);
        }
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        super::read(self.path(name))
    }

    pub fn record(&self, out: &str) -> Record {
        read_record(&self.path(out)).unwrap()
    }

    pub fn executable(&self, name: &str, content: impl AsRef<[u8]>) {
        self.write(name, content);
        fs::set_permissions(self.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }

    /// The built-in checker with these faults, separated by commas.
    pub fn checker(&self, name: &str, faults: &str) {
        let faults = if faults.is_empty() { String::new() } else { format!("--fault {faults}") };
        self.executable(name, format!("#!/bin/sh\nexec '{IMIGATE}' builtin {faults} -- \"$@\"\n"));
    }

    /// A script that passes for IMITATOR and runs `body` for each analysis. `checker` in it is the sound checker.
    pub fn impostor(&self, name: &str, body: &str) {
        let checker = format!("checker() {{ '{IMIGATE}' builtin $FAULT -- model.imi property.imiprop; }}");
        self.executable(
            name,
            format!(
                "#!/bin/sh\ncase $1 in -*) echo IMITATOR impostor; exit;; esac\nHOME='{}'\n{checker}\n{body}\n",
                self.0.path().display()
            ),
        );
    }

    /// Words are split at spaces; `~` stands for a space within one.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(IMIGATE);
        command.args(line.split_whitespace().map(|word| word.replace('~', " "))).current_dir(self.0.path());
        command.env_clear().env("GITHUB_API_URL", NO_API).env("TMPDIR", self.path("scratch"));
        command
    }

    /// Runs imigate, expects the exit code, and gives all that it printed.
    #[track_caller]
    pub fn expect(&self, code: i32, line: &str) -> String {
        expect(code, &mut self.command(line))
    }

    pub fn start(&self, line: &str) -> Child {
        self.command(line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    }

    /// The live processes that work in a scratch folder of this sandbox.
    pub fn survivors(&self) -> usize {
        let works_here = |entry: &fs::DirEntry| {
            fs::read_link(entry.path().join("cwd")).is_ok_and(|folder| folder.starts_with(self.path("scratch")))
        };
        fs::read_dir("/proc").into_iter().flatten().flatten().filter(works_here).count()
    }

    /// A short run of `ef-referee`, with further arguments.
    #[track_caller]
    pub fn gate(&self, code: i32, arguments: &str) -> Record {
        self.expect(code, &format!("run --check ef-referee --seed 1 --max-models 80 --jobs 1 --out out {arguments}"));
        self.record("out")
    }
}

#[track_caller]
pub fn expect(code: i32, command: &mut Command) -> String {
    let output = command.output().unwrap().assert().code(code).get_output().clone();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

/// Waits for something that must happen. The limit only keeps a broken test from hanging.
#[track_caller]
pub fn eventually(what: &str, mut happened: impl FnMut() -> bool) {
    let started = Instant::now();
    while !happened() {
        assert!(started.elapsed() < Duration::from_secs(60), "never happened: {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[track_caller]
pub fn assert_contains(text: &str, expected: &str) {
    assert!(text.contains(expected), "`{expected}` is not in:\n{text}");
}
