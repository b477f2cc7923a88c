//! Automata as pictures: Mermaid for GitHub, and SVG for the HTML report.

use std::fmt::Write;

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::{LineStyleKind, StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use crate::model::{Automaton, Control, Edge, Model};

/// A larger picture helps nobody.
const MOST_PARTS: usize = 40;
const FONT_SIZE: usize = 13;
const CHARACTER_WIDTH: f64 = 8.0;
const LINE_HEIGHT: f64 = 16.0;

fn drawable(model: &Model) -> bool {
    model.locations().count() + model.edges().count() <= MOST_PARTS
}

/// In a game, the environment's edges are dashed.
fn dashed(model: &Model, edge: &Edge) -> bool {
    model.control != Control::default() && !model.control.owns(edge.action.as_ref())
}

pub fn mermaid(model: &Model) -> Option<String> {
    let label = |lines: Vec<String>| {
        lines
            .iter()
            .map(|line| line.replace('&', "#amp;").replace('<', "#lt;").replace('>', "#gt;"))
            .collect::<Vec<_>>()
            .join("<br>")
    };
    let mut lines = vec!["flowchart LR".to_owned()];
    for (member, automaton) in model.automata.iter().enumerate() {
        let node = |name| format!("n{member}_{}", automaton.position(name).unwrap_or(0));
        lines.push(format!("  start{member}[\"{}\"]:::start --> {}", automaton.name, node(&automaton.initial)));
        for location in &automaton.locations {
            let (open, close) = if location.accepting { ("(((", ")))") } else { ("([", "])") };
            lines.push(format!("  {}{open}\"{}\"{close}", node(&location.name), label(model.location_label(location))));
            for edge in &location.edges {
                let text = Some(label(model.edge_label(edge)))
                    .filter(|text| !text.is_empty())
                    .map_or(String::new(), |text| format!("|\"{text}\"|"));
                lines.push(format!(
                    "  {} {}{text} {}",
                    node(&location.name),
                    if dashed(model, edge) { "-.->" } else { "-->" },
                    node(&edge.target)
                ));
            }
        }
    }
    lines.push("  classDef start fill:none,stroke:none".into());
    drawable(model).then(|| lines.join("\n"))
}

/// One `<svg>` for each automaton. The page's style sheet gives the colours.
///
/// The layout crate reports trouble by panicking, and a missing picture must not cost a run its reports.
pub fn svg(model: &Model) -> Vec<String> {
    model
        .automata
        .iter()
        .filter(|_| drawable(model))
        .filter_map(|automaton| std::panic::catch_unwind(|| draw(model, automaton)).ok())
        .collect()
}

fn draw(model: &Model, automaton: &Automaton) -> String {
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let look = || StyleAttr { font_size: FONT_SIZE, ..StyleAttr::simple() };
    let mut add = |lines: &[String], class: &str| {
        let extent = extent(lines.iter().map(String::as_str)).add(Point::new(24.0, 18.0));
        graph.add_node(Element::create_with_properties(
            ShapeKind::new_box(&lines.join("\n")),
            look(),
            Orientation::LeftToRight,
            extent,
            class,
        ))
    };
    let start = add(&[automaton.name.to_string()], "start");
    let nodes: Vec<_> = automaton
        .locations
        .iter()
        .map(|location| add(&model.location_label(location), if location.accepting { "accepting" } else { "location" }))
        .collect();
    let node = |name| nodes.get(automaton.position(name)?).copied();
    node(&automaton.initial).into_iter().for_each(|initial| graph.add_edge(Arrow::simple(""), start, initial));
    for (location, &source) in automaton.locations.iter().zip(&nodes) {
        for (edge, target) in location.edges.iter().filter_map(|edge| Some((edge, node(&edge.target)?))) {
            let line_style = if dashed(model, edge) { LineStyleKind::Dashed } else { LineStyleKind::Normal };
            graph.add_edge(
                Arrow { line_style, look: look(), ..Arrow::simple(&model.edge_label(edge).join("\n")) },
                source,
                target,
            );
        }
    }
    let mut canvas = Canvas { body: String::new(), low: Point::splat(f64::MAX), high: Point::splat(f64::MIN) };
    // Only the plain placement: the refined one fails its own assertions on some graphs.
    graph.do_it(false, false, true, &mut canvas);
    let (corner, size) = (canvas.low.sub(Point::splat(6.0)), canvas.high.sub(canvas.low).add(Point::splat(12.0)));
    format!(
        r#"<svg role="img" aria-label="the automaton" viewBox="{:.0} {:.0} {w:.0} {:.0}" width="{w:.0}">{}</svg>"#,
        corner.x,
        corner.y,
        size.y,
        canvas.body,
        w = size.x
    )
}

fn extent<'a>(lines: impl Iterator<Item = &'a str>) -> Point {
    lines.fold(Point::zero(), |size, line| {
        Point::new(size.x.max(line.len() as f64 * CHARACTER_WIDTH), size.y + LINE_HEIGHT)
    })
}

/// Our own back end, because the crate's writes fixed colours.
struct Canvas {
    body: String,
    low: Point,
    high: Point,
}

impl Canvas {
    fn add(&mut self, corner: Point, size: Point, element: std::fmt::Arguments<'_>) {
        self.low = Point::new(self.low.x.min(corner.x), self.low.y.min(corner.y));
        self.high = Point::new(self.high.x.max(corner.x + size.x), self.high.y.max(corner.y + size.y));
        let _ = self.body.write_fmt(element);
    }
}

impl RenderBackend for Canvas {
    fn draw_rect(&mut self, corner: Point, size: Point, _: &StyleAttr, class: Option<String>, _: Option<ClipHandle>) {
        let class = class.unwrap_or_default();
        for inset in [0.0, 4.0].into_iter().take(if class == "accepting" { 2 } else { 1 }) {
            let (at, inner) = (corner.add(Point::splat(inset)), size.sub(Point::splat(2.0 * inset)));
            self.add(
                corner,
                size,
                format_args!(
                    r#"<rect class="{class}" x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{}"/>"#,
                    at.x,
                    at.y,
                    inner.x,
                    inner.y,
                    14.0 - inset
                ),
            );
        }
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        let size = extent(text.lines());
        let corner = centre.sub(size.scale(0.5));
        for (row, line) in text.lines().enumerate() {
            let Ok(line) = askama::filters::escape(line, askama::filters::Html);
            self.add(
                corner,
                size,
                format_args!(
                    r#"<text x="{:.1}" y="{:.1}">{line}</text>"#,
                    centre.x,
                    corner.y + LINE_HEIGHT * (row as f64 + 0.75)
                ),
            );
        }
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        dashed: bool,
        (at_start, at_end): (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let [(from, leaving), (entering, to), rest @ ..] = path else { return };
        let xy = |point: &Point| format!("{:.1} {:.1}", point.x, point.y);
        let onward: String = rest.iter().map(|(entering, to)| format!(" S {} {}", xy(entering), xy(to))).collect();
        let classes: String = [(dashed, " dashed"), (at_start, " tail"), (at_end, " head")]
            .into_iter()
            .filter_map(|(on, class)| on.then_some(class))
            .collect();
        path.iter()
            .skip(1)
            .for_each(|(_, through)| self.add(through.sub(Point::splat(12.0)), Point::splat(24.0), format_args!("")));
        self.add(
            *from,
            Point::zero(),
            format_args!(
                r#"<path class="edge{classes}" d="M {} C {} {} {}{onward}"/>"#,
                xy(from),
                xy(leaving),
                xy(entering),
                xy(to)
            ),
        );
    }

    // Boxes and arrows need none of the rest.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
