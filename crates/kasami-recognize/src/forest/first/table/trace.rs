//! Follows the first branch of each node, from the root down.

use std::collections::hash_map::Entry;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::forest::{Forest, Node, What};
use crate::forest::cycles::Ranks;
use crate::forest::first::first_alternative::{self, Chooser};
use crate::forest::first::packed::{Branch, Packed};
use crate::forest::graph::{self, Graph, NodeId};
use crate::forest::layout::Layout;
use crate::tree::Derivation;

/// A nonterminal that is still to be derived.
enum Goal {
    Node(Node),
    Empty(u32),
}

pub(super) fn trace<'a>(
    layout: Layout<'a>,
    forest: Forest<'a>,
    root: Node,
    derivation: &mut Derivation,
    meter: &mut Meter<'_>,
) -> Result<(), LimitError> {
    let plan = layout.plan;
    let mut choices = Choices {
        layout,
        forest,
        chooser: first_alternative::applies(layout).then(|| Chooser::new(layout)),
        on_cycles: FxHashMap::default(),
        found: Vec::new(),
    };
    let mut goals = vec![Goal::Node(root)];
    while let Some(goal) = goals.pop() {
        let mut node = match goal {
            Goal::Node(node) => node,
            Goal::Empty(nonterminal) => {
                layout.empties.derive(plan, nonterminal, derivation, meter)?;
                continue;
            }
        };
        // One rule, from its last symbol to its first.
        loop {
            let (Branch { slot, left, right }, splits) = choices.choose(node, meter)?;
            if let What::Symbol(_) = node.what {
                meter.push(&mut derivation.rules, plan.rule(slot))?;
            }
            if splits {
                derivation.note_split();
            }
            if let Some(last) = plan.awaited(slot.previous()) {
                meter.push(&mut goals, right.map_or(Goal::Empty(last), Goal::Node))?;
            }
            let Some(left) = left else {
                break goals.extend(plan.nonterminals_before(slot.previous()).map(Goal::Empty));
            };
            node = left;
        }
    }
    Ok(())
}

struct Choices<'a> {
    layout: Layout<'a>,
    forest: Forest<'a>,
    chooser: Option<Chooser<'a, Node>>,
    /// The first branches of the nodes over the span that was last found to have a cycle.
    on_cycles: FxHashMap<Node, Branch<Node>>,
    found: Vec<Branch<Node>>,
}

impl Choices<'_> {
    /// The first branch of a node, and whether it has others.
    fn choose(
        &mut self,
        node: Node,
        meter: &mut Meter<'_>,
    ) -> Result<(Branch<Node>, bool), LimitError> {
        if let Some(chooser) = &mut self.chooser {
            return chooser.choose(&mut self.forest, node, meter);
        }
        self.forest.first_branches(node, 2, &mut self.found, meter)?;
        if self.found.len() == 1 || !self.is_cyclic(node) {
            return Ok((self.found[0], self.found.len() > 1));
        }
        if !self.on_cycles.contains_key(&node) {
            let held = meter.held();
            self.rank(node, meter)?;
            meter.refund(meter.held() - held);
        }
        Ok((self.on_cycles[&node], true))
    }

    fn is_cyclic(&self, node: Node) -> bool {
        let plan = self.layout.plan;
        plan.cyclic[match node.what {
            What::Symbol(nonterminal) => nonterminal,
            What::Prefix(slot) => plan.head(slot),
        } as usize]
    }

    /// Chooses the quickest ways out of the cycles below `top`. A cycle stays on one span, so
    /// only the nodes over that span are built, just as the whole forest has them.
    fn rank(&mut self, top: Node, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let mut graph = Graph::default();
        let mut nodes = vec![top];
        let mut ids = FxHashMap::from_iter([(top, graph.add_node(meter)?)]);
        // For each node, its branches with their ids in `graph`.
        let mut branches: Vec<Vec<(NodeId, Branch<Node>)>> = Vec::new();
        while let Some(&node) = nodes.get(branches.len()) {
            self.forest.branches(node, &mut self.found, meter)?;
            let mut own = Vec::new();
            for &branch in &self.found {
                let mut children = [NodeId::NONE; 2];
                for (id, child) in children.iter_mut().zip([branch.left, branch.right]) {
                    let over_span = |child: &Node| (child.start, child.end) == (top.start, top.end);
                    let child = child.filter(over_span).map(|child| self.as_in_forest(child));
                    let Some(child) = child.filter(|&child| self.is_cyclic(child)) else {
                        continue;
                    };
                    if let Entry::Vacant(unseen) = ids.entry(child) {
                        meter.push(&mut nodes, child)?;
                        unseen.insert(graph.add_node(meter)?);
                    }
                    *id = ids[&child];
                }
                let [left, right] = children;
                let id = if own.is_empty() { ids[&node] } else { NodeId(graph.len() as u32) };
                let stored = graph::Branch { slot: branch.slot, left, right };
                graph.add_branch(ids[&node], stored, meter)?;
                own.push((id, branch));
            }
            meter.charge(kasami_limits::bytes_of(&own))?;
            branches.push(own);
        }
        let ranks = Ranks::new(&graph, [ids[&top]], meter)?;
        let first = |own: Vec<(NodeId, Branch<Node>)>| {
            own.into_iter().min_by_key(|&(id, _)| ranks.of(id)).expect("a node has a branch").1
        };
        self.on_cycles = nodes.into_iter().zip(branches.into_iter().map(first)).collect();
        Ok(())
    }

    /// The forest has no node for a body's first symbol alone, which would add to the ranks.
    fn as_in_forest(&self, node: Node) -> Node {
        let plan = self.layout.plan;
        match node.what {
            What::Prefix(slot) if plan.is_entry(slot.previous()) => plan
                .awaited(slot.previous())
                .map_or(node, |first| Node::symbol(first, node.start, node.end)),
            _ => node,
        }
    }
}
