//! Counts work, so that a loop reads the clock only now and then.

/// The work that a call has done, in units of its own. A check is due after each `STRIDE` of them.
#[derive(Debug)]
pub struct Work<const STRIDE: u64> {
    done: u64,
    next_check: u64,
}

impl<const STRIDE: u64> Work<STRIDE> {
    /// The work so far. Unlike time, it is the same on every run.
    #[inline(always)]
    pub fn done(&self) -> u64 {
        self.done
    }

    /// Counts more work.
    #[inline(always)]
    pub fn add(&mut self, amount: usize) {
        self.done += amount as u64;
    }

    /// Whether the caller must check its [`Budget`](crate::Budget) now. If so, a new stride begins.
    #[inline(always)]
    pub fn take_check(&mut self) -> bool {
        let is_due = self.done >= self.next_check;
        if is_due {
            std::hint::cold_path();
            self.next_check = self.done + STRIDE;
        }
        is_due
    }
}

impl<const STRIDE: u64> Default for Work<STRIDE> {
    fn default() -> Self {
        Self { done: 0, next_check: STRIDE }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_is_due_once_for_each_stride() {
        let mut work = Work::<10>::default();
        let due = [9, 1, 0, 25, 9, 1].map(|amount| {
            work.add(amount);
            work.take_check()
        });
        assert_eq!((due, work.done()), ([false, true, false, true, false, true], 45));
    }
}
