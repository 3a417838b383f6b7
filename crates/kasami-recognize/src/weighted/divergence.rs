//! The error for weights that have no answer.

use std::collections::BTreeSet;
use std::fmt;

use super::plan::{Kind, Node, Plan};
use crate::tables::{Rules, Symbol};

/// The most rules that a message lists.
const MOST_SHOWN: usize = 12;

/// The trees of an input can go around a cycle of rules any number of times, and the weight that
/// was asked for grows without bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Divergence {
    cycle: Vec<String>,
    is_sum: bool,
    /// Whether the cycle has only helpers, as `("a"?)*` makes.
    is_repetition: bool,
}

impl Divergence {
    pub(super) fn new(rules: &Rules, plan: &Plan, nodes: &[Node], is_sum: bool) -> Self {
        let nonterminal = |id: u32| &rules.nonterminals[id as usize];
        let mut ids = Vec::from_iter(nodes.iter().filter_map(|&node| match plan.kind(node) {
            Kind::Nonterminal(id) => Some(id),
            _ => None,
        }));
        let is_repetition = ids.iter().all(|&id| nonterminal(id).helper);
        match is_repetition {
            true => ids = vec![owner(rules, ids[0])],
            false => ids.retain(|&id| !nonterminal(id).helper),
        }
        let originals = BTreeSet::from_iter(ids.into_iter().map(|id| nonterminal(id).original));
        let cycle = originals.into_iter().map(|id| nonterminal(id).name.clone()).collect();
        Self { cycle, is_sum, is_repetition }
    }

    /// The names of the rules in the cycle, in the order of the grammar. A cycle that lies within a
    /// repetition has the name of the rule that it is written in.
    pub fn cycle(&self) -> &[String] {
        &self.cycle
    }
}

/// A rule of the user's that `helper` is part of.
fn owner(rules: &Rules, helper: u32) -> u32 {
    let is_helper = |id: u32| rules.nonterminals[id as usize].helper;
    let named = (0..rules.nonterminals.len() as u32).rev().filter(|&id| !is_helper(id));
    let mut open = Vec::from_iter(named.map(|id| (id, id)));
    let mut is_seen = vec![false; rules.nonterminals.len()];
    while let Some((head, owner)) = open.pop() {
        if head == helper {
            return owner;
        }
        let body = rules.rules[rules.rules_of(head)].iter().flat_map(|rule| &rule.body);
        for id in body.filter_map(Symbol::nonterminal).filter(|&id| is_helper(id)) {
            if !std::mem::replace(&mut is_seen[id as usize], true) {
                open.push((id, owner));
            }
        }
    }
    helper
}

impl fmt::Display for Divergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (problem, weight) = match self.is_sum {
            true => ("the sum over all trees diverges", "1 or more"),
            false => ("no tree is the best", "more than 1"),
        };
        let within = if self.is_repetition { "a repetition in " } else { "" };
        write!(f, "{problem}: the cycle through {within}")?;
        for (index, name) in self.cycle.iter().take(MOST_SHOWN).enumerate() {
            let is_last = index + 1 == self.cycle.len();
            f.write_str(if index == 0 {
                ""
            } else if is_last {
                " and "
            } else {
                ", "
            })?;
            for c in name.chars() {
                if c.is_control() { write!(f, "{}", c.escape_debug()) } else { write!(f, "{c}") }?;
            }
        }
        if self.cycle.len() > MOST_SHOWN {
            write!(f, " and {} more", self.cycle.len() - MOST_SHOWN)?;
        }
        write!(f, " weighs {weight}")
    }
}

impl std::error::Error for Divergence {}
