//! Where the lexer stands in a text that is being written.
//!
//! The lexer reads on past the end of a token as long as some pattern does, and takes a longer
//! match if it finds one. So each token leaves a *scan* behind, which must die without a match.

use kasami_automata::{END, Interner, ModeChange};

use super::dfa::{Dfa, KindId, Role};
use super::texts::Texts;

const LINE_FEED: u32 = '\n' as u32;

/// All that the rest of a text depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Place {
    /// How many tokens are written.
    pub(super) tokens: usize,
    mode: u32,
    /// The stack of modes, in [`ModeStacks`].
    saved: u32,
    /// The last character, if it matters: a line feed or the end of the input.
    last: Option<u32>,
    /// Whether the last match is only the start of a token.
    is_within_token: bool,
    scans: Vec<Scan>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Scan {
    state: u32,
    /// For a token with trailing context, its kind, and whether it is the longest match so far.
    context: Option<(KindId, bool)>,
}

/// A stack is empty, or a mode and the stack below it.
pub(super) struct ModeStacks(Interner<u32>);

impl ModeStacks {
    pub(super) fn new() -> Self {
        let mut stacks = Interner::default();
        stacks.intern(&[]);
        Self(stacks)
    }
}

impl Place {
    pub(super) const FIRST: Self = Self {
        tokens: 0,
        mode: 0,
        saved: 0,
        last: Some(LINE_FEED),
        is_within_token: false,
        scans: Vec::new(),
    };

    pub(super) fn is_at_line_start(&self) -> bool {
        self.last == Some(LINE_FEED)
    }

    /// The state in which the next match begins.
    pub(super) fn start(&self, dfa: &Dfa) -> u32 {
        dfa.starts[self.mode as usize][usize::from(self.is_at_line_start())]
    }

    /// The states of the scans that are still alive.
    pub(super) fn scans(&self) -> impl Iterator<Item = u32> {
        self.scans.iter().map(|scan| scan.state)
    }

    /// After one more character, unless a scan finds a longer match or misses its context.
    pub(super) fn read(&self, dfa: &Dfa, letter: u32) -> Option<Self> {
        let scans = self.advance(dfa, letter).filter(|_| self.last != Some(END))?;
        let last = Some(letter).filter(|&letter| letter == END || letter == LINE_FEED);
        Some(Self { scans, last, ..*self })
    }

    /// After a match of some kind whose text led to `state`, unless it pops a mode too many.
    pub(super) fn end_match(
        mut self,
        texts: &Texts,
        (id, state): (KindId, u32),
        ModeStacks(stacks): &mut ModeStacks,
    ) -> Option<Self> {
        let (kind, has_matched) = (&texts.dfa.kinds[id], texts.dfa.kind_of(state) == Some(id));
        self.scans
            .push(Scan { state, context: texts.has_context(id).then_some((id, has_matched)) });
        self.scans.sort_unstable();
        self.scans.dedup();
        for &change in &kind.mode_changes {
            (self.mode, self.saved) = match change {
                ModeChange::Set(mode) => (mode, self.saved),
                ModeChange::Push(mode) => (mode, stacks.intern(&[self.mode, self.saved])),
                ModeChange::Pop => <[u32; 2]>::try_from(stacks.get(self.saved)).ok()?.into(),
            };
        }
        self.tokens += usize::from(matches!(kind.role, Role::Token(_)));
        self.is_within_token = kind.role == Role::More;
        Some(self)
    }

    pub(super) fn may_end(&self, dfa: &Dfa) -> bool {
        let is_settled = |scan: &Scan| scan.context.is_none_or(|(_, is_longest)| is_longest);
        !self.is_within_token
            && self.advance(dfa, END).is_some_and(|scans| scans.iter().all(is_settled))
    }

    fn advance(&self, dfa: &Dfa, letter: u32) -> Option<Vec<Scan>> {
        let mut advanced = Vec::new();
        for &Scan { state, context } in &self.scans {
            let Some(state) = dfa.step(state, letter) else {
                context.is_none_or(|(_, is_longest)| is_longest).then_some(())?;
                continue;
            };
            let context = match dfa.kind_of(state) {
                None => context,
                // Another match is harmless if the token and its context reach further.
                Some(found) => Some(context.map(|(own, _)| (own, own == found))?),
            };
            advanced.push(Scan { state, context });
        }
        Some(advanced)
    }
}
