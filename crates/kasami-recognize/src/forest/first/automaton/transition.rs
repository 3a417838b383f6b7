//! What one step leaves for the trace: how each of its items came about.

use crate::forest::ids::SlotId;

/// The part of the forest that ends at one position, with only what the new items lead to.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Transition {
    pub(super) nodes: Vec<Node>,
    pub(super) ways: Vec<Way>,
    /// The node of each waiter of the new level, by id.
    pub(super) waiters: Vec<Source>,
    /// Where each new scanned item was before it took the step. Fresh ones are not asked for.
    pub(super) scanned: Vec<Source>,
    /// How the stack changes, where a choice may need the positions of its levels.
    pub(super) edit: Option<StackEdit>,
}

/// Which levels take the place of the top `dropped`.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct StackEdit {
    pub(super) dropped: u32,
    /// Their depths before, the newest first. `None` is the level of this position.
    pub(super) kept: Vec<Option<u32>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Node(u32),
    /// It is inside a terminal, and was this scanned item of the step before.
    Scanned(u32),
    /// It is inside a terminal that began, at this slot, a step before with its rule.
    Predicted(SlotId),
    /// It waits for the start symbol.
    Root,
}

/// An item, or a completed nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node {
    /// The ways that can still be the first, as a range of [`Transition::ways`].
    pub(super) first_way: u32,
    pub(super) way_count: u32,
    pub(super) is_symbol: bool,
    /// Whether it spans just the step before.
    pub(super) is_fresh: bool,
    /// Whether there are several ways to derive it.
    pub(super) splits: bool,
}

/// One way to derive a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Way {
    /// How far the rule has come.
    pub(super) slot: SlotId,
    pub(super) left: Left,
    /// The symbol before `slot`, unless it is empty or a terminal.
    pub(super) right: Option<u32>,
}

/// The item before the last symbol of a way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Left {
    /// It has matched nothing.
    Predicted,
    /// A node of this step, so the symbol is empty.
    Node(u32),
    /// A scanned item of the step before.
    Scanned(u32),
    /// A waiter of the level at some depth.
    Waiter { depth: u32, id: u32 },
}

impl Source {
    pub(super) fn node(self) -> Option<u32> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }
}

impl Way {
    /// Its child in the same transition. It has at most one.
    pub(super) fn node(self) -> Option<u32> {
        if let Left::Node(node) = self.left { Some(node) } else { self.right }
    }
}

impl Transition {
    pub(super) fn ways_of(&self, node: u32) -> &[Way] {
        let Node { first_way, way_count, .. } = self.nodes[node as usize];
        &self.ways[first_way as usize..][..way_count as usize]
    }

    pub(super) fn bytes(&self) -> u64 {
        use kasami_limits::bytes_of;
        let lists = bytes_of(&self.nodes) + bytes_of(&self.ways);
        let sources = bytes_of(&self.waiters) + bytes_of(&self.scanned);
        let edit = self.edit.as_ref().map_or(0, |edit| bytes_of(&edit.kept));
        2 * size_of::<Self>() as u64 + lists + sources + edit
    }
}
