//! The subtrees over one step or none, which all the trees of an automaton share.

use std::sync::Arc;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use crate::tables::{NO_CLASS, Rules};
use crate::tree::{Derivation, Extent, Input, Kind, Part, Preorder};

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
        let Preorder { records, split } =
            Preorder::new(rules, &one_step, derivation, false, meter)?;
        let part = |index: usize| {
            let record = records[index];
            let last = if record.kind() == Kind::Inner { record.link as usize } else { index };
            let extent = match (record.start, records[last].link) {
                (0, 0) => Extent::EmptyAtStart,
                (0, _) => Extent::Whole,
                _ => Extent::EmptyAtEnd,
            };
            Part { label: record.label(), size: (last + 1 - index) as u32, extent }
        };
        let (mut pieces, mut first) = (Vec::new(), 0);
        while first < records.len() {
            let range = first..first + part(first).size as usize;
            meter.charge((2 * range.len() * size_of::<Part>()) as u64)?;
            let split = split.filter(|&split| range.contains(&(split as usize)));
            pieces.push(Piece {
                shape: self.intern(range.clone().map(part).collect()),
                is_empty: part(first).extent != Extent::Whole,
                split: split.map(|split| split - first as u32),
            });
            first = range.end;
        }
        meter.release(records);
        Ok(pieces)
    }

    pub(super) fn intern(&mut self, parts: Vec<Part>) -> u32 {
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
