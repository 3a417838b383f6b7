//! `kasami ambiguity`.

use std::io::Write;

use anyhow::Result;
use kasami::RuleId;
use kasami::explore::{Ambiguity, AmbiguityReport, Extent};
use kasami::notation::{Diagnostic, Loaded, printable};
use serde_json::{Value, json};

use super::search::{self, SearchArgs};
use crate::console::{BAD, GOOD, STRONG, paint};
use crate::input::name_of;
use crate::options::{GrammarArgs, JsonArgs, LimitArgs, UnitArgs};
use crate::output::Output;
use crate::render::{Labels, tree_json, tree_text};
use crate::status::{self, Status};

const EXAMPLES: &str = "\
Examples:
  kasami ambiguity expressions.cfg
  kasami ambiguity language.y --max-length 14 --json";

/// Find a shortest sentence with two parse trees, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    unit: UnitArgs,

    #[command(flatten)]
    json: JsonArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let limits = args.limits.limits();
    let loaded = args.grammar.load(&limits)?;
    let unit = args.unit.unit(&loaded);
    search::warn_if_empty(&name_of(&args.grammar.grammar), loaded.grammar(), unit);
    let explorer = args.search.explorer(search::interruptible(limits), 1).unit(unit);
    let report = explorer.ambiguity(loaded.grammar())?;

    let mut out = Output::stdout();
    let written = match report.ambiguity() {
        Some(ambiguity) => {
            let labels = Labels::new(loaded.notation(), unit);
            let finding = Finding { ambiguity, extent: report.extent(), loaded: &loaded, labels };
            if args.json.is_on { finding.write_json(&mut out) } else { finding.write(&mut out) }
        }
        None => write_absence(&mut out, &report, args.json.is_on),
    };
    match written.and_then(|()| out.finish()) {
        Err(error) if !status::is_closed_pipe(&error) => Err(error),
        _ => Ok(search::conclude(report.ambiguity().is_some(), report.extent())),
    }
}

fn write_absence(out: &mut Output, report: &AmbiguityReport, as_json: bool) -> Result<()> {
    let (extent, colour) = (report.extent(), out.has_colour());
    let (length, complete) = (extent.length().unwrap_or(0), extent.covers_all());
    match (report.proof(), as_json) {
        (Some(proof), true) => {
            out.json(&json!({ "verdict": "unambiguous", "proof": proof.to_string() }))?;
        }
        (Some(proof), false) => {
            writeln!(out, "{}: the grammar is {proof}", paint(colour, GOOD, "unambiguous"))?;
        }
        (None, true) => {
            let mut object =
                json!({ "verdict": "none_up_to", "length": length, "complete": complete });
            search::add_stop(&mut object, extent);
            out.json(&object)?;
        }
        (None, false) => {
            let beyond = if complete { "no sentence is longer" } else { "longer ones may be" };
            writeln!(out, "no sentence up to length {length} is ambiguous; {beyond}")?;
        }
    }
    Ok(())
}

struct Finding<'a> {
    ambiguity: &'a Ambiguity,
    extent: &'a Extent,
    loaded: &'a Loaded,
    labels: Labels,
}

impl Finding<'_> {
    fn write(&self, out: &mut Output) -> Result<()> {
        let (ambiguity, colour) = (self.ambiguity, out.has_colour());
        let witness = search::describe(ambiguity.witness(), ambiguity.is_shortest(), self.extent);
        let count = match ambiguity.count() {
            count if count.is_infinite() => "infinitely many".to_owned(),
            count => count.to_string(),
        };
        writeln!(out, "{}: {witness} has {count} trees", paint(colour, BAD, "ambiguous"))?;
        for (title, tree) in ["first tree", "second tree"].into_iter().zip(ambiguity.trees()?) {
            writeln!(out, "\n{}", paint(colour, STRONG, title))?;
            tree_text::write(out, tree.root(), self.labels)?;
        }
        Ok(writeln!(out, "\n{}", self.loaded.sources().render(&self.parting(), colour))?)
    }

    fn parting(&self) -> Diagnostic {
        let (grammar, [first, second]) = (self.loaded.grammar(), self.ambiguity.rules());
        let name = printable(grammar.name(grammar.rule(first).head()));
        let note =
            Diagnostic::note(format!("the trees part at `{name}` {:?}", self.ambiguity.span()));
        let places = match first == second {
            true => vec![(first, "this matches in more than one way")],
            false => vec![(first, "the first tree takes this"), (second, "the second takes this")],
        };
        places.into_iter().fold(note, |note, (rule, label)| match grammar.rule(rule).span() {
            Some(span) => note.at(span, label),
            None => note,
        })
    }

    fn write_json(&self, out: &mut Output) -> Result<()> {
        let (ambiguity, span) = (self.ambiguity, self.ambiguity.span());
        let trees = ambiguity.trees()?;
        let mut object = json!({
            "verdict": "ambiguous",
            "witness": ambiguity.witness().text(),
            "length": ambiguity.witness().len(),
            "shortest": ambiguity.is_shortest(),
            "none_up_to": self.extent.length(),
            "count": ambiguity.count().to_string(),
            "start": span.start,
            "end": span.end,
            "rules": ambiguity.rules().map(|rule| self.place(rule)),
        });
        search::add_stop(&mut object, self.extent);

        // Trees may be too deep for a `Value`, so they are written into the open object.
        let text = object.to_string();
        out.write_all(&text.as_bytes()[..text.len() - 1])?;
        for (before, tree) in [",\"trees\":[", ","].into_iter().zip(trees) {
            out.write_all(before.as_bytes())?;
            tree_json::write(out, tree.root(), self.labels)?;
        }
        Ok(writeln!(out, "]}}")?)
    }

    fn place(&self, rule: RuleId) -> Value {
        let (grammar, rule) = (self.loaded.grammar(), self.loaded.grammar().rule(rule));
        let mut object = json!({ "rule": grammar.name(rule.head()) });
        if let Some(at) = rule.span().map(|span| self.loaded.sources().locate(span)) {
            object["file"] = at.name.into();
            object["line"] = at.line.into();
            object["column"] = at.column.into();
        }
        object
    }
}
