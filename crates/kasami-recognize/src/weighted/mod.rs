//! Weighted CYK: the best trees of an input, and the sum over all its trees.
//!
//! The `plan` is the grammar with short bodies. `weights` scores it in a `semiring`, solving its
//! `empty` matches and the `closure` of its unit cycles once. The `program` then fills a table, as
//! `sparse` cells or as `tiles`. Trees are read from it by `ways`, `choices` and `ranking`.

mod answers;
mod chart;
mod choices;
mod closure;
mod divergence;
mod empty;
mod options;
mod plan;
mod program;
mod ranking;
mod semiring;
mod sparse;
mod tiles;
mod ways;
mod weights;

pub(crate) use answers::Given;
pub use answers::{BestTrees, WeightedTree};
pub use divergence::Divergence;
pub use options::{Layout, Options};
pub(crate) use program::Program;

pub use crate::vector::Kernel;
