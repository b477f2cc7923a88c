//! How a build's interface stands to the profile: which of the repository's entries hold, and which are missing.

mod formats;
mod keywords;
mod options;

use serde::{Deserialize, Serialize};

use super::{Binary, Probe, analysis, language};
use crate::profile::{self, Amendment, Entry};
use crate::query::Options;
use crate::query::help::Help;
use crate::subject::Halt;

/// Whether an entry is true of the builds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Standing {
    /// It comes with this change.
    New,
    Settled,
    /// The head does not do what it says.
    Unmatched,
}

/// Output that imigate can no longer read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Unreadable {
    /// The kind of trial that reads it. `None` if all do.
    pub trial: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Survey {
    pub entries: Vec<(Entry, Standing)>,
    /// What would bring the profile in line with the head.
    pub proposals: Vec<Amendment>,
    pub unreadable: Vec<Unreadable>,
    /// What the head has lost. It keeps the run from passing.
    pub gaps: Vec<String>,
    pub warnings: Vec<String>,
    /// The commit of the baseline.
    pub base: Option<String>,
}

impl Survey {
    /// Whether no answer can be read, so that a search would find nothing but that.
    pub fn is_blind(&self) -> bool {
        self.unreadable.iter().any(|output| output.trial.is_none())
    }

    /// Counts the entries of the files that the change writes as its own, and proposes the keywords that it renames.
    pub fn read_diff(&mut self, diff: &str) {
        let written = Vec::from_iter(diff.lines().filter_map(|line| line.strip_prefix("+++ ")?.split('\t').next()));
        for (entry, standing) in self.entries.iter_mut().filter(|(_, standing)| *standing == Standing::Settled) {
            let file = entry.place.rsplit_once(':').map_or(entry.place.as_str(), |(file, _)| file);
            if written.iter().any(|path| path.ends_with(file)) {
                *standing = Standing::New;
            }
        }
        let is_news = |rename: &Amendment| self.entries.iter().all(|(entry, _)| entry.amendment != *rename);
        let renames: Vec<Amendment> = keywords::renamed_keywords(diff).into_iter().filter(is_news).collect();
        if !renames.is_empty() {
            // The samples that it refuses have lost nothing but the old word.
            self.proposals.retain(|proposal| !matches!(proposal, Amendment::Dropped { .. }));
            self.proposals.extend(renames);
        }
    }

    /// Adds what another shard found.
    pub fn append(&mut self, other: Self) {
        fn join<T: PartialEq>(own: &mut Vec<T>, more: Vec<T>) {
            for item in more {
                if !own.contains(&item) {
                    own.push(item);
                }
            }
        }
        join(&mut self.entries, other.entries);
        join(&mut self.proposals, other.proposals);
        join(&mut self.unreadable, other.unreadable);
        join(&mut self.gaps, other.gaps);
        join(&mut self.warnings, other.warnings);
        self.base = self.base.take().or(other.base);
    }
}

/// It comes after the checks have probed, and uses what they found.
pub(crate) fn survey(probe: &mut Probe<'_>, base: Option<String>) -> Result<Survey, Halt> {
    let mut survey = Survey { base, ..Survey::default() };
    formats::examine(probe, &mut survey)?;
    options::examine(probe, &mut survey)?;
    survey.proposals.extend(language::dropped(probe)?);
    survey.proposals.sort();
    survey.proposals.dedup();
    for entry in &profile::active().entries {
        let on_head = holds(&entry.amendment, probe.head)?;
        let on_baseline = probe.baseline.as_mut().map(|it| holds(&entry.amendment, *it)).transpose()?.flatten();
        let standing = match (on_head, on_baseline) {
            (Some(false), _) => Standing::Unmatched,
            (Some(true), Some(false)) => Standing::New,
            _ => Standing::Settled,
        };
        // Translation would hide that the answers have changed back.
        if matches!(entry.amendment, Amendment::Default { .. }) && (on_head, on_baseline) == (Some(false), Some(true)) {
            let Entry { place, amendment, .. } = entry;
            survey
                .gaps
                .push(format!("{place} says that {amendment}, which is no longer so; if that is meant, delete it"));
        }
        survey.entries.push((entry.clone(), standing));
    }
    Ok(survey)
}

/// `None` where no sample can tell.
fn holds(amendment: &Amendment, binary: &mut dyn Binary) -> Result<Option<bool>, Halt> {
    Ok(Some(match amendment {
        Amendment::NewOption { option } => Help::new(binary.help()).lists(&Options::trusted(option)),
        Amendment::NewProperty { form, .. } => analysis::reads_property(form, binary)?,
        Amendment::Dropped { syntax } => language::refuses(syntax, binary)?,
        Amendment::Allowed { .. }
        | Amendment::Failure { .. }
        | Amendment::Difference { .. }
        | Amendment::Untested { .. } => {
            return Ok(None);
        }
        Amendment::Reworded { .. } => {
            profile::active().formats.iter().try_for_each(|format| binary.run(&formats::sample(format)).map(drop))?;
            binary.has(amendment)?
        }
        translated => binary.has(translated)?,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_whose_file_the_change_writes_comes_with_it() {
        let amendment = Amendment::Allowed { mistake: "recursion".into() };
        let entry = |place: &str| {
            (Entry { amendment: amendment.clone(), reason: None, place: place.into() }, Standing::Settled)
        };
        let mut survey =
            Survey { entries: vec![entry(".imigate/a.yaml:3"), entry(".imigate/b.yaml:3")], ..Survey::default() };
        survey.read_diff("--- /dev/null\n+++ b/.imigate/b.yaml\n@@ -0,0 +1 @@\n+reason: why\n");
        assert_eq!(
            Vec::from_iter(survey.entries.iter().map(|(_, standing)| *standing)),
            [Standing::Settled, Standing::New]
        );
    }
}
