//! What is shown at each key: the grammar's diagnostics, and the verdict on each input.

use anyhow::Result;
use kasami::normalize::Form;
use kasami::notation::{Diagnostic, Notation, ReadError, Severity, Sources, printable};
use kasami::{Error, Recognizer};
use kasami_render::{Explainer, Input, solution};
use serde_json::{Value, json};

use crate::offsets::{Offsets, in_editor};
use crate::session::Session;

const MOST_DIAGNOSTICS: usize = 100;

pub(crate) fn check(session: &Session, inputs: &[String]) -> Result<Value> {
    let (loaded, recognizer) = (&session.loaded, session.recognizer()?);
    let explainer = Explainer::of(session.grammar_of_inputs(), &recognizer);
    let has_tokens = loaded.grammar().lexicon().is_some() && session.unit() == kasami::Unit::Text;
    let unit = if has_tokens { "token" } else { session.unit().noun() };
    Ok(json!({
        "choices": choices(),
        "diagnostics": diagnostics(loaded.warnings(), loaded.sources()),
        "grammar": { "notation": loaded.notation().name(), "unit": unit },
        "verdicts": Value::from_iter(inputs.iter().map(|it| verdict(&recognizer, &explainer, it))),
    }))
}

pub(crate) fn unreadable(error: &ReadError) -> Value {
    let diagnostics = diagnostics(error.diagnostics(), error.sources());
    json!({ "choices": choices(), "diagnostics": diagnostics, "grammar": null, "verdicts": [] })
}

/// What the page's menus offer.
fn choices() -> Value {
    let forms = Form::ALL.iter().map(|&form| json!([form.name(), solution::title_of(form)]));
    json!({
        "notations": Value::from_iter(Notation::ALL.iter().map(|notation| notation.name())),
        "forms": Value::from_iter(forms),
    })
}

pub(crate) fn diagnostics(all: &[Diagnostic], sources: &Sources) -> Value {
    let place = |span: kasami::Span| {
        let at = sources.locate(span);
        match span.source {
            0 => format!("{}:{}", at.line, at.column),
            _ => printable(&at.to_string()).into_owned(),
        }
    };
    let one = |diagnostic: &Diagnostic| {
        let labels = diagnostic.labels().enumerate().filter(|(_, (_, label))| !label.is_empty());
        let labels = labels.map(|(index, (span, label))| match index {
            0 => printable(label).into_owned(),
            _ => format!("at {}: {}", place(span), printable(label)),
        });
        let helps = diagnostic.helps().map(|help| printable(help).into_owned());
        json!({
            "severity": match diagnostic.severity() {
                Severity::Error => "error",
                Severity::Warning => "warning",
                _ => "info",
            },
            "message": printable(diagnostic.message()),
            "details": Value::from_iter(labels.chain(helps)),
            "span": diagnostic.span().and_then(|span| in_editor(sources, span)),
            "place": diagnostic.span().map(place),
        })
    };
    let mut shown = Vec::from_iter(all.iter().take(MOST_DIAGNOSTICS).map(one));
    if let hidden @ 1.. = all.len() - shown.len() {
        shown.push(one(&Diagnostic::note(format!("and {hidden} more"))));
    }
    shown.into()
}

fn verdict(recognizer: &Recognizer, explainer: &Explainer, input: &str) -> Value {
    let rejection = match recognizer.recognize(input) {
        Ok(()) => return json!({ "verdict": "accepted" }),
        Err(Error::Rejected(rejection)) => rejection,
        Err(error) => return json!({ "verdict": "unknown", "problem": error.to_string() }),
    };
    let why = explainer.explain(&Input::new("input", input.as_bytes()), &rejection);
    json!({
        "verdict": "rejected",
        "span": Offsets::of(input).span(why.span),
        "line": rejection.line(),
        "column": rejection.column(),
        "problem": why.problem,
        "expected": why.expected,
        "hint": why.hint,
    })
}
