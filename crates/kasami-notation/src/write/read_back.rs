//! Checks a written text by reading it.

use std::collections::BTreeSet;

use kasami_grammar::{Grammar, analysis};

use super::error::Reason;
use super::{Writer, quote};
use crate::{Diagnostic, Notation, Reader, Source};

pub(super) fn review(
    writer: &Writer,
    is_over_words: bool,
    grammar: &Grammar,
    text: &str,
    remarks: &mut Vec<Diagnostic>,
) -> Result<(), Reason> {
    let notation = writer.notation;
    // The one is exact, and the other is for people to read.
    if matches!(notation, Notation::Cfg | Notation::Latex) {
        return Ok(());
    }
    let sources = [Source::new("the output", text)];
    let reader = || Reader::new().limits(writer.limits.clone());
    if is_over_words {
        let back = reader().notation(notation).read(&sources).map_err(Reason::unreadable)?;
        ensure_whole_words(grammar, back.grammar())?;
    }
    if !grammar.terminals().is_empty()
        && !reader().read(&sources).is_ok_and(|back| back.notation() == notation.read_as())
    {
        remarks.push(Diagnostic::warning(format!(
            "this looks like another notation: read it with --notation {}",
            notation.read_as()
        )));
    }
    Ok(())
}

/// A notation may have to spell a terminal in parts. In text that is the same; among words it is not.
fn ensure_whole_words(grammar: &Grammar, read_back: &Grammar) -> Result<(), Reason> {
    let kept: BTreeSet<_> = read_back.terminals().iter().collect();
    let useful = grammar.rules().iter().zip(analysis::useful_rules(grammar));
    let symbols = useful.filter(|&(_, useful)| useful).flat_map(|(rule, _)| rule.body());
    let mut terminals =
        symbols.filter_map(|symbol| symbol.terminal()).map(|id| grammar.terminal(id));
    match terminals.find(|terminal| !kept.contains(terminal) && terminal.char_sets().len() > 1) {
        Some(terminal) => Err(Reason::SplitWord(quote(terminal))),
        None => Ok(()),
    }
}
