//! Finds the longest prefix that a sentence starts with, by a pass forward over each strip.
//!
//! A node is *predicted* at a position if the start symbol derives the input up to there, then
//! the node, then anything. Every symbol derives some input, so a prefix is viable exactly if a
//! match of a predicted node ends where it ends. A pick that was skipped loses no prediction:
//! the rule `C → X C` that made it needless predicts `C` there too.

use kasami_limits::{LimitError, Meter};

use super::job::Job;
use super::memo::{Effect, RecordId};
use super::node_sets::{NodeSets, SetId};
use super::worker::Worker;
use crate::cyk::binary::Node;
use crate::cyk::buffer::Buffer;
use crate::cyk::expected::{Expected, Prefix};
use crate::vector::{Row, ones};

/// What a start found, and the nodes that are predicted there. Nothing else about it matters.
type Case = (RecordId, SetId);

#[derive(Default)]
pub(super) struct Predictor<R> {
    sets: NodeSets,
    /// For each position, the predicted nodes that can start with its step.
    predicted: Buffer<SetId>,
    /// For each right child, the positions of the current strip where a predicted rule picks it.
    called: Buffer<R>,
    /// The nodes whose row in `called` is not empty.
    callees: Buffer<Node>,
    /// The cases of the current strip.
    cases: Buffer<Case>,
    /// For each record, a bit for each of the first sets that it was met with.
    met_with: Buffer<u64>,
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
        let (grammar, base, origin) = (&job.plan.grammar, strip * R::BITS, job.origin::<R>());
        if strip == 0 {
            // The plan's own nodes are never predicted, but the log has them, so they are asked for.
            self.sets.prepare(job.plan.node_count, meter)?;
            self.predicted.renew(origin, 0, meter)?;
            self.called.renew(grammar.node_count(), R::EMPTY, meter)?;
            self.call(job.start, meter)?.set(origin);
            (self.viable, self.expected) = (origin, Expected::at_origin(job.start));
            self.is_sentence = grammar.nullable[job.start as usize];
        }
        let starts = &worker.log.starts;
        let (near, far) = starts.split_at(starts.partition_point(|&(at, _)| at as usize >= base));
        self.find_cases(far, worker.log.record_count(), meter)?;
        let mut last_end = None;
        for index in 0..self.cases.len() {
            last_end = last_end.max(self.follow(self.cases[index], job, worker, meter)?);
        }
        // What is predicted at a position follows from the starts before it.
        let mut near = near.iter().rev().peekable();
        for position in job.starts::<R>(strip) {
            let set = self.predict(job, position % R::BITS, worker, meter)?;
            if let Some(&(_, record)) = near.next_if(|&&(at, _)| at as usize == position) {
                self.cases.push((record, set), meter)?;
                last_end = last_end.max(self.follow((record, set), job, worker, meter)?);
            }
        }
        while let Some(node) = self.callees.pop() {
            self.called[node as usize] = R::EMPTY;
        }

        if let Some(end) = last_end {
            self.viable = base + end as usize;
            self.is_sentence = worker.log.has_at_origin(origin, (job.start, end));
            self.expect_at(end, job, worker, meter)?;
        }
        if self.viable + 1 == base + R::BITS && strip < job.last_strip::<R>() {
            return Ok(None);
        }
        let expected = std::mem::take(&mut self.expected).into_steps(grammar, meter)?;
        Ok(Some(Prefix { viable: self.viable - origin, expected, is_sentence: self.is_sentence }))
    }

    /// Finds the cases of `starts` in earlier strips. They are many, and the cases are few.
    fn find_cases(
        &mut self,
        starts: &[(u32, RecordId)],
        record_count: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        self.cases.clear();
        self.met_with.clear();
        self.met_with.extend(record_count, 0, meter)?;
        let (predicted, met_with) = (&self.predicted[..], &mut self.met_with[..]);
        for &(position, record) in starts {
            let set = predicted[position as usize];
            match 1u64.checked_shl(set) {
                Some(bit) if met_with[record as usize] & bit != 0 => {}
                Some(bit) => met_with[record as usize] |= bit,
                None => _ = self.cases.push((record, set), meter)?,
            }
        }
        for (record, &sets) in (0..).zip(met_with.iter()) {
            ones(sets)
                .try_for_each(|set| self.cases.push((record, set as SetId), meter).map(drop))?;
        }
        meter.spend(starts.len() / 4)
    }

    /// Calls the right children that predicted rules pick. Gives the last end of a predicted node.
    fn follow(
        &mut self,
        (record, set): Case,
        job: &Job<'_>,
        worker: &Worker<R>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<u32>, LimitError> {
        for &effect in worker.log.effects(record) {
            let (Effect::Pick { picker, .. } | Effect::Picks { picker, .. }) = effect else {
                continue;
            };
            meter.spend(job.plan.products.of(picker).len())?;
            for product in job.plan.products.of(picker) {
                if !self.sets.has(set, product.head) {
                    continue;
                }
                let called = self.call(product.right, meter)?;
                match effect {
                    Effect::Picks { id, .. } => {
                        let words = called.words_mut().iter_mut().zip(worker.strip.row(id).words());
                        words.for_each(|(word, picks)| *word |= picks);
                    }
                    Effect::Pick { position, .. } => called.set(position as usize),
                    Effect::Carry { .. } => {}
                }
            }
        }
        let last_ends = worker.log.last_ends(record).iter();
        Ok(last_ends.filter(|&&(node, _)| self.sets.has(set, node)).map(|&(_, end)| end).max())
    }

    /// The row of `node` in `called`, to which the caller must add a position.
    fn call(&mut self, node: Node, meter: &Meter<'_>) -> Result<&mut R, LimitError> {
        if self.called[node as usize].words().iter().all(|&word| word == 0) {
            self.callees.push(node, meter)?;
        }
        Ok(&mut self.called[node as usize])
    }

    /// Works out what is predicted at the next position, which has this `bit` in its strip.
    fn predict(
        &mut self,
        job: &Job<'_>,
        bit: usize,
        worker: &Worker<R>,
        meter: &mut Meter<'_>,
    ) -> Result<SetId, LimitError> {
        let roots =
            self.callees.iter().copied().filter(|&node| self.called[node as usize].has(bit));
        meter.spend(1 + self.callees.len())?;
        let can_start = |node| worker.firsts.of(node).has(bit);
        let set = self.sets.close(roots, &job.plan.grammar, can_start, meter)?;
        self.predicted.push(set, meter)?;
        Ok(set)
    }

    /// Notes what follows the viable prefix. No predicted node passes its `end`, so those that
    /// have this end have it as their last.
    fn expect_at(
        &mut self,
        end: u32,
        job: &Job<'_>,
        worker: &Worker<R>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        self.expected = Expected::default();
        for &(record, set) in self.cases.iter() {
            let is_predicted = |node| self.sets.has(set, node);
            for &(node, last) in worker.log.last_ends(record) {
                if last == end && is_predicted(node) {
                    self.expected.add_after(node, is_predicted, &job.plan.grammar, meter)?;
                }
            }
        }
        Ok(())
    }
}
