//! Measurements on the real IMITATOR, which `IMITATOR` names. `SEED`, `FIRST` and `COUNT` choose the programs.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::Theme;
use super::supply::{Stream, supply};
use crate::check::Fault;
use crate::generate::{Luck, ModelIndex, Seed, Specification};
use crate::model::Dialect;
use crate::trial::{AnyTrial, CachingRunner, Draw, Probe, Ruling, descend};

pub fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |value| value.parse().unwrap())
}

/// Runs a stream, prints a shrunk witness for each kind of failure, and gives the number of failures.
fn survey(stream: Stream) -> u64 {
    let mut binary = CachingRunner::real().expect("set IMITATOR");
    let supply = supply(&mut Probe::new(&mut binary, None), stream).unwrap().unwrap();
    supply.omissions().iter().for_each(|omission| println!("{omission}"));
    let (specification, seed) = (Specification::default(), Seed(setting("SEED", 1)));
    let (mut tally, mut failures, mut drawing) = (BTreeMap::<String, u64>::new(), 0, Duration::ZERO);
    // The draws in between are the samples of known faults.
    for index in (setting("FIRST", 0)..).filter(|index| index % 64 != 0).take(setting("COUNT", 5_000) as usize) {
        let start = Instant::now();
        let trial = supply.draw(&Draw { luck: Luck::new(seed, ModelIndex(index)), specification: &specification });
        drawing += start.elapsed();
        let ruling = trial.as_ref().map(|trial| trial.judge(&mut binary).unwrap());
        let kind = match (&ruling, &trial) {
            (Some(Ruling::Fails(flaw)), Some(trial)) if matches!(stream, Stream::Invalid) => {
                format!("{:?} {:?}", flaw.fault, trial.traits().needs)
            }
            (Some(Ruling::Fails(flaw)), _) if flaw.fault == Fault::Refusal => {
                flaw.said.chars().filter(char::is_ascii_alphabetic).take(24).collect()
            }
            (Some(Ruling::Fails(flaw)), _) => format!("{:?}", flaw.fault),
            (Some(Ruling::FailsAsCase(_)), _) => "fails as a plain case".into(),
            (other, _) => format!("{other:?}"),
        };
        let count = tally.entry(kind.clone()).or_default();
        *count += 1;

        if let (Some(Ruling::Fails(flaw)), Some(trial)) = (ruling, trial) {
            failures += 1;
            println!("draw {index}: {:.200}", flaw.said);
            if *count <= setting("SHOWN", 1) {
                let keeps = |next: &AnyTrial| {
                    next.judge(&mut binary).map(|it| matches!(it, Ruling::Fails(other) if other.fault == flaw.fault))
                };
                let trial = descend(trial, keeps).0;
                let Ruling::Fails(flaw) = trial.judge(&mut binary).unwrap() else { continue };
                let job = trial.job(Dialect::Current);
                let included: String = job.included.into_values().collect();
                println!("== {index} {:?} {}\n{}\n{}", trial.traits().needs, job.options, flaw.said, flaw.verdict);
                println!("{}{included}{}", job.model, job.property.unwrap_or_default());
            }
        }
    }
    tally.iter().for_each(|(kind, count)| println!("{count:6} {kind}"));
    println!("drawing took {drawing:?}");
    failures
}

#[test]
#[ignore = "a measurement on the real IMITATOR"]
fn valid_programs_about_code_are_accepted() {
    assert_eq!(survey(Stream::Valid(Theme::Code)), 0);
}

#[test]
#[ignore = "a measurement on the real IMITATOR"]
fn valid_programs_about_networks_are_accepted() {
    assert_eq!(survey(Stream::Valid(Theme::Network)), 0);
}

#[test]
#[ignore = "a measurement on the real IMITATOR"]
fn invalid_programs_are_refused() {
    assert_eq!(survey(Stream::Invalid), 0);
}
