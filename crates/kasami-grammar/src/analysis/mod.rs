//! Facts about a grammar, each found in time linear in its size.
//!
//! A set of nonterminals is a `Vec<bool>` indexed by [`NonterminalId::index`](crate::NonterminalId::index).

mod relation;
mod sets;

pub use relation::Relation;
pub use sets::{
    generating, generating_rounds, nullable, nullable_rounds, reachable, useful, useful_rules,
};
