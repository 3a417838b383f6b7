//! Proofs that a grammar is unambiguous: a deterministic parser has one run for each tree.
//!
//! The parsers read letters, not terminals, because terminals can overlap and can span several
//! characters. They leave out useless rules, which are in no tree.

mod items;
mod ll;
mod lr;
mod sets;

use std::fmt;

use kasami_limits::{Limit, LimitError, Meter};
use kasami_recognize::tables::Rules;

use self::items::Items;

/// A kind of parser that has no conflict on a grammar, looking one step of the input ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Proof {
    /// A predictive parser. It is displayed as `LL(1)`.
    Ll1,
    /// A parser as yacc builds it, for rules with their precedence worked in. It is displayed
    /// as `LALR(1)`.
    Lalr1,
    /// Knuth's canonical parser. It is displayed as `LR(1)`.
    Lr1,
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Ll1 => "LL(1)",
            Self::Lalr1 => "LALR(1)",
            Self::Lr1 => "LR(1)",
        })
    }
}

/// The first kind of proof that holds, of those whose tables are not too large.
pub(super) fn find(rules: &Rules, meter: &mut Meter) -> Result<Option<Proof>, LimitError> {
    match try_each(rules, meter) {
        Err(error) if error.limit() == Some(Limit::Memory) => Ok(None),
        outcome => outcome,
    }
}

fn try_each(rules: &Rules, meter: &mut Meter) -> Result<Option<Proof>, LimitError> {
    let items = Items::new(rules, meter)?;
    Ok(if ll::is_deterministic(&items, meter)? {
        Some(Proof::Ll1)
    } else if lr::is_deterministic(&items, lr::States::Merged, meter)? {
        Some(Proof::Lalr1)
    } else {
        lr::is_deterministic(&items, lr::States::Canonical, meter)?.then_some(Proof::Lr1)
    })
}
