//! A table over nodes and lengths.

use std::ops::Range;

use crate::binary::{Binary, Node};

/// A value for each node and length, filled from the length of the node's shortest word on.
pub(crate) struct ByLength<T> {
    rows: Vec<(usize, Vec<T>)>,
    cells: usize,
}

impl<T: Copy + Default> ByLength<T> {
    pub(crate) fn new(binary: &Binary) -> Self {
        let rows = binary.grammar.nonterminals().map(|node| (binary.shortest(node), Vec::new()));
        Self { rows: rows.collect(), cells: 0 }
    }

    /// The value, or the default for a length that is not filled.
    pub(crate) fn get(&self, node: Node, length: usize) -> T {
        let (first, row) = &self.rows[node.index()];
        length.checked_sub(*first).and_then(|at| row.get(at)).copied().unwrap_or_default()
    }

    /// The values of some lengths, which must be filled.
    pub(crate) fn slice(&self, node: Node, lengths: Range<usize>) -> &[T] {
        let (first, row) = &self.rows[node.index()];
        &row[lengths.start - first..lengths.end - first]
    }

    /// The length that [`push`](Self::push) fills.
    pub(crate) fn next_length(&self, node: Node) -> usize {
        let (first, row) = &self.rows[node.index()];
        first.saturating_add(row.len())
    }

    pub(crate) fn push(&mut self, node: Node, value: T) {
        self.rows[node.index()].1.push(value);
        self.cells += 1;
    }

    /// The memory that the rows may take, with their room to grow.
    pub(crate) fn bytes(&self) -> usize {
        2 * self.cells * size_of::<T>()
    }
}
