//! Grammars as they are published and handed in: within documents, and in no tidy notation.

mod bnf;
mod chomsky;
mod course;
mod detection;
mod doubts;
mod dtd;
mod latex;
mod markdown;
mod review;
mod rfc;

use kasami_notation::{Loaded, ReadError, Reader, Source};

use crate::support::{rules, summarize};

fn try_named(name: &str, text: &str) -> Result<Loaded, ReadError> {
    Reader::new().read(&[Source::new(name, text)])
}

#[track_caller]
fn named(name: &str, text: &str) -> Loaded {
    try_named(name, text).unwrap()
}

fn said(loaded: &Loaded) -> Vec<String> {
    summarize(loaded.warnings(), loaded.sources())
}

/// The text has these rules, and loading it says just this.
#[track_caller]
fn reads(text: &str, expected: &str, messages: &[&str]) {
    let loaded = named("g", text);
    assert_eq!(rules(loaded.grammar()), expected, "{text}");
    assert_eq!(said(&loaded), messages, "{text}");
}

fn start(loaded: &Loaded) -> &str {
    loaded.grammar().name(loaded.grammar().start())
}
