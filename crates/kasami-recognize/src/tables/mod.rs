//! The compiled form of a grammar. Only Kasami's own crates and generated code may rely on it.
//!
//! Engines never see characters or words. The [`Alphabet`] maps each to a [`Class`], and
//! [`Rules`] is the user's grammar over those classes. For a grammar of tokens the [`Lexer`] gives
//! the classes.

mod alphabet;
mod decode;
mod decode_lexer;
mod dfa;
mod lexer;
mod rules;

pub use alphabet::{Alphabet, Class, NO_CLASS};
pub use decode::{decode_format_1, decode_format_2};
pub use decode_lexer::ACTIONS;
pub use dfa::Dfa;
pub use lexer::{Lexer, TokenName};
pub use rules::{Nonterminal, Rule, Rules, Symbol, TreeOrder};

pub use crate::lex::{Lexeme, NO_PATTERN, SKIPPED};
pub use crate::run::{quote, show_ranges};

/// All that a recognizer is made from. Each engine derives its own plan from it on first use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tables {
    /// The classes of the input.
    pub alphabet: Alphabet,
    /// The grammar over those classes.
    pub rules: Rules,
    /// The DFA of each of [`Rules::starts`] that has one. It may be shorter than that list.
    pub dfas: Vec<Option<Dfa>>,
    /// What cuts the input into tokens, if anything does. The alphabet then has only its unit.
    pub lexer: Option<Lexer>,
}
