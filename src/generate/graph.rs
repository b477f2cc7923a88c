//! GraphGen: a spanning tree from the initial location, then random edges up to each outdegree. Or a ladder.

use super::Dice;
use super::schema::Schema;

/// How the locations of an automaton are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The paper's.
    Tree,
    /// A row that ends in the goal, with several edges from each location to the next.
    ///
    /// In a tree, one way into a location seldom matters beside another, since a short cut gives the same valuations.
    /// Here each location is met with several zones, and the guards after it tell them apart. So a state that is
    /// wrongly dropped or merged shows in the answer.
    Ladder,
}

/// For each location, the targets of its edges.
pub fn multigraph(schema: &Schema<'_>, dice: &mut Dice) -> Vec<Vec<usize>> {
    let size = schema.locations.draw(dice);
    match schema.shape {
        Shape::Tree => tree(size, schema, dice),
        Shape::Ladder => ladder(size, schema, dice),
    }
}

fn ladder(size: usize, schema: &Schema<'_>, dice: &mut Dice) -> Vec<Vec<usize>> {
    let targets = |location: usize| {
        let ways = if location + 1 < size { schema.specification.outdegree.draw(dice).max(1) } else { 0 };
        let mut targets = vec![location + 1; ways + usize::from(location == 0 && size > 1)];
        if schema.cycles && dice.coin() {
            targets.insert(dice.below(targets.len() + 1), dice.below(location + 1));
        }
        targets
    };
    (0..size).map(targets).collect()
}

fn tree(size: usize, schema: &Schema<'_>, dice: &mut Dice) -> Vec<Vec<usize>> {
    let mut targets = vec![Vec::new(); size];
    if schema.specification.all_reachable.happens(dice) {
        for location in 1..size {
            targets[dice.below(location)].push(location);
        }
    }
    for (location, targets) in targets.iter_mut().enumerate() {
        let outdegree = schema.specification.outdegree.draw(dice);
        let first = if schema.cycles { 0 } else { location + 1 };
        while targets.len() < outdegree && first < size {
            targets.push(first + dice.below(size - first));
        }
        // Or the order of exploration would always follow the tree.
        for last in (1..targets.len()).rev() {
            targets.swap(last, dice.below(last + 1));
        }
    }
    targets
}
