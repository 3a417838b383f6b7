//! `kasami parse --best` and `--inside`.

use serde_json::Value;

use crate::harness::Sandbox;

const ENDS: &str = "S -> 'a' S [0.6] | S 'a' [0.1] | 'a' [0.3] | 'z' [0]";

#[track_caller]
fn assert_weighs(log: &Value, weight: f64) {
    assert!((log.as_f64().unwrap().exp() - weight).abs() < 1e-12, "{log} is not ln {weight}");
}

#[test]
fn json_has_the_logarithms() {
    let sandbox = Sandbox::with_grammar(ENDS);
    let both = sandbox.run("parse g.cfg --text aa --best --inside --count --json").status(0).json();
    assert_weighs(&both["log_probability"], 0.18);
    assert_weighs(&both["inside_log_probability"], 0.21);
    assert_eq!((&both["tree"]["children"][0]["text"], &both["trees"]), (&"a".into(), &"2".into()));

    let all = sandbox.run("parse g.cfg --text aa --best --trees 5 --json").status(0).json();
    assert_eq!(all["parses"].as_array().unwrap().len(), 2);
    assert_eq!(all["parses"][0], both["tree"]);
    assert_weighs(&all["log_probabilities"][1], 0.03);

    let sum = sandbox.run("parse g.cfg --text aa --inside --json").status(0).json();
    assert_eq!(sum.get("tree"), None);
}

#[test]
fn text_has_the_weight_above_each_tree() {
    let sandbox = Sandbox::with_grammar(ENDS).file("lines", "a\nb\nz\n");
    let two = sandbox.run("parse g.cfg --text aa --best --trees 2 --rule-numbers").status(0);
    two.stdout_has("Tree 2:\nlog probability -3.506557897 (0.03)\n");
    let sums = sandbox.run("parse g.cfg lines --lines --inside").status(1);
    sums.stdout_has("lines:1: inside log probability -1.203972804 (0.3)\n")
        .stdout_has("lines:3: inside log probability -inf (0)\n");
}

#[test]
fn a_picture_leaves_the_weight_to_a_note() {
    let sandbox = Sandbox::with_grammar(ENDS);
    let run = sandbox.run("parse g.cfg --text aa --best --format sexpr").status(0);
    run.prints("(S a (S a))\n").stderr_has("(0.18)");
    sandbox.run("parse g.cfg --text a --inside --format dot").status(2).stderr_has("--inside");
    sandbox.run("parse g.cfg --text a --best --show table").status(2).stderr_has("--best");
}

#[test]
fn a_weight_of_0_is_null_and_a_rejection_has_no_weight() {
    let sandbox = Sandbox::with_grammar(ENDS);
    let zero = sandbox.run("parse g.cfg --text z --best --inside --json").status(0).json();
    assert_eq!(
        [zero.get("log_probability"), zero.get("inside_log_probability")],
        [Some(&Value::Null); 2]
    );
    let rejected = sandbox.run("parse g.cfg --text b --best --inside --json").status(1).json();
    assert_eq!(
        [rejected.get("log_probability"), rejected.get("inside_log_probability")],
        [None; 2]
    );
}

#[test]
fn a_sum_that_diverges_names_its_cycle() {
    let sandbox = Sandbox::with_grammar("S -> Loop [1] | 'a' [0.5]\nLoop -> S [1]");
    let run = sandbox.run("parse g.cfg --text a --inside").status(2);
    run.prints("").stderr_has("diverges: the cycle through S and Loop");
    sandbox.run("parse g.cfg --text a --best").status(0).stdout_has("(0.5)");
    let repeated = Sandbox::with_grammar("List -> ('a'?)* [0.5]");
    repeated.run("parse g.cfg --text a --inside").status(2).stderr_has("a repetition in List");
}

#[test]
fn without_weights_the_sum_counts_trees() {
    let run = Sandbox::with_grammar("S -> SS | a").run("parse g.cfg --text aaaa --inside");
    run.status(0).stdout_has("(5)").stderr_has("no weights");
}

#[test]
fn tokens_and_precedence_leave_fewer_trees_to_weigh() {
    let sandbox = Sandbox::with_grammar(
        "%token Number\n%skip Space\n%right '-'\nE -> E '-' E [0.25] | Number [0.75]\n\
         Number -> [0-9]+\nSpace -> ' '+",
    );
    let sandbox = sandbox.file("sum", "10 - 2 - 33").file("stray", "1 - ?");
    let one = 0.25f64.powi(2) * 0.75f64.powi(3);
    let found = sandbox.run("parse g.cfg sum --best --inside --json").status(0).json();
    assert_weighs(&found["log_probability"], one);
    assert_weighs(&found["inside_log_probability"], one);
    assert_eq!(found["tree"]["children"][0]["children"][0]["text"], "10");
    let free = sandbox.run("parse g.cfg sum --inside --no-precedence --json").status(0).json();
    assert_weighs(&free["inside_log_probability"], 2.0 * one);
    sandbox.run("parse g.cfg stray --best").status(1);
}

#[test]
fn weights_within_a_token_are_left_out_with_a_note() {
    let sandbox = Sandbox::with_grammar("%token Word\nS -> Word [0.5]\nWord -> [a-z]+ [0.1]");
    let run = sandbox.run("parse g.cfg --text ab --inside").status(0);
    run.stdout_has("(0.5)").stderr_has("weights within tokens play no part");
}

#[test]
fn a_table_stops_at_the_memory_limit() {
    let sandbox =
        Sandbox::with_grammar("S -> S S [0.5] | 'a' [0.5]").file("long", "a".repeat(3000));
    sandbox.run("parse g.cfg long --best --max-memory 1M").status(2).stderr_has("--max-memory");
}

#[test]
fn the_best_tree_is_the_same_on_any_number_of_threads() {
    let sandbox = Sandbox::with_grammar("S -> S S [0.4] | 'a' [0.6]").file("in", "a".repeat(300));
    let best = |threads| {
        let call = format!("parse g.cfg in --best --format sexpr --threads {threads}");
        sandbox.run(&call).status(0).stdout
    };
    assert_eq!(best(1), best(3));
}
