//! The lines of a page as LaTeX. It needs no package: the typewriter font has all of ASCII.

use crate::solution::Piece;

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
        _ => format!(r"\mbox{{\ttfamily\slshape {}}}", escape(text)),
    }
}

fn escape(text: &str) -> String {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu \
        xi mathord{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";
    let escaped = text.chars().map(|c| match c {
        _ if c.is_ascii_alphanumeric() || "\"()*+,-./:;<=>?![]@|".contains(c) => c.to_string(),
        ' ' => r"\ ".to_owned(),
        '!'..='~' => format!(r"{{\char{}}}", u32::from(c)),
        'À'..='ÿ' if !"×÷ÐðÞþ".contains(c) => c.to_string(),
        _ => match ('α'..='ω').zip(GREEK.split(' ')).find(|&(letter, _)| letter == c) {
            Some((_, name)) => format!(r"\ensuremath{{\{name}}}"),
            None => format!("<U+{:04X}>", u32::from(c)),
        },
    });
    escaped.collect()
}
