//! An automaton as a Mermaid chart, which GitHub draws.

use crate::model::{Control, Edge, Model};

/// A larger picture helps nobody.
const MOST_PARTS: usize = 40;

pub fn drawable(model: &Model) -> bool {
    (1..=MOST_PARTS).contains(&(model.locations().count() + model.edges().count()))
}

/// In a game, the environment's edges are dashed.
pub fn dashed(model: &Model, edge: &Edge) -> bool {
    model.control != Control::default() && !model.control.owns(edge.action.as_ref())
}

pub fn mermaid(model: &Model) -> Option<String> {
    let label = |lines: Vec<String>| {
        lines
            .iter()
            .map(|line| line.replace('&', "#amp;").replace('<', "#lt;").replace('>', "#gt;").replace('"', "#quot;"))
            .collect::<Vec<_>>()
            .join("<br>")
    };
    let mut lines = vec!["flowchart LR".to_owned()];
    for (member, automaton) in model.automata.iter().enumerate() {
        let node = |name| format!("n{member}_{}", automaton.position(name).unwrap_or(0));
        lines.push(format!("  start{member}[\"{}\"]:::start --> {}", automaton.name, node(&automaton.initial)));
        for location in &automaton.locations {
            let (open, close) = if location.accepting { ("(((", ")))") } else { ("([", "])") };
            lines.push(format!("  {}{open}\"{}\"{close}", node(&location.name), label(model.location_label(location))));
            for edge in &location.edges {
                let text = Some(label(model.edge_label(edge)))
                    .filter(|text| !text.is_empty())
                    .map_or(String::new(), |text| format!("|\"{text}\"|"));
                lines.push(format!(
                    "  {} {}{text} {}",
                    node(&location.name),
                    if dashed(model, edge) { "-.->" } else { "-->" },
                    node(&edge.target)
                ));
            }
        }
    }
    lines.push("  classDef start fill:none,stroke:none".into());
    drawable(model).then(|| lines.join("\n"))
}
