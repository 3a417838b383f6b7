//! The binary rules as operations on rows.
//!
//! For `A → B C`, each end `k` of `B` is a *pick*: row `k` of `C` is added to the row of `A`.
//! If there is a rule `C → X C` and `X+` matches from `k` to `l`, then row `k` of `C` contains
//! row `l`, and whoever picks `k` can skip `l`. The rows of `X+` are called the *cover* of `C`.

use kasami_limits::{Budget, LimitError};

use super::binary::{Binary, Node, Pair, Shape};
use crate::multimap::Multimap;
use crate::tables::Rules;

/// The number of a node whose rows are stored, because others pick them.
pub(super) type Slot = u32;

/// Rules with one left child that share their picks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Picker {
    pub(super) number: u32,
    /// The node that collects the ends of the left child that are dealt with: those that were
    /// looked at, and those in the cover of a pick.
    pub(super) skipped: Option<Node>,
}

/// What a pick does: it adds a row of `slot` to `head`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Product {
    pub(super) head: Node,
    pub(super) slot: Slot,
    /// The row is empty unless this node can start with the step at the pick.
    pub(super) right: Node,
}

#[derive(Debug)]
pub(super) struct Plan {
    pub(super) grammar: Binary,
    /// The grammar's nodes, and after them those for [`Picker::skipped`].
    pub(super) node_count: usize,
    pub(super) slot_count: usize,
    pub(super) slots: Vec<Option<Slot>>,
    /// For each node, the heads that contain its row.
    pub(super) units: Multimap<Node>,
    /// For each node, the rules that follow it with a leaf: a mask and a shift.
    pub(super) shifts: Multimap<Pair>,
    /// For each node, the other rules that start with it.
    pub(super) pickers: Multimap<Picker>,
    /// For each picker, what its picks do.
    pub(super) products: Multimap<Product>,
}

/// For a node `C` with a rule `C → X C`.
#[derive(Clone, Copy)]
struct Recursion {
    /// `X`.
    before: Node,
    /// The node for `X+`.
    cover: Node,
}

impl Plan {
    pub(super) fn new(rules: &Rules, budget: &Budget<'_>) -> Result<Self, LimitError> {
        let grammar = Binary::new(rules, budget)?;
        budget.check()?;
        let shape = |node: Node| grammar.shapes[node as usize];
        let nodes = 0..grammar.node_count() as Node;
        let mut node_count = nodes.end;
        let recursions = recursions(&grammar, &mut node_count);

        let (mut shifts, mut pickers, mut products) = (Vec::new(), Vec::new(), Vec::new());
        for left in nodes.clone() {
            let mut add_picker = |skipped| {
                let number = pickers.len() as u32;
                pickers.push((left, Picker { number, skipped }));
                number
            };
            let mut plain = None;
            for pairs in grammar.pairs.of(left).chunk_by(|a, b| a.right == b.right) {
                let right = pairs[0].right;
                if shape(right) == Shape::Leaf {
                    shifts.extend(pairs.iter().map(|&pair| (left, pair)));
                    continue;
                }
                let skipping = recursions[right as usize]
                    .filter(|known| known.before == left || shape(left).length().is_none());
                let picker = match skipping {
                    None => *plain.get_or_insert_with(|| add_picker(None)),
                    Some(Recursion { before, cover }) => {
                        // What the picker of `C → X C` has dealt with is `X+` in the end.
                        let is_cover = before == left && left != right;
                        let skipped = if is_cover { cover } else { fresh(&mut node_count) };
                        let picker = add_picker(Some(skipped));
                        products.push((picker, skipped, cover, right));
                        picker
                    }
                };
                products.extend(pairs.iter().map(|pair| (picker, pair.head, right, right)));
            }
        }
        budget.check()?;

        let node_count = node_count as usize;
        let (mut slots, mut slot_count) = (vec![None; node_count], 0);
        let products = products.into_iter().map(|(picker, head, stored, right)| {
            let slot = *slots[stored as usize].get_or_insert_with(|| fresh(&mut slot_count));
            (picker, Product { head, slot, right })
        });
        let products = Multimap::new(pickers.len(), products);
        // A repetition is its own cover, so it gets the ends of its body from its picker.
        let units =
            nodes.flat_map(|body| grammar.units.of(body).iter().map(move |&head| (body, head)));
        let units = units.filter(|&(_, head)| shape(head) != Shape::Repetition);
        Ok(Self {
            node_count,
            slot_count: slot_count as usize,
            slots,
            units: Multimap::new(node_count, units),
            shifts: Multimap::new(node_count, shifts),
            pickers: Multimap::new(node_count, pickers),
            products,
            grammar,
        })
    }

    /// A measure of the work that one start can take.
    pub(super) fn size(&self) -> usize {
        self.node_count + self.products.key_count()
    }
}

fn fresh(count: &mut u32) -> u32 {
    *count += 1;
    *count - 1
}

/// The recursion of each node that has one, and that follows a left child with several ends.
fn recursions(grammar: &Binary, node_count: &mut Node) -> Vec<Option<Recursion>> {
    let mut befores = vec![None; grammar.node_count()];
    let mut has_many_picks = vec![false; grammar.node_count()];
    for (left, shape) in (0..).zip(&grammar.shapes) {
        for &Pair { right, head } in grammar.pairs.of(left) {
            has_many_picks[right as usize] |= shape.length().is_none();
            if head == right {
                befores[right as usize] = Some(left);
            }
        }
    }
    let recursion = |(node, before): (usize, Option<Node>)| {
        let before = before.filter(|_| has_many_picks[node])?;
        let is_own_cover = before == node as Node || grammar.shapes[node] == Shape::Repetition;
        Some(Recursion {
            before,
            cover: if is_own_cover { node as Node } else { fresh(node_count) },
        })
    };
    befores.into_iter().enumerate().map(recursion).collect()
}
