//! Timing, on builds whose costs are worked out.

use super::*;
use crate::coverage::Sites;
use crate::model::Dialect;
use crate::subject::Output;

/// The milliseconds and megabytes of a run, from the number of locations that it works on.
struct Worked<F>(F);

impl<F: FnMut(Run, &Job, u64) -> (u64, u64)> Bench for Worked<F> {
    fn run(&mut self, run: Run, job: &Job, limit: Duration, _: &Stop) -> Result<Output, Halt> {
        let (milliseconds, megabytes) = self.0(run, job, job.model.matches("loc l").count() as u64);
        let (cpu, completed) = (Duration::from_millis(milliseconds), Duration::from_millis(milliseconds) <= limit);
        let outcome =
            if completed { Outcome::Crashed("it exits without a result file".into()) } else { Outcome::Unfinished };
        let (log, files, sites, peak_memory) =
            (String::new(), Default::default(), Sites::default(), Some(megabytes << 20));
        Ok(Output { outcome, completed, log, files, cpu: cpu.min(limit), sites, exhausted: None, peak_memory })
    }

    fn dialect(&self) -> Dialect {
        Dialect::Current
    }
}

fn speed(costs: impl FnMut(Run, &Job, u64) -> (u64, u64)) -> Speed {
    let mut timing = Timing { bench: &mut Worked(costs), meter: None, stop: Stop::default(), speed: Speed::default() };
    timing.compare(&in_order(Vec::new(), &mut Dice::new(Seed(1), ModelIndex(0), "test")), Stop::default()).unwrap();
    timing.speed
}

fn asks(job: &Job, formula: &str) -> bool {
    job.property.as_ref().is_some_and(|property| property.contains(formula))
}

fn told(speed: &Speed) -> Vec<(Resource, bool, u64)> {
    speed.changes.iter().map(|change| (change.resource, change.costs.is_worse(), change.costs.ratio())).collect()
}

#[test]
fn equal_builds_are_compared_and_nothing_is_told() {
    let speed = speed(|_, _, locations| (locations * locations, 20));
    assert!(speed.compared >= 20 && speed.changes.is_empty());
}

#[test]
fn a_slowdown_of_one_algorithm_is_told_once_with_its_command() {
    let speed = speed(|run, job, locations| {
        (locations * locations * if run != Run::Baseline && asks(job, "CycleThrough") { 3 } else { 1 }, 20)
    });
    assert_eq!(told(&speed), [(Resource::Time, true, 300)]);
    assert!(speed.changes[0].files["a.imiprop"].contains("CycleThrough"));
    assert_eq!(speed.changes[0].command, "imitator model.imi a.imiprop");
}

#[test]
fn a_gain_and_a_growth_of_memory_are_told_too() {
    let speed = speed(|run, job, locations| match run {
        Run::Baseline if asks(job, "AF(") => (2 * locations * locations, 20),
        Run::Head if asks(job, "Win") => (locations * locations, 80),
        _ => (locations * locations, 20),
    });
    assert_eq!(told(&speed), [(Resource::Memory, true, 400), (Resource::Time, false, 200)]);
}

#[test]
fn a_difference_that_grows_with_the_model_is_followed_until_it_is_plain() {
    let speed = speed(|run, _, locations| {
        (locations * locations + if run == Run::Baseline { 0 } else { locations.pow(4) / 100 }, 20)
    });
    assert!(matches!(told(&speed)[..], [(Resource::Time, true, 150..)]), "{speed:?}");
}

#[test]
fn a_noisy_machine_makes_no_report() {
    for seed in 0..20 {
        let mut dice = Dice::new(Seed(seed), ModelIndex(0), "noise");
        let speed = speed(|_, _, locations| (locations * locations * (100 + dice.below(200) as u64) / 100, 20));
        assert_eq!(speed.changes, []);
    }
}
