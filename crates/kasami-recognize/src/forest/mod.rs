//! The trees of an input: the first one, their number, and all the others.
//!
//! The recognizing engines keep no positions, so trees have Earley parsers of their own. `first`
//! finds the first tree without a forest. For the rest, `chart` fills a `graph`, which `leo`
//! completes and `cycles` ranks, and `derivations` lists the rules of each tree.

mod bits;
mod chart;
#[cfg(feature = "count")]
mod count;
mod cycles;
mod derivations;
mod empties;
mod first;
mod graph;
mod ids;
mod layout;
mod leo;
mod lookahead;
mod parser;
mod plan;
mod trees;
mod whole;

#[cfg(feature = "count")]
pub use count::Count;
pub use first::Method;
pub use parser::Parser;
pub use trees::{Forest, Trees};

pub use crate::tree::Input;
