//! Runs the `kasami` binary as its users do.

mod bench;
mod check;
mod convert;
mod generate;
mod harness;
mod inputs;
mod limits;
mod manual;
mod normalize;
mod parse;
mod pictures;
mod recognize;
mod terminal;
mod textbook;
