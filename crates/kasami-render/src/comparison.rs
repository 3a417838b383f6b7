//! The result of comparing two languages.

use std::io::{self, Write};

use kasami::explore::{Comparison, Side};
use kasami::notation::printable;
use serde_json::json;

use crate::style::{BAD, GOOD, paint};
use crate::{phrases, search};

/// What [`write_text`] says, as JSON.
pub fn write_json(
    out: &mut dyn Write,
    comparison: &Comparison,
    [first, second]: [&str; 2],
) -> io::Result<()> {
    let extent = comparison.extent();
    let mut object = match comparison.difference() {
        Some(difference) => json!({
            "verdict": "different",
            "witness": difference.witness().text(),
            "length": difference.witness().len(),
            "only_in": difference.only_in().name(),
            "shortest": difference.is_shortest(),
            "same_up_to": extent.length(),
        }),
        None if search::is_undecided(extent) => json!({ "verdict": "undecided" }),
        None => json!({
            "verdict": "same_up_to",
            "length": extent.length(),
            "complete": extent.covers_all(),
        }),
    };
    if comparison.samples() > 0 {
        let (count, longest) = (comparison.samples(), comparison.longest_sample());
        object["samples"] = json!({ "count": count, "longest": longest });
    }
    search::add_stop(&mut object, extent);
    object["first"] = first.into();
    object["second"] = second.into();
    writeln!(out, "{object}")
}

/// Writes a sentence that only one of the two grammars with these `names` has, or how far they agree.
pub fn write_text(
    out: &mut dyn Write,
    colour: bool,
    comparison: &Comparison,
    names: [&str; 2],
) -> io::Result<()> {
    let extent = comparison.extent();
    if let Some(difference) = comparison.difference() {
        let name = printable(names[usize::from(difference.only_in() == Side::Second)]);
        let witness = search::describe(difference.witness(), difference.is_shortest(), extent);
        return writeln!(out, "{}: only {name} has {witness}", paint(colour, BAD, "different"));
    }
    if search::is_undecided(extent) {
        return writeln!(out, "undecided");
    }
    write!(out, "{}", paint(colour, GOOD, "same"))?;
    if extent.covers_all() && extent.counts_tokens() {
        return writeln!(
            out,
            ": both have finitely many sequences of tokens, and all were compared"
        );
    } else if extent.covers_all() {
        return writeln!(out, ": both languages are finite, and every sentence was compared");
    }
    write!(out, " up to length {}", extent.length().unwrap_or(0))?;
    if comparison.samples() > 0 {
        let samples = phrases::counted(comparison.samples() as u64, "longer sample");
        write!(out, ", and on {samples} of up to length {}", comparison.longest_sample())?;
    }
    writeln!(out)
}
