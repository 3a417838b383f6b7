//! The items that follow from the scanned ones by completion, and the ways to derive each.

use rustc_hash::FxHashMap;

use super::state::{Levels, ROOT, Rivals, State, View};
use super::transition::{self, Left, Source, Transition, Way};
use crate::forest::first::rivals::opening_decision;
use crate::forest::ids::SlotId;
use crate::forest::layout::Layout;
use crate::forest::lookahead::Filter;
use crate::forest::plan::Next;

/// An item, or a completed nonterminal.
pub(super) struct Node {
    /// For a nonterminal, the end of one of its rules.
    pub(super) slot: SlotId,
    pub(super) depth: u32,
    pub(super) rivals: Rivals,
    splits: bool,
    /// The newest of its ways.
    last_edge: u32,
}

struct Edge {
    way: Way,
    node: u32,
    /// The way of the same node before this one.
    earlier: Option<u32>,
}

pub(super) struct Closure<'a> {
    layout: Layout<'a>,
    filter: &'a Filter,
    is_fresh: bool,
    pub(super) nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// By slot and depth. A nonterminal goes by the first slot of its first rule.
    ids: FxHashMap<(SlotId, u32), u32>,
    /// The start symbol, completed from the start of the input.
    pub(super) root: Option<u32>,
    pub(super) work: usize,
}

impl<'a> Closure<'a> {
    /// It is `None` if it takes more than `most_work`.
    pub(super) fn new(
        layout: Layout<'a>,
        filter: &'a Filter,
        state: &State,
        (levels, view): (&Levels, &mut View<'_>),
        most_work: usize,
    ) -> Option<Self> {
        let (nodes, edges, ids) = Default::default();
        let is_fresh = state.is_fresh;
        let mut this = Self { layout, filter, is_fresh, nodes, edges, ids, root: None, work: 0 };
        let plan = layout.plan;
        for (index, item) in (0..).zip(&state.scanned) {
            if matches!(plan.next(item.slot), Next::Terminal(id) if layout.length(id) == item.steps)
            {
                let is_fresh = this.spans_one_step(item.depth);
                let left = if is_fresh { Left::Predicted } else { Left::Scanned(index) };
                this.add(
                    Way { slot: item.slot.next(), left, right: None },
                    item.depth,
                    item.rivals,
                );
            }
        }
        let mut next = 0;
        while let Some(&Node { slot, depth, .. }) = this.nodes.get(next as usize) {
            if this.is_symbol(next) {
                this.complete(next, levels, view);
            } else if plan.can_skip(slot) {
                this.add(Way { slot: slot.next(), left: Left::Node(next), right: None }, depth, 0);
            }
            next += 1;
            if this.work > most_work {
                return None;
            }
        }
        this.pass_on_rivals();
        Some(this)
    }

    pub(super) fn spans_one_step(&self, depth: u32) -> bool {
        self.is_fresh && depth == 0
    }

    fn is_symbol(&self, node: u32) -> bool {
        matches!(self.layout.plan.next(self.nodes[node as usize].slot), Next::End(_))
    }

    /// Resumes the items that waited for a nonterminal.
    fn complete(&mut self, child: u32, levels: &Levels, view: &mut View<'_>) {
        let (plan, Node { slot, depth, .. }) = (self.layout.plan, &self.nodes[child as usize]);
        let (nonterminal, depth, right) = (plan.head(*slot), *depth, Some(child));
        let waiters = levels.waiters(view.level(depth));
        for waiter in waiters.iter().filter(|waiter| waiter.awaited == nonterminal) {
            if waiter.slot == ROOT {
                self.root = right;
                continue;
            }
            let way = Way {
                slot: waiter.slot.next(),
                left: Left::Waiter { depth, id: waiter.id },
                right,
            };
            self.add(way, depth + waiter.depth, waiter.rivals);
        }
        self.work += 1 + waiters.len();
        for &slot in plan.corners.of(nonterminal) {
            let head = plan.head(slot) as usize;
            if self.filter.admits(slot.next())
                && waiters.iter().any(|waiter| levels.predicted(waiter).contains(head))
            {
                self.add(Way { slot: slot.next(), left: Left::Predicted, right }, depth, 0);
            }
        }
    }

    fn add(&mut self, way: Way, depth: u32, rivals: Rivals) {
        let (plan, slot) = (self.layout.plan, way.slot);
        if !self.filter.admits(slot) {
            return;
        }
        self.work += 1;
        let key = match plan.next(slot) {
            Next::End(_) => plan.entries[plan.head(slot) as usize][0],
            _ => slot,
        };
        let (edge, new) = (self.edges.len() as u32, self.nodes.len() as u32);
        let node = *self.ids.entry((key, depth)).or_insert(new);
        let earlier = self.nodes.get_mut(node as usize).map(|known| {
            (known.splits, known.rivals) = (true, known.rivals | rivals);
            std::mem::replace(&mut known.last_edge, edge)
        });
        if earlier.is_none() {
            self.nodes.push(Node { slot, depth, rivals, splits: false, last_edge: edge });
        }
        self.edges.push(Edge { way, node, earlier });
    }

    /// A dropped item would have gone every way that its rival goes, not only the first.
    fn pass_on_rivals(&mut self) {
        let mut has_grown = self.nodes.iter().any(|node| node.rivals != 0);
        while std::mem::take(&mut has_grown) {
            self.work += self.edges.len();
            for &Edge { way, node, .. } in &self.edges {
                match (way.left, way.right) {
                    (Left::Node(from), _) | (Left::Predicted, Some(from)) => {
                        let rivals = self.nodes[from as usize].rivals;
                        let own = &mut self.nodes[node as usize].rivals;
                        has_grown |= rivals & !*own != 0;
                        *own |= rivals;
                    }
                    (Left::Waiter { id, .. }, Some(child)) => {
                        let rivals = self.nodes[child as usize].rivals;
                        self.nodes[node as usize].splits |=
                            rivals.checked_shr(id).is_some_and(|bits| bits & 1 == 1);
                    }
                    _ => {}
                }
            }
        }
    }

    /// The transition with just the nodes that the sources lead to, numbered as they are found.
    pub(super) fn transition(
        &self,
        mut waiters: Vec<Source>,
        mut scanned: Vec<Source>,
        by_first_alternative: bool,
    ) -> Transition {
        let (mut order, mut numbers) = (Vec::new(), vec![u32::MAX; self.nodes.len()]);
        let mut renumber = |node: &mut u32, order: &mut Vec<u32>| {
            let number = &mut numbers[*node as usize];
            if *number == u32::MAX {
                *number = order.len() as u32;
                order.push(*node);
            }
            *node = *number;
        };
        for source in waiters.iter_mut().chain(&mut scanned) {
            if let Source::Node(node) = source {
                renumber(node, &mut order);
            }
        }
        let mut out = Transition { waiters, scanned, ..Transition::default() };
        let mut ways = Vec::new();
        while let Some(&node) = order.get(out.nodes.len()) {
            self.candidates(node, by_first_alternative, &mut ways);
            out.nodes.push(transition::Node {
                first_way: out.ways.len() as u32,
                way_count: ways.len() as u32,
                is_symbol: self.is_symbol(node),
                is_fresh: self.spans_one_step(self.nodes[node as usize].depth),
                splits: self.nodes[node as usize].splits,
            });
            for mut way in ways.drain(..) {
                if let (Left::Node(child), _) | (_, Some(child)) = (&mut way.left, &mut way.right) {
                    renumber(child, &mut order);
                }
                out.ways.push(way);
            }
        }
        out
    }

    /// The ways of a node that can be its first, as far as this step can tell.
    fn candidates(&self, node: u32, by_first_alternative: bool, ways: &mut Vec<Way>) {
        let last = self.nodes[node as usize].last_edge;
        let edges = std::iter::successors(Some(last), |&edge| self.edges[edge as usize].earlier);
        ways.extend(edges.map(|edge| self.edges[edge as usize].way));
        // A newer origin of the last symbol is a later division, and an empty symbol is the latest.
        ways.sort_by_key(|way| (way.slot, way.right.map(|child| self.nodes[child as usize].depth)));
        if !by_first_alternative {
            return ways.truncate(1);
        }
        let decision = |way: &Way| opening_decision(self.layout, way.slot);
        if let Some(least) = ways.iter().map(decision).min().flatten() {
            ways.retain(|way| decision(way) == Some(least));
        }
    }
}
