//! From a grammar to text, one module a notation.

mod abnf;
mod bnf;
mod characters;
mod compact;
mod error;
mod gbnf;
mod jflap;
mod layout;
mod names;
mod native;
mod operators;
mod plain;
mod printer;
mod room;
mod w3c;

pub use error::WriteError;
use kasami_grammar::{Grammar, NonterminalId, Rule, Symbol};
use kasami_limits::{Budget, Limits};
pub use native::quote;
pub use printer::Printer;

use crate::Notation;

impl Notation {
    /// The notations that [`write()`] writes.
    pub const WRITABLE: &'static [Self] =
        &[Self::Cfg, Self::Compact, Self::Abnf, Self::Bnf, Self::W3cEbnf, Self::Gbnf, Self::Jflap];
}

/// The text of a grammar, which reads back as a grammar of the same language.
///
/// Names are made legal and stay distinct. Helpers become groups and repetitions again, where the
/// notation has those. A terminal that the notation cannot write in one piece is written in
/// several, which is the same in text but not among words; [`Notation::Cfg`] never needs that.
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
    let room = Budget::new(limits).ensure_room(room::needed(grammar, notation), 1);
    room.map_err(|error| WriteError::new(notation, error::Reason::Limit(error)))?;
    let text = match notation {
        Notation::Cfg => Ok(native::write(grammar)),
        Notation::Abnf => Ok(abnf::write(grammar)),
        Notation::W3cEbnf => Ok(w3c::write(grammar)),
        Notation::Gbnf => Ok(gbnf::write(grammar)),
        Notation::Bnf => bnf::write(grammar),
        Notation::Compact => compact::write(grammar),
        Notation::Jflap => jflap::write(grammar),
        Notation::IsoEbnf | Notation::Yacc => Err(error::Reason::OnlyRead),
    };
    text.map_err(|reason| WriteError::new(notation, reason))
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
