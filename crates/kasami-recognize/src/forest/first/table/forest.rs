//! Reads the branches of a node out of the finished sets.

use std::cmp::Reverse;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::leo::{Call, Chains};
use super::sets::Sets;
use crate::forest::first::packed::{Branch, Packed};
use crate::forest::ids::SlotId;
use crate::forest::layout::Layout;
use crate::forest::plan::Next;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub(super) what: What,
    pub(super) start: u32,
    pub(super) end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum What {
    Symbol(u32),
    /// The symbols before a slot.
    Prefix(SlotId),
}

impl Node {
    pub(super) fn symbol(nonterminal: u32, start: u32, end: u32) -> Self {
        Self { what: What::Symbol(nonterminal), start, end }
    }
}

pub(super) struct Forest<'a> {
    layout: Layout<'a>,
    sets: Sets<'a>,
    chains: Chains<'a>,
    /// The branches that Leo's shortcut left out, for the nodes whose top has been asked for.
    unfolded: FxHashMap<Node, Vec<Branch<Node>>>,
}

impl Packed for Forest<'_> {
    type Node = Node;

    fn branches(
        &mut self,
        node: Node,
        found: &mut Vec<Branch<Node>>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        self.first_branches(node, usize::MAX, found, meter)
    }

    fn end(node: Node) -> u32 {
        node.end
    }
}

impl<'a> Forest<'a> {
    pub(super) fn new(layout: Layout<'a>, sets: Sets<'a>, chains: Chains<'a>) -> Self {
        Self { layout, sets, chains, unfolded: FxHashMap::default() }
    }

    /// Like `branches`, but it may stop once it has the first `enough`.
    pub(super) fn first_branches(
        &mut self,
        node: Node,
        enough: usize,
        found: &mut Vec<Branch<Node>>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        found.clear();
        let nonterminal = match node.what {
            What::Prefix(slot) => return self.divide(slot, node, enough, found, meter),
            What::Symbol(nonterminal) => nonterminal,
        };
        for &exit in self.layout.lookahead.exits(nonterminal) {
            meter.tick()?;
            if found.len() < enough && self.sets.has_item(node.end, exit, node.start) {
                self.divide(exit, node, enough, found, meter)?;
            }
        }
        if !self.chains.is_empty() {
            self.unfold(node, (nonterminal, node.start), meter)?;
            found.extend(self.unfolded.get(&node).into_iter().flatten());
            found.sort_by_key(|branch| (branch.slot, Reverse(branch.left.map(|left| left.end))));
            found.dedup();
        }
        Ok(())
    }

    /// Finds where the last symbol before `slot` can start, the latest place first.
    fn divide(
        &self,
        slot: SlotId,
        Node { start, end, .. }: Node,
        enough: usize,
        found: &mut Vec<Branch<Node>>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (plan, before) = (self.layout.plan, slot.previous());
        let last = match plan.next(before) {
            Next::Terminal(terminal) => {
                found.push(branch(slot, start, end - self.layout.length(terminal), None));
                return Ok(());
            }
            Next::Nonterminal(last) => last,
            Next::End(_) => unreachable!("a node is not empty"),
        };
        if plan.can_skip(before) && self.sets.has_item(end, before, start) {
            found.push(branch(slot, start, end, None));
        }
        let completions = self.sets.completions(end, last).iter().rev();
        // The first symbol of a body can start in one place only.
        let latest = if plan.is_entry(before) { start } else { end };
        let words = completions.skip_while(|word| word.index > latest / 64);
        for middle in words.flat_map(|word| word.origins()) {
            meter.tick()?;
            if middle < start || found.len() >= enough {
                break;
            }
            if self.sets.has_item(middle, before, start) {
                found.push(branch(slot, start, middle, Some(Node::symbol(last, middle, end))));
            }
        }
        Ok(())
    }

    /// Notes the branches of the chains whose top is `node`. All their nodes are below it.
    fn unfold(&mut self, node: Node, top: Call, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let plan = self.layout.plan;
        let recurses = |&exit: &SlotId| plan.right_recursive[plan.rule(exit) as usize];
        if self.unfolded.contains_key(&node)
            || !self.layout.lookahead.exits(top.0).iter().any(recurses)
        {
            return Ok(());
        }
        for mut call in self.sets.all_completions(node.end) {
            meter.tick()?;
            if self.chains.known_top(call) != Some(top) {
                continue;
            }
            while let Some((caller, exit)) = self.chains.caller(&self.sets, call) {
                meter.charge(4 * size_of::<Branch<Node>>() as u64)?;
                let child = Node::symbol(call.0, call.1, node.end);
                let known = self.unfolded.entry(Node::symbol(caller.0, caller.1, node.end));
                let known = known.or_insert_with(|| Vec::with_capacity(1));
                known.push(branch(exit, caller.1, call.1, Some(child)));
                // Chains that meet share all above that place.
                if known.len() > 1 {
                    break;
                }
                call = caller;
            }
        }
        Ok(())
    }
}

fn branch(slot: SlotId, start: u32, middle: u32, right: Option<Node>) -> Branch<Node> {
    let left = Node { what: What::Prefix(slot.previous()), start, end: middle };
    Branch { slot, left: (start < middle).then_some(left), right }
}
