//! Rules as parsers of natural language take them, with the weight first: `0.4 S -> a S b`.

use super::{Document, Opening, Rewrite, opening};
use crate::Diagnostic;

/// The document with each weight after its rule, if every line has one before it.
pub(super) fn move_to_the_end<'t>(document: &Document<'t>) -> Option<Document<'t>> {
    let lines = document.text.lines().map(str::trim);
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let rules: Vec<_> = lines.map(weight_and_rule).collect::<Option<_>>()?;
    // Whole numbers alone only count the rules.
    let &(fraction, _) = rules.iter().find(|(weight, _)| weight.contains('.'))?;
    let mut rewrite = Rewrite::of(&document.text);
    for (weight, rule) in rules {
        rewrite.keep(rule);
        rewrite.replace(weight, &format!(" [{weight}]\n"));
    }
    rewrite.remark(Diagnostic::note("the numbers before the rules are read as weights"), fraction);
    Some(document.then(rewrite))
}

fn weight_and_rule(line: &str) -> Option<(&str, &str)> {
    let (weight, rule) = line.split_once(char::is_whitespace)?;
    let is_number = weight.ends_with(|c: char| c.is_ascii_digit()) && weight.parse::<f64>().is_ok();
    let is_rule = matches!(opening(rule.trim_start()), Some((Opening::Arrow, ..)));
    (is_number && is_rule && !rule.contains(" | ")).then_some((weight, rule.trim_start()))
}
