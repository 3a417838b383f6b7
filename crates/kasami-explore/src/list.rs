//! All the sentences of a language, in order.

use std::fmt;
use std::iter::FusedIterator;

use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Limits, Meter};

use crate::alphabet::Alphabet;
use crate::circuit::Circuit;
use crate::diagram::{Diagram, Diagrams, Slices};
use crate::letters::Piece;
use crate::{Explorer, Sentence};

impl Explorer {
    /// Each sentence once, shortest first, up to the [`max_length`](Self::max_length) if there is
    /// one. Characters and bytes come in the order of their codes. A sequence of tokens comes
    /// once, in one short text.
    ///
    /// ```
    /// use kasami::explore::Explorer;
    /// use kasami::notation::read;
    ///
    /// let grammar = read("S -> S S S | w")?;
    /// let mut sentences = Explorer::new().sentences(&grammar)?;
    /// assert_eq!(sentences.nth(2).unwrap()?.text(), "wwwww");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sentences(&self, grammar: &Grammar) -> Result<Sentences, LimitError> {
        let mut meter = Meter::checked(&self.limits)?;
        let (alphabet, rules) = self.lower(grammar, &mut meter)?;
        Ok(Sentences::new(self, alphabet, Circuit::new(&rules, &mut meter)?, 0))
    }
}

/// The iterator of [`Explorer::sentences`]. It does the work for a length when it gets there, and
/// ends after an error.
pub struct Sentences {
    alphabet: Alphabet,
    slices: Slices,
    diagrams: Diagrams,
    limits: Limits,
    /// `None` after an error.
    next_length: Option<usize>,
    max_length: usize,
    /// The places of the last sentence.
    places: Vec<Place>,
}

/// One wheel of an odometer.
struct Place {
    /// What is left to try here, last first, and what may follow each.
    pieces: Vec<(Piece, Diagram)>,
    /// The members of the last piece that have been tried.
    tried: usize,
    member: String,
    /// The memory of this place and those before it, with their part of the sentence.
    held: usize,
}

impl Sentences {
    /// Those of at least `shortest` letters.
    pub(crate) fn new(
        explorer: &Explorer,
        alphabet: Alphabet,
        circuit: Circuit,
        shortest: usize,
    ) -> Self {
        Self {
            alphabet,
            slices: Slices::new(circuit),
            diagrams: Diagrams::new(),
            limits: explorer.limits.clone(),
            next_length: Some(shortest),
            max_length: explorer.max_length.unwrap_or(usize::MAX),
            places: Vec::new(),
        }
    }

    /// The next sentence among `tries` sequences of letters, some of which may have no text.
    pub(crate) fn next_within(
        &mut self,
        tries: &mut usize,
        meter: &mut Meter,
    ) -> Result<Option<Sentence>, LimitError> {
        let Some(mut length) = self.next_length.take() else { return Ok(None) };
        while *tries > 0 && self.advance(&mut length, meter)? {
            *tries -= 1;
            if let Some(sentence) = self.spell(meter)? {
                self.next_length = Some(length);
                return Ok(Some(sentence));
            }
        }
        Ok(None)
    }

    fn spell(&self, meter: &mut Meter) -> Result<Option<Sentence>, LimitError> {
        let places = self.places.iter();
        match &self.alphabet {
            Alphabet::Steps(letters) => {
                Ok(Some(Sentence::new(letters.unit(), places.map(|place| &place.member))))
            }
            Alphabet::Tokens(tokens) => {
                let letter = |place: &Place| match place.pieces.last()? {
                    (Piece::Token(letter), _) => Some(*letter),
                    _ => None,
                };
                tokens.spell(&places.filter_map(letter).collect::<Vec<_>>(), meter)
            }
        }
    }

    /// Sets the places to the next word, if there is one. `length` is the first not yet begun.
    fn advance(&mut self, length: &mut usize, meter: &mut Meter) -> Result<bool, LimitError> {
        let mut rest = self.turn();
        while rest == Diagram::NONE {
            let next = self.slices.next_length(*length).filter(|&next| next <= self.max_length);
            let Some(next) = next else { return Ok(false) };
            rest = self.slices.sentences(next, &mut self.diagrams, meter)?;
            *length = next + 1;
        }
        while rest != Diagram::END {
            let place = self.place(rest);
            meter.spend(place.pieces.len())?;
            meter.ensure_room(place.held, 1)?;
            self.places.push(place);
            rest = self.turn();
        }
        Ok(true)
    }

    fn place(&self, diagram: Diagram) -> Place {
        let mut pieces = Vec::new();
        for edge in self.diagrams.edges(diagram) {
            for letter in edge.low..=edge.high {
                let own = match &self.alphabet {
                    Alphabet::Steps(letters) => letters.pieces(letter),
                    Alphabet::Tokens(_) => &[Piece::Token(letter)],
                };
                pieces.extend(own.iter().map(|piece| (piece.clone(), edge.to)));
            }
        }
        pieces.sort_unstable_by(|a, b| b.cmp(a));
        let texts = pieces.iter().map(|(piece, _)| match piece {
            Piece::Chars(..) | Piece::Token(_) => char::MAX.len_utf8(),
            Piece::Word(text) | Piece::Caseless(text) => text.len(),
        });
        let own = size_of::<Place>()
            + pieces.capacity() * size_of::<(Piece, Diagram)>()
            + 4 * texts.sum::<usize>();
        let held = own + self.places.last().map_or(0, |before| before.held);
        Place { pieces, tried: 0, member: String::new(), held }
    }

    /// Moves on the last place that can move, and gives what may follow it.
    fn turn(&mut self) -> Diagram {
        while let Some(place) = self.places.last_mut() {
            while let Some((piece, rest)) = place.pieces.last() {
                let member = match &self.alphabet {
                    Alphabet::Steps(letters) => letters.member(piece, place.tried),
                    Alphabet::Tokens(_) => (place.tried == 0).then(Default::default),
                };
                if let Some((number, member)) = member {
                    (place.tried, place.member) = (number + 1, member);
                    return *rest;
                }
                place.pieces.pop();
                place.tried = 0;
            }
            self.places.pop();
        }
        Diagram::NONE
    }
}

impl Iterator for Sentences {
    type Item = Result<Sentence, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let (length, limits) = (self.next_length.take()?, self.limits.clone());
        let next = Meter::checked(&limits).and_then(|mut meter| {
            self.next_length = Some(length);
            self.next_within(&mut { usize::MAX }, &mut meter)
        });
        next.transpose()
    }
}

impl FusedIterator for Sentences {}

impl fmt::Debug for Sentences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sentences").finish_non_exhaustive()
    }
}
