//! The compiled form of a grammar. Only Kasami's own crates and generated code may rely on it.
//!
//! Engines never see characters or words. The [`Alphabet`] maps each to a [`Class`], and
//! [`Rules`] is the user's grammar over those classes.

mod alphabet;
mod rules;

pub use alphabet::{Alphabet, Class, NO_CLASS};
pub use rules::{Nonterminal, Rule, Rules, Symbol};
