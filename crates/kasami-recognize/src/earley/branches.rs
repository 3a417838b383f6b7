//! Tries many continuations of one input side by side, for error recovery.
//!
//! Branches share their frames in an interned tree that grows out of the machine's stack. So a
//! branch is two numbers, however deep the input nests, and equal branches are one value.

use kasami_limits::{Budget, LimitError};
use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::link::{Action, ListId, Row};
use super::program::Program;
use crate::next_step::NextStep;
use crate::tables::Class;

/// What a cached step costs here, in the rough nanoseconds of `work`.
const STEP: usize = 15;

/// Up to the height of the machine's stack, so many of its frames. Beyond that, a push.
pub(super) type StackId = u32;

/// The state after some input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Branch {
    row: Row,
    pub(super) stack: StackId,
}

/// The branches from the place where a machine stands. The cache is not rebuilt while they live.
pub(crate) struct Branches<'m> {
    pub(super) program: &'m Program,
    pub(super) automaton: &'m mut Automaton,
    pub(super) budget: &'m Budget<'m>,
    root: Branch,
    /// The stack below each push, and its frame.
    pushes: Vec<(StackId, ListId)>,
    ids: FxHashMap<(StackId, ListId), StackId>,
}

impl Branch {
    /// A number for all that decides which steps can come next.
    pub(crate) fn state(self) -> u32 {
        self.row
    }
}

impl<'m> Branches<'m> {
    pub(super) fn new(
        program: &'m Program,
        automaton: &'m mut Automaton,
        budget: &'m Budget<'m>,
    ) -> Self {
        let root = Branch { row: automaton.row, stack: automaton.stack.frames.len() as StackId };
        Self { program, automaton, budget, root, pushes: Vec::new(), ids: FxHashMap::default() }
    }

    /// Where the machine stands.
    pub(crate) fn root(&self) -> Branch {
        self.root
    }

    /// The branch after one more step, unless no sentence goes on so.
    #[inline]
    pub(crate) fn step(
        &mut self,
        from: Branch,
        class: Class,
    ) -> Result<Option<Branch>, LimitError> {
        self.spend(STEP)?;
        let mut link = self.automaton.link_on(self.program, from.row, class, self.budget)?;
        let mut stack = from.stack;
        loop {
            match link.action() {
                Action::Move(row) => return Ok(Some(Branch { row, stack })),
                Action::Push(index) => {
                    let (frame, row) = self.automaton.table.pushes[index];
                    return Ok(Some(Branch { row, stack: self.push(stack, frame) }));
                }
                Action::Pop(set) => {
                    let (below, frame) = self.top(stack);
                    (link, stack) =
                        match self.automaton.pop_one(self.program, set, frame, self.budget)? {
                            Some(link) => (link, below),
                            None => {
                                let (height, pushed) = self.split(stack);
                                let frames =
                                    [&self.automaton.stack.frames[..height], &pushed].concat();
                                (
                                    self.automaton.pop_all(
                                        self.program,
                                        set,
                                        &frames,
                                        self.budget,
                                    )?,
                                    0,
                                )
                            }
                        };
                }
                Action::Dead | Action::Unknown => return Ok(None),
            }
        }
    }

    /// Whether the input up to a branch is a sentence.
    pub(crate) fn accepts(&self, branch: Branch) -> bool {
        self.automaton.sets.accepts(self.set(branch))
    }

    /// The sorted steps with which some sentence goes on.
    pub(crate) fn expected(&mut self, branch: Branch) -> Vec<NextStep> {
        let set = self.set(branch);
        self.automaton.sets.expected(self.program, set)
    }

    /// The machine's work, which now counts cached steps too.
    pub(crate) fn work(&self) -> u64 {
        self.automaton.sets.work.done()
    }

    /// Counts work, and looks at the limits now and then.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), LimitError> {
        self.automaton.sets.work.add(work);
        if self.automaton.sets.work.take_check() { self.budget.check() } else { Ok(()) }
    }

    /// Moves the machine to a branch.
    pub(crate) fn commit(self, branch: Branch) -> Result<(), LimitError> {
        let (height, pushed) = self.split(branch.stack);
        self.automaton.stack.truncate(height);
        self.automaton.stack.frames.extend(pushed);
        self.automaton.row = branch.row;
        self.automaton.make_room(self.program, self.budget)
    }

    pub(super) fn set(&self, branch: Branch) -> ListId {
        self.automaton.table.set_of(&self.program.columns, branch.row)
    }

    /// The stack below the top frame, and that frame.
    pub(super) fn top(&self, stack: StackId) -> (StackId, ListId) {
        match stack.checked_sub(self.root.stack + 1) {
            Some(index) => self.pushes[index as usize],
            None => (stack - 1, self.automaton.stack.frames[stack as usize - 1]),
        }
    }

    fn push(&mut self, stack: StackId, frame: ListId) -> StackId {
        if self.automaton.stack.frames.get(stack as usize) == Some(&frame) {
            return stack + 1;
        }
        *self.ids.entry((stack, frame)).or_insert_with(|| {
            self.pushes.push((stack, frame));
            self.root.stack + self.pushes.len() as StackId
        })
    }

    /// How many of the machine's frames a stack has, and those above them.
    fn split(&self, mut stack: StackId) -> (usize, Vec<ListId>) {
        let mut pushed = Vec::new();
        while stack > self.root.stack {
            let (below, frame) = self.top(stack);
            pushed.push(frame);
            stack = below;
        }
        pushed.reverse();
        (stack as usize, pushed)
    }
}
