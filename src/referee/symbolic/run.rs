//! A timed run to the end that a search found, which a reader can follow by hand.

use super::graph::{Graph, NodeId};
use super::search::Search;
use super::shape::Shape;
use super::system::{System, rate};
use super::work::Attempt;
use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Point, Rational};
use crate::referee::discrete::PlaceId;

/// A longer run convinces nobody.
const MOST_EDGES: usize = 40;

/// The places of a run, each with the position of the move that leaves it. The last has none.
type Path = Vec<(PlaceId, Option<usize>)>;

pub fn describe<S: Shape>(
    system: &mut System<'_, '_, S>,
    mut graph: Graph<S>,
    search: &Search,
) -> Attempt<Option<String>> {
    let Some(end) = search.run(system, &mut graph)? else { return Ok(None) };
    let (path, place) = (path_to(&graph, end), graph.nodes[end].place);
    let site = system.site(place)?;
    let Some(allowed) = system.all(&site.invariant)?.filter(|_| path.len() <= MOST_EDGES) else { return Ok(None) };
    for last in search.ends(system, place, &allowed)?.parts() {
        if let Some(stops) = stops(system, &graph.start, &path, last.clone())? {
            return Ok(narrate(system, &path, &stops).map(|run| format!("{run}, {}.", search.ending)));
        }
    }
    Ok(None)
}

fn path_to<S>(graph: &Graph<S>, end: NodeId) -> Path {
    let parents = std::iter::successors(graph.nodes[end].parent, |arc| graph.nodes[arc.node].parent);
    let mut path = vec![(graph.nodes[end].place, None)];
    path.extend(parents.map(|arc| (graph.nodes[arc.node].place, Some(arc.jump))));
    path.reverse();
    path
}

/// The values to start with, then those to wait for in each place. `None` if the path does not lead to `last`.
fn stops<S: Shape>(system: &mut System<'_, '_, S>, start: &S, path: &Path, last: S) -> Attempt<Option<Vec<Convex>>> {
    let (mut stops, mut entry) = (Vec::new(), last);
    for &(place, leaving) in path.iter().rev() {
        let site = system.site(place)?;
        let stop = match (leaving, system.all(&site.invariant)?) {
            (Some(jump), Some(allowed)) => {
                let jumps = system.jumps(place)?;
                system.before(&jumps[jump], &allowed, &entry)?
            }
            _ => Some(entry),
        };
        let Some(stop) = stop else { return Ok(None) };
        let Some(earlier) = system.past(&site, stop.clone())?.cut(&site.invariant, system.work)? else {
            return Ok(None);
        };
        stops.push(stop);
        entry = earlier;
    }
    let Some(first) = start.meet(&entry, system.work)? else { return Ok(None) };
    let written = |shape: &S| Ok(shape.rows()?.iter().map(|row| system.frame.atom(row)).collect());
    [first].iter().chain(stops.iter().rev()).map(written).collect::<Attempt<_>>().map(Some)
}

fn narrate<S: Shape>(system: &System<'_, '_, S>, path: &Path, stops: &[Convex]) -> Option<String> {
    let (places, clocks) = (&*system.places, &system.frame.clocks);
    let named = |place| {
        let names: Vec<&str> = places.get(place).locations.iter().map(|location| location.name.as_str()).collect();
        names.join("|")
    };
    let mut values = stops.first()?.simple_point()?.over(clocks);
    let shifted: Point = values
        .iter()
        .filter(|(_, value)| !value.is_zero())
        .map(|(clock, value)| (clock.clone(), value.clone()))
        .collect();
    let with = if shifted.is_empty() { String::new() } else { format!(" with {shifted}") };
    let mut words = vec![format!("A run starts in {}{with}", named(path.first()?.0))];
    // No name in a model has a space.
    let delay = Name::from("the delay");
    for (&(place, leaving), stop) in path.iter().zip(stops.iter().skip(1)) {
        let later = |clock: &Name| {
            let rate = rate(places.get(place), clock).unwrap_or(Rational::ONE);
            Linear::from(values.value(clock)).plus_times(&rate, &(&delay).into())
        };
        let delays = stop.map(|linear| linear.substitute(&|clock| Some(later(clock))));
        let waited = delays.and([Atom::new(&delay, Comparison::AtLeast, 0)]).interval(&delay)?.simplest();
        let at = Point::default().with(&delay, waited.clone());
        values = clocks.iter().map(|clock| (clock.clone(), later(clock).evaluate(&at))).collect();
        words.extend(waited.is_positive().then(|| format!("waits {waited}")));
        let Some(fired) = leaving.and_then(|position| places.known_moves(place).get(position)) else { break };
        for (&id, value) in fired.assignments.iter().zip(&fired.values) {
            let value = value.at(&system.frame.valuation).evaluate(&values);
            values = values.with(places.assignments[id].0, value);
        }
        let action = fired.action.map_or("a silent edge", |action| action.as_str());
        words.push(format!("takes {action} to {}", named(fired.target)));
    }
    Some(words.join(", "))
}
