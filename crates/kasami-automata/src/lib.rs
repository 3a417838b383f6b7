//! Nondeterministic automata, and the one subset construction that makes them deterministic.
//!
//! This is a part of the `kasami` crate, and is not meant for other use. Lexers run [`Subsets`] as
//! the input needs it. Subtraction, and the DFAs of generated code, run it to the end.

mod interner;
mod nfa;
mod patterns;
mod search;
mod subsets;

pub use interner::Interner;
pub use nfa::{END, Letter, Letters, Nfa, State};
pub use patterns::{Action, ModeChange, Pattern, Patterns, Reading};
pub use search::Search;
pub use subsets::{DEAD, Subsets, Thread};
