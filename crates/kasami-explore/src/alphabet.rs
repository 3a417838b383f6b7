//! Restates grammars over letters, which stand for characters, words, bytes or tokens.

use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Meter};
use kasami_recognize::tables::Rules;
use rustc_hash::FxHashSet;

use crate::letters::{Letter, Letters};
use crate::plain::{NO_ORIGIN, Plain, lexes};
use crate::tokens::Tokens;
use crate::{Doubt, Explorer, Sentence};

/// How often a draw is begun again, because it has no text or is too long.
const ATTEMPTS: usize = 200;

/// The way from letters back to input.
pub(crate) enum Alphabet {
    Steps(Letters),
    Tokens(Tokens),
}

impl Explorer {
    /// The useful rules of a grammar, whose origins are its own rules.
    pub(crate) fn lower(
        &self,
        grammar: &Grammar,
        meter: &mut Meter,
    ) -> Result<(Alphabet, Rules), LimitError> {
        let lowered = self.lower_together(&[grammar], meter)?;
        let (alphabet, mut rules) = lowered.expect("a grammar cuts text as it does itself");
        Ok((alphabet, rules.remove(0)))
    }

    /// The rules of each grammar over one alphabet, unless they cut some text at different places.
    pub(crate) fn lower_together(
        &self,
        grammars: &[&Grammar],
        meter: &mut Meter,
    ) -> Result<Option<(Alphabet, Vec<Rules>)>, LimitError> {
        let plains = grammars.iter().map(|grammar| Plain::new(grammar, self.unit, meter));
        let plains = plains.collect::<Result<Vec<_>, _>>()?;
        let lexing = grammars.iter().filter(|grammar| lexes(grammar, self.unit)).count();
        let (alphabet, mut lowered): (_, Vec<Rules>) = if lexing == 0 {
            let plains: Vec<&Grammar> = plains.iter().map(|plain| &*plain.grammar).collect();
            let letters = Letters::new(&plains, self.unit, meter)?;
            let lowered = plains.iter().map(|plain| letters.lower(plain)).collect();
            (Alphabet::Steps(letters), lowered)
        } else if lexing == grammars.len()
            && let Some(tokens) = Tokens::new(self, grammars, meter)?
        {
            let sides = plains.iter().enumerate();
            let lowered = sides.map(|(side, plain)| tokens.lower(side, &plain.grammar, meter));
            let lowered = lowered.collect::<Result<_, _>>()?;
            (Alphabet::Tokens(tokens), lowered)
        } else {
            return Ok(None);
        };
        for (rules, plain) in lowered.iter_mut().zip(&plains) {
            for rule in rules.rules.iter_mut().filter(|rule| rule.origin != NO_ORIGIN) {
                rule.origin = plain.origins[rule.origin as usize];
            }
        }
        Ok(Some((alphabet, lowered)))
    }
}

impl Alphabet {
    /// The most readable sentence with these letters. Some tokens have no text in a row.
    pub(crate) fn spell(
        &self,
        word: &[Letter],
        meter: &mut Meter,
    ) -> Result<Result<Sentence, Doubt>, LimitError> {
        match self {
            Self::Steps(letters) => letters.spell(word, meter).map(Ok),
            Self::Tokens(tokens) => {
                Ok(tokens.spell(word, meter)?.ok_or_else(|| tokens.doubt(word)))
            }
        }
    }

    /// A random sentence with the letters of the first of some random words that has one.
    pub(crate) fn draw(
        &self,
        rng: &mut Rng,
        meter: &mut Meter,
        mut draw_word: impl FnMut(&mut Rng, &mut Meter) -> Result<Option<Vec<Letter>>, LimitError>,
    ) -> Result<Option<Sentence>, LimitError> {
        let mut without_text = FxHashSet::default();
        for _ in 0..ATTEMPTS {
            let word = draw_word(rng, meter)?;
            let Some(word) = word.filter(|word| !without_text.contains(word)) else { continue };
            let sentence = match self {
                Self::Steps(letters) => Some(letters.draw(&word, rng, meter)?),
                Self::Tokens(tokens) => tokens.draw(&word, rng, meter)?,
            };
            if sentence.is_some() {
                return Ok(sentence);
            }
            without_text.insert(word);
        }
        Ok(None)
    }

    /// The memory that these letters take as a sentence.
    pub(crate) fn bytes_to_spell(&self, word: &[Letter]) -> usize {
        match self {
            Self::Steps(letters) => letters.bytes_to_spell(word),
            Self::Tokens(tokens) => tokens.bytes_to_spell(word),
        }
    }
}
