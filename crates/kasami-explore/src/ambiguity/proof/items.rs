//! The places in the rules, and the letters that can come next at each.

use kasami_limits::{LimitError, Meter};
use kasami_recognize::tables::{Rules, Symbol};

use super::sets::{Sets, insert, merge};
use crate::letters::Letter;

/// What follows a place in a rule.
#[derive(Clone, Copy)]
pub(super) enum Next<'a> {
    Step(&'a [Letter]),
    Call(usize),
    End,
}

/// An item is an index in `next`. Item 0 begins a rule of its own that only calls the start.
pub(super) struct Items<'a> {
    pub(super) next: Vec<Next<'a>>,
    /// For each nonterminal, the first item of each rule.
    pub(super) rules: Vec<Vec<usize>>,
    /// The lookahead at the end of the input, which is after all letters.
    pub(super) end_of_input: Letter,
    /// The words in a set of lookaheads.
    pub(super) width: usize,
    /// Whether the rest of the rule can vanish.
    vanishes: Vec<bool>,
    /// The letters that can begin the rest of the rule, and then each nonterminal.
    first: Sets,
}

impl<'a> Items<'a> {
    pub(super) fn new(lowered: &'a Rules, meter: &mut Meter) -> Result<Self, LimitError> {
        let mut next = vec![Next::Call(lowered.starts[0] as usize), Next::End];
        let mut rules = vec![Vec::new(); lowered.nonterminals.len()];
        let step = |&set: &u32| Next::Step(&lowered.class_sets[set as usize]);
        for rule in &lowered.rules {
            rules[rule.head as usize].push(next.len());
            for &symbol in &rule.body {
                match symbol {
                    Symbol::Terminal(id) => {
                        next.extend(lowered.terminals[id as usize].iter().map(step))
                    }
                    Symbol::Nonterminal(id) => next.push(Next::Call(id as usize)),
                }
                meter.ensure_room(next.len(), 4 * size_of::<Next>())?;
            }
            next.push(Next::End);
        }

        let (count, width) = (next.len(), lowered.class_count as usize / 64 + 1);
        let mut first = Sets::new(count + rules.len(), width, meter)?;
        let mut flows = vec![Vec::new(); count + rules.len()];
        let mut vanishes = vec![false; count];
        for item in (0..count).rev() {
            match next[item] {
                Next::Step(set) => {
                    meter.spend(set.len())?;
                    set.iter().for_each(|&letter| insert(&mut first[item], letter));
                }
                Next::Call(callee) => {
                    flows[count + callee].push(item);
                    if lowered.nonterminals[callee].nullable {
                        flows[item + 1].push(item);
                        vanishes[item] = vanishes[item + 1];
                    }
                }
                Next::End => vanishes[item] = true,
            }
        }
        for (head, items) in rules.iter().enumerate() {
            items.iter().for_each(|&item| flows[item].push(count + head));
        }
        first.spread(&flows, meter)?;
        Ok(Self { next, rules, end_of_input: lowered.class_count, width, vanishes, first })
    }

    pub(super) fn vanishes(&self, item: usize) -> bool {
        self.vanishes[item]
    }

    /// Adds to `set` what can be next at an item whose rule `after` follows. Tells if it grew.
    pub(super) fn add_lookaheads(&self, item: usize, after: &[u64], set: &mut [u64]) -> bool {
        merge(set, &self.first[item]) | (self.vanishes[item] && merge(set, after))
    }
}
