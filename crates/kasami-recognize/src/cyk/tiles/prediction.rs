//! Finds the longest prefix that a sentence starts with, by a pass forward over each strip.
//!
//! A node is *predicted* at a position if the start symbol derives the input up to there, then
//! the node, then anything. Every symbol derives some input, so a prefix is viable exactly if a
//! match of a predicted node ends where it ends. A pick that was skipped loses no prediction:
//! the rule `C → X C` that made it needless predicts `C` there too.

use kasami_limits::{LimitError, Meter};

use super::job::Job;
use super::memo::Effect;
use super::worker::Worker;
use crate::cyk::binary::{Binary, Node};
use crate::cyk::buffer::Buffer;
use crate::cyk::expected::{Expected, Prefix};
use crate::vector::Row;

#[derive(Default)]
pub(super) struct Predictor<R> {
    /// For each position, the predicted nodes that can start with its step.
    predicted: NodeSets,
    /// For each right child, the positions of the current strip where a predicted rule picks it.
    called: Buffer<R>,
    /// The nodes whose row in `called` is not empty.
    callees: Buffer<Node>,
    /// The position where the viable prefix ends.
    viable: usize,
    expected: Expected,
    is_sentence: bool,
}

impl<R: Row> Predictor<R> {
    /// Reads the next strip from the worker that filled it. Gives the answer once it is certain.
    pub(super) fn advance(
        &mut self,
        job: &Job<'_>,
        strip: usize,
        worker: &Worker<R>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Prefix>, LimitError> {
        let (plan, base) = (job.plan, strip * R::BITS);
        let (origin, starts) = (job.origin::<R>(), job.starts::<R>(strip));
        if strip == 0 {
            self.viable = origin;
            self.predicted.stride = plan.node_count.div_ceil(64);
            self.called.renew(plan.grammar.node_count(), R::EMPTY, meter)?;
            self.call(job.start, meter)?.set(origin);
            self.expected = Expected::at_origin(job.start);
            self.is_sentence = plan.grammar.nullable[job.start as usize];
        }
        self.predicted.add_sets(R::BITS, meter)?;

        // The starts of the strip before `unpredicted` have their predictions.
        let (mut unpredicted, mut viable) = (starts.start, self.viable);
        for &(start, effect) in worker.log.iter().rev() {
            while unpredicted <= start {
                self.predict(&plan.grammar, unpredicted, worker, meter)?;
                unpredicted += 1;
            }
            let picker = match effect {
                Effect::Pick { picker, .. } | Effect::Picks { picker, .. } => picker,
                Effect::LastEnd { node, position } if self.predicted.has(start, node) => {
                    viable = viable.max(base + position as usize);
                    continue;
                }
                _ => continue,
            };
            meter.spend(plan.products.of(picker).len())?;
            for product in plan.products.of(picker) {
                if !self.predicted.has(start, product.head) {
                    continue;
                }
                let called = self.call(product.right, meter)?;
                match effect {
                    Effect::Picks { id, .. } => {
                        let words = called.words_mut().iter_mut().zip(worker.strip.row(id).words());
                        words.for_each(|(word, picks)| *word |= picks);
                    }
                    Effect::Pick { position, .. } => called.set(position as usize),
                    _ => {}
                }
            }
        }
        for position in unpredicted..starts.end {
            self.predict(&plan.grammar, position, worker, meter)?;
        }
        while let Some(node) = self.callees.pop() {
            self.called[node as usize] = R::EMPTY;
        }

        if viable > self.viable {
            self.move_to(viable, job, worker, meter)?;
        }
        if viable + 1 == base + R::BITS && strip < job.last_strip::<R>() {
            return Ok(None);
        }
        let expected = std::mem::take(&mut self.expected).into_steps(&plan.grammar, meter)?;
        Ok(Some(Prefix { viable: viable - origin, expected, is_sentence: self.is_sentence }))
    }

    /// The row of `node` in `called`, to which the caller must add a position.
    fn call(&mut self, node: Node, meter: &Meter<'_>) -> Result<&mut R, LimitError> {
        if self.called[node as usize].words().iter().fold(0, |any, word| any | word) == 0 {
            self.callees.push(node, meter)?;
        }
        Ok(&mut self.called[node as usize])
    }

    fn predict(
        &mut self,
        grammar: &Binary,
        position: usize,
        worker: &Worker<R>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let bit = position % R::BITS;
        let roots = self.callees.iter().filter(|&&node| self.called[node as usize].has(bit));
        meter.spend(1 + self.callees.len())?;
        self.predicted.descend(
            position,
            roots,
            grammar,
            |node| worker.firsts.of(node).has(bit),
            meter,
        )
    }

    /// Notes what ends at `viable`, which is the last end of every predicted node that has it.
    fn move_to(
        &mut self,
        viable: usize,
        job: &Job<'_>,
        worker: &Worker<R>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        (self.viable, self.is_sentence) = (viable, false);
        self.expected = Expected::default();
        for &(start, effect) in worker.log.iter() {
            if let Effect::LastEnd { node, position } = effect
                && position as usize == viable % R::BITS
                && self.predicted.has(start, node)
            {
                self.is_sentence |= start == job.origin::<R>() && node == job.start;
                let is_predicted = |node| self.predicted.has(start, node);
                self.expected.add_after(node, is_predicted, &job.plan.grammar, meter)?;
            }
        }
        Ok(())
    }
}

/// A list of sets of nodes.
#[derive(Default)]
struct NodeSets {
    /// The words of one set.
    stride: usize,
    words: Buffer<u64>,
    stack: Buffer<Node>,
}

impl NodeSets {
    /// Appends empty sets, and returns the number of the first.
    fn add_sets(&mut self, count: usize, meter: &Meter<'_>) -> Result<usize, LimitError> {
        let first = self.words.len() / self.stride;
        self.words.extend(count * self.stride, 0, meter)?;
        Ok(first)
    }

    fn has(&self, set: usize, node: Node) -> bool {
        self.words[set * self.stride + node as usize / 64] >> (node % 64) & 1 == 1
    }

    /// Adds `roots` and all that their rules start with, as far as the nodes are `wanted`.
    fn descend<'a>(
        &mut self,
        set: usize,
        roots: impl Iterator<Item = &'a Node>,
        grammar: &Binary,
        wanted: impl Fn(Node) -> bool,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let add = |sets: &mut Self, node: Node, meter: &Meter<'_>| {
            if wanted(node) && !sets.has(set, node) {
                sets.words[set * sets.stride + node as usize / 64] |= 1 << (node % 64);
                sets.stack.push(node, meter)?;
            }
            Ok(())
        };
        roots.into_iter().try_for_each(|&root| add(self, root, meter))?;
        while let Some(node) = self.stack.pop() {
            let corners = grammar.corners.of(node);
            meter.spend(1 + corners.len())?;
            corners.iter().try_for_each(|&corner| add(self, corner, meter))?;
        }
        Ok(())
    }
}
