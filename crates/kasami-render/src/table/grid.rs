//! The CYK triangle as courses draw it: the input at the bottom, longer spans further up.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::Table;
use crate::svg::{self, LINE_HEIGHT, MARGIN, Paint};

/// A cell's names go on to the next line rather than pass this width.
const CELL_COLUMNS: usize = 24;
const PADDING: u64 = 8;

/// The lines of each cell, and the room that they need.
struct Grid {
    rows: Vec<Vec<Vec<String>>>,
    input: Vec<String>,
    widths: Vec<usize>,
}

impl Table<'_> {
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
                    write!(out, " {} │", padded(cell.get(line).map_or("", |text| text), width))?;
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

    /// Draws the triangle beside the grammar.
    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let Grid { rows, input, widths } = self.grid();
        let box_height = |lines: usize| lines as u64 * LINE_HEIGHT + 2 * PADDING;
        let box_width = |columns: usize| columns as u64 * svg::COLUMN + 2 * PADDING;
        let mut lefts = vec![MARGIN];
        for &width in &widths {
            lefts.push(lefts[lefts.len() - 1] + box_width(width.max(2)));
        }
        let cells = rows.iter().map(|row| box_height(height(row))).sum::<u64>();
        let card_left = lefts[widths.len()] + if rows.is_empty() { 0 } else { 3 * PADDING };
        let card_width = box_width(self.grammar.lines().map(str::width).max().unwrap_or(0));
        let card_height = box_height(self.grammar.lines().count());
        let inner_height = card_height.max(cells + PADDING + box_height(1));
        svg::begin(out, "CYK table", card_left + card_width + MARGIN, inner_height + 2 * MARGIN)?;

        let mut draw = |column: usize, top: u64, height: u64, lines: &[String], paint| {
            let width = lefts[column + 1] - lefts[column];
            svg::rectangle(out, [lefts[column], top, width, height], 0, paint)?;
            let first = top + (height - lines.len() as u64 * LINE_HEIGHT) / 2;
            write_lines(out, lefts[column] + width / 2, first, lines.iter().map(String::as_str))
        };
        let mut top = MARGIN;
        for row in rows.iter().rev() {
            let paint =
                if self.accepted && row.len() == 1 { Paint::Accepted } else { Paint::Plain };
            let height = box_height(height(row));
            for (column, cell) in row.iter().enumerate() {
                draw(column, top, height, cell, paint)?;
            }
            top += height;
        }
        for (column, text) in input.chunks(1).enumerate() {
            draw(column, top + PADDING, box_height(1), text, Paint::Terminal)?;
        }

        svg::rectangle(out, [card_left, MARGIN, card_width, card_height], 3, Paint::Plain)?;
        writeln!(out, "<g text-anchor=\"start\">")?;
        write_lines(out, card_left + PADDING, MARGIN + PADDING, self.grammar.lines())?;
        writeln!(out, "</g>")?;
        svg::end(out)
    }

    fn grid(&self) -> Grid {
        let wrap_row = |row: &Vec<Vec<&str>>| row.iter().map(|names| wrap(names)).collect();
        let rows: Vec<Vec<Vec<String>>> = self.rows.iter().map(wrap_row).collect();
        let input: Vec<String> =
            self.steps.iter().map(|step| self.labels.of_terminal(step)).collect();
        let widths = input.iter().enumerate().map(|(column, step)| {
            let lines = rows.iter().filter_map(|row| row.get(column)).flatten();
            lines.map(|line| line.width()).fold(step.width(), usize::max)
        });
        Grid { widths: widths.collect(), rows, input }
    }
}

fn height(row: &[Vec<String>]) -> usize {
    row.iter().map(Vec::len).fold(1, usize::max)
}

fn wrap(names: &[&str]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        lines.last_mut().into_iter().for_each(|line| line.push(','));
        match lines.last_mut() {
            Some(line) if line.width() + name.width() < CELL_COLUMNS => line.push_str(name),
            _ => lines.push((*name).to_owned()),
        }
    }
    lines
}

fn write_lines<'l>(
    out: &mut dyn Write,
    x: u64,
    top: u64,
    lines: impl Iterator<Item = &'l str>,
) -> io::Result<()> {
    let mut middles = (0..).map(|index| top + index * LINE_HEIGHT + LINE_HEIGHT / 2).zip(lines);
    middles.try_for_each(|(y, line)| svg::text(out, x, y, line))
}
