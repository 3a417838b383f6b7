//! How the nonterminals of a grammar recurse.

use kasami_limits::{LimitError, Meter};

use super::program::{Membership, Sharing};
use crate::components::Components;
use crate::tables::{Rules, Symbol};

/// What the layout needs to know of the nonterminals.
pub(super) struct Facts<'a> {
    pub(super) rules: &'a Rules,
    calls: Components,
    /// Whether each derives some input that is not empty. The others are left out of bodies.
    solid: Vec<bool>,
    recursive: Vec<bool>,
    pub(super) left_recursive: Vec<bool>,
    pub(super) memberships: Vec<Membership>,
}

impl<'a> Facts<'a> {
    pub(super) fn new(rules: &'a Rules, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let count = rules.nonterminals.len();
        let bodies = |head| rules.rules[rules.rules_of(head)].iter().map(|rule| &rule.body[..]);
        let callees = |head| bodies(head).flatten().filter_map(Symbol::nonterminal);
        let corners = |head| {
            let front = |body: &'a [Symbol]| {
                let required = body.iter().position(|symbol| {
                    Symbol::nonterminal(symbol)
                        .is_none_or(|id| !rules.nonterminals[id as usize].nullable)
                });
                required.map_or(body, |last| &body[..=last])
            };
            bodies(head).flat_map(front).filter_map(Symbol::nonterminal)
        };

        let calls = Components::find(count, 0..count as u32, callees, meter)?;
        let mut solid = vec![false; count];
        for members in calls.order.chunk_by(|&a, &b| calls.together(a, b)) {
            let mut symbols = members.iter().flat_map(|&id| bodies(id).flatten());
            let found = symbols
                .any(|symbol| Symbol::nonterminal(symbol).is_none_or(|id| solid[id as usize]));
            members.iter().for_each(|&id| solid[id as usize] = found);
        }
        let groups = Components::find(count, 0..count as u32, corners, meter)?;
        let mut memberships = vec![Membership::default(); count];
        for (members, group) in groups.order.chunk_by(|&a, &b| groups.together(a, b)).zip(0..) {
            for (&id, member) in members.iter().zip(0..) {
                memberships[id as usize] = Membership { group, member, alone: members.len() == 1 };
            }
        }
        let all = 0..count as u32;
        let recursive =
            all.clone().map(|id| callees(id).any(|to| calls.together(id, to))).collect();
        let left_recursive = all.map(|id| corners(id).any(|to| groups.together(id, to))).collect();
        Ok(Self { rules, calls, solid, recursive, left_recursive, memberships })
    }

    pub(super) fn is_solid(&self, symbol: &Symbol) -> bool {
        Symbol::nonterminal(symbol).is_none_or(|id| self.solid[id as usize])
    }

    pub(super) fn sharing_of(&self, head: u32, body: &[Symbol]) -> Sharing {
        let mut middle = body.iter().filter(|symbol| self.is_solid(symbol));
        middle.next();
        middle.next_back();
        if middle.filter_map(Symbol::nonterminal).any(|id| self.calls.together(head, id)) {
            Sharing::Brackets
        } else if self.recursive[head as usize] {
            Sharing::Recursive
        } else {
            Sharing::All
        }
    }
}
