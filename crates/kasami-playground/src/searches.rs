//! The searches for an ambiguous sentence, and for one that tells two grammars apart.

use std::time::Duration;

use anyhow::Result;
use kasami::Grammar;
use kasami::explore::{Ambiguity, Explorer, Extent};
use kasami_render::{Labels, ambiguity, comparison};
use serde_json::{Value, json};

use crate::capped;
use crate::check::diagnostics;
use crate::offsets::in_editor;
use crate::session::Session;
use crate::trees::Outline;

pub(crate) fn ambiguity(session: &Session, time: Duration) -> Result<Value> {
    let (loaded, explorer) = (&session.loaded, session.explorer().search_time(time));
    let report = explorer.ambiguity(loaded.grammar())?;
    let text =
        capped::text(|out| ambiguity::write_text(out, false, loaded, session.unit(), &report))?;
    let remarks = remarks(&explorer, &[("the grammar", loaded.grammar())], report.extent());
    Ok(json!({
        // The trees come after it, and the page draws those itself.
        "summary": text.lines().next(),
        "complete": report.proof().is_some() || report.extent().covers_all(),
        "shortest": report.ambiguity().is_some_and(Ambiguity::is_shortest),
        "remarks": remarks,
        "witness": report.ambiguity().map(|found| witness(session, found)).transpose()?,
    }))
}

fn witness(session: &Session, found: &Ambiguity) -> Result<Value> {
    let (loaded, text) = (&session.loaded, found.witness().text());
    let labels = Labels::new(loaded.notation(), session.unit());
    let place = |rule| in_editor(loaded.sources(), loaded.grammar().rule(rule).span()?);
    Ok(json!({
        "text": text,
        "trees": found.trees()?.map(|tree| Outline::new(&tree, &text, labels)),
        "rules": found.rules().map(place),
    }))
}

pub(crate) fn compare(session: &Session, second: &str, time: Duration) -> Result<Value> {
    let second = match session.read_another(second) {
        Ok(second) => second,
        Err(error) => {
            let diagnostics = diagnostics(error.diagnostics(), error.sources());
            return Ok(json!({ "diagnostics": diagnostics, "result": null }));
        }
    };
    let unit = session.unit_for(&[&session.loaded, &second]);
    let explorer = session.explorer().unit(unit).search_time(time);
    let sides =
        [("the first grammar", session.loaded.grammar()), ("the second grammar", second.grammar())];
    let found = explorer.compare(sides[0].1, sides[1].1)?;
    let names = sides.map(|(name, _)| name);
    let summary = capped::text(|out| comparison::write_text(out, false, &found, names))?;
    Ok(json!({
        "diagnostics": diagnostics(second.warnings(), second.sources()),
        "result": {
            "summary": summary.trim_end(),
            "complete": found.extent().covers_all(),
            "shortest": found.difference().is_some_and(|difference| difference.is_shortest()),
            "remarks": remarks(&explorer, &sides, found.extent()),
            "witness": found.difference().map(|difference| difference.witness().text()),
        },
    }))
}

/// What the command says on standard error.
fn remarks(explorer: &Explorer, grammars: &[(&str, &Grammar)], extent: &Extent) -> Vec<String> {
    let empty = grammars.iter().filter_map(|(name, grammar)| {
        Some(format!("the language of {name} is empty: {}", explorer.why_empty(grammar)?))
    });
    let stop = extent.stopped().map(|stop| format!("the search stopped early: {stop}"));
    empty.chain(stop).chain(extent.doubt().map(|doubt| format!("no answer: {doubt}"))).collect()
}
