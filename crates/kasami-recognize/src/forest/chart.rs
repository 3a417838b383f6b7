//! Earley's algorithm, building the forest as it goes.
//!
//! An item's origin is a *call*: one nonterminal predicted at one position, with the items that
//! wait for it. Nullable symbols are skipped as Aycock and Horspool do, so no call completes
//! where it began. Each position therefore first completes and then predicts, and between the
//! two the newest calls are dropped if nothing refers to them.

use std::collections::hash_map::Entry;

use kasami_limits::LimitError;
use rustc_hash::FxHashMap;

use super::graph::{Branch, Graph, NodeId};
use super::ids::{CallId, SlotId};
use super::layout::Layout;
use super::leo::{Chains, Jump, LinkId};
use super::lookahead::{Filter, Lookahead};
use super::plan::{Next, Plan};
use crate::meter::Meter;
use crate::tables::{Class, Rules};

const POSITIONS_PER_REPORT: usize = 1 << 8;

const ROOT: CallId = CallId(0);

#[derive(Clone, Copy, PartialEq, Eq)]
struct WaiterId(u32);

const NO_WAITER: WaiterId = WaiterId(u32::MAX);

#[derive(Clone, Copy)]
struct Item {
    slot: SlotId,
    call: CallId,
    /// The nonterminals before `slot`, if there are any.
    node: NodeId,
}

struct Call {
    waiters: WaiterId,
    link: LinkId,
    /// The last position at which it completed, or 0, and its node for that span.
    end: u32,
    node: NodeId,
}

#[derive(Clone, Copy)]
struct Waiter {
    item: Item,
    next: WaiterId,
}

/// The state of one parse.
pub(super) struct Chart<'a, 'm> {
    rules: &'a Rules,
    plan: &'a Plan,
    lookahead: &'a Lookahead,
    input: &'a [Class],
    meter: &'a mut Meter<'m>,
    graph: Graph,
    chains: Chains,
    calls: Vec<Call>,
    waiters: Vec<Waiter>,
    /// Where the calls and the waiters of each position begin, for the positions that have any.
    levels: Vec<(CallId, WaiterId)>,
    /// For each nonterminal, one past the last position that called it, and that call.
    latest: Vec<(u32, CallId)>,
    /// The items that have matched a terminal, each with the position where that ends.
    scanned: Vec<(Item, u32)>,

    position: u32,
    filter: &'a Filter,
    /// The calls from here on began at this position.
    fresh: CallId,
    agenda: Vec<Item>,
    completed: Vec<CallId>,
    /// The items that wait for a nonterminal here, each with that nonterminal.
    calling: Vec<(Item, u32)>,
    /// The nodes of the items here that can be reached in several ways.
    shared: FxHashMap<(SlotId, CallId), NodeId>,
}

impl<'a, 'm> Chart<'a, 'm> {
    pub(super) fn new(
        Layout { rules, plan, lookahead, .. }: Layout<'a>,
        input: &'a [Class],
        meter: &'a mut Meter<'m>,
    ) -> Result<Self, LimitError> {
        Ok(Self {
            graph: plan.empties.copy(meter)?,
            latest: meter.filled(rules.nonterminals.len(), (0, ROOT))?,
            rules,
            plan,
            lookahead,
            input,
            meter,
            chains: Chains::default(),
            calls: Vec::new(),
            waiters: Vec::new(),
            levels: Vec::new(),
            scanned: Vec::new(),
            position: 0,
            filter: lookahead.open(),
            fresh: ROOT,
            agenda: Vec::new(),
            completed: Vec::new(),
            calling: Vec::new(),
            shared: FxHashMap::default(),
        })
    }

    /// The forest of the whole input and its root, if `start` derives it.
    pub(super) fn run(mut self, start: u32) -> Result<Option<(Graph, NodeId)>, LimitError> {
        if self.input.is_empty() {
            let root = self.plan.empty_nodes[start as usize].get();
            return Ok(root
                .filter(|&root| !self.graph.is_vacant(root))
                .map(|root| (self.graph, root)));
        }
        self.move_to(0);
        self.call(start)?;
        for position in 1..=self.input.len() {
            self.predict()?;
            if self.scanned.is_empty() {
                return Ok(None);
            }
            self.move_to(position);
            self.complete()?;
            self.drop_dead_calls();
            if position.is_multiple_of(POSITIONS_PER_REPORT) {
                self.meter.budget().report(position as u64, self.input.len() as u64);
            }
        }
        let Call { end, node: root, .. } = self.calls[ROOT.0 as usize];
        if end != self.position {
            return Ok(None);
        }
        self.meter.release(self.calls);
        self.meter.release(self.waiters);
        self.chains.unfold(&mut self.graph, root, self.meter)?;
        Ok(Some((self.graph, root)))
    }

    fn move_to(&mut self, position: usize) {
        self.position = position as u32;
        self.fresh = CallId(self.calls.len() as u32);
        self.filter = self.input.get(position).map_or(self.lookahead.open(), |&class| {
            self.lookahead.filter(class, self.rules, self.plan, self.meter.budget().limits())
        });
    }

    /// Takes up the items whose terminal ends here, and all that follows from them.
    fn complete(&mut self) -> Result<(), LimitError> {
        for (item, _) in self.scanned.extract_if(.., |(_, end)| *end == self.position) {
            if self.filter.admits(item.slot) {
                self.meter.push(&mut self.agenda, item)?;
            }
        }
        loop {
            self.work_off_agenda()?;
            let Some(call) = self.completed.pop() else { break };
            self.resume_callers(call)?;
        }
        if !self.shared.is_empty() {
            self.meter.afford(16 * self.shared.capacity() as u64)?;
            // Clearing takes time in the capacity, which one crowded position must not set for good.
            let wanted = 4 * self.shared.len().max(16);
            self.shared.clear();
            self.shared.shrink_to(wanted);
        }
        Ok(())
    }

    /// A call refers only to calls of its own position or earlier, so the dead ones on top can go.
    fn drop_dead_calls(&mut self) {
        let live = self.scanned.iter().chain(&self.calling).map(|(item, _)| item.call).max();
        while let Some((call, waiter)) = self.levels.pop_if(|level| level.0 > live.unwrap_or(ROOT))
        {
            self.calls.truncate(call.0 as usize);
            self.waiters.truncate(waiter.0 as usize);
        }
        self.fresh = CallId(self.calls.len() as u32);
    }

    fn predict(&mut self) -> Result<(), LimitError> {
        let first_waiter = WaiterId(self.waiters.len() as u32);
        loop {
            self.work_off_agenda()?;
            let Some((item, nonterminal)) = self.calling.pop() else { break };
            let call = self.call(nonterminal)?;
            let waiters = &mut self.calls[call.0 as usize].waiters;
            *waiters =
                WaiterId(self.meter.push(&mut self.waiters, Waiter { item, next: *waiters })?);
        }
        if self.calls.len() > self.fresh.0 as usize {
            self.meter.push(&mut self.levels, (self.fresh, first_waiter))?;
        }
        // The root is wanted for its own sake, so no chain may pass over it.
        (self.fresh.0.max(1)..self.calls.len() as u32).try_for_each(|call| self.link(CallId(call)))
    }

    /// The call of a nonterminal at this position.
    fn call(&mut self, nonterminal: u32) -> Result<CallId, LimitError> {
        let (stamp, known) = self.latest[nonterminal as usize];
        if stamp == self.position + 1 {
            return Ok(known);
        }
        let call = Call { waiters: NO_WAITER, link: LinkId::NONE, end: 0, node: NodeId::NONE };
        let call = CallId(self.meter.push(&mut self.calls, call)?);
        self.latest[nonterminal as usize] = (self.position + 1, call);
        for &slot in &self.plan.entries[nonterminal as usize] {
            self.meter.tick()?;
            if self.filter.admits(slot) {
                self.meter.push(&mut self.agenda, Item { slot, call, node: NodeId::NONE })?;
            }
        }
        Ok(call)
    }

    /// Makes a call part of a chain if its only caller is right recursive and ends with it.
    fn link(&mut self, call: CallId) -> Result<(), LimitError> {
        let Waiter { item, next } = self.waiters[self.calls[call.0 as usize].waiters.0 as usize];
        if next == NO_WAITER
            && let Next::End(rule) = self.plan.next(item.slot.next())
            && self.plan.right_recursive[rule as usize]
        {
            let caller = (item.call, self.calls[item.call.0 as usize].link);
            self.calls[call.0 as usize].link =
                self.chains.link((item.slot.next(), item.node), caller, self.meter)?;
        }
        Ok(())
    }

    fn work_off_agenda(&mut self) -> Result<(), LimitError> {
        while let Some(item) = self.agenda.pop() {
            self.meter.tick()?;
            match self.plan.next(item.slot) {
                Next::End(_) => {
                    let branch = Branch { slot: item.slot, left: item.node, right: NodeId::NONE };
                    self.finish(item.call, branch)?;
                }
                Next::Terminal(terminal) => self.scan(item, terminal)?,
                Next::Nonterminal(nonterminal) => {
                    if self.filter.begins(nonterminal) {
                        self.meter.push(&mut self.calling, (item, nonterminal))?;
                    }
                    if let Some(empty) = self.plan.empty_nodes[nonterminal as usize].get() {
                        self.advance(item, empty)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn scan(&mut self, item: Item, terminal: u32) -> Result<(), LimitError> {
        let steps = &self.rules.terminals[terminal as usize];
        let Some(ahead) = self.input[self.position as usize..].get(..steps.len()) else {
            return Ok(());
        };
        for (&set, class) in steps.iter().zip(ahead) {
            self.meter.tick()?;
            if self.rules.class_sets[set as usize].binary_search(class).is_err() {
                return Ok(());
            }
        }
        let moved = (Item { slot: item.slot.next(), ..item }, self.position + steps.len() as u32);
        self.meter.push(&mut self.scanned, moved).map(drop)
    }

    fn resume_callers(&mut self, call: CallId) -> Result<(), LimitError> {
        let Call { mut waiters, link, node, .. } = self.calls[call.0 as usize];
        if let Some(top) = self.chains.top(link) {
            let jump = Jump { top: self.node_of(top)?, link, bottom: node };
            return self.chains.jump(jump, self.meter);
        }
        while waiters != NO_WAITER {
            self.meter.tick()?;
            let Waiter { item, next } = self.waiters[waiters.0 as usize];
            self.advance(item, node)?;
            waiters = next;
        }
        Ok(())
    }

    /// Moves an item over a nonterminal that `child` derives up to here.
    #[inline]
    fn advance(&mut self, item: Item, child: NodeId) -> Result<(), LimitError> {
        let slot = item.slot.next();
        if !self.filter.admits(slot) {
            return Ok(());
        }
        let branch = Branch { slot, left: item.node, right: child };
        if let Next::End(_) = self.plan.next(slot) {
            return self.finish(item.call, branch);
        }
        // After only terminals there is one way to be here, and the child's node will do.
        let mut node = child;
        if item.node != NodeId::NONE {
            // So too for an item that has matched nothing yet.
            let entry = (item.call < self.fresh).then(|| self.shared.entry((slot, item.call)));
            if let Some(Entry::Occupied(known)) = entry {
                return self.graph.add_branch(*known.get(), branch, self.meter);
            }
            node = self.graph.add_node(self.meter)?;
            self.graph.add_branch(node, branch, self.meter)?;
            if let Some(entry) = entry {
                entry.insert_entry(node);
            }
        }
        self.meter.push(&mut self.agenda, Item { slot, call: item.call, node }).map(drop)
    }

    #[inline]
    fn finish(&mut self, call: CallId, branch: Branch) -> Result<(), LimitError> {
        // The plan's empty nodes stand for the calls that end where they began.
        if call >= self.fresh {
            return Ok(());
        }
        let node = self.node_of(call)?;
        self.graph.add_branch(node, branch, self.meter)
    }

    /// The node of a call that ends here. The first to ask for it has the callers resumed.
    #[inline]
    fn node_of(&mut self, id: CallId) -> Result<NodeId, LimitError> {
        let call = &mut self.calls[id.0 as usize];
        if call.end != self.position {
            (call.end, call.node) = (self.position, self.graph.add_node(self.meter)?);
            self.meter.push(&mut self.completed, id)?;
        }
        Ok(call.node)
    }
}
