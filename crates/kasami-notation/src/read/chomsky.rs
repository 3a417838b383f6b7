//! Refuses grammars that are not context-free, and names their type in Chomsky's hierarchy.

use std::ops::Range;

use super::File;
use crate::Diagnostic;
use crate::report::Halt;

/// What the type depends on, of one alternative.
pub(super) struct Production {
    pub(super) place: Range<usize>,
    /// The numbers of symbols.
    pub(super) head: usize,
    pub(super) body: usize,
    pub(super) rewrites_start: bool,
    pub(super) uses_start: bool,
}

/// The refusal of a grammar in which `first` is the first head that is not one nonterminal.
pub(super) fn refuse(file: &mut File, first: Range<usize>, productions: &[Production]) -> Halt {
    // Type 1 lets no rule shorten, but for `S -> ε` where no body has `S`.
    let is_start_used = productions.iter().any(|rule| rule.uses_start);
    let shortens =
        |rule: &&Production| rule.body < rule.head && (!rule.rewrites_start || is_start_used);
    let shortening = productions.iter().find(shortens);
    let kind = match shortening {
        Some(_) => "unrestricted (type 0)",
        None => "context-sensitive (type 1)",
    };
    let mut error = Diagnostic::error(format!("the grammar is {kind}, not context-free"))
        .at(file.span(first), "this is not one nonterminal");
    if let Some(rule) = shortening {
        error = error.at(file.span(rule.place.clone()), "shorter than its head, unlike in type 1");
    }
    file.report.refuse(error.help("in a context-free rule, exactly one name is before the arrow"))
}
