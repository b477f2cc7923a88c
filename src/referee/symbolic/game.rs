//! Forcing a goal, as a least fixed point. That every run reaches it is the game in which the controller has no edge.

use std::collections::BTreeSet;

use super::graph::{Graph, NodeId};
use super::shape::{Shape, Shapes};
use super::system::{Site, System, cuts};
use super::work::Attempt;
use crate::model::Expr;

#[derive(Clone, Copy)]
pub struct Rules<'p> {
    /// An edge that is taken where this fails loses.
    pub hold: &'p Expr,
    pub goal: &'p Expr,
    /// Whether the controller has the edges that the model gives it.
    pub controlled: bool,
    /// Whether the environment must move where time ends and only its own edges are enabled.
    pub forced: bool,
    /// Whether it must also where time never ends.
    pub impatient: bool,
}

/// How many of the initial states are won.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Won {
    None,
    Some,
    All,
}

/// What does not change about a node while the fixed point grows.
struct Position<S> {
    goal: Option<S>,
    choices: Vec<Choice<S>>,
    /// Where the environment is forced to move, now or later.
    forced: Shapes<S>,
}

struct Choice<S> {
    jump: usize,
    enabled: S,
    controllable: bool,
    /// `None` if taking it loses.
    target: Option<NodeId>,
}

enum Winning<S> {
    Everywhere,
    Within(Shapes<S>),
}

/// `None` if it depends on nodes that are not visited yet.
pub fn outcome<S: Shape>(system: &mut System<'_, '_, S>, graph: &Graph<S>, rules: Rules<'_>) -> Attempt<Option<Won>> {
    let mut positions = Vec::new();
    for node in 0..graph.visited {
        positions.push(graph.is_current(node).then(|| position(system, graph, node, rules)).transpose()?);
    }
    let at_least = solve(system, graph, &positions, false)?;
    let known = at_least == Won::All
        || graph.visited == graph.nodes.len()
        || solve(system, graph, &positions, true)? == at_least;
    Ok(known.then_some(at_least))
}

/// The values of the shape that waiting never takes out of `enabled`.
pub fn lasting<S: Shape>(system: &System<'_, '_, S>, site: &Site<S>, shape: &S, enabled: &S) -> Attempt<Shapes<S>> {
    let disabled = Shapes::of(shape).minus(std::slice::from_ref(enabled), system.work)?;
    Shapes::of(enabled).minus(&system.pasts(site, disabled.parts())?, system.work)
}

fn position<S: Shape>(
    system: &mut System<'_, '_, S>,
    graph: &Graph<S>,
    node: NodeId,
    rules: Rules<'_>,
) -> Attempt<Position<S>> {
    let (place, shape, work) = (graph.nodes[node].place, &graph.nodes[node].shape, system.work);
    let mut position = Position { goal: None, choices: Vec::new(), forced: Shapes::default() };
    if system.holds(rules.goal, place)? {
        position.goal = shape.clone().cut(&cuts::<S>(&system.frame.window)?, work)?;
        if system.frame.window.is_empty() {
            return Ok(position);
        }
    }
    let mut arcs = graph.arcs(node).peekable();
    for (at, jump) in system.jumps(place)?.iter().enumerate() {
        let target = arcs.next_if(|arc| arc.jump == at).map(|arc| arc.node);
        if let Some(enabled) = system.enabled(jump, shape)? {
            work.keep(2 * enabled.size())?;
            position.choices.push(Choice {
                jump: at,
                enabled,
                controllable: rules.controlled && jump.controllable,
                target,
            });
        }
    }
    let site = system.site(place)?;
    if rules.forced && (site.bounded || rules.impatient) {
        let mut own = Vec::new();
        for choice in &position.choices {
            if choice.controllable {
                own.push(system.past(&site, choice.enabled.clone())?);
            } else {
                position.forced.add_all(lasting(system, &site, shape, &choice.enabled)?, work)?;
            }
        }
        position.forced = position.forced.minus(&own, work)?;
    }
    Ok(position)
}

/// `hopeful` counts the nodes that are not visited yet as won.
fn solve<S: Shape>(
    system: &mut System<'_, '_, S>,
    graph: &Graph<S>,
    positions: &[Option<Position<S>>],
    hopeful: bool,
) -> Attempt<Won> {
    let (work, sources, root) = (system.work, graph.sources(), graph.current(0));
    work.spend(100 * sources.len())?;
    let at_first = |node| {
        if hopeful && node >= positions.len() { Winning::Everywhere } else { Winning::Within(Shapes::default()) }
    };
    let mut won: Vec<Winning<S>> = (0..graph.nodes.len()).map(at_first).collect();
    let mut pending: BTreeSet<NodeId> = (0..positions.len()).collect();
    // Successors mostly come later, so going backwards needs few rounds.
    while let Some(node) = pending.pop_last() {
        let (Some(position), Winning::Within(_)) = (&positions[node], &won[node]) else { continue };
        let found = winning(system, graph, node, position, &won)?;
        let Winning::Within(known) = &mut won[node] else { continue };
        let mut grew = false;
        for part in found.parts() {
            if !known.covers(part, work)? {
                known.add(part.clone(), work)?;
                grew = true;
            }
        }
        if grew {
            if node == root && known.covers(&graph.start, work)? {
                return Ok(Won::All);
            }
            if known.covers(&graph.nodes[node].shape, work)? {
                won[node] = Winning::Everywhere;
            }
            pending.extend(sources[node].iter().map(|arc| arc.node));
        }
    }
    Ok(match &won[root] {
        Winning::Everywhere => Won::All,
        Winning::Within(values) if values.within(&graph.start, work)?.is_empty() => Won::None,
        Winning::Within(_) => Won::Some,
    })
}

/// The values of a node that win, given what is won so far. The environment wins ties.
fn winning<S: Shape>(
    system: &mut System<'_, '_, S>,
    graph: &Graph<S>,
    node: NodeId,
    position: &Position<S>,
    won: &[Winning<S>],
) -> Attempt<Shapes<S>> {
    let (place, shape, work) = (graph.nodes[node].place, &graph.nodes[node].shape, system.work);
    let (site, mut good, mut bad) = (system.site(place)?, Shapes::default(), Shapes::default());
    for choice in &position.choices {
        let jump = &system.jumps(place)?[choice.jump];
        let safe = match choice.target.map(|target| &won[target]) {
            None => Shapes::default(),
            Some(Winning::Everywhere) => Shapes::of(&choice.enabled),
            Some(Winning::Within(values)) => values
                .parts()
                .iter()
                .filter_map(|part| system.before(jump, shape, part).transpose())
                .collect::<Attempt<_>>()?,
        };
        if choice.controllable {
            good.add_all(safe, work)?;
        } else {
            bad.add_all(Shapes::of(&choice.enabled).minus(safe.parts(), work)?, work)?;
        }
    }
    let bad = bad.minus(position.goal.as_slice(), work)?;
    let threatened = system.pasts(&site, bad.parts())?;
    good.add_all(position.goal.iter().cloned().collect(), work)?;
    good.add_all(position.forced.clone().minus(&threatened, work)?, work)?;

    // Waiting for a good value without meeting a bad one, after Cassez, David, Fleury, Larsen and Lime.
    let mut winning = Shapes::default();
    for aim in good.parts() {
        let mut safe: Shapes<S> = shape.meet(&system.past(&site, aim.clone())?, work)?.into_iter().collect();
        for (danger, ahead) in bad.parts().iter().zip(&threatened) {
            let in_time = Shapes::of(aim).within(ahead, work)?.minus(std::slice::from_ref(danger), work)?;
            let mut left = safe.clone().minus(std::slice::from_ref(ahead), work)?;
            for early in system.pasts(&site, in_time.parts())? {
                left.add_all(safe.within(&early, work)?, work)?;
            }
            safe = left;
        }
        winning.add_all(safe, work)?;
    }
    Ok(winning)
}
