//! The careful search for the longest match at one place.

use kasami_automata::DEAD;
use kasami_limits::{LimitError, Meter};

use super::automaton::{Automaton, read};
use super::cursor::{Attempt, Cursor, Match, NO_PATTERN};
use super::failures::{Failure, SPACING};
use crate::tables::Lexer;

/// How often the end of the input can match within one token.
const MOST_ENDS: usize = 16;

/// What an attempt has come to.
pub(super) enum Found {
    Match(Match),
    /// Nothing matches, though perhaps only because the text ended.
    Nothing {
        ran_out: bool,
    },
    /// That depends on text to come. The cursor keeps the attempt.
    Pending,
}

/// The search at a cursor.
pub(super) struct Longest<'a, 'm> {
    pub(super) lexer: &'a Lexer,
    pub(super) automaton: &'a mut Automaton,
    pub(super) cursor: &'a mut Cursor,
    pub(super) text: &'a [u8],
    pub(super) meter: &'a mut Meter<'m>,
}

impl Longest<'_, '_> {
    /// Begins an attempt, or goes on with the pending one.
    pub(super) fn find(&mut self, is_last: bool) -> Result<Found, LimitError> {
        let generation = self.automaton.generation;
        let Attempt { mut state, mut reached, mut longest, .. } =
            match self.cursor.attempt.take().filter(|attempt| attempt.generation == generation) {
                Some(attempt) => attempt,
                None => self.begin()?,
            };
        let (known, mut failure) = (self.cursor.failures.end(), None);
        while reached < self.text.len() && failure.is_none() {
            let width = self.automaton.width(self.text[reached]);
            state = self.next(state, reached)?;
            if state == DEAD {
                break;
            }
            reached += width;
            longest = self.match_in(state, reached).or(longest);
            if reached <= known {
                failure = self.cursor.failures.find(&self.automaton.subsets, state, reached, width);
            }
        }
        let is_open = state != DEAD && self.automaton.rows[state as usize].is_open;
        let ran_out = is_open && failure.is_none();
        let mut lowest = if failure == Some(Failure::Exact) { 0 } else { u32::MAX };
        if ran_out && !is_last {
            let generation = self.automaton.generation;
            self.cursor.attempt = Some(Attempt { state, generation, reached, longest });
            return Ok(Found::Pending);
        } else if ran_out {
            longest = self.match_at_end(state, &mut lowest)?.or(longest);
        }
        let matched = longest.map_or(self.cursor.at, |longest| longest.end);
        if reached > matched + SPACING {
            self.record_failure(matched, reached, lowest)?;
        }
        Ok(longest.map_or(Found::Nothing { ran_out }, Found::Match))
    }

    fn begin(&mut self) -> Result<Attempt, LimitError> {
        let (state, patterns) = (self.start()?, &self.lexer.patterns);
        let reached = self.cursor.at;
        let longest = self.match_in(state, reached).and_then(|_| {
            let accepted = self.automaton.subsets.accepted(&patterns.nfa, state);
            let changing = accepted.filter(|&index| !patterns.get(index).mode_changes.is_empty());
            let (class, pattern) = read(self.lexer, changing);
            (pattern != NO_PATTERN).then_some(Match { class, pattern, end: reached })
        });
        Ok(Attempt { state, generation: self.automaton.generation, reached, longest })
    }

    fn start(&mut self) -> Result<u32, LimitError> {
        let at_line_start = self.cursor.is_at_line_start(self.text);
        self.automaton.start(self.lexer, self.cursor.mode, at_line_start, self.meter)
    }

    #[inline]
    fn next(&mut self, state: u32, at: usize) -> Result<u32, LimitError> {
        self.meter.tick()?;
        self.automaton.next(self.lexer, state, &self.text[at..], self.meter)
    }

    #[inline]
    fn match_in(&self, state: u32, end: usize) -> Option<Match> {
        let row = &self.automaton.rows[state as usize];
        (row.pattern != NO_PATTERN).then_some(Match { class: row.class, pattern: row.pattern, end })
    }

    /// The first pattern that matches by reading the end of the input. As in ANTLR, it beats those
    /// that stop before the end. `lowest` sinks with the number of open calls.
    fn match_at_end(
        &mut self,
        mut state: u32,
        lowest: &mut u32,
    ) -> Result<Option<Match>, LimitError> {
        let mut best: Option<Match> = None;
        for _ in 0..MOST_ENDS {
            state = self.automaton.next_at_end(self.lexer, state, self.meter)?;
            if state == DEAD {
                break;
            }
            *lowest = self.automaton.subsets.depths(state).0.min(*lowest);
            let found = self.match_in(state, self.text.len());
            best = best.into_iter().chain(found).min_by_key(|found| found.pattern);
        }
        Ok(best)
    }

    /// Reads up to `reached` again, and notes the states after `matched`. What the attempt did
    /// beyond `reached` left at least `lowest` calls open.
    #[cold]
    fn record_failure(
        &mut self,
        matched: usize,
        reached: usize,
        lowest: u32,
    ) -> Result<(), LimitError> {
        let (mut state, start) = (self.start()?, self.cursor.at);
        let mut at = start;
        while at < reached {
            let width = self.automaton.width(self.text[at]);
            state = self.next(state, at)?;
            at += width;
            if at > matched {
                let (known, subsets) =
                    (self.cursor.failures.record(start), &self.automaton.subsets);
                known.add(subsets, state, at, width);
                if self.lexer.patterns.is_recursive {
                    known.add_nested(subsets, state, at);
                }
                self.meter.afford(known.bytes() as u64)?;
            }
        }
        let known = self.cursor.failures.record(start);
        known.return_to(lowest);
        known.settle();
        Ok(())
    }

    /// Where the token ends within a match of it and its trailing context: as late as it can.
    pub(super) fn before_context(
        &mut self,
        found: Match,
        (token, context): (u32, u32),
    ) -> Result<usize, LimitError> {
        let ends = self.ends_of((found.pattern, token), self.cursor.at, found.end)?;
        for &end in ends.iter().rev() {
            if self.ends_of((found.pattern, context), end, found.end)?.last() == Some(&found.end) {
                return Ok(end);
            }
        }
        Ok(found.end)
    }

    /// The ends of the matches of one part of a pattern, from `at` up to `limit`.
    fn ends_of(
        &mut self,
        entry: (u32, u32),
        mut at: usize,
        limit: usize,
    ) -> Result<Vec<usize>, LimitError> {
        let mut state = self.automaton.enter(self.lexer, [entry], self.meter)?;
        let mut ends = Vec::new();
        while state != DEAD {
            let mut matches = self.match_in(state, at).is_some();
            if at == limit {
                if !matches && at == self.text.len() {
                    matches = self.match_at_end(state, &mut 0)?.is_some();
                }
                ends.extend(matches.then_some(at));
                break;
            }
            ends.extend(matches.then_some(at));
            state = self.next(state, at)?;
            at += self.automaton.width(self.text[at]);
        }
        Ok(ends)
    }
}
