//! Groups the characters or words that no terminal tells apart.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use kasami_grammar::{CharSet, Terminal};
use kasami_limits::{Budget, Limit, LimitError};
use kasami_recognize::Unit;
use kasami_recognize::tables::{Alphabet, Class, NO_CLASS};

/// What a character of a terminal takes while the terminal is spelled in classes.
const BYTES_PER_STEP: usize = 128;

/// The classes of some terminals, which may come from several grammars. No class is empty.
#[derive(Clone, Debug)]
pub struct Classes {
    alphabet: Alphabet,
    count: u32,
    /// The characters that one step of the input can be.
    possible: CharSet,
    /// For the word of each caseless terminal, the classes of its spellings.
    spellings: BTreeMap<String, Vec<Class>>,
}

impl Classes {
    /// The fewest classes that keep `terminals` apart.
    pub fn new<'t>(
        terminals: impl IntoIterator<Item = &'t Terminal>,
        unit: Unit,
        budget: &Budget<'_>,
    ) -> Result<Self, LimitError> {
        let possible = possible_chars(unit);
        let (mut sets, mut words, mut spellings) =
            (BTreeSet::new(), BTreeSet::new(), BTreeMap::new());
        for terminal in terminals {
            match terminal {
                Terminal::Literal(text) if unit == Unit::Words && is_long_word(text) => {
                    words.insert(word_for(text).into_owned());
                }
                Terminal::Caseless(word) if unit == Unit::Words => {
                    spellings.insert(word.to_string(), Vec::new());
                }
                Terminal::Literal(text) | Terminal::Caseless(text) => {
                    budget.ensure_room(text.len(), BYTES_PER_STEP)?;
                    sets.extend(terminal.char_sets());
                }
                Terminal::Set(set) => drop(sets.insert(set.clone())),
            }
        }
        spellings.retain(|word, _| !word.contains(Unit::separates_words));

        let mut alphabet = Alphabet { unit, ..Alphabet::default() };
        let mut last = NO_CLASS;
        let sets: Vec<CharSet> = sets.iter().map(|set| set.intersection(&possible)).collect();
        for part in
            CharSet::partition(&sets, |cuts| budget.ensure(Limit::GrammarSize, cuts as u64))?
        {
            last += 1;
            alphabet.chars.extend(part.ranges().iter().map(|&(low, high)| (low, high, last)));
        }
        alphabet.chars.sort_unstable();
        for word in words {
            last += 1;
            if let Some(classes) = spellings.get_mut(&word.to_ascii_lowercase()) {
                classes.push(last);
            }
            alphabet.words.push((word, last));
        }
        for (word, classes) in &mut spellings {
            let letters = word.bytes().filter(u8::is_ascii_alphabetic).count();
            if classes.len() < 2usize.saturating_pow(letters as u32) {
                last += 1;
                classes.push(last);
                alphabet.caseless_words.push((word.clone(), last));
            }
        }
        budget.check()?;
        Ok(Self { alphabet, count: last + 1, possible, spellings })
    }

    /// The map from input to classes.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of classes, [`NO_CLASS`] included.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// The sorted classes that each step of one of the terminals matches, or `None` if no input
    /// of this unit matches it: a space among words, say, or `€` among bytes.
    pub(crate) fn spell(&self, terminal: &Terminal) -> Option<Vec<Vec<Class>>> {
        let steps = match (self.alphabet.unit, terminal) {
            (Unit::Words, Terminal::Literal(word)) => {
                let class = self.alphabet.class_of_word(&word_for(word));
                vec![Vec::from_iter((class != NO_CLASS).then_some(class))]
            }
            (Unit::Words, Terminal::Caseless(word)) => vec![self.spellings.get(&**word)?.clone()],
            _ => terminal.char_sets().iter().map(|set| self.classes_in(set)).collect(),
        };
        steps.iter().all(|step| !step.is_empty()).then_some(steps)
    }

    fn classes_in(&self, set: &CharSet) -> Vec<Class> {
        let chars = &self.alphabet.chars;
        let mut classes = Vec::new();
        for &(low, high) in set.intersection(&self.possible).ranges() {
            let inside = chars.partition_point(|range| range.1 < low)
                ..chars.partition_point(|range| range.0 <= high);
            classes.extend(chars[inside].iter().map(|range| range.2));
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }
}

/// Whether a literal's word has several characters. Any other is found by its character's class.
fn is_long_word(literal: &str) -> bool {
    word_for(literal).chars().nth(1).is_some()
}

/// The word that a literal matches. White space ends a word, so it is written as an escape: `\n`
/// for yacc's `'\n'`, and `end\x20if` for `"end if"`.
pub fn word_for(literal: &str) -> Cow<'_, str> {
    if !literal.contains(Unit::separates_words) {
        return literal.into();
    }
    let written = |c: char| match c {
        _ if !Unit::separates_words(c) => c.to_string(),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c.is_ascii() => format!("\\x{:02X}", u32::from(c)),
        _ => format!("\\u{:04X}", u32::from(c)),
    };
    literal.chars().map(written).collect()
}

fn possible_chars(unit: Unit) -> CharSet {
    match unit {
        Unit::Bytes => CharSet::from_ranges([('\0', '\u{ff}')]),
        Unit::Words => {
            // U+3000 is the last white space character.
            let spaces = ('\0'..='\u{3000}').filter(|&c| Unit::separates_words(c));
            CharSet::from_ranges(spaces.map(|space| (space, space))).complement()
        }
        _ => CharSet::default().complement(),
    }
}

/// A lower-case word with a capital for each set bit of `case`, or `None` if it has too few letters.
pub fn respell(word: &str, mut case: usize) -> Option<String> {
    let respell_char = |c: char| {
        let capital = case & 1 == 1;
        case >>= u8::from(c.is_ascii_alphabetic());
        if capital { c.to_ascii_uppercase() } else { c }
    };
    let spelling = word.chars().map(respell_char).collect();
    (case == 0).then_some(spelling)
}
