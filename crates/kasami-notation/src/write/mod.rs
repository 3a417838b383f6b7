//! From a grammar to text, one module a notation.

mod abnf;
mod bnf;
mod characters;
mod compact;
mod declarations;
mod error;
mod gbnf;
mod jflap;
mod latex;
mod layout;
mod left_recursion;
mod names;
mod native;
mod nltk;
mod operators;
mod plain;
mod printer;
mod read_back;
mod restate;
mod room;
mod w3c;
mod writer;
mod yacc;

pub use error::WriteError;
use kasami_grammar::{Grammar, NonterminalId, Rule, Symbol};
use kasami_limits::Limits;
pub use latex::{latex_name, latex_text};
pub use native::quote;
pub use printer::Printer;
pub use writer::{Writer, Written};

use crate::Notation;

impl Notation {
    /// The notations that [`write()`] writes.
    pub const WRITABLE: &'static [Self] = &[
        Self::Cfg,
        Self::Compact,
        Self::Abnf,
        Self::Bnf,
        Self::W3cEbnf,
        Self::Gbnf,
        Self::Yacc,
        Self::Jflap,
        Self::Nltk,
        Self::Latex,
    ];
}

/// The text of a grammar, which reads back as a grammar of the same language.
///
/// Names are made legal and stay distinct. Helpers become groups and repetitions again, where the
/// notation has those. A terminal that the notation cannot write in one piece is written in
/// several, which is the same in text but not among words; [`Notation::Cfg`] never needs that.
/// Precedence that the notation cannot declare is worked into the rules, and only the native
/// notation takes a lexicon. GBNF is written without left recursion, which llama.cpp refuses. A [`Writer`] says what it changes.
///
/// ```
/// use kasami::notation::{Notation, read, write};
///
/// let grammar = read(r#"List -> "[" ([0-9]+ ",")* "]""#)?;
/// assert_eq!(write(&grammar, Notation::Abnf)?, "List = \"[\" *(1*%x30-39 \",\") \"]\"\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the notation is not [writable](Notation::WRITABLE), or cannot express the grammar, or if
/// the text would pass the default [`Limit::Memory`](kasami_limits::Limit::Memory).
pub fn write(grammar: &Grammar, notation: Notation) -> Result<String, WriteError> {
    write_within(grammar, notation, &Limits::new())
}

/// Like [`write()`], under other limits.
pub fn write_within(
    grammar: &Grammar,
    notation: Notation,
    limits: &Limits,
) -> Result<String, WriteError> {
    Writer::new(notation).limits(limits.clone()).text(grammar)
}

/// The start, and then the other nonterminals that some rule mentions.
fn mentioned(grammar: &Grammar) -> Vec<NonterminalId> {
    let mut is_used = vec![false; grammar.nonterminals().len()];
    symbols(grammar).filter_map(Symbol::nonterminal).for_each(|id| is_used[id.index()] = true);
    let others = grammar.nonterminals().filter(|&id| {
        id != grammar.start() && (is_used[id.index()] || !grammar.rules_of(id).is_empty())
    });
    std::iter::once(grammar.start()).chain(others).collect()
}

fn symbols(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    grammar.rules().iter().flat_map(Rule::body).copied()
}
