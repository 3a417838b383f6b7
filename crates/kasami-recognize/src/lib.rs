//! Kasami's engines, and all that a generated recognizer links.
//!
//! Depend on this crate if you `include!` a generated recognizer. To compile a grammar at run
//! time, or to generate code from one, use the `kasami` crate, which re-exports all that is here.
//!
//! A [`Recognizer`] answers for whole inputs, a [`Stream`] for input in chunks, and a [`Forest`]
//! holds the parse trees of one input.
//!
//! The feature `parallel`, on by default, runs CYK on `rayon`. `count` counts trees exactly.

// What only the feature `internals` exports.
#![cfg_attr(not(feature = "internals"), allow(unreachable_pub))]

mod components;
#[doc(hidden)]
pub mod embedded;
mod error;
mod lex;
mod meter;
mod multimap;
mod next_step;
mod outcome;
mod parse;
mod pool;
mod recognizer;
mod recover;
mod run;
mod stream;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod threads;
mod tree;
mod unit;
mod vector;

// The engines. Their switches serve only tests, so without those some are unused.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod cyk;
#[cfg(not(feature = "internals"))]
#[allow(dead_code, unused_imports)]
mod cyk;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod earley;
#[cfg(not(feature = "internals"))]
#[allow(dead_code, unused_imports)]
mod earley;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod forest;
#[cfg(not(feature = "internals"))]
#[allow(dead_code, unused_imports)]
mod forest;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod weighted;
#[cfg(not(feature = "internals"))]
#[allow(dead_code, unused_imports)]
mod weighted;

pub use error::{Error, Rejection, RejectionKind};
#[cfg(feature = "count")]
#[doc(inline)]
pub use forest::Count;
#[doc(inline)]
pub use forest::{Forest, Trees};
pub use kasami_limits::{Cancel, Limit, LimitError, Limits};
#[doc(hidden)]
pub use next_step::NextStep;
pub use outcome::{Engine, Outcome};
pub use recognizer::Recognizer;
pub use recover::{Recovered, Repair, SyntaxError, SyntaxErrors};
pub use stream::Stream;
pub use tree::{Node, RuleLabel, Skipped, Tree, Visit};
pub use unit::Unit;
#[doc(inline)]
pub use weighted::{BestTrees, Divergence, WeightedTree};
