//! Finds the repair of one rejection.
//!
//! It looks for the cheapest edits from the rejection on, as CPCT+ does (Diekmann and Tratt,
//! 2020). A mistake often lies before the place where it shows, so one earlier edit may beat
//! those (Burke and Fisher, 1987). If neither is found, input is skipped.

use std::collections::hash_map::Entry;

use kasami_limits::{Limit, LimitError};
use rustc_hash::{FxHashMap, FxHashSet};

use super::trial::{ALL_THE_WAY, GOES_ON, Splice, Trial};
use crate::earley::Branch;
use crate::tables::Class;

/// The work and the bytes that a node of the search takes.
const NODE_WORK: usize = 200;
const NODE_BYTES: u64 = 96;

/// To resume, at most so many steps are inserted that close what is open.
const MOST_CLOSED: u64 = 64;

struct Found {
    splice: Splice,
    /// The steps that are inserted or deleted.
    cost: u64,
    reach: usize,
}

/// The repair of the rejection of `trial`. Each of the phases may take so much `work`.
pub(super) fn repair(trial: &mut Trial, work: u64) -> Result<Splice, LimitError> {
    trial.prefer_closing(work / 4)?;
    let here = match Cheapest::default().find(trial, work)? {
        Some(found) if found.cost == 1 && found.reach == ALL_THE_WAY => return Ok(found.splice),
        here => here,
    };
    let to_beat = here.as_ref().map_or(0, |it| it.reach.saturating_add((it.cost == 1).into()));
    match earlier_edit(trial, to_beat.max(trial.least_reach()), work)?.or(here.map(|it| it.splice))
    {
        Some(splice) => Ok(splice),
        None => skip(trial, work),
    }
}

/// Deletes the rest of the input, and closes all that is open.
pub(super) fn give_up(trial: &mut Trial) -> Result<Splice, LimitError> {
    let inserted = trial.closing(trial.stuck, u64::MAX)?;
    Ok(Splice { deleted: trial.at..trial.source.end(), inserted })
}

/// The nearest single edit before the rejection that goes furthest, and at least to `least`.
fn earlier_edit(
    trial: &mut Trial,
    mut least: usize,
    work: u64,
) -> Result<Option<Splice>, LimitError> {
    trial.allow(work);
    let (mut best, mut next) = (None, trial.at);
    for index in (0..trial.before.len()).rev() {
        let (at, branch) = trial.before[index];
        // A deletion first: it needs no guess at what the author meant.
        for class in [None].into_iter().chain(trial.choices(branch).iter().copied().map(Some)) {
            let (from, end) = (trial.after(branch, class.as_slice())?, class.map_or(next, |_| at));
            let reach = trial.reach(from, end)?;
            if reach >= least {
                best = Some(Splice { deleted: at..end, inserted: Vec::from_iter(class) });
                least = reach.saturating_add(1);
            }
            if reach == ALL_THE_WAY || !trial.has_work_left() {
                return Ok(best);
            }
        }
        next = at;
    }
    Ok(best)
}

/// Deletes up to the first place from which parsing goes on, if need be after closing some of what
/// is open (Röhrich, 1980). It takes a bounded number of steps for each that it deletes.
fn skip(trial: &mut Trial, work: u64) -> Result<Splice, LimitError> {
    let mut closing = trial.closing(trial.stuck, MOST_CLOSED)?;
    let mut closed = vec![trial.stuck];
    for index in 0..closing.len() {
        closed.push(trial.after(closed[index], &closing[index..=index])?);
    }
    // For each class, how much can be closed before it, and the branch after it.
    let mut takers: FxHashMap<Class, Vec<(usize, Branch)>> = FxHashMap::default();
    let (mut at, mut resumed) = (trial.at, Vec::new());
    while let Some(step) = trial.source.step(at) {
        trial.branches.spend(10)?;
        if let Entry::Vacant(entry) = takers.entry(step.class) {
            let mut found = Vec::new();
            for (count, &branch) in closed.iter().enumerate() {
                found.extend(trial.branches.step(branch, step.class)?.map(|after| (count, after)));
            }
            entry.insert(found);
        }
        for &(count, branch) in &takers[&step.class] {
            resumed.extend(trial.goes_on(branch, step.next, step.credit())?.then_some(count));
        }
        if !resumed.is_empty() {
            trial.allow(work);
            let (best, _) = trial.furthest(resumed.iter().map(|&count| (closed[count], at)))?;
            closing.truncate(resumed[best]);
            return Ok(Splice { deleted: trial.at..at, inserted: closing });
        }
        at = step.next;
    }
    give_up(trial)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    Insert(Class),
    Delete,
    /// A step of the input is taken.
    Shift,
}

/// Where some moves lead.
#[derive(Clone, Copy)]
struct Node {
    branch: Branch,
    at: usize,
    /// What the shifts since the last edit have gained.
    credit: u8,
    /// The runs of edits after the first.
    errors: u32,
    deletions: u32,
    /// The node before, and the move from it.
    origin: Option<(u32, Move)>,
}

/// A breadth-first search by cost. Edits that lead to the same place are followed once.
#[derive(Default)]
struct Cheapest {
    nodes: Vec<Node>,
    seen: FxHashSet<(Branch, usize, u8)>,
    /// The cost of the nodes that are being added.
    cost: u64,
    /// The nodes after which parsing goes on.
    successes: Vec<usize>,
    /// The node at the end of the input that is cheapest with its completion, and that sum.
    ending: Option<(usize, u64)>,
}

impl Cheapest {
    fn find(mut self, trial: &mut Trial, work: u64) -> Result<Option<Found>, LimitError> {
        trial.allow(work);
        self.add(
            trial,
            Node {
                branch: trial.stuck,
                at: trial.at,
                credit: 0,
                errors: 0,
                deletions: 0,
                origin: None,
            },
        )?;
        let mut level = 0..self.nodes.len();
        while self.successes.is_empty()
            && self.ending.is_none_or(|(_, cost)| cost > self.cost)
            && !level.is_empty()
            && trial.has_work_left()
        {
            self.cost += 1;
            trial.budget.ensure(Limit::Memory, NODE_BYTES * self.nodes.len() as u64)?;
            for index in level.clone() {
                if trial.has_work_left() {
                    self.edit(trial, index)?;
                }
            }
            level = level.end..self.nodes.len();
        }
        match self.ending {
            Some((index, cost)) if self.successes.is_empty() => self.end(trial, index, cost),
            Some((index, cost)) if cost <= self.cost => match self.choose(trial, work)? {
                found if found.reach == ALL_THE_WAY => Ok(found),
                _ => self.end(trial, index, cost),
            },
            _ if self.successes.is_empty() => return Ok(None),
            _ => self.choose(trial, work),
        }
        .map(Some)
    }

    /// Adds the nodes that one more edit leads to.
    fn edit(&mut self, trial: &mut Trial, index: usize) -> Result<(), LimitError> {
        let node = self.nodes[index];
        let node = Node { credit: 0, errors: node.errors + u32::from(node.credit > 0), ..node };
        let Some(step) = trial.source.step(node.at) else { return Ok(()) };
        let origin = |edit| Some((index as u32, edit));
        for &class in trial.choices(node.branch).iter() {
            let branch = trial.after(node.branch, &[class])?;
            self.add(trial, Node { branch, origin: origin(Move::Insert(class)), ..node })?;
        }
        let deletions = node.deletions + 1;
        self.add(trial, Node { at: step.next, deletions, origin: origin(Move::Delete), ..node })
    }

    /// Adds a node, and those that shifts lead to from it.
    fn add(&mut self, trial: &mut Trial, mut node: Node) -> Result<(), LimitError> {
        while self.seen.insert((node.branch, node.at, node.credit)) {
            trial.branches.spend(NODE_WORK)?;
            let (index, step) = (self.nodes.len(), trial.source.step(node.at));
            self.nodes.push(node);
            if node.credit >= GOES_ON || step.is_none() && trial.branches.accepts(node.branch) {
                self.successes.push(index);
                break;
            }
            let Some(step) = step else {
                // Only insertions are left, and the fewest of them need no search.
                if self.ending.is_none() || trial.has_work_left() {
                    let cost = self.cost + trial.completion(node.branch)?.0;
                    self.ending = self.ending.filter(|it| it.1 <= cost).or(Some((index, cost)));
                }
                break;
            };
            let Some(branch) = trial.branches.step(node.branch, step.class)? else { break };
            let (credit, origin) = (node.credit + step.credit(), Some((index as u32, Move::Shift)));
            node = Node { branch, at: step.next, credit, origin, ..node };
        }
        Ok(())
    }

    /// The success that goes furthest. Of those it prefers the one with the fewest errors, then
    /// the one that deletes least, and then the one that was found first.
    fn choose(&self, trial: &mut Trial, work: u64) -> Result<Found, LimitError> {
        let mut ranked = self.successes.clone();
        ranked.sort_by_key(|&index| (self.nodes[index].errors, self.nodes[index].deletions));
        trial.allow(work);
        let nodes = ranked.iter().map(|&index| self.nodes[index]);
        let (best, reach) = trial.furthest(nodes.map(|node| (node.branch, node.at)))?;
        Ok(Found { splice: self.splice(ranked[best]).0, cost: self.cost, reach })
    }

    fn end(&self, trial: &mut Trial, index: usize, cost: u64) -> Result<Found, LimitError> {
        let (mut splice, is_all) = self.splice(index);
        if is_all {
            splice.inserted.extend(trial.closing(self.nodes[index].branch, u64::MAX)?);
        }
        Ok(Found { splice, cost, reach: ALL_THE_WAY })
    }

    /// The edits before the first shift on the way to a node, and whether that is all the way.
    /// Later edits mend another error, which gets a report of its own.
    fn splice(&self, index: usize) -> (Splice, bool) {
        let (mut node, mut inserted) = (self.nodes[index], Vec::new());
        let (mut end, mut is_all) = (node.at, true);
        while let Some((before, last)) = node.origin {
            node = self.nodes[before as usize];
            match last {
                Move::Insert(class) => inserted.push(class),
                Move::Delete => {}
                Move::Shift => (end, is_all, inserted) = (node.at, false, Vec::new()),
            }
        }
        inserted.reverse();
        (Splice { deleted: node.at..end, inserted }, is_all)
    }
}
