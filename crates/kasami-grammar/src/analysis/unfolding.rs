//! Unfolds rules into a finite automaton.
//!
//! That is exact when each group of mutually recursive nonterminals recurses only at the start of
//! its bodies, or only at their end (Nederhof, 2000).

use crate::analysis::Relation;
use crate::{Grammar, NonterminalId, Symbol, TerminalId};

/// A nondeterministic automaton whose edges read terminals.
#[derive(Debug)]
pub struct Unfolding {
    /// The states are the numbers below this.
    pub state_count: u32,
    /// Where each edge starts, what it reads if anything, and where it leads.
    pub edges: Vec<(u32, Option<TerminalId>, u32)>,
}

/// Makes the automata of one grammar's nonterminals.
#[derive(Debug)]
pub struct Unfolder<'g> {
    grammar: &'g Grammar,
    groups: Vec<Group>,
    /// For each nonterminal, its group and its index there.
    memberships: Vec<(usize, u32)>,
}

/// Nonterminals that use each other.
#[derive(Debug)]
struct Group {
    members: Vec<NonterminalId>,
    recurs_on_the_left: bool,
    obstacle: Option<NonterminalId>,
}

/// A nonterminal that has yet to be put between two states.
type Call = (u32, NonterminalId, u32);

impl<'g> Unfolder<'g> {
    /// Finds how each nonterminal recurses.
    pub fn new(grammar: &'g Grammar) -> Self {
        let uses = Relation::uses(grammar);
        let mut groups: Vec<Group> = Vec::new();
        let mut memberships = vec![(0, 0); grammar.nonterminals().len()];
        for members in uses.components() {
            let own = groups.len();
            (0..).zip(&members).for_each(|(index, id)| memberships[id.index()] = (own, index));
            let group_of = |id: NonterminalId| memberships[id.index()].0;
            let is_member = |symbol: &Symbol| symbol.nonterminal().map(group_of) == Some(own);
            let bodies = || members.iter().flat_map(|&id| grammar.bodies(id));
            let recurs_on_the_left = !bodies().any(|body| body.iter().skip(1).any(is_member));
            let nests = !recurs_on_the_left
                && bodies().any(|body| body.iter().rev().skip(1).any(is_member));
            let mut used = members.iter().flat_map(|&id| uses.successors(id));
            let below = used.find_map(|&id| groups.get(group_of(id))?.obstacle);
            let obstacle = below.or(nests.then_some(members[0]));
            groups.push(Group { members, recurs_on_the_left, obstacle });
        }
        Self { grammar, groups, memberships }
    }

    /// The automaton of `start`, or else a nonterminal whose recursion is in the way.
    ///
    /// It can be exponentially large, so `spend` hears of each new edge and may refuse it.
    pub fn unfold<E>(
        &self,
        start: NonterminalId,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Result<Unfolding, NonterminalId>, E> {
        if let Some(obstacle) = self.groups[self.memberships[start.index()].0].obstacle {
            return Ok(Err(obstacle));
        }
        let mut unfolding = Unfolding { state_count: 2, edges: Vec::new() };
        let mut calls = vec![(Unfolding::START, start, Unfolding::ACCEPT)];
        while let Some(call) = calls.pop() {
            let known = unfolding.edges.len() + calls.len();
            self.expand(call, &mut unfolding, &mut calls);
            spend(unfolding.edges.len() + calls.len() - known)?;
        }
        Ok(Ok(unfolding))
    }

    /// Gives each member of the group a state: after it if the recursion is left, else before it.
    fn expand(&self, (from, id, to): Call, unfolding: &mut Unfolding, calls: &mut Vec<Call>) {
        let (group, index) = self.memberships[id.index()];
        let Group { ref members, recurs_on_the_left, .. } = self.groups[group];
        let base = unfolding.add_states(members.len());
        let state_of = |symbol: Option<&Symbol>| {
            let (other, index) = self.memberships[symbol?.nonterminal()?.index()];
            (other == group).then_some(base + index)
        };
        unfolding.edges.push(match recurs_on_the_left {
            true => (base + index, None, to),
            false => (from, None, base + index),
        });
        for (own, &member) in (base..).zip(members) {
            for body in self.grammar.bodies(member) {
                let (mut state, body, end) = match (state_of(body.first()), state_of(body.last())) {
                    (Some(first), _) if recurs_on_the_left => (first, &body[1..], own),
                    _ if recurs_on_the_left => (from, body, own),
                    (_, Some(last)) => (own, &body[..body.len() - 1], last),
                    _ => (own, body, to),
                };
                for &symbol in body {
                    let next = unfolding.add_states(1);
                    match symbol {
                        Symbol::Terminal(id) => unfolding.edges.push((state, Some(id), next)),
                        Symbol::Nonterminal(id) => calls.push((state, id, next)),
                    }
                    state = next;
                }
                unfolding.edges.push((state, None, end));
            }
        }
    }
}

impl Unfolding {
    /// The state before any input.
    pub const START: u32 = 0;
    /// The only state that accepts.
    pub const ACCEPT: u32 = 1;

    /// Returns the first of the new states.
    fn add_states(&mut self, count: usize) -> u32 {
        self.state_count += count as u32;
        self.state_count - count as u32
    }
}
