//! Leo's shortcut through right recursion, and the nodes that it leaves out.
//!
//! When a call's only caller ends with it, completing the one completes the other. The chart
//! jumps to the top of such a chain and notes where it entered. The nodes between are made
//! afterwards, and only below tops that are part of a tree.

use kasami_limits::LimitError;

use super::graph::{Branch, Graph, NodeId};
use super::ids::{CallId, SlotId};
use crate::meter::Meter;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LinkId(u32);

impl LinkId {
    pub(super) const NONE: Self = Self(u32::MAX);
}

/// The step from a call to its only caller.
#[derive(Clone, Copy)]
struct Link {
    /// The end of the caller's rule.
    slot: SlotId,
    /// What the caller had matched before.
    left: NodeId,
    /// The caller's own link, unless it is the top.
    above: LinkId,
    top: CallId,
}

/// A completion that went straight to the top of its chain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Jump {
    pub(super) top: NodeId,
    pub(super) link: LinkId,
    /// The node of the call that `link` leads up from.
    pub(super) bottom: NodeId,
}

#[derive(Default)]
pub(super) struct Chains {
    links: Vec<Link>,
    jumps: Vec<Jump>,
}

impl Chains {
    /// Links a call to `caller`, whose own link is `above`.
    pub(super) fn link(
        &mut self,
        (slot, left): (SlotId, NodeId),
        (caller, above): (CallId, LinkId),
        meter: &mut Meter<'_>,
    ) -> Result<LinkId, LimitError> {
        let top = self.top(above).unwrap_or(caller);
        meter.push(&mut self.links, Link { slot, left, above, top }).map(LinkId)
    }

    #[inline]
    pub(super) fn top(&self, link: LinkId) -> Option<CallId> {
        self.links.get(link.0 as usize).map(|link| link.top)
    }

    pub(super) fn jump(&mut self, jump: Jump, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        meter.push(&mut self.jumps, jump).map(drop)
    }

    /// Adds the nodes that were jumped over, as far as `root` reaches them.
    pub(super) fn unfold(
        mut self,
        graph: &mut Graph,
        root: NodeId,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        if self.jumps.is_empty() {
            return Ok(());
        }
        self.jumps.sort_unstable();
        let mut made = meter.filled(self.links.len(), (NodeId::NONE, NodeId::NONE))?;
        // A node made here has one parent and no jumps, so it needs no mark.
        let mut seen = meter.filled(graph.len(), false)?;
        let mut stack = Vec::new();
        meter.push(&mut stack, root)?;
        while let Some(node) = stack.pop() {
            meter.tick()?;
            if seen.get_mut(node.index()).is_some_and(|seen| std::mem::replace(seen, true)) {
                continue;
            }
            let from = &self.jumps[self.jumps.partition_point(|jump| jump.top < node)..];
            let count = from.iter().take_while(|jump| jump.top == node).count();
            self.unfold_top(&from[..count], &mut made, graph, meter)?;
            for child in graph.children(node) {
                if seen.get(child.index()) != Some(&true) {
                    meter.push(&mut stack, child)?;
                }
            }
        }
        Ok(())
    }

    /// Unfolds the jumps to one top. `made` holds, for each link, the last top under which its
    /// call had a node, and that node: chains that meet share all above that place.
    fn unfold_top(
        &self,
        jumps: &[Jump],
        made: &mut [(NodeId, NodeId)],
        graph: &mut Graph,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        for jump in jumps {
            made[jump.link.0 as usize] = (jump.top, jump.bottom);
        }
        for jump in jumps {
            let (mut link, mut right) = (self.links[jump.link.0 as usize], jump.bottom);
            loop {
                meter.tick()?;
                let branch = Branch { slot: link.slot, left: link.left, right };
                match made.get(link.above.0 as usize).copied().unwrap_or((jump.top, jump.top)) {
                    (top, parent) if top == jump.top => {
                        break graph.add_branch(parent, branch, meter)?;
                    }
                    _ => {
                        right = graph.add_node(meter)?;
                        graph.add_branch(right, branch, meter)?;
                        made[link.above.0 as usize] = (jump.top, right);
                        link = self.links[link.above.0 as usize];
                    }
                }
            }
        }
        Ok(())
    }
}
