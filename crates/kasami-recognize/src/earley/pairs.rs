//! Transitions on two elements at once. Each step waits for the load of the one before it, so half
//! as many loads take half as long.

use super::configurations::{Configurations, MOST_STATES, State, UNKNOWN, index};
use super::effects::Effects;
use super::input::{Input, Kind};
use super::lines::{Line, Lines};
use super::link::{ListId, Row};
use super::loops::Yield;
use super::program::Program;
use super::speculation::{GROUP, Speculation};

/// Beyond this size the table misses the processor's caches too often to gain anything.
const MOST_BYTES: usize = 3 << 19;
/// The table may take this many bytes for each element that the automaton has run through or has
/// before it, so that filling it never costs more than a share of the time.
const BYTES_PER_ELEMENT: usize = 8;
const CELL: usize = size_of::<State>();
/// No state is as large as this.
const REACH: usize = MOST_STATES * CELL;
const CACHE_LINE: usize = 64;

/// The table, and what decides on its size.
#[derive(Debug, Default)]
pub(super) struct Pairs {
    table: Option<Box<PairTable>>,
    elements_run: usize,
}

impl Pairs {
    /// Notes that the automaton has run through more elements.
    #[inline]
    pub(super) fn count_elements(&mut self, elements: usize) {
        let before = self.elements_run;
        self.elements_run = before.saturating_add(elements);
        if before / Yield::PERIOD != self.elements_run / Yield::PERIOD
            && let Some(table) = &mut self.table
        {
            table.scan_all_loops();
        }
    }

    /// Lends the table out, if there is one for `I` or it pays to make one with `coming` elements
    /// at hand. It may grow to `room` bytes.
    #[inline]
    pub(super) fn take<I: Input>(
        &mut self,
        program: &Program,
        coming: usize,
        room: impl Fn() -> u64,
    ) -> Option<Box<PairTable>> {
        if self.table.as_ref().is_some_and(|table| table.kind != I::KIND) {
            *self = Self::default();
        }
        let elements = self.elements_run.saturating_add(coming);
        let earned = elements.saturating_mul(BYTES_PER_ELEMENT).min(MOST_BYTES);
        let least = Lines::bytes(program.columns.width()) + 2 * REACH;
        let allowance = (earned >= least).then(|| room().min(earned as u64) as usize);
        let allowance = allowance.filter(|&allowance| allowance >= least)?;
        let mut table = self.table.take().unwrap_or_else(|| PairTable::new::<I>(program));
        table.allowance = allowance;
        Some(table)
    }

    #[inline]
    pub(super) fn put_back(&mut self, table: Box<PairTable>) {
        self.table = Some(table);
    }

    pub(super) fn bytes(&self) -> usize {
        self.table.as_ref().map_or(0, |table| table.bytes())
    }
}

/// A line for each pair of columns that was met, with a cell in it for each state.
#[derive(Debug)]
pub(super) struct PairTable {
    kind: Kind,
    /// After the last line comes room for any state, so that the state needs no bounds check.
    cells: Vec<u8>,
    lines: Lines,
    line_count: usize,
    /// The bytes of a line.
    stride: usize,
    pub(super) states: Configurations,
    effects: Effects,
    pub(super) speculation: Speculation,
    /// By state, what scanning its loop has gained lately.
    yields: Vec<Yield>,
    /// By state, the state itself if its loop is scanned. One comparison then tells both that a
    /// group has ended where it began, and that this matters.
    triggers: Vec<State>,
    /// The bytes that it takes before it has any state.
    fixed_bytes: usize,
    /// The bytes to which it may grow for now.
    allowance: usize,
}

impl PairTable {
    #[cold]
    fn new<I: Input>(program: &Program) -> Box<Self> {
        let width = program.columns.width();
        Box::new(Self {
            kind: I::KIND,
            cells: vec![0; CACHE_LINE + REACH + CELL],
            lines: Lines::new(width, |byte| I::column_of_byte(program, byte)),
            line_count: 1,
            stride: CACHE_LINE,
            states: Configurations::default(),
            effects: Effects::default(),
            speculation: Speculation::new(),
            yields: Vec::new(),
            triggers: Vec::new(),
            fixed_bytes: Lines::bytes(width),
            allowance: 0,
        })
    }

    /// Lets lanes run ahead through a block that begins in `state`.
    #[inline(never)]
    pub(super) fn speculate<I: Input>(&mut self, state: State, block: &[I::Element]) {
        let (cells, lines, stride) = (&self.cells[..], &*self.lines.by_key, self.stride as u32);
        let Some(last) = cells.len().checked_sub(CELL) else { return };
        self.speculation.begin::<I>(
            state,
            block,
            #[inline(always)]
            move |from, key| {
                let line = u32::from(lines[usize::from(key)]);
                let cell = line.wrapping_mul(stride).wrapping_add(from) as usize;
                assert!(cell <= last);
                State::from_ne_bytes([cells[cell], cells[cell + 1]]).into()
            },
        );
    }

    /// Takes known pairs of `block` from `at` on, and returns where they end. `scan` counts the
    /// first elements that leave a row as it is.
    #[inline(never)]
    pub(super) fn follow<I: Input>(
        &mut self,
        state: &mut State,
        frames: &mut Vec<ListId>,
        (block, mut at): (&[I::Element], usize),
        scan: &mut dyn FnMut(Row, &[I::Element]) -> usize,
    ) -> usize {
        let (cells, lines) = (&self.cells[..], &*self.lines.by_key);
        let known = Known { cells, lines, stride: self.stride, effects: &self.effects };
        loop {
            if at % GROUP == 0 {
                at += GROUP * self.speculation.pass(at / GROUP, state);
            }
            let (first, end) = (*state, block.len().min((at / GROUP + 1) * GROUP));
            at += match <&[_; GROUP]>::try_from(&block[at..end]) {
                // With a fixed length the loop is unrolled.
                Ok(group) => known.steps::<I>(state, group, frames),
                Err(_) => known.steps::<I>(state, &block[at..end], frames),
            };
            if at < end || at == block.len() {
                return at;
            }
            if self.triggers[index(*state)] == first {
                // An even count keeps the pairs in step with the groups.
                let scanned = scan(self.states.row(*state), &block[at..]) & !1;
                at += scanned;
                if !self.yields[index(*state)].pays_after(scanned) {
                    self.triggers[index(*state)] = UNKNOWN;
                }
            }
        }
    }

    fn scan_all_loops(&mut self) {
        self.yields.fill(Yield::default());
        for (trigger, state) in self.triggers.iter_mut().zip((CELL as State..).step_by(CELL)) {
            *trigger = state;
        }
    }

    /// The state for `row` over the whole stack `held`, or over any stack if that is `None`.
    /// There is none if the table has no room for it.
    #[inline]
    pub(super) fn state(&mut self, row: Row, held: Option<&[ListId]>) -> Option<State> {
        self.states.find(row, held).or_else(|| self.add_state(row, held))
    }

    #[cold]
    fn add_state(&mut self, row: Row, held: Option<&[ListId]>) -> Option<State> {
        if !self.states.has_room_for(held) || !self.affords(Configurations::BYTES_PER_STATE) {
            return None;
        }
        if (self.states.len() + 1) * CELL == self.stride {
            self.lengthen_lines()?;
        }
        let state = self.states.add(row, held);
        self.yields.push(Yield::default());
        self.triggers.push(state);
        Some(state)
    }

    fn lengthen_lines(&mut self) -> Option<()> {
        // An odd number of cache lines spreads the cells of one state over all the cache's sets.
        let (old, count) = (self.stride, self.line_count);
        let new = ((old * 5 / 4 / CACHE_LINE + 1) | 1) * CACHE_LINE;
        self.affords(count * (new - old)).then_some(())?;
        self.cells.resize(count * new + REACH + CELL, 0);
        for line in (0..count).rev() {
            self.cells.copy_within(line * old..(line + 1) * old, line * new);
            self.cells[line * new + old..(line + 1) * new].fill(0);
        }
        self.stride = new;
        Some(())
    }

    /// Caches a pair that needs no look at the stack, unless the table has no room for it.
    pub(super) fn insert(&mut self, from: State, key: u16, to: State) -> Option<()> {
        let cell = usize::from(self.line(key)?) * self.stride + usize::from(from);
        self.cells[cell..cell + CELL].copy_from_slice(&to.to_ne_bytes());
        Some(())
    }

    /// Caches a pair that leaves `row` as it is by moves alone, which it does over every stack.
    pub(super) fn insert_loop(&mut self, row: Row, key: u16) -> Option<()> {
        let line = usize::from(self.line(key)?) * self.stride;
        for state in self.states.with_row(row) {
            self.cells[line + usize::from(state)..][..CELL].copy_from_slice(&state.to_ne_bytes());
        }
        Some(())
    }

    /// Caches a pair that read no frames but `before` and left `after` in their place, unless the
    /// table has no room for it.
    pub(super) fn insert_effect(
        &mut self,
        (from, key, to): (State, u16, State),
        before: &[ListId],
        after: &[ListId],
    ) -> Option<()> {
        let line = self.line(key)?;
        self.affords(self.effects.growth())
            .then(|| self.effects.insert((from, line, to), before, after))
    }

    fn line(&mut self, key: u16) -> Option<Line> {
        let has_room = self.affords(self.stride);
        self.lines.get_or_add(key, || {
            let line = Line::try_from(self.line_count).ok().filter(|_| has_room)?;
            self.line_count += 1;
            self.cells.resize(self.cells.len() + self.stride, 0);
            Some(line)
        })
    }

    fn affords(&self, more: usize) -> bool {
        self.bytes() + more <= self.allowance
    }

    fn bytes(&self) -> usize {
        let states = self.states.len() * Configurations::BYTES_PER_STATE;
        self.fixed_bytes + self.cells.len() + states + self.effects.bytes()
    }
}

/// What the fast path reads.
#[derive(Clone, Copy)]
struct Known<'a> {
    cells: &'a [u8],
    lines: &'a [Line; 1 << u16::BITS],
    stride: usize,
    effects: &'a Effects,
}

impl Known<'_> {
    /// Takes pairs for as long as they are known, and returns how many elements that is.
    #[inline(always)]
    fn steps<I: Input>(
        self,
        state: &mut State,
        input: &[I::Element],
        frames: &mut Vec<ListId>,
    ) -> usize {
        let (mut current, mut taken) = (usize::from(*state).min(REACH), 0);
        for pair in input.as_chunks().0 {
            let Some(next) = self.step(current, I::key(pair), frames) else { break };
            (current, taken) = (next, taken + 2);
        }
        *state = current as State;
        taken
    }

    /// The state after a pair, which is below [`REACH`].
    #[inline(always)]
    fn step(self, from: usize, key: u16, frames: &mut Vec<ListId>) -> Option<usize> {
        // The line is found first, so that only one load waits for the last state. The state
        // counts bytes, because a scaled index makes that load a cycle slower.
        let line = self.lines[usize::from(key)];
        let cells: &[u8; REACH + CELL] =
            self.cells[usize::from(line) * self.stride..].first_chunk()?;
        let to = usize::from(State::from_ne_bytes(*cells[from..].first_chunk()?));
        if (1..REACH).contains(&to) {
            return Some(to);
        }
        std::hint::cold_path();
        self.effects.apply(from as State, line, frames).map(usize::from).filter(|&to| to < REACH)
    }
}
