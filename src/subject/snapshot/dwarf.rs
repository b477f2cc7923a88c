//! The meter beside an independent measurement: a breakpoint on every DWARF line of the binary's unstripped twin.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use nix::libc::user_regs_struct;
use nix::sys::ptrace;
use nix::sys::signal::Signal;
use nix::sys::wait::WaitStatus;

use super::template::Template;
use crate::coverage::{Coverage, Meter};
use crate::subject::process::{Process, Start};
use crate::subject::watchdog::Watchdog;
use crate::subject::{Limits, Stop};

const LIMITS: Limits = Limits { cpu: Duration::from_secs(2), wall: Duration::from_secs(20) };
const BREAKPOINT: u8 = 0xCC;

/// A file's name without its folder, and a line.
type Place = (String, u32);

fn variable(name: &str) -> PathBuf {
    std::env::var_os(name).unwrap_or_else(|| panic!("set {name}")).into()
}

fn start(binary: &Path, arguments: &[&str], folder: &Path) -> Process {
    let log = File::create(folder.join("log")).unwrap();
    Process::start(&binary.to_owned().into(), arguments, folder, &log, Start::Traced).unwrap()
}

fn dwarf_lines(twin: &Path, files: &BTreeSet<&str>) -> BTreeMap<u64, Vec<Place>> {
    let dump = Command::new("objdump").args(["-w", "--dwarf=decodedline"]).arg(twin).output().unwrap().stdout;
    let mut lines = BTreeMap::<u64, Vec<Place>>::new();
    for row in String::from_utf8_lossy(&dump).lines() {
        if let [file, line, address, ..] = row.split_whitespace().collect::<Vec<_>>()[..]
            && let (Ok(line), Some(Ok(address))) =
                (line.parse(), address.get(2..).map(|hex| u64::from_str_radix(hex, 16)))
            && files.contains(file)
        {
            lines.entry(address).or_default().push((file.to_owned(), line));
        }
    }
    lines
}

/// Takes each address that the process reaches out of `unseen`.
fn step_through(mut process: Process, unseen: &mut BTreeSet<u64>) {
    let pid = process.pid;
    process.status(None).unwrap();
    let memory = File::options().read(true).write(true).open(format!("/proc/{pid}/mem")).unwrap();
    let (first, last) = (*unseen.first().unwrap(), *unseen.last().unwrap());
    let mut code = vec![0; (last + 1 - first) as usize];
    memory.read_exact_at(&mut code, first).unwrap();
    let mut trapped = code.clone();
    unseen.iter().for_each(|address| trapped[(address - first) as usize] = BREAKPOINT);
    memory.write_all_at(&trapped, first).unwrap();
    let mut signal = None;
    while let Ok(WaitStatus::Stopped(_, stopped_by)) = ptrace::cont(pid, signal).and_then(|()| process.status(None)) {
        let Ok(registers) = ptrace::getregs(pid) else { return };
        let rip = registers.rip - 1;
        signal = Some(stopped_by).filter(|signal| *signal != Signal::SIGTRAP || !unseen.remove(&rip));
        if signal.is_none() {
            _ = memory.write_all_at(&[code[(rip - first) as usize]], rip);
            _ = ptrace::setregs(pid, user_regs_struct { rip, ..registers });
        }
    }
}

fn name(path: &str) -> &str {
    path.rsplit('/').next().unwrap()
}

/// Whether each line ran.
fn by_meter(coverage: &Coverage) -> BTreeMap<Place, bool> {
    let lines = coverage.files.iter().flat_map(|(path, file)| {
        file.ran.0.union(&file.missed.0).map(move |line| ((name(path).to_owned(), *line), file.ran.0.contains(line)))
    });
    lines.collect()
}

/// `RUNS` is a file with the arguments of one run on each line. The twin must not be position-independent.
#[test]
#[ignore = "a measurement, which needs IMITATOR, IMITATOR_DEBUG, RUNS and objdump"]
fn the_meter_agrees_with_dwarf() {
    let (binary, twin, folder) = (variable("IMITATOR"), variable("IMITATOR_DEBUG"), tempfile::tempdir().unwrap());
    let (meter, watchdog, stop) = (Meter::open(&binary, None).unwrap(), Watchdog::new().unwrap(), Stop::default());
    let mut template = Template::new(start(&binary, &[], folder.path()), meter.patch()).unwrap();
    let addresses = dwarf_lines(&twin, &meter.coverage().files.keys().map(|path| name(path)).collect());
    let mut unseen: BTreeSet<u64> = addresses.keys().copied().collect();
    for line in fs::read_to_string(variable("RUNS")).unwrap().lines() {
        let arguments: Vec<&str> = line.split_whitespace().collect();
        watchdog.wait(&mut template.start(&arguments, false).unwrap(), LIMITS, &stop, |_| None).unwrap();
        meter.credit(&template.sites());
        let process = start(&twin, &arguments, folder.path());
        watchdog.during(process.pid, LIMITS, &stop, || step_through(process, &mut unseen));
    }
    let (ours, mut theirs) = (by_meter(&meter.coverage()), BTreeMap::<&Place, bool>::new());
    for (address, places) in &addresses {
        places.iter().for_each(|place| *theirs.entry(place).or_default() |= !unseen.contains(address));
    }
    println!("file\tline\tmeter\tDWARF");
    for place in ours.keys().chain(theirs.keys().copied()).collect::<BTreeSet<_>>() {
        let [ours, theirs] =
            [ours.get(place), theirs.get(place)].map(|ran| ran.map_or("-", |ran| if *ran { "1" } else { "0" }));
        println!("{}\t{}\t{ours}\t{theirs}", place.0, place.1);
    }
    let both: Vec<bool> = ours.iter().filter_map(|(place, ran)| Some(theirs.get(place)? == ran)).collect();
    let agreeing = both.iter().filter(|agrees| **agrees).count();
    println!("{agreeing} of the {} lines that both see agree", both.len());
    assert!(100 * agreeing >= 98 * both.len());
}
