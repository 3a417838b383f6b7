//! Tests of the engines on compiled grammars.

mod earley;
mod forest;
mod recognizer;
