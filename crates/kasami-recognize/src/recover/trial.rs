//! Tries input on branches: whether parsing goes on, and how far.

use std::ops::Range;
use std::rc::Rc;

use kasami_limits::{Budget, LimitError};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inserts::Inserts;
use super::source::{Source, Step};
use crate::earley::{Branch, Branches, Piece};
use crate::tables::Class;

/// Parsing *goes on* if it gains this much credit, which is three steps, as in CPCT+. Almost any
/// repair gets through white space, so a blank character counts little.
pub(super) const GOES_ON: u8 = 3 * STEP_CREDIT;
const STEP_CREDIT: u8 = 32;

/// Repairs that get this far past the rejection are equally good.
const HORIZON: usize = 4096;

/// The reach of a repair that gets to the horizon, or makes a sentence.
pub(super) const ALL_THE_WAY: usize = usize::MAX;

/// Branches are compared at every so many positions.
const MERGE_INTERVAL: usize = 4;

/// The positions that a repair deletes, and the classes that take their place.
#[derive(Clone, Debug)]
pub(super) struct Splice {
    pub(super) deleted: Range<usize>,
    pub(super) inserted: Vec<Class>,
}

/// The branches at one rejection.
pub(super) struct Trial<'t> {
    pub(super) branches: Branches<'t>,
    pub(super) source: &'t Source<'t>,
    pub(super) inserts: &'t Inserts<'t>,
    pub(super) budget: &'t Budget<'t>,
    /// The positions before the rejection that can be edited, each with its branch.
    pub(super) before: Vec<(usize, Branch)>,
    /// The position of the rejection, and the branch that is stuck there.
    pub(super) at: usize,
    pub(super) stuck: Branch,
    /// The work at which the present phase of the search ends.
    last_work: u64,
    /// The branches that this phase has run, and where.
    passed: FxHashSet<(usize, Branch)>,
    choices: FxHashMap<u32, Rc<[Class]>>,
}

impl Step {
    pub(super) fn credit(self) -> u8 {
        if self.is_blank { 1 } else { STEP_CREDIT }
    }
}

impl<'t> Trial<'t> {
    /// Goes from the root of `branches`, which is at `at`, to the next rejection.
    pub(super) fn new(
        mut branches: Branches<'t>,
        mut at: usize,
        source: &'t Source<'t>,
        inserts: &'t Inserts<'t>,
        budget: &'t Budget<'t>,
    ) -> Result<Self, LimitError> {
        let (mut before, mut stuck) = (Vec::new(), branches.root());
        while let Some(step) = source.step(at)
            && let Some(next) = branches.step(stuck, step.class)?
        {
            before.push((at, stuck));
            (at, stuck) = (step.next, next);
        }
        let (passed, choices) = Default::default();
        Ok(Self {
            branches,
            source,
            inserts,
            budget,
            before,
            at,
            stuck,
            last_work: 0,
            passed,
            choices,
        })
    }

    /// Starts a phase of the search, which may take so much work.
    pub(super) fn allow(&mut self, work: u64) {
        self.last_work = self.branches.work() + work;
        self.passed.clear();
    }

    pub(super) fn has_work_left(&self) -> bool {
        self.branches.work() < self.last_work
    }

    /// The classes that are worth inserting at a branch.
    pub(super) fn choices(&mut self, branch: Branch) -> Rc<[Class]> {
        let find = || self.inserts.choices(&self.branches.expected(branch)).into();
        self.choices.entry(branch.state()).or_insert_with(find).clone()
    }

    /// Puts first the choices at the rejection that leave least open, as a `;` does and a `+` does
    /// not. Of two repairs that come to the same, the search keeps the one that it tries first.
    pub(super) fn prefer_closing(&mut self, work: u64) -> Result<(), LimitError> {
        self.allow(work);
        let mut ranked = Vec::new();
        for &class in self.choices(self.stuck).iter() {
            let branch = self.after(self.stuck, &[class])?;
            let open = if self.has_work_left() { self.completion(branch)?.0 } else { u64::MAX };
            ranked.push((open, class));
        }
        ranked.sort_by_key(|&(open, _)| open);
        self.choices.insert(self.stuck.state(), ranked.into_iter().map(|it| it.1).collect());
        Ok(())
    }

    /// The length and the pieces of a shortest input after which `branch` accepts.
    pub(super) fn completion(&mut self, branch: Branch) -> Result<(u64, Vec<Piece>), LimitError> {
        let completion = self.branches.completion(branch, &self.inserts.lengths)?;
        Ok(completion.expect("every branch leads to a sentence"))
    }

    /// The first `most` classes of that input.
    pub(super) fn closing(&mut self, branch: Branch, most: u64) -> Result<Vec<Class>, LimitError> {
        let completion = self.completion(branch)?;
        self.inserts.write_out(completion, most, self.budget)
    }

    /// The branch after `classes`, which it is known to take.
    pub(super) fn after(
        &mut self,
        branch: Branch,
        classes: &[Class],
    ) -> Result<Branch, LimitError> {
        classes.iter().try_fold(branch, |branch, &class| {
            Ok(self.branches.step(branch, class)?.expect("the search took this step"))
        })
    }

    /// Whether parsing goes on from `branch` at the position `at`, with some `credit` already.
    pub(super) fn goes_on(
        &mut self,
        mut branch: Branch,
        mut at: usize,
        mut credit: u8,
    ) -> Result<bool, LimitError> {
        while credit < GOES_ON {
            let Some(step) = self.source.step(at) else { return Ok(self.branches.accepts(branch)) };
            let Some(next) = self.branches.step(branch, step.class)? else { return Ok(false) };
            (branch, at, credit) = (next, step.next, credit + step.credit());
        }
        Ok(true)
    }

    /// The least reach of an edit before the rejection after which parsing goes on.
    pub(super) fn least_reach(&self) -> usize {
        let (mut at, mut credit) = (self.at, 0);
        while credit < GOES_ON {
            let Some(step) = self.source.step(at) else { return ALL_THE_WAY };
            (at, credit) = (step.next, credit + step.credit());
        }
        at
    }

    /// The position at which `branch` gets stuck, if it starts at `at`. It may be less if the
    /// branch joins one that this phase has run, and so can do no better, or if no work is left.
    pub(super) fn reach(&mut self, mut branch: Branch, mut at: usize) -> Result<usize, LimitError> {
        let horizon = at.max(self.at) + HORIZON;
        while at < horizon {
            let Some(step) = self.source.step(at) else {
                return Ok(if self.branches.accepts(branch) { ALL_THE_WAY } else { at });
            };
            let Some(next) = self.branches.step(branch, step.class)? else { return Ok(at) };
            (branch, at) = (next, step.next);
            // Most branches that join do so early, so a long run is looked up seldom.
            let interval = if at < self.at + 64 { MERGE_INTERVAL } else { 16 * MERGE_INTERVAL };
            if at.is_multiple_of(interval)
                && !(self.has_work_left() && self.passed.insert((at, branch)))
            {
                return Ok(at);
            }
        }
        Ok(ALL_THE_WAY)
    }

    /// The index of the first of `candidates` that goes furthest, and its reach.
    pub(super) fn furthest(
        &mut self,
        candidates: impl Iterator<Item = (Branch, usize)>,
    ) -> Result<(usize, usize), LimitError> {
        let mut best = (0, 0);
        for (index, (branch, at)) in candidates.enumerate() {
            let reach = self.reach(branch, at)?;
            best = if reach > best.1 { (index, reach) } else { best };
            if reach == ALL_THE_WAY || !self.has_work_left() {
                break;
            }
        }
        Ok(best)
    }
}
