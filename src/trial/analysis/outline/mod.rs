//! An export is well formed, and has the locations, edges, clock constraints and resets of its model.

mod formats;

use std::collections::BTreeSet;
use std::fmt;

use super::treatment::Treatment;
use crate::check::Fault;
use crate::constraint::{Atom, Convex, Name};
use crate::model::{Guard, Model, Update, no_includes, read_model};
use crate::text::Source;
use crate::trial::{Flaw, Ruling};

/// A location with its invariant, or an edge with its guard.
#[derive(Clone, Debug)]
pub struct Part {
    automaton: Name,
    location: Name,
    /// `None` for the location itself.
    target: Option<Name>,
    zone: Convex,
    /// The clocks that it sets.
    sets: BTreeSet<Name>,
    /// What else the format says of it, such as `initial`.
    marks: BTreeSet<String>,
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.target {
            Some(target) => write!(f, "the edge from `{}` to `{target}` with `{}`", self.location, self.zone),
            None => write!(f, "the location `{}` with `{}`", self.location, self.zone),
        }
    }
}

/// `marked` picks the marks that the format can show.
fn parts(model: &Model, marked: &[&str]) -> Vec<Part> {
    let marks = |all: &[(&str, bool)]| {
        all.iter().filter(|(mark, has)| *has && marked.contains(mark)).map(|(mark, _)| (*mark).into()).collect()
    };
    let zone =
        |guard: &Guard| guard.atoms.iter().cloned().chain(guard.conditions.first().map(|_| Atom::never())).collect();
    let mut parts = Vec::new();
    for automaton in &model.automata {
        for location in &automaton.locations {
            let initial = location.name == automaton.initial;
            let own = Part {
                zone: zone(&location.invariant),
                marks: marks(&[("initial", initial), ("urgent", location.urgent), ("accepting", location.accepting)]),
                ..Part::at(&automaton.name, &location.name)
            };
            let edges = location.edges.iter().map(|edge| Part {
                target: Some(edge.target.clone()),
                zone: zone(&edge.guard),
                sets: edge.updates.iter().map(Update::target).cloned().collect(),
                marks: marks(&[("controllable", edge.action.is_some() && model.control.owns(edge.action.as_ref()))]),
                ..own.clone()
            });
            parts.extend(edges.chain([own.clone()]));
        }
    }
    parts
}

impl Part {
    fn at(automaton: &Name, location: &Name) -> Self {
        let (target, zone, sets, marks) = Default::default();
        Self { automaton: automaton.clone(), location: location.clone(), target, zone, sets, marks }
    }

    fn is_like(&self, other: &Self, strictness: bool) -> bool {
        let shape =
            |zone: &Convex| if strictness { zone.clone() } else { zone.atoms().iter().map(Atom::closed).collect() };
        (&self.automaton, &self.location, &self.target, &self.sets, &self.marks)
            == (&other.automaton, &other.location, &other.target, &other.sets, &other.marks)
            && (self.zone.is_empty() && !strictness || {
                let (own, other) = (shape(&self.zone), shape(&other.zone));
                own.is_subset(&other) && other.is_subset(&own)
            })
    }
}

/// The first part of `own` that `other` lacks. An edge that is never enabled may be left out.
fn unmatched<'a>(own: &'a [Part], other: &[Part], strictness: bool) -> Option<&'a Part> {
    let matters = |part: &&Part| !part.zone.is_empty();
    own.iter().filter(matters).find(|part| !other.iter().any(|candidate| part.is_like(candidate, strictness)))
}

/// Without a model, or with discrete variables, only the form is judged.
pub fn judge(format: Treatment, text: &str, model: Option<&Model>) -> Ruling {
    const ALL_MARKS: &[&str] = &["initial", "urgent", "accepting", "controllable"];
    let holds = Ruling::Holds { trivial: false };
    let (read, marked): (_, &[&str]) = match format {
        Treatment::Jani => (formats::jani(text), &["initial"]),
        Treatment::Uppaal => (formats::uppaal(text), &["initial", "urgent"]),
        Treatment::Hytech => (Ok(formats::hytech(text)), &["initial"]),
        // Whether IMITATOR reads it has been asked already.
        Treatment::Model => match read_model(&Source::new("export", text), &no_includes) {
            Ok(exported) => (Ok(parts(&exported, ALL_MARKS)), ALL_MARKS),
            Err(_) => return holds,
        },
        _ => return holds,
    };
    let flaw = |fault, does, verdict, said: String| Ruling::Fails(Flaw::new(fault, does, verdict, said));
    let exported = match read {
        Ok(exported) => exported,
        Err(error) => {
            return flaw(Fault::Refusal, "writes a malformed file", "The export is not well formed".into(), error);
        }
    };
    let Some(model) = model.filter(|model| model.variables.is_empty()) else { return holds };
    let original = parts(model, marked);
    if let Some(lost) = unmatched(&original, &exported, false) {
        let near = exported.iter().filter(|part| (&part.location, &part.target) == (&lost.location, &lost.target));
        let said = near.map(Part::to_string).next().unwrap_or_else(|| "nothing".into());
        return flaw(Fault::TooLittle, "loses or alters a part of the model", format!("The export lacks {lost}"), said);
    }
    if let Some(changed) = unmatched(&original, &exported, true) {
        let said = exported.iter().find(|part| changed.is_like(part, false)).map(Part::to_string).unwrap_or_default();
        return flaw(
            Fault::Disagreement,
            "confuses strict and weak bounds",
            format!("The export lacks {changed}"),
            said,
        );
    }
    holds
}

#[cfg(test)]
mod tests {
    use super::super::testing::{WINDOW, question};
    use super::*;

    fn judged(format: Treatment, text: &str) -> Option<Fault> {
        match judge(format, text, Some(&question(WINDOW, "Valid").model)) {
            Ruling::Fails(flaw) => Some(flaw.fault),
            _ => None,
        }
    }

    const JANI: &str = r#"{"automata": [{"name": "pta", "initial-locations": ["l0"],
        "locations": [{"name": "l0", "time-progress": {"exp": {"op": "≥", "left": 2, "right": "x"}}}, {"name": "l1"}],
        "edges": [{"location": "l0", "guard": {"exp": {"op": "≤", "left": "p", "right": "x"}}, "destinations": [{"location": "l1"}]}]}]}"#;
    const UPPAAL: &str = r#"<nta><template><name>pta</name><init ref="a"/>
        <location id="a"><name>l0</name><label kind="invariant">2 &gt;= x</label></location><location id="b"><name>l1</name></location>
        <transition><source ref="a"/><target ref="b"/><label kind="guard">x &gt;= p</label></transition></template></nta>"#;
    const HYTECH: &str = " automaton pta\n initially l0;\nloc l0: while 2 >= x wait{}\n when x >= p do {} sync a goto l1;\nloc l1: while True wait{}";

    #[test]
    fn a_faithful_export_passes_in_each_format() {
        for (format, text) in [(Treatment::Jani, JANI), (Treatment::Uppaal, UPPAAL), (Treatment::Hytech, HYTECH)] {
            assert_eq!(judged(format, text), None, "{format:?}");
            assert_eq!(judged(format, &text.replace('2', "3")), Some(Fault::TooLittle), "{format:?}");
        }
    }

    #[test]
    fn a_strict_bound_and_a_broken_file_are_faults_of_their_own() {
        assert_eq!(judged(Treatment::Jani, &JANI.replace('≥', ">")), Some(Fault::Disagreement));
        assert_eq!(judged(Treatment::Jani, &JANI.replacen(',', "", 1)), Some(Fault::Refusal));
        assert_eq!(
            judged(Treatment::Uppaal, &UPPAAL.replace("target ref=\"b\"", "target ref=\"c\"")),
            Some(Fault::Refusal)
        );
    }
}
