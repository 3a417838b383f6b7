//! The CYK triangle as SVG.

use std::io::{self, Write};

use super::Table;
use super::grid::{Grid, height};
use crate::line::{Line, Piece, width_of};
use crate::svg::{self, LINE_HEIGHT, MARGIN, Paint};

const PADDING: u64 = 8;
const NUMBER_HEIGHT: u64 = 22;

impl Table<'_> {
    /// Draws the triangle with its row numbers, beside the grammar.
    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let Grid { rows, input, widths } = self.grid();
        let box_height = |lines: usize| lines as u64 * LINE_HEIGHT + 2 * PADDING;
        let box_width = |columns: usize| columns as u64 * svg::COLUMN + 2 * PADDING;
        let number_width = box_width(rows.len().to_string().len());
        let mut lefts = vec![MARGIN + if rows.is_empty() { 0 } else { number_width + PADDING }];
        for &width in &widths {
            lefts.push(lefts[lefts.len() - 1] + box_width(width.max(2)));
        }
        let rules = self.rules();
        let cells = rows.iter().map(|row| box_height(height(row))).sum::<u64>();
        let card_left = lefts[widths.len()] + if rows.is_empty() { 0 } else { 3 * PADDING };
        let card_width = box_width(rules.iter().map(|line| width_of(line)).max().unwrap_or(0));
        let card_height = box_height(rules.len());
        let inner_height = card_height.max(cells + PADDING + box_height(1));
        svg::begin(out, "CYK table", card_left + card_width + MARGIN, inner_height + 2 * MARGIN)?;

        let draw =
            |out: &mut dyn Write, column: usize, [top, height]: [u64; 2], lines: &[Line], paint| {
                let width = lefts[column + 1] - lefts[column];
                svg::rectangle(out, [lefts[column], top, width, height], 0, paint)?;
                let first = top + (height - lines.len() as u64 * LINE_HEIGHT) / 2;
                write_lines(out, lefts[column] + width / 2, first, lines)
            };
        let mut top = MARGIN;
        for (index, row) in rows.iter().enumerate().rev() {
            let paint =
                if self.accepted && row.len() == 1 { Paint::Accepted } else { Paint::Plain };
            let height = box_height(height(row));
            let badge = [MARGIN, top + (height - NUMBER_HEIGHT) / 2, number_width, NUMBER_HEIGHT];
            svg::rectangle(out, badge, NUMBER_HEIGHT / 2, Paint::Rule)?;
            svg::text(out, MARGIN + number_width / 2, top + height / 2, &(index + 1).to_string())?;
            for (column, cell) in row.iter().enumerate() {
                draw(out, column, [top, height], cell, paint)?;
            }
            top += height;
        }
        for (column, text) in input.iter().enumerate() {
            let line = vec![Piece::Terminal(text)];
            draw(out, column, [top + PADDING, box_height(1)], &[line], Paint::Terminal)?;
        }

        svg::rectangle(out, [card_left, MARGIN, card_width, card_height], 3, Paint::Plain)?;
        writeln!(out, "<g text-anchor=\"start\">")?;
        write_lines(out, card_left + PADDING, MARGIN + PADDING, &rules)?;
        writeln!(out, "</g>")?;
        svg::end(out)
    }
}

fn write_lines(out: &mut dyn Write, x: u64, top: u64, lines: &[Line]) -> io::Result<()> {
    let middles = (0..).map(|index| top + index * LINE_HEIGHT + LINE_HEIGHT / 2);
    middles.zip(lines).try_for_each(|(y, line)| svg::line(out, x, y, line))
}
