//! What an input can become that ends within a token, or in one that could go on.

use std::collections::BTreeSet;

use kasami_automata::{Action, END, Search};
use kasami_limits::{LimitError, Meter};

use super::Scanner;
use super::automaton::{letters_starting_with, spending};
use super::cursor::{Lexeme, SKIPPED};
use super::longest::{Found, Longest};
use crate::run::Buffered;
use crate::tables::{Class, Lexer, NO_CLASS};

/// After a look at so many threads, every pattern that is still alive counts as possible.
const MOST_THREADS: usize = 8192;

/// The end of the text so far. Its questions move the scanner's cursor, but not the engines.
pub(super) struct Outlook<'a> {
    pub(super) lexer: &'a Lexer,
    pub(super) tokens: &'a mut Buffered<Class>,
    pub(super) text: &'a [u8],
    /// The start of a character, after the text.
    pub(super) partial: &'a [u8],
}

/// Adds a token to a path. Returns whether a rule might take it.
fn extend(path: &mut Vec<Class>, lexeme: Lexeme) -> bool {
    path.extend((lexeme.class != SKIPPED).then_some(lexeme.class));
    lexeme.class != NO_CLASS
}

/// Whether the input is a sentence, were it to end here.
pub(super) fn is_sentence(
    it: &mut Outlook,
    scanner: &mut Scanner,
    meter: &mut Meter,
) -> Result<bool, LimitError> {
    let mut path = Vec::new();
    Ok(it.partial.is_empty()
        && scanner.scan(it.lexer, it.text, true, meter, &mut |token| extend(&mut path, token))?
        && it.tokens.peek(&path)?.is_some_and(|(_, ends)| ends))
}

/// Whether some sentence goes on from the input.
pub(super) fn goes_on(
    it: &mut Outlook,
    scanner: &mut Scanner,
    meter: &mut Meter,
) -> Result<bool, LimitError> {
    Ok(next_classes(it, scanner, 1, meter)?.is_some())
}

/// The classes that the next token can have.
pub(super) fn expected(
    it: &mut Outlook,
    scanner: &mut Scanner,
    meter: &mut Meter,
) -> Result<Vec<Class>, LimitError> {
    Ok(next_classes(it, scanner, usize::MAX, meter)?.unwrap_or_default())
}

/// It stops looking when it has `enough`, and is `None` if no sentence starts with the input.
fn next_classes(
    it: &mut Outlook,
    scanner: &mut Scanner,
    enough: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<Class>>, LimitError> {
    let (Outlook { lexer, text, .. }, mut path) = (&*it, Vec::new());
    let (lexer, text) = (*lexer, *text);
    while scanner.scan(lexer, text, false, meter, &mut |token| extend(&mut path, token))? {
        let ahead = it.tokens.peek(&path)?;
        let Some((expected, _)) = ahead.filter(|(next, ends)| *ends || !next.is_empty()) else {
            break;
        };
        let Scanner { automaton, cursor, .. } = scanner;
        if cursor.token_start() == text.len() && it.partial.is_empty() {
            return Ok(Some(expected));
        }
        let found = Longest { lexer, automaton, cursor, text, meter }.find(false)?;
        let (Found::Pending, Some(attempt)) = (found, cursor.attempt.take()) else { break };
        if let Some(classes) = it.may_become(scanner, attempt.state, expected, enough, meter)? {
            return Ok(Some(classes));
        }
        // The text to come may also end the attempt, and leave the longest match so far.
        let rejects = |pattern| lexer.patterns.get(pattern).action == Action::Reject;
        let Some(longest) = attempt.longest.filter(|found| !rejects(found.pattern)) else { break };
        if scanner.take(lexer, text, longest, meter)?.is_some_and(|it| !extend(&mut path, it)) {
            break;
        }
    }
    Ok(None)
}

impl Outlook<'_> {
    /// Those of the `expected` classes that an attempt in `state` can end in. It is all of them if
    /// the text may be skipped, or be a part of a later token, and `None` if nothing fits.
    fn may_become(
        &self,
        scanner: &mut Scanner,
        state: u32,
        expected: Vec<Class>,
        enough: usize,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Class>>, LimitError> {
        let (patterns, subsets) = (&self.lexer.patterns, &mut scanner.automaton.subsets);
        let is_expected = |terminal: &u32| expected.binary_search(&(terminal + 1)).is_ok();
        let is_unseen = |index| matches!(patterns.get(index).action, Action::Skip | Action::More);
        let (mut search, mut classes, mut looked_at) = (Search::default(), BTreeSet::new(), 0);
        let mut states = Vec::from_iter(self.partial.is_empty().then_some(state));
        let first =
            if self.partial.is_empty() { (0, END) } else { letters_starting_with(self.partial) };
        search.begin(state, first);
        loop {
            looked_at += states.iter().map(|&it| subsets.threads(it).len()).sum::<usize>();
            let is_exhausted = looked_at > MOST_THREADS;
            let winners: Vec<u32> = match is_exhausted {
                true => subsets.threads(state).iter().map(|thread| thread.pattern).collect(),
                false => (states.iter())
                    .filter_map(|&state| patterns.read(subsets.accepted(&patterns.nfa, state)))
                    .flat_map(|reading| reading.patterns)
                    .collect(),
            };
            if winners.iter().copied().any(is_unseen) {
                return Ok(Some(expected));
            }
            let terminals = winners.iter().filter_map(|&index| patterns.get(index).terminal);
            classes.extend(terminals.filter(is_expected).map(|terminal| terminal + 1));
            let is_wanted = |index| {
                let terminal = patterns.get(index).terminal.filter(is_expected);
                is_unseen(index) || terminal.is_some_and(|it| !classes.contains(&(it + 1)))
            };
            if is_exhausted || classes.len() >= enough {
                break;
            }
            match search.advance(&patterns.nfa, subsets, is_wanted, spending(meter))? {
                Some(found) => states = found,
                None => break,
            }
        }
        Ok((!classes.is_empty()).then(|| classes.into_iter().collect()))
    }
}
