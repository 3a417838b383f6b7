//! What the nodes of a tree are called.

use std::borrow::Cow;

use kasami::notation::{Notation, printable};
use kasami::{Node, Unit};

use crate::phrases;

/// Shown below a rule that matches the empty word.
pub(crate) const EMPTY: &str = "ε";

/// Makes labels that are safe to show: rules by their names, and terminals by what they match.
#[derive(Clone, Copy, Debug)]
pub struct Labels {
    unit: Unit,
    quotes: bool,
}

impl Labels {
    /// Terminals go without quotes if the grammar's own notation has none.
    pub fn new(notation: Notation, unit: Unit) -> Self {
        Self { unit, quotes: has_quotes(notation) }
    }

    /// The name of a rule, or the text of a terminal.
    pub fn of<'a>(self, node: Node<'_, 'a>) -> Cow<'a, str> {
        match node.rule() {
            Some(name) => printable(name),
            None => self.of_terminal(&self.text(node)).into(),
        }
    }

    pub(crate) fn of_terminal(self, text: &str) -> String {
        let is_clear = text != EMPTY && !text.contains([' ', '"']) && printable(text) == text;
        if is_clear && !self.quotes { text.to_owned() } else { phrases::quote(text) }
    }

    /// The input that a node matches.
    pub(crate) fn text<'a>(self, node: Node<'_, 'a>) -> Cow<'a, str> {
        self.unit.text(node.bytes())
    }
}

/// Whether a notation puts its terminals in quotes.
pub(crate) fn has_quotes(notation: Notation) -> bool {
    !matches!(notation, Notation::Compact | Notation::Jflap)
}

/// Whether a node is a rule without children.
pub(crate) fn is_empty_rule(node: Node) -> bool {
    node.rule().is_some() && node.children().next().is_none()
}
