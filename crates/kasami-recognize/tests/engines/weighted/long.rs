//! Inputs of many tiles.

use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_recognize::Recognizer;
use kasami_recognize::weighted::{Layout, Options};
use kasami_testkit::{random_grammar, with_weights};

use super::{assert_log, compile, in_layout, with_each_kernel};

fn folding() -> Recognizer {
    let sketch = "S -> L S | L ; L -> a F b | b F a | a | b ; F -> a F b | b F a | L S";
    compile(sketch, &[0.87, 0.13, 0.05, 0.06, 0.5, 0.39, 0.4, 0.39, 0.21])
}

fn letters(length: usize, rng: &mut Rng) -> String {
    (0..length).map(|_| rng.char('a'..='b')).collect()
}

/// The three best trees and the sum, or `None` if there are none.
fn logs(recognizer: &Recognizer, text: &str, options: Options) -> Option<Vec<f64>> {
    let trees = recognizer.best_trees_with(text.as_bytes(), options).ok()?.take(3);
    let sum = recognizer.inside_with(text.as_bytes(), options).ok().map(|(sum, _)| sum);
    Some(trees.map(|found| found.unwrap().log_probability).chain(sum).collect())
}

#[track_caller]
fn assert_tiles_agree_with_cells(recognizer: &Recognizer, text: &str, tiles: &[Options]) {
    let expected = logs(recognizer, text, in_layout(Layout::Cells)).unwrap();
    for &options in tiles {
        let found = logs(recognizer, text, options).unwrap();
        assert_eq!(found.len(), expected.len());
        found.iter().zip(&expected).for_each(|(&found, &expected)| assert_log(found, expected));
    }
}

#[test]
fn every_kernel_agrees_with_cells_around_the_edges_of_tiles() {
    let (recognizer, mut rng) = (folding(), Rng::with_seed(1));
    for length in [63, 64, 65, 127, 128, 129, 200] {
        let text = letters(length, &mut rng);
        assert_tiles_agree_with_cells(&recognizer, &text, &with_each_kernel(Layout::Tiles64));
    }
}

#[test]
fn tiles_agree_with_cells_on_random_grammars() {
    let (mut rng, mut tried) = (Rng::with_seed(2), 0);
    while tried < 8 {
        let grammar = with_weights(&random_grammar(&mut rng), &mut rng);
        let (recognizer, text) =
            (Compiler::new().compile(&grammar).unwrap(), letters(140, &mut rng));
        if recognizer.is_match(&text) {
            assert_tiles_agree_with_cells(&recognizer, &text, &[in_layout(Layout::Tiles64)]);
            tried += 1;
        }
    }
}

#[test]
fn scores_too_far_apart_to_pack_are_multiplied_exactly() {
    let text = letters(200, &mut Rng::with_seed(3));
    for weights in [[0.5, 1e-200, 1e-100], [1e90, 0.5, 1e-100]] {
        let recognizer = compile("S -> S S | a | b", &weights);
        assert_tiles_agree_with_cells(&recognizer, &text, &with_each_kernel(Layout::Tiles64));
    }
}

#[test]
fn a_dear_rule_that_is_not_used_does_not_blur_the_others() {
    let sketch = "S -> A | B | c ; A -> A A | a ; B -> B B | a";
    let recognizer = compile(sketch, &[1.0, 1.0, 1e-300, 1.0, 0.999_999_9, 1.0, 0.999_999_91]);
    let best = recognizer.best(&"a".repeat(300)).unwrap().log_probability;
    assert_log(best, 300.0 * 0.999_999_91f64.ln());
}

#[test]
fn the_sum_over_all_bracketings_is_catalan() {
    let (recognizer, pairs) = (compile("S -> S S | a", &[0.01, 0.02]), 399);
    let catalan: f64 = (2..=pairs).map(|k| (f64::from(pairs + k) / f64::from(k)).ln()).sum();
    let one = f64::from(pairs) * 0.01f64.ln() + f64::from(pairs + 1) * 0.02f64.ln();
    let text = "a".repeat(pairs as usize + 1);
    assert_log(recognizer.inside(&text).unwrap(), catalan + one);
    assert_log(recognizer.best(&text).unwrap().log_probability, one);
}

#[test]
fn nothing_underflows_at_10_000_steps() {
    let recognizer = compile("S -> a S b | a b", &[1e-30, 0.5]);
    let (text, expected) =
        ("a".repeat(5000) + &"b".repeat(5000), 4999.0 * 1e-30f64.ln() + 0.5f64.ln());
    for options in [Layout::Cells, Layout::Tiles64].map(in_layout) {
        let [best, sum] = logs(&recognizer, &text, options).unwrap().try_into().unwrap();
        assert_log(best, expected);
        assert_log(sum, expected);
    }
}

#[test]
fn patches_of_every_width_agree_with_cells() {
    // These are 35 blocks, which the thread counts take in patches of 4, 2 and 1.
    let (recognizer, text) = (folding(), letters(69, &mut Rng::with_seed(5)));
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| logs(&recognizer, &text, in_layout(Layout::Tiles2)).unwrap())
    };
    let (alone, cells) = (on(1), logs(&recognizer, &text, in_layout(Layout::Cells)).unwrap());
    alone.iter().zip(cells).for_each(|(&found, expected)| assert_log(found, expected));
    assert_eq!([on(2), on(5)], [alone.clone(), alone]);
}

#[test]
fn every_thread_count_and_kernel_gives_the_same_trees() {
    let (recognizer, text) = (folding(), letters(330, &mut Rng::with_seed(4)));
    let trees = |options| {
        let trees = recognizer.best_trees_with(text.as_bytes(), options).unwrap();
        format!("{:?}", Vec::from_iter(trees.take(3)))
    };
    let answers = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| (trees(Options::default()), recognizer.inside(&text).unwrap()))
    };
    let expected = answers(1);
    assert_eq!(answers(3), expected);
    assert!(with_each_kernel(Layout::Auto).into_iter().all(|options| trees(options) == expected.0));
}
