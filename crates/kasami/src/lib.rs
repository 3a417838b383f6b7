//! A toolkit for context-free grammars.
//!
//! | To | Use |
//! |---|---|
//! | read or write a grammar in ABNF, EBNF, yacc or another notation | [`notation`] |
//! | build one in code, or learn facts about one | [`Grammar`], [`analysis`] |
//! | recognize or parse input at run time | [`Compiler`], [`Recognizer`] |
//! | find every error of an input, and a tree in spite of them | [`Recognizer::recover`] |
//! | generate a recognizer in `build.rs` | [`Generator`] |
//! | put it into reduced, Chomsky or Greibach form | [`normalize`] |
//! | list or sample sentences, compare languages, find ambiguity, time the engines | [`explore`] |
//! | bound or cancel any of these | [`Limits`] |
//!
//! The crate `kasami-render` shows the results as text, JSON, pictures and LaTeX.
//!
//! The feature `parallel`, on by default, runs CYK on `rayon`. The feature `arbitrary` lets a
//! fuzzer make a [`Grammar`].

mod generator;
mod methods;

pub use generator::{GenerateError, Generator};
pub use kasami_compile::Compiler;
#[doc(inline)]
pub use kasami_explore as explore;
pub use kasami_grammar::{
    Associativity, CharSet, Grammar, Lexicon, ModeChange, NonterminalId, Operator, PrecedenceLevel,
    Rule, RuleId, Span, Symbol, Terminal, TerminalId, Token, TokenAction, TokenView, TreeOrder,
    analysis,
};
pub use kasami_limits::{Cancel, Limit, LimitError, Limits};
#[doc(inline)]
pub use kasami_normalize as normalize;
#[doc(inline)]
pub use kasami_notation as notation;
pub use kasami_recognize::{
    BestTrees, Count, Divergence, Engine, Error, Forest, Node, Outcome, Recognizer, Recovered,
    Rejection, RejectionKind, Repair, RuleLabel, Skipped, Stream, SyntaxError, SyntaxErrors, Tree,
    Trees, Unit, Visit, WeightedTree,
};
