//! Compiles a grammar to the tables that the engines run on, and tables to Rust source.
//!
//! This is a part of the `kasami` crate, which re-exports what is meant for use.

mod classes;
mod codegen;
mod compiler;
mod dfa;
mod lexer;
mod lower;

#[doc(hidden)]
pub use classes::{Classes, respell, word_for};
#[doc(hidden)]
pub use codegen::{Trees, rust_source};
pub use compiler::Compiler;
#[doc(hidden)]
pub use lower::{lower, lower_spelled};
