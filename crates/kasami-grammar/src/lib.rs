//! Context-free grammars and the facts about them. This crate does no I/O.
//!
//! A [`Grammar`] has *nonterminals*, one of them the *start*, and *terminals*. A [`Rule`]
//! rewrites its *head*, a nonterminal, to its *body*, a sequence of [`Symbol`]s. Each kind is
//! numbered densely from 0 in order of creation. A *helper* is a nonterminal that stands for an
//! EBNF operator; trees and messages do not show it.
//!
//! A grammar may also have a [`Lexicon`] of tokens, [`PrecedenceLevel`]s, and weights and labels on
//! its rules. The functions of [`analysis`] look at the rules alone: to count a token as one
//! terminal, give them [`Grammar::over_tokens`].
//!
//! ```
//! use kasami::{Grammar, Terminal, analysis};
//!
//! // S -> "a" S | ε
//! let mut grammar = Grammar::new("S");
//! let start = grammar.start();
//! let a = grammar.add_terminal(Terminal::literal("a"));
//! grammar.add_rule(start, [a.into(), start.into()], None);
//! grammar.add_rule(start, [], None);
//! assert!(analysis::nullable(&grammar)[start.index()]);
//! ```

pub mod analysis;
mod char_set;
mod end_of_input;
#[cfg(feature = "arbitrary")]
mod fuzzing;
mod grammar;
mod ids;
mod lexicon;
mod patterns;
mod precedence;
mod rule;
mod terminal;
mod token_view;

pub use char_set::CharSet;
pub use grammar::{Grammar, Span};
pub use ids::{NonterminalId, RuleId, Symbol, TerminalId};
pub use lexicon::{Lexicon, ModeChange, Token, TokenAction};
#[doc(hidden)]
pub use patterns::Lexing;
pub use precedence::{AppliedPrecedence, Associativity, Operator, PrecedenceLevel, TreeOrder};
pub use rule::Rule;
pub use terminal::Terminal;
pub use token_view::TokenView;
