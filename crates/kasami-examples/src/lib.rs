//! Recognizers that `build.rs` generates from the grammars in `grammars/`.
// Generated code must not trouble a crate with strict lints.
#![warn(clippy::pedantic, clippy::nursery)]

/// Dates and times: two start rules, both regular.
pub mod date {
    include!(concat!(env!("OUT_DIR"), "/date.rs"));
}

/// Arithmetic, with typed trees.
pub mod calculator {
    include!(concat!(env!("OUT_DIR"), "/calculator.rs"));
}

/// Statements, over the tokens of a lexer.
pub mod statements {
    include!(concat!(env!("OUT_DIR"), "/statements.rs"));
}

/// Sentences under a grammar with weights.
pub mod telescope {
    include!(concat!(env!("OUT_DIR"), "/telescope.rs"));
}

/// A small programming language, with typed trees.
pub mod tiny {
    include!(concat!(env!("OUT_DIR"), "/tiny.rs"));
}

#[cfg(doctest)]
mod pages {
    include!(concat!(env!("OUT_DIR"), "/pages.rs"));
}
