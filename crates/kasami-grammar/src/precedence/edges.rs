//! The paths down the left and the right edge of trees.

use std::ops::{Index, IndexMut};

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashSet;

use crate::analysis::Relation;
use crate::{Grammar, NonterminalId, Rule, Symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// One value for each side.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Sides<T>([T; 2]);

/// Which nonterminals stand on one edge of which others.
pub(super) struct Edge {
    parents: Vec<Vec<NonterminalId>>,
    component: Vec<usize>,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub(super) fn opposite(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }

    /// The position of the outermost symbol, in a body that is not empty.
    pub(super) fn position(self, body: &[Symbol]) -> usize {
        if self == Self::Left { 0 } else { body.len() - 1 }
    }

    pub(super) fn child(self, rule: &Rule) -> Option<NonterminalId> {
        self.outermost(rule).first()?.nonterminal()
    }

    fn outermost(self, rule: &Rule) -> &[Symbol] {
        let body = rule.body();
        if body.is_empty() { body } else { &body[self.position(body)..][..1] }
    }
}

impl<T> Sides<T> {
    pub(super) fn new(of_side: impl FnMut(Side) -> T) -> Self {
        Self(Side::BOTH.map(of_side))
    }
}

impl<T> Index<Side> for Sides<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        &self.0[side as usize]
    }
}

impl<T> IndexMut<Side> for Sides<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self.0[side as usize]
    }
}

impl Edge {
    pub(super) fn new(grammar: &Grammar, side: Side) -> Self {
        let count = grammar.nonterminals().len();
        let mut edge = Self { parents: vec![Vec::new(); count], component: vec![0; count] };
        for rule in grammar.rules() {
            if let Some(child) = side.child(rule) {
                edge.parents[child.index()].push(rule.head());
            }
        }
        let components = Relation::from_rules(grammar, |rule| side.outermost(rule)).components();
        for (number, members) in components.into_iter().enumerate() {
            members.into_iter().for_each(|id| edge.component[id.index()] = number);
        }
        edge
    }

    /// Whether each can stand on this edge of the other.
    pub(super) fn is_cycle(&self, one: NonterminalId, other: NonterminalId) -> bool {
        self.component[one.index()] == self.component[other.index()]
    }

    /// `heads`, and what they can stand on this edge of, as far as `is_passable` allows.
    pub(super) fn above(
        &self,
        mut heads: Vec<NonterminalId>,
        is_passable: impl Fn(NonterminalId) -> bool,
        meter: &mut Meter,
    ) -> Result<FxHashSet<NonterminalId>, LimitError> {
        let mut found = FxHashSet::default();
        while let Some(id) = heads.pop() {
            meter.tick()?;
            if is_passable(id) && found.insert(id) {
                meter.charge(2 * size_of_val(&id) as u64)?;
                heads.extend(&self.parents[id.index()]);
            }
        }
        Ok(found)
    }
}
