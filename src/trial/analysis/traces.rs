//! The traces of a model at a valuation: the referee says which nodes of its unfolding are reachable.

use std::collections::BTreeSet;

use super::oracle::{NO_CLAIM, at, flaw_at, reach, said};
use crate::check::{Doubt, Fault, around};
use crate::constraint::{Name, Point};
use crate::model::{Automaton, Edge, Location, Model};
use crate::query::Answer;
use crate::referee::{Declined, Game, Referee};
use crate::trial::Ruling;

const MOST_NODES: usize = 40;
const MOST_VALUATIONS: usize = 12;

/// What an answer says of its valuations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Promise {
    /// They have no trace that the reference lacks.
    NoNewTrace,
    SameTraces,
    /// The same, and no valuation is left out that takes the very edges of the reference.
    AllWithSameTraces,
}

struct Node {
    parent: Option<usize>,
    /// Such as `l0 -a-> l1`.
    trace: String,
    /// Its edges were left out, for the sake of size.
    cut: bool,
}

/// The tree of a model's shortest paths, as a model.
pub struct Unfolding {
    pub model: Model,
    nodes: Vec<Node>,
}

fn node_name(position: usize) -> Name {
    format!("node{position}").into()
}

impl Unfolding {
    /// `None` if the product of the automata is too large.
    pub fn new(original: &Model) -> Option<Self> {
        let flat = if original.automata.len() == 1 { original.clone() } else { original.flattened(&[])?.0 };
        let automaton = flat.automata.first()?;
        let mut sources = vec![automaton.location(&automaton.initial)?];
        let mut nodes = vec![Node { parent: None, trace: automaton.initial.to_string(), cut: false }];
        let mut locations = Vec::new();
        while let Some(&source) = sources.get(locations.len()) {
            let (here, mut edges) = (locations.len(), Vec::new());
            nodes[here].cut = nodes.len() + source.edges.len() > MOST_NODES;
            for edge in if nodes[here].cut { &[] } else { source.edges.as_slice() } {
                let trace = format!(
                    "{} -{}-> {}",
                    nodes[here].trace,
                    edge.action.as_ref().map_or("", Name::as_str),
                    edge.target
                );
                edges.push(Edge { target: node_name(nodes.len()), ..edge.clone() });
                sources.push(automaton.location(&edge.target)?);
                nodes.push(Node { parent: Some(here), trace, cut: false });
            }
            locations.push(Location { name: node_name(here), edges, ..source.clone() });
        }
        let tree = Automaton { initial: node_name(0), locations, ..automaton.clone() };
        Some(Self { model: Model { automata: vec![tree], ..flat.clone() }, nodes })
    }

    /// For each node, whether some run ends there.
    fn reached(&self, valuation: &Point, referee: &mut Referee<'_>) -> Result<Vec<bool>, Declined> {
        let mut reached: Vec<bool> = Vec::new();
        for (automaton, node) in self.model.automata.iter().cycle().zip(&self.nodes) {
            let property = reach(at(&automaton.name, &node_name(reached.len())));
            let possible = node.parent.is_none_or(|parent| reached[parent]);
            reached.push(possible && referee.truth(&property, Game::Forced, valuation)?.holds());
        }
        Ok(reached)
    }

    /// Only traces that are shorter than every cut path are sure to be seen by whichever edges they can take.
    fn traces(&self, reached: &[bool]) -> BTreeSet<&str> {
        let length = |node: &Node| node.trace.matches("->").count();
        let longest = self.nodes.iter().filter(|node| node.cut).map(length).min().unwrap_or(usize::MAX);
        let nodes = self.nodes.iter().zip(reached).filter(|(node, reached)| **reached && length(node) <= longest);
        nodes.map(|(node, _)| node.trace.as_str()).collect()
    }

    /// `referee` is the one of [`Self::model`].
    pub fn judge(&self, answer: &Answer, reference: &Point, promise: Promise, referee: &mut Referee<'_>) -> Ruling {
        let expected = match self.reached(reference, referee) {
            Ok(reached) => reached,
            Err(declined) => return Ruling::Inconclusive(Doubt::Declined(declined)),
        };
        let whole = !self.nodes.iter().zip(&expected).any(|(node, reached)| node.cut && *reached);
        let completed = |point: Point| -> Point {
            reference.iter().map(|(name, value)| (name.clone(), point.get(name).unwrap_or(value).clone())).collect()
        };
        let points: Vec<Point> = around(&answer.set, false).into_iter().map(completed).collect();
        let (mut seen, mut ruling) = (BTreeSet::new(), NO_CLAIM);
        for point in &points {
            let Some(inside) = answer.claim(point) else { continue };
            let testable = inside || whole && promise == Promise::AllWithSameTraces;
            if !testable || seen.len() == MOST_VALUATIONS || !seen.insert(point) {
                continue;
            }
            let Ok(reached) = self.reached(point, referee) else { continue };
            let (own, wanted) = (self.traces(&reached), self.traces(&expected));
            let gained =
                own.difference(&wanted).next().map(|trace| format!("has the trace `{trace}`, and {reference} has not"));
            let lost =
                wanted.difference(&own).next().map(|trace| format!("lacks the trace `{trace}`, which {reference} has"));
            if let Some(difference) = gained.or(lost.filter(|_| promise != Promise::NoNewTrace)).filter(|_| inside) {
                let verdict = format!("The constraint includes {point}, which {difference}");
                return flaw_at(Fault::TooMuch, "includes valuations with other traces", point, verdict, said(answer));
            }
            if !inside && reached == expected {
                let verdict = format!("The constraint leaves out {point}, which has the same traces as {reference}");
                return flaw_at(
                    Fault::TooLittle,
                    "misses valuations with the same traces",
                    point,
                    verdict,
                    said(answer),
                );
            }
            ruling = Ruling::Holds { trivial: false };
        }
        ruling
    }
}
