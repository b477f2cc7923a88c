//! What the builds are timed on: analyses that can be made as long as it takes to tell.

use std::collections::BTreeMap;

use super::models::{GOAL, Setting, Shape};
use crate::generate::Dice;
use crate::model::Dialect;
use crate::query::Options;
use crate::subject::Job;
use crate::trial::examples::{Sample, keyword};

/// One question for each algorithm, with its options. Those on which most others build come first.
const QUESTIONS: [(&str, &str); 24] = [
    ("EF($goal)", ""),
    ("AF($goal)", ""),
    ("DeadlockFree", ""),
    ("CycleThrough($goal)", ""),
    ("Win($goal)", ""),
    ("IM(p = 2 & q = 3)", "-no-random"),
    ("EFpmin($goal, p)", ""),
    ("EFtmin($goal)", ""),
    ("", "-mode statespace"),
    ("CycleThrough($goal)", "-cycle-algo BFS"),
    ("NZCycle", ""),
    ("PRP($goal, p = 6 & q = 3)", "-no-random"),
    ("BCcover(p = 2..3 & q = 2..3)", "-no-random"),
    ("AGnot($goal)", "-new-queue-EF"),
    ("EF_[0, 900]($goal)", ""),
    ("AF_[0, 900]($goal)", ""),
    ("E (True) W ($goal)", ""),
    ("EFpmax($goal, q)", ""),
    ("IMconvex(p = 2 & q = 3)", "-no-random"),
    ("IMK(p = 2 & q = 3)", "-no-random"),
    ("IMunion(p = 2 & q = 3)", "-no-random"),
    ("EF($goal)", "-merge none"),
    ("EF($goal)", "-dynamic-elimination"),
    ("EF($goal)", "-ih"),
];
const SIZES: usize = 16;
/// An example is cut off at each of these numbers of states in turn, and then runs in full.
const STATES: [u32; 6] = [30, 90, 250, 600, 1_500, 4_000];
const STATES_LIMIT: &str = "-states-limit";

pub enum Workload {
    Generated { shape: Shape, formula: &'static str, options: &'static str },
    Example(Box<Sample>),
}

impl Workload {
    /// `None` past the largest size.
    pub fn job(&self, size: usize, dialect: Dialect) -> Option<Job> {
        match self {
            Self::Generated { shape, formula, options } => {
                let is_timed = formula.contains("_[") || formula.starts_with("EFtmin");
                let setting = Setting { dialect, is_game: formula.starts_with("Win"), is_timed };
                let property = format!("property := #synth {};\n", formula.replace("$goal", GOAL));
                Some(Job {
                    model: (size < SIZES).then(|| shape.model(size, setting))?,
                    property: (!formula.is_empty()).then_some(property),
                    options: options.parse().ok()?,
                    ..Job::default()
                })
            }
            Self::Example(sample) => {
                let limit = STATES.get(size).map(|states| format!(" {STATES_LIMIT} {states}")).unwrap_or_default();
                let more: Options = format!("-no-random{limit}").parse().ok().filter(|_| size <= STATES.len())?;
                Some(Job { options: sample.job.options.with(&more), ..sample.job.clone() })
            }
        }
    }

    pub fn example(&self) -> Option<&str> {
        if let Self::Example(sample) = self { Some(&sample.name) } else { None }
    }
}

pub fn is_cut_off(job: &Job) -> bool {
    job.options.has(STATES_LIMIT)
}

/// One of each list in turn.
fn interleaved<T>(lists: impl IntoIterator<Item = Vec<T>>) -> Vec<T> {
    let mut items: Vec<(usize, T)> = lists.into_iter().flat_map(|list| list.into_iter().enumerate()).collect();
    items.sort_by_key(|(position, _)| *position);
    items.into_iter().map(|(_, item)| item).collect()
}

/// The time seldom suffices for all, so each algorithm comes once before any comes twice.
/// Among the examples of one, a long file is likelier to come early, since it is likelier to take long.
pub fn in_order(samples: Vec<Sample>, dice: &mut Dice) -> Vec<Workload> {
    let mut drawn: Vec<(usize, Sample)> =
        samples.into_iter().map(|it| (dice.below(it.bytes().min(20_000)), it)).collect();
    drawn.sort_by_key(|(luck, _)| std::cmp::Reverse(*luck));
    let mut by_analysis = BTreeMap::<String, Vec<Workload>>::new();
    for (_, sample) in drawn {
        let analysis = keyword(&sample.job).unwrap_or_default().to_owned();
        by_analysis.entry(analysis).or_default().push(Workload::Example(Box::new(sample)));
    }
    let mut lists: Vec<Vec<Workload>> = by_analysis.into_values().collect();
    lists.sort_by_key(|list| std::cmp::Reverse(list.len()));
    let generated = |shape| QUESTIONS.map(|(formula, options)| Workload::Generated { shape, formula, options }).into();
    interleaved([generated(Shape::Race), generated(Shape::Drift), interleaved(lists)])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{ModelIndex, Seed};
    use crate::trial::written::Reading;

    fn sample(name: &str, formula: &str) -> Sample {
        let job = Job { model: name.into(), property: Some(format!("#synth {formula}")), ..Job::default() };
        Sample { name: name.into(), paths: Vec::new(), job }
    }

    fn ordered(samples: Vec<Sample>) -> Vec<Workload> {
        in_order(samples, &mut Dice::new(Seed(1), ModelIndex(0), "test"))
    }

    #[test]
    fn every_generated_model_is_valid_and_grows() {
        for workload in ordered(Vec::new()) {
            let [small, large] = [0, 5].map(|size| workload.job(size, Dialect::Current).unwrap());
            let reading = Reading::of(&large);
            assert!(reading.model().is_some(), "{:?}\n{}", reading.error(), large.model);
            assert!(small.model != large.model && workload.job(SIZES, Dialect::Current).is_none());
        }
    }

    #[test]
    fn a_rare_analysis_does_not_wait_behind_a_common_one() {
        let samples = (0..50).map(|_| sample("common", "EF(a)")).chain([sample("rare", "Win(a)")]);
        let workloads = ordered(samples.collect());
        assert_eq!(workloads.iter().filter_map(Workload::example).take(2).collect::<Vec<_>>(), ["common", "rare"]);
    }

    #[test]
    fn an_example_is_cut_off_until_its_last_size() {
        let workload = Workload::Example(Box::new(sample("door", "EF(a)")));
        let cut: Vec<bool> =
            (0..).map_while(|size| workload.job(size, Dialect::Current)).map(|job| is_cut_off(&job)).collect();
        assert_eq!(cut, [true, true, true, true, true, true, false]);
    }
}
