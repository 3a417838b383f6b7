//! The subset construction, one transition at a time.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{END, Interner, Letter, Letters, Nfa, State};

/// The subset without threads.
pub const DEAD: u32 = 0;

/// One way through an [`Nfa`]. In a subset it stands at a state that reads, or it accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Thread {
    /// The number that it was started with.
    pub pattern: u32,
    /// Where it stands.
    pub state: u32,
    /// Its open calls, as an index in the frames.
    stack: u32,
    /// Whether it has passed a non-greedy fork.
    yields: bool,
}

/// An open call, on top of others. Frame 0 is the empty stack.
#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    then: u32,
    below: u32,
    depth: u32,
}

/// The states of an NFA's deterministic automaton that were met so far.
///
/// A subset is a list of threads. Their calls are a part of it, so a recursive NFA has infinitely
/// many. Every method that makes one tells `spend` of each thread that it looks at, and may be
/// refused.
#[derive(Clone, Debug)]
pub struct Subsets {
    subsets: Interner<Thread>,
    /// For each subset, the fewest open calls that a thread had on some way into it.
    lowest_depths: Vec<u32>,
    frames: Vec<Frame>,
    frame_ids: FxHashMap<(u32, u32), u32>,
    /// Only non-greedy forks give the order of threads a meaning. Sorted, more subsets are equal.
    keeps_order: bool,
    pending: Vec<Thread>,
    seen: FxHashSet<Thread>,
    found: Vec<Thread>,
}

impl Subsets {
    /// No subset of `nfa` but [`DEAD`]. Later calls must give the same NFA.
    pub fn new(nfa: &Nfa) -> Self {
        let is_non_greedy = |state: &State| matches!(state, State::Fork { non_greedy: true, .. });
        let mut subsets = Self {
            subsets: Interner::default(),
            lowest_depths: Vec::new(),
            frames: vec![Frame::default()],
            frame_ids: FxHashMap::default(),
            keeps_order: nfa.states.iter().any(is_non_greedy),
            pending: Vec::new(),
            seen: FxHashSet::default(),
            found: Vec::new(),
        };
        subsets.intern_found(0);
        subsets
    }

    /// The subset of a thread for each (pattern, state) of `entries`.
    pub fn start<E>(
        &mut self,
        nfa: &Nfa,
        entries: impl IntoIterator<Item = (u32, u32)>,
        spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<u32, E> {
        let thread = |(pattern, state)| Thread { pattern, state, stack: 0, yields: false };
        self.pending.clear();
        self.pending.extend(entries.into_iter().map(thread));
        self.close(nfa, spend)
    }

    /// Where `letter` leads from a subset, and letters around it that lead there too.
    pub fn step<E>(
        &mut self,
        nfa: &Nfa,
        from: u32,
        letter: Letter,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(Letters, u32), E> {
        let letters = self.read(nfa, from, letter, &mut spend)?;
        Ok((letters, self.close(nfa, spend)?))
    }

    /// All the transitions of a subset that do not lead to [`DEAD`], in order of their letters.
    pub fn moves<E>(
        &mut self,
        nfa: &Nfa,
        from: u32,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Vec<(Letters, u32)>, E> {
        // A set of many ranges moves the same threads again and again.
        let (mut moved, mut targets) = (Interner::default(), Vec::new());
        let (mut moves, mut letter) = (Vec::new(), 0);
        while letter <= END {
            let letters = self.read(nfa, from, letter, &mut spend)?;
            letter = letters.1 + 1;
            if !self.pending.is_empty() {
                spend(self.pending.len())?;
                let index = moved.intern(&self.pending) as usize;
                if index == targets.len() {
                    targets.push(self.close(nfa, &mut spend)?);
                }
                moves.extend((targets[index] != DEAD).then_some((letters, targets[index])));
            }
        }
        Ok(moves)
    }

    /// Makes pending the threads that read `letter`. Returns letters that just those threads read.
    fn read<E>(
        &mut self,
        nfa: &Nfa,
        from: u32,
        letter: Letter,
        spend: &mut impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Letters, E> {
        let threads = self.subsets.get(from);
        // To test a thread costs far less than to follow it.
        spend(threads.len() / 16)?;
        let (mut low, mut high) = (0, END);
        self.pending.clear();
        for &thread in threads {
            let State::Read { set, then } = nfa.states[thread.state as usize] else { continue };
            let ranges = &nfa.sets[set as usize];
            let index = ranges.partition_point(|range| range.1 < letter);
            match ranges.get(index) {
                Some(&(first, last)) if first <= letter => {
                    (low, high) = (low.max(first), high.min(last));
                    self.pending.push(Thread { state: then, ..thread });
                }
                next => {
                    low = low.max(ranges[..index].last().map_or(0, |range| range.1 + 1));
                    high = high.min(next.map_or(END, |range| range.0 - 1));
                }
            }
        }
        Ok((low, high))
    }

    /// The subset that the pending threads reach without reading. They are followed depth first,
    /// which is in order of preference.
    fn close<E>(
        &mut self,
        nfa: &Nfa,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<u32, E> {
        self.pending.reverse();
        self.found.clear();
        // Clearing takes time in proportion to the largest closure so far.
        self.seen.shrink_to(self.seen.len().max(64));
        self.seen.clear();
        let (mut accepted, mut lowest) = (None, u32::MAX);
        while let Some(thread) = self.pending.pop() {
            if !self.seen.insert(thread) {
                continue;
            }
            spend(1)?;
            let frame = self.frames[thread.stack as usize];
            lowest = lowest.min(frame.depth);
            match nfa.states[thread.state as usize] {
                // The threads of one pattern are neighbours, so the last to accept is enough.
                State::Read { .. } if thread.yields && accepted == Some(thread.pattern) => {}
                State::Read { .. } => self.found.push(thread),
                State::Fork { ref targets, non_greedy } => {
                    let yields = thread.yields || non_greedy;
                    let threads = targets.iter().map(|&state| Thread { state, yields, ..thread });
                    self.pending.extend(threads.rev());
                }
                State::Call { entry, then } => {
                    let stack = *self.frame_ids.entry((then, thread.stack)).or_insert_with(|| {
                        self.frames.push(Frame {
                            then,
                            below: thread.stack,
                            depth: frame.depth + 1,
                        });
                        self.frames.len() as u32 - 1
                    });
                    self.pending.push(Thread { state: entry, stack, ..thread });
                }
                State::Return if thread.stack != 0 => {
                    self.pending.push(Thread { state: frame.then, stack: frame.below, ..thread });
                }
                State::Return if accepted.replace(thread.pattern) == Some(thread.pattern) => {}
                State::Return => self.found.push(Thread { yields: false, ..thread }),
            }
        }
        if !self.keeps_order {
            self.found.sort_unstable();
        }
        Ok(self.intern_found(lowest))
    }

    fn intern_found(&mut self, lowest: u32) -> u32 {
        let id = self.subsets.intern(&self.found);
        match self.lowest_depths.get_mut(id as usize) {
            Some(known) => *known = lowest.min(*known),
            None => self.lowest_depths.push(lowest),
        }
        id
    }

    /// The number of subsets. They are numbered from 0.
    pub fn count(&self) -> usize {
        self.subsets.count()
    }

    /// The threads of a subset, in order of their patterns.
    pub fn threads(&self, subset: u32) -> &[Thread] {
        self.subsets.get(subset)
    }

    /// The patterns that accept in a subset, in order.
    pub fn accepted(&self, nfa: &Nfa, subset: u32) -> impl Iterator<Item = u32> + Clone {
        let accepts = |thread: &&Thread| matches!(nfa.states[thread.state as usize], State::Return);
        self.threads(subset).iter().filter(accepts).map(|thread| thread.pattern)
    }

    /// The fewest open calls on any way into a subset that was taken so far, and the most in it.
    pub fn depths(&self, subset: u32) -> (u32, u32) {
        let deepest = self.threads(subset).iter().map(|thread| self.depth(thread)).max();
        (self.lowest_depths[subset as usize], deepest.unwrap_or(0))
    }

    /// The open calls of a thread.
    pub fn depth(&self, thread: &Thread) -> u32 {
        self.frames[thread.stack as usize].depth
    }

    /// Forgets every subset but [`DEAD`] and `kept`, whose new number it returns. Threads keep
    /// their meaning.
    pub fn retain(&mut self, kept: u32) -> u32 {
        let (old, depths) =
            (std::mem::take(&mut self.subsets), std::mem::take(&mut self.lowest_depths));
        let keep = |subset| {
            self.found = old.get(subset).to_vec();
            self.intern_found(depths[subset as usize])
        };
        [DEAD, kept].map(keep)[1]
    }

    /// About how much memory the subsets take.
    pub fn bytes(&self) -> usize {
        self.subsets.bytes()
    }

    /// About how much memory the open calls take, which [`retain`](Self::retain) does not free.
    pub fn frame_bytes(&self) -> usize {
        self.frames.capacity() * size_of::<Frame>() + self.frame_ids.capacity() * 16
    }
}
