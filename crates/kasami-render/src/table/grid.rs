//! The CYK triangle as courses draw it: the input at the bottom, longer spans further up.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::Table;
use crate::line::{Line, Piece, plain, width_of};

/// A cell's names go on to the next line rather than pass this width.
const CELL_COLUMNS: usize = 24;

/// The lines of each cell, and the room that they need.
pub(super) struct Grid<'a> {
    pub(super) rows: Vec<Vec<Vec<Line<'a>>>>,
    pub(super) input: Vec<String>,
    pub(super) widths: Vec<usize>,
}

impl<'a> Table<'a> {
    /// Writes the grammar, and the triangle in box-drawing characters.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{}", self.grammar)?;
        let Grid { rows, input, widths } = self.grid();
        if rows.is_empty() {
            return Ok(());
        }
        let margin = rows.len().to_string().len();
        let bars = |count: usize, joint: &str| {
            let bars = widths[..count].iter().map(|width| "─".repeat(width + 2));
            bars.collect::<Vec<_>>().join(joint)
        };
        let padded = |text: &str, width: usize| text.to_owned() + &" ".repeat(width - text.width());

        writeln!(out, "\n{:margin$} ┌{}┐", "", bars(1, ""))?;
        for (index, row) in rows.iter().enumerate().rev() {
            for line in 0..height(row) {
                let length = if line == 0 { (index + 1).to_string() } else { String::new() };
                write!(out, "{length:>margin$} │")?;
                for (cell, &width) in row.iter().zip(&widths) {
                    let text = cell.get(line).map(|line| plain(line)).unwrap_or_default();
                    write!(out, " {} │", padded(&text, width))?;
                }
                writeln!(out)?;
            }
            match index {
                0 => writeln!(out, "{:margin$} └{}┘", "", bars(row.len(), "┴"))?,
                _ => writeln!(out, "{:margin$} ├{}┐", "", bars(row.len() + 1, "┼"))?,
            }
        }
        let input: Vec<_> = input.iter().zip(&widths).map(|(text, &w)| padded(text, w)).collect();
        writeln!(out, "{:margin$}   {}", "", input.join("   ").trim_end())
    }

    pub(super) fn grid(&self) -> Grid<'a> {
        let wrap_row = |row: &Vec<Vec<&'a str>>| row.iter().map(|names| wrap(names)).collect();
        let rows: Vec<Vec<Vec<Line>>> = self.rows.iter().map(wrap_row).collect();
        let input: Vec<String> =
            self.steps.iter().map(|step| self.labels.of_terminal(step)).collect();
        let widths = input.iter().enumerate().map(|(column, step)| {
            let lines = rows.iter().filter_map(|row| row.get(column)).flatten();
            lines.map(|line| width_of(line)).fold(step.width(), usize::max)
        });
        Grid { widths: widths.collect(), rows, input }
    }
}

pub(super) fn height(row: &[Vec<Line>]) -> usize {
    row.iter().map(Vec::len).fold(1, usize::max)
}

fn wrap<'a>(names: &[&'a str]) -> Vec<Line<'a>> {
    let mut lines: Vec<Line> = Vec::new();
    for &name in names {
        lines.last_mut().into_iter().for_each(|line| line.push(Piece::Sign(",", ",")));
        match lines.last_mut() {
            Some(line) if width_of(line) + name.width() < CELL_COLUMNS => {
                line.push(Piece::Name(name))
            }
            _ => lines.push(vec![Piece::Name(name)]),
        }
    }
    lines
}
