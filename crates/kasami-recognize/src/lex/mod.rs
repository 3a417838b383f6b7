//! Cuts text into tokens by longest match, and hands their classes to the engines.
//!
//! `automaton` is the lexer's DFA, built as the input needs it. `scanner` runs it: most tokens in
//! the one loop of `plain`, and the others through `longest`, which `failures` keeps linear.
//! `whole` and `stream` recognize the two kinds of input, `outlook` judges a token that is not yet
//! finished, and `rejection` finds a rejected token's place in the text.

mod automaton;
mod cursor;
mod failures;
mod longest;
mod outlook;
mod plain;
mod rejection;
mod scanner;
mod stream;
mod whole;

pub use cursor::{Lexeme, NO_PATTERN, SKIPPED};
pub(crate) use scanner::Scanner;
pub(crate) use stream::TokenStream;
