//! Lists the trees of a forest, each as the rules of its leftmost derivation.
//!
//! The choices of a tree are the digits of an odometer. A *detour* is a branch that stays on a
//! cycle longer than its node must. Round n lists the trees with n detours. Those are finitely
//! many, so every tree of an infinite forest has its turn.

use kasami_limits::LimitError;

use super::graph::NodeId;
use super::layout::Layout;
use super::plan::Next;
use super::whole::Whole;
use crate::meter::Meter;
use crate::tree::Derivation;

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

pub(super) struct Derivations<'a> {
    layout: Layout<'a>,
    forest: &'a Whole,
    pub(super) current: Derivation,
    choices: Vec<Choice>,
    /// Stacks that share their tails, so that a choice can keep the one it had.
    pending: Vec<(NodeId, Stack)>,
    detours: u32,
    round: u32,
    /// Whether this round passed over a tree of a later one.
    more_rounds: bool,
}

impl<'a> Derivations<'a> {
    pub(super) fn new(layout: Layout<'a>, forest: &'a Whole) -> Self {
        let (current, choices, pending) = Default::default();
        Self { layout, forest, current, choices, pending, detours: 0, round: 0, more_rounds: false }
    }

    /// Moves to the next tree, and returns whether there is one.
    pub(super) fn advance(&mut self, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        let is_found = self.find_next(meter)?;
        self.current.split = self.first_split();
        Ok(is_found)
    }

    fn find_next(&mut self, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        if self.current.rules.is_empty() {
            self.start(meter)?;
            return Ok(true);
        }
        loop {
            if let Some((branch, rest)) = self.turn(meter)? {
                self.descend(branch, rest, meter)?;
                if self.detours == self.round {
                    return Ok(true);
                }
            } else if std::mem::take(&mut self.more_rounds) {
                self.round += 1;
                self.start(meter)?;
            } else {
                return Ok(false);
            }
        }
    }

    fn first_split(&self) -> Option<usize> {
        let choice = self.choices.first()?;
        // The parts of a body come straight after its rule, before any of its children.
        let whole =
            matches!(self.layout.plan.next(self.forest.graph[choice.taken].slot), Next::End(_));
        Some(choice.rules_before as usize - usize::from(!whole))
    }

    fn start(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        self.current.rules.clear();
        self.pending.clear();
        self.detours = 0;
        let branch = self.enter(self.forest.root, EMPTY, meter)?;
        self.descend(branch, EMPTY, meter)
    }

    /// Goes back to the last choice that has a branch left in this round, and takes it.
    fn turn(&mut self, meter: &mut Meter<'_>) -> Result<Option<(NodeId, Stack)>, LimitError> {
        let Whole { graph, ranks, .. } = self.forest;
        while let Some(choice) = self.choices.last_mut() {
            meter.tick()?;
            let taken = ranks.precedence(graph, choice.taken);
            let branches = graph.branches(choice.node);
            let later = branches.filter(|&branch| ranks.precedence(graph, branch) > taken);
            if let Some(branch) = later.min_by_key(|&branch| ranks.precedence(graph, branch)) {
                let detour = ranks.of(branch) > choice.least_rank;
                self.detours = choice.detours_before + u32::from(detour);
                if self.detours <= self.round {
                    choice.taken = branch;
                    self.current.rules.truncate(choice.rules_before as usize);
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
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        loop {
            meter.tick()?;
            let taken = self.forest.graph[branch];
            if let Next::End(rule) = self.layout.plan.next(taken.slot) {
                meter.push(&mut self.current.rules, rule)?;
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
            branch = self.enter(node, rest, meter)?;
        }
    }

    /// Takes the first branch of a node.
    #[inline]
    fn enter(
        &mut self,
        node: NodeId,
        rest: Stack,
        meter: &mut Meter<'_>,
    ) -> Result<NodeId, LimitError> {
        self.layout.empties.afford(node, meter)?;
        if !self.forest.graph.splits(node) {
            return Ok(node);
        }
        let taken = self.forest.ranks.first_branch(&self.forest.graph, node);
        let choice = Choice {
            node,
            taken,
            least_rank: self.forest.ranks.of(taken),
            rest,
            rules_before: self.current.rules.len() as u32,
            pending_before: self.pending.len() as u32,
            detours_before: self.detours,
        };
        meter.push(&mut self.choices, choice)?;
        Ok(taken)
    }
}
