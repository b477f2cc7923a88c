//! What can be wrong with an amendment, whatever the binary.

use super::Amendment;
use crate::language::{Construct, Rule};
use crate::model::{no_includes, read_model, read_property};
use crate::text::{Source, unknown};

/// The slots of a new form of property, each with a text that fits it.
const SLOTS: [(&str, &str); 3] = [("$goal", "accepting"), ("$hold", "True"), ("$window", "[0, 1]")];
const SMALLEST_MODEL: &str = "var x : clock; automaton a accepting loc l: invariant True end
    init := { discrete = loc[a] := l; continuous = x = 0; } end";
const ANALYSES: &str = "EF AG AGnot AF EG Win EU EW AU AW AR Valid DeadlockFree CycleThrough EFpmin EFpmax EFtmin IM";
const FAMILIES: &str =
    "reachability validity unavoidability deadlock cycle game optimisation minimal-time inverse-method";
const FAULTS: &str = "too-much too-little no-initial-state waits-for-ever disagreement crash hang refusal";

/// Words that can follow "with". They are hashed into identities, so they never change.
pub(crate) const IDLE_MISTAKE: &str = "a mistake in a part that nothing reads";

/// How an entry names a construct or a mistake: as a title does, without the backquotes.
pub(crate) fn plain(words: &str) -> String {
    words.replace('`', "")
}

/// The entry that allows a mistake. The two widest rules are narrowed by imigate's message, less the numbers in names.
pub(crate) fn allowance(rule: &str, message: &str) -> String {
    let is_wide = [Rule::Type, Rule::Syntax].iter().any(|wide| wide.words() == rule);
    plain(&if is_wide { format!("{rule}: {}", message.replace(|c: char| c.is_ascii_digit(), "")) } else { rule.into() })
}

fn among<'a>(kind: &str, name: &str, valid: impl Iterator<Item = &'a str> + Clone) -> Option<String> {
    valid.clone().all(|known| known != name).then(|| unknown(kind, name, valid))
}

fn property_mistake(form: &str, means: &str) -> Option<String> {
    let fill = |text: &str| SLOTS.iter().fold(text.to_owned(), |text, (slot, filling)| text.replace(slot, filling));
    if fill(form).contains('$') || fill(means).contains('$') {
        return Some("a property has the slots `$goal`, `$hold` and `$window` only".into());
    }
    if let Some((slot, _)) = SLOTS.iter().find(|(slot, _)| form.contains(slot) != means.contains(slot)) {
        return Some(format!("`{slot}` must stand both in the property and in what it means"));
    }
    if !form.starts_with(|c: char| c.is_ascii_alphabetic()) || form.contains(['#', '"', ';']) {
        return Some("a property starts with its keyword, and has no `#`, `\"` or `;`".into());
    }
    let model = read_model(&Source::new("model", SMALLEST_MODEL), &no_includes);
    let read = model.and_then(|model| read_property(&Source::new("means", format!("#synth {}", fill(means))), &model));
    read.err().map(|error| format!("`{means}`: {}", error.to_string().lines().next().unwrap_or_default()))
}

impl Amendment {
    pub(super) fn mistake(&self) -> Option<String> {
        let is_word = |text: &String| {
            let name = text.strip_prefix('#').unwrap_or(text);
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        match self {
            Self::RenamedOption { old, new } | Self::RenamedKeyword { old, new } | Self::Reworded { old, new }
                if old == new =>
            {
                Some(format!("`{old}` is given as its own new name"))
            }
            Self::RenamedKeyword { old, new } => {
                [old, new].into_iter().find(|word| !is_word(word)).map(|word| format!("`{word}` is not one word"))
            }
            Self::Reworded { old, new } if old.trim().is_empty() || new.trim().is_empty() => {
                Some("neither the old words nor the new can be empty".into())
            }
            Self::Default { keyword, .. } => among("analysis", keyword, ANALYSES.split(' ')),
            Self::NewProperty { form, means } => property_mistake(form, means),
            Self::Dropped { syntax } => {
                let known: Vec<String> = Construct::all().map(|construct| plain(&construct.words())).collect();
                among("syntax", syntax, known.iter().map(String::as_str))
            }
            Self::Allowed { mistake } => {
                let known: Vec<String> = Rule::ALL.iter().map(|rule| plain(rule.words())).collect();
                let rule = mistake.split_once(": ").map_or(mistake.as_str(), |(rule, _)| rule);
                among("mistake", rule, known.iter().map(String::as_str).chain([IDLE_MISTAKE]))
            }
            Self::Failure { failure } => failure
                .analysis
                .as_ref()
                .and_then(|analysis| among("analysis", analysis, FAMILIES.split(' ')))
                .or_else(|| among("fault", &failure.fault, FAULTS.split(' '))),
            _ => None,
        }
    }
}
