//! The parts of a model, as JANI, UPPAAL and HyTech write them. A conjunct that is not linear is skipped.

use serde_json::Value;

use super::Part;
use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Union};

/// Such as `x >= 1 && y == p`.
fn conjunction(text: &str) -> Convex {
    let atoms = |conjunct: &str| {
        let set: Union = conjunct.replace("==", "=").replace("false", "False").parse().ok()?;
        Some(set.parts().first().map_or_else(|| vec![Atom::never()], |part| part.atoms().to_vec()))
    };
    text.split('&').filter_map(atoms).flatten().collect()
}

/// The names before each `=` of a list of assignments.
fn assigned(text: &str) -> impl Iterator<Item = Name> {
    text.split([',', ';']).filter_map(|update| Some(update.split_once('=')?.0.trim().trim_end_matches('\'').into()))
}

pub fn jani(text: &str) -> Result<Vec<Part>, String> {
    let json: Value = serde_json::from_str(text).map_err(|error| format!("not JSON: {error}"))?;
    let list = |value: &'_ Value| value.as_array().cloned().unwrap_or_default();
    let name = |value: &Value| value.as_str().map(Name::from).ok_or_else(|| format!("`{value}` is not a name"));
    let mut parts = Vec::new();
    for automaton in json["automata"].as_array().ok_or("no list of automata")? {
        let (own, locations) = (name(&automaton["name"])?, list(&automaton["locations"]));
        let declared = |value: &Value| {
            let known = locations.iter().any(|location| location["name"] == *value);
            if known { name(value) } else { Err(format!("the location {value} is not declared")) }
        };
        for location in &locations {
            let initial = list(&automaton["initial-locations"]).contains(&location["name"]);
            parts.push(Part {
                zone: jani_atoms(&location["time-progress"]["exp"]).into_iter().collect(),
                marks: initial.then(|| "initial".into()).into_iter().collect(),
                ..Part::at(&own, &name(&location["name"])?)
            });
        }
        for edge in list(&automaton["edges"]) {
            let destination = &edge["destinations"][0];
            parts.push(Part {
                target: Some(declared(&destination["location"])?),
                zone: jani_atoms(&edge["guard"]["exp"]).into_iter().collect(),
                sets: list(&destination["assignments"]).iter().filter_map(|update| name(&update["ref"]).ok()).collect(),
                ..Part::at(&own, &declared(&edge["location"])?)
            });
        }
    }
    Ok(parts)
}

/// The depth of the recursion is bounded by that of `serde_json`.
fn jani_atoms(condition: &Value) -> Vec<Atom> {
    let (left, right) = (&condition["left"], &condition["right"]);
    let comparison = match condition["op"].as_str() {
        Some("∧") => return [jani_atoms(left), jani_atoms(right)].concat(),
        Some("<") => Comparison::Less,
        Some("≤") => Comparison::AtMost,
        Some("=") => Comparison::Equal,
        Some("≥") => Comparison::AtLeast,
        Some(">") => Comparison::Greater,
        _ => return (*condition == false).then(Atom::never).into_iter().collect(),
    };
    jani_term(left).zip(jani_term(right)).map(|(left, right)| Atom::new(left, comparison, right)).into_iter().collect()
}

fn jani_term(term: &Value) -> Option<Linear> {
    match term {
        Value::Number(number) => number.to_string().parse::<crate::constraint::Rational>().ok().map(Linear::from),
        Value::String(name) => Some(Linear::from(&Name::from(name.as_str()))),
        Value::Object(_) => {
            let (left, right) = (jani_term(&term["left"])?, jani_term(&term["right"])?);
            match term["op"].as_str()? {
                "+" => Some(left.plus(&right)),
                "-" => Some(left.minus(&right)),
                "*" => left
                    .as_constant()
                    .map(|factor| right.times(factor))
                    .or(right.as_constant().map(|factor| left.times(factor))),
                "/" => Some(left.times(&right.as_constant()?.inverse())),
                _ => None,
            }
        }
        _ => None,
    }
}

pub fn uppaal(text: &str) -> Result<Vec<Part>, String> {
    type Node<'a> = roxmltree::Node<'a, 'a>;
    fn children<'a>(node: Node<'a>, tag: &'static str) -> impl Iterator<Item = Node<'a>> {
        node.children().filter(move |child| child.has_tag_name(tag))
    }
    fn label<'a>(node: Node<'a>, kind: &str) -> &'a str {
        children(node, "label")
            .find(|label| label.attribute("kind") == Some(kind))
            .and_then(|label| label.text())
            .unwrap_or("")
    }
    fn name(node: Node<'_>) -> Result<Name, String> {
        let text = children(node, "name").next().and_then(|name| name.text());
        text.map(|text| text.trim().into()).ok_or_else(|| format!("a {} has no name", node.tag_name().name()))
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document =
        roxmltree::Document::parse_with_options(text, options).map_err(|error| format!("not XML: {error}"))?;
    let mut parts = Vec::new();
    for template in children(document.root_element(), "template") {
        let referred = |node, tag| {
            let id = children(node, tag).next().and_then(|reference| reference.attribute("ref"));
            let location =
                children(template, "location").find(|location| id.is_some() && location.attribute("id") == id);
            name(location.ok_or_else(|| format!("a `{tag}` refers to no location"))?)
        };
        let (own, initial) = (name(template)?, referred(template, "init")?);
        for location in children(template, "location") {
            let marks =
                [("initial", name(location)? == initial), ("urgent", children(location, "urgent").next().is_some())];
            parts.push(Part {
                zone: conjunction(label(location, "invariant")),
                marks: marks.into_iter().filter(|(_, has)| *has).map(|(mark, _)| mark.into()).collect(),
                ..Part::at(&own, &name(location)?)
            });
        }
        for edge in children(template, "transition") {
            parts.push(Part {
                target: Some(referred(edge, "target")?),
                zone: conjunction(label(edge, "guard")),
                // The others count the automata that synchronise.
                sets: assigned(label(edge, "assignment")).filter(|name| !name.as_str().starts_with("nb__")).collect(),
                ..Part::at(&own, &referred(edge, "source")?)
            });
        }
    }
    Ok(parts)
}

pub fn hytech(text: &str) -> Vec<Part> {
    let uncommented: Vec<&str> = text.lines().map(|line| line.split("--").next().unwrap_or("")).collect();
    let words = uncommented.iter().flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" ");
    let between = |text: &'_ str, start: &str, end: &str| Some(text.split_once(start)?.1.split_once(end)?.0.to_owned());
    let mut parts = Vec::new();
    for automaton in words.split("automaton ").skip(1) {
        let (own, initial) = (automaton.split(' ').next().unwrap_or("").into(), between(automaton, "initially ", ";"));
        for location in automaton.split(" loc ").skip(1) {
            let name = location.split(':').next().unwrap_or("");
            let place = Part::at(&own, &name.into());
            parts.extend(location.split(" when ").skip(1).map(|edge| Part {
                target: between(edge, "goto ", ";").map(Name::from),
                zone: conjunction(edge.split(" do ").next().unwrap_or("")),
                sets: assigned(&between(edge, "{", "}").unwrap_or_default()).collect(),
                ..place.clone()
            }));
            let marks = (initial.as_deref() == Some(name)).then(|| "initial".into()).into_iter().collect();
            parts.push(Part {
                zone: conjunction(&between(location, "while ", " wait").unwrap_or_default()),
                marks,
                ..place
            });
        }
    }
    parts
}
