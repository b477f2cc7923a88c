//! The order in which examples are run and varied.

use std::sync::{Arc, OnceLock};

use super::collection::{Collection, Sample};
use super::example::{Demands, Example, Fate, KIND, Origin};
use super::mutate::mutated;
use super::question::{with_idle_option, with_other_property};
use super::retold::{Retold, Validity, parses};
use crate::generate::{Dice, ModelIndex, Seed};
use crate::model::Dialect;
use crate::subject::Job;
use crate::text::counted;
use crate::trial::{AnyTrial, Draw, Supply};

/// Of the budget. Random models keep the rest.
const SHARE: f64 = 0.12;
/// The same where the change brings examples of its own, which may be all that reaches it.
const SHARE_WITH_NEW_EXAMPLES: f64 = 0.25;
/// A draw passes over this many examples that are of no use, and a variation over this many changes that do not fit.
const ATTEMPTS: usize = 8;

struct Entry {
    job: Job,
    fate: Arc<OnceLock<Fate>>,
    is_changed: bool,
}

impl Entry {
    /// `None` if it has not been run, or is not worth varying.
    fn varied_as(&self) -> Option<Validity> {
        match *self.fate.get()? {
            Fate::Accepted(Validity::Valid) => Some(Validity::Valid),
            // What the change brings may be newly allowed, and is worth varying even if the search could not wait for it.
            Fate::Accepted(_) | Fate::Unfinished if self.is_changed => Some(Validity::Foreign),
            Fate::Accepted(validity) => Some(validity),
            _ => None,
        }
    }

    fn is_of_use(&self) -> bool {
        self.fate.get().is_none() || self.varied_as().is_some()
    }
}

pub struct Examples {
    entries: Vec<Entry>,
    /// The positions of those that the change brings, and of those in a syntax that no generated model has.
    first: [Vec<usize>; 2],
    unread: usize,
    help: String,
}

impl Examples {
    /// `changed` has the paths of a diff, which start at the root of the repository.
    pub fn new(Collection { samples, unread }: Collection, changed: &[&str], help: &str) -> Self {
        let entry = |Sample { job, paths, .. }| {
            let is_changed = changed.iter().any(|changed| paths.iter().any(|path| path.ends_with(changed)));
            Entry { job, fate: Arc::default(), is_changed }
        };
        let entries: Vec<Entry> = samples.into_iter().map(entry).collect();
        let those = |are: fn(&Entry) -> bool| (0..entries.len()).filter(|&at| are(&entries[at])).collect();
        let first = [those(|entry| entry.is_changed), those(|entry| !parses(&entry.job))];
        Self { entries, first, unread, help: help.into() }
    }

    fn choose(&self, seed: Seed, index: ModelIndex) -> Option<&Entry> {
        let mut dice = Dice::new(seed, index, "example");
        for (positions, one_in) in self.first.iter().zip([2, 3]) {
            let useful: Vec<&Entry> =
                positions.iter().map(|&at| &self.entries[at]).filter(|it| it.is_of_use()).collect();
            if dice.one_in(one_in) && !useful.is_empty() {
                return dice.pick(&useful).copied();
            }
        }
        // Half of the other draws walk on, from a place that the seed decides, and half go back to one that was met.
        let (count, step) = (self.entries.len() as u64, index.0 / 2);
        let start = Dice::new(seed, ModelIndex(0), "first example").below(self.entries.len()) as u64;
        // Neighbours are alike, so the list is walked in strides.
        let stride = [37, 41, 43, 47].into_iter().find(|prime| !count.is_multiple_of(*prime)).unwrap_or(1);
        let walks = dice.coin();
        let met = (0..ATTEMPTS).map(|_| dice.below(step.min(count) as usize) as u64);
        let steps = walks.then_some(step).into_iter().chain(met);
        let entries = steps.filter_map(|step| {
            self.entries.get((start + step.checked_rem(count)? * stride).checked_rem(count)? as usize)
        });
        entries.into_iter().find(|entry| entry.is_of_use())
    }

    fn variation(&self, original: &Job, validity: Validity, dice: &mut Dice) -> Option<AnyTrial> {
        let mut job = if dice.one_in(5) { with_other_property(original, dice)? } else { original.clone() };
        for _ in 0..*dice.pick(&[1, 1, 1, 2, 2, 3])? {
            let mut others: Vec<&mut String> = job.property.iter_mut().chain(job.included.values_mut()).collect();
            let chosen = dice.below(others.len() + 4);
            let text = if chosen < others.len() { others.swap_remove(chosen) } else { &mut job.model };
            if let Some(changed) = (0..ATTEMPTS).find_map(|_| mutated(text, dice)) {
                *text = changed;
            }
        }
        let contrasted = dice.one_in(4).then(|| with_idle_option(&job, &self.help, dice)).flatten();
        let demands = Demands { oracle: true, idle_options: contrasted.is_some() };
        Some(Example::trial(contrasted.unwrap_or(job), demands, Origin::Varied(validity)))
    }
}

impl Supply for Examples {
    /// An example is varied only once it has run as it is, and so is known to be worth it.
    fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
        let entry = self.choose(draw.luck.seed, draw.luck.index)?;
        let demands = Demands { oracle: true, idle_options: false };
        match entry.varied_as() {
            Some(validity) => self.variation(&entry.job, validity, &mut draw.luck.dice("variation")),
            None => Some(Example::trial(
                entry.job.clone(),
                demands,
                Origin::Original { fate: entry.fate.clone(), is_changed: entry.is_changed },
            )),
        }
    }

    fn varies(&self, trial: &AnyTrial) -> bool {
        trial.stored().kind == KIND
    }

    fn vary(&self, kept: &AnyTrial, draw: &Draw<'_>) -> Option<AnyTrial> {
        let job = kept.job(Dialect::Current);
        self.variation(&job, Retold::of(&job).validity, &mut draw.luck.dice("variation"))
    }

    fn share(&self) -> Option<f64> {
        Some(if self.first[0].is_empty() { SHARE } else { SHARE_WITH_NEW_EXAMPLES })
    }

    fn omissions(&self) -> Vec<String> {
        let with = |fate| self.entries.iter().filter(|entry| entry.fate.get() == fate).count();
        let passed_over = [
            (with(Some(&Fate::Refused)), "that IMITATOR refuses"),
            (with(Some(&Fate::Unfinished)), "that take longer than the search waits"),
            (self.unread, "too large or unreadable"),
            (with(None), "for which no time was left"),
        ];
        let reasons =
            passed_over.into_iter().filter(|(count, _)| *count > 0).map(|(count, why)| format!("{count} {why}"));
        let (reasons, all) =
            (reasons.collect::<Vec<_>>(), counted((self.entries.len() + self.unread) as u64, "example"));
        Vec::from_iter(
            (!reasons.is_empty()).then(|| format!("Of {all}, these were passed over: {}.", reasons.join(", "))),
        )
    }
}
