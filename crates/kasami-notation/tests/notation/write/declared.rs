//! The property of the writers for tokens, precedence and weights, for their seeded tests and
//! their fuzz target.

use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_limits::{Limits, Meter};
use kasami_notation::{Notation, Reader, Source, write};
use kasami_testkit::{
    TOKEN_LETTERS, all_words, count_trees, inside, plain_token_verdict, with_precedence,
    with_tokens, with_weights,
};

/// The same rules with precedence, tokens and weights, as the lowest three bits of `kinds` say.
pub(crate) fn declare(grammar: &Grammar, kinds: u8, rng: &mut Rng) -> Grammar {
    let steps = [with_precedence, with_tokens, with_weights].into_iter().enumerate();
    let chosen = steps.filter(|(bit, _)| kinds >> bit & 1 == 1);
    chosen.fold(grammar.clone(), |grammar, (_, step)| step(&grammar, rng))
}

/// Checks that short inputs have the same verdicts, trees and weights in what is written, as far
/// as the notation has those. Returns `false` if it refuses the grammar, as the native one never does.
pub(crate) fn check_declared(grammar: &Grammar, notation: Notation) -> bool {
    let text = match write(grammar, notation) {
        Ok(text) => text,
        Err(error) => {
            assert_ne!(notation, Notation::Cfg, "{error}");
            return false;
        }
    };
    let back = Reader::new().notation(notation).read(&[Source::new("written", text.as_str())]);
    let back = back.unwrap_or_else(|error| panic!("{text}\n{error}")).into_grammar();
    if notation == Notation::Cfg {
        assert_eq!(levels(grammar), levels(&back), "{text}");
    }
    if grammar.lexicon().is_some() {
        for word in all_words(TOKEN_LETTERS, 3) {
            let [before, after] = [grammar, &back].map(|it| plain_token_verdict(it, &word));
            assert_eq!(before, after, "{word:?} in\n{text}");
        }
        return true;
    }
    let has_weights = matches!(notation, Notation::Cfg | Notation::Compact | Notation::Nltk);
    let both = [grammar, &back].map(settled);
    for word in all_words("ab+", 3) {
        let [before, after] = both.each_ref().map(|it| count_trees(it, &word));
        // Without left recursion, GBNF has other trees.
        let is_same =
            before == after || notation == Notation::Gbnf && before != "0" && after != "0";
        assert!(is_same, "{word:?} has {before} and {after} trees in {notation}:\n{text}");
        if has_weights
            && grammar.is_weighted()
            && let [Some(before), Some(after)] = both.each_ref().map(|it| inside(it, &word))
        {
            assert!((before - after).abs() <= 1e-6 * before, "the weight of {word:?} in\n{text}");
        }
    }
    true
}

/// The grammar with its precedence worked into the rules.
fn settled(grammar: &Grammar) -> Grammar {
    let applied = grammar.apply_precedence(&mut Meter::new(&Limits::new(), 0)).unwrap();
    applied.map_or_else(|| grammar.clone(), |applied| applied.grammar)
}

fn levels(grammar: &Grammar) -> Vec<String> {
    let levels = grammar.precedence().iter();
    levels.map(|level| format!("{:?} {:?}", level.associativity, level.operators)).collect()
}
