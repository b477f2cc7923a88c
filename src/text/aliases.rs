//! A limit on what the aliases of a YAML file stand for.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::yaml::explain;
use super::{Diagnostic, Source};

/// What aliases may add to a file.
const ALIASED_BYTES: usize = 256 << 10;

/// The place and the name of each anchor, `&name`, or alias, `*name`, that stands where a value can start.
fn marks(text: &str, sign: char) -> impl Iterator<Item = (usize, &str)> {
    text.match_indices(sign).filter_map(|(at, _)| {
        let starts = text[..at].chars().next_back().is_none_or(|last| last.is_whitespace() || "[{,:?".contains(last));
        let name = text[at + 1..].split(|c: char| !c.is_ascii_alphanumeric() && !"_-".contains(c)).next()?;
        (starts && !name.is_empty()).then_some((at, name))
    })
}

/// An alias is read as a copy, so aliases of aliases, or many of a long value, multiply the file.
/// Counting its values stops at a limit, and keeps none of them.
pub fn refuse_multiplying_aliases(source: &Source) -> Result<(), Diagnostic> {
    let anchors: BTreeSet<&str> = marks(&source.text, '&').map(|(_, name)| name).collect();
    let Some((at, name)) = marks(&source.text, '*').filter(|(_, name)| anchors.contains(name)).last() else {
        return Ok(());
    };
    let room = Cell::new(source.text.len() + ALIASED_BYTES);
    let Err(error) = Weigh(&room).deserialize(serde_yaml::Deserializer::from_str(&source.text)) else { return Ok(()) };
    if room.get() > 0 && !error.to_string().contains("repetition limit") {
        // Reading on would go past the place where the count ended.
        return Err(explain(source, &error));
    }
    Err(source.error(at..at + 1 + name.len(), "with its aliases written out, the file is larger than the limit"))
}

/// Takes the size of a value from the room that is left, and fails when there is none.
#[derive(Clone, Copy)]
struct Weigh<'a>(&'a Cell<usize>);

impl Weigh<'_> {
    fn take<E: Error>(self, bytes: usize) -> Result<(), E> {
        self.0.set(self.0.get().saturating_sub(bytes));
        if self.0.get() == 0 { Err(E::custom("too large")) } else { Ok(()) }
    }
}

impl<'de> DeserializeSeed<'de> for Weigh<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.take(1).and_then(|()| deserializer.deserialize_any(self))
    }
}

macro_rules! weightless {
    ($($visit:ident($($kind:ty)?)),*) => { $(fn $visit<E>(self $(, _: $kind)?) -> Result<(), E> { Ok(()) })* };
}

impl<'de> Visitor<'de> for Weigh<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    weightless!(visit_unit(), visit_none(), visit_bool(bool), visit_f64(f64));
    weightless!(visit_i64(i64), visit_u64(u64), visit_i128(i128), visit_u128(u128));

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.take(text.len())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while entries.next_entry_seed(self, self)?.is_some() {}
        Ok(())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        tagged.variant_seed(self)?.1.newtype_variant_seed(self)
    }
}

#[cfg(test)]
mod tests {
    use super::super::from_yaml;
    use super::*;

    fn read(text: &str) -> Result<serde_json::Value, String> {
        from_yaml(&Source::new("a.yaml", text)).map_err(|error| error.to_string())
    }

    #[test]
    fn an_alias_stands_for_its_value() {
        assert_eq!(read("a: &low [1, x, 1.5, ~]\nb: *low\nc: 'p & 2 *q'").unwrap()["b"][1], "x");
    }

    #[test]
    fn aliases_that_multiply_the_file_are_refused_at_a_line() {
        let level = |at: usize| format!("l{at}: &l{at} [{}]\n", format!("*l{},", at - 1).repeat(9));
        let nested = format!("l0: &l0 [x]\n{}", (1..12).map(level).collect::<String>());
        let wide = format!("a: &long {}\nb: [{}]\n", "x".repeat(20_000), "*long,".repeat(100));
        for (text, line) in [(nested, "a.yaml:12"), (wide, "a.yaml:2")] {
            let error = read(&text).unwrap_err();
            assert!(error.contains("aliases") && error.contains(line), "{error}");
        }
    }
}
