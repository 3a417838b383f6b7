//! A log-log plot of time against length, as SVG.

use std::fmt::{self, Write};

use crate::phrases::duration;
use crate::svg::escape;

const WIDTH: f64 = 800.0;
const HEIGHT: f64 = 440.0;
const LEFT: f64 = 72.0;
const RIGHT: f64 = 590.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 388.0;

/// Colours that most colour-blind readers tell apart. The markers differ too.
const COLOURS: [&str; 9] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255",
    "#999933",
];
const MARKERS: [&str; 4] = [
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "m-3-3h6v6h-6z",
    "m0-4.5l4 7.5h-8z",
    "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
];

/// One line of the plot.
#[derive(Clone, Debug)]
pub struct Series {
    /// What the legend calls it.
    pub name: String,
    /// Lengths and seconds. A point that is not positive is left out.
    pub points: Vec<(f64, f64)>,
}

impl Series {
    fn shown(&self) -> impl Iterator<Item = (f64, f64)> {
        self.points.iter().copied().filter(|&(x, y)| x > 0.0 && y > 0.0 && (x * y).is_finite())
    }
}

/// The plot. It has a background of its own, so that it reads on a dark page too.
pub fn svg(title: &str, series: &[Series]) -> String {
    let mut out = String::new();
    draw(&mut out, title, series).expect("writing to a string cannot fail");
    out
}

/// Whole powers of `base`, laid out between two coordinates.
struct Axis {
    base: f64,
    low: i32,
    high: i32,
    from: f64,
    to: f64,
}

impl Axis {
    fn new(base: f64, values: impl Iterator<Item = f64>, from: f64, to: f64) -> Self {
        let powers: Vec<f64> = values.map(|value| value.log(base)).collect();
        // The margin keeps a power of the base, with its rounding error, on the edge.
        let low = (powers.iter().copied().reduce(f64::min).unwrap_or(0.0) + 1e-9).floor() as i32;
        let high = (powers.iter().copied().reduce(f64::max).unwrap_or(0.0) - 1e-9).ceil() as i32;
        Self { base, low, high: high.max(low + 1), from, to }
    }

    fn place(&self, value: f64) -> f64 {
        let share = (value.log(self.base) - f64::from(self.low)) / f64::from(self.high - self.low);
        self.from + share * (self.to - self.from)
    }

    fn ticks(&self, most: usize) -> impl Iterator<Item = f64> {
        let step = ((self.high - self.low) as usize).div_ceil(most);
        (self.low..=self.high).step_by(step).map(|power| self.base.powi(power))
    }
}

fn draw(out: &mut String, title: &str, series: &[Series]) -> fmt::Result {
    let points = || series.iter().flat_map(Series::shown);
    let across = Axis::new(2.0, points().map(|point| point.0), LEFT, RIGHT);
    let up = Axis::new(10.0, points().map(|point| point.1), BOTTOM, TOP);

    let title = escape(title);
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12" fill="#222">
<title>{title}</title>
<rect width="100%" height="100%" rx="6" fill="#fff"/>
<text x="{LEFT}" y="26" font-size="15" font-weight="bold">{title}</text>"##
    )?;
    draw_axes(out, &across, &up)?;
    for (index, line) in series.iter().enumerate() {
        let (colour, marker) = (COLOURS[index % COLOURS.len()], MARKERS[index % MARKERS.len()]);
        let placed =
            line.shown().map(|(x, y)| format!("{:.1} {:.1}", across.place(x), up.place(y)));
        let placed: Vec<String> = placed.collect();
        let (x, y) = (RIGHT + 16.0, TOP + 8.0 + 20.0 * index as f64);
        let path = if placed.is_empty() { String::new() } else { format!("M{}", placed.join("L")) };
        let marks: String = placed.iter().map(|at| format!("M{at}{marker}")).collect();
        writeln!(
            out,
            r#"<path d="{path}M{x} {y}h24" fill="none" stroke="{colour}" stroke-width="2"/>
<path d="{marks}M{} {y}{marker}" fill="{colour}"/>
<text x="{}" y="{y}" dy="4">{}</text>"#,
            x + 12.0,
            x + 30.0,
            escape(&line.name)
        )?;
    }
    writeln!(out, "</svg>")
}

fn draw_axes(out: &mut String, across: &Axis, up: &Axis) -> fmt::Result {
    for length in across.ticks(9) {
        let x = across.place(length);
        writeln!(
            out,
            r##"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="#e4e4e4"/><text x="{x:.1}" y="{BOTTOM}" dy="18" text-anchor="middle">{length}</text>"##
        )?;
    }
    for seconds in up.ticks(12) {
        let (y, label) =
            (up.place(seconds), duration(seconds).replace(".00", "").replace(".0", ""));
        writeln!(
            out,
            r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#e4e4e4"/><text x="{LEFT}" y="{y:.1}" dx="-8" dy="4" text-anchor="end">{label}</text>"##
        )?;
    }
    writeln!(
        out,
        r##"<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="#666"/>
<text x="{}" y="{BOTTOM}" dy="39" text-anchor="middle">input length</text>"##,
        f64::midpoint(LEFT, RIGHT)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_land_on_logarithmic_axes() {
        let points = vec![(16.0, 1e-6), (0.0, 1.0), (32.0, 1e-5), (64.0, 1e-4)];
        let plot = svg("<a>", &[Series { name: "x&y".to_owned(), points }]);
        for part in ["M72.0 388.0L331.0 216.0L590.0 44.0", ">10 µs<", "&lt;a&gt;", "x&amp;y"] {
            assert!(plot.contains(part), "no {part} in {plot}");
        }
    }
}
