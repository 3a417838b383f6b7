//! The lexer's DFA over bytes, with the states that the input has needed so far.

use kasami_automata::{Action, DEAD, END, Letter, Letters, Subsets};
use kasami_limits::{Limit, LimitError, Meter};
use rustc_hash::FxHashMap;

use super::cursor::{NO_PATTERN, SKIPPED};
use crate::tables::{Class, Lexer};

/// The token ends before this byte, and has no effect on what follows.
pub(super) const FINISHED: u16 = u16::MAX - 3;
/// No pattern goes on with this byte, and the state is not of such a token.
const STUCK: u16 = u16::MAX - 2;
/// The characters that start with this byte lead to different states.
const DECODE: u16 = u16::MAX - 1;
/// It has not been worked out.
pub(super) const UNKNOWN: u16 = u16::MAX;

/// With more states the cache is emptied, well before a state's number could look like a mark.
const MOST_STATES: usize = 60_000;
/// If patterns cut the characters of one lead byte more often, each is looked up by itself.
const MOST_CUTS: usize = 8;
/// What a thread takes while a closure is worked out.
const BYTES_PER_THREAD: usize = 64;

/// One state.
pub(super) struct Row {
    /// For each byte a state, or one of the marks above. A character takes its step at its first
    /// byte, so a continuation byte leads to the row itself.
    pub(super) next: [u16; 256],
    /// How the text that leads here is read. The pattern is [`NO_PATTERN`] if none matches.
    pub(super) class: Class,
    pub(super) pattern: u32,
    /// Whether some pattern can read on.
    pub(super) is_open: bool,
}

/// A state is a subset, and the index of its row.
pub(super) struct Automaton {
    pub(super) subsets: Subsets,
    pub(super) rows: Vec<Row>,
    /// For each mode, the state to start in within a line and at the start of one.
    pub(super) starts: Vec<[u16; 2]>,
    /// The transitions on letters that have no cell.
    wide: FxHashMap<(u32, Letter), u32>,
    /// How often the cache was emptied, which gives the states new numbers.
    pub(super) generation: u64,
    is_over_bytes: bool,
}

impl Automaton {
    pub(super) fn new(lexer: &Lexer, is_over_bytes: bool) -> Self {
        Self {
            subsets: Subsets::new(&lexer.patterns.nfa),
            rows: Vec::new(),
            starts: vec![[UNKNOWN; 2]; lexer.patterns.modes.len()],
            wide: FxHashMap::default(),
            generation: 0,
            is_over_bytes,
        }
    }

    /// The state before a token.
    pub(super) fn start(
        &mut self,
        lexer: &Lexer,
        mode: u32,
        at_line_start: bool,
        meter: &mut Meter,
    ) -> Result<u32, LimitError> {
        let (index, side) = (mode as usize, usize::from(at_line_start));
        if self.starts[index][side] == UNKNOWN {
            let state = self.enter(lexer, lexer.patterns.entries(mode, at_line_start), meter)?;
            self.starts[index][side] = state as u16;
        }
        Ok(self.starts[index][side].into())
    }

    /// The state before some patterns, each given with its entry.
    pub(super) fn enter(
        &mut self,
        lexer: &Lexer,
        entries: impl IntoIterator<Item = (u32, u32)>,
        meter: &mut Meter,
    ) -> Result<u32, LimitError> {
        self.make_room(lexer, DEAD, meter)?;
        let state = self.subsets.start(&lexer.patterns.nfa, entries, spending(meter))?;
        self.add_rows(lexer);
        Ok(state)
    }

    /// The state after the step that `text` starts with. Other states may lose their numbers.
    #[inline]
    pub(super) fn next(
        &mut self,
        lexer: &Lexer,
        state: u32,
        text: &[u8],
        meter: &mut Meter,
    ) -> Result<u32, LimitError> {
        match self.rows[state as usize].next[usize::from(text[0])] {
            FINISHED | STUCK => Ok(DEAD),
            DECODE => self.next_wide(lexer, state, decode(text), meter),
            UNKNOWN => self.learn(lexer, state, text, meter),
            next => Ok(next.into()),
        }
    }

    /// The state after the end of the input.
    pub(super) fn next_at_end(
        &mut self,
        lexer: &Lexer,
        state: u32,
        meter: &mut Meter,
    ) -> Result<u32, LimitError> {
        self.next_wide(lexer, state, END, meter)
    }

    /// The bytes of the step that starts with `first`.
    #[inline]
    pub(super) fn width(&self, first: u8) -> usize {
        if first.is_ascii() || self.is_over_bytes { 1 } else { first.leading_ones() as usize }
    }

    fn next_wide(
        &mut self,
        lexer: &Lexer,
        state: u32,
        letter: Letter,
        meter: &mut Meter,
    ) -> Result<u32, LimitError> {
        if let Some(&next) = self.wide.get(&(state, letter)) {
            return Ok(next);
        }
        let state = self.make_room(lexer, state, meter)?;
        let (_, next) = self.step(lexer, state, letter, meter)?;
        self.wide.insert((state, letter), next);
        Ok(next)
    }

    #[cold]
    fn learn(
        &mut self,
        lexer: &Lexer,
        state: u32,
        text: &[u8],
        meter: &mut Meter,
    ) -> Result<u32, LimitError> {
        let (state, byte) = (self.make_room(lexer, state, meter)?, text[0]);
        if self.width(byte) == 1 {
            let ((low, high), next) = self.step(lexer, state, byte.into(), meter)?;
            let high = high.min(if self.is_over_bytes { 0xff } else { 0x7f });
            let cell = self.cell(lexer, state, next);
            self.rows[state as usize].next[low as usize..=high as usize].fill(cell);
            return Ok(next);
        }
        let (_, next) = self.step(lexer, state, decode(text), meter)?;
        let (mut letter, last) = letters_starting_with(&[byte]);
        let mut cell = DECODE;
        for _ in 0..MOST_CUTS {
            match self.step(lexer, state, letter, meter)? {
                (_, other) if other != next => break,
                ((_, high), _) if high < last => letter = high + 1,
                _ => {
                    cell = self.cell(lexer, state, next);
                    break;
                }
            }
        }
        self.rows[state as usize].next[usize::from(byte)] = cell;
        Ok(next)
    }

    fn cell(&self, lexer: &Lexer, from: u32, to: u32) -> u16 {
        if to != DEAD {
            return to as u16;
        }
        let pattern = lexer.patterns.patterns.get(self.rows[from as usize].pattern as usize);
        let is_plain = pattern.is_some_and(|pattern| {
            !matches!(pattern.action, Action::More | Action::Reject)
                && pattern.mode_changes.is_empty()
                && pattern.parts.is_none()
        });
        if is_plain { FINISHED } else { STUCK }
    }

    fn step(
        &mut self,
        lexer: &Lexer,
        state: u32,
        letter: Letter,
        meter: &mut Meter,
    ) -> Result<(Letters, u32), LimitError> {
        let step = self.subsets.step(&lexer.patterns.nfa, state, letter, spending(meter))?;
        self.add_rows(lexer);
        Ok(step)
    }

    fn add_rows(&mut self, lexer: &Lexer) {
        let nfa = &lexer.patterns.nfa;
        for state in self.rows.len() as u32..self.subsets.count() as u32 {
            let mut next = [UNKNOWN; 256];
            if !self.is_over_bytes {
                next[0x80..0xc0].fill(state as u16);
            }
            let (class, pattern) = read(lexer, self.subsets.accepted(nfa, state));
            let mut threads = self.subsets.threads(state).iter();
            let is_open = threads.any(|thread| !nfa.letters(thread.state).is_empty());
            self.rows.push(Row { next, class, pattern, is_open });
        }
    }

    /// Empties the cache if it is full, and returns the number that `kept` then has.
    fn make_room(&mut self, lexer: &Lexer, kept: u32, meter: &Meter) -> Result<u32, LimitError> {
        let limits = meter.budget().limits();
        let bytes = self.subsets.count() * size_of::<Row>() + self.subsets.bytes();
        let bytes = (bytes + self.wide.len() * 24) as u64;
        meter.afford(self.subsets.frame_bytes() as u64)?;
        let room = limits.get(Limit::Cache).min(limits.get(Limit::Memory));
        if self.subsets.count() < MOST_STATES && bytes < room / 2 {
            return Ok(kept);
        }
        let kept = self.subsets.retain(kept);
        self.rows.clear();
        self.wide.clear();
        self.starts.fill([UNKNOWN; 2]);
        self.generation += 1;
        self.add_rows(lexer);
        Ok(kept)
    }
}

/// The class and the pattern of a text that just the `accepted` patterns match.
pub(super) fn read(lexer: &Lexer, accepted: impl Iterator<Item = u32> + Clone) -> (Class, u32) {
    let Some(reading) = lexer.patterns.read(accepted) else { return (0, NO_PATTERN) };
    let is_skipped = lexer.patterns.get(reading.patterns[0]).action == Action::Skip;
    (if is_skipped { SKIPPED } else { lexer.class_of(&reading.terminals) }, reading.patterns[0])
}

/// Charges the threads of a closure to a meter.
pub(super) fn spending(meter: &mut Meter) -> impl FnMut(usize) -> Result<(), LimitError> {
    let mut threads = 0;
    move |more| {
        threads += more;
        meter.ensure_room(threads, BYTES_PER_THREAD)?;
        meter.spend(4 * more)
    }
}

/// The character that valid UTF-8 starts with, which is not ASCII.
fn decode(text: &[u8]) -> Letter {
    letters_starting_with(&text[..text[0].leading_ones() as usize]).0
}

/// The code points whose UTF-8 starts with `begun`, which is a lead byte and what follows it.
pub(super) fn letters_starting_with(begun: &[u8]) -> Letters {
    let codes = crate::run::codes_starting_with(begun[0], &begun[1..]);
    (*codes.start(), (*codes.end()).min(char::MAX.into()))
}
