//! One parse tree, and the ways to walk it.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use kasami_limits::{LimitError, Meter};

use super::input::Input;
use super::records::{Cursor, Part, Record, Records};
use super::repaired::{Edit, Mark, Mover};
use super::skipped::{Gap, Lexed, Skipped};
use crate::tables::{Rule, Rules};

/// What a tree calls its rules: their names, or the `Rule` enum of a generated recognizer.
pub trait RuleLabel<'a> {
    #[doc(hidden)]
    fn label(nonterminal: u32, name: &'a str) -> Self;
}

impl<'a> RuleLabel<'a> for &'a str {
    #[inline]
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
    records: Records<'a>,
    split: Option<Cursor>,
    lexed: Option<Lexed<'a>>,
    marks: Vec<Mark>,
    label: PhantomData<fn() -> R>,
}

impl<'a, R> Tree<'a, R> {
    /// `split` is the index of a record, and of a part in it.
    pub(crate) fn new(
        rules: &'a Rules,
        input: &Input<'a>,
        (records, parts): (Vec<Record>, Arc<Vec<Part>>),
        split: Option<(u32, u32)>,
    ) -> Self {
        let records = Records { records, parts, input: input.bytes, is_text: input.is_text() };
        let split = split.map(|(record, part)| records.find(record, part));
        Self {
            rules,
            records,
            split,
            lexed: input.lexed.clone(),
            marks: Vec::new(),
            label: PhantomData,
        }
    }

    /// This tree of a repaired input, as a tree of the `input` before the `edits`.
    pub(crate) fn undo<'i>(
        &self,
        edits: &[Edit],
        name: &dyn Fn(usize, Range<u32>) -> String,
        rules: &'i Rules,
        input: &Input<'i>,
        meter: &mut Meter<'_>,
    ) -> Result<Tree<'i>, LimitError> {
        meter.charge(kasami_limits::bytes_of(&self.records.records))?;
        let moved = Mover::new(edits, name, meter).run(&self.records, self.split)?;
        let tree = Tree::new(rules, input, (moved.records, Arc::new(moved.parts)), moved.split);
        Ok(Tree { marks: moved.marks, ..tree })
    }

    /// The node of the start rule.
    pub fn root(&self) -> Node<'_, 'a, R> {
        self.node(self.records.root())
    }

    /// The first node, from the root down and from left to right, at which another tree of the
    /// same input chooses differently. It is `None` if this is the only tree.
    pub fn first_split(&self) -> Option<Node<'_, 'a, R>> {
        self.split.map(|at| self.node(at))
    }

    #[inline]
    fn node(&self, at: Cursor) -> Node<'_, 'a, R> {
        Node { tree: self, at, part: self.records.part(at) }
    }

    /// All the text that the lexer skipped, such as white space and comments, in order.
    pub fn skipped(&self) -> impl DoubleEndedIterator<Item = Skipped<'a>> + Clone {
        self.skipped_in(self.lexed.as_ref().map_or(&[], |lexed| &lexed.gaps))
    }

    fn skipped_in(&self, gaps: &[Gap]) -> impl DoubleEndedIterator<Item = Skipped<'a>> + Clone {
        gaps.iter().filter_map(|&gap| Some(self.lexed.as_ref()?.skipped(gap, self.records.input)))
    }

    /// The same tree, calling its rules by another type.
    pub(crate) fn relabel<S>(self) -> Tree<'a, S> {
        let Self { rules, records, split, lexed, marks, .. } = self;
        Tree { rules, records, split, lexed, marks, label: PhantomData }
    }

    /// Whether both trees have the same nodes.
    pub(crate) fn looks_like(&self, other: &Self) -> bool {
        let look = |node: Node<'_, 'a, R>| (node.part.label, node.span());
        self.root().descendants().map(look).eq(other.root().descendants().map(look))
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
    at: Cursor,
    part: &'t Part,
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
    #[inline]
    pub fn rule(self) -> Option<R>
    where
        R: RuleLabel<'a>,
    {
        Some(R::label(self.nonterminal()?, self.name().unwrap_or_default()))
    }

    /// The name of the token, if the node is one and has a name. A literal has none.
    pub fn token(self) -> Option<&'a str> {
        let name = &self.tree.lexed.as_ref()?.lexer.terminals[self.terminal()? as usize];
        name.is_token.then_some(&name.text)
    }

    /// Whether [recovery](crate::Recognizer::recover) made the node up: it is an inserted leaf, or
    /// a rule that has such leaves and no others. Its span is empty.
    pub fn is_missing(self) -> bool {
        !self.tree.marks.is_empty()
            && self.span().is_empty()
            && self.descendants().any(|node| node.inserted().is_some())
    }

    /// What recovery inserted, if the node is such a leaf: text in double quotes, or a token's name.
    pub fn inserted(self) -> Option<&'t str> {
        match self.mark()? {
            Mark::Missing(name, _) => Some(name),
            _ => None,
        }
    }

    /// Whether the node is a leaf for input that recovery deleted. White space and comments, which
    /// the lexer skips, have no nodes.
    pub fn is_skipped(self) -> bool {
        matches!(self.mark(), Some(Mark::Skipped))
    }

    /// The text that the lexer skipped just before this node, such as the comment on a function.
    ///
    /// ```
    /// let grammar = kasami::notation::read(
    ///     r##"%token Name
    ///     %skip Space Comment
    ///     List -> Name+
    ///     Name -> [a-z]+
    ///     Space -> [ \n]+
    ///     Comment -> "#" [^\n]*"##,
    /// )?;
    /// let recognizer = kasami::Compiler::new().compile(&grammar)?;
    /// let tree = recognizer.parse("one # then\ntwo")?.tree()?;
    /// let two = tree.root().children().last().unwrap();
    /// assert_eq!((two.token(), two.span()), (Some("Name"), 11..14));
    /// let comment = two.skipped_before().find(|text| text.token() == Some("Comment"));
    /// assert_eq!(comment.unwrap().text(), "# then");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn skipped_before(self) -> impl DoubleEndedIterator<Item = Skipped<'a>> + Clone {
        let start = self.part.span(self.at).start;
        self.tree.skipped_in(self.tree.lexed.as_ref().map_or(&[], |lexed| lexed.gaps_before(start)))
    }

    /// Which of its rule's alternatives the node took, counted from 0 in the order they are
    /// written. It is `None` for a terminal.
    ///
    /// ```
    /// let grammar = kasami::notation::read(r#"E -> E "+" "1" | E "-" "1" | "1""#)?;
    /// let recognizer = kasami::Compiler::new().compile(&grammar)?;
    /// let tree = recognizer.parse("1-1")?.tree()?;
    /// assert_eq!(tree.root().alternative(), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn alternative(self) -> Option<usize> {
        self.applied().map(|rule| rule.alternative as usize)
    }

    /// The byte range in the input.
    #[inline]
    pub fn span(self) -> Range<usize> {
        let span = self.part.span(self.at);
        span.start as usize..span.end as usize
    }

    /// The input in the span. It is borrowed, unless raw bytes that are not UTF-8 need replacing.
    pub fn text(self) -> Cow<'a, str> {
        String::from_utf8_lossy(self.bytes())
    }

    /// The input in the span, as bytes.
    pub fn bytes(self) -> &'a [u8] {
        self.tree.records.input.get(self.span()).unwrap_or_default()
    }

    /// The rules and terminals directly below, from left to right.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let records = &self.tree.records;
        let (mut next, end) = (records.next(self.at), records.after(self.at));
        std::iter::from_fn(move || {
            let at = (next != end).then_some(next)?;
            next = records.after(at);
            Some(self.tree.node(at))
        })
    }

    /// This node and all below it, parents first and from left to right. Asking for the length
    /// counts them.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        Descendants { tree: self.tree, next: self.at, end: self.tree.records.after(self.at) }
    }

    /// Enters and leaves this node and all below it, depth first. Unlike a recursive function,
    /// it cannot overflow the stack.
    pub fn walk(self) -> impl Iterator<Item = Visit<Self>> {
        let records = &self.tree.records;
        let (mut next, end) = (self.at, records.after(self.at));
        // Each open node, with the place after it.
        let mut open: Vec<(Cursor, Cursor)> = Vec::new();
        std::iter::from_fn(move || {
            if let Some((at, _)) = open.pop_if(|(_, after)| *after == next) {
                return Some(Visit::Leave(self.tree.node(at)));
            }
            let at = (next != end).then_some(next)?;
            open.push((at, records.after(at)));
            next = records.next(at);
            Some(Visit::Enter(self.tree.node(at)))
        })
    }

    /// The index of the rule's head among the nonterminals of the grammar that was compiled.
    #[doc(hidden)]
    #[inline]
    pub fn nonterminal(self) -> Option<u32> {
        self.part.label.nonterminal()
    }

    /// The index of a terminal among those of the tables.
    #[doc(hidden)]
    #[inline]
    pub fn terminal(self) -> Option<u32> {
        self.part.label.terminal().or_else(|| match self.mark()? {
            Mark::Missing(_, terminal) => *terminal,
            _ => None,
        })
    }

    /// The index of the alternative among the rules of the grammar that was compiled.
    #[doc(hidden)]
    pub fn origin(self) -> Option<u32> {
        self.applied().map(|rule| rule.origin)
    }

    fn mark(self) -> Option<&'t Mark> {
        self.tree.marks.get(self.part.label.mark()? as usize)
    }

    #[inline]
    fn name(self) -> Option<&'a str> {
        Some(&self.tree.rules.nonterminals.get(self.nonterminal()? as usize)?.name)
    }

    #[inline]
    fn applied(self) -> Option<&'a Rule> {
        Some(&self.tree.rules.rules[self.part.label.rule()? as usize])
    }
}

/// The nodes from `next` up to `end`, in preorder.
struct Descendants<'t, 'a, R> {
    tree: &'t Tree<'a, R>,
    next: Cursor,
    end: Cursor,
}

impl<'t, 'a, R> Iterator for Descendants<'t, 'a, R> {
    type Item = Node<'t, 'a, R>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let node = (self.next != self.end).then(|| self.tree.node(self.next))?;
        self.next = self.tree.records.next_after(node.at, node.part);
        Some(node)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.tree.records.distance(self.next, self.end);
        (count, Some(count))
    }
}

impl<R> DoubleEndedIterator for Descendants<'_, '_, R> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.end = (self.next != self.end).then(|| self.tree.records.previous(self.end))?;
        Some(self.tree.node(self.end))
    }
}

impl<R> ExactSizeIterator for Descendants<'_, '_, R> {}

impl<R> Clone for Descendants<'_, '_, R> {
    fn clone(&self) -> Self {
        Self { tree: self.tree, next: self.next, end: self.end }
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
        std::ptr::eq(self.tree, other.tree) && self.at == other.at
    }
}

impl<R> Eq for Node<'_, '_, R> {}

impl<R> std::hash::Hash for Node<'_, '_, R> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.span(), self.origin()).hash(state);
    }
}

impl<R> fmt::Debug for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        for visit in self.walk() {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            match (visit, node.name()) {
                (Visit::Enter(_), Some(name)) => write!(f, "{gap}{}(", name.escape_debug())?,
                (Visit::Enter(_), None) => match node.inserted() {
                    Some(inserted) => write!(f, "{gap}missing {inserted}")?,
                    None if node.is_skipped() => write!(f, "{gap}skipped {:?}", node.text())?,
                    None => write!(f, "{gap}{:?}", node.text())?,
                },
                (Visit::Leave(_), Some(_)) => f.write_str(")")?,
                (Visit::Leave(_), None) => {}
            }
            gap = if matches!(visit, Visit::Enter(_)) { "" } else { " " };
        }
        Ok(())
    }
}
