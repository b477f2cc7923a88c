//! The reachable states as a graph of shapes, built breadth first and only as far as a question needs.
//!
//! Every value in a node has the same future as a reachable one, and whatever an arc leads to lies in its target.

use rustc_hash::FxHashMap;

use super::shape::Shape;
use super::system::{System, cuts};
use super::work::Attempt;
use crate::referee::discrete::PlaceId;

/// An index into [`Graph::nodes`].
pub type NodeId = usize;

/// A jump, by its position in its place, and the node at its other end.
#[derive(Clone, Copy)]
pub struct Arc {
    pub jump: usize,
    pub node: NodeId,
}

pub struct Node<S> {
    pub place: PlaceId,
    /// Waiting does not lead out of it.
    pub shape: S,
    pub parent: Option<Arc>,
    /// A later node that includes it and takes its role.
    successor: Option<NodeId>,
    arcs: Vec<Arc>,
}

/// What a question makes of a node.
pub enum Visit {
    Found,
    Expand,
    /// No edge out of it matters.
    Leave,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    Found(NodeId),
    Complete,
    Partial,
}

pub struct Graph<S> {
    /// The initial clock values.
    pub start: S,
    pub nodes: Vec<Node<S>>,
    /// The nodes before this one have been visited.
    pub visited: NodeId,
    largest: FxHashMap<PlaceId, Vec<NodeId>>,
}

impl<S: Shape> Graph<S> {
    /// `None` if there is no initial state.
    pub fn new(system: &mut System<'_, '_, S>, initial: PlaceId) -> Attempt<Option<Self>> {
        let Some(start) = system.all(&cuts::<S>(&system.frame.start)?)? else { return Ok(None) };
        let mut graph = Self { start: start.clone(), nodes: Vec::new(), visited: 0, largest: FxHashMap::default() };
        Ok(graph.enter(system, initial, start, None)?.map(|_| graph))
    }

    /// The node that stands for this one now.
    pub fn current(&self, mut node: NodeId) -> NodeId {
        while let Some(successor) = self.nodes[node].successor {
            node = successor;
        }
        node
    }

    pub fn is_current(&self, node: NodeId) -> bool {
        self.nodes[node].successor.is_none()
    }

    pub fn arcs(&self, node: NodeId) -> impl Iterator<Item = Arc> {
        self.nodes[node].arcs.iter().map(|arc| Arc { node: self.current(arc.node), ..*arc })
    }

    /// For each node, the arcs that lead into it.
    pub fn sources(&self) -> Vec<Vec<Arc>> {
        let mut sources = vec![Vec::new(); self.nodes.len()];
        for node in 0..self.nodes.len() {
            self.arcs(node).for_each(|arc| sources[arc.node].push(Arc { node, ..arc }));
        }
        sources
    }

    /// Visits nodes until it has visited `most` in all.
    pub fn grow(
        &mut self,
        system: &mut System<'_, '_, S>,
        most: usize,
        mut visit: impl FnMut(&mut System<'_, '_, S>, &Node<S>) -> Attempt<Visit>,
    ) -> Attempt<Growth> {
        while self.visited < self.nodes.len() {
            let node = self.visited;
            if node >= most {
                return Ok(Growth::Partial);
            }
            self.visited += 1;
            if self.is_current(node) {
                match visit(system, &self.nodes[node])? {
                    Visit::Found => return Ok(Growth::Found(node)),
                    Visit::Expand => self.expand(system, node)?,
                    Visit::Leave => {}
                }
            }
        }
        Ok(Growth::Complete)
    }

    fn expand(&mut self, system: &mut System<'_, '_, S>, node: NodeId) -> Attempt<()> {
        for (position, jump) in system.jumps(self.nodes[node].place)?.iter().enumerate() {
            let Some(shape) = system.after(jump, &self.nodes[node].shape)? else { continue };
            let target = self.enter(system, jump.target, shape, Some(Arc { jump: position, node }))?;
            if !self.is_current(node) {
                break;
            }
            system.work.keep(4)?;
            self.nodes[node].arcs.extend(target.map(|node| Arc { jump: position, node }));
        }
        Ok(())
    }

    /// The node that holds what entering the place in this shape leads to. `None` if the invariant forbids it.
    fn enter(
        &mut self,
        system: &mut System<'_, '_, S>,
        place: PlaceId,
        shape: S,
        parent: Option<Arc>,
    ) -> Attempt<Option<NodeId>> {
        let Some(shape) = system.settled(place, shape)? else { return Ok(None) };
        let (largest, new) = (self.largest.entry(place).or_default(), self.nodes.len());
        for &old in largest.iter().rev() {
            if self.nodes[old].shape.includes(&shape, system.work)? {
                return Ok(Some(old));
            }
        }
        for at in (0..largest.len()).rev() {
            let old = &mut self.nodes[largest[at]];
            if shape.includes(&old.shape, system.work)? {
                (old.successor, old.arcs) = (Some(new), Vec::new());
                largest.swap_remove(at);
            }
        }
        system.work.spend(100)?;
        system.work.keep(30 + shape.size())?;
        largest.push(new);
        self.nodes.push(Node { place, shape, parent, successor: None, arcs: Vec::new() });
        Ok(Some(new))
    }
}
