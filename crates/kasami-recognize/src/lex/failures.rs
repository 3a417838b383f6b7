//! Remembers where reading on led to no match, which makes longest match linear (Reps, 1998).
//!
//! Without it, `a* b | a` reads all of `aaa…` for each `a`.

use kasami_automata::{Interner, Subsets, Thread};
use rustc_hash::FxHashSet;

/// A state is remembered once in so many bytes, so an attempt reads at most that many in vain.
pub(super) const SPACING: usize = 32;

/// Places and states from which nothing matches. They hold threads, which outlive the cache.
#[derive(Default)]
pub(super) struct Failures(Option<Box<Known>>);

#[derive(Default)]
pub(super) struct Known {
    /// The last place that is known.
    end: usize,
    threads: Interner<Thread>,
    exact: FxHashSet<(usize, u32)>,
    /// Lists of NFA states, which fail whatever calls are open. An unclosed comment within
    /// another fails as that one did, though at another depth.
    shapes: Interner<u32>,
    at_any_depth: FxHashSet<(usize, u32)>,
    /// The place, shape and depth of each state of the current attempt whose open calls have not
    /// been looked at since. The depths do not fall.
    candidates: Vec<(usize, u32, u32)>,
}

/// How a state is known to match nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    Exact,
    AtAnyDepth,
}

/// Whether a step of `width` bytes that ends at `at` passes a multiple of [`SPACING`].
fn is_checkpoint(at: usize, width: usize) -> bool {
    at % SPACING < width
}

fn shape(subsets: &Subsets, state: u32) -> Vec<u32> {
    subsets.threads(state).iter().map(|thread| thread.state).collect()
}

impl Failures {
    /// Nothing is known beyond this place.
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.0.as_ref().map_or(0, |known| known.end)
    }

    /// Whether nothing matches from `state`, which a step of `width` bytes has led to at `at`.
    pub(super) fn find(
        &self,
        subsets: &Subsets,
        state: u32,
        at: usize,
        width: usize,
    ) -> Option<Failure> {
        let known = self.0.as_ref()?;
        let has =
            |set: &FxHashSet<_>, id: Option<u32>| id.is_some_and(|id| set.contains(&(at, id)));
        if !known.at_any_depth.is_empty()
            && has(&known.at_any_depth, known.shapes.find(&shape(subsets, state)))
        {
            return Some(Failure::AtAnyDepth);
        }
        (is_checkpoint(at, width) && has(&known.exact, known.threads.find(subsets.threads(state))))
            .then_some(Failure::Exact)
    }

    /// What is known, to add an attempt from `start` to it.
    pub(super) fn record(&mut self, start: usize) -> &mut Known {
        self.0.take_if(|known| known.end <= start);
        self.0.get_or_insert_default()
    }
}

impl Known {
    /// Notes a state that the attempt passed after its last match.
    pub(super) fn add(&mut self, subsets: &Subsets, state: u32, at: usize, width: usize) {
        self.end = self.end.max(at);
        if is_checkpoint(at, width) {
            self.exact.insert((at, self.threads.intern(subsets.threads(state))));
        }
    }

    /// Notes that state for every depth too, unless the attempt goes on to end a call that is open.
    pub(super) fn add_nested(&mut self, subsets: &Subsets, state: u32, at: usize) {
        let (lowest, deepest) = subsets.depths(state);
        self.return_to(lowest);
        self.candidates.push((at, self.shapes.intern(&shape(subsets, state)), deepest));
    }

    /// Notes that the attempt has had only `depth` calls open.
    pub(super) fn return_to(&mut self, depth: u32) {
        while self.candidates.pop_if(|candidate| candidate.2 > depth).is_some() {}
    }

    /// Ends an attempt.
    pub(super) fn settle(&mut self) {
        self.at_any_depth.extend(self.candidates.drain(..).map(|(at, shape, _)| (at, shape)));
    }

    pub(super) fn bytes(&self) -> usize {
        let entries = self.exact.capacity() + self.at_any_depth.capacity();
        24 * (entries + self.candidates.capacity()) + self.threads.bytes() + self.shapes.bytes()
    }
}
