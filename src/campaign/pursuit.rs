//! Shrinking a suspect: the predicate is the same failure, on the real binary.

use std::num::NonZeroUsize;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::diagnose::Diagnosis;
use super::lab::Lab;
use super::pace::Patience;
use super::retest::Target;
use super::suspect::Suspect;
use crate::check::{Case, Failure};
use crate::shrink::{Predicate, Shrunk, shrink};
use crate::subject::Halt;
use crate::triage::Signature;
use crate::trial::{Flawed, Ruling, descend};

/// Other bugs that one shrink may bring back.
const MOST_OTHERS: usize = 3;

type Tested = Result<Vec<Failure>, Halt>;

/// A thread with a lab of its own, which tests one candidate at a time.
struct Helper {
    jobs: Sender<(Case, Failure)>,
    results: Receiver<Tested>,
}

struct Pursuit<'l, 'a> {
    lab: &'l mut Lab<'a>,
    target: Target,
    helpers: Vec<Helper>,
    others: Vec<(Signature, Failure)>,
}

fn test(lab: &mut Lab<'_>, target: Target, candidate: &Case, current: &Failure) -> Tested {
    Ok(lab.test(candidate, target, Patience::Steady, Some(current))?.failures())
}

pub struct Pursued {
    pub smallest: Suspect,
    /// The different failures that were met on the way.
    pub others: Vec<Suspect>,
    /// What ended the shrinking before its fixed point.
    pub cut_short: Option<Halt>,
}

pub fn pursue(lab: &mut Lab<'_>, suspect: Suspect, target: Target, jobs: NonZeroUsize) -> Pursued {
    match suspect {
        Suspect::Case(failure) => {
            let (Shrunk { failure, cut_short }, others) = pursue_case(lab, failure, target, jobs);
            Pursued {
                smallest: Suspect::Case(failure),
                others: others.into_iter().map(Suspect::Case).collect(),
                cut_short,
            }
        }
        Suspect::Trial(Flawed { trial, mut flaw }) => {
            let (trial, cut_short) = descend(trial, |candidate| {
                // A candidate that is served from memory starts no run, which would notice the deadline.
                lab.stop.check()?;
                let Ruling::Fails(found) = lab.rule(candidate, target, Patience::Steady)? else { return Ok(false) };
                let same = found.fault == flaw.fault;
                if same {
                    flaw = found;
                }
                Ok(same)
            });
            Pursued { smallest: Suspect::Trial(Flawed { trial, flaw }), others: Vec::new(), cut_short }
        }
    }
}

fn pursue_case(
    lab: &mut Lab<'_>,
    failure: Failure,
    target: Target,
    jobs: NonZeroUsize,
) -> (Shrunk<Halt>, Vec<Failure>) {
    let (setup, floor) = (lab.setup, lab.pace.floor);
    std::thread::scope(|scope| {
        let helper = |_| {
            let ((jobs, inbox), (outbox, results)) = (channel::<(Case, Failure)>(), channel());
            let stop = lab.stop.clone();
            scope.spawn(move || {
                let mut lab = Lab::new(setup, stop);
                for (candidate, current) in inbox {
                    let result = lab.as_mut().map_err(|halt| halt.clone()).and_then(|lab| {
                        lab.pace.floor = floor;
                        test(lab, target, &candidate, &current)
                    });
                    // The receiver outlives the inbox, so this cannot fail while there are jobs.
                    let _ = outbox.send(result);
                }
            });
            Helper { jobs, results }
        };
        let helpers = (1..jobs.get()).map(helper).collect();
        let mut pursuit = Pursuit { lab, target, helpers, others: Vec::new() };
        let shrunk = shrink(failure, &mut pursuit);
        (shrunk, pursuit.others.into_iter().map(|(_, failure)| failure).collect())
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
        let mut tested = vec![test(self.lab, self.target, first, current)];
        tested.extend(self.helpers.iter().take(rest.len()).map(|helper| helper.results.recv().map_err(|_| lost())?));
        let earlier = self.diagnose(current)?;
        for (position, failures) in tested.into_iter().enumerate() {
            for failure in failures? {
                let Diagnosis { signature, may_miss_cure } = self.diagnose(&failure)?;
                // On a large model a remedy may be too slow or crash, and a cure that is missed makes no other fault.
                let cure =
                    if earlier.may_miss_cure || may_miss_cure { &earlier.signature.cure } else { &signature.cure };
                if (Signature { cure: cure.clone(), ..signature.clone() }).continues(&earlier.signature) {
                    return Ok(Some((position, failure)));
                }
                let unseen = self.others.iter().all(|(seen, _)| !seen.covers(&signature));
                if unseen && self.others.len() < MOST_OTHERS {
                    self.others.push((signature, failure));
                }
            }
        }
        Ok(None)
    }
}
