//! Interned sets of predicted nodes. Most positions of an input share a few of them.

use std::hash::BuildHasher;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxBuildHasher;

use crate::cyk::binary::{Binary, Node};
use crate::cyk::buffer::{Buffer, Index};

pub(super) type SetId = u32;

#[derive(Default)]
pub(super) struct NodeSets {
    /// The words of one set.
    stride: usize,
    words: Buffer<u64>,
    ids: Index<SetId>,
    /// The set that is being made.
    new: Buffer<u64>,
    stack: Buffer<Node>,
}

impl NodeSets {
    pub(super) fn prepare(
        &mut self,
        node_count: usize,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        self.stride = node_count.div_ceil(64);
        self.new.renew(self.stride, 0, meter)
    }

    #[inline(always)]
    pub(super) fn has(&self, set: SetId, node: Node) -> bool {
        self.words[set as usize * self.stride + node as usize / 64] >> (node % 64) & 1 == 1
    }

    /// The set of `roots` and all that their rules start with, as far as the nodes are `wanted`.
    pub(super) fn close(
        &mut self,
        roots: impl Iterator<Item = Node>,
        grammar: &Binary,
        wanted: impl Fn(Node) -> bool,
        meter: &mut Meter<'_>,
    ) -> Result<SetId, LimitError> {
        let add = |sets: &mut Self, node: Node, meter: &Meter<'_>| {
            let (word, bit) = (&mut sets.new[node as usize / 64], 1 << (node % 64));
            if *word & bit == 0 && wanted(node) {
                *word |= bit;
                sets.stack.push(node, meter)?;
            }
            Ok(())
        };
        self.new.fill(0);
        roots.into_iter().try_for_each(|root| add(self, root, meter))?;
        while let Some(node) = self.stack.pop() {
            let corners = grammar.corners.of(node);
            meter.spend(1 + corners.len())?;
            corners.iter().try_for_each(|&corner| add(self, corner, meter))?;
        }
        self.intern(meter)
    }

    fn intern(&mut self, meter: &Meter<'_>) -> Result<SetId, LimitError> {
        let hash = FxBuildHasher.hash_one(&self.new[..]);
        let is_same = |id| {
            self.words[id as usize * self.stride..].iter().zip(&*self.new).all(|(a, b)| a == b)
        };
        if let Some(id) = self.ids.find(hash, is_same) {
            return Ok(id);
        }
        let id = self.words.append(&self.new, meter)?.0 / self.stride as u32;
        self.ids.insert(hash, id, meter)?;
        Ok(id)
    }
}
