//! What a course works out by hand: normal forms and the CYK table.

use anyhow::{Context, Result, ensure};
use kasami::Limit;
use kasami::normalize::{Form, Method, Solution, explain};
use kasami::notation::Notation;
use kasami_render::layout;
use kasami_render::solution::{Markup, Worked};
use kasami_render::table::{Table, Tables};
use serde_json::{Value, json};

use crate::capped;
use crate::offsets::Offsets;
use crate::request::{Format, StepsChoice, TableChoice};
use crate::session::Session;

/// More cells and names than this would stall the page.
const MOST_IN_TABLE: usize = 6_000;

pub(crate) fn steps(session: &Session, choice: &StepsChoice) -> Result<Value> {
    let (solution, text) = solve(session, choice, Markup::Layout)?;
    let mut blocks = capped::json_lines(&text)?;
    if let Some(loss) = solution.weight_loss() {
        blocks.insert(1, json!({ "paragraph": format!("Warning: {loss}.") }));
    }
    Ok(json!({ "blocks": blocks }))
}

pub(crate) fn export_steps(
    session: &Session,
    choice: &StepsChoice,
    format: Format,
) -> Result<String> {
    let markup = if matches!(format, Format::Latex) { Markup::Latex } else { Markup::Markdown };
    Ok(solve(session, choice, markup)?.1)
}

fn solve(session: &Session, choice: &StepsChoice, markup: Markup) -> Result<(Solution, String)> {
    let form = Form::ALL.iter().copied().find(|form| form.name() == choice.form);
    let (form, method) = (form.context("choose a normal form")?, method(&choice.method)?);
    let solution =
        explain(session.loaded.grammar(), form, method, &session.limits).map_err(|error| {
            let has_way_out =
                method == Method::Textbook && error.limit() == Some(Limit::NormalFormSize);
            anyhow::anyhow!("{error}{}", if has_way_out { "; try the compact method" } else { "" })
        })?;
    let worked = |notation| Worked::new(&solution, form, method, notation, &session.limits);
    // A grammar without quotes is shown without them, if its symbols allow that.
    let is_unquoted = !layout::has_quotes(session.loaded.notation());
    let compact = is_unquoted.then(|| worked(Notation::Compact).ok()).flatten();
    let worked = compact.map_or_else(|| worked(Notation::Cfg), Ok)?;
    let text = capped::text(|out| worked.write(out, markup))?;
    Ok((solution, text))
}

pub(crate) fn table(session: &Session, choice: &TableChoice) -> Result<Value> {
    with_table(session, choice, |table| {
        let (mut layout, offsets) = (table.layout(MOST_IN_TABLE), Offsets::of(&choice.input));
        layout["spans"] =
            table.spans().iter().map(|span| json!(offsets.span(span.clone()))).collect();
        Ok(layout)
    })
}

pub(crate) fn export_table(
    session: &Session,
    choice: &TableChoice,
    format: Format,
) -> Result<String> {
    with_table(session, choice, |table| match format {
        Format::Svg => capped::text(|out| table.write_svg(out)),
        _ => capped::text(|out| table.write_latex(out)),
    })
}

fn with_table<T>(
    session: &Session,
    choice: &TableChoice,
    show: impl FnOnce(Table) -> Result<T>,
) -> Result<T> {
    let Session { loaded, limits, setup, .. } = session;
    ensure!(!setup.sentential, "there is no table while inputs may name nonterminals");
    let tables = Tables::new(loaded, session.unit(), method(&choice.method)?, limits)?;
    show(tables.fill(choice.input.as_bytes())?.context("this input has no table")?)
}

fn method(name: &str) -> Result<Method> {
    Method::ALL.iter().copied().find(|method| method.name() == name).context("choose a method")
}
