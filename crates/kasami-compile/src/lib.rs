//! Compiles a grammar to the tables that the engines run on, and tables to Rust source.

mod classes;
mod lower;

pub use classes::Classes;
pub use lower::lower;
