//! What a table is filled for, and what comes of it.

use std::ops::Range;
use std::time::Duration;

use kasami_limits::Budget;

use crate::cyk::binary::Node;
use crate::cyk::expected::Prefix;
use crate::cyk::plan::Plan;
use crate::tables::Class;
use crate::vector::Row;

/// What a table is filled for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cyk) enum Goal {
    Verdict,
    Prefix,
    /// The prefix, unless the input is a sentence.
    Rejection,
    Schedule,
}

/// One input to work on.
#[derive(Clone, Copy)]
pub(in crate::cyk) struct Job<'a> {
    pub(in crate::cyk) plan: &'a Plan,
    pub(in crate::cyk) start: Node,
    pub(in crate::cyk) input: &'a [Class],
    pub(in crate::cyk) goal: Goal,
    pub(in crate::cyk) budget: &'a Budget<'a>,
}

impl Job<'_> {
    /// Whether a pass forward follows each strip.
    pub(super) fn predicts(&self) -> bool {
        matches!(self.goal, Goal::Prefix | Goal::Rejection)
    }

    /// Whether the answer depends on what the start at `position` finds.
    #[inline(always)]
    pub(super) fn logs<R: Row>(&self, position: usize) -> bool {
        self.predicts() || position == self.origin::<R>()
    }

    /// The position of the input's first step. Positions are counted so that the input ends with
    /// a strip: a block that is not full costs little, but a strip as much as any.
    pub(super) fn origin<R: Row>(&self) -> usize {
        R::BITS - 1 - self.input.len() % R::BITS
    }

    pub(super) fn last_strip<R: Row>(&self) -> usize {
        self.input.len() / R::BITS
    }

    /// The positions of a block that have a step.
    pub(super) fn starts<R: Row>(&self, block: usize) -> Range<usize> {
        let (origin, base) = (self.origin::<R>(), block * R::BITS);
        origin.max(base)..(origin + self.input.len()).min(base + R::BITS)
    }
}

/// The answers. Only those that the goal asks for are filled in.
#[derive(Default)]
pub(in crate::cyk) struct Findings {
    pub(in crate::cyk) accepted: bool,
    pub(in crate::cyk) prefix: Option<Prefix>,
    pub(in crate::cyk) schedule: Schedule,
}

/// The times that the tiles of one input took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    /// The time of all tiles together.
    pub work: Duration,
    /// The time of the longest chain of tiles that wait for each other.
    pub critical_path: Duration,
}

impl Schedule {
    /// The most that `cores` can gain over one.
    pub fn speedup_bound(&self, cores: usize) -> f64 {
        self.work.div_duration_f64(self.critical_path).max(1.0).min(cores as f64)
    }
}
