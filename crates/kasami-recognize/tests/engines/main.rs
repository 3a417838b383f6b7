//! Tests of the engines on compiled grammars.

mod forest;
