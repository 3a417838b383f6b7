//! The CYK triangle as LaTeX.

use std::io::{self, Write};

use super::Table;
use super::grid::Grid;
use crate::latex;
use crate::line::Line;

const OPENING: &str = r"\documentclass[border=8pt]{standalone}
\newcommand{\stack}[2][c]{\begin{tabular}{@{}#1@{}}#2\end{tabular}}
\renewcommand{\arraystretch}{1.3}
\begin{document}";

impl Table<'_> {
    /// Writes a document of one page, with the triangle as a `tabular` beside the grammar.
    pub fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{OPENING}")?;
        let Grid { rows, .. } = self.grid();
        if !rows.is_empty() {
            writeln!(out, r"\begin{{tabular}}{{r|*{{{}}}{{c|}}}} \cline{{2-2}}", rows.len())?;
            for (index, row) in rows.iter().enumerate().rev() {
                write!(out, "{}", index + 1)?;
                for cell in row {
                    match &cell[..] {
                        [] | [_] => write!(out, " & {}", joined(cell, ""))?,
                        _ => write!(out, r" & \stack{{{}}}", joined(cell, r" \\ "))?,
                    }
                }
                // The line below a row is also the top of the next, which is one cell longer.
                writeln!(out, r" \\ \cline{{2-{}}}", rows.len().min(row.len() + 1) + 1)?;
            }
            write!(out, r"\multicolumn{{1}}{{c}}{{}}")?;
            for step in &self.steps {
                write!(
                    out,
                    r" & \multicolumn{{1}}{{c}}{{{}}}",
                    self.labels.terminal_in_latex(step)
                )?;
            }
            writeln!(out, "\n\\end{{tabular}}\\qquad")?;
        }
        writeln!(out, "\\stack[l]{{\n{}\n}}", joined(&self.rules(), " \\\\\n"))?;
        writeln!(out, r"\end{{document}}")
    }
}

fn joined(lines: &[Line], line_end: &str) -> String {
    lines.iter().map(|line| latex::line(line)).collect::<Vec<_>>().join(line_end)
}
