//! A claimed set of one or two parameters, with the valuation that refutes it, as SVG.

use crate::constraint::{Atom, Comparison, Convex, Name, Point, Rational, Union};

const SIDE: f64 = 220.0;
const MARGIN: f64 = 34.0;
/// The height of the band that stands for a set of one parameter.
const BAND: f64 = 26.0;
const MOST_PARTS: usize = 40;

struct Frame<'a> {
    axes: Vec<&'a Name>,
    low: i64,
    high: i64,
}

/// `None` unless the valuation has one or two parameters.
pub fn svg(claimed: &Union, refuting: &Point) -> Option<String> {
    let axes: Vec<&Name> = refuting.iter().map(|(name, _)| name).collect();
    let plain_name = |name: &&Name| name.as_str().chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !(1..=2).contains(&axes.len())
        || !axes.iter().all(plain_name)
        || claimed.parts().len() > MOST_PARTS
        || !claimed.names().iter().all(|name| axes.contains(name))
    {
        return None;
    }
    let corners: Vec<Point> =
        claimed.parts().iter().flat_map(|part| vertices(part, &axes)).chain([refuting.clone()]).collect();
    let values = || {
        corners
            .iter()
            .flat_map(Point::iter)
            .filter_map(|(_, value)| value.floor().to_integer())
            .map(|value| value.clamp(-1 << 40, 1 << 40))
    };
    let frame = Frame { low: values().min().unwrap_or(0).min(0), high: values().max().unwrap_or(0).max(1) + 2, axes };
    let height = frame.height();
    let regions: String = claimed.parts().iter().map(|part| frame.region(part)).collect();
    let (x, y) = frame.place(refuting);
    Some(format!(
        r#"<svg role="img" aria-label="the claimed valuations" viewBox="0 0 {w} {}" width="{w}">{}{regions}<circle class="refuting" cx="{x:.1}" cy="{y:.1}" r="5"/></svg>"#,
        height + 1.5 * MARGIN,
        frame.grid(),
        w = SIDE + 2.0 * MARGIN,
    ))
}

/// The corners of the closure of a set.
fn vertices(part: &Convex, axes: &[&Name]) -> Vec<Point> {
    let closure: Convex = part.atoms().iter().map(Atom::closed).collect();
    let lines: Vec<Atom> = part.atoms().iter().take(24).map(|atom| atom.compared(Comparison::Equal)).collect();
    let meetings = lines
        .iter()
        .enumerate()
        .flat_map(|(position, first)| lines.iter().skip(position).map(move |second| [first.clone(), second.clone()]));
    meetings
        .filter_map(|pair| closure.clone().and(pair).simple_point())
        .map(|point| point.over(axes.iter().copied()))
        .collect()
}

impl Frame<'_> {
    fn height(&self) -> f64 {
        if self.axes.len() == 2 { SIDE } else { BAND }
    }

    fn offset(&self, value: f64) -> f64 {
        SIDE * (value - self.low as f64) / (self.high - self.low) as f64
    }

    fn place(&self, point: &Point) -> (f64, f64) {
        let along = |axis: usize| self.axes.get(axis).map(|name| self.offset(point.value(name).approximate()));
        (MARGIN + along(0).unwrap_or(0.0), MARGIN / 2.0 + self.height() - along(1).unwrap_or(BAND / 2.0))
    }

    fn grid(&self) -> String {
        let (top, bottom) = (MARGIN / 2.0, MARGIN / 2.0 + self.height());
        let mut svg = String::new();
        for tick in (self.low..=self.high).step_by(((self.high - self.low) / 7 + 1) as usize) {
            let offset = self.offset(tick as f64);
            svg += &format!(
                r#"<path class="grid" d="M {x:.1} {top} V {bottom}"/><text x="{x:.1}" y="{}">{tick}</text>"#,
                bottom + 16.0,
                x = MARGIN + offset
            );
            if self.axes.len() == 2 {
                svg += &format!(
                    r#"<path class="grid" d="M {MARGIN} {:.1} h {SIDE}"/><text x="{}" y="{:.1}">{tick}</text>"#,
                    bottom - offset,
                    MARGIN - 14.0,
                    bottom - offset + 4.0
                );
            }
        }
        let places = [(MARGIN + SIDE + 18.0, bottom + 4.0), (MARGIN, top - 6.0)];
        self.axes
            .iter()
            .zip(places)
            .fold(svg, |svg, (name, (x, y))| svg + &format!(r#"<text class="axis" x="{x}" y="{y}">{name}</text>"#))
    }

    /// The part within the frame. A boundary that the set excludes is dashed.
    fn region(&self, part: &Convex) -> String {
        let sides = self.axes.iter().flat_map(|&name| {
            [Atom::new(name, Comparison::AtLeast, self.low), Atom::new(name, Comparison::AtMost, self.high)]
        });
        let corners = vertices(&part.clone().and(sides), &self.axes);
        let outline = |points: &mut dyn Iterator<Item = &Point>| {
            let heights: &[f64] = if self.axes.len() == 2 { &[0.0] } else { &[-BAND / 2.0, BAND / 2.0] };
            let mut places: Vec<(f64, f64)> = points
                .map(|point| self.place(point))
                .flat_map(|(x, y)| heights.iter().map(move |height| (x, y + height)))
                .collect();
            let count = places.len() as f64;
            let centre =
                places.iter().fold((0.0, 0.0), |sum, place| (sum.0 + place.0 / count, sum.1 + place.1 / count));
            places.sort_by(|a, b| {
                (a.1 - centre.1).atan2(a.0 - centre.0).total_cmp(&(b.1 - centre.1).atan2(b.0 - centre.0))
            });
            places.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")).collect::<String>()
        };
        // A single point has no area to fill.
        if let Some((x, y)) = corners
            .first()
            .filter(|first| self.axes.len() == 2 && corners.iter().all(|corner| corner == *first))
            .map(|only| self.place(only))
        {
            return format!(r#"<circle class="spot" cx="{x:.1}" cy="{y:.1}" r="4"/>"#);
        }
        let border = |atom: &Atom| {
            let points = outline(&mut corners.iter().filter(|corner| atom.linear().evaluate(corner) == Rational::ZERO));
            format!(r#"<polyline class="border{}" points="{points}"/>"#, if atom.is_strict() { " dashed" } else { "" })
        };
        format!(r#"<polygon class="claimed" points="{}"/>"#, outline(&mut corners.iter()))
            + &part.atoms().iter().map(border).collect::<String>()
    }
}
