//! An automaton as SVG: its locations in a row, with arcs forward above them and arcs back below.
//!
//! Witnesses are a few locations with many loops and parallel edges, which layered layouts draw badly.

use std::fmt::Write;

use super::diagram::{dashed, drawable};
use crate::model::{Automaton, Model};

const CHARACTER: f64 = 8.0;
const LINE: f64 = 16.0;
const PADDING: f64 = 12.0;
/// The room for the arrow into the initial location.
const ENTRY: f64 = 30.0;

/// A location's box: its centre on the row, and half its width and height.
struct Place {
    x: f64,
    half: (f64, f64),
}

struct Link {
    from: usize,
    to: usize,
    label: Vec<String>,
    dashed: bool,
    /// The first edge from a location to its right neighbour needs no arc.
    straight: bool,
}

fn size(lines: &[String]) -> (f64, f64) {
    (lines.iter().map(String::len).max().unwrap_or(0) as f64 * CHARACTER, lines.len() as f64 * LINE)
}

/// The elements so far, and the box around them.
struct Canvas {
    body: String,
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl Canvas {
    fn add(&mut self, (x, y): (f64, f64), (half_width, half_height): (f64, f64), element: std::fmt::Arguments<'_>) {
        (self.left, self.right) = (self.left.min(x - half_width), self.right.max(x + half_width));
        (self.top, self.bottom) = (self.top.min(y - half_height), self.bottom.max(y + half_height));
        let _ = self.body.write_fmt(element);
    }

    fn text(&mut self, x: f64, y: f64, lines: &[String]) {
        let (width, height) = size(lines);
        for (row, line) in lines.iter().enumerate() {
            let Ok(line) = askama::filters::escape(line, askama::filters::Html);
            let baseline = y - height / 2.0 + LINE * (row as f64 + 0.75);
            self.add(
                (x, y),
                (width / 2.0, height / 2.0),
                format_args!(r#"<text x="{x:.0}" y="{baseline:.0}">{line}</text>"#),
            );
        }
    }

    fn arrow(&mut self, farthest: (f64, f64), dashed: bool, path: &str) {
        self.add(
            farthest,
            (0.0, 0.0),
            format_args!(r#"<path class="edge{}" d="{path}"/>"#, if dashed { " dashed" } else { "" }),
        );
    }
}

/// One `<svg>` for each automaton. The page's style sheet gives the colours.
pub fn svg(model: &Model) -> Vec<String> {
    model.automata.iter().filter(|_| drawable(model)).map(|automaton| draw(model, automaton)).collect()
}

fn draw(model: &Model, automaton: &Automaton) -> String {
    let mut links: Vec<Link> = Vec::new();
    for (from, location) in automaton.locations.iter().enumerate() {
        for (edge, to) in location.edges.iter().filter_map(|edge| Some((edge, automaton.position(&edge.target)?))) {
            let straight = to == from + 1 && !links.iter().any(|link| link.straight && link.from == from);
            links.push(Link { from, to, label: model.edge_label(edge), dashed: dashed(model, edge), straight });
        }
    }
    let mut canvas = Canvas { body: String::new(), left: 0.0, right: 0.0, top: 0.0, bottom: 0.0 };
    let (mut places, mut edge_of_row) = (Vec::new(), ENTRY);
    for (position, location) in automaton.locations.iter().enumerate() {
        let label = model.location_label(location);
        let (width, height) = size(&label);
        let (x, half) =
            (edge_of_row + width / 2.0 + PADDING * 1.5, (width / 2.0 + PADDING * 1.5, height / 2.0 + PADDING));
        let class = if location.accepting { "accepting" } else { "location" };
        for inset in [0.0, 4.0].into_iter().take(1 + usize::from(location.accepting)) {
            let (width, height) = (2.0 * (half.0 - inset), 2.0 * (half.1 - inset));
            canvas.add(
                (x, 0.0),
                half,
                format_args!(
                    r#"<rect class="{class}" x="{}" y="{}" width="{width}" height="{height}" rx="{}"/>"#,
                    x - width / 2.0,
                    -height / 2.0,
                    16.0 - inset
                ),
            );
        }
        canvas.text(x, 0.0, &label);
        if location.name == automaton.initial {
            let (start, end) = if position == 0 { (0.0, 0.0) } else { (ENTRY, half.1 / 2.0) };
            canvas.arrow((x, start), false, &format!("M {} {start} L {} {end}", x - half.0 - ENTRY, x - half.0));
        }
        let beside = links.iter().filter(|link| link.from.min(link.to) == position).map(|link| size(&link.label).0);
        edge_of_row = x + half.0 + beside.fold(2.0 * PADDING, f64::max) + 3.0 * PADDING;
        places.push(Place { x, half });
    }
    draw_links(&mut canvas, &places, links);
    let Canvas { body, left, right, top, bottom } = canvas;
    let (width, height) = (right - left + 8.0, bottom - top + 8.0);
    format!(
        r#"<svg role="img" aria-label="the automaton" viewBox="{:.0} {:.0} {width:.0} {height:.0}" width="{width:.0}">{body}</svg>"#,
        left - 4.0,
        top - 4.0
    )
}

fn draw_links(canvas: &mut Canvas, places: &[Place], mut links: Vec<Link>) {
    // Short arcs first, so that each can clear the labels of those that it spans.
    links.sort_by_key(|link| (link.from.abs_diff(link.to), !link.straight));
    // Of each drawn edge: whether it is above the row, its span in half steps, and how far out its label reaches.
    let mut drawn: Vec<(bool, usize, usize, f64)> = Vec::new();
    for link in links {
        let (source, target, label_height) = (&places[link.from], &places[link.to], size(&link.label).1);
        let (above, first, last) = (link.to >= link.from, link.from.min(link.to), link.from.max(link.to));
        let (low, high) = if first == last { (2 * first, 2 * first) } else { (2 * first + 1, 2 * last - 1) };
        let middle = (source.x + target.x) / 2.0;
        let distance = if link.straight {
            let (start, end) = (source.x + source.half.0, target.x - target.half.0);
            canvas.arrow((end, 0.0), link.dashed, &format!("M {start} 0 H {end}"));
            canvas.text((start + end) / 2.0, -4.0 - label_height / 2.0, &link.label);
            0.0
        } else {
            let spanned = drawn
                .iter()
                .filter(|(side, start, end, _)| *side == above && *start <= high && low <= *end)
                .map(|(.., reach)| *reach);
            let distance = spanned.chain(places[first..=last].iter().map(|place| place.half.1)).fold(0.0, f64::max)
                + 2.0 * PADDING;
            let sign = if above { -1.0 } else { 1.0 };
            // A loop opens outward, and any other arc starts on the side that faces its target.
            let (shift, bulge) = if first == last { (-PADDING, distance * 0.7) } else { (-sign * PADDING * 1.5, 0.0) };
            let (start, end, pull) = (
                source.x + shift,
                target.x - shift,
                sign * (4.0 * distance - (source.half.1 + target.half.1) / 2.0) / 3.0,
            );
            let path = format!(
                "M {start} {} C {:.0} {pull:.0} {:.0} {pull:.0} {end} {}",
                sign * source.half.1,
                start - bulge,
                end + bulge,
                sign * target.half.1
            );
            canvas.arrow((middle, sign * distance), link.dashed, &path);
            canvas.text(middle, sign * (distance + 4.0 + label_height / 2.0), &link.label);
            distance
        };
        drawn.push((above, low, high, distance + label_height));
    }
}
