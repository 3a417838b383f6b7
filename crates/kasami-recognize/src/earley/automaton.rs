//! The pushdown automaton: follows cached transitions, and works out the missing ones.

use kasami_limits::{Budget, LimitError};

use super::link::{Action, Link, ListId, Row};
use super::lists::{EMPTY, Item};
use super::loops::SHORTEST_INTERVAL;
use super::program::Program;
use super::recursion::Sharing;
use super::stack::Stack;
use super::step::Sets;
use super::table::Table;
use super::work::{MISS, cache_limit, ensure_memory};
use crate::tables::Class;

/// The numbers of states from which more rules are shared.
const STATES_FOR_RECURSIVE: usize = 600;
const STATES_FOR_ALL: usize = 30_000;

#[derive(Debug)]
pub(super) struct Automaton {
    pub(super) sets: Sets,
    pub(super) table: Table,
    pub(super) stack: Stack,
    /// The current state.
    pub(super) row: Row,
    pub(super) least_sharing: Sharing,
    /// Earlier states to go back to: the frames of each, and then its set.
    pub(super) saved: Vec<Vec<ListId>>,
    /// The single steps that are taken between two looks for a loop.
    pub(super) interval: usize,
    /// Whether the last run of cached steps was short, as the next is then likely to be.
    pub(super) was_soon_stuck: bool,
    /// The bytes of the lists that the last rebuild of the cache kept.
    kept: usize,
}

impl Automaton {
    /// An automaton in a state that takes no input.
    pub(super) fn new(program: &Program) -> Self {
        let mut table = Table::default();
        let row = table.add_row(&program.columns, EMPTY);
        let (sets, stack) = (Sets::new(program), Stack::default());
        Self {
            sets,
            table,
            stack,
            row,
            least_sharing: Sharing::Brackets,
            saved: Vec::new(),
            interval: SHORTEST_INTERVAL,
            was_soon_stuck: false,
            kept: 0,
        }
    }

    #[inline]
    pub(super) fn begin(
        &mut self,
        program: &Program,
        start: u32,
        budget: &Budget<'_>,
    ) -> Result<(), LimitError> {
        self.stack.clear();
        self.sets.work = Default::default();
        self.kept = 0;
        match self.table.starts.get(&start) {
            Some(&row) if self.cached_bytes() as u64 <= cache_limit(budget) => self.row = row,
            _ => self.begin_cold(program, start, budget)?,
        }
        Ok(())
    }

    #[cold]
    fn begin_cold(
        &mut self,
        program: &Program,
        start: u32,
        budget: &Budget<'_>,
    ) -> Result<(), LimitError> {
        if self.cached_bytes() as u64 > cache_limit(budget) {
            *self = Self { least_sharing: self.least_sharing, ..Self::new(program) };
        }
        self.sets.kernel.clear();
        self.sets.kernel.push(Item::new(program.starts[start as usize], EMPTY));
        let (set, _) = self.sets.close(program, budget)?;
        self.row = self.row_of(program, set);
        self.table.starts.insert(start, self.row);
        Ok(())
    }

    /// The current set.
    pub(super) fn set(&self, program: &Program) -> ListId {
        self.table.set_of(&program.columns, self.row)
    }

    /// Takes one step, or says that no sentence goes on so and stays.
    pub(super) fn step(
        &mut self,
        program: &Program,
        class: Class,
        budget: &Budget<'_>,
    ) -> Result<bool, LimitError> {
        let link = self.link_on(program, self.row, class, budget)?;
        self.follow(program, link, budget)
    }

    /// Works out every cell of a row.
    #[cold]
    pub(super) fn fill_row(
        &mut self,
        program: &Program,
        row: Row,
        budget: &Budget<'_>,
    ) -> Result<(), LimitError> {
        for class in 0..program.columns.classes {
            self.link_on(program, row, class, budget)?;
        }
        self.make_room(program, budget)
    }

    pub(super) fn link_on(
        &mut self,
        program: &Program,
        row: Row,
        class: Class,
        budget: &Budget<'_>,
    ) -> Result<Link, LimitError> {
        let mut link = self.table.step(&program.columns, row, class);
        if link == Link::UNKNOWN {
            self.sets.scan(program, self.table.set_of(&program.columns, row), class);
            link = self.link_to_kernel(program, budget)?;
            self.table.set_step(&program.columns, row, class, link);
        }
        Ok(link)
    }

    /// Follows a known link through its pops and its push to a state, unless it is dead.
    pub(super) fn follow(
        &mut self,
        program: &Program,
        mut link: Link,
        budget: &Budget<'_>,
    ) -> Result<bool, LimitError> {
        loop {
            link = match link.action() {
                Action::Move(row) => {
                    self.row = row;
                    return Ok(true);
                }
                Action::Push(index) => {
                    let (frame, row) = self.table.pushes[index];
                    self.stack.frames.push(frame);
                    Link::to(row)
                }
                Action::Pop(set) => self.pop(program, set, budget)?,
                Action::Dead | Action::Unknown => return Ok(false),
            }
        }
    }

    fn pop(
        &mut self,
        program: &Program,
        set: ListId,
        budget: &Budget<'_>,
    ) -> Result<Link, LimitError> {
        let top = self.stack.frames.len() - 1;
        if let Some(link) = self.pop_one(program, set, self.stack.frames[top], budget)? {
            self.stack.truncate(top);
            return Ok(link);
        }
        let frames = self.stack.frames.clone();
        self.stack.truncate(0);
        self.pop_all(program, set, &frames, budget)
    }

    /// Where `set` leads with `frame` in its holes, unless it is too large to take one frame at a time.
    #[inline]
    pub(super) fn pop_one(
        &mut self,
        program: &Program,
        set: ListId,
        frame: ListId,
        budget: &Budget<'_>,
    ) -> Result<Option<Link>, LimitError> {
        let cached = self.table.pop(set, frame);
        if cached.is_some() || self.sets.fill(program, set, frame, program.most_rewritten).is_none()
        {
            return Ok(cached);
        }
        let link = self.link_to_kernel(program, budget)?;
        self.table.set_pop(set, frame, link);
        Ok(Some(link))
    }

    /// Where a large set leads. That is not cached: it depends on the whole stack.
    pub(super) fn pop_all(
        &mut self,
        program: &Program,
        set: ListId,
        frames: &[ListId],
        budget: &Budget<'_>,
    ) -> Result<Link, LimitError> {
        self.sets.flatten(program, set, frames, budget)?;
        self.link_to_kernel(program, budget)
    }

    /// Closes the kernel, and decides how to reach that set.
    fn link_to_kernel(
        &mut self,
        program: &Program,
        budget: &Budget<'_>,
    ) -> Result<Link, LimitError> {
        self.sets.work.add(MISS);
        if self.sets.kernel.is_empty() {
            return Ok(Link::DEAD);
        }
        let (set, needs_frame) = self.sets.close(program, budget)?;
        if needs_frame {
            return Ok(Link::pop(set));
        }
        if self.sets.lists.get(set).link == Link::UNKNOWN {
            let link = match self.sets.split(program, set, self.sharing()) {
                Some((top, frame)) => {
                    let row = self.row_of(program, top);
                    self.table.add_push(frame, row)
                }
                None => Link::to(self.row_of(program, set)),
            };
            self.sets.lists.get_mut(set).link = link;
        }
        Ok(self.sets.lists.get(set).link)
    }

    /// Few states run fastest with few pushes. Many states cost more in misses than pushes do.
    fn sharing(&self) -> Sharing {
        self.least_sharing.max(match self.table.rows() {
            ..STATES_FOR_RECURSIVE => Sharing::Brackets,
            STATES_FOR_RECURSIVE..STATES_FOR_ALL => Sharing::Recursive,
            _ => Sharing::All,
        })
    }

    pub(super) fn row_of(&mut self, program: &Program, set: ListId) -> Row {
        let row = &mut self.sets.lists.get_mut(set).row;
        *row.get_or_insert_with(|| self.table.add_row(&program.columns, set))
    }

    /// Rebuilds the cache if it is full. It may always grow as large as the live state, which pays
    /// for the time that a rebuild takes.
    pub(super) fn make_room(
        &mut self,
        program: &Program,
        budget: &Budget<'_>,
    ) -> Result<(), LimitError> {
        let room = cache_limit(budget).max((self.kept + self.stack.bytes()) as u64);
        if self.cached_bytes() as u64 > self.kept as u64 + room || self.table.is_full() {
            self.rebuild(program);
        }
        self.ensure_memory(budget)
    }

    /// Fails unless the live state fits, with as much again for the cache that it may need.
    pub(super) fn ensure_memory(&self, budget: &Budget<'_>) -> Result<(), LimitError> {
        ensure_memory(budget, 2 * (self.kept + self.stack.bytes()) as u64)
    }

    #[cold]
    fn rebuild(&mut self, program: &Program) {
        self.sets.work.add(self.bytes() / 4);
        let set = self.set(program);
        self.stack.frames.push(set);
        self.stack.frames.extend(self.saved.iter().flatten());
        self.sets.lists.keep_only(&mut self.stack.frames);
        for saved in self.saved.iter_mut().rev() {
            *saved = self.stack.frames.split_off(self.stack.frames.len() - saved.len());
        }
        let set = self.stack.frames.pop().expect("it was just pushed");
        self.sets.predictions = Default::default();
        self.table.clear();
        self.row = self.row_of(program, set);
        self.kept = self.sets.lists.bytes();
    }

    fn cached_bytes(&self) -> usize {
        self.sets.bytes() + self.table.bytes()
    }

    pub(super) fn bytes(&self) -> usize {
        self.cached_bytes() + self.stack.bytes()
    }
}
