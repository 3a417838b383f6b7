//! The lines of a page as LaTeX. The output is ASCII and needs only what every installation has.

use super::page::Piece;

pub(super) const OPENING: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\newenvironment{rules}
  {\begin{list}{}{\leftmargin=4em \itemindent=-2em \itemsep=0pt \parsep=0pt}\raggedright}
  {\end{list}}
\setlength{\parindent}{0pt}
\begin{document}";

/// One line, as mathematics.
pub(super) fn line(pieces: &[Piece]) -> String {
    let pieces = pieces.iter().map(|&piece| match piece {
        Piece::Words(words) => format!(r"\mbox{{{words}}}\allowbreak "),
        Piece::Name(text) => name(text),
        Piece::Terminal(text) => format!(r"\texttt{{{}}}", escape(text)),
        Piece::Round(letter, round) => format!("{letter}_{{{round}}}"),
        Piece::Sign(_, mathematics) => mathematics.to_owned(),
    });
    format!("${}$", pieces.collect::<String>())
}

/// `X_a'` gets its subscript and its prime. Any other name is set as it is.
fn name(text: &str) -> String {
    let bare = text.trim_end_matches('\'');
    let primes = &text[bare.len()..];
    let is_word = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_alphanumeric());
    let word = |part: &str| match part.len() {
        1 => part.to_owned(),
        _ => format!(r"\mathit{{{part}}}"),
    };
    match bare.split_once('_') {
        None if is_word(bare) => word(bare) + primes,
        Some((stem, index)) if is_word(stem) && is_word(index) => {
            format!("{}_{{{}}}{primes}", word(stem), word(index))
        }
        _ => format!(r"\textit{{{}}}", escape(text)),
    }
}

fn escape(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        _ if c.is_ascii_alphanumeric() || "()*+./:;=?![]@".contains(c) => c.to_string(),
        ' ' => r"\ ".to_owned(),
        // The braces keep signs such as `--` and `<<` from joining into one.
        '!'..='~' => format!(r"{{\char{}}}", u32::from(c)),
        _ => format!(r"{{\char60}}U+{:04X}{{\char62}}", u32::from(c)),
    });
    escaped.collect()
}
