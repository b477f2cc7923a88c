//! The reachable part of the region graph.

use std::cell::OnceCell;
use std::ops::Range;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::Declined;
use super::discrete::{PlaceId, Places};
use super::timed::{Clocks, Timed};
use crate::constraint::{Convex, Point};
use crate::model::Window;

/// An index into [`Graph::nodes`].
pub type NodeId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delay {
    /// An invariant or urgency stops time here.
    Blocked,
    /// Time passes for ever without leaving the node.
    Diverges,
    To(NodeId),
}

/// An enabled move: its guard holds, and so does the target's invariant afterwards.
#[derive(Clone, Copy)]
pub struct Step {
    pub target: NodeId,
    /// Its position among the moves of the source's place.
    pub position: u16,
    pub controllable: bool,
}

pub struct Node {
    pub place: PlaceId,
    pub clocks: Clocks,
    pub delay: Delay,
    steps: Range<usize>,
}

pub struct Graph {
    pub timed: Timed,
    /// The initial nodes come first.
    pub nodes: Vec<Node>,
    steps: Vec<Step>,
    cycles: OnceCell<Vec<Vec<NodeId>>>,
}

impl Graph {
    /// `None` if the valuation has no initial state. Adds the nodes that it makes to `spent`, also when it gives up.
    pub fn build(
        places: &mut Places<'_>,
        start: &Convex,
        window: Option<&Window>,
        valuation: &Point,
        limit: usize,
        spent: &mut usize,
    ) -> Result<Option<Self>, Declined> {
        let start = start.map(|linear| linear.at(valuation));
        let Some(initial) = places.initial()?.filter(|_| !start.is_empty()) else { return Ok(None) };
        let timed = Timed::new(places, &start, window, valuation)?;
        let (mut nodes, mut steps) = (Vec::new(), Vec::new());
        let mut known = FxHashMap::with_capacity_and_hasher(256, Default::default());
        let mut node_of = |nodes: &mut Vec<Node>, place, clocks| {
            *known.entry((place, clocks)).or_insert_with(|| {
                *spent += 1;
                nodes.push(Node { place, clocks, delay: Delay::Blocked, steps: 0..0 });
                nodes.len() - 1
            })
        };
        for &clocks in &timed.initial {
            node_of(&mut nodes, initial, clocks);
        }
        let mut next = 0;
        while let Some(&Node { place, clocks, .. }) = nodes.get(next) {
            if nodes.len() > limit || steps.len() > 16 * limit {
                return Err(Declined::TooLarge);
            }
            nodes[next].delay = match timed.delayed(&clocks) {
                _ if places.get(place).urgent => Delay::Blocked,
                None => Delay::Diverges,
                Some(later) if timed.satisfies(&later, &places.get(place).invariant) => {
                    Delay::To(node_of(&mut nodes, place, later))
                }
                Some(_) => Delay::Blocked,
            };
            let first = steps.len();
            for (position, fired) in places
                .moves(place)?
                .iter()
                .enumerate()
                .filter(|(_, candidate)| timed.satisfies(&clocks, &candidate.guard))
            {
                let after = timed.assigned(clocks, &fired.assignments);
                if timed.satisfies(&after, &places.get(fired.target).invariant) {
                    steps.push(Step {
                        target: node_of(&mut nodes, fired.target, after),
                        position: position as u16,
                        controllable: fired.controllable,
                    });
                }
            }
            nodes[next].steps = first..steps.len();
            next += 1;
        }
        Ok(Some(Self { timed, nodes, steps, cycles: OnceCell::new() }))
    }

    pub fn initial(&self) -> Range<NodeId> {
        0..self.timed.initial.len()
    }

    pub fn steps(&self, node: NodeId) -> &[Step] {
        &self.steps[self.nodes[node].steps.clone()]
    }

    pub fn later(&self, node: NodeId) -> Option<NodeId> {
        if let Delay::To(later) = self.nodes[node].delay { Some(later) } else { None }
    }

    /// The strongly connected sets of nodes in which a run can take edges for ever.
    pub fn cycles(&self) -> &[Vec<NodeId>] {
        self.cycles.get_or_init(|| self.cycles_within(|_| true))
    }

    /// Like [`Self::cycles`], over the nodes that pass.
    pub fn cycles_within(&self, allowed: impl Fn(NodeId) -> bool) -> Vec<Vec<NodeId>> {
        let successors = |node| self.steps(node).iter().map(|step| step.target).chain(self.later(node));
        let arcs = (0..self.nodes.len())
            .filter(|&node| allowed(node))
            .flat_map(|node| successors(node).map(move |target| (node as u32, target as u32)));
        // Delays alone never lead back, so every cycle takes an edge.
        let has_cycle = |component: &Vec<NodeId>| match component[..] {
            [only] => allowed(only) && successors(only).any(|target| target == only),
            _ => true,
        };
        let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(arcs)).into_iter();
        components.map(|component| component.into_iter().map(NodeIndex::index).collect()).filter(has_cycle).collect()
    }
}
