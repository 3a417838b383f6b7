//! Lines whose names a picture or LaTeX can set with subscripts.

use kasami::notation::Printer;
use kasami::{Grammar, Symbol};
use unicode_width::UnicodeWidthStr;

/// A rule's alternatives go on to the next line rather than pass this width.
const RULE_COLUMNS: usize = 72;

#[derive(Clone, Copy, Debug)]
pub(super) enum Part<'a> {
    Name(&'a str),
    Terminal(&'a str),
    /// A sign, as text and as LaTeX mathematics.
    Sign(&'a str, &'static str),
}

pub(super) type Line<'a> = Vec<Part<'a>>;

impl<'a> Part<'a> {
    pub(super) fn text(self) -> &'a str {
        let (Self::Name(text) | Self::Terminal(text) | Self::Sign(text, _)) = self;
        text
    }
}

pub(super) fn width_of(line: &[Part]) -> usize {
    line.iter().map(|part| part.text().width()).sum()
}

/// The rules of a grammar, with the start's first.
pub(super) fn of_grammar<'a>(grammar: &Grammar, printer: &'a Printer) -> Vec<Line<'a>> {
    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(_) => Part::Name(printer.symbol(symbol)),
        Symbol::Terminal(_) => Part::Terminal(printer.symbol(symbol)),
    };
    let others = grammar.nonterminals().filter(|&id| id != grammar.start());
    let mut lines: Vec<Line> = Vec::new();
    for head in [grammar.start()].into_iter().chain(others) {
        for (index, body) in grammar.bodies(head).enumerate() {
            let gap = Part::Sign(printer.separator(), r"\,");
            let mut body: Line = body.iter().flat_map(|it| [gap, symbol(it)]).skip(1).collect();
            if body.is_empty() {
                body.push(Part::Sign("ε", r"\varepsilon"));
            }
            let or = Part::Sign(" | ", r" \mid ");
            match lines.last_mut().filter(|_| index > 0) {
                Some(line) if width_of(line) + width_of(&body) < RULE_COLUMNS => {
                    line.extend([or].into_iter().chain(body));
                }
                Some(_) => lines.push([vec![Part::Sign("   ", r"\quad"), or], body].concat()),
                None => {
                    let start = vec![symbol(&head.into()), Part::Sign(" → ", r" \to ")];
                    lines.push([start, body].concat());
                }
            }
        }
    }
    lines
}
