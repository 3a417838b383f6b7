//! Each layout against plain iteration, on random grammars.

use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_recognize::weighted::{Layout, Options};
use kasami_testkit::{assert_property, count_trees, random_grammar, sentences, with_weights};

use super::{in_layout, twin, with_each_kernel};

/// Now and then with weights above 1, so that the best tree can diverge too.
fn random_weighted(rng: &mut Rng) -> Grammar {
    let mut grammar = with_weights(&random_grammar(rng), rng);
    if rng.u8(..4) == 0 {
        let rule = rng.choice(grammar.rules_of(grammar.start())).copied();
        grammar.set_weight(rule.expect("the start has a rule"), 4.0);
    }
    grammar
}

fn check_random(seed: u64, rounds: usize, longest: usize, options: &[Options]) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..rounds {
        let grammar = random_weighted(&mut rng);
        let mut texts = Vec::from_iter(sentences(&grammar, longest));
        texts.push((0..rng.usize(..4)).map(|_| rng.char('a'..='b')).collect());
        for text in rng.choose_multiple(texts, 2) {
            assert_property(&grammar, |grammar| twin::check(grammar, &text, options));
        }
    }
}

#[test]
fn cells_agree_with_iteration() {
    check_random(1, 400, 4, &[in_layout(Layout::Cells)]);
}

#[test]
fn tiles_agree_with_iteration() {
    check_random(2, 100, 7, &with_each_kernel(Layout::Tiles2));
}

#[test]
fn without_weights_the_best_tree_is_the_first_and_the_sum_is_the_count() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let grammar = random_grammar(&mut rng);
        let recognizer = Compiler::new().compile(&grammar).unwrap();
        for text in rng.choose_multiple(sentences(&grammar, 5), 2) {
            let Ok(count) = count_trees(&grammar, &text).parse::<f64>() else {
                assert!(recognizer.inside(&text).unwrap_err().divergence().is_some());
                continue;
            };
            super::assert_log(recognizer.inside(&text).unwrap(), count.ln());
            assert_eq!(recognizer.best(&text).unwrap().log_probability, 0.0);
            if count < 50.0 {
                let show = |tree| format!("{tree:?}");
                let mut all = Vec::from_iter(
                    recognizer.parse(&text).unwrap().trees().map(|it| show(it.unwrap())),
                );
                let mut best = Vec::from_iter(
                    recognizer.best_trees(&text).unwrap().map(|it| show(it.unwrap().tree)),
                );
                if kasami_grammar::analysis::unit_cycles(&grammar).is_empty() {
                    assert_eq!(best[0], all[0]);
                }
                all.sort();
                best.sort();
                assert_eq!(best, all);
            }
        }
    }
}
