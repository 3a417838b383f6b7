//! Lists the trees of a forest, each as the rules of its leftmost derivation.
//!
//! The choices of a tree are the digits of an odometer. A *detour* is a branch that stays on a
//! cycle longer than its node must. Round n lists the trees with n detours. Those are finitely
//! many, so every tree of an infinite forest has its turn.

use std::cmp::Reverse;

use kasami_limits::LimitError;

use super::Forest;
use super::graph::NodeId;
use super::plan::Next;
use crate::components::Components;
use crate::meter::Meter;

/// What a rule of a derivation costs at least, in the derivation and in its tree.
const BYTES_PER_RULE: u64 = 20;

/// A stack of nodes that are still to be derived, as the index of its top in `pending`.
#[derive(Clone, Copy)]
struct Stack(u32);

const EMPTY: Stack = Stack(u32::MAX);

/// A node with several branches, and all that is needed to go back to it.
#[derive(Clone, Copy)]
struct Choice {
    node: NodeId,
    taken: NodeId,
    least_rank: u32,
    rest: Stack,
    rules_before: u32,
    pending_before: u32,
    detours_before: u32,
}

#[derive(Default)]
pub(super) struct Derivations {
    /// The rules of the current tree, parents before children.
    pub(super) rules: Vec<u32>,
    choices: Vec<Choice>,
    /// Stacks that share their tails, so that a choice can keep the one it had.
    pending: Vec<(NodeId, Stack)>,
    /// For each of the plan's empty nodes, the rules in its first tree.
    empty_sizes: Vec<u64>,
    detours: u32,
    round: u32,
    /// Whether this round passed over a tree of a later one.
    more_rounds: bool,
}

impl Derivations {
    /// Moves to the next tree, and returns whether there is one.
    pub(super) fn advance(
        &mut self,
        forest: &Forest<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<bool, LimitError> {
        if self.rules.is_empty() {
            self.empty_sizes = empty_sizes(forest, meter)?;
            self.start(forest, meter)?;
            return Ok(true);
        }
        loop {
            if let Some((branch, rest)) = self.turn(forest, meter)? {
                self.descend(branch, rest, forest, meter)?;
                if self.detours == self.round {
                    return Ok(true);
                }
            } else if std::mem::take(&mut self.more_rounds) {
                self.round += 1;
                self.start(forest, meter)?;
            } else {
                return Ok(false);
            }
        }
    }

    /// The index in `rules` of the first rule that had a choice, of alternative or of division.
    pub(super) fn first_split(&self, forest: &Forest<'_>) -> Option<usize> {
        let choice = self.choices.first()?;
        // The parts of a body come straight after its rule, before any of its children.
        let whole = matches!(forest.plan.next(forest.graph[choice.taken].slot), Next::End(_));
        Some(choice.rules_before as usize - usize::from(!whole))
    }

    fn start(&mut self, forest: &Forest<'_>, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        self.rules.clear();
        self.pending.clear();
        self.detours = 0;
        let branch = self.enter(forest.root, EMPTY, forest, meter)?;
        self.descend(branch, EMPTY, forest, meter)
    }

    /// Goes back to the last choice that has a branch left in this round, and takes it.
    fn turn(
        &mut self,
        forest: &Forest<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(NodeId, Stack)>, LimitError> {
        while let Some(choice) = self.choices.last_mut() {
            meter.tick()?;
            let taken = precedence(forest, choice.taken);
            let branches = forest.graph.branches(choice.node);
            let later = branches.filter(|&branch| precedence(forest, branch) > taken);
            if let Some(branch) = later.min_by_key(|&branch| precedence(forest, branch)) {
                let detour = forest.ranks.of(branch) > choice.least_rank;
                self.detours = choice.detours_before + u32::from(detour);
                if self.detours <= self.round {
                    choice.taken = branch;
                    self.rules.truncate(choice.rules_before as usize);
                    self.pending.truncate(choice.pending_before as usize);
                    return Ok(Some((branch, choice.rest)));
                }
                self.more_rounds = true;
            }
            self.choices.pop();
        }
        Ok(None)
    }

    /// Derives `branch` and then `rest`, taking the first branch of every node on the way.
    fn descend(
        &mut self,
        mut branch: NodeId,
        mut rest: Stack,
        forest: &Forest<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        loop {
            meter.tick()?;
            let taken = forest.graph[branch];
            if let Next::End(rule) = forest.plan.next(taken.slot) {
                meter.push(&mut self.rules, rule)?;
            }
            let node = match (taken.left.get(), taken.right.get()) {
                (Some(left), Some(right)) => {
                    rest = Stack(meter.push(&mut self.pending, (right, rest))?);
                    left
                }
                (Some(only), None) | (None, Some(only)) => only,
                (None, None) => {
                    let Some(&(node, below)) = self.pending.get(rest.0 as usize) else {
                        return Ok(());
                    };
                    rest = below;
                    node
                }
            };
            branch = self.enter(node, rest, forest, meter)?;
        }
    }

    /// Takes the first branch of a node.
    #[inline]
    fn enter(
        &mut self,
        node: NodeId,
        rest: Stack,
        forest: &Forest<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<NodeId, LimitError> {
        if let Some(size) = self.empty_sizes.get(node.index()) {
            meter.afford(size.saturating_mul(BYTES_PER_RULE))?;
        }
        if !forest.graph.splits(node) {
            return Ok(node);
        }
        let taken = first_branch(forest, node);
        let choice = Choice {
            node,
            taken,
            least_rank: forest.ranks.of(taken),
            rest,
            rules_before: self.rules.len() as u32,
            pending_before: self.pending.len() as u32,
            detours_before: self.detours,
        };
        meter.push(&mut self.choices, choice)?;
        Ok(taken)
    }
}

/// Orders a node's branches: the quickest way out of a cycle, the earlier rule, the later division.
fn precedence(forest: &Forest<'_>, branch: NodeId) -> impl Ord + use<> {
    (forest.ranks.of(branch), forest.graph[branch].slot, Reverse(forest.graph[branch].left))
}

fn first_branch(forest: &Forest<'_>, node: NodeId) -> NodeId {
    forest.graph.branches(node).min_by_key(|&branch| precedence(forest, branch)).unwrap_or(node)
}

/// Empty nodes are the only ones that a tree can hold twice, which can make it exponentially
/// large. Knowing their sizes refuses such a tree before memory is spent on it.
fn empty_sizes(forest: &Forest<'_>, meter: &mut Meter<'_>) -> Result<Vec<u64>, LimitError> {
    let count = forest.plan.empties.len();
    let first = |node| forest.graph[first_branch(forest, NodeId(node))];
    let children = |node| first(node).children().map(|child| child.0);
    let roots = forest.plan.empty_nodes.iter().filter_map(|node| Some(node.get()?.0));
    let order = Components::find(count, roots, children, meter)?.into_order(meter);
    let mut sizes = meter.filled(count, 0u64)?;
    for &node in &order {
        let slot = forest.plan.slots().get(first(node).slot.index());
        let own = u64::from(matches!(slot, Some(Next::End(_))));
        sizes[node as usize] =
            children(node).fold(own, |sum, child| sum.saturating_add(sizes[child as usize]));
    }
    meter.release(order);
    Ok(sizes)
}
