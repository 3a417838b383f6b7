//! The ids of lists and states, and the transitions between them.

/// A context, a set or a frame. A list is younger, and has a larger id, than its items' contexts.
pub(super) type ListId = u32;

/// A state, as the offset of its first cell.
pub(super) type Row = u32;

/// Where a transition leads, packed so that a plain move is just the new [`Row`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Link(u32);

/// A [`Link`], unpacked.
pub(super) enum Action {
    Move(Row),
    /// Push a frame and move: the index of both in the table's pushes.
    Push(usize),
    /// Pop a frame, and put it in the holes of this set.
    Pop(ListId),
    Dead,
    Unknown,
}

impl Link {
    pub(super) const UNKNOWN: Self = Self(u32::MAX);
    pub(super) const DEAD: Self = Self(u32::MAX - 1);
    /// No row is as large as this.
    pub(super) const ROWS: usize = Self::PUSH as usize;
    const PUSH: u32 = 1 << 30;
    const POP: u32 = 2 << 30;
    const STUCK: u32 = 3 << 30;

    pub(super) fn to(row: Row) -> Self {
        Self(row)
    }

    pub(super) fn push(index: usize) -> Self {
        Self(Self::PUSH + index as u32)
    }

    /// No transition, but the set of a row, which keeps it in its last cell.
    pub(super) fn holding(set: ListId) -> Self {
        Self(set)
    }

    pub(super) fn held(self) -> ListId {
        self.0
    }

    pub(super) fn pop(set: ListId) -> Self {
        Self(Self::POP + set)
    }

    #[inline(always)]
    pub(super) fn action(self) -> Action {
        match self.0 {
            ..Self::PUSH => Action::Move(self.0),
            Self::PUSH..Self::POP => Action::Push((self.0 - Self::PUSH) as usize),
            Self::POP..Self::STUCK => Action::Pop(self.0 - Self::POP),
            u32::MAX => Action::Unknown,
            _ => Action::Dead,
        }
    }
}
