//! `kasami bench`. No test depends on how long anything takes.

use serde_json::Value;

use crate::harness::Sandbox;

const EVEN: &str = r#"S -> "é" S "b" | "é" "b""#;

fn column(curve: &Value, field: &str) -> Vec<Value> {
    curve["runs"].as_array().unwrap().iter().map(|run| run[field].clone()).collect()
}

#[test]
fn it_makes_its_own_sentences_for_each_engine_and_thread_count() {
    let sandbox = Sandbox::with_grammar(EVEN);
    let arguments = "--min-length 3 --max-length 12 --max-run inf --threads 1,2 --svg plot.svg";
    let curves = sandbox.run(&format!("bench g.cfg --json {arguments}")).status(0).json_lines();
    let names: Vec<_> =
        curves.iter().map(|it| format!("{} {}", it["engine"], it["threads"])).collect();
    assert_eq!(names, [r#""cyk" 1"#, r#""cyk" 2"#, r#""earley" 1"#]);
    for curve in &curves {
        assert_eq!(column(curve, "length"), [4, 6, 12]);
        assert_eq!(column(curve, "accepted"), [true; 3]);
        assert!(curve["exponent"].is_f64());
    }
    let plot = std::fs::read_to_string(sandbox.path("plot.svg")).unwrap();
    assert!(plot.starts_with("<svg") && plot.contains(">cyk, 2 threads<"), "{plot}");
}

#[test]
fn a_file_is_cut_at_doubling_lengths() {
    let sandbox = Sandbox::with_grammar(EVEN).file("in", "ééébbb\n").file("words", "é  é\nb b");
    let arguments = "--min-length 2 --max-run inf --engine earley";
    let curve = sandbox.run(&format!("bench g.cfg in --json {arguments}")).json();
    assert_eq!(column(&curve, "length"), [2, 4, 6]);
    assert_eq!(column(&curve, "accepted"), [false, false, true]);
    let table = sandbox.run(&format!("bench g.cfg words --words {arguments}")).status(0);
    table.stdout_has("rejected\n         4 ").stdout_has("accepted\n  time grows as n^");
}

#[test]
fn the_best_tree_and_the_sum_are_series_of_their_own() {
    let sandbox = Sandbox::with_grammar("S -> S S [0.4] | 'a' 'b' 'c' [0.6]").file("in", "abcabc");
    let arguments = "--json --min-length 2 --max-run inf --threads 1";
    let curves = sandbox.run(&format!("bench g.cfg in --best --inside {arguments}")).json_lines();
    assert_eq!(Vec::from_iter(curves.iter().map(|it| it["engine"].clone())), ["best", "inside"]);
    for curve in &curves {
        assert_eq!(column(curve, "accepted"), [false, false, true]);
        assert!(curve["runs"][2]["peak_memory"].as_u64() > Some(0));
        assert!(curve["exponent"].is_null(), "only the sentence has a table");
    }
    let diverging = Sandbox::with_grammar("S -> S [1] | 'a' [1]");
    diverging.run("bench g.cfg --inside --text a").status(2).stderr_has("the cycle through S");
}

#[test]
fn what_cannot_be_timed_is_refused() {
    Sandbox::with_grammar("S -> aS").run("bench g.cfg").status(2).stderr_has("language is empty");
    let sandbox = Sandbox::with_grammar("S -> ab").file("empty", "");
    sandbox.run("bench g.cfg").status(2).stderr_has("--min-length");
    sandbox.run("bench g.cfg empty").status(2).stderr_has("the input is empty");
    sandbox.run("bench g.cfg empty empty").status(2).stderr_has("one whole input");
}
