//! The fast path: steps whose transitions are cached.

use kasami_limits::{Budget, LimitError};

use super::automaton::Automaton;
use super::input::Input;
use super::link::{Action, Link, Row};
use super::loops::{CHUNK, LONGEST_BLOCK, SHORTEST_BLOCK};
use super::pairs::PairStep;
use super::program::Program;
use super::stack::Stack;
use super::table::Table;
use super::work::cache_limit;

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
        let mut at = 0;
        loop {
            let (block, before) = (&input[at..input.len().min(at + self.block)], self.row);
            let Table { cells, pairs, .. } = &mut self.table;
            let room = || cache_limit(budget) / 4;
            let (taken, stuck) = match pairs.grow_to(cells.len(), program.columns.width(), room) {
                true => self.run_pairs::<I>(program, block),
                false => self.run_singles::<I>(program, block),
            };
            self.table.pairs.count_elements(taken);
            at += taken;
            if stuck.is_some() || at == input.len() {
                return Ok((at, stuck));
            }
            // A block that ends in its first state hints at a loop. `skip` tests every byte itself.
            let skipped =
                if self.row == before { self.skip::<I>(program, &input[at..]) } else { 0 };
            at += skipped;
            if skipped > 0 && self.table.loops.wants_whole_row((self.row, I::IS_TEXT)) {
                self.fill_row(program, budget)?;
            }
            self.block =
                if skipped > CHUNK { SHORTEST_BLOCK } else { LONGEST_BLOCK.min(self.block + 8) };
        }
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

    #[inline(never)]
    fn run_pairs<I: Input>(&mut self, program: &Program, input: &[I::Element]) -> Progress {
        let Self { table, stack, row, .. } = self;
        let width = program.columns.width();
        let columns = |pair: &[I::Element; 2]| pair.map(|element| I::column(program, element));
        let offset = |[first, second]: [usize; 2]| first * width + second;
        let mut at = 0;
        loop {
            let pairs = input[at..].as_chunks().0;
            let offsets = pairs.iter().map(columns).map(offset);
            let taken = table.pairs.follow(row, &mut stack.frames, width, offsets);
            at += 2 * taken;
            let Some(pair) = pairs.get(taken).map(columns) else { break };

            let (from, height, top) = (*row, stack.frames.len(), stack.frames.last().copied());
            let (mut lowest, mut is_plain) = (height, true);
            for column in pair {
                let link = table.cells[*row as usize + column];
                is_plain &= matches!(link.action(), Action::Move(_));
                match table.follow_cached(link, stack, &mut lowest) {
                    Ok(next) => (*row, at) = (next, at + 1),
                    Err(link) => return (at, Some(link)),
                }
            }
            let step = PairStep { from, offset: offset(pair), to: *row };
            match top {
                _ if is_plain => table.pairs.insert(step, width),
                // The pair read no frame below the top one, so that frame decides what it does.
                Some(top) if lowest + 1 >= height => {
                    table.pairs.insert_effect(step, width, top, &stack.frames[height - 1..]);
                }
                _ => {}
            }
        }
        if at == input.len() {
            return (at, None);
        }
        let (taken, stuck) = self.run_singles::<I>(program, &input[at..]);
        (at + taken, stuck)
    }

    /// Passes bytes that leave the state as it is.
    fn skip<I: Input>(&mut self, program: &Program, input: &[I::Element]) -> usize {
        let (Table { cells, loops, .. }, row) = (&mut self.table, self.row);
        let columns = if I::IS_TEXT { &program.columns.of_utf8 } else { &program.columns.of_byte };
        let stays = |byte: u8| {
            cells[row as usize + usize::from(columns[usize::from(byte)])] == Link::to(row)
        };
        I::as_bytes(input).map_or(0, |bytes| loops.skip((row, I::IS_TEXT), bytes, stays))
    }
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
