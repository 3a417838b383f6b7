//! Reads the lexer in tables of format 2. It is these fields, in this order:
//!
//! | field | encoding |
//! |---|---|
//! | sets of letters | list of lists of (first, last − first) |
//! | states | list of: 0 to return; (1, set, then) to read; (2, entry, then) to call; (3, or 4 if non-greedy, list of targets) to fork |
//! | patterns | list of (entry, index in [`ACTIONS`], 1 if soft + 2 if at the start of a line, terminal, name, parts, changes of mode) |
//! | modes | list of lists of patterns |
//! | whether it is recursive | 0 or 1 |
//! | terminals | list of (text, 1 if it is a token's name) |
//! | overlaps | list of lists of terminals |
//!
//! A pattern's terminal, name and parts are each a list of at most one. A change of mode is 0 to
//! pop, 2 × mode + 1 to set, and 2 × mode + 2 to push.

use kasami_automata::{Action, Letters, ModeChange, Nfa, Pattern, Patterns, State};

use super::decode::Decoder;
use super::{Lexer, TokenName};

/// The actions, by their number in the tables.
pub const ACTIONS: [Action; 7] = [
    Action::Terminal,
    Action::Shadow,
    Action::Emit,
    Action::EmitTerminal,
    Action::Skip,
    Action::More,
    Action::Reject,
];

impl Decoder<'_> {
    pub(super) fn lexer(&mut self) -> Option<Lexer> {
        let sets = self.list(|rest| rest.list(Self::letters))?;
        let patterns = Patterns {
            nfa: Nfa { sets, states: self.list(Self::state)? },
            patterns: self.list(Self::pattern)?,
            modes: self.list(Self::numbers)?,
            is_recursive: self.number()? == 1,
        };
        let name =
            |rest: &mut Self| Some(TokenName { text: rest.text()?, is_token: rest.number()? == 1 });
        Some(Lexer { patterns, terminals: self.list(name)?, overlaps: self.list(Self::numbers)? })
    }

    fn letters(&mut self) -> Option<Letters> {
        let first = self.number()?;
        Some((first, first.checked_add(self.number()?)?))
    }

    fn state(&mut self) -> Option<State> {
        Some(match self.number()? {
            0 => State::Return,
            1 => State::Read { set: self.number()?, then: self.number()? },
            2 => State::Call { entry: self.number()?, then: self.number()? },
            kind => State::Fork { targets: self.numbers()?, non_greedy: kind == 4 },
        })
    }

    fn pattern(&mut self) -> Option<Pattern> {
        let (entry, action, flags) = (self.number()?, self.one_of(&ACTIONS)?, self.number()?);
        Some(Pattern {
            entry,
            action,
            is_soft: flags & 1 != 0,
            at_line_start: flags & 2 != 0,
            terminal: self.numbers()?.pop(),
            name: self.list(Self::text)?.pop(),
            parts: self.list(|rest| Some((rest.number()?, rest.number()?)))?.pop(),
            mode_changes: self.list(Self::mode_change)?,
        })
    }

    fn mode_change(&mut self) -> Option<ModeChange> {
        Some(match self.number()? {
            0 => ModeChange::Pop,
            code if code & 1 == 1 => ModeChange::Set(code / 2),
            code => ModeChange::Push(code / 2 - 1),
        })
    }
}
