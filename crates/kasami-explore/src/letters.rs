//! From classes back to characters and words.

use std::borrow::Cow;

use fastrand::Rng;
use kasami_compile::{Classes, lower, respell};
use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Meter};
use kasami_recognize::Unit;
use kasami_recognize::tables::{NO_CLASS, Rules};

use crate::Sentence;

/// A class under a new number. Those that are easy to read come first, so witnesses use them.
pub(crate) type Letter = u32;

/// Some of the members of a letter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Piece {
    Chars(char, char),
    Word(String),
    /// Every spelling of a lower-case word that is not a `Word` of its own.
    Caseless(String),
    /// A letter of tokens, whose text depends on its neighbours.
    Token(Letter),
}

/// The letters of one or two grammars.
pub(crate) struct Letters {
    classes: Classes,
    letter_of_class: Vec<Letter>,
    /// For each letter, its most readable member and all its members.
    members: Vec<(String, Vec<Piece>)>,
}

impl Letters {
    pub(crate) fn new(
        grammars: &[&Grammar],
        unit: Unit,
        meter: &Meter,
    ) -> Result<Self, LimitError> {
        let terminals = grammars.iter().flat_map(|grammar| grammar.terminals());
        let classes = Classes::new(terminals, unit, meter.budget())?;
        let alphabet = classes.alphabet();
        let mut pieces = vec![Vec::new(); classes.count() as usize];
        for &(low, high, class) in &alphabet.chars {
            pieces[class as usize].push(Piece::Chars(low, high));
        }
        for (word, class) in &alphabet.words {
            pieces[*class as usize].push(Piece::Word(word.clone()));
        }
        for (word, class) in &alphabet.caseless_words {
            pieces[*class as usize].push(Piece::Caseless(word.clone()));
        }

        let mut letters =
            Self { letter_of_class: vec![0; pieces.len()], classes, members: Vec::new() };
        let mut sorted = Vec::new();
        for (class, pieces) in pieces.into_iter().enumerate() {
            if let Some(example) = letters.most_readable(&pieces) {
                sorted.push((example.contains(char::is_control), example, class, pieces));
            }
        }
        sorted.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        for (_, example, class, pieces) in sorted {
            letters.letter_of_class[class] = letters.members.len() as Letter;
            letters.members.push((example, pieces));
        }
        Ok(letters)
    }

    /// The useful rules of one of the grammars, with letters in place of classes.
    pub(crate) fn lower(&self, grammar: &Grammar) -> Rules {
        let mut rules = lower(grammar, &[grammar.start()], &self.classes);
        rules.class_count = self.count();
        for set in &mut rules.class_sets {
            set.iter_mut().for_each(|class| *class = self.letter_of_class[*class as usize]);
            set.sort_unstable();
        }
        rules
    }

    pub(crate) fn unit(&self) -> Unit {
        self.classes.alphabet().unit
    }

    pub(crate) fn count(&self) -> Letter {
        self.members.len() as Letter
    }

    pub(crate) fn pieces(&self, letter: Letter) -> &[Piece] {
        &self.members[letter as usize].1
    }

    pub(crate) fn example(&self, letter: Letter) -> &str {
        &self.members[letter as usize].0
    }

    /// A character, word or byte that no terminal matches, if one is easily found.
    pub(crate) fn foreign(&self) -> Option<String> {
        let singles = ('!'..='ÿ').chain('\0'..'!').map(String::from);
        let mut candidates = singles.chain((self.unit() == Unit::Words).then(|| "?!?".to_owned()));
        candidates.find(|step| {
            let spaces = self.unit() == Unit::Words && step.contains(Unit::separates_words);
            !spaces && self.classes.alphabet().class_of_word(step) == NO_CLASS
        })
    }

    /// The memory that these letters take as a sentence. A letter can be a word of any length.
    pub(crate) fn bytes_to_spell(&self, word: &[Letter]) -> usize {
        let bytes = word.iter().map(|&letter| 2 * (self.example(letter).len().max(4) + 1));
        bytes.fold(0, usize::saturating_add)
    }

    /// The most readable sentence with these letters.
    pub(crate) fn spell(&self, word: &[Letter], meter: &Meter) -> Result<Sentence, LimitError> {
        meter.ensure_room(self.bytes_to_spell(word), 1)?;
        Ok(Sentence::new(self.unit(), word.iter().map(|&letter| self.example(letter))))
    }

    /// A random sentence with these letters.
    pub(crate) fn draw(
        &self,
        word: &[Letter],
        rng: &mut Rng,
        meter: &Meter,
    ) -> Result<Sentence, LimitError> {
        meter.ensure_room(self.bytes_to_spell(word), 1)?;
        let member = |&letter: &Letter| match *pick(self.pieces(letter), rng) {
            Piece::Chars(low, high) => Cow::Owned(rng.char(low..=high).into()),
            _ => Cow::Borrowed(self.example(letter)),
        };
        Ok(Sentence::new(self.unit(), word.iter().map(member)))
    }

    /// The first member of a piece whose number is at least `from`, with that number.
    pub(crate) fn member(&self, piece: &Piece, from: usize) -> Option<(usize, String)> {
        match piece {
            &Piece::Chars(low, high) => Some((from, (low..=high).nth(from)?.into())),
            Piece::Word(word) => (from == 0).then(|| (0, word.clone())),
            Piece::Token(_) => None,
            Piece::Caseless(word) => {
                let taken = &self.classes.alphabet().words;
                let spellings = (from..).map_while(|case| Some((case, respell(word, case)?)));
                spellings.into_iter().find(|(_, spelling)| {
                    taken.binary_search_by(|(known, _)| known.cmp(spelling)).is_err()
                })
            }
        }
    }

    fn most_readable(&self, pieces: &[Piece]) -> Option<String> {
        let favourites = [('a', 'z'), ('0', '9'), ('A', 'Z'), (' ', '~'), ('¡', char::MAX)];
        let favourite = favourites.into_iter().find_map(|(first, last)| {
            pieces.iter().find_map(|piece| match *piece {
                Piece::Chars(low, high) if low <= last && first <= high => Some(low.max(first)),
                _ => None,
            })
        });
        favourite.map(String::from).or_else(|| Some(self.member(pieces.first()?, 0)?.1))
    }
}

/// One of some items. The draw is of 32 bits, so that a seed means the same on every platform.
pub(crate) fn pick<'a, T>(items: &'a [T], rng: &mut Rng) -> &'a T {
    &items[rng.u32(..items.len() as u32) as usize]
}
