//! Context-free grammars and the facts about them. This crate does no I/O.
//!
//! A [`Grammar`] has *nonterminals*, one of them the *start*, and *terminals*. A [`Rule`]
//! rewrites its *head*, a nonterminal, to its *body*, a sequence of [`Symbol`]s. Each kind is
//! numbered densely from 0 in order of creation. A *helper* is a nonterminal that stands for an
//! EBNF operator; trees and messages do not show it.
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
#[cfg(feature = "arbitrary")]
mod fuzzing;
mod grammar;
mod ids;
mod terminal;

pub use char_set::CharSet;
pub use grammar::{Grammar, Rule, Span};
pub use ids::{NonterminalId, RuleId, Symbol, TerminalId};
pub use terminal::Terminal;
