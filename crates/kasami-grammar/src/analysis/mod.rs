//! Facts about a grammar, each found in time linear in its size.
//!
//! A set of nonterminals is a `Vec<bool>` indexed by [`NonterminalId::index`](crate::NonterminalId::index).

mod growth;
mod relation;
mod sets;
mod shape;
mod shortest;
mod unfolding;

#[doc(hidden)]
pub use growth::derives_nonempty;
pub use growth::is_finite;
pub use relation::Relation;
pub use sets::{generating, nullable, reachable, useful, useful_rules};
#[doc(hidden)]
pub use sets::{generating_rounds, generating_rules, nullable_rounds};
pub use shape::{
    chomsky_type, is_left_linear, is_linear, is_right_linear, left_recursive, undefined,
    unit_cycles,
};
pub use shortest::Shortest;
#[doc(hidden)]
pub use unfolding::{Unfolder, Unfolding};
