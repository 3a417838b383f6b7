//! Small grammars whose answers are known in closed form.

use kasami_compile::Compiler;
use kasami_recognize::{Recognizer, Unit};
use kasami_testkit::chain;

use super::{assert_log, compile, weighted};

fn best(recognizer: &Recognizer, text: &str, count: usize) -> Vec<(String, f64)> {
    let trees = recognizer.best_trees(text).unwrap().take(count).map(Result::unwrap);
    let rounded = |log: f64| (log.exp() * 1e9).round() / 1e9;
    trees.map(|found| (format!("{:?}", found.tree), rounded(found.log_probability))).collect()
}

fn diverging(result: Result<f64, kasami_recognize::Error>) -> Vec<String> {
    result.unwrap_err().divergence().unwrap().cycle().to_vec()
}

#[test]
fn the_weights_choose_among_trees_of_words() {
    let sketch = "S -> V N | V N P ; N -> N P | her ; V -> saw ; P -> there";
    let grammar = weighted(sketch, &[0.8, 0.2, 0.4, 0.6, 1.0, 1.0]);
    let recognizer = Compiler::new().unit(Unit::Words).compile(&grammar).unwrap();
    let expected = [
        (r#"S(V("saw") N(N("her") P("there")))"#.to_owned(), 0.192),
        (r#"S(V("saw") N("her") P("there"))"#.to_owned(), 0.12),
    ];
    assert_eq!(best(&recognizer, " saw  her there\n", 9), expected);
    assert_log(recognizer.inside("saw her there").unwrap(), 0.312f64.ln());
    assert_eq!(
        recognizer.best("saw saw").unwrap_err(),
        recognizer.recognize("saw saw").unwrap_err()
    );
}

#[test]
fn a_unit_cycle_is_a_geometric_series() {
    let recognizer = compile("S -> A | a ; A -> S", &[0.5, 0.25, 0.5]);
    assert_log(recognizer.inside("a").unwrap(), (0.25f64 / 0.75).ln());
    let expected = [(r#"S("a")"#.to_owned(), 0.25), (r#"S(A(S("a")))"#.to_owned(), 0.0625)];
    assert_eq!(best(&recognizer, "a", 2), expected);
}

#[test]
fn a_cycle_of_weight_1_has_a_best_tree_and_no_sum() {
    let recognizer = compile("S -> A | a ; A -> B ; B -> S", &[0.1, 0.5, 2.0, 5.0]);
    assert_eq!(best(&recognizer, "a", 1), [(r#"S("a")"#.to_owned(), 0.5)]);
    assert!(best(&recognizer, "a", 20).iter().all(|&(_, weight)| weight == 0.5));
    let error = recognizer.inside("a").unwrap_err().to_string();
    assert_eq!(
        error,
        "the sum over all trees diverges: the cycle through S, A and B weighs 1 or more"
    );
}

#[test]
fn a_cycle_above_1_has_no_best_tree() {
    let error = compile("S -> S | a", &[1.5, 0.5]).best("a").unwrap_err().to_string();
    assert_eq!(error, "no tree is the best: the cycle through S weighs more than 1");
}

#[test]
fn a_cycle_diverges_only_for_inputs_that_need_it() {
    let recognizer = compile("S -> a | A b | B c ; A -> A | a ; B -> B B | ", &[1.0; 7]);
    assert_log(recognizer.inside("a").unwrap(), 0.0);
    assert_eq!(diverging(recognizer.inside("ab")), ["A"]);
    assert_eq!(diverging(recognizer.inside("c")), ["B"]);
    assert!(recognizer.inside("b").unwrap_err().rejection().is_some());
}

#[test]
fn the_empty_input_weighs_the_least_root() {
    let root = |twice, none| compile("S -> S S | ", &[twice, none]).inside("");
    assert_log(root(0.6, 0.4).unwrap(), (2.0f64 / 3.0).ln());
    assert_log(root(0.25, 0.5).unwrap(), (2.0 - 2f64.sqrt()).ln());
    assert_log(root(0.5, 0.5).unwrap(), 0.0);
    assert!((root(0.125, 2.0).unwrap() - 4f64.ln()).abs() < 1e-7);
    assert_eq!(diverging(root(0.5, 0.500_001)), ["S"]);
}

#[test]
fn a_double_root_bears_another_and_makes_its_units_diverge() {
    let nested = compile("S -> S S | A ; A -> A A | ", &[0.5; 4]);
    assert_log(nested.inside("").unwrap(), 0.0);
    assert_eq!(diverging(compile("S -> S S | | a", &[0.125, 2.0, 0.1]).inside("a")), ["S"]);
}

#[test]
fn a_weight_of_0_is_no_rejection() {
    let recognizer = compile("S -> a | A | b ; A -> a", &[0.0, 0.5, 0.0, 0.5]);
    assert_eq!(best(&recognizer, "a", 9), [(r#"S(A("a"))"#.to_owned(), 0.25)]);
    assert_eq!(best(&recognizer, "b", 9), [(r#"S("b")"#.to_owned(), 0.0)]);
    assert_eq!(recognizer.inside("b"), Ok(f64::NEG_INFINITY));
}

#[test]
fn the_least_and_the_greatest_floats_are_weights() {
    for weight in [5e-324, 1e-310, f64::MAX] {
        let recognizer = compile("S -> a S | a", &[weight, weight]);
        for length in [3, 200] {
            let (text, expected) = ("a".repeat(length), length as f64 * weight.ln());
            assert_log(recognizer.inside(&text).unwrap(), expected);
            assert_log(recognizer.best(&text).unwrap().log_probability, expected);
        }
    }
}

#[test]
fn a_long_body_of_optional_symbols_is_binomial() {
    let recognizer =
        compile(&format!("S -> {} ; A -> a | ", "A ".repeat(2000)), &[1.0, 0.25, 0.75]);
    let one = 2.0 * 0.25f64.ln() + 1998.0 * 0.75f64.ln();
    assert_log(recognizer.best("aa").unwrap().log_probability, one);
    assert_log(recognizer.inside("aa").unwrap(), one + (1000.0f64 * 1999.0).ln());
}

#[test]
fn a_deep_cycle_needs_no_stack() {
    let levels = 20_000;
    let recognizer =
        compile(&chain(levels, "@", "A0 | a"), &[vec![1.0; levels], vec![0.5; 2]].concat());
    assert_log(recognizer.inside("a").unwrap(), 0.0);
    let second = recognizer.best_trees("a").unwrap().nth(1).unwrap().unwrap();
    assert_eq!(second.tree.root().descendants().len(), 2 * (levels + 1) + 1);
}
