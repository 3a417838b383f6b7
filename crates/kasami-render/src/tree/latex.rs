//! A tree for LaTeX's `forest` package.

use std::io::{self, Write};

use kasami::notation::printable;
use kasami::{Node, Visit};

use crate::labels::{Labels, is_empty_rule};
use crate::latex;
use crate::line::Piece;

/// Starts a document in which each tree has a page of its own size.
pub(crate) const LATEX_OPENING: &str = r"\documentclass[tikz,border=8pt]{standalone}
\usepackage{forest}
\begin{document}";

/// Deeper nodes are not indented further, or a deep tree would be mostly spaces.
const LEVELS: usize = 32;

/// Writes one `forest` environment, with a node a line.
pub fn write_latex(out: &mut dyn Write, root: Node, labels: Labels) -> io::Result<()> {
    write!(out, r"\begin{{forest}}")?;
    let mut depth = 0;
    for visit in labels.walk(root) {
        match visit {
            Visit::Enter(node) => {
                depth += 1;
                // The braces keep brackets, commas and equals signs from being read as options.
                let indent = 2 * depth.min(LEVELS);
                write!(out, "\n{:indent$}[", "")?;
                let label = labels.in_latex(node);
                match node.token() {
                    // A token stands above its text, like a part of speech above its word.
                    Some(name) => write!(
                        out,
                        "{{{}}} [{{{label}}}]",
                        latex::line(&[Piece::Name(&printable(name))])
                    )?,
                    None => write!(out, "{{{label}}}")?,
                }
                if is_empty_rule(node) {
                    out.write_all(br" [{$\varepsilon$}]")?;
                }
            }
            Visit::Leave(_) => {
                depth -= 1;
                write!(out, "]")?;
            }
        }
    }
    writeln!(out, "\n\\end{{forest}}")
}
