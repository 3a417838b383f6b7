//! Runs the `kasami` binary as its users do.

mod ambiguity;
mod bench;
mod cases;
mod check;
mod compare;
mod console;
mod convert;
mod courses;
mod declared;
mod flex;
mod generate;
mod harness;
mod inputs;
mod limits;
mod manual;
mod normalize;
mod output;
mod parse;
mod pictures;
mod pitfalls;
mod recognize;
mod recover;
mod sample;
mod sexpr;
mod textbook;
#[cfg(target_os = "linux")]
mod threads;
mod tokens;
mod weights;
