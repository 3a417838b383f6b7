//! Cuts an alternative into symbols, with or without spaces between them.
//!
//! `aSb` is three symbols and `id` may be one. The whole grammar decides: see [`Splitter`].

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::is_empty_word;
use super::lines::{Rule, is_blank};
use crate::read::{Declared, File, is_epsilon, is_name_char, is_prime};

/// The most characters in a name that is found without spaces around it.
const LONGEST_GLUED: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Nonterminal,
    Terminal,
}

type Symbols = Vec<(Kind, Range<usize>)>;

pub(super) struct Splitter<'t> {
    text: &'t str,
    epsilon: Option<&'t str>,
    declared: &'t Declared,
    heads: FxHashSet<&'t str>,
    /// The heads and the listed terminals as a trie, in which node 0 is the root.
    branches: FxHashMap<(u32, char), u32>,
    /// Whether symbols are spaced or names are words. If so, a word is cut only where it
    /// is made of heads and small letters.
    is_wordy: bool,
    /// Whether some terminal is a word of a language, so that `Sam` may be one too.
    has_real_words: bool,
    /// Whether some head is like `noun-phrase`.
    has_hyphens: bool,
    /// Whether some head is like `noun_phrase`.
    has_underscores: bool,
    /// Whether a word without nonterminals is one terminal.
    keeps_words: bool,
    /// The characters that are terminals by themselves. A word made of them is cut.
    letters: FxHashSet<char>,
}

impl<'t> Splitter<'t> {
    pub(super) fn new(
        file: &File<'t, '_>,
        names: impl Iterator<Item = &'t str>,
        rules: &[Rule],
    ) -> Self {
        let File { text, epsilon, declared, .. } = *file;
        let heads: FxHashSet<&str> =
            names.chain(declared.variables.iter().map(|name| &**name)).collect();
        let mut branches = FxHashMap::default();
        for symbol in heads.iter().copied().chain(declared.terminals.iter().map(|word| &**word)) {
            symbol.chars().take(LONGEST_GLUED).fold(0, |node, c| {
                let new = branches.len() as u32 + 1;
                *branches.entry((node, c)).or_insert(new)
            });
        }
        let alternatives = || rules.iter().flat_map(|rule| rule.alternatives.iter().cloned());
        let is_word = |head: &&str| {
            head.split('_')
                .take(1)
                .any(|stem| stem.chars().filter(|c| c.is_lowercase()).count() > 1)
        };
        let is_wordy =
            heads.iter().any(is_word) || alternatives().any(|range| text[range].contains(is_blank));
        let is_real_word = |word: &str| {
            word.len() > 2
                && word.chars().all(char::is_lowercase)
                && word.contains(|c| c > 'd')
                && !is_empty_word(word)
        };
        let mut splitter = Self {
            text,
            epsilon,
            declared,
            has_hyphens: heads.iter().any(|head| is_hyphenated(head)),
            has_underscores: heads
                .iter()
                .any(|head| head.contains('_') && head.starts_with(char::is_lowercase)),
            heads,
            branches,
            is_wordy,
            has_real_words: alternatives()
                .any(|range| text[range].split(is_blank).any(is_real_word)),
            keeps_words: true,
            letters: FxHashSet::default(),
        };

        let (mut letters, mut has_glued, mut has_marks) = (FxHashSet::default(), false, false);
        for range in alternatives() {
            let symbols = splitter.symbols(range);
            let is_name = |range: &Range<usize>| text[range.clone()].starts_with(is_name_char);
            has_glued |= symbols.array_windows().any(|[(left, first), (right, second)]| {
                left != right && first.end == second.start && is_name(first) && is_name(second)
            });
            for (_, range) in symbols.iter().filter(|(kind, _)| *kind == Kind::Terminal) {
                let mut chars = text[range.clone()].chars();
                letters.extend(chars.next().filter(|_| chars.next().is_none()));
                has_marks |= !is_name(range);
            }
        }
        splitter.keeps_words = is_wordy || (has_marks && !has_glued);
        splitter.letters = letters;
        splitter
    }

    pub(super) fn is_head(&self, name: &str) -> bool {
        self.heads.contains(name)
    }

    pub(super) fn has_joined_heads(&self) -> bool {
        self.has_underscores
    }

    /// Whether a character is a terminal by itself somewhere.
    pub(super) fn is_letter(&self, c: char) -> bool {
        self.letters.contains(&c)
    }

    pub(super) fn symbols(&self, alternative: Range<usize>) -> Symbols {
        let written = &self.text[alternative.clone()];
        let mut symbols = Vec::new();
        if (is_empty_word(written) && !self.is_head(written)) || self.epsilon == Some(written) {
            return symbols;
        }
        for chunk in written.split(is_blank).filter(|chunk| !chunk.is_empty()) {
            let start = chunk.as_ptr().addr() - self.text.as_ptr().addr();
            let is_operator = chunk.len() < written.len()
                && !chunk.contains(|c| {
                    is_name_char(c) || "()[]{}\\".contains(c) || self.declared.literal(c).is_some()
                });
            let is_compound = self.has_hyphens
                && is_hyphenated(chunk)
                && !chunk.split('-').all(|part| self.is_head(part));
            if self.is_head(chunk) {
                symbols.push((Kind::Nonterminal, start..start + chunk.len()));
            } else if is_operator || is_compound || self.declared.terminals.contains(chunk) {
                symbols.push((Kind::Terminal, start..start + chunk.len()));
            } else if self.epsilon != Some(chunk) {
                self.chunk(start..start + chunk.len(), &mut symbols);
            }
        }
        symbols.retain(|(_, range)| !is_epsilon(&self.text[range.clone()]));
        symbols
    }

    /// Cuts text without spaces into words and marks.
    fn chunk(&self, Range { mut start, end }: Range<usize>, symbols: &mut Symbols) {
        while let Some(first) = self.text[start..end].chars().next() {
            let rest = &self.text[start..end];
            let in_word = |c| (is_name_char(c) || is_prime(c)) && !matches!(c, 'ε' | 'ϵ' | 'λ');
            let word =
                if is_prime(first) { 0 } else { rest.find(|c| !in_word(c)).unwrap_or(rest.len()) };
            start = match self.head_length(rest).filter(|&length| length >= word) {
                Some(length) => push(symbols, Kind::Nonterminal, start, length),
                None if let Some(length) = self.listed_length(rest).filter(|&n| n >= word) => {
                    push(symbols, Kind::Terminal, start, length)
                }
                None if word > 0 => self.word(start..start + word, end, symbols),
                None if rest.starts_with("\\|") => push(symbols, Kind::Terminal, start, 2),
                None => push(symbols, Kind::Terminal, start, first.len_utf8()),
            };
        }
    }

    /// Cuts a word, whose last name may run on to `limit`, and returns where it ends.
    fn word(&self, word: Range<usize>, limit: usize, symbols: &mut Symbols) -> usize {
        let written = &self.text[word.clone()];
        if self.is_head(written) {
            return push(symbols, Kind::Nonterminal, word.start, word.len());
        }
        let (known, mut at, mut has_undefined) = (symbols.len(), word.start, false);
        while let Some(first) = self.text[..word.end].get(at..).and_then(|rest| rest.chars().next())
        {
            let rest = &self.text[at..limit];
            let head = self.head_length(rest).filter(|_| !self.is_wordy || !first.is_lowercase());
            if let Some(length) = self.listed_length(rest).filter(|&n| n > head.unwrap_or(0)) {
                at = push(symbols, Kind::Terminal, at, length);
                continue;
            }
            // In `X_aS_1`, the index of a head ends where the next head begins.
            let is_whole = head.is_some_and(|end| {
                rest[..end].contains('_') && rest[end..].starts_with(char::is_alphabetic)
            });
            let capital =
                self.capital_length(rest).filter(|&length| length > head.unwrap_or(0) && !is_whole);
            has_undefined |= capital.is_some();
            at = match capital.or(head) {
                Some(length) => push(symbols, Kind::Nonterminal, at, length),
                None => push(symbols, Kind::Terminal, at, first.len_utf8()),
            };
        }
        let cut = &symbols[known..];
        let has_names = cut.iter().any(|(kind, _)| *kind == Kind::Nonterminal);
        // `THEN` is not `T H E N`, nor `True` the head `T` and three letters.
        let is_keyword = has_undefined || self.is_capitalized(written);
        let is_listed = |(kind, range): &(Kind, Range<usize>)| {
            *kind == Kind::Nonterminal
                || self.declared.terminals.contains(&self.text[range.clone()])
        };
        let is_declared = !self.declared.terminals.is_empty() && cut.iter().all(is_listed);
        if !is_declared && (!has_names || (self.is_wordy && is_keyword && cut.len() > 1)) {
            symbols.truncate(known);
            self.terminals(word.clone(), symbols);
            return word.end;
        }
        at
    }

    /// Adds a word as one terminal, or as one for each character.
    fn terminals(&self, word: Range<usize>, symbols: &mut Symbols) {
        let written = &self.text[word.clone()];
        if self.keeps_words && !written.chars().all(|c| self.letters.contains(&c)) {
            symbols.push((Kind::Terminal, word));
        } else {
            written
                .chars()
                .fold(word.start, |at, c| push(symbols, Kind::Terminal, at, c.len_utf8()));
        }
    }

    /// The length of the longest head that `text` begins with.
    fn head_length(&self, text: &str) -> Option<usize> {
        self.prefixes(text).filter(|&end| self.is_head(&text[..end])).last()
    }

    /// The same for the terminals that a header lists.
    fn listed_length(&self, text: &str) -> Option<usize> {
        self.prefixes(text).filter(|&end| self.declared.terminals.contains(&text[..end])).last()
    }

    fn prefixes(&self, text: &str) -> impl Iterator<Item = usize> {
        text.char_indices().scan(0, |node, (at, c)| {
            *node = *self.branches.get(&(*node, c))?;
            Some(at + c.len_utf8())
        })
    }

    /// Whether a word is a capital and then small letters, of kinds that `Sab` and `Abba` lack.
    fn is_capitalized(&self, word: &str) -> bool {
        let mut chars = word.chars();
        let is_short = word.chars().count() <= 3;
        chars.next().is_some_and(char::is_uppercase)
            && chars.clone().all(char::is_lowercase)
            && chars.any(|c| c > 'd' && (!is_short || (self.has_real_words && !self.is_letter(c))))
    }

    /// The length of a capital with its index and primes, such as `B`, `B_1`, `B₁` or `B'`.
    fn capital_length(&self, text: &str) -> Option<usize> {
        let mut rest = text.strip_prefix(|c: char| c.is_ascii_uppercase())?;
        if let Some(index) = rest.strip_prefix('_').filter(|index| index.starts_with(is_name_char))
        {
            rest = match self.is_wordy {
                true => index.trim_start_matches(is_name_char),
                false if index.starts_with(char::is_numeric) => {
                    index.trim_start_matches(char::is_numeric)
                }
                false => &index[index.ceil_char_boundary(1)..],
            };
        }
        let rest =
            rest.trim_start_matches(|c| ('₀'..='₉').contains(&c)).trim_start_matches(is_prime);
        Some(text.len() - rest.len())
    }
}

fn push(symbols: &mut Symbols, kind: Kind, start: usize, length: usize) -> usize {
    symbols.push((kind, start..start + length));
    start + length
}

/// Whether a word is like `noun-phrase`, and not like `E-T`.
fn is_hyphenated(word: &str) -> bool {
    word.contains('-')
        && word.split('-').all(|part| part.len() > 1 && part.chars().all(is_name_char))
}
