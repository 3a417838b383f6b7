//! What the pictures share. All text lies on a filled shape, so it reads on light and dark pages.

use std::fmt::{self, Display};
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::line::Piece;

/// The width of a character: a little more than any common monospace font needs at this size.
pub(crate) const COLUMN: u64 = 9;
pub(crate) const MARGIN: u64 = 8;
pub(crate) const LINE_HEIGHT: u64 = 18;

/// The look of a shape.
#[derive(Clone, Copy)]
pub(crate) enum Paint {
    Rule,
    Terminal,
    Plain,
    Accepted,
}

pub(crate) fn text_width(text: &str) -> u64 {
    text.width() as u64 * COLUMN
}

pub(crate) fn begin(out: &mut dyn Write, title: &str, width: u64, height: u64) -> io::Result<()> {
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" xml:space=\"preserve\" \
         font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"14\" \
         fill=\"#1f2328\" text-anchor=\"middle\">\n<title>{}</title>",
        escape(title)
    )
}

pub(crate) fn end(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "</svg>")
}

/// A box with its top left corner at `x`, `y`.
pub(crate) fn rectangle(
    out: &mut dyn Write,
    [x, y, width, height]: [u64; 4],
    radius: u64,
    paint: Paint,
) -> io::Result<()> {
    let (fill, stroke) = match paint {
        Paint::Rule => ("#ddf4ff", "#4184e4"),
        Paint::Terminal => ("#fff8c5", "#bf8700"),
        Paint::Plain => ("#f6f8fa", "#848d97"),
        Paint::Accepted => ("#c4f1cd", "#848d97"),
    };
    writeln!(
        out,
        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" \
         fill=\"{fill}\" stroke=\"{stroke}\"/>"
    )
}

/// One line of text, anchored at `x` and centred on `y`.
pub(crate) fn text(out: &mut dyn Write, x: u64, y: u64, text: &str) -> io::Result<()> {
    writeln!(out, "<text x=\"{x}\" y=\"{}\">{}</text>", y + 5, escape(text))
}

/// As [`text`], with subscripts.
pub(crate) fn line(out: &mut dyn Write, x: u64, y: u64, pieces: &[Piece]) -> io::Result<()> {
    write!(out, "<text x=\"{x}\" y=\"{}\">", y + 5)?;
    // Unlike `baseline-shift`, `dy` works in every viewer. It holds until another takes it back.
    let mut is_lowered = false;
    let parts = pieces.iter().flat_map(|piece| piece.subscripted());
    for (text, subscript) in parts.filter(|(text, _)| !text.is_empty()) {
        match std::mem::replace(&mut is_lowered, subscript.is_some()) {
            true => write!(out, "<tspan dy=\"-4\">{}</tspan>", escape(&text))?,
            false => write!(out, "{}", escape(&text))?,
        }
        if let Some(subscript) = subscript {
            write!(out, "<tspan dy=\"4\" font-size=\"10\">{}</tspan>", escape(&subscript))?;
        }
    }
    writeln!(out, "</text>")
}

pub(crate) fn edge(out: &mut dyn Write, from: [u64; 2], to: [u64; 2]) -> io::Result<()> {
    let ([x1, y1], [x2, y2]) = (from, to);
    writeln!(out, "<path d=\"M{x1} {y1}L{x2} {y2}\" stroke=\"#848d97\" stroke-width=\"1.5\"/>")
}

pub(crate) fn escape(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        text.chars().try_for_each(|c| match c {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            _ => within_xml(c).fmt(f),
        })
    })
}

/// The replacement character, if XML has no way to write `c`.
pub(crate) fn within_xml(c: char) -> char {
    if matches!(c, ..' ' | '\u{fffe}' | '\u{ffff}') { char::REPLACEMENT_CHARACTER } else { c }
}
