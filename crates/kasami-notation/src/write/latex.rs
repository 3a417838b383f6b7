//! Writes a LaTeX document whose rules are set as lecture notes set them.

use kasami_grammar::{Grammar, NonterminalId, Symbol, Terminal};

use super::{mentioned, plain, quote};

const OPENING: &str = r"\documentclass{article}
\usepackage{amsmath}
\allowdisplaybreaks
\begin{document}
\begin{align*}";
const CLOSING: &str = r"\end{align*}
\end{document}";

/// About how many characters of a rule's bodies fit across the page.
const WIDTH: usize = 56;

pub(super) fn write(grammar: &Grammar) -> String {
    let grammar = &plain::list_small_sets(grammar, false);
    let has_line = |&id: &NonterminalId| id == grammar.start() || !grammar.rules_of(id).is_empty();
    let heads = mentioned(grammar).into_iter().filter(has_line);
    let rules: Vec<_> = heads.map(|head| rule(grammar, head)).collect();
    format!("{OPENING}\n{}\n{CLOSING}\n", rules.join(" \\\\\n"))
}

fn rule(grammar: &Grammar, head: NonterminalId) -> String {
    let mut text = format!(r"{} &\to ", latex_name(grammar.name(head)));
    let mut column = 0;
    for body in grammar.bodies(head) {
        let (symbols, widths): (Vec<_>, Vec<_>) = body.iter().map(|&s| symbol(grammar, s)).unzip();
        let width = widths.iter().sum::<usize>() + body.len() + 2;
        if column > 0 && column + width > WIDTH {
            text += " \\\\\n  &\\mid ";
            column = 0;
        } else if column > 0 {
            text += r" \mid ";
        }
        column += width;
        text += &if body.is_empty() { r"\varepsilon".to_owned() } else { symbols.join(r"\, ") };
    }
    if column == 0 { text + r"\emptyset" } else { text }
}

/// A symbol as mathematics, and the characters that it shows.
fn symbol(grammar: &Grammar, symbol: Symbol) -> (String, usize) {
    let with_width = |markup, text: &str| (markup, text.chars().count());
    match symbol {
        Symbol::Nonterminal(id) => with_width(latex_name(grammar.name(id)), grammar.name(id)),
        Symbol::Terminal(id) => match grammar.terminal(id) {
            Terminal::Literal(text) => {
                with_width(format!(r"\texttt{{{}}}", latex_text(text)), text)
            }
            // The frame tells a set from a string of the same signs.
            set => {
                with_width(format!(r"\fbox{{\ttfamily {}}}", latex_text(&quote(set))), &quote(set))
            }
        },
    }
}

/// `X_a'` gets its subscript and its prime. Any other name is set as it is.
#[doc(hidden)]
pub fn latex_name(text: &str) -> String {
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
        _ => format!(r"\mbox{{\ttfamily\slshape {}}}", latex_text(text)),
    }
}

/// Text for the typewriter font, which has all of ASCII.
#[doc(hidden)]
pub fn latex_text(text: &str) -> String {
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
