//! What the engine works out once for a grammar, in time linear in its size.

use kasami_limits::{LimitError, Limits, Meter};

use super::columns::Columns;
use super::recursion::{GroupId, Membership, Recursion};
use super::slots::{Postdot, Slot, SlotId, Slots, Tail};
use crate::multimap::Multimap;
use crate::tables::{Alphabet, Class, Rules};

/// An *initial* slot, which has only nullable symbols before it, and the group of its rule's head.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Initial {
    pub(super) group: GroupId,
    pub(super) slot: SlotId,
}

/// A grammar laid out for [`Machine`](super::Machine)s, which share it.
#[derive(Debug)]
pub struct Program {
    pub(super) alphabet: Alphabet,
    pub(super) columns: Columns,
    pub(super) slots: Vec<Slot>,
    /// For each slot, the literal that starts there.
    pub(super) literals: Vec<Option<u32>>,
    pub(super) has_tails: bool,
    /// For each nonterminal that is a [repetition](Recursion::is_nesting_repetition), the slot at
    /// the end of its rules.
    pub(super) repetitions: Vec<Option<SlotId>>,
    /// For each slot, the [`bit_of`] each class that its next symbol can start with.
    pub(super) first_bits: Vec<u128>,
    pub(super) memberships: Vec<Membership>,
    pub(super) class_sets: Vec<Vec<Class>>,
    /// By class, the sets that hold it.
    pub(super) sets_with: Multimap<u32>,
    /// By set of classes, the initial slots that want it.
    pub(super) scanners: Multimap<Initial>,
    /// By group, the initial slots of other groups that want one of its members.
    pub(super) callers: Multimap<Initial>,
    /// By group, its initial slots, but for those that want one of its members.
    pub(super) initials: Multimap<SlotId>,
    /// By nonterminal, the slots after it where it starts a rule of its own group.
    pub(super) loops: Multimap<SlotId>,
    /// For each nonterminal, the slot that wants it and then accepts.
    pub(super) starts: Vec<SlotId>,
    /// The most items that a push or a pop may rewrite.
    pub(super) most_rewritten: usize,
}

impl Program {
    /// Lays out `rules`.
    pub fn new(alphabet: &Alphabet, rules: &Rules, limits: &Limits) -> Result<Self, LimitError> {
        let meter = &mut Meter::new(limits, 0);
        let size = rules.symbol_sizes().sum::<usize>() + 2 * rules.nonterminals.len();
        // A slot, its copy in the map that finds it again, and its entries in the indices.
        meter.charge(size as u64 * 8 * size_of::<Slot>() as u64)?;
        if size > i32::MAX as usize / 2 {
            return Err(meter.exhausted());
        }

        let recursion = Recursion::new(rules, meter)?;
        let mut slots = Slots::for_places(size);
        slots.end(Postdot::Accept);
        slots.end(Postdot::Return);
        let (mut scanners, mut callers, mut initials, mut loops) = (vec![], vec![], vec![], vec![]);
        for rule in &rules.rules {
            meter.tick()?;
            let group = recursion.memberships[rule.head as usize].group;
            let mut slot = slots.body(rule.head, &rule.body, &recursion);
            loop {
                let Slot { postdot, next, optional, .. } = slots.all[slot as usize];
                match postdot {
                    Postdot::Step(set) => {
                        scanners.push((set, Initial { group, slot }));
                        initials.push((group, slot));
                    }
                    Postdot::Call(callee) => match recursion.memberships[callee as usize].group {
                        own if own == group => loops.push((callee, next)),
                        other => {
                            callers.push((other, Initial { group, slot }));
                            initials.push((group, slot));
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
        let starts = (0..count as u32).map(|id| slots.start(id, rules)).collect();
        let end = |id| recursion.is_nesting_repetition(id).then(|| slots.end(Postdot::End(id)));
        let repetitions = (0..count as u32).map(end).collect();
        let sets = rules.class_sets.iter().zip(0..);
        let holders = sets.flat_map(|(set, id)| set.iter().map(move |&class| (class, id)));
        let initials = Multimap::new(count, initials);
        Ok(Self {
            first_bits: first_bits(&slots.all, &recursion, &initials),
            alphabet: alphabet.clone(),
            columns: Columns::new(alphabet, rules.class_count),
            most_rewritten: (32 + 2 * slots.all.len()).min(4096),
            has_tails: slots.all.iter().any(|slot| slot.tail != Tail::Outside),
            slots: slots.all,
            literals: slots.literals,
            memberships: recursion.memberships,
            class_sets: rules.class_sets.clone(),
            sets_with: Multimap::new(rules.class_count as usize, holders),
            scanners: Multimap::new(rules.class_sets.len(), scanners),
            callers: Multimap::new(count, callers),
            initials,
            loops: Multimap::new(count, loops),
            starts,
            repetitions,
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

fn first_bits(slots: &[Slot], recursion: &Recursion<'_>, initials: &Multimap<SlotId>) -> Vec<u128> {
    let bits = |set: &Vec<Class>| set.iter().fold(0, |bits, &class| bits | bit_of(class));
    let of_sets: Vec<u128> = recursion.rules.class_sets.iter().map(bits).collect();
    let of_slot = |slot: &Slot, of_groups: &[u128]| match slot.postdot {
        Postdot::Step(set) => of_sets[set as usize],
        Postdot::Call(callee) => of_groups[recursion.memberships[callee as usize].group as usize],
        _ => 0,
    };
    let mut of_groups = Vec::new();
    for group in 0..recursion.memberships.len() as GroupId {
        let initials = initials.of(group).iter().map(|&slot| &slots[slot as usize]);
        of_groups.push(initials.fold(0, |bits, slot| bits | of_slot(slot, &of_groups)));
    }
    slots.iter().map(|slot| of_slot(slot, &of_groups)).collect()
}
