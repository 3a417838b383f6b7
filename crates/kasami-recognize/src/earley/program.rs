//! What the engine works out once for a grammar, in time linear in its size.

use kasami_limits::{LimitError, Limits, Meter};

use super::columns::Columns;
use super::facts::Facts;
use super::slots::{ACCEPT, Slot, SlotId, Slots, Wants};
use crate::multimap::Multimap;
use crate::tables::{Alphabet, Class, Rules};

/// Nonterminals that are left corners of each other. Its other left corners have smaller ids.
pub(super) type GroupId = u32;

/// Which rules have their contexts moved to the stack. More of them make fewer states, and more
/// pushes and pops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sharing {
    /// Rules that recurse in their middle, as brackets do.
    Brackets,
    /// All rules of recursive nonterminals.
    Recursive,
    /// All rules.
    All,
}

/// A nonterminal's group, and its number there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Membership {
    pub(super) group: GroupId,
    pub(super) member: u32,
    /// Whether the group has no other member.
    pub(super) alone: bool,
}

/// A slot that only empty input parts from the start of a rule, and the group of the rule's head.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Opener {
    pub(super) group: GroupId,
    pub(super) slot: SlotId,
}

/// A grammar laid out for [`Machine`](super::Machine)s, which share it.
#[derive(Debug)]
pub struct Program {
    pub(super) alphabet: Alphabet,
    pub(super) columns: Columns,
    pub(super) slots: Vec<Slot>,
    /// For each slot, the [`bit_of`] each class that what it wants can start with.
    pub(super) first_bits: Vec<u128>,
    pub(super) memberships: Vec<Membership>,
    pub(super) class_sets: Vec<Vec<Class>>,
    /// By class, the sets that hold it.
    pub(super) sets_with: Multimap<u32>,
    /// By set of classes, the openers that want it.
    pub(super) scanners: Multimap<Opener>,
    /// By group, the openers of other groups that want one of its members.
    pub(super) callers: Multimap<Opener>,
    /// By group, the slots of its openers, but for those that want one of its members.
    pub(super) openings: Multimap<SlotId>,
    /// By nonterminal, the slots after it where it opens a rule of its own group.
    pub(super) loops: Multimap<SlotId>,
    /// For each nonterminal, the slot that wants it and then accepts.
    pub(super) starts: Vec<SlotId>,
    /// The most items that a push or a pop may rewrite.
    pub(super) reach: usize,
}

impl Program {
    /// Lays out `rules`.
    pub fn new(alphabet: &Alphabet, rules: &Rules, limits: &Limits) -> Result<Self, LimitError> {
        let meter = &mut Meter::new(limits, 0);
        let size = rules.symbol_sizes().sum::<usize>() + 2 * rules.nonterminals.len();
        // A slot, its copy in the map that finds it again, and its entries in the indices.
        meter.charge(size as u64 * 6 * size_of::<Slot>() as u64)?;
        if size > i32::MAX as usize {
            return Err(meter.exhausted());
        }

        let facts = Facts::new(rules, meter)?;
        let mut slots = Slots::default();
        slots.end(Wants::Accept);
        slots.end(Wants::Return);
        let (mut scanners, mut callers, mut openings, mut loops) = (vec![], vec![], vec![], vec![]);
        for rule in &rules.rules {
            meter.tick()?;
            let group = facts.memberships[rule.head as usize].group;
            let mut slot = slots.body(rule.head, &rule.body, &facts);
            loop {
                let Slot { wants, next, optional, .. } = slots.all[slot as usize];
                match wants {
                    Wants::Step(set) => {
                        scanners.push((set, Opener { group, slot }));
                        openings.push((group, slot));
                    }
                    Wants::Call(callee) => match facts.memberships[callee as usize].group {
                        own if own == group => loops.push((callee, next)),
                        other => {
                            callers.push((other, Opener { group, slot }));
                            openings.push((group, slot));
                        }
                    },
                    _ => {}
                }
                if !optional {
                    break;
                }
                slot = next;
            }
        }
        let count = rules.nonterminals.len();
        let starts = (0..count as u32).map(|id| slots.call(id, ACCEPT, None, rules)).collect();
        let sets = rules.class_sets.iter().zip(0..);
        let holders = sets.flat_map(|(set, id)| set.iter().map(move |&class| (class, id)));
        let openings = Multimap::new(count, openings);
        Ok(Self {
            first_bits: first_bits(&slots.all, &facts, &openings),
            alphabet: alphabet.clone(),
            columns: Columns::new(alphabet, rules.class_count),
            reach: (32 + 2 * slots.all.len()).min(4096),
            slots: slots.all,
            memberships: facts.memberships,
            class_sets: rules.class_sets.clone(),
            sets_with: Multimap::new(rules.class_count as usize, holders),
            scanners: Multimap::new(rules.class_sets.len(), scanners),
            callers: Multimap::new(count, callers),
            openings,
            loops: Multimap::new(count, loops),
            starts,
        })
    }

    pub(super) fn slot(&self, id: SlotId) -> Slot {
        self.slots[id as usize]
    }

    pub(super) fn membership(&self, nonterminal: u32) -> Membership {
        self.memberships[nonterminal as usize]
    }
}

/// A bit that `class` shares with few others, or with none if the grammar has few.
pub(super) fn bit_of(class: Class) -> u128 {
    1 << (class % u128::BITS)
}

fn first_bits(slots: &[Slot], facts: &Facts<'_>, openings: &Multimap<SlotId>) -> Vec<u128> {
    let bits = |set: &Vec<Class>| set.iter().fold(0, |bits, &class| bits | bit_of(class));
    let of_sets: Vec<u128> = facts.rules.class_sets.iter().map(bits).collect();
    let of_slot = |slot: &Slot, of_groups: &[u128]| match slot.wants {
        Wants::Step(set) => of_sets[set as usize],
        Wants::Call(callee) => of_groups[facts.memberships[callee as usize].group as usize],
        _ => 0,
    };
    let mut of_groups = Vec::new();
    for group in 0..facts.memberships.len() as GroupId {
        let openings = openings.of(group).iter().map(|&slot| &slots[slot as usize]);
        of_groups.push(openings.fold(0, |bits, slot| bits | of_slot(slot, &of_groups)));
    }
    slots.iter().map(|slot| of_slot(slot, &of_groups)).collect()
}
