//! Where a token ends and its trailing context begins, which the lexers' automaton does not show.

use kasami_automata::{Patterns, Subsets};
use kasami_limits::{LimitError, Meter};

use super::dfa::{Dfa, KindId};

/// Reads the token and the context of the first lexer's patterns apart.
pub(super) struct Parts<'a> {
    dfa: &'a Dfa,
    patterns: &'a Patterns,
    /// Made when they are first needed, as few lexers have trailing context.
    subsets: Option<Subsets>,
}

impl<'a> Parts<'a> {
    pub(super) fn new(dfa: &'a Dfa, patterns: &'a Patterns) -> Self {
        Self { dfa, patterns, subsets: None }
    }

    /// The longest token in a text of some kind that leaves its trailing context, if it has one.
    pub(super) fn without_context<'t>(
        &mut self,
        kind: KindId,
        text: &'t [u32],
        meter: &mut Meter,
    ) -> Result<Option<&'t [u32]>, LimitError> {
        let Some((token, context)) = self.entries(kind) else { return Ok(Some(text)) };
        let mut ends = vec![self.enter(token, meter)?];
        for (index, &letter) in text.iter().enumerate() {
            ends.push(self.step(ends[index], letter, meter)?);
        }
        for (cut, end) in ends.into_iter().enumerate().rev() {
            if self.accepts(end) {
                let start = self.enter(context, meter)?;
                let mut rest = text[cut..].iter();
                let end = rest.try_fold(start, |from, &letter| self.step(from, letter, meter))?;
                if self.accepts(end) {
                    return Ok(Some(&text[..cut]));
                }
            }
        }
        Ok(None)
    }

    /// The subset in which the token alone begins, if the kind has trailing context.
    pub(super) fn start(
        &mut self,
        kind: KindId,
        meter: &mut Meter,
    ) -> Result<Option<u32>, LimitError> {
        self.entries(kind).map(|(token, _)| self.enter(token, meter)).transpose()
    }

    pub(super) fn step(
        &mut self,
        from: u32,
        letter: u32,
        meter: &mut Meter,
    ) -> Result<u32, LimitError> {
        let (nfa, subsets) = (&self.patterns.nfa, self.subsets());
        meter.ensure_room(subsets.bytes() + subsets.frame_bytes(), 1)?;
        Ok(subsets.step(nfa, from, letter, |work| meter.spend(work))?.1)
    }

    pub(super) fn accepts(&mut self, subset: u32) -> bool {
        let nfa = &self.patterns.nfa;
        self.subsets().accepted(nfa, subset).next().is_some()
    }

    fn entries(&self, kind: KindId) -> Option<(u32, u32)> {
        self.patterns.get(self.dfa.kinds[kind].pattern).parts
    }

    fn enter(&mut self, entry: u32, meter: &mut Meter) -> Result<u32, LimitError> {
        let nfa = &self.patterns.nfa;
        self.subsets().start(nfa, [(0, entry)], |work| meter.spend(work))
    }

    fn subsets(&mut self) -> &mut Subsets {
        self.subsets.get_or_insert_with(|| Subsets::new(&self.patterns.nfa))
    }
}
