//! What a lexer looks for, and which of several matches of the same text counts.

use crate::Nfa;

/// The patterns of a lexer, over one automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Patterns {
    /// The automaton of all of them.
    pub nfa: Nfa,
    /// In order of priority. The terminals come first.
    pub patterns: Vec<Pattern>,
    /// For each mode, the patterns that it looks for, in order.
    pub modes: Vec<Vec<u32>>,
    /// Whether a pattern nests, so that the automaton has infinitely many subsets.
    pub is_recursive: bool,
}

/// One thing that a lexer looks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// Its first state. What it matches includes the trailing context.
    pub entry: u32,
    /// What becomes of a match.
    pub action: Action,
    /// The terminal that the rules read it as, if they use it.
    pub terminal: Option<u32>,
    /// The name of its token, unless it has none that the user wrote.
    pub name: Option<String>,
    /// Whether its text is also read as the pattern that would win without it.
    pub is_soft: bool,
    /// Whether it matches only at the start of a line.
    pub at_line_start: bool,
    /// With trailing context, the first state of the token alone, and of the context alone.
    pub parts: Option<(u32, u32)>,
    /// What happens to the mode after a match.
    pub mode_changes: Vec<ModeChange>,
}

/// What becomes of the text that a pattern matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// It is a terminal of the rules. All the terminals that match a text win together.
    Terminal,
    /// It is a terminal of the rules that never wins, and is there for [`Action::EmitTerminal`].
    Shadow,
    /// It is a token.
    Emit,
    /// It is the terminals whose shadows match it.
    EmitTerminal,
    /// The rules do not see it.
    Skip,
    /// It becomes the start of the next token.
    More,
    /// It is no token.
    Reject,
}

/// A change of the lexer's mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModeChange {
    /// Goes to a mode.
    Set(u32),
    /// Saves the mode, and goes to another.
    Push(u32),
    /// Goes to the mode that was saved last.
    Pop,
}

/// How a text is read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// The pattern whose action is taken, and then the others that the text is read as.
    pub patterns: Vec<u32>,
    /// The sorted terminals that the rules may take it for.
    pub terminals: Vec<u32>,
}

impl Patterns {
    /// The pattern with this index.
    #[inline]
    pub fn get(&self, index: u32) -> &Pattern {
        &self.patterns[index as usize]
    }

    /// The (pattern, first state) of each pattern that can match at some place.
    pub fn entries(&self, mode: u32, at_line_start: bool) -> impl Iterator<Item = (u32, u32)> {
        let patterns = self.modes[mode as usize].iter().copied();
        patterns
            .filter(move |&index| at_line_start || !self.get(index).at_line_start)
            .map(|index| (index, self.get(index).entry))
    }

    /// How to read a text that just the `accepted` patterns match, if one of them can win.
    pub fn read(&self, accepted: impl Iterator<Item = u32> + Clone) -> Option<Reading> {
        let has = |action| move |&index: &u32| self.get(index).action == action;
        let mut patterns: Vec<u32> = accepted.clone().filter(has(Action::Terminal)).collect();
        let mut gives_way = patterns.is_empty() || patterns.iter().any(|&it| self.get(it).is_soft);
        for index in accepted.clone() {
            let Pattern { action, is_soft, .. } = *self.get(index);
            if gives_way && !matches!(action, Action::Terminal | Action::Shadow) {
                patterns.push(index);
                gives_way = is_soft;
            }
        }
        if self.get(*patterns.first()?).action == Action::EmitTerminal {
            patterns.extend(accepted.filter(has(Action::Shadow)));
        }
        let mut terminals: Vec<u32> =
            patterns.iter().filter_map(|&index| self.get(index).terminal).collect();
        terminals.sort_unstable();
        terminals.dedup();
        Some(Reading { patterns, terminals })
    }
}
