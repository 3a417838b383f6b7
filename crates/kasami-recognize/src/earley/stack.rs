//! The stack of frames, which can be put back as it was.

use super::link::ListId;

/// The frames that stay allocated between inputs.
const KEPT_FRAMES: usize = 1 << 16;

#[derive(Debug, Default)]
pub(super) struct Stack {
    pub(super) frames: Vec<ListId>,
    /// The frames below this height are still those of the checkpoint.
    floor: usize,
    /// The checkpoint's other frames, from the top down.
    saved: Vec<ListId>,
}

impl Stack {
    pub(super) fn clear(&mut self) {
        self.frames.clear();
        self.frames.shrink_to(KEPT_FRAMES);
    }

    /// Pops frames down to `height`.
    pub(super) fn truncate(&mut self, height: usize) {
        if height < self.floor {
            self.saved.extend(self.frames[height..self.floor].iter().rev());
            self.floor = height;
        }
        self.frames.truncate(height);
    }

    /// Until [`roll_back`](Self::roll_back), frames may leave only by [`truncate`](Self::truncate).
    pub(super) fn checkpoint(&mut self) {
        self.floor = self.frames.len();
    }

    pub(super) fn roll_back(&mut self) {
        self.frames.truncate(std::mem::take(&mut self.floor));
        self.frames.extend(self.saved.drain(..).rev());
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.frames[..])
    }
}
