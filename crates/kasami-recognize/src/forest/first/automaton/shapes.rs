//! The subtrees over one step or none, which all the trees of an automaton share.

use std::sync::Arc;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use crate::tables::{NO_CLASS, Rules};
use crate::tree::{Derivation, Flat, Input, Label, Part, Preorder};

/// A subtree whose parent is not a part of it.
pub(super) struct Piece {
    /// The index of its root among all parts.
    pub(super) shape: u32,
    pub(super) is_empty: bool,
    /// Which of its parts holds the split of the derivation.
    pub(super) split: Option<u32>,
}

#[derive(Default)]
pub(super) struct Shapes {
    /// Trees hold on to these. Adding to them makes a copy while one does.
    pub(super) parts: Arc<Vec<Part>>,
    known: FxHashMap<Vec<Part>, u32>,
}

impl Shapes {
    /// What a derivation of at most one step shows: one subtree, or any number under a helper.
    pub(super) fn pieces(
        &mut self,
        rules: &Rules,
        derivation: &Derivation,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Piece>, LimitError> {
        let one_step = Input::of_classes(vec![NO_CLASS]);
        let Preorder { nodes, split } = Preorder::new(rules, &one_step, derivation, false, meter)?;
        let (mut pieces, mut first) = (Vec::new(), 0);
        while let Some(root) = nodes.get(first as usize) {
            let end = first + root.size;
            meter.charge(2 * u64::from(root.size) * size_of::<Part>() as u64)?;
            let part = |index: u32| {
                let Flat { label, ref span, size } = nodes[index as usize];
                Part { label, size, rest: end - index, at_end: [span.start == 1, span.end == 1] }
            };
            pieces.push(Piece {
                shape: self.intern((first..end).map(part).collect()),
                is_empty: root.span.is_empty(),
                split: split
                    .filter(|split| (first..end).contains(split))
                    .map(|split| split - first),
            });
            first = end;
        }
        meter.release(nodes);
        Ok(pieces)
    }

    /// The shape in which each node is the only child of the one before.
    pub(super) fn chain(&mut self, labels: &[Label]) -> u32 {
        let part = |(size, &label)| Part { size, rest: size, ..Part::alone(label) };
        self.intern((1..=labels.len() as u32).rev().zip(labels).map(part).collect())
    }

    fn intern(&mut self, parts: Vec<Part>) -> u32 {
        *self.known.entry(parts).or_insert_with_key(|parts| {
            let all = Arc::make_mut(&mut self.parts);
            all.extend_from_slice(parts);
            (all.len() - parts.len()) as u32
        })
    }

    pub(super) fn bytes(&self) -> u64 {
        2 * kasami_limits::bytes_of(&self.parts) + 64 * self.known.len() as u64
    }
}
