//! Facts about a grammar, each found in time linear in its size.
//!
//! A set of nonterminals is a `Vec<bool>` indexed by [`NonterminalId::index`](crate::NonterminalId::index).

mod growth;
mod relation;
mod sets;
mod shape;
mod shortest;

pub use growth::{derives_nonempty, is_finite};
pub use relation::Relation;
pub use sets::{
    generating, generating_rounds, generating_rules, nullable, nullable_rounds, reachable, useful,
    useful_rules,
};
pub use shape::{
    is_left_linear, is_linear, is_right_linear, left_recursive, undefined, unit_cycles,
};
pub use shortest::Shortest;
