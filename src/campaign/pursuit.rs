//! The shrinker's predicate: the same failure, on the real binary.

use std::num::NonZeroUsize;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::evidence::Diagnosis;
use super::lab::{Lab, Target};
use super::pace::Patience;
use crate::check::{Case, Failure};
use crate::shrink::{Predicate, Shrunk, shrink};
use crate::subject::Halt;
use crate::triage::Signature;

/// Other bugs that one shrink may bring back.
const MOST_BYCATCH: usize = 3;

type Trial = Result<Vec<Failure>, Halt>;

/// A thread with a lab of its own, which tests one candidate at a time.
struct Helper {
    jobs: Sender<(Case, Failure)>,
    results: Receiver<Trial>,
}

struct Pursuit<'l, 'a> {
    lab: &'l mut Lab<'a>,
    target: Target,
    helpers: Vec<Helper>,
    bycatch: Vec<(Signature, Failure)>,
}

fn trial(lab: &mut Lab<'_>, target: Target, candidate: &Case, current: &Failure) -> Trial {
    Ok(lab.test(candidate, target, Patience::Steady, Some(current))?.failures())
}

/// The shrunk failure, and the different ones that were met on the way.
pub fn pursue(lab: &mut Lab<'_>, failure: Failure, target: Target, jobs: NonZeroUsize) -> (Shrunk<Halt>, Vec<Failure>) {
    let (session, floor) = (lab.session, lab.pace.floor);
    std::thread::scope(|scope| {
        let helper = |_| {
            let ((jobs, inbox), (outbox, results)) = (channel::<(Case, Failure)>(), channel());
            let stop = lab.stop.clone();
            scope.spawn(move || {
                let mut lab = Lab::new(session, stop);
                for (candidate, current) in inbox {
                    let result = lab.as_mut().map_err(|halt| halt.clone()).and_then(|lab| {
                        lab.pace.floor = floor;
                        trial(lab, target, &candidate, &current)
                    });
                    // The receiver outlives the inbox, so this cannot fail while there are jobs.
                    let _ = outbox.send(result);
                }
            });
            Helper { jobs, results }
        };
        let helpers = (1..jobs.get()).map(helper).collect();
        let mut pursuit = Pursuit { lab, target, helpers, bycatch: Vec::new() };
        let shrunk = shrink(failure, &mut pursuit);
        (shrunk, pursuit.bycatch.into_iter().map(|(_, failure)| failure).collect())
    })
}

impl Pursuit<'_, '_> {
    /// Only the head is asked for cures. A regression is kept apart from old bugs by the baseline instead.
    fn diagnose(&mut self, failure: &Failure) -> Result<Diagnosis, Halt> {
        if self.target == Target::Head {
            self.lab.diagnose(failure)
        } else {
            Ok(Diagnosis { signature: Signature::of(failure), may_miss_cure: false })
        }
    }
}

impl Predicate for Pursuit<'_, '_> {
    type Error = Halt;

    fn width(&self) -> usize {
        1 + self.helpers.len()
    }

    fn first_failing(&mut self, current: &Failure, candidates: &[Case]) -> Result<Option<(usize, Failure)>, Halt> {
        let lost = || Halt::Broken("a helper of the shrinker died".into());
        let Some((first, rest)) = candidates.split_first() else { return Ok(None) };
        for (helper, candidate) in self.helpers.iter().zip(rest) {
            helper.jobs.send((candidate.clone(), current.clone())).map_err(|_| lost())?;
        }
        let mut trials = vec![trial(self.lab, self.target, first, current)];
        trials.extend(self.helpers.iter().take(rest.len()).map(|helper| helper.results.recv().map_err(|_| lost())?));
        let earlier = self.diagnose(current)?;
        for (position, failures) in trials.into_iter().enumerate() {
            for failure in failures? {
                let Diagnosis { signature, may_miss_cure } = self.diagnose(&failure)?;
                // On a large model a remedy may be too slow or crash, and a cure that is missed makes no other fault.
                let cure =
                    if earlier.may_miss_cure || may_miss_cure { &earlier.signature.cure } else { &signature.cure };
                if (Signature { cure: cure.clone(), ..signature.clone() }).continues(&earlier.signature) {
                    return Ok(Some((position, failure)));
                }
                let unseen = self.bycatch.iter().all(|(seen, _)| !seen.covers(&signature));
                if unseen && self.bycatch.len() < MOST_BYCATCH {
                    self.bycatch.push((signature, failure));
                }
            }
        }
        Ok(None)
    }
}
