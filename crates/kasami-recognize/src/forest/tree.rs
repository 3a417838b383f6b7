//! One parse tree, and the ways to walk it.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use crate::tables::{Rule, Rules};

/// The `rule` of a terminal's record.
pub(super) const LEAF: u32 = u32::MAX;

/// A node as it is stored. Its descendants follow it, so nothing about a tree is recursive.
#[derive(Clone)]
pub(super) struct Record {
    pub(super) rule: u32,
    pub(super) span: Range<u32>,
    /// The index after its last descendant.
    pub(super) after: u32,
}

/// What a tree calls its rules: their names, or the `Rule` enum of a generated recognizer.
pub trait RuleLabel<'a> {
    #[doc(hidden)]
    fn label(nonterminal: u32, name: &'a str) -> Self;
}

impl<'a> RuleLabel<'a> for &'a str {
    fn label(_: u32, name: &'a str) -> Self {
        name
    }
}

/// A parse tree in terms of the grammar as it was written.
///
/// Groups, options and repetitions have no nodes: what they match is among the children of the
/// rule that they are written in. A tree of any depth can be walked, cloned and dropped.
#[derive(Clone)]
pub struct Tree<'a, R = &'a str> {
    rules: &'a Rules,
    input: &'a [u8],
    records: Vec<Record>,
    split: Option<u32>,
    label: PhantomData<fn() -> R>,
}

impl<'a, R> Tree<'a, R> {
    pub(super) fn new(
        rules: &'a Rules,
        input: &'a [u8],
        records: Vec<Record>,
        split: Option<u32>,
    ) -> Self {
        Self { rules, input, records, split, label: PhantomData }
    }

    /// The node of the start rule.
    pub fn root(&self) -> Node<'_, 'a, R> {
        Node { tree: self, index: 0 }
    }

    /// The first node, from the root down and from left to right, at which another tree of the
    /// same input chooses differently. It is `None` if this is the only tree.
    pub fn first_split(&self) -> Option<Node<'_, 'a, R>> {
        self.split.map(|index| Node { tree: self, index })
    }

    /// The same tree, calling its rules by another type.
    pub(crate) fn relabel<S>(self) -> Tree<'a, S> {
        Tree::new(self.rules, self.input, self.records, self.split)
    }
}

impl<R> fmt::Debug for Tree<'_, R> {
    /// Writes the tree in one line, as in `Sum(Number("1") "+" Number("2"))`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

/// A rule or a terminal in a [`Tree`], with the part of the input that it matches.
pub struct Node<'t, 'a, R = &'a str> {
    tree: &'t Tree<'a, R>,
    index: u32,
}

/// One step of [`Node::walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit<N> {
    /// The node's children come next.
    Enter(N),
    /// The node's children are done.
    Leave(N),
}

impl<'t, 'a, R> Node<'t, 'a, R> {
    /// The rule, or `None` for a terminal.
    pub fn rule(self) -> Option<R>
    where
        R: RuleLabel<'a>,
    {
        Some(R::label(self.nonterminal()?, self.name()?))
    }

    /// The byte range in the input.
    pub fn span(self) -> Range<usize> {
        self.record().span.start as usize..self.record().span.end as usize
    }

    /// The input in the span. It is borrowed, unless raw bytes that are not UTF-8 need replacing.
    pub fn text(self) -> Cow<'a, str> {
        String::from_utf8_lossy(self.bytes())
    }

    /// The input in the span, as bytes.
    pub fn bytes(self) -> &'a [u8] {
        self.tree.input.get(self.span()).unwrap_or_default()
    }

    /// The rules and terminals directly below, from left to right.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let below = move |index| (index < self.record().after).then_some(Self { index, ..self });
        std::iter::successors(below(self.index + 1), move |child| below(child.record().after))
    }

    /// This node and all below it, parents first and from left to right.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index..self.record().after).map(move |index| Self { index, ..self })
    }

    /// Enters and leaves this node and all below it, depth first. Unlike a recursive function,
    /// it cannot overflow the stack.
    pub fn walk(self) -> impl Iterator<Item = Visit<Self>> {
        let mut ahead = self.descendants().peekable();
        let mut open: Vec<Self> = Vec::new();
        std::iter::from_fn(move || {
            let inside =
                |next: &Self| open.last().is_none_or(|top| next.index < top.record().after);
            match ahead.next_if(inside) {
                Some(node) => {
                    open.push(node);
                    Some(Visit::Enter(node))
                }
                None => open.pop().map(Visit::Leave),
            }
        })
    }

    /// The index of the rule's head among the nonterminals of the grammar that was compiled.
    #[doc(hidden)]
    pub fn nonterminal(self) -> Option<u32> {
        self.alternative().map(|rule| self.tree.rules.nonterminals[rule.head as usize].original)
    }

    /// The index of the alternative among the rules of the grammar that was compiled.
    #[doc(hidden)]
    pub fn origin(self) -> Option<u32> {
        self.alternative().map(|rule| rule.origin)
    }

    fn name(self) -> Option<&'a str> {
        Some(&self.tree.rules.nonterminals[self.nonterminal()? as usize].name)
    }

    fn alternative(self) -> Option<&'a Rule> {
        self.tree.rules.rules.get(self.record().rule as usize)
    }

    fn record(self) -> &'t Record {
        &self.tree.records[self.index as usize]
    }
}

impl<R> Clone for Node<'_, '_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Node<'_, '_, R> {}

impl<R> PartialEq for Node<'_, '_, R> {
    /// Whether they are the same node of the same tree.
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<R> Eq for Node<'_, '_, R> {}

impl<R> fmt::Debug for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        for visit in self.walk() {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            match (visit, node.name()) {
                (Visit::Enter(_), Some(name)) => write!(f, "{gap}{}(", name.escape_debug())?,
                (Visit::Enter(_), None) => write!(f, "{gap}{:?}", node.text())?,
                (Visit::Leave(_), Some(_)) => f.write_str(")")?,
                (Visit::Leave(_), None) => {}
            }
            gap = if matches!(visit, Visit::Enter(_)) { "" } else { " " };
        }
        Ok(())
    }
}
