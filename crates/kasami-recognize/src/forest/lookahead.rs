//! Which slots can go on when the next step of the input is known.
//!
//! The filter only saves work and memory: the forest is the same without it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use kasami_limits::{Limit, Limits};

use super::bits::Bits;
use super::graph::NodeId;
use super::ids::SlotId;
use super::plan::{Next, Plan};
use crate::tables::{Class, Rules};

/// What can happen before one class.
#[derive(Debug)]
pub(super) struct Filter {
    /// The slots whose rest can begin with the class, or be empty and have it follow.
    slots: Bits,
    /// The nonterminals that can begin with the class.
    beginners: Bits,
}

impl Filter {
    #[inline]
    pub(super) fn admits(&self, slot: SlotId) -> bool {
        self.slots.contains(slot.index())
    }

    #[inline]
    pub(super) fn begins(&self, nonterminal: u32) -> bool {
        self.beginners.contains(nonterminal as usize)
    }
}

/// The filter of each class, made when it is first needed.
#[derive(Debug)]
pub(super) struct Lookahead {
    filters: Vec<OnceLock<Filter>>,
    cached_bytes: AtomicU64,
    /// Admits everything: for the end of the input, and for when the cache is full.
    open: Filter,
    /// For each class set, the slots before a terminal that starts with it.
    before_set: Vec<Vec<SlotId>>,
    /// For each nonterminal, the slots before it.
    before_nonterminal: Vec<Vec<SlotId>>,
    /// For each nonterminal, the last slot of each of its rules.
    exits: Vec<Vec<SlotId>>,
}

impl Lookahead {
    pub(super) fn new(rules: &Rules, plan: &Plan) -> Self {
        let (slot_count, nonterminal_count) = (plan.slots().len(), rules.nonterminals.len());
        let mut this = Self {
            filters: (0..rules.class_count).map(|_| OnceLock::new()).collect(),
            cached_bytes: AtomicU64::new(0),
            open: Filter { slots: Bits::all(slot_count), beginners: Bits::all(nonterminal_count) },
            before_set: vec![Vec::new(); rules.class_sets.len()],
            before_nonterminal: vec![Vec::new(); nonterminal_count],
            exits: vec![Vec::new(); nonterminal_count],
        };
        for (slot, &next) in (0..).map(SlotId).zip(plan.slots()) {
            match next {
                Next::Terminal(id) => {
                    this.before_set[rules.terminals[id as usize][0] as usize].push(slot);
                }
                Next::Nonterminal(id) => this.before_nonterminal[id as usize].push(slot),
                Next::End(_) => this.exits[plan.head(slot) as usize].push(slot),
            }
        }
        this
    }

    /// The last slot of each rule of a nonterminal.
    pub(super) fn exits(&self, nonterminal: u32) -> &[SlotId] {
        &self.exits[nonterminal as usize]
    }

    pub(super) fn open(&self) -> &Filter {
        &self.open
    }

    #[inline]
    pub(super) fn filter(
        &self,
        class: Class,
        rules: &Rules,
        plan: &Plan,
        limits: &Limits,
    ) -> &Filter {
        let cell = &self.filters[class as usize];
        if let Some(filter) = cell.get() {
            return filter;
        }
        let bytes = self.open.slots.bytes() + self.open.beginners.bytes();
        if self.cached_bytes.load(Ordering::Relaxed) + bytes > limits.get(Limit::Cache) {
            return &self.open;
        }
        cell.get_or_init(|| {
            self.cached_bytes.fetch_add(bytes, Ordering::Relaxed);
            self.compute(class, rules, plan)
        })
    }

    fn compute(&self, class: Class, rules: &Rules, plan: &Plan) -> Filter {
        let mut slots = Bits::none(plan.slots().len());
        let mut beginners = Bits::none(rules.nonterminals.len());
        let mut followed = Bits::none(rules.nonterminals.len());
        let sets = rules.class_sets.iter().zip(&self.before_set);
        let matching = sets.filter(|(set, _)| set.binary_search(&class).is_ok());
        let mut beginning: Vec<SlotId> = matching.flat_map(|(_, before)| before).copied().collect();
        let mut ending = Vec::new();
        // All the slots that begin with the class come first, since only those predict.
        loop {
            let begins = !beginning.is_empty();
            let queue = if begins { &mut beginning } else { &mut ending };
            let Some(slot) = queue.pop() else { return Filter { slots, beginners } };
            if !slots.insert(slot.index()) {
                continue;
            }
            match slot.0.checked_sub(1).map(|before| plan.next(SlotId(before))) {
                Some(Next::Terminal(_)) => {}
                Some(Next::Nonterminal(id)) => {
                    if plan.empty_nodes[id as usize] != NodeId::NONE {
                        queue.push(SlotId(slot.0 - 1));
                    }
                    if followed.insert(id as usize) {
                        ending.extend(&self.exits[id as usize]);
                    }
                }
                Some(Next::End(_)) | None => {
                    let head = plan.head(slot) as usize;
                    if begins && beginners.insert(head) {
                        beginning.extend(&self.before_nonterminal[head]);
                    }
                }
            }
        }
    }
}
