//! Where in a strip each node can start, judged by one step of the input.

use kasami_limits::{LimitError, Meter};

use crate::cyk::agenda::Agenda;
use crate::cyk::binary::Node;
use crate::cyk::buffer::Buffer;
use crate::cyk::plan::Plan;
use crate::tables::Class;
use crate::vector::{Row, Vector};

#[derive(Default)]
pub(super) struct Firsts<R> {
    by_node: Buffer<R>,
    by_picker: Buffer<R>,
    agenda: Agenda,
}

impl<R: Row> Firsts<R> {
    pub(super) fn prepare(&mut self, plan: &Plan, meter: &Meter<'_>) -> Result<(), LimitError> {
        self.by_node.renew(plan.grammar.node_count(), R::EMPTY, meter)?;
        self.by_picker.renew(plan.products.key_count(), R::EMPTY, meter)?;
        self.agenda.prepare(plan.grammar.node_count(), meter)
    }

    /// The positions where a match of `node` may start. For a leaf they are exact.
    #[inline(always)]
    pub(super) fn of(&self, node: Node) -> &R {
        &self.by_node[node as usize]
    }

    /// The positions that are worth a pick.
    #[inline(always)]
    pub(super) fn of_picker(&self, picker: u32) -> &R {
        &self.by_picker[picker as usize]
    }

    /// Works the positions out for the `steps` of a strip, from `first` on. That takes no table of
    /// nodes by classes, whose size would be quadratic.
    #[inline(always)]
    pub(super) fn find<V: Vector>(
        &mut self,
        v: V,
        plan: &Plan,
        (first, steps): (usize, &[Class]),
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let grammar = &plan.grammar;
        self.by_node.fill(R::EMPTY);
        for (position, &class) in (first..).zip(steps) {
            for &leaf in grammar.leaves(class) {
                self.by_node[leaf as usize].set(position);
                self.agenda.insert(leaf);
            }
        }
        while let Some(node) = self.agenda.pop() {
            let (units, pairs) = (grammar.units.of(node), grammar.pairs.of(node));
            meter.spend(1 + units.len() + pairs.len())?;
            let starts = *self.of(node);
            for head in units.iter().copied().chain(pairs.iter().map(|pair| pair.head)) {
                if !v.contains(self.of(head), &starts) {
                    self.by_node[head as usize] = v.or(self.of(head), &starts);
                    self.agenda.insert(head);
                }
            }
        }
        for (picker, starts) in (0..).zip(self.by_picker.iter_mut()) {
            *starts = R::EMPTY;
            for product in plan.products.of(picker) {
                *starts = v.or(starts, &self.by_node[product.right as usize]);
            }
        }
        meter.spend(self.by_node.len() + self.by_picker.len())
    }
}
