//! Symbols that look the same and are not, as after typing with two keyboard layouts.

use kasami_grammar::{Grammar, Span, Symbol, Terminal};
use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Report;

/// A script, its letters that pass for Latin ones, and those.
const SCRIPTS: [(&str, &str, &str); 2] = [
    ("Cyrillic", "АВСЕНІЈКМОРЅТХУасеіјорѕху", "ABCEHIJKMOPSTXYaceijopsxy"),
    ("Greek", "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo"),
];

/// Warns of a name that looks like another name, or like a terminal. In a grammar that has no other
/// letters of such a script, it warns of two terminals too.
pub(super) fn review(grammar: &Grammar, report: &mut Report) {
    let text = |symbol: Symbol| match symbol {
        Symbol::Nonterminal(id) => Some(grammar.name(id)).filter(|_| !grammar.is_helper(id)),
        Symbol::Terminal(id) => match grammar.terminal(id) {
            Terminal::Literal(text) => Some(&**text),
            _ => None,
        },
    };
    let is_ascii =
        |terminal: &Terminal| !matches!(terminal, Terminal::Literal(text) if !text.is_ascii());
    if grammar.nonterminals().all(|id| grammar.name(id).is_ascii())
        && grammar.terminals().iter().all(is_ascii)
    {
        return;
    }
    let names = grammar.nonterminals().filter_map(|id| Some((id.into(), grammar.span(id)?)));
    let terminals = grammar.rules().iter().flat_map(|rule| {
        let terminals = rule.body().iter().filter(|symbol| symbol.terminal().is_some());
        terminals.filter_map(|&symbol| Some((symbol, rule.span()?)))
    });
    let symbols =
        names.chain(terminals).filter_map(|(symbol, span)| Some((symbol, text(symbol)?, span)));
    let symbols: Vec<_> = symbols.collect();
    let is_stray = |c: char| c.is_ascii() || !c.is_alphabetic() || latin(c).is_some();
    let is_latin = symbols.iter().all(|(_, text, _)| text.chars().all(is_stray));
    let mut by_look: FxHashMap<String, (&str, Span)> = FxHashMap::default();
    for (symbol, text, span) in symbols {
        let look: String = text.chars().map(|c| latin(c).map_or(c, |(_, latin)| latin)).collect();
        match by_look.get(&look) {
            None if is_latin || symbol.nonterminal().is_some() => {
                by_look.insert(look, (text, span));
            }
            Some(&(name, other)) if name != text => {
                let (ours, theirs) =
                    text.chars().zip(name.chars()).find(|(a, b)| a != b).unwrap_or_default();
                let script = |c| latin(c).map_or("Latin", |(script, _)| script);
                let letter = |c| format!("with the {} letter U+{:04X}", script(c), u32::from(c));
                let message =
                    format!("{} and {} look alike, but are two symbols", cite(name), cite(text));
                report.warn_once(
                    Diagnostic::warning(message).at(span, letter(ours)).at(other, letter(theirs)),
                );
            }
            _ => {}
        }
    }
}

fn latin(c: char) -> Option<(&'static str, char)> {
    SCRIPTS.iter().filter(|_| !c.is_ascii()).find_map(|&(script, letters, latin)| {
        letters
            .chars()
            .zip(latin.chars())
            .find(|&(letter, _)| letter == c)
            .map(|(_, latin)| (script, latin))
    })
}
