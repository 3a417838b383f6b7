//! Random grammars and slow, obvious oracles for Kasami's tests.
//!
//! The oracles share no code with the normalizer or the engines.

mod language;
mod sketch;

pub use language::{all_words, sentences};
pub use sketch::{random_grammar, sketch, sketch_of};
