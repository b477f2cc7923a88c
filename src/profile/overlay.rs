//! Laying one file over a profile.

use super::file::{File, OptionEntry, OptionLists};
use super::{Amendment, Effect, Engine, Entry, Profile, Setting, plain};
use crate::format::Header;
use crate::text::{Diagnostic, Source, from_yaml, unknown};

/// Each entry costs runs of the binary, or a search of all that it prints.
pub(super) const MOST_ENTRIES: usize = 500;

/// A profile, while it takes in one file.
struct Overlay<'a> {
    profile: Profile,
    source: &'a Source,
    reason: Option<String>,
}

impl Profile {
    pub fn under(self, source: &Source) -> Result<Self, Diagnostic> {
        // Lines that are copied from a comment may bring their fence.
        let unfenced = source.text.split_inclusive('\n').map(|line| if line.starts_with("```") { "\n" } else { line });
        let source = &Source::new(&source.name, unfenced.collect::<String>());
        from_yaml::<Option<Header>>(source)?;
        let mut file: File = from_yaml::<Option<File>>(source)?.unwrap_or_default();
        let mut overlay = Overlay { profile: self, source, reason: file.reason.take() };
        overlay.take(file)?;
        Ok(overlay.profile)
    }
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Overlay<'_> {
    fn take(&mut self, file: File) -> Result<(), Diagnostic> {
        let OptionLists { harmless, forbidden, never_tried, neutral, changing_zones } = file.option_lists;
        let lists = &mut self.profile.lists;
        lists.harmless.extend(harmless);
        lists.forbidden.extend(forbidden);
        lists.never_tried.extend(never_tried);
        lists.neutral.extend(neutral);
        lists.changing_zones.extend(changing_zones);
        file.printing.0.iter().try_for_each(|(_, printing)| self.option(&printing.options).map(drop))?;
        file.formats
            .iter()
            .filter(|it| !it.options.is_empty())
            .try_for_each(|it| self.option(&it.options).map(drop))?;
        self.profile.printing.extend(file.printing.0);
        self.profile.formats.extend(file.formats);
        self.profile.avoid.extend(file.avoid.0);
        self.profile.triggers.extend(file.triggers.0);
        file.remedies.iter().try_for_each(|remedy| self.option(&remedy.options).map(drop))?;
        self.profile.remedies.extend(file.remedies);
        for (sign, messages) in file.messages {
            if messages.iter().any(|message| message.trim().is_empty()) {
                return Err(self.source.error_at_text("messages", "a message cannot be empty"));
            }
            self.profile.messages.entry(sign).or_default().extend(messages);
        }
        for (field, new) in file.result {
            let old = self.profile.result.entry(field).or_insert_with(|| new.clone()).clone();
            if old != new {
                self.add(&new.clone(), Amendment::Reworded { old, new })?;
            }
        }
        file.options.0.into_iter().try_for_each(|(key, entry)| self.take_option(&key, entry))?;
        for (keyword, option) in file.defaults.0 {
            let option = self.known_option(&option)?;
            self.add(&keyword.clone(), Amendment::Default { keyword, option })?;
        }
        let language = file.language;
        let plain = (file.properties.0.into_iter())
            .map(|(form, entry)| (form.clone(), Amendment::NewProperty { form, means: entry.means }))
            .chain(file.keywords.0.into_iter().map(|(old, new)| (old.clone(), Amendment::RenamedKeyword { old, new })))
            .chain(file.reworded.0.into_iter().map(|(old, new)| (old.clone(), Amendment::Reworded { old, new })))
            .chain(language.dropped.into_iter().map(|it| (it.clone(), Amendment::Dropped { syntax: plain(&it) })))
            .chain(language.allowed.into_iter().map(|it| (it.clone(), Amendment::Allowed { mistake: plain(&it) })))
            .chain(file.accept.into_iter().map(|failure| (failure.fault.clone(), Amendment::Failure { failure })))
            .chain(file.untested.into_iter().map(|check| (check.clone(), Amendment::Untested { check })));
        let differences = file.differences.0.into_iter();
        let differences =
            differences.map(|(difference, base)| (difference.clone(), Amendment::Difference { difference, base }));
        plain.chain(differences).try_for_each(|(key, amendment)| self.add(&key, amendment))
    }

    /// `key` is text on the line of the entry.
    fn add(&mut self, key: &str, amendment: Amendment) -> Result<(), Diagnostic> {
        if self.profile.entries.len() >= MOST_ENTRIES {
            return Err(self.source.error_at_text(key, format!("more entries than the limit of {MOST_ENTRIES}")));
        }
        if let Some(mistake) = amendment.mistake() {
            return Err(self.source.error_at_text(key, mistake));
        }
        let holds_it =
            |line: &str| line.contains(key) && !line.trim_start().starts_with('#') && !line.starts_with("reason:");
        let line = self.source.text.lines().position(holds_it).map_or(String::new(), |at| format!(":{}", at + 1));
        let place = format!("{}{line}", self.source.name);
        self.profile.entries.push(Entry { amendment, reason: self.reason.clone(), place });
        Ok(())
    }

    /// No slash, so no path; no quote, so that a command can be pasted into a shell.
    fn option(&self, text: &str) -> Result<String, Diagnostic> {
        let option = words(text);
        let safe = option.chars().all(|c| c.is_ascii_alphanumeric() || " -_.".contains(c));
        if safe && option.len() > 1 && option.starts_with('-') {
            return Ok(option);
        }
        let message =
            format!("`{option}` is no option: one starts with `-`, and has letters, digits, `-`, `_` and `.` only");
        Err(self.source.error_at_text(text.trim(), message))
    }

    fn known_option(&self, text: &str) -> Result<String, Diagnostic> {
        let (option, profile) = (self.option(text)?, &self.profile);
        let name = option.split(' ').next().unwrap_or_default();
        let texts = profile.settings.iter().flat_map(|setting| &setting.alternatives);
        let texts = texts.chain(profile.printing.values().map(|printing| &printing.options));
        let names = || texts.clone().flat_map(|text| text.split(' ')).filter(|word| word.starts_with('-'));
        if names().any(|known| known == name) || profile.is_harmless(name) || profile.never_tries(name) {
            return Ok(option);
        }
        Err(self.source.error_at_text(name, unknown("option", name, names())))
    }

    fn take_option(&mut self, key: &str, entry: OptionEntry) -> Result<(), Diagnostic> {
        let mistake = |message: &str| Err(self.source.error_at_text(key, format!("`{key}` {message}")));
        let describes = entry.meant_for.is_some() || !entry.values.is_empty() || !entry.unsound_for.is_empty();
        let effect = entry.effect.or(entry.undoes.as_ref().map(|_| Effect::Redefines));
        match (effect, &entry.now, entry.removed) {
            (None, None, false) => return mistake("needs one of `effect`, `now` and `removed`"),
            (None, ..) if describes => return mistake("needs an `effect` beside `for`, `values` or `unsound_for`"),
            (Some(_), _, true) | (_, Some(_), true) => {
                return mistake("is `removed`, so nothing else can be said of it");
            }
            (Some(effect), ..) => self.describe(key, effect, &entry)?,
            (None, ..) => {}
        }
        if let Some(new) = &entry.now {
            let (old, new) = (self.known_option(key)?, self.option(new)?);
            self.add(key, Amendment::RenamedOption { old, new })?;
        }
        if entry.removed {
            self.add(key, Amendment::RemovedOption { option: self.known_option(key)? })?;
        }
        Ok(())
    }

    /// It takes the place of what was said of the same alternatives.
    fn describe(&mut self, key: &str, effect: Effect, entry: &OptionEntry) -> Result<(), Diagnostic> {
        let valued = entry.values.iter().map(|value| format!("{key} {value}"));
        let texts: Vec<String> =
            if entry.values.is_empty() { key.split('|').map(Into::into).collect() } else { valued.collect() };
        let alternatives: Vec<String> = texts.iter().map(|text| self.option(text)).collect::<Result<_, _>>()?;
        if let Some(name) = alternatives.iter().flat_map(|text| text.split(' ')).find(|name| self.profile.forbids(name))
        {
            let message = format!("imigate does not pass `{name}`, which writes files or replaces the analysis");
            return Err(self.source.error_at_text(name, message));
        }
        for option in &alternatives {
            self.add(key, Amendment::NewOption { option: option.clone() })?;
        }
        let undoes = entry.undoes.as_ref().map(|option| self.known_option(option)).transpose()?;
        let settings = &mut self.profile.settings;
        settings.iter_mut().for_each(|setting| setting.alternatives.retain(|known| !alternatives.contains(known)));
        settings.retain(|setting| !setting.alternatives.is_empty());
        let everywhere = || {
            let mut engines: Vec<Engine> = Vec::new();
            for engine in settings.iter().flat_map(|setting| &setting.meant_for) {
                engines.extend((!engines.contains(engine)).then_some(engine));
            }
            engines
        };
        let meant_for = entry.meant_for.clone().unwrap_or_else(everywhere);
        let (unsound_for, models) = (entry.unsound_for.clone(), entry.models);
        settings.push(Setting { alternatives, effect, meant_for, unsound_for, models, undoes });
        Ok(())
    }
}
