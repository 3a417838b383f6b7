//! Runs through an input, and repairs one rejection after another.

use kasami_limits::{Budget, LimitError};

use super::inserts::Inserts;
use super::search;
use super::source::Source;
use super::trial::{Splice, Trial};
use crate::Recognizer;
use crate::earley::Machine;
use crate::next_step::NextStep;

/// An edit comes at most so many positions before its rejection.
const LOOK_BACK: usize = 512;

/// The machine's state is saved after so many positions, or as many as its stack is high.
const BLOCK: usize = 8192;

/// In the engine's rough nanoseconds: the most and the least work for a phase of one search, and
/// what all searches may take before each gets only the least.
const MOST_WORK: u64 = 50_000_000;
const LEAST_WORK: u64 = 1_000_000;
const ALL_WORK: u64 = 500_000_000;

pub(super) struct Repairs {
    pub(super) faults: Vec<Fault>,
    /// One for each fault, and perhaps one more that ends the input.
    pub(super) splices: Vec<Splice>,
    pub(super) is_truncated: bool,
}

/// A rejection among steps.
pub(super) struct Fault {
    pub(super) at: usize,
    pub(super) expected: Vec<NextStep>,
    pub(super) could_end: bool,
}

/// The repairs of `source`. With `to_sentence` they make it one, even if there are too many errors.
pub(super) fn repairs(
    recognizer: &Recognizer,
    source: &Source,
    inserts: &Inserts,
    to_sentence: bool,
    budget: &Budget<'_>,
) -> Result<Repairs, LimitError> {
    budget.check()?;
    // With a cache that other inputs had warmed, the counted work would depend on them.
    let mut machine = Machine::new(recognizer.shared.earley(budget.limits())?.clone());
    machine.begin(recognizer.start_nonterminal(), budget)?;
    let mut repairs = Repairs { faults: Vec::new(), splices: Vec::new(), is_truncated: false };
    let (mut at, mut work_left) = (0, ALL_WORK);
    while let Some(before) = stop_before_rejection(&mut machine, source, at, budget)? {
        repairs.is_truncated = repairs.faults.len() >= recognizer.max_errors;
        let mut trial = Trial::new(machine.branches(budget), before, source, inserts, budget)?;
        if repairs.is_truncated {
            repairs.splices.extend(to_sentence.then(|| search::give_up(&mut trial)).transpose()?);
            break;
        }
        let (expected, work) = (trial.branches.expected(trial.stuck), trial.branches.work());
        let could_end = trial.branches.accepts(trial.stuck);
        repairs.faults.push(Fault { at: trial.at, expected, could_end });
        let splice = search::repair(&mut trial, work_left.clamp(LEAST_WORK, MOST_WORK))?;
        work_left = work_left.saturating_sub(trial.branches.work() - work);

        let earlier = trial.before.iter().find(|&&(at, _)| at == splice.deleted.start);
        let branch = trial.after(earlier.map_or(trial.stuck, |it| it.1), &splice.inserted)?;
        trial.branches.commit(branch)?;
        at = splice.deleted.end;
        repairs.splices.push(splice);
    }
    Ok(repairs)
}

/// Feeds the input from `at` on. If it is rejected, it puts the machine back to the first position
/// that a repair may edit, and returns that.
fn stop_before_rejection(
    machine: &mut Machine,
    source: &Source,
    mut at: usize,
    budget: &Budget<'_>,
) -> Result<Option<usize>, LimitError> {
    let mut saved = [at; 2];
    loop {
        let end = source.boundary(at + BLOCK.max(machine.save()));
        saved = [saved[1], at];
        at = source.feed(machine, at..end, budget)?;
        if at == source.end() && machine.is_sentence() {
            return Ok(None);
        }
        if at < end || at == source.end() {
            machine.rewind();
            let before = source.boundary(at.saturating_sub(LOOK_BACK)).clamp(saved[0], at);
            return source.feed(machine, saved[0]..before, budget).map(Some);
        }
    }
}
