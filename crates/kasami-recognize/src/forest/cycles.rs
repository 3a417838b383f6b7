//! Finds the cycles of a forest, and the quickest ways out of them.

use std::cmp::Reverse;

use kasami_limits::LimitError;

use super::graph::{Graph, NodeId};
use crate::meter::{Meter, bytes_of};

const UNRANKED: u32 = u32::MAX;

/// For each branch, how many levels its trees must stay on a cycle through its node.
///
/// A branch that cannot lead back to its node has rank 0. Taking a branch of least rank at
/// every node gives a finite tree.
#[derive(Debug, Default)]
pub(super) struct Ranks {
    /// Empty if the forest has no cycle.
    by_branch: Vec<u32>,
}

/// A child that is on a cycle with its parent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    child: NodeId,
    parent: NodeId,
    branch: NodeId,
}

impl Ranks {
    pub(super) fn new(
        graph: &Graph,
        roots: impl IntoIterator<Item = NodeId>,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        let components = graph.components(roots, meter)?;
        let mut edges = Vec::new();
        // The nodes with their least rank, in rising order of it.
        let mut ranked = Vec::new();
        for parent in components.order.iter().copied().map(NodeId) {
            let (edges_before, mut has_exit) = (edges.len(), false);
            for branch in graph.branches(parent) {
                meter.tick()?;
                let before = edges.len();
                for child in graph[branch].children() {
                    if components.together(parent.0, child.0) {
                        meter.push(&mut edges, Edge { child, parent, branch })?;
                    }
                }
                has_exit |= edges.len() == before;
            }
            if has_exit && edges.len() > edges_before {
                meter.push(&mut ranked, (parent, 0))?;
            }
        }
        if edges.is_empty() {
            return Ok(Self::default());
        }
        edges.sort_unstable();
        Self::spread(graph.len(), &edges, ranked, meter)
    }

    /// Ranks breadth first from the exits: a branch is ranked once its last child is.
    fn spread(
        branch_count: usize,
        edges: &[Edge],
        mut ranked: Vec<(NodeId, u32)>,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        let mut by_branch = meter.filled(branch_count, 0)?;
        let mut missing = meter.filled(branch_count, 0u8)?;
        let mut done = meter.filled(branch_count, false)?;
        for edge in edges {
            by_branch[edge.branch.index()] = UNRANKED;
            missing[edge.branch.index()] += 1;
        }
        ranked.iter().for_each(|(node, _)| done[node.index()] = true);
        let mut next = 0;
        while let Some(&(node, rank)) = ranked.get(next) {
            next += 1;
            let from = &edges[edges.partition_point(|edge| edge.child < node)..];
            for edge in from.iter().take_while(|edge| edge.child == node) {
                meter.tick()?;
                missing[edge.branch.index()] -= 1;
                if missing[edge.branch.index()] == 0 {
                    by_branch[edge.branch.index()] = rank + 1;
                    if !std::mem::replace(&mut done[edge.parent.index()], true) {
                        meter.push(&mut ranked, (edge.parent, rank + 1))?;
                    }
                }
            }
        }
        Ok(Self { by_branch })
    }

    pub(super) fn of(&self, branch: NodeId) -> u32 {
        self.by_branch.get(branch.index()).copied().unwrap_or(0)
    }

    /// Orders a node's branches: the quickest way out of a cycle, the earlier rule, the later
    /// division.
    pub(super) fn precedence(&self, graph: &Graph, branch: NodeId) -> impl Ord + use<> {
        (self.of(branch), graph[branch].slot, Reverse(graph[branch].left))
    }

    pub(super) fn first_branch(&self, graph: &Graph, node: NodeId) -> NodeId {
        graph.branches(node).min_by_key(|&branch| self.precedence(graph, branch)).unwrap_or(node)
    }

    #[cfg(feature = "count")]
    pub(super) fn has_cycle(&self) -> bool {
        !self.by_branch.is_empty()
    }

    pub(super) fn bytes(&self) -> u64 {
        bytes_of(&self.by_branch)
    }
}
