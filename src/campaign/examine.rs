//! Choosing which failures of the search to investigate, and how far.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use super::investigate::{Investigation, Place};
use super::lab::Lab;
use super::notebook::{Familiar, Notebook, Spent};
use super::pace::Patience;
use super::suspect::Suspect;
use super::{Campaign, lock};
use crate::record::{Baseline, Confirmed};
use crate::subject::Halt;

/// How far a failure got.
#[derive(Default)]
struct Progress {
    /// It has been counted as a hit of an earlier observation.
    recognised: bool,
    shrinking: bool,
    worth_noting: bool,
    others: Vec<Suspect>,
}

impl Campaign<'_> {
    /// Investigates a failure, and any other that shrinking it meets.
    pub(super) fn triage(&self, lab: &mut Lab<'_>, suspect: Suspect, place: &Place) -> Result<(), Halt> {
        lab.examining(|lab| {
            let others = self.examine(lab, suspect, place)?;
            others.into_iter().try_for_each(|other| self.examine(lab, other, place).map(drop))
        })
    }

    /// Whatever cuts the work short, a failure that does not look known is noted.
    fn examine(&self, lab: &mut Lab<'_>, suspect: Suspect, place: &Place) -> Result<Vec<Suspect>, Halt> {
        let (mut investigation, mut progress) = (Investigation::open(suspect, place, lab), Progress::default());
        let started = Instant::now();
        let outcome = self.investigate(lab, &mut investigation, place, &mut progress);
        if progress.recognised {
            let Familiar { diagnosing, shrinking } = &mut lab.on_the_familiar;
            *(if progress.shrinking { shrinking } else { diagnosing }) += started.elapsed();
        }
        let left_over = outcome.is_err() && !progress.recognised && investigation.baseline != Baseline::Same;
        if progress.worth_noting || left_over {
            let mut observation = investigation.observation(lab);
            observation.hits = u64::from(!progress.recognised);
            let pointer = lab.pointer(&investigation.suspect.trial()).ok().flatten();
            let mut notebook = lock(&self.notebook);
            match observation.witness.case("") {
                Ok(_) => notebook.enter(observation, investigation.suspect.bulk(), pointer),
                Err(damage) => notebook.note_unreadable(&observation, &damage),
            }
            self.tell(&mut notebook);
        }
        lab.stop = self.shrinking.clone();
        outcome.map(|()| progress.others)
    }

    fn investigate(
        &self,
        lab: &mut Lab<'_>,
        case: &mut Investigation<'_>,
        place: &Place,
        progress: &mut Progress,
    ) -> Result<(), Halt> {
        case.ask_baseline(lab, Patience::Steady)?;
        let (in_all, on_failures) = (self.started.elapsed(), Duration::from_secs_f64(lab.performance.triage_seconds));
        let spent = Spent { in_all, on_failures, on_the_familiar: lab.on_the_familiar };
        // The first look costs no run. Most failures end there.
        for diagnosed in [false, true] {
            if diagnosed {
                case.diagnose(lab)?;
            }
            let mut notebook = lock(&self.notebook);
            let familiar = notebook.is_familiar(&case.signature, case.baseline);
            let deserves = if diagnosed { Notebook::deserves_shrinking } else { Notebook::deserves_diagnosis };
            let is_plain = matches!(case.suspect, Suspect::Case(_));
            let stands_out = is_plain && notebook.has_new_options(&case.signature, case.baseline);
            let wanted = deserves(&notebook, &case.signature, case.baseline, familiar && !stands_out, spent);
            if !wanted || diagnosed {
                progress.recognised = familiar;
                notebook.count_hit(&case.signature, case.baseline, &place.found);
            }
            if !wanted {
                lab.performance.unexamined_failures += u64::from(!familiar && case.baseline != Baseline::Same);
                return Ok(());
            }
        }
        progress.shrinking = true;
        let rough = case.signature.clone();
        // A crash that hangs on the moment of a garbage collection needs a large model, and shrinking it takes long.
        if case.suspect.fault().is_bare_signal() && case.confirm(lab)? != Some(Confirmed::Always) {
            case.set_apart_as_flaky();
            progress.worth_noting = true;
            return Ok(());
        }
        let (others, complete) = case.shrink(lab, NonZeroUsize::MIN, || self.confirming.clone())?;
        progress.others = others;
        {
            let mut notebook = lock(&self.notebook);
            // Half shrunk, a known bug could pass for a new one.
            if !complete
                && (progress.recognised || case.baseline != Baseline::Right && notebook.knows_bug_in(rough.analysis))
            {
                return Err(Halt::Stopped);
            }
            if !notebook.is_news(&rough, &case.signature, case.baseline, case.suspect.bulk()) {
                // Another worker may have entered it meanwhile.
                if !progress.recognised {
                    notebook.count_hit(&case.signature, case.baseline, &place.found);
                }
                return Ok(());
            }
        }
        progress.worth_noting = case.confirm(lab)?.is_some();
        lab.stop = self.shrinking.clone();
        case.look_for_old_bug(lab)
    }
}
