//! Random grammars and slow, obvious oracles for Kasami's tests.
//!
//! The oracles share no code with the normalizer or the engines.

mod backtracking;
mod declarations;
mod inside;
mod language;
mod oracle;
mod peer;
mod prefixes;
mod shrink;
mod sketch;
mod tokens;
mod trees;

pub use backtracking::first_by_backtracking;
pub use declarations::{
    TOKEN_LETTERS, with_declarations, with_precedence, with_tokens, with_weights,
};
pub use inside::{BEST_COUNT, best_weights, inside};
pub use language::{all_words, sentences};
pub use oracle::{PlainTable, plain_cyk};
pub use peer::has_peer;
pub use prefixes::viable_prefixes;
pub use shrink::assert_property;
pub use sketch::{arbitrary_grammar, chain, random_grammar, sketch, sketch_of};
pub use tokens::{
    LEXER_LETTERS, PlainToken, arbitrary_token_grammar, plain_token_verdict, plain_tokens,
    random_token_grammar,
};
pub use trees::{count_trees, list_trees};
