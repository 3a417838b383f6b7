//! Joins whole texts of tokens so that the lexer cuts them apart again.
//!
//! A depth-first search tries a few texts of each token, and skipped text in between.

use fastrand::Rng;
use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashSet;

use super::dfa::{KindId, Role};
use super::parts::Parts;
use super::place::{ModeStacks, Place};
use super::texts::Texts;

/// What the search keeps for a token and for the gap before it.
pub(super) const BYTES_PER_TOKEN: usize = 256;
/// The most matches that the rules do not see between two tokens.
const WIDEST_GAP: u8 = 3;
/// How many texts of a kind are tried at one place, and how many of them keep to printable ASCII.
const TEXTS: usize = 8;
const TIDY_TEXTS: usize = 3;
/// The search gives up after this many tries that place no further token.
const PATIENCE: usize = 500;

/// What is drawn at random when the plainest choice would do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variety {
    None,
    Tokens,
    TokensAndGaps,
}

/// A place, and how many matches lie between it and the last token.
type Stop = (Place, u8);

pub(super) struct Speller<'a> {
    texts: &'a Texts,
    variety: Variety,
    rng: &'a mut Rng,
    stacks: ModeStacks,
    parts: Parts<'a>,
    text: String,
}

impl<'a> Speller<'a> {
    pub(super) fn new(texts: &'a Texts, variety: Variety, rng: &'a mut Rng) -> Self {
        let (stacks, parts) = (ModeStacks::new(), texts.parts());
        Self { texts, variety, rng, stacks, parts, text: String::new() }
    }

    /// A text whose tokens have, in turn, one of the kinds of each of `tokens`.
    pub(super) fn spell(
        mut self,
        tokens: &[&[KindId]],
        meter: &mut Meter,
    ) -> Result<Option<String>, LimitError> {
        // Each stop with the length of its text, and the choices that were tried there.
        let mut path = vec![((Place::FIRST, 0), 0, 0)];
        let (mut failed, mut furthest, mut idle) = (FxHashSet::default(), 0, 0);
        while let Some((stop, length, tried)) = path.last_mut() {
            let (place, _) = &*stop;
            self.text.truncate(*length);
            if place.tokens == tokens.len() && place.may_end(&self.texts.dfa) {
                return Ok(Some(self.text));
            }
            (furthest, idle) =
                if place.tokens > furthest { (place.tokens, 0) } else { (furthest, idle + 1) };
            if idle > PATIENCE {
                break;
            }
            meter.spend(16 + self.texts.silent.len())?;
            let choice = self.choice(stop, tokens.get(place.tokens).copied(), *tried);
            *tried += 1;
            match choice {
                None => failed.extend(path.pop().map(|(stop, ..)| stop)),
                Some((kind, round)) => {
                    let next = self.write(stop, kind, round, meter)?;
                    let next = next.filter(|next| !failed.contains(next));
                    path.extend(next.map(|next| (next, self.text.len(), 0)));
                }
            }
        }
        Ok(None)
    }

    /// The kind to try after `tried` others, and how often it has been tried here. A space comes
    /// first between two tokens, then the next token, and then other skipped text.
    fn choice(
        &mut self,
        (place, gap): &Stop,
        token: Option<&[KindId]>,
        tried: usize,
    ) -> Option<(KindId, usize)> {
        let (texts, start) = (self.texts, place.start(&self.texts.dfa));
        let is_here = |&kind: &KindId| texts.distance(start, kind).is_some();
        let silent = texts.silent.iter().copied().filter(|_| *gap < WIDEST_GAP).filter(is_here);
        let is_space = |&kind: &KindId| {
            let own = &texts.dfa.kinds[kind];
            let after_space =
                texts.dfa.step(start, ' '.into()).and_then(|to| texts.dfa.kind_of(to));
            own.role == Role::Skip && own.mode_changes.is_empty() && after_space == Some(kind)
        };
        let is_between = token.is_some() && *gap == 0 && !place.is_at_line_start();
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
    fn write(
        &mut self,
        (place, gap): &Stop,
        kind: KindId,
        round: usize,
        meter: &mut Meter,
    ) -> Result<Option<Stop>, LimitError> {
        let (texts, dfa) = (self.texts, &self.texts.dfa);
        let (start, is_token) = (place.start(dfa), matches!(dfa.kinds[kind].role, Role::Token(_)));
        // The shortest text is the likeliest to fit, so it is second if a random one is first.
        let is_shortest = round == usize::from(is_token && self.variety != Variety::None);
        let random = (!is_shortest).then_some((&mut *self.rng, round < TIDY_TEXTS));
        let Some(whole) = texts.walk(start, kind, random) else { return Ok(None) };
        let Some(text) = self.parts.without_context(kind, &whole, meter)? else { return Ok(None) };

        self.text.extend(text.iter().copied().filter_map(char::from_u32));
        let end = text.iter().try_fold((place.clone(), start), |(place, state), &letter| {
            Some((place.read(dfa, letter)?, dfa.step(state, letter)?))
        });
        let next =
            end.and_then(|(end, state)| end.end_match(texts, (kind, state), &mut self.stacks));
        Ok(next.map(|next| (next, if is_token { 0 } else { gap + 1 })))
    }
}
