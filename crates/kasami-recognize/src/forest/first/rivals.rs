//! The rival derivations within one call of a top-down parser, as a graph that runs left to right.
//!
//! The call is asked for one of several nodes, which start at the same place. Its vertices are
//! those nodes, the starts of their bodies, and the earlier turns of their loop. Every path leads
//! to one of the nodes, so the parser never has to back up.

use std::hash::Hash;

use kasami_limits::{LimitError, Meter};
use rustc_hash::{FxHashMap, FxHashSet};

use super::packed::{Branch, Packed};
use crate::forest::ids::SlotId;
use crate::forest::layout::Layout;
use crate::tables::Symbol;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Vertex<N> {
    /// Before the first decision.
    Start,
    /// The symbols before a slot, all of them empty.
    Empty(SlotId),
    Node(N),
}

#[derive(Clone, Copy)]
pub(super) enum Label<N> {
    /// To begin the rule with this origin, or a turn of the loop by it.
    Decision(u32),
    Terminal,
    Call(Vertex<N>),
}

struct Edge<N> {
    to: u32,
    /// The next edge from the same vertex.
    sibling: u32,
    label: Label<N>,
    /// The branch that it stands for, if its node has others.
    choice: Option<Branch<N>>,
}

pub(super) struct Rivals<N> {
    /// The nodes that were asked for come first, and then the start.
    vertices: Vec<Vertex<N>>,
    asked: u32,
    /// By vertex. It is empty while there are no edges.
    first_edges: Vec<u32>,
    edges: Vec<Edge<N>>,
    /// The vertices that the decisions so far lead to, and their place in the input.
    current: Vec<u32>,
    position: u32,
    /// The edges that may be taken next.
    next: Vec<u32>,
}

impl<N> Default for Rivals<N> {
    fn default() -> Self {
        let (vertices, first_edges, edges, current, next) = Default::default();
        Self { vertices, asked: 0, first_edges, edges, current, position: 0, next }
    }
}

impl<N: Copy + Eq + Hash> Rivals<N> {
    pub(super) fn begin(
        &mut self,
        asked: &[Vertex<N>],
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        self.vertices.clear();
        for &vertex in asked.iter().chain([&Vertex::Start]) {
            meter.push(&mut self.vertices, vertex)?;
        }
        (self.asked, self.position) = (asked.len() as u32, 0);
        self.first_edges.clear();
        self.current.clear();
        self.current.push(self.asked);
        Ok(())
    }

    /// Finds the edges that lie ahead, unless they are there. `ids` and `found` are scratch space.
    pub(super) fn link<P: Packed<Node = N>>(
        &mut self,
        layout: Layout<'_>,
        forest: &mut P,
        (ids, found): (&mut FxHashMap<Vertex<N>, u32>, &mut Vec<Branch<N>>),
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        if !self.first_edges.is_empty() {
            return Ok(());
        }
        // Clearing takes as long as the map has ever been.
        ids.clear();
        ids.shrink_to(64.max(2 * self.vertices.len()));
        ids.extend(self.vertices.iter().copied().zip(0..));
        self.edges.clear();
        for _ in 0..self.vertices.len() {
            meter.push(&mut self.first_edges, NONE)?;
        }

        let mut to = 0;
        while let Some(&vertex) = self.vertices.get(to as usize) {
            found.clear();
            match vertex {
                Vertex::Node(node) if P::end(node) >= self.position => {
                    forest.branches(node, found, meter)?;
                }
                Vertex::Empty(slot) if layout.plan.is_entry(slot) => {
                    let origin = opening_decision(layout, slot).expect("a turn is not empty");
                    self.add(self.asked, to, Label::Decision(origin), None, meter)?;
                }
                Vertex::Empty(slot) => found.push(Branch { slot, left: None, right: None }),
                _ => {}
            }
            meter.spend(1 + found.len())?;
            for &branch in found.iter() {
                let (from, label) = edge_of(layout, branch);
                let id = *ids.entry(from).or_insert(self.vertices.len() as u32);
                if id as usize == self.vertices.len() {
                    meter.push(&mut self.vertices, from)?;
                    meter.push(&mut self.first_edges, NONE)?;
                }
                self.add(id, to, label, (found.len() > 1).then_some(branch), meter)?;
            }
            to += 1;
        }
        Ok(())
    }

    fn add(
        &mut self,
        from: u32,
        to: u32,
        label: Label<N>,
        choice: Option<Branch<N>>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let first = &mut self.first_edges[from as usize];
        *first = meter.push(&mut self.edges, Edge { to, sibling: *first, label, choice })?;
        Ok(())
    }

    /// Finds the next edges with the lowest decision, and gives the label of one. With none, the
    /// call ends, as a turn comes before leaving the loop.
    pub(super) fn gather(&mut self, meter: &mut Meter<'_>) -> Result<Option<Label<N>>, LimitError> {
        let Self { edges, next, .. } = self;
        next.clear();
        for &vertex in &self.current {
            let mut edge = self.first_edges[vertex as usize];
            while edge != NONE {
                meter.push(next, edge)?;
                edge = edges[edge as usize].sibling;
            }
        }
        meter.spend(1 + next.len())?;
        let decision = |&edge: &u32| match edges[edge as usize].label {
            Label::Decision(origin) => Some(origin),
            _ => None,
        };
        let lowest = next.iter().map(decision).min();
        next.retain(|edge| Some(decision(edge)) == lowest);
        next.sort_unstable();
        Ok(next.first().map(|&edge| edges[edge as usize].label))
    }

    /// Lists what the next edges call, and says whether there is a choice among them.
    pub(super) fn callees(&self, callees: &mut Vec<Vertex<N>>) -> bool {
        callees.clear();
        callees.extend(self.next.iter().filter_map(|&edge| self.edges[edge as usize].callee()));
        if callees.len() > 1 {
            let mut seen = FxHashSet::default();
            callees.retain(|&callee| seen.insert(callee));
        }
        callees.len() > 1
    }

    pub(super) fn keep_calls_of(&mut self, winners: &[Vertex<N>]) {
        let callee = |edge: u32| self.edges[edge as usize].callee();
        self.next.retain(|&edge| callee(edge).is_some_and(|callee| winners.contains(&callee)));
    }

    /// Takes the next edges, and gives the choices that this makes.
    pub(super) fn advance<P: Packed<Node = N>>(&mut self) -> impl Iterator<Item = (N, Branch<N>)> {
        let (vertices, edges) = (&self.vertices, &self.edges);
        let taken = self.next.iter().map(|&edge| &edges[edge as usize]);
        self.current.clear();
        self.current.extend(taken.clone().map(|edge| edge.to));
        self.current.dedup();
        if let Vertex::Node(node) = vertices[self.current[0] as usize] {
            self.position = P::end(node);
        }
        taken.filter_map(|edge| match vertices[edge.to as usize] {
            Vertex::Node(node) => Some((node, edge.choice?)),
            _ => None,
        })
    }

    /// Those of the nodes that were asked for whose tree is first. Precedence makes copies of a
    /// rule, so there can be several.
    pub(super) fn winners(&self, winners: &mut Vec<Vertex<N>>) {
        winners.clear();
        winners.extend(self.current.iter().map(|&vertex| self.vertices[vertex as usize]));
    }

    /// The edges that it has room for.
    pub(super) fn size(&self) -> usize {
        self.edges.capacity()
    }

    /// Frees the edges. `link` finds them again.
    pub(super) fn shed(&mut self, meter: &mut Meter<'_>) {
        meter.release(std::mem::take(&mut self.edges));
        self.first_edges.clear();
    }
}

impl<N: Copy> Edge<N> {
    fn callee(&self) -> Option<Vertex<N>> {
        if let Label::Call(callee) = self.label { Some(callee) } else { None }
    }
}

/// The vertex from which a branch leads to its node, and how.
fn edge_of<N: Copy>(layout: Layout<'_>, branch: Branch<N>) -> (Vertex<N>, Label<N>) {
    let Layout { rules, plan, empties, .. } = layout;
    let before = branch.slot.previous();
    let left = branch.left.map_or(Vertex::Empty(before), Vertex::Node);
    let Some(nonterminal) = plan.awaited(before) else { return (left, Label::Terminal) };
    let empty = || Vertex::Empty(empties.exit(plan, nonterminal));
    let child = branch.right.map_or_else(empty, Vertex::Node);
    if plan.is_entry(before) && opening_decision(layout, before).is_none() {
        (child, Label::Decision(rules.rules[plan.rule(before) as usize].origin))
    } else {
        (left, Label::Call(child))
    }
}

/// The decision for the rule of a slot, unless that is a turn of a loop.
pub(super) fn opening_decision(layout: Layout<'_>, slot: SlotId) -> Option<u32> {
    let rule = &layout.rules.rules[layout.plan.rule(slot) as usize];
    let original = |id: u32| layout.rules.nonterminals[id as usize].original;
    let first = rule.body.first().and_then(Symbol::nonterminal);
    (first.map(original) != Some(original(rule.head))).then_some(rule.origin)
}
