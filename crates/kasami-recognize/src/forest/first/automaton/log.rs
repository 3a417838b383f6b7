//! The transitions of one input, and the forest that they amount to.

use kasami_limits::{LimitError, Meter};

use super::interner::Interner;
use super::transition::{Left, Source, Transition, Way};
use crate::forest::first::packed::{Branch, Packed};

/// A transition that is taken at a position, and at each one up to that of the next entry. That
/// is fewer than 256 positions on, so the last byte of the position is enough.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry(u32);

impl Entry {
    pub(super) const MOST_TRANSITIONS: usize = 1 << 24;

    #[inline]
    pub(super) fn new(transition: u32, position: u32) -> Self {
        Self(transition << 8 | position & 0xFF)
    }

    #[inline]
    pub(super) fn transition(self) -> u32 {
        self.0 >> 8
    }

    /// Its first position, given any of them.
    #[inline]
    pub(super) fn start(self, position: u32) -> u32 {
        position - (position.wrapping_sub(self.0) & 0xFF)
    }
}

/// A step, and a node of its transition.
pub(super) type Node = (u32, u32);

/// A level of the stack as it was at some time.
#[derive(Clone, Copy)]
struct Placed {
    step: u32,
    below: u32,
}

/// Random access to a log that has an entry for every step, with its change to the stack.
pub(super) struct LogForest<'a> {
    transitions: &'a Interner<Transition>,
    log: &'a [Entry],
    /// Stacks that share their tails.
    levels: Vec<Placed>,
    /// The top of the stack before each step.
    tops: Vec<u32>,
    /// A step, and the top of its stack as far as it has been read. Many ways read the same one.
    read: (u32, Vec<Placed>),
}

impl<'a> LogForest<'a> {
    pub(super) fn new(
        transitions: &'a Interner<Transition>,
        log: &'a [Entry],
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        let (mut levels, mut tops) = (Vec::<Placed>::new(), meter.filled(log.len(), 0)?);
        let (mut stack, mut steps) = (Vec::<u32>::new(), Vec::new());
        for (step, entry) in (0..).zip(log) {
            meter.tick()?;
            tops[step as usize] = stack.last().copied().unwrap_or_default();
            let Some(edit) = &transitions.get(entry.transition()).edit else { continue };
            let at = |depth: u32| levels[stack[stack.len() - 1 - depth as usize] as usize].step;
            steps.extend(edit.kept.iter().map(|depth| depth.map_or(step, at)));
            let mut height = stack.len() - edit.dropped as usize;
            while let Some(&same) = stack.get(height)
                && steps.pop_if(|step| *step == levels[same as usize].step).is_some()
            {
                height += 1;
            }
            stack.truncate(height);
            while let Some(step) = steps.pop() {
                let below = stack.last().copied().unwrap_or_default();
                stack.push(meter.push(&mut levels, Placed { step, below })?);
            }
        }
        Ok(Self { transitions, log, levels, tops, read: (0, Vec::new()) })
    }

    /// A way of the transition at a step, with its children as nodes of the forest.
    pub(super) fn branch(&mut self, step: u32, way: Way) -> Branch<Node> {
        let left = match way.left {
            Left::Predicted => None,
            Left::Node(node) => Some((step, node)),
            Left::Scanned(index) => self.before_terminal(step, Source::Scanned(index)),
            Left::Waiter { depth, id } => {
                let level = self.level(step, depth);
                self.before_terminal(level.step, self.transition(level.step).waiters[id as usize])
            }
        };
        Branch { slot: way.slot, left, right: way.right.map(|node| (step, node)) }
    }

    fn level(&mut self, step: u32, depth: u32) -> Placed {
        let (of_step, read) = &mut self.read;
        if std::mem::replace(of_step, step) != step {
            read.clear();
        }
        while read.len() <= depth as usize {
            let next = read.last().map_or(self.tops[step as usize], |level| level.below);
            read.push(self.levels[next as usize]);
        }
        read[depth as usize]
    }

    /// The node of a source, back before the terminal that it may be inside.
    fn before_terminal(&self, mut step: u32, mut source: Source) -> Option<Node> {
        while let Source::Scanned(index) = source {
            step -= 1;
            source = self.transition(step).scanned[index as usize];
        }
        source.node().map(|node| (step, node))
    }

    fn transition(&self, step: u32) -> &'a Transition {
        self.transitions.get(self.log[step as usize].transition())
    }
}

impl Packed for LogForest<'_> {
    type Node = Node;

    fn branches(
        &mut self,
        (step, node): Node,
        found: &mut Vec<Branch<Node>>,
        _: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        found.clear();
        let ways = self.transition(step).ways_of(node);
        found.extend(ways.iter().map(|&way| self.branch(step, way)));
        Ok(())
    }

    fn end((step, _): Node) -> u32 {
        step
    }
}
