//! A timed run that a reader can follow by hand.

use std::collections::VecDeque;

use super::Game;
use super::graph::{Delay, NodeId, Step};
use super::solve::{Nodes, Reading, Solver, complement};
use crate::constraint::Rational;
use crate::model::{Binary, Formula, Property, Unary};

/// A longer run convinces nobody.
const MOST_EDGES: usize = 40;

/// Each node of a run, with the edge that led to it. A delay has none.
type Path = Vec<(Option<Step>, NodeId)>;

pub fn describe(solver: &Solver<'_>, property: &Property, game: Game) -> Option<String> {
    let (hold, goal) = solver.operands(property).ok()?;
    let all = vec![true; solver.graph.nodes.len()];
    let reach = |hold: &Nodes, end: &Nodes| {
        shortest(solver, solver.graph.initial(), |node, step| step.is_none() || hold[node], |node| end[node])
    };
    let (path, ending) = match &property.formula {
        Formula::Unary(Unary::Ef | Unary::AgNot, _) | Formula::Binary(Binary::Eu | Binary::Ew, ..) => {
            (reach(&hold, &goal)?, "which satisfies the predicate")
        }
        Formula::Unary(Unary::Ag, _) => (reach(&all, &complement(&goal))?, "which breaks the predicate"),
        Formula::DeadlockFree => (reach(&all, &solver.deadlocks())?, "where no edge is enabled, now or later"),
        Formula::Binary(Binary::Aw | Binary::Ar, ..) => {
            (reach(&complement(&goal), &solver.breaches(&hold, &goal))?, "which is a deadlock or breaks the predicate")
        }
        Formula::Unary(Unary::Af, _) | Formula::Binary(Binary::Au, ..) => {
            escape(solver, &hold, &complement(&solver.inevitable(&hold, &goal, Reading::New)))?
        }
        Formula::Unary(Unary::Eg, _) => {
            escape(solver, &hold, &complement(&solver.inevitable(&hold, &complement(&goal), Reading::New)))?
        }
        Formula::CycleThrough(goals) => {
            let (cycle, first) = (solver.cycle_through(goals).ok()??, solver.nodes(goals.first()?).ok()?);
            let anchor = *cycle.iter().filter(|&&node| first[node]).min()?;
            lasso(solver, anchor, &all)?
        }
        Formula::Unary(Unary::Win, _) => {
            let won = solver.winning(&goal, game);
            match within(solver, solver.graph.initial(), &won, |node| goal[node]) {
                Some(play) => (play, "the goal; the environment cannot leave the winning positions on the way"),
                None => escape(solver, &all, &complement(&won))?,
            }
        }
        _ => return None,
    };
    narrate(solver, &path).map(|run| format!("{run}, {ending}."))
}

/// Breadth first, with delays for free, so that the run takes few edges.
fn shortest(
    solver: &Solver<'_>,
    from: impl Iterator<Item = NodeId>,
    allowed: impl Fn(NodeId, Option<Step>) -> bool,
    is_end: impl Fn(NodeId) -> bool,
) -> Option<Path> {
    let graph = solver.graph;
    let mut came_from: Vec<Option<(Option<Step>, NodeId)>> = vec![None; graph.nodes.len()];
    let mut queue: VecDeque<_> = from.map(|node| (node, None, node)).collect();
    while let Some((node, step, source)) = queue.pop_front() {
        if came_from[node].is_some() {
            continue;
        }
        came_from[node] = Some((step, source));
        if is_end(node) {
            let backwards = std::iter::successors(Some(node), |&node| {
                came_from[node].map(|(_, source)| source).filter(|source| *source != node)
            });
            let mut path: Path = backwards.map(|node| (came_from[node].and_then(|(step, _)| step), node)).collect();
            path.reverse();
            return Some(path);
        }
        queue.extend(
            graph
                .steps(node)
                .iter()
                .filter(|step| allowed(node, Some(**step)))
                .map(|step| (step.target, Some(*step), node)),
        );
        graph
            .later(node)
            .filter(|_| allowed(node, None))
            .into_iter()
            .for_each(|later| queue.push_front((later, None, node)));
    }
    None
}

/// A path that never leaves `inside`.
fn within(
    solver: &Solver<'_>,
    from: impl Iterator<Item = NodeId>,
    inside: &Nodes,
    is_end: impl Fn(NodeId) -> bool,
) -> Option<Path> {
    let stays = |node, step: Option<Step>| {
        step.map(|step| step.target).or(solver.graph.later(node)).is_some_and(|next| inside[next])
    };
    shortest(solver, from.filter(|&node| inside[node]), stays, is_end)
}

/// A run that stays in `lost` for good. Runs that the two readings of AF agree on come first.
fn escape(solver: &Solver<'_>, hold: &Nodes, lost: &Nodes) -> Option<(Path, &'static str)> {
    let graph = solver.graph;
    let stuck = solver.deadlocks();
    let ending = |is_end: &dyn Fn(NodeId) -> bool, words| Some((within(solver, graph.initial(), lost, is_end)?, words));
    ending(&|node| !hold[node], "which breaks the first predicate")
        .or_else(|| {
            ending(&|node| stuck[node] && graph.later(node).is_none(), "where no edge is enabled, now or later")
        })
        .or_else(|| {
            graph.cycles_within(|node| lost[node]).iter().find_map(|cycle| lasso(solver, *cycle.iter().min()?, lost))
        })
        .or_else(|| {
            ending(&|node| graph.nodes[node].delay == Delay::Diverges, "where nothing stops it from waiting for ever")
        })
}

fn lasso(solver: &Solver<'_>, anchor: NodeId, inside: &Nodes) -> Option<(Path, &'static str)> {
    let graph = solver.graph;
    let mut path = within(solver, graph.initial(), inside, |node| node == anchor)?;
    let firsts = graph
        .steps(anchor)
        .iter()
        .map(|step| (Some(*step), step.target))
        .chain(graph.later(anchor).map(|later| (None, later)));
    let loops =
        firsts.filter_map(|first| Some((first, within(solver, [first.1].into_iter(), inside, |node| node == anchor)?)));
    let (first, rest) = loops.min_by_key(|(_, rest)| rest.len())?;
    path.extend([first].into_iter().chain(rest.into_iter().skip(1)));
    Some((path, "from where it can repeat for ever"))
}

/// Follows the path with concrete clock values, which any point of a region can do.
fn narrate(solver: &Solver<'_>, path: &Path) -> Option<String> {
    let (graph, timed) = (solver.graph, &solver.graph.timed);
    let unit = timed.scale.inverse();
    let start = &graph.nodes[path.first()?.1];
    let slot = Rational::from(i64::from(start.clocks.region.last_rank()) + 1).inverse();
    let value_of =
        |(whole, rank): (u16, u8)| &Rational::from(i64::from(whole)) + &(&Rational::from(i64::from(rank)) * &slot);
    let mut values: Vec<Rational> =
        (0..timed.names.len()).map(|clock| value_of(start.clocks.region.parts(clock))).collect();
    let place = |node: NodeId| {
        solver
            .places
            .get(graph.nodes[node].place)
            .locations
            .iter()
            .map(|location| location.name.as_str())
            .collect::<Vec<_>>()
            .join("|")
    };
    // A clock that starts above its ceiling has no value in the graph, so none is claimed for it.
    let shown = (0..values.len())
        .filter(|&clock| start.clocks.region.is_bounded(clock, &timed.ceilings) && !values[clock].is_zero());
    let initial: String =
        shown.map(|clock| format!(" with {} = {}", timed.names[clock], &values[clock] * &unit)).collect();
    let mut words = vec![format!("A run starts in {}{initial}", place(path.first()?.1))];
    let mut waited = Rational::ZERO;
    let flush = |waited: &mut Rational| {
        Some(std::mem::take(waited)).filter(Rational::is_positive).map(|time| format!("waits {}", &time * &unit))
    };
    for (&(_, source), &(step, node)) in path.iter().zip(path.iter().skip(1)) {
        let from = &graph.nodes[source];
        if let Some(step) = step {
            let fired = solver.places.known_moves(from.place).get(usize::from(step.position))?;
            fired
                .assignments
                .iter()
                .filter_map(|&id| timed.assignments[id])
                .for_each(|(clock, value)| values[clock] = i64::from(value).into());
            words.extend(flush(&mut waited));
            words.push(format!(
                "takes {} to {}",
                fired.action.map_or("a silent edge", |action| action.as_str()),
                place(node)
            ));
        } else {
            let bounded = (0..values.len()).filter(|&clock| from.clocks.region.is_bounded(clock, &timed.ceilings));
            let gaps: Vec<Rational> =
                bounded.map(|clock| &(&values[clock].floor() + &Rational::ONE) - &values[clock]).collect();
            let nearest = gaps.iter().min()?;
            let delay = if gaps.contains(&Rational::ONE) { nearest.half() } else { nearest.clone() };
            values.iter_mut().for_each(|value| *value = &*value + &delay);
            waited = &waited + &delay;
        }
    }
    words.extend(flush(&mut waited));
    (words.len() <= 2 * MOST_EDGES).then(|| words.join(", "))
}
