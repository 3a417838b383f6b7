//! Joins the texts of tokens so that the lexer cuts them apart again.
//!
//! The lexer reads on past the end of a token as long as some pattern does, and takes a longer
//! match if it finds one. So each token leaves a *scan* behind, which must die without a match.
//! A depth-first search tries other texts, and skipped text in between, until all scans do.

use fastrand::Rng;
use kasami_automata::{END, Interner, ModeChange};
use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashSet;

use super::dfa::{KindId, Role};
use super::texts::Texts;

/// What the search keeps for a token and for the gap before it.
pub(super) const BYTES_PER_TOKEN: usize = 256;
/// The most matches that the rules do not see between two tokens.
const WIDEST_GAP: u8 = 3;
/// How many texts of a kind are tried at one place, and how many of them keep to printable ASCII.
const TEXTS: usize = 24;
const TIDY_TEXTS: usize = 3;
/// The search gives up after this many tries that place no further token.
const PATIENCE: usize = 5_000;

/// What is drawn at random when the plainest choice would do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variety {
    None,
    Tokens,
    TokensAndGaps,
}

/// All that the rest of a text depends on.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Place {
    /// How many tokens are written, and how many other matches since the last.
    tokens: usize,
    gap: u8,
    mode: u32,
    /// The stack of modes, in [`Speller::stacks`].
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
    /// For a token with trailing context, its kind, and whether the context has been read.
    context: Option<(KindId, bool)>,
}

pub(super) struct Speller<'a> {
    texts: &'a Texts,
    variety: Variety,
    rng: &'a mut Rng,
    /// A stack is empty, or a mode and the stack below it.
    stacks: Interner<u32>,
    text: String,
}

impl<'a> Speller<'a> {
    pub(super) fn new(texts: &'a Texts, variety: Variety, rng: &'a mut Rng) -> Self {
        let mut stacks = Interner::default();
        stacks.intern(&[]);
        Self { texts, variety, rng, stacks, text: String::new() }
    }

    /// A text whose tokens have, in turn, one of the kinds of each of `tokens`.
    pub(super) fn spell(
        mut self,
        tokens: &[&[KindId]],
        meter: &mut Meter,
    ) -> Result<Option<String>, LimitError> {
        // Each place with the length of its text, and the choices that were tried there.
        let mut path = vec![(Place { last: Some('\n'.into()), ..Place::default() }, 0, 0)];
        let (mut failed, mut furthest, mut idle) = (FxHashSet::default(), 0, 0);
        while let Some((place, length, tried)) = path.last_mut() {
            self.text.truncate(*length);
            if place.tokens == tokens.len() && self.may_end(place) {
                return Ok(Some(self.text));
            }
            (furthest, idle) =
                if place.tokens > furthest { (place.tokens, 0) } else { (furthest, idle + 1) };
            if idle > PATIENCE {
                break;
            }
            meter.spend(16 + self.texts.silent.len())?;
            let choice = self.choice(place, tokens.get(place.tokens).copied(), *tried);
            *tried += 1;
            match choice {
                None => failed.extend(path.pop().map(|(place, ..)| place)),
                Some((kind, round)) => {
                    let next = self.write(place, kind, round).filter(|next| !failed.contains(next));
                    path.extend(next.map(|next| (next, self.text.len(), 0)));
                }
            }
        }
        Ok(None)
    }

    fn start(&self, place: &Place) -> u32 {
        self.texts.dfa.starts[place.mode as usize][usize::from(place.last == Some('\n'.into()))]
    }

    /// The kind to try after `tried` others, and how often it has been tried here. A space comes
    /// first between two tokens, then the next token, and then other skipped text.
    fn choice(
        &mut self,
        place: &Place,
        token: Option<&[KindId]>,
        tried: usize,
    ) -> Option<(KindId, usize)> {
        let (texts, start) = (self.texts, self.start(place));
        let is_here = |&kind: &KindId| texts.distance(start, kind).is_some();
        let silent =
            texts.silent.iter().copied().filter(|_| place.gap < WIDEST_GAP).filter(is_here);
        let is_space = |&kind: &KindId| {
            let own = &texts.dfa.kinds[kind];
            let after_space =
                texts.dfa.step(start, ' '.into()).and_then(|to| texts.dfa.kind_of(to));
            own.role == Role::Skip && own.mode_changes.is_empty() && after_space == Some(kind)
        };
        let is_between = token.is_some() && place.gap == 0 && place.last != Some('\n'.into());
        let space = silent.clone().find(is_space).filter(|_| is_between);
        let others = silent.filter(|&kind| Some(kind) != space);
        let token = token.into_iter().flatten().copied().filter(is_here);
        let kinds: Vec<KindId> = space.into_iter().chain(token).chain(others).collect();
        if kinds.is_empty() {
            return None;
        }
        match tried.checked_sub(usize::from(self.variety == Variety::TokensAndGaps)) {
            None => Some((kinds[self.rng.u32(..kinds.len() as u32) as usize], TEXTS)),
            Some(tried) => {
                Some((kinds[tried % kinds.len()], tried / kinds.len())).filter(|it| it.1 < TEXTS)
            }
        }
    }

    /// Adds a text of some kind, unless the lexer would not read it so.
    fn write(&mut self, place: &Place, id: KindId, round: usize) -> Option<Place> {
        let (dfa, start) = (&self.texts.dfa, self.start(place));
        let kind = &dfa.kinds[id];
        let is_token = matches!(kind.role, Role::Token(_));
        // The shortest text is the likeliest to fit, so it is second if a random one is first.
        let is_shortest = round == usize::from(is_token && self.variety != Variety::None);
        let random = (!is_shortest).then_some((&mut *self.rng, round < TIDY_TEXTS));
        let text = self.texts.walk(start, id, random)?;

        let mut next = place.clone();
        let mut state = start;
        for &letter in &text {
            if next.last == Some(END) {
                return None;
            }
            next.scans = self.advance(&next.scans, letter)?;
            next.last = Some(letter).filter(|&letter| letter == END || letter == '\n'.into());
            state = dfa.step(state, letter)?;
            self.text.extend(char::from_u32(letter));
        }
        let has_matched = dfa.kind_of(state) == Some(id);
        next.scans
            .push(Scan { state, context: self.texts.has_context(id).then_some((id, has_matched)) });
        next.scans.sort_unstable();
        next.scans.dedup();

        for &change in &kind.mode_changes {
            (next.mode, next.saved) = match change {
                ModeChange::Set(mode) => (mode, next.saved),
                ModeChange::Push(mode) => (mode, self.stacks.intern(&[next.mode, next.saved])),
                ModeChange::Pop => <[u32; 2]>::try_from(self.stacks.get(next.saved)).ok()?.into(),
            };
        }
        (next.tokens, next.gap) =
            if is_token { (next.tokens + 1, 0) } else { (next.tokens, next.gap + 1) };
        next.is_within_token = kind.role == Role::More;
        Some(next)
    }

    /// The scans after one more character, unless one finds a longer match or misses its context.
    fn advance(&self, scans: &[Scan], letter: u32) -> Option<Vec<Scan>> {
        let mut advanced = Vec::new();
        for &Scan { state, context } in scans {
            let Some(state) = self.texts.dfa.step(state, letter) else {
                context.is_none_or(|(_, is_read)| is_read).then_some(())?;
                continue;
            };
            let context = match self.texts.dfa.kind_of(state) {
                None => context,
                Some(found) => Some((context.filter(|(own, _)| *own == found)?.0, true)),
            };
            advanced.push(Scan { state, context });
        }
        Some(advanced)
    }

    fn may_end(&self, place: &Place) -> bool {
        let is_settled = |scan: &Scan| scan.context.is_none_or(|(_, is_read)| is_read);
        !place.is_within_token
            && self.advance(&place.scans, END).is_some_and(|scans| scans.iter().all(is_settled))
    }
}
