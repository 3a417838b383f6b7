//! Ranges of characters that are written without a class: `"0" … "9"` and `"0" | … | "9"`.

use kasami_grammar::{CharSet, Span, Terminal};

use super::{Expr, ExprId, Syntax};
use crate::Diagnostic;

/// A range whose last character is still to come.
#[derive(Clone, Copy)]
pub(super) struct OpenRange {
    pub(super) first: char,
    /// Whether `first` is an alternative already, so that the range begins after it.
    pub(super) is_gap: bool,
    /// What is written of it so far.
    pub(super) span: Span,
}

impl OpenRange {
    pub(super) fn close(self, last: ExprId, syntax: &mut Syntax) -> Result<ExprId, Diagnostic> {
        let span = Span { end: syntax.span(last).end, ..self.span };
        let last = only_character(last, syntax).ok_or_else(|| needs_characters(span))?;
        let mut members = (self.first..=last).skip(usize::from(self.is_gap));
        let Some(first) = members.next() else {
            return Err(Diagnostic::error("this range is backwards").at(span, ""));
        };
        Ok(syntax.terminal(Terminal::Set(CharSet::from_ranges([(first, last)])), span))
    }
}

pub(super) fn needs_characters(span: Span) -> Diagnostic {
    Diagnostic::error("a range needs one character on each side")
        .at(span, "")
        .help(r#"write it as `"a" ... "z"`"#)
}

/// The character, if the expression is a terminal that matches just one.
pub(super) fn only_character(id: ExprId, syntax: &Syntax) -> Option<char> {
    let Expr::Terminal(index) = *syntax.expr(id) else { return None };
    let (first, second) = match &syntax.terminals[index as usize] {
        Terminal::Literal(text) => (text.chars().next(), text.chars().nth(1)),
        Terminal::Set(set) => (set.chars().next(), set.chars().nth(1)),
        Terminal::Caseless(_) => return None,
    };
    first.filter(|_| second.is_none())
}
