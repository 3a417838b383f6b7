//! What the parser works out once for a grammar.

use kasami_limits::LimitError;

use super::graph::{Branch, Graph, NodeId};
use super::ids::SlotId;
use crate::components::Components;
use crate::meter::Meter;
use crate::multimap::Multimap;
use crate::tables::{Rule, Rules, Symbol};

/// What comes next at a slot.
#[derive(Clone, Copy, Debug)]
pub(super) enum Next {
    Terminal(u32),
    Nonterminal(u32),
    /// The end of the rule with this index.
    End(u32),
}

/// The rules laid out for parsing.
#[derive(Debug)]
pub(super) struct Plan {
    slots: Vec<Next>,
    /// For each slot, its rule and that rule's head.
    owners: Vec<(u32, u32)>,
    /// For each nonterminal, the slots before it that come after nothing but nullable symbols.
    pub(super) corners: Multimap<SlotId>,
    /// For each nonterminal, the first slot of each of its rules.
    pub(super) entries: Vec<Vec<SlotId>>,
    /// The nodes that derive the empty input. Every forest starts as a copy of them.
    pub(super) empties: Graph,
    /// For each nonterminal, its node in `empties` if it is nullable.
    pub(super) empty_nodes: Vec<NodeId>,
    /// For each rule, whether its last symbol can end in its head.
    pub(super) right_recursive: Vec<bool>,
    /// For each nonterminal, whether it derives itself alone.
    pub(super) cyclic: Vec<bool>,
    /// Whether any nonterminal does.
    pub(super) has_cycle: bool,
}

impl Plan {
    pub(super) fn new(rules: &Rules, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let nullable = |symbol: &Symbol| {
            Symbol::nonterminal(symbol).is_some_and(|id| rules.nonterminals[id as usize].nullable)
        };
        let last = |rule: &Rule| Vec::from_iter(rule.body.last().and_then(Symbol::nonterminal));
        let alone = |rule: &Rule| {
            let mut solid = rule.body.iter().filter(|symbol| !nullable(symbol));
            match (solid.next(), solid.next()) {
                (None, _) => rule.body.iter().filter_map(Symbol::nonterminal).collect(),
                (Some(only), None) => Vec::from_iter(Symbol::nonterminal(only)),
                _ => Vec::new(),
            }
        };
        let on_cycles = rules_on_cycles(rules, alone, meter)?;
        let mut plan = Self {
            slots: Vec::new(),
            owners: Vec::new(),
            corners: Multimap::new(0, []),
            entries: vec![Vec::new(); rules.nonterminals.len()],
            empties: Graph::default(),
            empty_nodes: vec![NodeId::NONE; rules.nonterminals.len()],
            right_recursive: rules_on_cycles(rules, last, meter)?,
            cyclic: vec![false; rules.nonterminals.len()],
            has_cycle: on_cycles.contains(&true),
        };
        for (id, _) in rules.nonterminals.iter().enumerate().filter(|(_, about)| about.nullable) {
            plan.empty_nodes[id] = plan.empties.add_node(meter)?;
        }
        for (index, rule) in rules.rules.iter().enumerate() {
            let entry = SlotId(plan.slots.len() as u32);
            plan.entries[rule.head as usize].push(entry);
            plan.slots.extend(rule.body.iter().map(|&symbol| match symbol {
                Symbol::Terminal(id) => Next::Terminal(id),
                Symbol::Nonterminal(id) => Next::Nonterminal(id),
            }));
            plan.slots.push(Next::End(index as u32));
            plan.owners.resize(plan.slots.len(), (index as u32, rule.head));
            plan.cyclic[rule.head as usize] |= on_cycles[index];
            if rule.body.iter().all(nullable) {
                plan.add_empty_rule(rule, entry, meter)?;
            }
        }
        let opening = plan.entries.iter().flatten().flat_map(|&entry| plan.opening(entry));
        let corners = opening.filter_map(|slot| Some((plan.awaited(slot)?, slot)));
        plan.corners = Multimap::new(rules.nonterminals.len(), corners);
        Ok(plan)
    }

    pub(super) fn rule(&self, slot: SlotId) -> u32 {
        self.owners[slot.index()].0
    }

    pub(super) fn head(&self, slot: SlotId) -> u32 {
        self.owners[slot.index()].1
    }

    /// Whether a slot is at the start of its rule.
    pub(super) fn is_entry(&self, slot: SlotId) -> bool {
        slot.0 == 0 || matches!(self.next(slot.previous()), Next::End(_))
    }

    /// The nonterminal that comes next at a slot.
    pub(super) fn awaited(&self, slot: SlotId) -> Option<u32> {
        match self.next(slot) {
            Next::Nonterminal(nonterminal) => Some(nonterminal),
            Next::Terminal(_) | Next::End(_) => None,
        }
    }

    /// Whether the symbol that comes next at a slot is nullable.
    pub(super) fn can_skip(&self, slot: SlotId) -> bool {
        self.awaited(slot).is_some_and(|next| self.empty_nodes[next as usize] != NodeId::NONE)
    }

    /// A slot, and those that skipping nullable symbols leads to.
    pub(super) fn opening(&self, slot: SlotId) -> impl Iterator<Item = SlotId> {
        std::iter::successors(Some(slot), |&slot| self.can_skip(slot).then(|| slot.next()))
    }

    /// The nonterminals before a slot in its rule, from right to left.
    pub(super) fn nonterminals_before(&self, slot: SlotId) -> impl Iterator<Item = u32> {
        let earlier = (0..slot.0).rev().map(SlotId);
        let in_rule = earlier.take_while(|&slot| !matches!(self.next(slot), Next::End(_)));
        in_rule.filter_map(|slot| self.awaited(slot))
    }

    pub(super) fn slots(&self) -> &[Next] {
        &self.slots
    }

    pub(super) fn next(&self, slot: SlotId) -> Next {
        self.slots[slot.index()]
    }

    fn add_empty_rule(
        &mut self,
        rule: &Rule,
        entry: SlotId,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let mut branch = Branch { slot: entry, left: NodeId::NONE, right: NodeId::NONE };
        for child in rule.body.iter().filter_map(Symbol::nonterminal) {
            let mut left = branch.right;
            if branch.left != NodeId::NONE {
                left = self.empties.add_node(meter)?;
                self.empties.add_branch(left, branch, meter)?;
            }
            let right = self.empty_nodes[child as usize];
            branch = Branch { slot: branch.slot.next(), left, right };
        }
        self.empties.add_branch(self.empty_nodes[rule.head as usize], branch, meter)
    }
}

/// For each rule, whether one of the edges from its head to its `targets` lies on a cycle of them.
fn rules_on_cycles(
    rules: &Rules,
    targets: impl Fn(&Rule) -> Vec<u32>,
    meter: &mut Meter<'_>,
) -> Result<Vec<bool>, LimitError> {
    let count = rules.nonterminals.len();
    let successors = |head| rules.rules[rules.rules_of(head)].iter().flat_map(&targets);
    let components = Components::find(count, 0..count as u32, successors, meter)?;
    let on_cycle = |rule: &Rule| targets(rule).iter().any(|&to| components.together(rule.head, to));
    Ok(rules.rules.iter().map(on_cycle).collect())
}
