//! That forking, rewinding and measuring change no answer of the real IMITATOR.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crate::config::Config;
use crate::generate::{ModelIndex, Seed, Slots, generate};
use crate::query::Outcome;
use crate::subject::{Executor, Job, Limits, Prober, Runner, Stop};

const SEED: Seed = Seed(1);
const LIMITS: Limits = Limits { cpu: Duration::from_millis(60), wall: Duration::from_secs(5) };

/// On `ANALYSES` analyses, over all checks in turn. Those that either side does not finish are left out.
#[test]
#[ignore = "needs the real IMITATOR"]
fn measured_forks_answer_as_plain_processes() {
    let path = PathBuf::from(std::env::var_os("IMITATOR").expect("set IMITATOR"));
    let analyses: usize = std::env::var("ANALYSES").map_or(200, |count| count.parse().unwrap());
    let (config, stop) = (Config::built_in().unwrap(), Stop::default());
    let mut prober = Prober::new(path.into(), &stop).unwrap();
    prober.try_snapshots().unwrap();
    let mut runner = Runner::new(&prober.subject.program).unwrap();
    runner.measure(prober.meter(None).unwrap());
    let turns = (0..).flat_map(|index| config.checks.iter().map(move |check| (ModelIndex(index), check)));
    let questions = turns.filter(|(_, check)| !check.sides.is_empty()).filter_map(|(index, check)| {
        let specification = config.specification(&check.models).unwrap();
        let model = Arc::new(generate(specification, SEED, index));
        check.case(&model, &Slots::draw(&model, specification, SEED, index), SEED, index)?.questions()?.pop()
    });
    let agreements = questions.filter_map(|question| {
        let job = Job::asking(&question, prober.subject.dialect);
        let mut run = |executor| {
            let output = runner.perform(&job, executor, LIMITS, &stop).unwrap();
            Some(output).filter(|output| output.outcome != Outcome::Unfinished)
        };
        let (measured, plain) = (run(Executor::Snapshot)?, run(Executor::Spawn)?);
        assert!(!measured.sites.is_empty());
        if measured.outcome != plain.outcome {
            println!("{job:?}: measured {}, plain {}", measured.outcome, plain.outcome);
        }
        Some(measured.outcome == plain.outcome)
    });
    let different = agreements.take(analyses).filter(|agrees| !agrees).count();
    println!("{different} of {analyses} answers differ");
    assert_eq!(different, 0);
}
