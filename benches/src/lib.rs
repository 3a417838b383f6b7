//! The workloads of the benchmarks: grammars, and seeded inputs whose answers are known.
//!
//! `cargo bench` runs them under criterion, and `cargo xtask bench` beside other tools.

mod flat;
mod inputs;
mod workload;

pub use flat::Flat;
pub use inputs::{Uris, large_grammar, operators, uris};
pub use workload::{AMBIGUOUS, HARD, Workload};
