//! What the nodes of a tree are called.

use std::borrow::Cow;

use kasami::explore::SententialForms;
use kasami::notation::{Notation, printable};
use kasami::{Node, Unit, Visit};

use crate::line::Piece;
use crate::{latex, phrases};

/// Shown below a rule that matches the empty word.
pub(crate) const EMPTY: &str = "ε";

/// Makes labels that are safe to show: rules by their names, and terminals by what they match.
#[derive(Clone, Copy, Debug)]
pub struct Labels {
    unit: Unit,
    quotes: bool,
    /// See [`SententialForms::open_rules`].
    open_rules: u32,
}

impl Labels {
    /// Terminals go without quotes if the grammar's own notation has none.
    pub fn new(notation: Notation, unit: Unit) -> Self {
        Self { unit, quotes: has_quotes(notation), open_rules: 0 }
    }

    /// For the trees of sentential forms, in which an open nonterminal is shown as a leaf.
    #[must_use]
    pub fn sentential(self, forms: &SententialForms) -> Self {
        Self { open_rules: forms.open_rules(), ..self }
    }

    /// The name of a rule, or the text of a terminal after the name of its token. What
    /// recovery did starts with `missing` or `skipped`.
    pub fn of<'a>(self, node: Node<'_, 'a>) -> Cow<'a, str> {
        let terminal = || self.of_terminal(&self.text(node));
        match (node.rule(), node.token()) {
            (Some(name), _) => printable(name),
            _ if node.is_skipped() => format!("skipped {}", terminal()).into(),
            _ if let Some(name) = node.inserted() => format!("missing {}", printable(name)).into(),
            (None, Some(token)) => format!("{} {}", printable(token), terminal()).into(),
            (None, None) => terminal().into(),
        }
    }

    pub(crate) fn of_terminal(self, text: &str) -> String {
        let is_clear = text != EMPTY && !text.contains([' ', '"']) && printable(text) == text;
        if is_clear && !self.quotes { text.to_owned() } else { phrases::quote(text) }
    }

    /// The label as LaTeX mathematics.
    pub(crate) fn in_latex(self, node: Node) -> String {
        match node.rule() {
            Some(name) => latex::line(&[Piece::Name(&printable(name))]),
            None if node.is_skipped() || node.is_missing() => {
                latex::line(&[Piece::Terminal(&self.of(node))])
            }
            None => self.terminal_in_latex(&self.text(node)),
        }
    }

    /// The font tells a terminal from a name, so it needs quotes only if it would not show.
    pub(crate) fn terminal_in_latex(self, text: &str) -> String {
        latex::line(&[Piece::Terminal(&Self { quotes: false, ..self }.of_terminal(text))])
    }

    /// The input that a node matches.
    pub(crate) fn text<'a>(self, node: Node<'_, 'a>) -> Cow<'a, str> {
        self.unit.text(node.bytes())
    }

    /// The rule that a node takes, as an index in the grammar that was read. An open one takes none.
    pub(crate) fn rule_index(self, node: Node) -> Option<usize> {
        Some(node.origin()?.checked_sub(self.open_rules)? as usize)
    }

    /// Whether a node is a nonterminal that a sentential form leaves unexpanded.
    pub(crate) fn is_open(self, node: Node) -> bool {
        self.open_rules > 0 && node.origin().is_some_and(|rule| rule < self.open_rules)
    }

    /// The children that are shown.
    pub(crate) fn children<'t, 'a>(self, node: Node<'t, 'a>) -> impl Iterator<Item = Node<'t, 'a>> {
        node.children().take(if self.is_open(node) { 0 } else { usize::MAX })
    }

    /// As [`Node::walk`], over the nodes that are shown.
    pub(crate) fn walk<'t, 'a>(
        self,
        root: Node<'t, 'a>,
    ) -> impl Iterator<Item = Visit<Node<'t, 'a>>> {
        let mut is_below_open = false;
        root.walk().filter(move |&visit| {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            let is_open = self.is_open(node);
            is_below_open ^= is_open;
            is_open || !is_below_open
        })
    }
}

/// Whether a notation puts its terminals in quotes.
pub fn has_quotes(notation: Notation) -> bool {
    !matches!(notation, Notation::Compact | Notation::Jflap)
}

/// Whether a node is a rule without children.
pub(crate) fn is_empty_rule(node: Node) -> bool {
    node.rule().is_some() && node.children().next().is_none()
}
