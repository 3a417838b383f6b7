//! ANTLR's order of trees: the first alternative at the leftmost decision.
//!
//! A tree is read as the decisions of a top-down parser. A rule is decided on where it starts,
//! except for a left-recursive one: that is a turn of a loop, is decided on after its first
//! symbol, and comes before leaving the loop. Of two branches, the one with the lower decision at
//! the first difference wins. That does not depend on what surrounds the node.
//!
//! Comparing branches two by two would need the first tree of every node below them. So the
//! chooser acts as that parser: it follows all rivals at once from the left, takes the lowest
//! decision that any of them makes, and enters only the rules of the tree that wins.

use std::hash::Hash;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::packed::{Branch, Packed};
use super::rivals::{Label, Rivals, Vertex};
use crate::forest::layout::Layout;
use crate::tables::TreeOrder;

/// The edges that are not worth freeing in one call.
const FEW_EDGES: usize = 64;

/// Whether trees come in this order. It has no meaning where a rule can derive itself alone.
pub(super) fn applies(layout: Layout<'_>) -> bool {
    layout.rules.order == TreeOrder::FirstAlternative && !layout.plan.has_cycle
}

/// Chooses the branches of one forest.
pub(super) struct Chooser<'a, N> {
    layout: Layout<'a>,
    /// The choice at each node that has several branches.
    chosen: FxHashMap<N, Branch<N>>,
    found: Vec<Branch<N>>,
    /// The calls that are open, and after them some that are kept for their memory.
    calls: Vec<Rivals<N>>,
    ids: FxHashMap<Vertex<N>, u32>,
    /// What is passed to a call, and then those of them that won.
    passed: Vec<Vertex<N>>,
}

impl<'a, N: Copy + Eq + Hash> Chooser<'a, N> {
    pub(super) fn new(layout: Layout<'a>) -> Self {
        let (chosen, ids) = Default::default();
        Self { layout, chosen, found: Vec::new(), calls: Vec::new(), ids, passed: Vec::new() }
    }

    /// The first branch of a node, and whether it has others.
    pub(super) fn choose<P: Packed<Node = N>>(
        &mut self,
        forest: &mut P,
        node: N,
        meter: &mut Meter<'_>,
    ) -> Result<(Branch<N>, bool), LimitError> {
        if !self.chosen.contains_key(&node) {
            forest.branches(node, &mut self.found, meter)?;
            if let [only] = self.found[..] {
                return Ok((only, false));
            }
            self.descend(forest, node, meter)?;
        }
        Ok((self.chosen[&node], true))
    }

    /// Makes the choice at a node, and those below that it depends on.
    fn descend<P: Packed<Node = N>>(
        &mut self,
        forest: &mut P,
        node: N,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let Self { layout, chosen, found, calls, ids, passed } = self;
        passed.clear();
        passed.push(Vertex::Node(node));
        let (mut depth, mut is_returning) = (0, false);
        // The calls that wait keep twice the edges of the largest, so that memory stays quadratic.
        let (mut kept, mut largest) = (0, 0);
        loop {
            if depth == calls.len() {
                meter.push(calls, Rivals::default())?;
            }
            let call = &mut calls[depth];
            if !is_returning {
                call.begin(passed, meter)?;
            }
            call.link(*layout, forest, (ids, found), meter)?;
            let has_left = loop {
                let Some(label) = call.gather(meter)? else { break true };
                if is_returning {
                    call.keep_calls_of(passed);
                } else if let Label::Call(_) = label
                    && call.callees(passed)
                {
                    break false;
                }
                is_returning = false;
                for (node, branch) in call.advance::<P>() {
                    meter.charge(2 * size_of::<(N, Branch<N>)>() as u64)?;
                    chosen.entry(node).or_insert(branch);
                }
            };
            largest = call.size().max(largest);
            if call.size() > FEW_EDGES && (has_left || kept + call.size() > 2 * largest) {
                call.shed(meter);
            }
            is_returning = has_left;
            if !has_left {
                (kept, depth) = (kept + call.size(), depth + 1);
            } else if depth == 0 {
                return Ok(());
            } else {
                call.winners(passed);
                depth -= 1;
                kept -= calls[depth].size();
            }
        }
    }
}
