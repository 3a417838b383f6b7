//! Parse forests, and the trees and counts that are read from them.
//!
//! The recognizing engines keep no positions, so a forest has an Earley parser of its own:
//! `chart` fills a `graph`, which `leo` completes and `cycles` ranks. `derivations` then lists
//! the rules of each tree, and `assemble` makes a [`Tree`] of them.

mod assemble;
mod chart;
#[cfg(feature = "count")]
mod count;
mod cycles;
mod derivations;
mod graph;
mod input;
mod leo;
mod lookahead;
mod parser;
mod plan;
mod tree;
mod trees;

#[cfg(feature = "count")]
pub use count::Count;
pub use input::Input;
pub use parser::Parser;
pub use tree::{Node, RuleLabel, Tree, Visit};
pub use trees::{Forest, Trees};
