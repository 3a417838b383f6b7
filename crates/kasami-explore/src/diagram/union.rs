//! The one operation on diagrams: a union of products, by the subset construction.
//!
//! Taking all the products at once builds only states of the result. It also finds ambiguity:
//! two products share a word just when some prefix leaves the same of both.

use std::ops::Range;

use kasami_limits::{LimitError, Meter};

use super::{Diagram, Diagrams, Edge, Product};
use crate::letters::Letter;

pub(super) enum Union {
    Words(Diagram),
    /// A word that two of the products have.
    Overlap(Vec<Letter>),
}

/// The stacks of a depth-first walk, kept from one union to the next.
#[derive(Default)]
pub(super) struct Walk {
    frames: Vec<Frame>,
    branches: Vec<Branch>,
    products: Vec<Product>,
    edges: Vec<Edge>,
    /// While a state is divided: the edges that each product has left.
    cursors: Vec<(Product, usize)>,
}

/// A state that is being built. Its branches and edges are the last on their stacks.
struct Frame {
    first_branch: usize,
    first_edge: usize,
    /// The branch that is being followed.
    branch: usize,
}

/// What is left of some products after any letter of a range.
struct Branch {
    low: Letter,
    high: Letter,
    /// Sorted and distinct.
    products: Range<usize>,
    doubled: Option<Product>,
}

impl Walk {
    /// Adds a product to the next branch, or to the next union.
    pub(super) fn add(&mut self, first: Diagram, second: Diagram) {
        if first != Diagram::NONE && second != Diagram::NONE {
            self.products.push(if first == Diagram::END {
                (second, first)
            } else {
                (first, second)
            });
        }
    }

    pub(super) fn clear(&mut self) {
        self.frames.clear();
        self.branches.clear();
        self.products.clear();
        self.edges.clear();
    }

    /// Makes a branch of the products from `start` on.
    fn end_branch(&mut self, low: Letter, high: Letter, start: usize) {
        self.products[start..].sort_unstable();
        let (mut end, mut doubled) = (start, None);
        for index in start..self.products.len() {
            let product = self.products[index];
            if end > start && self.products[end - 1] == product {
                doubled = Some(product);
            } else {
                self.products[end] = product;
                end += 1;
            }
        }
        self.products.truncate(end);
        self.branches.push(Branch { low, high, products: start..end, doubled });
    }

    fn open_frame(&mut self) {
        let first_branch = self.branches.len();
        self.frames.push(Frame {
            first_branch,
            first_edge: self.edges.len(),
            branch: first_branch,
        });
    }

    /// Opens a state, with a branch for each range of letters that its products treat alike.
    fn divide(&mut self, products: Range<usize>, diagrams: &Diagrams) {
        self.open_frame();
        let mut cursors = std::mem::take(&mut self.cursors);
        cursors.extend(self.products[products].iter().map(|&product| (product, 0)));
        let edge = |&((first, _), at): &(Product, usize)| diagrams.edges(first).get(at);
        let mut from = 0;
        while let Some(low) = cursors.iter().filter_map(edge).map(|edge| edge.low).min() {
            let (low, start) = (low.max(from), self.products.len());
            let last = |edge: &Edge| if edge.low <= low { edge.high } else { edge.low - 1 };
            let high = cursors.iter().filter_map(edge).map(last).fold(Letter::MAX, Letter::min);
            cursors.retain_mut(|cursor| {
                let Some(edge) = edge(cursor) else { return false };
                if edge.low <= low {
                    self.add(edge.to, cursor.0.1);
                    cursor.1 += usize::from(edge.high == high);
                }
                true
            });
            self.end_branch(low, high, start);
            from = high + 1;
        }
        cursors.clear();
        self.cursors = cursors;
    }

    /// Gives the branch that is being followed its edge, and moves on to the next.
    fn settle(&mut self, to: Diagram) {
        let frame = self.frames.last_mut().expect("a branch has a state");
        let Branch { low, high, .. } = self.branches[frame.branch];
        frame.branch += 1;
        match self.edges[frame.first_edge..].last_mut() {
            Some(last) if last.to == to && last.high + 1 == low => last.high = high,
            _ => self.edges.push(Edge { low, high, to }),
        }
    }

    fn bytes(&self) -> usize {
        2 * (size_of_val(&self.products[..]) + size_of_val(&self.branches[..]))
    }
}

impl Diagrams {
    /// The union of the products that were added to a clear `walk`, all of one length.
    /// Beside the diagrams, the caller holds `held` bytes.
    pub(super) fn union(
        &mut self,
        walk: &mut Walk,
        held: usize,
        meter: &mut Meter,
    ) -> Result<Union, LimitError> {
        // The first frame is no state. Its one branch leads to the result.
        walk.open_frame();
        walk.end_branch(0, 0, 0);
        while walk.frames[0].branch == 0 {
            let frame = walk.frames.last().expect("the first frame stays");
            let Some(branch) = walk.branches.get(frame.branch) else {
                meter.ensure_room(self.bytes().saturating_add(held + walk.bytes()), 1)?;
                self.close_frame(walk);
                continue;
            };
            if let Some((first, second)) = branch.doubled.filter(|_| self.seek_overlap) {
                let prefix = walk.frames[1..].iter().map(|frame| walk.branches[frame.branch].low);
                let word = prefix.chain(self.first_word(first)).chain(self.first_word(second));
                return Ok(Union::Overlap(word.collect()));
            }
            meter.spend(1 + branch.products.len())?;
            match self.known_union(&walk.products[branch.products.clone()]) {
                Some(known) => walk.settle(known),
                None => walk.divide(branch.products.clone(), self),
            }
        }
        Ok(Union::Words(walk.edges[0].to))
    }

    fn known_union(&self, products: &[Product]) -> Option<Diagram> {
        match *products {
            [] => Some(Diagram::NONE),
            [(only, Diagram::END)] => Some(only),
            _ => self.asked.find(products).map(|id| self.answers[id as usize]),
        }
    }

    fn close_frame(&mut self, walk: &mut Walk) {
        let frame = walk.frames.pop().expect("a state is open");
        let state = Diagram(self.states.intern(&walk.edges[frame.first_edge..]));
        walk.products.truncate(walk.branches[frame.first_branch].products.start);
        walk.branches.truncate(frame.first_branch);
        walk.edges.truncate(frame.first_edge);

        let parent = walk.frames.last().expect("the first frame stays");
        self.asked.intern(&walk.products[walk.branches[parent.branch].products.clone()]);
        self.answers.push(state);
        walk.settle(state);
    }
}
