//! The fast path: tokens that end where the automaton stops, over transitions that are cached.

use super::automaton::{FINISHED, Row};
use super::cursor::Lexeme;

/// Emits the tokens from `at` on, each from the state `start`, until one needs more care or `emit`
/// says no. Returns where the next token starts, and whether `emit` wants it.
///
/// No mark is the index of a row, so one bounds check tells a state from all of them.
#[inline(always)]
pub(super) fn run(
    rows: &[Row],
    start: u16,
    text: &[u8],
    mut at: usize,
    emit: &mut impl FnMut(Lexeme) -> bool,
) -> (usize, bool) {
    let Some(first_row) = rows.get(usize::from(start)) else { return (at, true) };
    let Some(mut byte) = text.get(at).copied() else { return (at, true) };
    loop {
        // The first step is taken apart, so that no token is empty.
        let mut state = first_row.next[usize::from(byte)];
        let Some(mut row) = rows.get(usize::from(state)) else { return (at, true) };
        let mut end = at;
        let mark = 'token: loop {
            // While the state stays, no load waits for another: the branch is predicted.
            let next = loop {
                end += 1;
                let Some(&next_byte) = text.get(end) else { return (at, true) };
                byte = next_byte;
                let next = row.next[usize::from(byte)];
                if next != state {
                    break next;
                }
            };
            match rows.get(usize::from(next)) {
                Some(next_row) => (state, row) = (next, next_row),
                None => break 'token next,
            }
        };
        if mark != FINISHED {
            return (at, true);
        }
        if !emit(Lexeme { class: row.class, pattern: row.pattern, start: at, end }) {
            return (end, false);
        }
        at = end;
    }
}
