//! What the reader says about a grammar that loads.

use super::gather::Whole;
use super::rules::Start;
use super::unit::{Rule, Unit};
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Report;

pub(super) fn start(start: &Start, report: &mut Report) {
    let message = format!("the start is {}, {}", cite(&start.name.text), start.reason);
    report.warn(|| Diagnostic::note(message).help("`--start RULE` names another"));
}

pub(super) fn code(whole: &Whole, rules: &[(&Unit, &Rule)], report: &mut Report) {
    let of_rules = rules.iter().map(|(_, rule)| &rule.code);
    let code: Vec<_> = whole.units().map(|unit| &unit.code).chain(of_rules).collect();
    if let Some(span) = code.iter().filter_map(|code| code.first_action).min() {
        let note = "actions, arguments and return values are skipped";
        report.warn(|| Diagnostic::note(note).at(span, "the first of them"));
    }
    for span in code.iter().filter_map(|code| code.super_class) {
        let warning = "the code of this class is not run, so the language may differ from ANTLR's";
        report.warn(|| Diagnostic::warning(warning).at(span, ""));
    }
    for &span in code.iter().flat_map(|code| &code.predicates) {
        let warning = "this predicate counts as true, so the language may differ from ANTLR's";
        report.warn(|| Diagnostic::warning(warning).at(span, ""));
    }
}
