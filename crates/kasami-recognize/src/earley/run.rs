//! The fast path: steps whose transitions are cached.

use kasami_limits::{Budget, LimitError};

use super::automaton::Automaton;
use super::configurations::State;
use super::effects::Effects;
use super::input::{Input, Kind};
use super::link::{Action, Link, Row};
use super::loops::{LONGEST_INTERVAL, Loops, SHORTEST_INTERVAL};
use super::pairs::PairTable;
use super::program::Program;
use super::stack::Stack;
use super::table::Table;
use super::work::cache_limit;

/// The most elements that are run at once. Each block tries the table of pairs anew.
const LONGEST_BLOCK: usize = 8192;
/// A run of fewer elements does not repay finding its state in the table of pairs.
const SHORT_RUN: usize = 32;
/// After this many cached steps in a row, the rest of the input is likely to be cached too.
const PROMISING_RUN: usize = 512;
/// A block gives up on pairs once more of them were new than this, and a quarter of all besides.
const FREE_MISSES: usize = 64;

/// The number of elements that were taken, and the link at which the next one is stuck.
type Progress = (usize, Option<Link>);

impl Automaton {
    /// Takes cached steps.
    #[inline]
    pub(super) fn run<I: Input>(
        &mut self,
        program: &Program,
        input: &[I::Element],
        budget: &Budget<'_>,
    ) -> Result<Progress, LimitError> {
        let (mut at, mut stuck) = (0, None);
        if self.was_soon_stuck {
            (at, stuck) = self.run_singles::<I>(program, &input[..input.len().min(SHORT_RUN)]);
            self.table.pairs.count_elements(at);
        }
        while stuck.is_none() && at < input.len() {
            let (start, mut end) = (at, input.len().min(at + LONGEST_BLOCK));
            // Where steps are seldom cached, the input that is at hand promises nothing.
            let coming = if at < PROMISING_RUN { 0 } else { input.len() - at };
            let room = || cache_limit(budget) / 4;
            if let Some(mut pairs) = self.table.pairs.take::<I>(program, coming, room) {
                end = end.min(at + pairs.speculation.block);
                let (taken, link) = self.run_pairs::<I>(program, &mut pairs, &input[at..end]);
                pairs.speculation.end(taken, link.is_some());
                self.table.pairs.put_back(pairs);
                (at, stuck) = (at + taken, link);
            } else if at < PROMISING_RUN {
                end = end.min(PROMISING_RUN);
            }
            while stuck.is_none() && at < end {
                let (taken, link) = self.run_singles_and_scan::<I>(program, &input[at..end]);
                (at, stuck) = (at + taken, link);
            }
            self.table.pairs.count_elements(at - start);
            // Filling a row may rebuild the cache, in which a link that is stuck would mean nothing.
            if stuck.is_none()
                && let Some(row) = self.table.loops.wants_whole_row.take()
            {
                self.fill_row(program, row, budget)?;
            }
        }
        self.was_soon_stuck = stuck.is_some() && at < SHORT_RUN;
        Ok((at, stuck))
    }

    /// Takes some single steps. If they end where they began, that hints at a loop.
    fn run_singles_and_scan<I: Input>(
        &mut self,
        program: &Program,
        input: &[I::Element],
    ) -> Progress {
        let first = self.row;
        let (taken, stuck) =
            self.run_singles::<I>(program, &input[..input.len().min(self.interval)]);
        if stuck.is_some() || taken == input.len() {
            return (taken, stuck);
        }
        let Table { cells, loops, .. } = &mut self.table;
        let scanned = match self.row == first {
            true => scan::<I>(program, cells, loops, first, &input[taken..]),
            false => 0,
        };
        self.interval = match scanned > SHORTEST_INTERVAL {
            true => SHORTEST_INTERVAL,
            false => (self.interval + 8).min(LONGEST_INTERVAL),
        };
        (taken + scanned, None)
    }

    #[inline(never)]
    fn run_singles<I: Input>(&mut self, program: &Program, input: &[I::Element]) -> Progress {
        let Self { table, stack, .. } = self;
        let (cells, mut row) = (&table.cells[..], self.row);
        for (at, &element) in input.iter().enumerate() {
            // The column is found first, so that only one load waits for the last state.
            match table.follow_cached(
                cells[I::column(program, element)..][row as usize],
                stack,
                &mut 0,
            ) {
                Ok(next) => row = next,
                Err(link) => {
                    self.row = row;
                    return (at, Some(link));
                }
            }
        }
        self.row = row;
        (input.len(), None)
    }

    /// Takes pairs, and caches those that are new. It stops early where that does not pay.
    #[inline(never)]
    fn run_pairs<I: Input>(
        &mut self,
        program: &Program,
        pairs: &mut PairTable,
        block: &[I::Element],
    ) -> Progress {
        let (mut at, mut misses, mut next) = (0, 0, self.state_in(pairs, true));
        if let Some(state) = next {
            pairs.speculate::<I>(state, block);
        }
        while let Some(mut state) = next.filter(|_| misses <= FREE_MISSES + at / 8) {
            let Self { table: Table { cells, loops, .. }, stack, .. } = self;
            let scan = &mut |row, rest: &_| scan::<I>(program, cells, loops, row, rest);
            at = pairs.follow::<I>(&mut state, &mut stack.frames, (block, at), scan);
            self.row = pairs.states.row(state);
            if let Some(frames) = pairs.states.held(state) {
                stack.frames.clear();
                stack.frames.extend_from_slice(frames);
            }
            let Some(pair @ &[first, second]) = block[at..].first_chunk() else { break };
            let columns = [I::column(program, first), I::column(program, second)];
            next = match self.learn_pair(pairs, state, columns, I::key(pair)) {
                Ok(next) => next,
                Err((taken, link)) => return (at + taken, Some(link)),
            };
            (at, misses) = (at + 2, misses + 1);
        }
        (at, None)
    }

    /// The current state in the table of pairs. It holds the stack if it may, and can.
    #[inline]
    fn state_in(&self, pairs: &mut PairTable, may_hold: bool) -> Option<State> {
        let holding = may_hold.then(|| pairs.state(self.row, Some(&self.stack.frames)));
        holding.flatten().or_else(|| pairs.state(self.row, None))
    }

    /// Takes the two steps of a pair one by one, and caches what they did. Gives the next state
    /// unless the table is full, or how far it came before it was stuck.
    #[inline]
    fn learn_pair(
        &mut self,
        pairs: &mut PairTable,
        from: State,
        columns: [usize; 2],
        key: u16,
    ) -> Result<Option<State>, (usize, Link)> {
        let height = self.stack.frames.len();
        let mut tops = [0; Effects::MOST_READ];
        let tops = &mut tops[..height.min(Effects::MOST_READ)];
        tops.copy_from_slice(&self.stack.frames[height - tops.len()..]);
        let (mut lowest, mut only_moves) = (height, true);
        for (taken, column) in columns.into_iter().enumerate() {
            let link = self.table.cells[self.row as usize + column];
            only_moves &= matches!(link.action(), Action::Move(_));
            self.row = (self.table.follow_cached(link, &mut self.stack, &mut lowest))
                .map_err(|link| (taken, link))?;
        }
        if only_moves && self.row == pairs.states.row(from) {
            return Ok(pairs.insert_loop(self.row, key).map(|()| from));
        }
        // A state without a stack stands for many stacks, so it can lead only to another such.
        let held = pairs.states.held(from).is_some();
        let Some(to) = self.state_in(pairs, held) else { return Ok(None) };
        let read = (height - lowest).max(1);
        let cached = match tops.len().checked_sub(read) {
            // The stack has outgrown the states. To cache that would leave the frames behind.
            _ if held && pairs.states.held(to).is_none() => Some(()),
            _ if held || only_moves => pairs.insert(from, key, to),
            // The pair read no frames below these, so they decide what it does.
            Some(unread) => pairs.insert_effect(
                (from, key, to),
                &tops[unread..],
                &self.stack.frames[height - read..],
            ),
            None => Some(()),
        };
        Ok(cached.map(|()| to))
    }
}

/// Counts elements at the start of `input` that leave `row` as it is. It may miss some.
#[inline(never)]
fn scan<I: Input>(
    program: &Program,
    cells: &[Link],
    loops: &mut Loops,
    row: Row,
    input: &[I::Element],
) -> usize {
    let is_text = I::KIND == Kind::Text;
    let stays = |byte: u8| {
        // Bytes that are never in UTF-8 may count either way, and this way they part no ranges.
        is_text && matches!(byte, 0xc0 | 0xc1)
            || I::column_of_byte(program, byte)
                .is_some_and(|column| cells[row as usize + column] == Link::to(row))
    };
    I::as_bytes(input).map_or(0, |bytes| loops.scan((row, is_text), bytes, stays))
}

impl Table {
    /// Follows a link through its pops and its push, as far as they are cached. `lowest` sinks with
    /// the height of the stack.
    #[inline(always)]
    fn follow_cached(
        &self,
        mut link: Link,
        stack: &mut Stack,
        lowest: &mut usize,
    ) -> Result<Row, Link> {
        loop {
            match link.action() {
                Action::Move(row) => return Ok(row),
                Action::Push(index) => {
                    let (frame, row) = self.pushes[index];
                    stack.frames.push(frame);
                    return Ok(row);
                }
                Action::Pop(set) => {
                    link =
                        stack.frames.last().and_then(|&frame| self.pop(set, frame)).ok_or(link)?;
                    stack.frames.pop();
                    *lowest = stack.frames.len().min(*lowest);
                }
                Action::Dead | Action::Unknown => return Err(link),
            }
        }
    }
}
