//! Draws by the weights of the rules.

use std::collections::BTreeMap;

use fastrand::Rng;
use kasami::notation::read;
use kasami_explore::{Explorer, Sentence, WeightedError};
use kasami_testkit::{all_words, inside, sketch, with_weights};

const DRAWS: usize = 2_000;

/// Checks that each of some words comes as often as its probability says, within five deviations.
#[track_caller]
fn check_shares(mut draw: impl FnMut() -> Sentence, expected: impl Iterator<Item = (String, f64)>) {
    let mut counts: BTreeMap<String, f64> = BTreeMap::new();
    (0..DRAWS).for_each(|_| *counts.entry(draw().to_string()).or_default() += 1.0);
    for (word, probability) in expected {
        let (found, mean) = (counts.get(&word).copied().unwrap_or(0.0), probability * DRAWS as f64);
        assert!((found - mean).abs() <= 5.0 * mean.sqrt(), "{word:?}: {found}, not {mean}");
    }
}

#[test]
fn among_one_length_a_sentence_is_as_likely_as_its_weight() {
    let rules = sketch("S -> S A | A | a S b | b ; A -> b | a | S | | a a");
    for seed in 0..6 {
        let grammar = with_weights(&rules, &mut Rng::with_seed(seed));
        let words = all_words("ab", 3).into_iter().filter(|word| word.len() == 3);
        let weights: Vec<_> = words.map(|word| (inside(&grammar, &word).unwrap(), word)).collect();
        let total: f64 = weights.iter().map(|it| it.0).sum();
        let mut sampler = Explorer::new().weighted_sampler(&grammar).unwrap();
        let shares = weights.into_iter().map(|(weight, word)| (word, weight / total));
        check_shares(|| sampler.sample(3).unwrap().unwrap(), shares);
    }
}

#[test]
fn of_any_length_a_sentence_is_as_likely_as_its_probability() {
    let grammar = read("S -> S S [0.2] | 'a' [0.5] | 'b' [0.2] | ε [0.1] | 'c' [0.0]").unwrap();
    let mut draws = Explorer::new().weighted_draws(&grammar).unwrap();
    let shares = all_words("abc", 2)
        .into_iter()
        .map(|word| (word.clone(), inside(&grammar, &word).unwrap()));
    check_shares(|| draws.draw().unwrap().unwrap(), shares);
}

#[test]
fn weights_that_allow_no_draw_are_no_hang() {
    let endless = read("S -> S S [1.0] | 'a' [1e-9]").unwrap();
    assert_eq!(Explorer::new().max_length(50).weighted_draws(&endless).unwrap().draw(), Ok(None));
    let never = read("S -> 'a' S [0.0] | 'a' [1.0]").unwrap();
    assert_eq!(Explorer::new().weighted_sampler(&never).unwrap().next_length(2), Ok(None));
    let diverges = Explorer::new().weighted_sampler(&read("S -> S [1.0] | 'a' [0.5]").unwrap());
    assert_eq!(diverges.unwrap_err(), WeightedError::Diverges("S".to_owned()));
}
