//! The compiled form of a grammar. Only Kasami's own crates and generated code may rely on it.
//!
//! Engines never see characters or words. The [`Alphabet`] maps each to a [`Class`], and
//! [`Rules`] is the user's grammar over those classes.

mod alphabet;
mod decode;
mod dfa;
mod rules;

pub use alphabet::{Alphabet, Class, NO_CLASS};
pub use decode::decode;
pub use dfa::Dfa;
pub use rules::{Nonterminal, Rule, Rules, Symbol};

/// All that a recognizer is made from. Each engine derives its own plan from it on first use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tables {
    /// The classes of the input.
    pub alphabet: Alphabet,
    /// The grammar over those classes.
    pub rules: Rules,
    /// The DFA of each of [`Rules::starts`] that has one. It may be shorter than that list.
    pub dfas: Vec<Option<Dfa>>,
}
