//! Runs the `kasami` binary as its users do.

mod bench;
mod check;
mod harness;
mod inputs;
mod limits;
mod manual;
mod recognize;
mod terminal;
