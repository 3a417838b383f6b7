//! Reads an input, and logs the transitions that it takes.

use std::ops::Range;

use kasami_limits::{LimitError, Meter};

use super::cache::{Cache, Cell, END};
use super::log::Entry;
use super::state::{LevelId, State, View};
use super::step::step;
use crate::forest::first::first_alternative;
use crate::forest::layout::Layout;
use crate::tables::{Alphabet, Class};
use crate::tree::{Input, Steps};

/// The steps that are taken between two writes to the log: one bit of a word for each.
const BLOCK: u32 = u64::BITS;
/// The work that any input may take, and what each step that has been read adds to it. Tame
/// input stays far below that even on a cold cache, and dense input passes it early.
const FREE_WORK: usize = 1 << 16;
const WORK_PER_STEP: usize = 1 << 8;

/// The log of a sentence, or `None` if the work does not stay linear.
pub(super) fn run(
    cache: &mut Cache,
    layout: Layout<'_>,
    start: u32,
    input: &Input<'_>,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<Entry>>, LimitError> {
    let row = cache.row(State { start: Some(start), ..State::default() });
    let byte_classes = cache.byte_classes;
    let mut run = Run { cache, layout, meter, stack: Vec::new(), work: 0 };
    let (bytes, end) = (input.bytes, input.end());
    let log = match &input.steps {
        Steps::Listed(listed) => run.read(row, end, |at| (listed.classes[at as usize], at + 1)),
        Steps::Raw(alphabet) => {
            let last_whole = if input.is_text() { 0x7F } else { u8::MAX };
            run.read(row, end, |at| match bytes[at as usize] {
                byte if byte <= last_whole => (byte_classes[usize::from(byte)], at + 1),
                _ => decode(alphabet, bytes, at),
            })
        }
    };
    match log {
        Ok(log) => Ok(Some(log)),
        Err(Stop::GaveUp) => Ok(None),
        Err(Stop::Limit(error)) => Err(error),
    }
}

/// The class of the character of several bytes at `at`, and its end.
fn decode(alphabet: &Alphabet, bytes: &[u8], at: u32) -> (Class, u32) {
    let end = at + bytes[at as usize].leading_ones();
    let text = bytes.get(at as usize..end as usize).and_then(|bytes| str::from_utf8(bytes).ok());
    let character = text.and_then(|text| text.chars().next()).expect("a sentence is UTF-8");
    (alphabet.class_of_char(character), end)
}

enum Stop {
    GaveUp,
    Limit(LimitError),
}

impl From<LimitError> for Stop {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

/// The transitions at up to 64 positions.
struct Block {
    /// By the low bits of the position. A store whose place depended on what was just loaded
    /// would hold up the next load.
    transitions: [u32; BLOCK as usize],
    /// A bit for each position that needs an entry in the log.
    changes: u64,
    /// The transition that needs none.
    last: u32,
    /// All ones if every step needs one.
    repeat_mask: u32,
}

struct Run<'a, 'm> {
    cache: &'a mut Cache,
    layout: Layout<'a>,
    meter: &'a mut Meter<'m>,
    stack: Vec<LevelId>,
    /// That of the misses, and the levels that cached steps have read.
    work: usize,
}

impl Run<'_, '_> {
    /// `step_at` gives the class of the step at a position, and the position after it.
    fn read(
        &mut self,
        mut row: u32,
        end: u32,
        step_at: impl Fn(u32) -> (Class, u32),
    ) -> Result<Vec<Entry>, Stop> {
        // A choice by the first alternative finds its way about the log by counting steps.
        let logs_all = first_alternative::applies(self.layout);
        let repeat_mask = if logs_all { u32::MAX } else { 0 };
        let mut block = Block { transitions: [0; _], changes: 0, last: u32::MAX, repeat_mask };
        let (mut log, mut position) = (Vec::new(), 0);
        for base in (0..end).step_by(BLOCK as usize) {
            let block_end = end.min(base.saturating_add(BLOCK));
            // An entry may not cover 256 positions.
            if base.is_multiple_of(2 * BLOCK) {
                block.last = u32::MAX;
                self.check(&mut log, position, end)?;
            }
            loop {
                (row, position) = self.cached(row, position..block_end, &mut block, &step_at);
                if position >= block_end {
                    break;
                }
                self.miss(row, step_at(position).0, position)?;
            }
            while block.changes != 0 {
                let offset = block.changes.trailing_zeros();
                log.push(Entry::new(block.transitions[offset as usize], base + offset));
                block.changes &= block.changes - 1;
            }
        }
        while self.cached(row, 0..1, &mut block, &|_| (END, 1)).1 == 0 {
            self.miss(row, END, end)?;
        }
        log.push(Entry::new(block.transitions[0], end));
        Ok(log)
    }

    /// Takes steps for as long as they are cached, and gives the row and the position it came to.
    #[inline(never)]
    fn cached(
        &mut self,
        mut row: u32,
        Range { start: mut position, end }: Range<u32>,
        block: &mut Block,
        step_at: &impl Fn(u32) -> (Class, u32),
    ) -> (u32, u32) {
        let (cache, stack) = (&*self.cache, &mut self.stack);
        let (cells, columns) = (&cache.cells[..], cache.columns);
        let Block { mut changes, mut last, repeat_mask, .. } = *block;
        while position < end {
            let (class, after) = step_at(position);
            let mut cell = if class < columns {
                cells[class as usize..][row as usize]
            } else {
                cache.cell(row, class)
            };
            if cell.next >= Cell::PROBE {
                while cell.next == Cell::PROBE {
                    self.work += 1;
                    cell = cache.follow(cell.index, stack);
                }
                if cell.next == Cell::EDIT {
                    cell = cache.edit(cell.index, stack);
                } else if cell.next == Cell::UNKNOWN.next {
                    break;
                }
            }
            block.transitions[(position % BLOCK) as usize] = cell.index;
            changes |= u64::from(cell.index != last) << (position % BLOCK);
            (row, last, position) = (cell.next, cell.index | repeat_mask, after);
        }
        (block.changes, block.last) = (changes, last);
        (row, position)
    }

    /// Looks at the limits, and makes room in the log for two blocks and the end.
    fn check(&mut self, log: &mut Vec<Entry>, position: u32, end: u32) -> Result<(), Stop> {
        let needed = 2 * BLOCK as usize + 1;
        if log.capacity() - log.len() < needed {
            self.meter.reserve(log, needed.max(log.capacity() / 2).max(end as usize / 4))?;
            self.meter.ensure_room(self.stack.capacity(), size_of::<LevelId>())?;
        }
        self.meter.set_progress(position.into(), end.into());
        self.meter.spend(needed)?;
        self.work_left(position).map(drop)
    }

    #[cold]
    fn miss(&mut self, row: u32, class: Class, position: u32) -> Result<(), Stop> {
        let (most_work, bytes) = (self.work_left(position)?, self.cache.bytes());
        let state = self.cache.state(row).clone();
        let mut view = View::new(&state.levels, &self.stack);
        let outcome = step(
            self.layout,
            &state,
            (class != END).then_some(class),
            (&mut self.cache.levels, &mut view),
            (most_work, self.meter.budget().limits()),
        );
        let outcome = outcome.filter(|_| !self.cache.is_full()).ok_or(Stop::GaveUp)?;
        let work = outcome.work;
        self.cache.insert((row, class), (&view.probes, &self.stack), outcome);
        self.work += work;
        self.meter.charge(self.cache.bytes().saturating_sub(bytes))?;
        self.meter.spend(16 * work)?;
        Ok(())
    }

    fn work_left(&self, position: u32) -> Result<usize, Stop> {
        let allowed = (position as usize).saturating_mul(WORK_PER_STEP).saturating_add(FREE_WORK);
        allowed.checked_sub(self.work).ok_or(Stop::GaveUp)
    }
}
