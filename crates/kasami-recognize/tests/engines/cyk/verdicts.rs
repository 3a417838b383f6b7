//! Verdicts against the plain table.

use std::cell::Cell;

use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_testkit::{all_words, assert_property, plain_cyk, random_grammar, sketch};
use rayon::prelude::*;

use super::inputs::{EQUAL_COUNT, FAMILIES, RESIDUES, any_grammar, likely_text, mutated, shuffled};
use super::{Budget, Layout, Limits, Options, POOLS, Scratch, Subject, expect};

/// How many texts were rejected and accepted, to show that a test sees both.
#[derive(Default)]
struct Tally([Cell<usize>; 2]);

impl Tally {
    fn check(&self, subject: &mut Subject, text: &str, expected: bool) -> Result<(), String> {
        self.0[usize::from(expected)].update(|count| count + 1);
        expect(text, subject.verdict(text)?, expected)
    }

    /// Checks an accepted and a rejected part of `text` of each length, where there are such.
    fn check_parts(&self, grammar: &Grammar, text: &str, lengths: &[usize]) -> Result<(), String> {
        let (mut subject, table) = (Subject::new(grammar), plain_cyk(grammar, text));
        for (&length, expected) in
            lengths.iter().flat_map(|length| [(length, true), (length, false)])
        {
            let mut spans = (0..=text.len() - length).map(|start| start..start + length);
            if let Some(span) =
                spans.find(|span| table.derives(grammar.start(), span.clone()) == expected)
            {
                self.check(&mut subject, &text[span], expected)?;
            }
        }
        Ok(())
    }

    fn assert_at_least(&self, each: usize) {
        assert!(self.0.iter().all(|count| count.get() >= each), "too tame: {:?}", self.0);
    }
}

#[test]
fn short_words_of_random_grammars() {
    let (mut rng, words, tally) = (Rng::with_seed(1), all_words("ab", 4), Tally::default());
    for _ in 0..300 {
        assert_property(&random_grammar(&mut rng), |grammar| {
            let mut subject = Subject::new(grammar);
            words.iter().try_for_each(|word| {
                tally.check(&mut subject, word, plain_cyk(grammar, word).accepts())
            })
        });
    }
    tally.assert_at_least(1000);
}

#[test]
fn random_grammars_across_small_tiles() {
    let (mut rng, tally) = (Rng::with_seed(2), Tally::default());
    for _ in 0..60 {
        let grammar = any_grammar(&mut rng);
        let text = likely_text(&grammar, 200, &mut rng);
        let lengths = [63, 64, 65, rng.usize(127..=129), rng.usize(192..=200)];
        assert_property(&grammar, |grammar| tally.check_parts(grammar, &text, &lengths));
    }
    tally.assert_at_least(100);
}

#[test]
fn lengths_around_word_and_tile_boundaries() {
    let (mut rng, tally) = (Rng::with_seed(3), Tally::default());
    for (index, family) in FAMILIES.into_iter().enumerate() {
        let grammar = sketch(family);
        // The plain table takes long, so only some families go beyond the second tile.
        let lengths = [63, 64, 65, 511, 512, 513, 1023, 1024, 1025];
        let lengths = if index % 3 == 1 { &lengths[..] } else { &lengths[..6] };
        let text = likely_text(&grammar, lengths[lengths.len() - 1] + 15, &mut rng);
        assert_eq!(tally.check_parts(&grammar, &text, lengths), Ok(()), "{family}");
    }
    tally.assert_at_least(35);
}

/// The plain table is too slow here, but the sizes of tiles cut the work in different places.
#[test]
fn all_sizes_of_tiles_agree_on_long_texts() {
    let (mut rng, mut accepted) = (Rng::with_seed(4), 0);
    for _ in 0..4 {
        let grammar = any_grammar(&mut rng);
        let text = likely_text(&grammar, 2100, &mut rng);
        accepted += usize::from(Subject::new(&grammar).verdict(&text).unwrap());
    }
    assert!(accepted > 0);
}

#[test]
fn languages_that_count_across_large_tiles() {
    let (mut rng, tally) = (Rng::with_seed(5), Tally::default());
    let (mut equal_count, mut residues) = (Subject::of(EQUAL_COUNT), Subject::of(RESIDUES));
    for length in [2047, 2048, 2049, 4098] {
        let text = shuffled(length, &mut rng);
        for text in [mutated(&text, &mut rng), text] {
            let count = text.matches('b').count();
            tally.check(&mut equal_count, &text, count * 2 == length).unwrap();
            if length > 2048 {
                tally.check(&mut residues, &text, count % 3 == 0).unwrap();
            }
        }
    }
    tally.assert_at_least(3);
}

#[test]
fn runs_inside_a_parallel_batch() {
    let (mut rng, subject) = (Rng::with_seed(6), Subject::of(EQUAL_COUNT));
    let texts: Vec<String> = (500..540).map(|length| shuffled(length, &mut rng)).collect();
    let (options, limits) = (Options::default().with_layout(Layout::Tiles64), Limits::new());
    let recognize = |scratch: &mut Scratch, text: &String| {
        let input = subject.classes(text);
        subject.program.recognize(scratch, subject.start, &input, &options, &Budget::new(&limits))
    };
    let verdicts: Vec<_> =
        POOLS[1].install(|| texts.par_iter().map_init(Scratch::default, recognize).collect());
    assert_eq!(verdicts, texts.iter().map(|text| Ok(text.len() % 2 == 0)).collect::<Vec<_>>());
}
