//! Weights after alternatives, as in `S -> aSb [0.4] | ab [0.6]`.

use std::ops::Range;

use super::lines::{Rule, trim};
use crate::Diagnostic;
use crate::read::File;
use crate::read::weight::{self, Evidence, Numbers};
use crate::report::Halt;

/// Takes the weights off the alternatives if all have one, and gives them in that order.
pub(super) fn remove(file: &mut File, rules: &mut [Rule]) -> Result<Vec<f64>, Halt> {
    let text = file.text;
    let mut evidence = Evidence::default();
    let mut fraction = None;
    for body in rules.iter().flat_map(|rule| &rule.alternatives) {
        let Some((number, place)) = final_number(text, body.clone()) else {
            evidence.has_gaps = true;
            continue;
        };
        evidence.note(&number);
        fraction = fraction.or(weight::is_fraction(&number).then_some(place));
    }
    let is_announced = file.name.to_ascii_lowercase().ends_with(".pcfg");
    // `A -> a[1]` is no weight.
    if evidence.verdict(is_announced) != Numbers::Weights || !(is_announced || fraction.is_some()) {
        if let Some(place) = fraction {
            let warning = Diagnostic::warning("this is read as terminals, not as a weight");
            file.warn_once(
                warning.help("weights are recognized when every alternative has one"),
                place,
            );
        }
        return Ok(Vec::new());
    }
    let mut weights = Vec::new();
    for body in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        let (number, place) = final_number(text, body.clone()).expect("there are no gaps");
        *body = trim(text, body.start..place.start);
        match weight::parse(&number) {
            Ok(weight) => weights.push(weight),
            Err(error) => file.report.error(error.at(file.span(place), ""))?,
        }
    }
    file.report.checkpoint().map(|()| weights)
}

/// The `[0.4]`, `(0.4)` or ` 0.4` that a body ends with, in square brackets, and its place.
fn final_number(text: &str, body: Range<usize>) -> Option<(String, Range<usize>)> {
    let written = &text[body.clone()];
    let (start, inside) = match written.chars().next_back()? {
        last @ (']' | ')') => {
            let start = written.rfind(if last == ']' { '[' } else { '(' })?;
            (start, &written[start + 1..written.len() - 1])
        }
        _ => {
            let (_, number) =
                written.rsplit_once(char::is_whitespace).filter(|(_, n)| n.contains('.'))?;
            (written.len() - number.len(), number)
        }
    };
    let number = format!("[{inside}]");
    let is_number = inside.contains(|c: char| c.is_ascii_digit()) && weight::is_numeric(&number);
    is_number.then(|| (number, body.start + start..body.end))
}
