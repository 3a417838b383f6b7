//! The memory that writing takes. A long name or terminal is paid for at each use, so a text can
//! be far larger than its grammar.

use kasami_grammar::{Grammar, Rule, Symbol, Terminal};

use super::plain::LARGEST_SET;
use super::symbols;
use crate::Notation;

/// What a part of a body takes beside its text.
const PER_PART: usize = 32;
/// What a byte of text takes, with its escape and its copies on the way into the whole.
const PER_BYTE: usize = 8;
/// What a character takes where each is a symbol of its own.
const PER_SPLIT_BYTE: usize = 256;
const PER_RANGE: usize = 16 * PER_BYTE;

/// A generous estimate, in bytes.
pub(super) fn needed(grammar: &Grammar, notation: Notation) -> usize {
    let splits = matches!(notation, Notation::Compact | Notation::Jflap);
    let lists_sets = splits
        || matches!(notation, Notation::Bnf | Notation::Nltk | Notation::Yacc | Notation::Latex);
    let of_terminal = |terminal: &Terminal| match terminal {
        Terminal::Literal(text) if !splits => text.len() * PER_BYTE,
        Terminal::Caseless(text) if notation == Notation::Cfg => text.len() * PER_BYTE,
        Terminal::Literal(text) | Terminal::Caseless(text) => text.len() * PER_SPLIT_BYTE,
        Terminal::Set(set) if lists_sets => set.chars().take(LARGEST_SET).count() * PER_SPLIT_BYTE,
        Terminal::Set(set) => set.ranges().len() * PER_RANGE,
    };
    let terminals: Vec<usize> = grammar.terminals().iter().map(of_terminal).collect();
    let of_symbol = |symbol: Symbol| match symbol {
        Symbol::Nonterminal(id) => grammar.name(id).len() * PER_BYTE,
        Symbol::Terminal(id) => terminals[id.index()],
    };
    // A weight is written without an exponent.
    let weights = grammar.rules().iter().filter_map(Rule::weight);
    let weights = weights.map(|weight| (PER_PART + weight.to_string().len()) * PER_BYTE);
    let parts = symbols(grammar).map(|symbol| PER_PART + of_symbol(symbol));
    parts.chain(weights).fold(0, usize::saturating_add)
}
