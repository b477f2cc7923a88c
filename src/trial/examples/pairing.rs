//! Which property and which options go with which model.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::question::exploring;
use crate::query::{Flag, Options};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub model: PathBuf,
    pub property: Option<PathBuf>,
    pub options: Options,
}

impl Pair {
    /// `options` are as the suite's list has them.
    pub fn new(model: &Path, property: Option<&Path>, options: &str) -> Self {
        let usual = if property.is_none() { exploring() } else { Options::default() };
        let options = usual.with(&usable(options));
        Self { model: model.into(), property: property.map(Into::into), options }
    }
}

/// Without those that imigate never passes, those that hide warnings, and those that make a run depend on the clock.
fn usable(text: &str) -> Options {
    let spaced = text.replace('=', " ");
    let mut flags: Vec<String> = Vec::new();
    for word in spaced.split_whitespace() {
        let is_name = word.strip_prefix('-').is_some_and(|name| name.starts_with(char::is_alphabetic));
        match flags.last_mut() {
            Some(flag) if !is_name => flag.extend([" ", word]),
            _ => flags.push(word.into()),
        }
    }
    let parsed = flags.iter().filter_map(|flag| flag.parse::<Options>().ok());
    let wanted = |flag: &Flag| flag.name != "-verbose" && !flag.name.ends_with("time-limit");
    parsed.flat_map(|options| options.flags().to_vec()).filter(wanted).collect()
}

fn stem(path: &Path) -> &str {
    path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

/// Whether the name is `start`, or goes on after it with a new word.
fn continues(name: &str, start: &str) -> bool {
    name.strip_prefix(start).is_some_and(|rest| rest.is_empty() || rest.starts_with(['-', '_', '.']))
}

/// `door-EF` asks about `door`, or else about `door-2` and `door3`, or else about the only model beside it.
fn models_of<'m>(property: &Path, models: &'m [PathBuf]) -> Vec<&'m PathBuf> {
    let beside: Vec<&PathBuf> = models.iter().filter(|model| model.parent() == property.parent()).collect();
    let (name, candidates) = (stem(property), || beside.iter().copied());
    if let Some(own) = candidates().filter(|model| continues(name, stem(model))).max_by_key(|model| stem(model).len()) {
        return vec![own];
    }
    let family = name.rsplit_once('-').map_or(name, |(family, _)| family);
    candidates().filter(|model| beside.len() == 1 || stem(model).starts_with(family)).collect()
}

/// The listed pairs, then those that the names suggest, then each model that is left. None comes twice.
pub fn pairs(models: &[PathBuf], properties: &[PathBuf], mut pairs: Vec<Pair>) -> Vec<Pair> {
    let listed: BTreeSet<_> = pairs.iter().map(|pair| (pair.model.clone(), pair.property.clone())).collect();
    for property in properties {
        let unlisted = |model: &&PathBuf| !listed.contains(&((*model).clone(), Some(property.clone())));
        let named = models_of(property, models).into_iter().filter(unlisted);
        pairs.extend(named.map(|model| Pair::new(model, Some(property), "")));
    }
    let paired: BTreeSet<PathBuf> = pairs.iter().map(|pair| pair.model.clone()).collect();
    pairs.extend(models.iter().filter(|model| !paired.contains(*model)).map(|model| Pair::new(model, None, "")));
    let mut seen = std::collections::HashSet::new();
    pairs.retain(|pair| seen.insert(pair.clone()));
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paths(names: &str) -> Vec<PathBuf> {
        names.split(' ').map(PathBuf::from).collect()
    }

    #[test]
    fn a_property_goes_with_the_models_that_its_name_suggests() {
        let models = paths("a/door.imi a/door-open.imi a/doorbell.imi a/lift-2.imi a/lift3.imi b/only.imi");
        for (property, expected) in [
            ("a/door-EF.imiprop", "door"),
            ("a/door-open-EF.imiprop", "door-open"),
            ("a/doorbell.imiprop", "doorbell"),
            ("a/lift-AGnot.imiprop", "lift-2 lift3"),
            ("a/only.imiprop", ""),
            ("b/safety.imiprop", "only"),
        ] {
            let found: Vec<&str> = models_of(Path::new(property), &models).into_iter().map(|path| stem(path)).collect();
            assert_eq!(found.join(" "), expected, "{property}");
        }
    }

    #[test]
    fn the_list_gives_the_options_and_no_model_is_left_out() {
        let (models, properties) = (paths("door.imi lift.imi"), paths("door.imiprop"));
        let listed = Pair::new(&models[0], Some(&properties[0]), "-merge none");
        let found = pairs(&models, &properties, vec![listed.clone(), listed.clone()]);
        assert_eq!(found, [listed, Pair::new(&models[1], None, "")]);
        assert_eq!(found[1].options, exploring());
    }

    #[test]
    fn options_that_draw_or_depend_on_the_clock_are_dropped_and_new_ones_kept() {
        let text = "-draw-cart -depth-limit=9 -verbose mute -time-limit 5 -output-prefix /a/b -new-one -1 -ih";
        assert_eq!(usable(text).to_string(), "-depth-limit 9 -new-one -1 -ih");
    }
}
