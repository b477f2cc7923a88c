//! The constructs that may be used, and a smallest program for each.

use std::collections::BTreeSet;

use super::Written;
use crate::language::{Construct, Texts};

const SAMPLES: &str = include_str!("samples.txt");

/// Its answer is `p1 >= 1` if the guard `when` holds after the updates `do`.
const SKELETON: &str = "<head> var x1 : clock; p1 : parameter; <var> <before>
automaton a1 <actions>
<mark> loc l0 <cost>: invariant True <rates> when <first> <sync> do {<do>} goto l1;
loc l1: invariant True when <when> & x1 >= 1 & x1 <= p1 goto l2;
accepting loc l2: invariant True
end <after>
init := { discrete = loc[a1] := l0, <values>; continuous = x1 = 0 & p1 >= 0 & <start>; } end";

#[derive(Clone, Debug, Default)]
pub struct Repertoire {
    pub left_out: BTreeSet<Construct>,
}

impl Repertoire {
    /// All but the corners, on which some build is known to fail.
    #[cfg(test)]
    pub fn safe() -> Self {
        Self {
            left_out: Construct::all().filter(|construct| construct.rank() == crate::language::Rank::Corner).collect(),
        }
    }

    pub fn has(&self, construct: Construct) -> bool {
        construct != Construct::Undefined && !self.left_out.contains(&construct)
    }

    pub fn has_all(&self, constructs: &BTreeSet<Construct>) -> bool {
        constructs.iter().all(|construct| self.has(*construct))
    }
}

/// A program that uses the construct and little else, and whose answer depends on it.
pub fn sample(construct: Construct) -> Option<Written> {
    let key = match construct {
        Construct::Builtin(builtin) => builtin.name().into(),
        Construct::Spelling(spelling) => format!("{spelling:?}"),
        other => format!("{other:?}"),
    };
    let mut lines = SAMPLES.lines().filter_map(|line| line.split_once(" => "));
    let (_, slots) = lines.find(|(keys, _)| keys.split(' ').any(|other| other == key))?;
    let given = slots.split(" ;; ").filter_map(|slot| slot.split_once(": "));
    let usual = [("first", "True"), ("when", "True"), ("ask", "EF(accepting)")];
    let empty = "head var before actions mark cost rates sync do after values start".split(' ').map(|slot| (slot, ""));
    let (mut model, mut property) = (SKELETON.to_owned(), "#synth <ask>".to_owned());
    for (slot, text) in given.chain(usual).chain(empty) {
        let slot = format!("<{slot}>");
        (model, property) = (model.replace(&slot, text), property.replace(&slot, text));
    }
    let mut program = Written::read(Texts { model, included: Default::default(), property: Some(property) }).program;
    program.spellings = if let Construct::Spelling(spelling) = construct { [spelling].into() } else { BTreeSet::new() };
    program.included.insert("included1".into());
    Some(Written::print(&program))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::Rank;

    #[test]
    fn each_construct_has_a_valid_sample_that_uses_it_and_no_other_corner() {
        for construct in Construct::all() {
            let written = sample(construct).unwrap_or_else(|| panic!("{construct:?} has no sample"));
            let meaning =
                written.valid().unwrap_or_else(|mistake| panic!("{construct:?}: {}", written.explain(mistake)));
            assert!(meaning.constructs.contains(&construct), "{construct:?}\n{}", written.texts.model);
            let corner = meaning.constructs.iter().find(|other| other.rank() == Rank::Corner && **other != construct);
            assert_eq!(corner, None, "{construct:?}");
            assert!(meaning.model.locations().any(|location| location.accepting), "{construct:?} misses its goal");
        }
    }
}
