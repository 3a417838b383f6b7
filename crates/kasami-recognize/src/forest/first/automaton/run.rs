//! Reads an input, and logs the transitions that it takes.

use kasami_limits::{LimitError, Meter};

use super::cache::{Cache, Cell, END};
use super::log::Entry;
use super::state::{LevelId, State, View};
use super::step::step;
use crate::forest::first::first_alternative;
use crate::forest::layout::Layout;
use crate::tables::{Alphabet, Class};
use crate::tree::{Input, Steps};

/// The steps between two looks at the limits.
const BLOCK: usize = 512;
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
    #[inline(never)]
    fn read(
        &mut self,
        mut row: u32,
        end: u32,
        step_at: impl Fn(u32) -> (Class, u32),
    ) -> Result<Vec<Entry>, Stop> {
        // A choice by the first alternative finds its way about the log by counting steps.
        let logs_all = first_alternative::applies(self.layout);
        let (mut log, mut block) = (Vec::new(), [Entry { transition: 0, position: 0 }; BLOCK]);
        let (mut position, mut last) = (0, u32::MAX);
        while position < end {
            let (mut count, block_end) = (0, end.min(position.saturating_add(BLOCK as u32)));
            while position < block_end {
                let (class, after) = step_at(position);
                let cell = self.step(row, class, position)?;
                // A transition that repeats is logged once, and without a branch.
                block[count % BLOCK] = Entry { transition: cell.index, position };
                count += usize::from(logs_all | (cell.index != last));
                (row, last, position) = (cell.next, cell.index, after);
            }
            if log.capacity() - log.len() <= count {
                let more = (log.capacity() / 2).max(count + 1);
                self.meter.reserve(&mut log, more)?;
            }
            log.extend_from_slice(&block[..count]);
            self.meter.set_progress(position.into(), end.into());
            self.meter.spend(BLOCK)?;
            self.meter.ensure_room(self.stack.capacity(), size_of::<LevelId>())?;
            self.work_left(position)?;
        }
        let transition = self.step(row, END, end)?.index;
        log.push(Entry { transition, position });
        Ok(log)
    }

    /// Takes a step, and gives the next row with the transition.
    #[inline(always)]
    fn step(&mut self, row: u32, class: Class, position: u32) -> Result<Cell, Stop> {
        let mut cell = self.cache.cell(row, class);
        while cell.next >= Cell::PROBE {
            cell = match cell.next {
                Cell::PROBE => {
                    self.work += 1;
                    self.cache.follow(cell.index, &self.stack)
                }
                Cell::EDIT => {
                    let edit = &self.cache.edits[cell.index as usize];
                    self.stack.truncate(self.stack.len() - edit.pops as usize);
                    for index in edit.pushes.0..edit.pushes.1 {
                        self.stack.push(self.cache.pushed[index as usize]);
                    }
                    return Ok(edit.then);
                }
                _ => self.miss(row, class, position)?,
            };
        }
        Ok(cell)
    }

    #[cold]
    fn miss(&mut self, row: u32, class: Class, position: u32) -> Result<Cell, Stop> {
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
        let cell = self.cache.insert((row, class), (&view.probes, &self.stack), outcome);
        self.work += work;
        self.meter.charge(self.cache.bytes().saturating_sub(bytes))?;
        self.meter.spend(16 * work)?;
        Ok(cell)
    }

    fn work_left(&self, position: u32) -> Result<usize, Stop> {
        let allowed = (position as usize).saturating_mul(WORK_PER_STEP).saturating_add(FREE_WORK);
        allowed.checked_sub(self.work).ok_or(Stop::GaveUp)
    }
}
