//! A forest that is not stored, but worked out node by node.

use std::hash::Hash;

use kasami_limits::{LimitError, Meter};

use crate::forest::ids::SlotId;

/// One way to derive a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Branch<N> {
    /// How far the rule has come: to its end, if the node is a nonterminal's.
    pub(super) slot: SlotId,
    /// All but the last symbol before `slot`, unless they are empty.
    pub(super) left: Option<N>,
    /// The last symbol, unless it is empty or a terminal.
    pub(super) right: Option<N>,
}

/// A node is a nonterminal, or the start of a body, over a span that is not empty.
pub(super) trait Packed {
    type Node: Copy + Eq + Hash;

    /// Replaces `found` by the node's branches: earlier rules first, then later divisions.
    fn branches(
        &mut self,
        node: Self::Node,
        found: &mut Vec<Branch<Self::Node>>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError>;

    /// The step before which the node ends.
    fn end(node: Self::Node) -> u32;
}
