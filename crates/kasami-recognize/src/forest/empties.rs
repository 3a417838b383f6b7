//! The first tree of each nullable nonterminal over the empty input.

use kasami_limits::{LimitError, Meter};

use super::cycles::Ranks;
use super::graph::NodeId;
use super::ids::SlotId;
use super::plan::{Next, Plan};
use crate::components::Components;
use crate::tree::Derivation;

/// What a rule of a derivation costs at least, in the derivation and in its tree.
const BYTES_PER_RULE: u64 = 16;

/// Facts about each of the plan's empty nodes.
#[derive(Debug)]
pub(super) struct Empties {
    /// The slot of its first branch.
    slots: Vec<SlotId>,
    /// The number of rules in its first tree.
    sizes: Vec<u64>,
}

impl Empties {
    pub(super) fn new(plan: &Plan, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let graph = &plan.empties;
        let roots = || plan.empty_nodes.iter().filter_map(|node| node.get());
        let ranks = Ranks::new(graph, roots(), meter)?;
        let first = |node| graph[ranks.first_branch(graph, NodeId(node))];
        let children = |node| first(node).children().map(|child| child.0);
        let order = Components::find(graph.len(), roots().map(|root| root.0), children, meter)?;
        let mut slots = meter.filled(graph.len(), SlotId(0))?;
        let mut sizes = meter.filled(graph.len(), 0u64)?;
        for node in order.into_order(meter) {
            let branch = first(node);
            let is_rule = matches!(plan.slots().get(branch.slot.index()), Some(Next::End(_)));
            let below = branch.children().map(|child| sizes[child.index()]);
            sizes[node as usize] = below.fold(u64::from(is_rule), u64::saturating_add);
            slots[node as usize] = branch.slot;
        }
        Ok(Self { slots, sizes })
    }

    /// Empty nodes are the only ones that a tree can hold twice, which can make it exponentially
    /// large. This refuses such a tree before memory is spent on it.
    #[inline]
    pub(super) fn afford(&self, node: NodeId, meter: &Meter<'_>) -> Result<(), LimitError> {
        let size = self.sizes.get(node.index());
        size.map_or(Ok(()), |size| meter.afford(size.saturating_mul(BYTES_PER_RULE)))
    }

    /// The end of the rule at the top of a nonterminal's first empty tree.
    pub(super) fn exit(&self, plan: &Plan, nonterminal: u32) -> SlotId {
        self.slots[plan.empty_nodes[nonterminal as usize].index()]
    }

    /// Adds the rules of a nonterminal's first empty tree to a derivation.
    pub(super) fn derive(
        &self,
        plan: &Plan,
        nonterminal: u32,
        derivation: &mut Derivation,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        self.afford(plan.empty_nodes[nonterminal as usize], meter)?;
        let (mut next, mut pending) = (Some(nonterminal), Vec::new());
        while let Some(nonterminal) = next {
            meter.tick()?;
            let exit = self.exit(plan, nonterminal);
            meter.push(&mut derivation.rules, plan.rule(exit))?;
            if plan.empties.splits(plan.empty_nodes[nonterminal as usize]) {
                derivation.note_split();
            }
            pending.extend(plan.nonterminals_before(exit));
            next = pending.pop();
        }
        Ok(())
    }
}
