//! Runs that take edges for ever. A cycle of the graph is not enough: the clocks may allow only so many rounds.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::graph::{Arc, Graph, NodeId};
use super::shape::{Shape, Shapes};
use super::system::System;
use super::work::Attempt;
use crate::model::Expr;

/// Some values of each node of a strongly connected component.
type Values<S> = FxHashMap<NodeId, Shapes<S>>;

/// Whether some run within the visited nodes passes through each of the predicates again and again.
pub fn exists<S: Shape>(system: &mut System<'_, '_, S>, graph: &Graph<S>, goals: &[Expr]) -> Attempt<bool> {
    let goals = if goals.is_empty() { &[Expr::TRUE] } else { goals };
    let sources = graph.sources();
    system.work.spend(sources.iter().map(|arcs| 150 + 50 * arcs.len()).sum())?;
    let arcs =
        sources.iter().enumerate().flat_map(|(node, arcs)| arcs.iter().map(move |arc| (arc.node as u32, node as u32)));
    for component in kosaraju_scc(&DiGraph::<(), ()>::from_edges(arcs)) {
        let nodes: Vec<NodeId> = component.into_iter().map(NodeIndex::index).collect();
        if matches!(nodes[..], [only] if sources[only].iter().all(|arc| arc.node != only)) {
            continue;
        }
        let mut stations = Vec::new();
        for goal in goals {
            let holding = nodes.iter().map(|&node| Ok(system.holds(goal, graph.nodes[node].place)?.then_some(node)));
            stations.push(holding.filter_map(Result::transpose).collect::<Attempt<Vec<_>>>()?);
        }
        if stations.iter().all(|station| !station.is_empty()) && recurs(system, graph, &sources, &nodes, &stations)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A greatest fixed point: the values from which a run can pass through every station and arrive among them again.
fn recurs<S: Shape>(
    system: &mut System<'_, '_, S>,
    graph: &Graph<S>,
    sources: &[Vec<Arc>],
    nodes: &[NodeId],
    stations: &[Vec<NodeId>],
) -> Attempt<bool> {
    system.work.keep(nodes.iter().map(|&node| 2 * graph.nodes[node].shape.size()).sum())?;
    let mut lasting: Values<S> = nodes.iter().map(|&node| (node, Shapes::of(&graph.nodes[node].shape))).collect();
    loop {
        let (mut next, mut stable) = (lasting.clone(), true);
        for station in stations {
            next = leading_to(system, graph, sources, &next, station)?;
        }
        if next.values().all(Shapes::is_empty) {
            return Ok(false);
        }
        // A round depends on the values at the first station only.
        for node in stations.first().into_iter().flatten() {
            for part in lasting[node].parts() {
                stable = stable && next[node].covers(part, system.work)?;
            }
        }
        if stable {
            return Ok(true);
        }
        lasting = next;
    }
}

/// The values from which one edge or more, within the component, lead to those that `ends` has at the station.
fn leading_to<S: Shape>(
    system: &mut System<'_, '_, S>,
    graph: &Graph<S>,
    sources: &[Vec<Arc>],
    ends: &Values<S>,
    station: &[NodeId],
) -> Attempt<Values<S>> {
    system.work.spend(100 * ends.len())?;
    let mut found: Values<S> = ends.keys().map(|&node| (node, Shapes::default())).collect();
    let mut pending: VecDeque<(NodeId, S)> =
        station.iter().flat_map(|&node| ends[&node].parts().iter().map(move |part| (node, part.clone()))).collect();
    while let Some((node, piece)) = pending.pop_front() {
        for arc in &sources[node] {
            let (Some(known), source) = (found.get_mut(&arc.node), &graph.nodes[arc.node]) else { continue };
            let (site, jumps) = (system.site(source.place)?, system.jumps(source.place)?);
            let Some(leaving) = system.before(&jumps[arc.jump], &source.shape, &piece)? else { continue };
            let Some(earlier) = source.shape.meet(&system.past(&site, leaving)?, system.work)? else { continue };
            if !known.covers(&earlier, system.work)? {
                known.add(earlier.clone(), system.work)?;
                pending.push_back((arc.node, earlier));
            }
        }
    }
    Ok(found)
}
