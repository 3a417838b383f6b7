//! The sections of the benchmark. Each measures some targets and fills one part of the page.

mod auto;
mod cyk;
mod earley;
mod grammars;
mod growth;
mod real_json;
mod series;
mod tokens;
mod trees;

use anyhow::Result;

use super::figure::{Figure, Unit};
use super::lab::Lab;
use super::report::Report;

type Section = (&'static str, fn(&Lab, &mut Report) -> Result<()>);

/// In the order they run. Those whose time depends most on the machine come last.
pub(super) const SECTIONS: &[Section] = &[
    ("json-check", real_json::checking),
    ("json-trees", real_json::trees),
    ("lexer", tokens::lexer),
    ("operators", tokens::operators),
    ("cyk", cyk::against_yardstick),
    ("catalan", series::catalan),
    ("formats", earley::formats),
    ("json", series::json),
    ("grammars", grammars::large),
    ("trees", trees::trees),
    ("linear", growth::linear),
    ("tenfold", growth::tenfold),
    ("threads", cyk::threads),
    ("auto", auto::auto),
    ("long", cyk::long_inputs),
];

fn seconds(figure: &Figure) -> String {
    figure.show(Unit::Seconds)
}

fn bytes(figure: &Figure) -> String {
    figure.show(Unit::Bytes)
}

fn times(figure: &Figure) -> String {
    figure.show(Unit::Times)
}
