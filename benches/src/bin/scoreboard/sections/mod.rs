//! The sections of the benchmark. Each measures some targets.

mod antlr;
mod auto;
mod cyk;
mod formats;
mod grammars;
mod growth;
mod real_json;
mod recovery;
mod series;
mod tokens;
mod trees;
mod weights;

use anyhow::Result;

use super::figure::{Figure, Unit};
use super::lab::Lab;
use super::report::Report;

type Section = (&'static str, fn(&Lab, &mut Report) -> Result<()>);

/// Those with a table in the manual, in the order they run.
pub(super) const SECTIONS: &[Section] = &[
    ("json-check", real_json::checking),
    ("json-trees", real_json::trees),
    ("tree-memory", trees::memory),
    ("recovery-rate", recovery::rate),
    ("lexer", tokens::lexer),
    ("operators", tokens::operators),
    ("antlr", antlr::trees),
    ("antlr-cold", antlr::cold),
    ("cyk", cyk::against_others),
    ("weights", weights::folding),
    ("formats", formats::formats),
    ("grammars", grammars::large),
    ("long", cyk::long_inputs),
    ("long-weights", weights::long_folding),
];

/// Those that only guard against slow cases and bad choices. Their tables are printed, not published.
pub(super) const CHECKS: &[Section] = &[
    ("hard-trees", trees::hard),
    ("recovery-time", recovery::time),
    ("counts", trees::counts),
    ("linear", growth::linear),
    ("tenfold", growth::tenfold),
    ("auto", auto::auto),
];

/// The rival's time over Kasami's. A run that was stopped gives no ratio.
fn lead(ours: &Figure, theirs: &Figure) -> Figure {
    match theirs {
        Figure::Over(_) => Figure::Failed("out of time".into()),
        _ => theirs.per(ours),
    }
}

/// Adds the row of one task's two times, and the target for the lead if there is one.
fn against(report: &mut Report, what: &str, [ours, theirs]: [&Figure; 2], goal: Option<f64>) {
    report.row(what, [seconds(ours), seconds(theirs), times(&lead(ours, theirs))]);
    goal.inspect(|&goal| report.faster(what, ours, theirs, goal));
}

fn seconds(figure: &Figure) -> String {
    figure.show(Unit::Seconds)
}

fn bytes(figure: &Figure) -> String {
    figure.show(Unit::Bytes)
}

fn times(figure: &Figure) -> String {
    figure.show(Unit::Times)
}
