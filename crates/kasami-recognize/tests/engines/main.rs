//! Tests of the engines on compiled grammars.

mod cyk;
mod earley;
mod forest;
mod recognizer;
mod recovery;
mod weighted;
