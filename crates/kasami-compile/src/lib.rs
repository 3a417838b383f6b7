//! Compiles a grammar to the tables that the engines run on, and tables to Rust source.
//!
//! This is a part of the `kasami` crate, which re-exports what is meant for use.

mod classes;
mod compiler;
mod dfa;
mod lower;

#[doc(hidden)]
pub use classes::Classes;
pub use compiler::Compiler;
#[doc(hidden)]
pub use lower::lower;
