//! The shared packed forest as it is stored.
//!
//! A *node* stands for a nonterminal over a span, or for the part of a body up to one of its
//! nonterminals. Each way to derive it is a *branch* with at most two children. Terminals and
//! positions are not stored, because the rules of a tree imply them. So all the places where a
//! nonterminal is empty share one node.

use std::ops::Index;

use kasami_limits::LimitError;

use super::ids::SlotId;
use crate::components::Components;
use crate::meter::{Meter, bytes_of};

/// A branch. A node goes by the id of the branch that heads its list.
///
/// Of two nodes that can be a `left` child, the one that ends later has the larger id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NodeId(pub(super) u32);

impl NodeId {
    pub(super) const NONE: Self = Self(u32::MAX);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn get(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

/// One way to derive a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    /// How far the rule has come: to its end, if the node is a nonterminal's.
    pub(super) slot: SlotId,
    /// The nonterminals before `right`, if there are any.
    pub(super) left: NodeId,
    /// The symbol before `slot`, if that is a nonterminal.
    pub(super) right: NodeId,
}

impl Branch {
    const VACANT: Self = Self { slot: SlotId(u32::MAX), left: NodeId::NONE, right: NodeId::NONE };

    pub(super) fn children(self) -> impl Iterator<Item = NodeId> {
        [self.left, self.right].into_iter().filter_map(NodeId::get)
    }
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    branch: Branch,
    next: NodeId,
}

/// Nodes as linked lists of branches, in no order.
#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    entries: Vec<Entry>,
}

impl Graph {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn bytes(&self) -> u64 {
        bytes_of(&self.entries)
    }

    pub(super) fn copy(&self, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let mut entries = Vec::new();
        meter.reserve(&mut entries, self.len())?;
        entries.extend_from_slice(&self.entries);
        Ok(Self { entries })
    }

    pub(super) fn shrink(&mut self, meter: &mut Meter<'_>) {
        let before = self.bytes();
        self.entries.shrink_to_fit();
        meter.refund(before - self.bytes());
    }

    /// Adds a node that has no branch yet.
    #[inline]
    pub(super) fn add_node(&mut self, meter: &mut Meter<'_>) -> Result<NodeId, LimitError> {
        let entry = Entry { branch: Branch::VACANT, next: NodeId::NONE };
        meter.push(&mut self.entries, entry).map(NodeId)
    }

    #[inline]
    pub(super) fn add_branch(
        &mut self,
        node: NodeId,
        branch: Branch,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        if self.is_vacant(node) {
            self.entries[node.index()].branch = branch;
        } else {
            let entry = Entry { branch, next: self.entries[node.index()].next };
            self.entries[node.index()].next = NodeId(meter.push(&mut self.entries, entry)?);
        }
        Ok(())
    }

    pub(super) fn is_vacant(&self, node: NodeId) -> bool {
        self[node].slot == Branch::VACANT.slot
    }

    /// Whether a node has several branches.
    pub(super) fn splits(&self, node: NodeId) -> bool {
        self.entries[node.index()].next != NodeId::NONE
    }

    pub(super) fn branches(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |branch| self.entries[branch.index()].next.get())
    }

    /// The children in all the branches of a node.
    pub(super) fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        // Not `flat_map`: a search holds one of these for each level, so it must be small.
        let (mut branch, mut right) = (node, NodeId::NONE);
        std::iter::from_fn(move || {
            while right == NodeId::NONE {
                let entry = self.entries[branch.get()?.index()];
                (branch, right) = (entry.next, entry.branch.right);
                if entry.branch.left != NodeId::NONE {
                    return Some(entry.branch.left);
                }
            }
            Some(std::mem::replace(&mut right, NodeId::NONE))
        })
    }

    /// The components of the nodes that some roots reach.
    pub(super) fn components(
        &self,
        roots: impl IntoIterator<Item = NodeId>,
        meter: &mut Meter<'_>,
    ) -> Result<Components, LimitError> {
        let children = |node| self.children(NodeId(node)).map(|child| child.0);
        Components::find(self.len(), roots.into_iter().map(|root| root.0), children, meter)
    }
}

impl Index<NodeId> for Graph {
    type Output = Branch;

    fn index(&self, branch: NodeId) -> &Branch {
        &self.entries[branch.index()].branch
    }
}
