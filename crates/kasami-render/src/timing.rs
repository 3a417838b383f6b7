//! How the time of one task grows with the input.

use std::io::{self, Write};

use kasami::explore::timing::{Curve, Point, Stop};
use serde_json::json;

use crate::phrases::{counted, duration, flag_of, size};
use crate::plot::Series;
use crate::style::{STRONG, paint};

/// Writes the name of a curve and the heads of its columns.
pub fn write_heading(
    out: &mut dyn Write,
    colour: bool,
    curve: &Curve,
    threads: usize,
) -> io::Result<()> {
    writeln!(out, "{}", paint(colour, STRONG, &name(curve, threads)))?;
    writeln!(out, "{:>10} {:>10} {:>12}  verdict", "length", "time", "peak memory")
}

/// Writes one row, so that each can appear as soon as it is measured.
pub fn write_point(out: &mut dyn Write, point: Point) -> io::Result<()> {
    let (time, memory) = (duration(point.seconds), size(point.peak_memory));
    let verdict = if point.is_accepted { "accepted" } else { "rejected" };
    writeln!(out, "{:>10} {time:>10} {memory:>12}  {verdict}", point.length)
}

/// Writes why the curve ended early, if it did, and its exponent.
pub fn write_summary(out: &mut dyn Write, curve: &Curve) -> io::Result<()> {
    if let Some(stop) = curve.stopped() {
        writeln!(out, "  stopped: {}", reason(stop))?;
    }
    match curve.exponent() {
        Some(exponent) => writeln!(out, "  time grows as n^{exponent:.2}"),
        None => Ok(()),
    }
}

/// Writes the whole curve as JSON.
pub fn write_json(out: &mut dyn Write, curve: &Curve, threads: usize) -> io::Result<()> {
    let run = |point: &Point| {
        json!({
            "length": point.length,
            "seconds": point.seconds,
            "peak_memory": point.peak_memory,
            "accepted": point.is_accepted,
        })
    };
    let object = json!({
        "engine": curve.task().name(),
        "threads": threads,
        "exponent": curve.exponent(),
        "stopped": curve.stopped().map(reason),
        "runs": curve.points().iter().map(run).collect::<Vec<_>>(),
    });
    writeln!(out, "{object}")
}

/// The curve as a line of a [plot](crate::plot).
pub fn series(curve: &Curve, threads: usize) -> Series {
    let points = curve.points().iter().map(|point| (point.length as f64, point.seconds));
    Series { name: name(curve, threads), points: points.collect() }
}

fn name(curve: &Curve, threads: usize) -> String {
    match curve.task() {
        task if task.uses_threads() => {
            format!("{}, {}", task.name(), counted(threads as u64, "thread"))
        }
        task => task.name().to_owned(),
    }
}

fn reason(stop: &Stop) -> String {
    match stop {
        Stop::TooSlow(length) => format!("length {length} would take longer than --max-run"),
        Stop::Limit(length, error) => {
            let flag = error.limit().and_then(flag_of).map(|flag| format!(" ({flag})"));
            format!("at length {length}, {error}{}", flag.unwrap_or_default())
        }
        other => format!("{other:?}"),
    }
}
