//! The tiles of a cartography, in its `.res` file.

use super::{Answer, Soundness, field};
use crate::constraint::Point;
use crate::profile::{self, Field};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tile {
    pub reference: Point,
    pub answer: Answer,
}

/// `None` if a tile is unreadable.
pub(crate) fn read_tiles(result: &str) -> Option<Vec<Tile>> {
    result.split("Tile #").skip(1).map(tile).collect()
}

fn tile(text: &str) -> Option<Tile> {
    let (reference, rest) = text.split_once(':')?.1.split_once(':')?;
    let value = |equation: &str| {
        let (name, value) = equation.split_once('=')?;
        Some((name.trim().into(), value.trim().parse().ok()?))
    };
    // The heading of the constraint, such as `K1`, is the last word.
    let reference = reference.rsplit_once(char::is_whitespace)?.0.split('&').map(value).collect::<Option<_>>()?;
    let set = rest.split_once("---")?.0.parse().ok()?;
    let soundness = Soundness::labelled(field(rest, profile::active().field(Field::Soundness))?)?;
    Some(Tile { reference, answer: Answer { set, soundness, warned: false } })
}
