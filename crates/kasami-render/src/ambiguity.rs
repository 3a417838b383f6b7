//! The result of a search for ambiguity.

use std::io::Write;

use kasami::explore::{Ambiguity, AmbiguityReport, Extent};
use kasami::notation::{Diagnostic, Loaded, printable};
use kasami::{RuleId, Unit};
use serde_json::{Value, json};

use crate::style::{BAD, GOOD, STRONG, paint};
use crate::{Error, Labels, search, tree};

/// Writes the witness with two of its trees and the rules where they part, or that there is none.
pub fn write_text(
    out: &mut dyn Write,
    colour: bool,
    loaded: &Loaded,
    unit: Unit,
    report: &AmbiguityReport,
) -> Result<(), Error> {
    if let Some(finding) = Finding::new(loaded, unit, report) {
        return finding.write(out, colour);
    }
    let extent = report.extent();
    if let Some(proof) = report.proof() {
        writeln!(out, "{}: the grammar is {proof}", paint(colour, GOOD, "unambiguous"))?;
    } else if search::is_undecided(extent) {
        writeln!(out, "undecided")?;
    } else {
        let length = extent.length().unwrap_or(0);
        let beyond =
            if extent.covers_all() { "no sentence is longer" } else { "longer ones may be" };
        writeln!(out, "no sentence up to length {length} is ambiguous; {beyond}")?;
    }
    Ok(())
}

/// The same as JSON.
pub fn write_json(
    out: &mut dyn Write,
    loaded: &Loaded,
    unit: Unit,
    report: &AmbiguityReport,
) -> Result<(), Error> {
    if let Some(finding) = Finding::new(loaded, unit, report) {
        return finding.write_json(out);
    }
    let object = if let Some(proof) = report.proof() {
        json!({ "verdict": "unambiguous", "proof": proof.to_string() })
    } else {
        let extent = report.extent();
        let (length, complete) = (extent.length().unwrap_or(0), extent.covers_all());
        let mut object = match search::is_undecided(extent) {
            true => json!({ "verdict": "undecided" }),
            false => json!({ "verdict": "none_up_to", "length": length, "complete": complete }),
        };
        search::add_stop(&mut object, extent);
        object
    };
    Ok(writeln!(out, "{object}")?)
}

struct Finding<'a> {
    ambiguity: &'a Ambiguity,
    extent: &'a Extent,
    loaded: &'a Loaded,
    labels: Labels,
}

impl<'a> Finding<'a> {
    fn new(loaded: &'a Loaded, unit: Unit, report: &'a AmbiguityReport) -> Option<Self> {
        let labels = Labels::new(loaded.notation(), unit);
        Some(Self { ambiguity: report.ambiguity()?, extent: report.extent(), loaded, labels })
    }

    fn write(&self, out: &mut dyn Write, colour: bool) -> Result<(), Error> {
        let ambiguity = self.ambiguity;
        let witness = search::describe(ambiguity.witness(), ambiguity.is_shortest(), self.extent);
        let count = match ambiguity.count() {
            count if count.is_infinite() => "infinitely many".to_owned(),
            count => count.to_string(),
        };
        writeln!(out, "{}: {witness} has {count} trees", paint(colour, BAD, "ambiguous"))?;
        for (title, tree) in ["first tree", "second tree"].into_iter().zip(ambiguity.trees()?) {
            writeln!(out, "\n{}", paint(colour, STRONG, title))?;
            tree::write_text(out, tree.root(), self.labels)?;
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

    fn write_json(&self, out: &mut dyn Write) -> Result<(), Error> {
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
            tree::write_json(out, tree.root(), self.labels)?;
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
