//! Weights after alternatives, as in `S -> aSb [0.4] | ab [0.6]`.

use std::ops::Range;

use super::lines::{Rule, is_blank, trim};
use crate::Diagnostic;
use crate::read::File;
use crate::read::weight::{self, Evidence, Numbers};
use crate::report::Halt;

/// Takes the weights off the alternatives if all have one, and gives them in that order.
pub(super) fn remove(file: &mut File, rules: &mut [Rule]) -> Result<Vec<f64>, Halt> {
    let text = file.text;
    let mut evidence = Evidence::default();
    let (mut fraction, mut is_set_off) = (None, true);
    for body in rules.iter().flat_map(|rule| &rule.alternatives) {
        let Some((number, place)) = final_number(text, body.clone()) else {
            evidence.has_gaps = true;
            continue;
        };
        evidence.note(&number);
        let written = &text[place.clone()];
        is_set_off &= text[..place.start].ends_with(is_blank)
            && written.starts_with('[')
            && !written.contains(is_blank);
        fraction = fraction.or(weight::is_fraction(&number).then_some(place));
    }
    let is_announced = file.name.to_ascii_lowercase().ends_with(".pcfg");
    // A whole number is a weight in `A -> a [1]`, and an index in `A -> a[1]`.
    evidence.has_strings = is_set_off;
    let is_sure = is_announced || fraction.is_some();
    if evidence.verdict(is_announced) == Numbers::Classes || !(is_sure || is_set_off) {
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
        if !text[place.clone()].starts_with(['[', '(']) && !is_announced {
            let note = Diagnostic::note("the numbers after the alternatives are read as weights");
            file.warn_once(note, place.clone());
        } else if !is_sure {
            let note = Diagnostic::note("the numbers in brackets are read as weights");
            file.warn_once(note.help("if they are terminals, leave out the space"), place.clone());
        }
        match weight::parse(&number) {
            Ok(weight) => weights.push(weight),
            Err(error) => file.report.error(error.at(file.span(place), ""))?,
        }
    }
    remove_separators(text, rules);
    file.report.checkpoint().map(|()| weights)
}

/// The mark in `S -> aSb : 0.4`, if it sets off every weight.
fn remove_separators(text: &str, rules: &mut [Rule]) {
    let bodies = || rules.iter().flat_map(|rule| &rule.alternatives);
    let sets_off = |mark: char| {
        let is_bare = |after: &str| after.trim_start().starts_with(|c| c != '[' && c != '(');
        bodies().all(|body| text[body.clone()].ends_with(mark) && is_bare(&text[body.end..]))
    };
    if [':', ';', ',', '#'].into_iter().any(sets_off) {
        for body in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            *body = trim(text, body.start..body.end - 1);
        }
    }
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
    let number = match inside.strip_suffix('%') {
        Some(percent) => format!("[{percent}/100]"),
        None => format!("[{inside}]"),
    };
    let is_number = inside.contains(|c: char| c.is_ascii_digit()) && weight::is_numeric(&number);
    is_number.then(|| (number, body.start + start..body.end))
}
