//! The lines of a page as LaTeX. It needs no package.

use kasami::notation::{latex_name, latex_text};

use crate::line::Piece;

pub(crate) const OPENING: &str = r"\documentclass{article}
\newenvironment{rules}
  {\begin{list}{}{\leftmargin=4em \itemindent=-2em \itemsep=0pt \parsep=0pt}\raggedright}
  {\end{list}}
\setlength{\parindent}{0pt}
\begin{document}";

/// One line, as mathematics.
pub(crate) fn line(pieces: &[Piece]) -> String {
    let pieces = pieces.iter().map(|&piece| match piece {
        Piece::Words(words) => format!(r"\mbox{{{words}}}\allowbreak "),
        Piece::Name(text) => latex_name(text),
        Piece::Terminal(text) => format!(r"\texttt{{{}}}", latex_text(text)),
        Piece::Round(letter, round) => format!("{letter}_{{{round}}}"),
        Piece::Weight(weight) => format!(r"\;\mbox{{[{weight:?}]}}"),
        Piece::Sign(_, mathematics) => mathematics.to_owned(),
    });
    format!("${}$", pieces.collect::<String>())
}
