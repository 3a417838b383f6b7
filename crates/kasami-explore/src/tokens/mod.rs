//! Letters that stand for tokens, and texts that lex to them.
//!
//! `dfa` explores the lexers, and `texts` reads a token's texts off that. `spell` joins such texts
//! so that none runs into the next, and where it fails, `exhaustive` looks at every text.
//! `neighbours` finds the tokens that no text has side by side, and `product` takes those
//! sequences out of the rules.

mod dfa;
mod exhaustive;
mod likeness;
mod neighbours;
mod parts;
mod place;
mod product;
mod spell;
mod texts;

use std::ops::ControlFlow::{self, Break, Continue};

use fastrand::Rng;
use kasami_compile::lower_spelled;
use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Meter};
use kasami_recognize::Recognizer;
use kasami_recognize::tables::{Class, Lexeme, Lexer, NO_CLASS, Rules, SKIPPED};
use rustc_hash::FxHashMap;

use self::dfa::{Dfa, KindId, Role};
use self::neighbours::Neighbours;
use self::product::Product;
use self::spell::{BYTES_PER_TOKEN, Speller, Variety};
use self::texts::Texts;
use crate::letters::Letter;
use crate::{Doubt, Explorer, Sentence};

/// The tokens that a message names.
const SHOWN: usize = 12;
/// How many texts are drawn for one sequence, if the lexer reads them otherwise.
const SPELLINGS: usize = 8;
/// The work that the lexer gets for a text, beyond what all the states of the automaton cost.
const WORK_PER_TEXT: u64 = 1 << 20;
const WORK_PER_BYTE: u64 = 1 << 12;

/// The letters of one or two lexers that cut every text at the same places.
pub(crate) struct Tokens {
    recognizers: Vec<Recognizer>,
    texts: Texts,
    members: Vec<Member>,
    /// What the lexer gets for one text. Past the automaton, it can take exponential time.
    work_to_lex: u64,
    /// Whether random sentences also have random text between their tokens.
    varies_gaps: bool,
    /// Without it, rules keep the sequences that have no text.
    neighbours: Option<Neighbours>,
}

/// The texts that each lexer gives one class.
struct Member {
    example: String,
    classes: Vec<Class>,
    kinds: Vec<KindId>,
}

impl Tokens {
    /// It is `None` unless the lexers are known to cut all texts alike.
    pub(crate) fn new(
        explorer: &Explorer,
        grammars: &[&Grammar],
        meter: &mut Meter,
    ) -> Result<Option<Self>, LimitError> {
        let recognizers = grammars.iter().map(|grammar| explorer.recognizer(grammar));
        let recognizers = recognizers.collect::<Result<Vec<_>, _>>()?;
        let lexers: Vec<&Lexer> = recognizers.iter().map(lexer).collect();
        if !likeness::is_told_by_dfa(grammars, &lexers) {
            return Ok(None);
        }
        let before = meter.work();
        let Some(dfa) = Dfa::new(&lexers, grammars[0], explorer.unit, meter)? else {
            return Ok(None);
        };
        // The lexer counts four times the work for a thread.
        let work_to_lex = WORK_PER_TEXT + 4 * (meter.work() - before);
        let texts = Texts::new(dfa, &lexers[0].patterns, meter)?;

        let mut by_classes: FxHashMap<&[Class], Member> = FxHashMap::default();
        for (id, kind) in texts.dfa.kinds.iter().enumerate() {
            if let Role::Token(classes) = &kind.role
                && classes.iter().any(|&class| class != NO_CLASS)
            {
                let example = texts.example(id, meter)?;
                let new = || Member { example, classes: classes.clone(), kinds: Vec::new() };
                by_classes.entry(classes).or_insert_with(new).kinds.push(id);
            }
        }
        let mut members: Vec<Member> = by_classes.into_values().collect();
        // As among characters, witnesses take the first letters, so those are the easiest to read.
        members.sort_by_cached_key(|Member { example, kinds, .. }| {
            (example.contains(char::is_control), example.len(), example.clone(), kinds[0])
        });
        let kinds: Vec<&[KindId]> = members.iter().map(|member| &member.kinds[..]).collect();
        let neighbours = explorer.checks_neighbours.then(|| Neighbours::new(&texts, &kinds, meter));
        let neighbours = neighbours.transpose()?;
        Ok(Some(Self {
            recognizers,
            texts,
            members,
            work_to_lex,
            neighbours,
            varies_gaps: explorer.varies_gaps,
        }))
    }

    /// The useful rules of one side, given over the terminals of its lexer, with letters in place
    /// of those.
    pub(crate) fn lower(
        &self,
        side: usize,
        plain: &Grammar,
        meter: &mut Meter,
    ) -> Result<Rules, LimitError> {
        let lexer = lexer(&self.recognizers[side]);
        let mut sets = vec![Vec::new(); plain.terminals().len()];
        for (letter, member) in (0..).zip(&self.members) {
            for terminal in terminals_of(lexer, member.classes[side]) {
                sets[terminal as usize].push(letter);
            }
        }
        let lower = |grammar: &Grammar, sets: Vec<Vec<Letter>>| {
            let steps = sets.into_iter().map(|set| (!set.is_empty()).then(|| vec![set]));
            lower_spelled(grammar, &[grammar.start()], self.members.len() as Letter, steps)
        };
        let product = self.neighbours.as_ref().map(|it| Product::new(plain, &sets, it, meter));
        let Some(product) = product.transpose()?.flatten() else { return Ok(lower(plain, sets)) };
        let mut rules = lower(&product.grammar, product.sets);
        rules.rules.iter_mut().for_each(|rule| rule.origin = product.origins[rule.origin as usize]);
        Ok(rules)
    }

    /// The most readable text that was found to lex to these letters.
    pub(crate) fn spell(
        &self,
        word: &[Letter],
        meter: &mut Meter,
    ) -> Result<Option<Sentence>, LimitError> {
        self.write(word, Variety::None, &mut Rng::with_seed(0), meter)
    }

    /// A random such text.
    pub(crate) fn draw(
        &self,
        word: &[Letter],
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Option<Sentence>, LimitError> {
        let variety = if self.varies_gaps { Variety::TokensAndGaps } else { Variety::Tokens };
        self.write(word, variety, rng, meter)
    }

    /// A short text of each letter.
    pub(crate) fn examples(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|member| member.example.as_str())
    }

    pub(crate) fn bytes_to_spell(&self, word: &[Letter]) -> usize {
        let bytes =
            |&letter: &Letter| BYTES_PER_TOKEN + 8 * self.members[letter as usize].example.len();
        word.iter().map(bytes).fold(0, usize::saturating_add)
    }

    /// Says that no text was found for these letters.
    pub(crate) fn doubt(&self, word: &[Letter]) -> Doubt {
        let name = |&letter: &Letter| {
            let mut sides = self.recognizers.iter().zip(&self.members[letter as usize].classes);
            let name = sides.find_map(|(recognizer, &class)| {
                let terminal = terminals_of(lexer(recognizer), class).next()?;
                Some(lexer(recognizer).terminals[terminal as usize].text.as_str())
            });
            name.expect("a letter is a terminal of some side")
        };
        let names = word.iter().take(SHOWN).map(name).chain((word.len() > SHOWN).then_some("…"));
        Doubt::NoText(names.collect::<Vec<_>>().join(" "))
    }

    fn write(
        &self,
        word: &[Letter],
        mut variety: Variety,
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Option<Sentence>, LimitError> {
        meter.ensure_room(self.bytes_to_spell(word), 1)?;
        let kinds = Vec::from_iter(word.iter().map(|&it| &self.members[it as usize].kinds[..]));
        for _ in 0..SPELLINGS {
            let Some(text) = Speller::new(&self.texts, variety, rng).spell(&kinds, meter)? else {
                break;
            };
            match self.judge(&text, word, meter)? {
                Break(Some(sentence)) => return Ok(Some(sentence)),
                Break(None) => break,
                // The plainest text would be the same again.
                Continue(()) if variety == Variety::None => variety = Variety::Tokens,
                Continue(()) => {}
            }
        }
        self.spell_any(0, |at| Vec::from_iter(word.get(at).map(|&letter| (letter, at + 1))), meter)
    }

    /// The automaton leaves out deep nesting, so the lexer itself has the last word on a text. A
    /// search ends with the sentence, or without one if that nesting is too much for the lexer.
    fn judge(
        &self,
        text: &str,
        word: &[Letter],
        meter: &mut Meter,
    ) -> Result<ControlFlow<Option<Sentence>>, LimitError> {
        let recognizer = &self.recognizers[0];
        let sentence = Sentence::new(recognizer.unit(), [text]).with_length(word.len());
        let work = match lexer(recognizer).patterns.is_recursive {
            true => self.work_to_lex + WORK_PER_BYTE * text.len() as u64,
            false => u64::MAX,
        };
        let found = meter.trial(work, |meter| lexemes(recognizer, sentence.as_bytes(), meter))?;
        let classes = word.iter().map(|&letter| self.members[letter as usize].classes[0]);
        Ok(match found.map(|found| found.iter().map(|it| it.class).eq(classes)) {
            Some(true) => Break(Some(sentence)),
            Some(false) => Continue(()),
            None => Break(None),
        })
    }
}

fn lexer(recognizer: &Recognizer) -> &Lexer {
    recognizer.lexer().expect("the grammar has tokens")
}

/// The tokens of an input, and any text that is no token.
pub(crate) fn lexemes(
    recognizer: &Recognizer,
    input: &[u8],
    meter: &mut Meter,
) -> Result<Vec<Lexeme>, LimitError> {
    meter.ensure_room(input.len(), size_of::<Lexeme>())?;
    let mut lexemes = Vec::new();
    recognizer.lex(input, meter, |lexeme| {
        lexemes.extend((lexeme.class != SKIPPED).then_some(lexeme));
        true
    })?;
    Ok(lexemes)
}

/// The terminals that a text of some class can be read as.
pub(crate) fn terminals_of(lexer: &Lexer, class: Class) -> impl Iterator<Item = u32> {
    let (index, count) = (class.checked_sub(1), lexer.terminals.len() as u32);
    let overlap = index.and_then(|index| lexer.overlaps.get(index.checked_sub(count)? as usize));
    index.filter(|&index| index < count).into_iter().chain(overlap.into_iter().flatten().copied())
}
