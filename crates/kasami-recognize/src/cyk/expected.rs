//! What may follow the longest viable prefix, in either layout.

use kasami_limits::{LimitError, Meter};

use super::binary::{Binary, Node};
use crate::next_step::NextStep;

/// How far an input could be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefix {
    /// The length of the longest prefix that some sentence starts with; 0 if there is no sentence.
    pub viable: usize,
    /// The steps that may follow that prefix, sorted.
    pub expected: Vec<NextStep>,
    /// Whether that prefix is a sentence.
    pub is_sentence: bool,
}

/// Collects what the rules wait for at the end of the prefix.
#[derive(Default)]
pub(super) struct Expected {
    right_children: Vec<Node>,
    steps: Vec<NextStep>,
}

impl Expected {
    /// What the empty prefix waits for.
    pub(super) fn at_origin(start: Node) -> Self {
        Self { right_children: vec![start], steps: Vec::new() }
    }

    /// Adds what follows a match of `node` that ends with the prefix. `is_predicted` tells of the
    /// position where that match starts.
    pub(super) fn add_after(
        &mut self,
        node: Node,
        is_predicted: impl Fn(Node) -> bool,
        grammar: &Binary,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (pairs, steps) = (grammar.pairs.of(node), grammar.steps_after.of(node));
        let pairs_in_use = pairs.iter().filter(|pair| is_predicted(pair.head));
        let steps_in_use = steps.iter().filter(|&&(owner, _)| is_predicted(owner));
        extend_set(&mut self.right_children, pairs_in_use.map(|pair| pair.right));
        extend_set(&mut self.steps, steps_in_use.map(|&(_, step)| step));
        meter.spend(1 + pairs.len() + steps.len())
    }

    /// The sorted steps, with those that the right children start with.
    pub(super) fn into_steps(
        self,
        grammar: &Binary,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<NextStep>, LimitError> {
        let Self { right_children: mut open, mut steps } = self;
        let mut is_seen = vec![false; grammar.node_count()];
        while let Some(node) = open.pop() {
            meter.tick()?;
            if !std::mem::replace(&mut is_seen[node as usize], true) {
                steps.extend(grammar.first_steps.of(node));
                open.extend(grammar.corners.of(node));
            }
        }
        steps.sort_unstable();
        steps.dedup();
        Ok(steps)
    }
}

/// Drops repeats whenever `set` is full, so that its size follows the grammar's and not the input's.
fn extend_set<T: Ord>(set: &mut Vec<T>, more: impl Iterator<Item = T>) {
    for value in more {
        if set.len() == set.capacity() {
            set.sort_unstable();
            set.dedup();
            set.reserve(set.len());
        }
        set.push(value);
    }
}
