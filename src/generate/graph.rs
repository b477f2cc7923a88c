//! GraphGen: a spanning tree from the initial location, then random edges up to each outdegree.

use super::Dice;
use super::schema::Schema;

/// For each location, the targets of its edges.
pub fn multigraph(schema: &Schema<'_>, dice: &mut Dice) -> Vec<Vec<usize>> {
    let size = schema.locations.draw(dice);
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
