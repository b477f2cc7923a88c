//! Whether two builds took different ways through the changed functions, or wrote different things.
//!
//! Most cases that run a changed line do just what they did before. Those that do not are the ones to draw more of.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

use super::Meter;
use super::meter::share_of_a_visit;
use super::sites::{Site, Sites};

/// What all divergences are worth together, beside the changed lines themselves.
const WORTH: f64 = 2.0;
/// The same for differences in what they wrote, from where a wrong answer is nearest.
const WORTH_OF_DIFFERENCES: f64 = 4.0;

#[derive(Debug)]
pub(crate) struct Divergence {
    head: Arc<Meter>,
    /// The sites of each changed function, in the head and in the baseline.
    functions: Vec<[Vec<Site>; 2]>,
    /// By function, and by how many more of its sites the head ran. Counts need no map between the lines of the builds.
    visits: Mutex<HashMap<(usize, isize), u64>>,
    /// By the kind of difference.
    differences: Mutex<HashMap<String, u64>>,
}

/// Counts a visit to each of the kinds, and gives their shares. All kinds that are known are worth 1 together.
fn visit<K: Eq + Hash>(visits: &Mutex<HashMap<K, u64>>, kinds: impl Iterator<Item = K>, cases: u64) -> f64 {
    let (mut visits, mut shares) = (visits.lock().unwrap_or_else(PoisonError::into_inner), 0.0);
    for kind in kinds {
        let visits = visits.entry(kind).or_default();
        shares += share_of_a_visit(*visits, cases);
        *visits += 1;
    }
    shares / visits.len().max(1) as f64
}

impl Divergence {
    pub fn new(head: Arc<Meter>, baseline: &Meter) -> Self {
        let sites = |name| [&*head, baseline].map(|meter| meter.sites_of(name));
        let functions = head.changed_functions().into_iter().map(sites).collect();
        Self { head, functions, visits: Mutex::default(), differences: Mutex::default() }
    }

    /// Counts the runs of one job on both builds, and gives what they add to its interest.
    pub fn note(&self, head: &Sites, baseline: &Sites) -> f64 {
        if head.is_empty() || baseline.is_empty() {
            return 0.0;
        }
        let ran = |run: &Sites, sites: &[Site]| sites.iter().filter(|site| run.contains(**site)).count().cast_signed();
        let surpluses = self.functions.iter().map(|[own, other]| ran(head, own) - ran(baseline, other));
        WORTH * visit(&self.visits, surpluses.enumerate().filter(|(_, surplus)| *surplus != 0), self.head.cases())
    }

    /// The same for the kinds of difference that one trial showed.
    pub fn note_differences(&self, kinds: impl Iterator<Item = String>) -> f64 {
        WORTH_OF_DIFFERENCES * visit(&self.differences, kinds, self.head.cases())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coverage::Diff;
    use crate::coverage::synthetic::{FILE, executable};
    use crate::text::Source;

    #[test]
    fn only_a_run_that_takes_another_way_counts_and_a_rare_way_most() {
        let diff = Source::new("diff", format!("--- a/{FILE}\n+++ b/{FILE}\n@@ -21 +21 @@\n-a\n+b\n"));
        let meter = |diff| Arc::new(Meter::of(&executable(14), diff).unwrap());
        let diff = Diff::read(&diff).unwrap();
        let divergence = Divergence::new(meter(Some(&diff)), &meter(None));
        let note = |head: &[usize], baseline: &[usize]| divergence.note(&Sites::of(head), &Sites::of(baseline));
        assert_eq!((note(&[0, 2], &[0, 2]), note(&[0, 2], &[])), (0.0, 0.0));
        (0..50).for_each(|_| assert!(note(&[0, 2], &[0]) > 0.0));
        let rare = note(&[0], &[0, 2]);
        assert!(rare > 2.0 * note(&[0, 2], &[0]));
        let differs = |kinds: &[&str]| divergence.note_differences(kinds.iter().map(|kind| (*kind).into()));
        (0..50).for_each(|_| assert!(differs(&["the warnings"]) > 0.0));
        assert!(differs(&[]) == 0.0 && differs(&["the answer"]) > 2.0 * differs(&["the warnings"]));
    }
}
