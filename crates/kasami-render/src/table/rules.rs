//! The grammar that stands beside a table.

use kasami::notation::Printer;
use kasami::{Grammar, Symbol};

use crate::line::{Line, Piece, width_of};

/// A rule's alternatives go on to the next line rather than pass this width.
const RULE_COLUMNS: usize = 72;
/// Browsers drop ordinary spaces at the start of a picture's text.
const INDENT: &str = "\u{a0}\u{a0}\u{a0}";

/// The rules of a grammar, with the start's first. A token is a terminal, so its rules are left out.
pub(super) fn lines<'a>(grammar: &Grammar, printer: &'a Printer) -> Vec<Line<'a>> {
    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(_) => Piece::Name(printer.symbol(symbol)),
        Symbol::Terminal(_) => Piece::Terminal(printer.symbol(symbol)),
    };
    let is_lexical = grammar.lexical_nonterminals(&[grammar.start()]);
    let others =
        grammar.nonterminals().filter(|&id| id != grammar.start() && !is_lexical[id.index()]);
    let mut lines: Vec<Line> = Vec::new();
    for head in [grammar.start()].into_iter().chain(others) {
        for (index, body) in grammar.bodies(head).enumerate() {
            let gap = Piece::Sign(printer.separator(), r"\,");
            let mut body: Line = body.iter().flat_map(|it| [gap, symbol(it)]).skip(1).collect();
            if body.is_empty() {
                body.push(Piece::Sign("ε", r"\varepsilon"));
            }
            let or = Piece::Sign(" | ", r" \mid ");
            match lines.last_mut().filter(|_| index > 0) {
                Some(line) if width_of(line) + width_of(&body) < RULE_COLUMNS => {
                    line.extend([or].into_iter().chain(body));
                }
                Some(_) => lines.push([vec![Piece::Sign(INDENT, r"\quad"), or], body].concat()),
                None => {
                    let start = vec![symbol(&head.into()), Piece::Sign(" → ", r" \to ")];
                    lines.push([start, body].concat());
                }
            }
        }
    }
    lines
}
