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
            let (source, mut has_loop) = (node(&location.name), false);
            for edge in &location.edges {
                let (text, target) = (label(model.edge_label(edge)), node(&edge.target));
                let (line, arrow) = if dashed(model, edge) { ("-.-", "-.->") } else { ("---", "-->") };
                let is_further_loop = target == source && std::mem::replace(&mut has_loop, true);
                lines.push(if is_further_loop {
                    // Mermaid draws only one loop on a node, so the others pass through a node that is their label.
                    format!("  {source} {line} loop{}[\"{text} \"]:::start {arrow} {target}", lines.len())
                } else if text.is_empty() {
                    format!("  {source} {arrow} {target}")
                } else {
                    format!("  {source} {arrow}|\"{text}\"| {target}")
                });
            }
        }
    }
    lines.push("  classDef start fill:none,stroke:none".into());
    drawable(model).then(|| lines.join("\n"))
}

#[cfg(test)]
mod tests {
    use crate::model::{no_includes, read_model};
    use crate::text::Source;

    #[test]
    fn only_one_loop_of_a_location_is_a_loop_to_mermaid() {
        let text = "var x : clock; automaton pta actions: a, b; loc l0: invariant True when True sync a goto l0; \
            when True sync b goto l0; end init := { discrete = loc[pta] := l0; continuous = x = 0; } end";
        let chart = super::mermaid(&read_model(&Source::new("model", text), &no_includes).unwrap()).unwrap();
        assert!(chart.contains("n0_0 -->|\"a\"| n0_0\n  n0_0 --- loop4[\"b \"]:::start --> n0_0"), "{chart}");
    }
}
