//! ANTLR's order of trees: the first alternative at the leftmost decision.
//!
//! A tree is read as the decisions of a top-down parser. A rule is decided on where it starts,
//! except for a left-recursive one: that is a turn of a loop, is decided on after its first
//! symbol, and comes before leaving the loop. Of two branches, the one with the lower decision at
//! the first difference wins. That does not depend on what surrounds the node.

use std::cmp::Ordering;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::packed::{Branch, Packed};
use crate::forest::layout::Layout;
use crate::forest::plan::SlotId;
use crate::tables::{Symbol, TreeOrder};

/// The decision to leave a nonterminal, and not to go round its loop again.
const LEAVE: u32 = u32::MAX;

/// Whether trees come in this order. It has no meaning where a rule can derive itself alone.
pub(super) fn applies(layout: Layout<'_>) -> bool {
    layout.rules.order == TreeOrder::FirstAlternative && !layout.plan.has_cycle
}

/// The decision for the rule of a slot, unless that is a turn of a loop.
pub(super) fn opening_decision(layout: Layout<'_>, slot: SlotId) -> Option<u32> {
    let rule = &layout.rules.rules[layout.plan.rule(slot) as usize];
    let original = |id: u32| layout.rules.nonterminals[id as usize].original;
    let first = rule.body.first().and_then(Symbol::nonterminal);
    (first.map(original) != Some(original(rule.head))).then_some(rule.origin)
}

/// What is left to read of a branch, as a stack with the leftmost on top.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Task<N> {
    Node(N),
    /// The symbols before a slot, all of them empty.
    Empty(SlotId),
    Decision(u32),
}

/// Chooses the branches of one forest.
pub(super) struct Chooser<'a, N> {
    layout: Layout<'a>,
    /// The choice at each node that has several branches.
    chosen: FxHashMap<N, Branch<N>>,
    found: Vec<Branch<N>>,
    sides: [Vec<Task<N>>; 2],
}

impl<'a, N: Copy + Eq + std::hash::Hash> Chooser<'a, N> {
    pub(super) fn new(layout: Layout<'a>) -> Self {
        Self { layout, chosen: FxHashMap::default(), found: Vec::new(), sides: Default::default() }
    }

    /// The first branch of a node, and whether it has others.
    pub(super) fn choose<P: Packed<Node = N>>(
        &mut self,
        forest: &mut P,
        node: N,
        meter: &mut Meter<'_>,
    ) -> Result<(Branch<N>, bool), LimitError> {
        if let Some(branch) = self.known(forest, node, meter)? {
            return Ok((branch, self.chosen.contains_key(&node)));
        }
        // A comparison can come upon another choice, which is then made first.
        let mut contests = vec![(node, self.found.clone())];
        while let Some((contested, branches)) = contests.last_mut() {
            let &[.., first, second] = &branches[..] else {
                meter.charge(2 * size_of::<(N, Branch<N>)>() as u64)?;
                self.chosen.insert(*contested, branches[0]);
                contests.pop();
                continue;
            };
            match self.compare(forest, [first, second], meter)? {
                Ok(order) => {
                    branches.swap_remove(branches.len() - if order.is_le() { 1 } else { 2 });
                }
                Err(open) => drop(meter.push(&mut contests, (open, self.found.clone()))?),
            }
        }
        Ok((self.chosen[&node], true))
    }

    /// A node's only or chosen branch. If there is none yet, `found` holds its branches.
    fn known<P: Packed<Node = N>>(
        &mut self,
        forest: &mut P,
        node: N,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Branch<N>>, LimitError> {
        if let Some(&branch) = self.chosen.get(&node) {
            return Ok(Some(branch));
        }
        forest.branches(node, &mut self.found, meter)?;
        Ok((self.found.len() == 1).then(|| self.found[0]))
    }

    /// Orders two branches of a node, or names a node below whose choice that takes.
    fn compare<P: Packed<Node = N>>(
        &mut self,
        forest: &mut P,
        branches: [Branch<N>; 2],
        meter: &mut Meter<'_>,
    ) -> Result<Result<Ordering, N>, LimitError> {
        for (side, branch) in branches.into_iter().enumerate() {
            self.sides[side].clear();
            self.unfold(side, branch, meter)?;
        }
        loop {
            meter.tick()?;
            let top = |side: usize| self.sides[side].last().copied();
            let side = match [top(0), top(1)] {
                [None, None] => return Ok(Ok(Ordering::Equal)),
                [first, second] if first == second => {
                    self.sides.iter_mut().for_each(|side| side.truncate(side.len() - 1));
                    continue;
                }
                [Some(Task::Empty(_)), _] => 0,
                [_, Some(Task::Empty(_))] => 1,
                // The longer may hold the shorter, which is then passed over whole.
                [Some(Task::Node(first)), Some(Task::Node(second))] => {
                    usize::from(P::end(first) < P::end(second))
                }
                [Some(Task::Node(_)), _] => 0,
                [_, Some(Task::Node(_))] => 1,
                tops => {
                    let [first, second] = tops.map(|top| match top {
                        Some(Task::Decision(decision)) => decision,
                        _ => LEAVE,
                    });
                    return Ok(Ok(first.cmp(&second)));
                }
            };
            match self.sides[side].pop() {
                Some(Task::Node(node)) => match self.known(forest, node, meter)? {
                    Some(branch) => self.unfold(side, branch, meter)?,
                    None => return Ok(Err(node)),
                },
                Some(Task::Empty(slot)) if self.layout.plan.is_entry(slot) => {
                    self.sides[side]
                        .extend(opening_decision(self.layout, slot).map(Task::Decision));
                }
                Some(Task::Empty(slot)) => {
                    self.unfold(side, Branch { slot, left: None, right: None }, meter)?;
                }
                _ => unreachable!("only a node or an empty part is unfolded"),
            }
        }
    }

    fn unfold(
        &mut self,
        side: usize,
        branch: Branch<N>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (Layout { rules, plan, empties, .. }, tasks) = (self.layout, &mut self.sides[side]);
        let before = branch.slot.previous();
        if let Some(nonterminal) = plan.awaited(before) {
            let turns = plan.is_entry(before) && opening_decision(self.layout, before).is_none();
            let origin = rules.rules[plan.rule(before) as usize].origin;
            meter.push(tasks, Task::Decision(if turns { origin } else { LEAVE }))?;
            let empty = || Task::Empty(empties.exit(plan, nonterminal));
            meter.push(tasks, branch.right.map_or_else(empty, Task::Node))?;
        }
        meter.push(tasks, branch.left.map_or(Task::Empty(before), Task::Node)).map(drop)
    }
}
