//! Leo's shortcut through right recursion.
//!
//! When a call's only caller ends with it, completing the one completes the other. The table goes
//! straight to the top of such a chain, and does not hold the completions between.

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::sets::Sets;
use crate::forest::ids::SlotId;
use crate::forest::plan::{Next, Plan};

/// A nonterminal, and the position at which it was predicted.
pub(super) type Call = (u32, u32);

pub(super) struct Chains<'a> {
    plan: &'a Plan,
    /// It is wanted for its own sake, so no chain passes over it.
    root: Call,
    tops: FxHashMap<Call, Call>,
    path: Vec<Call>,
}

impl<'a> Chains<'a> {
    pub(super) fn new(plan: &'a Plan, start: u32) -> Self {
        Self { plan, root: (start, 0), tops: FxHashMap::default(), path: Vec::new() }
    }

    /// The only caller of a call and the end of its rule, if the call is a link of a chain.
    #[inline]
    pub(super) fn caller(&self, sets: &Sets<'_>, call: Call) -> Option<(Call, SlotId)> {
        let &[word] = sets.waiting(call.1, call.0) else { return None };
        let exit = sets.keys.slot(word.key).ok()?.next();
        let Next::End(rule) = self.plan.next(exit) else { return None };
        let is_link = word.bits.is_power_of_two()
            && self.plan.right_recursive[rule as usize]
            && call != self.root;
        Some(((self.plan.head(exit), word.origins().next().filter(|_| is_link)?), exit))
    }

    /// The top of the chain that a call is a link of, or else the call itself.
    pub(super) fn top(
        &mut self,
        sets: &Sets<'_>,
        mut call: Call,
        meter: &mut Meter<'_>,
    ) -> Result<Call, LimitError> {
        while let Some((caller, _)) = self.caller(sets, call) {
            if let Some(&top) = self.tops.get(&call) {
                call = top;
                break;
            }
            meter.push(&mut self.path, call)?;
            call = caller;
        }
        meter.charge((self.path.len() * 2 * size_of::<(Call, Call)>()) as u64)?;
        self.tops.extend(self.path.drain(..).map(|link| (link, call)));
        Ok(call)
    }

    /// The top of a chain that has been followed from this call.
    pub(super) fn known_top(&self, call: Call) -> Option<Call> {
        self.tops.get(&call).copied()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tops.is_empty()
    }
}
