//! `kasami parse`: trees, counts, derivations and the table, as text and JSON.

use kasami::notation::{Notation, write};
use kasami_testkit::{all_words, random_grammar};
use serde_json::json;

use crate::harness::Sandbox;

const MINUS: &str = r#"E -> E "-" E | "1""#;

#[test]
fn a_tree_has_the_users_rules_with_byte_spans() {
    let sandbox = Sandbox::with_grammar("L -> '[' (I (',' I)*)? ']' P\nI -> [a-é]\nP -> ε");
    let tree = "\
L 0..6
├─ \"[\"
├─ I 1..3
│  └─ \"é\"
├─ \",\"
├─ I 4..5
│  └─ \"b\"
├─ \"]\"
└─ P 6..6 ε
";
    assert_eq!(sandbox.run("parse g.cfg --text [é,b]").status(0).prints(tree).stderr, "");
    let children = json!([
        { "text": "[", "start": 0, "end": 1 },
        { "text": "]", "start": 1, "end": 2 },
        { "rule": "P", "start": 2, "end": 2, "children": [] },
    ]);
    let tree = json!({ "rule": "L", "start": 0, "end": 2, "children": children });
    assert_eq!(
        sandbox.run("parse g.cfg --text [] --json").json(),
        json!({ "input": "<text>", "accepted": true, "ambiguous": false, "tree": tree })
    );
}

#[test]
fn more_trees_are_mentioned_with_the_first_split() {
    let sandbox = Sandbox::with_grammar(&format!("S -> '(' E ')'\n{MINUS}"));
    sandbox.run("parse g.cfg --text '(1-1-1)'").status(0).stderr_has("first differ at E 1..6");
    let json = sandbox.run("parse g.cfg --text '(1-1-1)' --json").json();
    assert_eq!(json["split"], json!({ "rule": "E", "start": 1, "end": 6 }));
}

#[test]
fn counts_are_exact() {
    let sandbox = Sandbox::with_grammar(MINUS).file("cyclic", "A -> B | m\nB -> A | n");
    let long = ["1"; 21].join("-");
    sandbox.run(&format!("parse g.cfg --count --text {long}")).status(0).prints("6564120420\n");
    sandbox.run("parse cyclic --count --text m").status(0).prints("infinite\n");
    sandbox.run("parse g.cfg --count --text 1-").status(1).prints("0\n").stderr_has("rejected");

    let lines = "1-1-1-1\n-\n1\n";
    let run = sandbox.pipe("parse g.cfg --count --lines", lines).status(1);
    run.prints("<stdin>:1: 5\n<stdin>:2: 0\n<stdin>:3: 1\n");
    let objects = sandbox.pipe("parse g.cfg --count --lines --json", lines).status(1).json_lines();
    assert_eq!(objects.iter().map(|object| &object["trees"]).collect::<Vec<_>>(), ["5", "0", "1"]);
}

#[test]
fn the_first_trees_of_an_infinite_forest_are_listed() {
    let sandbox = Sandbox::with_grammar("A -> A | m");
    let two = "Tree 1:\nA 0..1\n└─ m\n\nTree 2:\nA 0..1\n└─ A 0..1\n   └─ m\n";
    sandbox.run("parse g.cfg --text m --trees 2").status(0).prints(two);
    let json = sandbox.run("parse g.cfg --text m --trees 7 --count --json").json();
    assert_eq!((json["parses"].as_array().unwrap().len(), &json["trees"]), (7, &json!("infinite")));
}

#[test]
fn derivations_rewrite_the_outermost_nonterminal() {
    let sandbox = Sandbox::with_grammar("S -> AbB\nA -> a | ε\nB -> cA");
    let leftmost = "  S\n⇒ A b B\n⇒ a b B\n⇒ a b c A\n⇒ a b c\n";
    sandbox.run("parse g.cfg --text abc --show leftmost").status(0).prints(leftmost);
    let rightmost = "  S\n⇒ A b B\n⇒ A b c A\n⇒ A b c\n⇒ a b c\n";
    sandbox.run("parse g.cfg --text abc --show rightmost").status(0).prints(rightmost);
    let json = sandbox.run("parse g.cfg --text a --start A --show leftmost --json").json();
    assert_eq!(json["derivation"], json!([[{ "rule": "A" }], [{ "text": "a" }]]));
    sandbox.run("parse g.cfg --text '' --start A --show leftmost").prints("  A\n⇒ ε\n");
}

#[test]
fn the_table_of_a_grammar_in_chomsky_form_is_its_own() {
    let grammar = "S -> AB | BC\nA -> BA | a\nB -> CC | b\nC -> AB | a\n";
    let table = "
  ┌───────┐
5 │ S,A,C │
  ├───────┼───────┐
4 │       │ S,A,C │
  ├───────┼───────┼─────┐
3 │       │ B     │ B   │
  ├───────┼───────┼─────┼─────┐
2 │ S,A   │ B     │ S,C │ S,A │
  ├───────┼───────┼─────┼─────┼─────┐
1 │ B     │ A,C   │ A,C │ B   │ A,C │
  └───────┴───────┴─────┴─────┴─────┘
    b       a       a     b     a
<text>: accepted
";
    let sandbox = Sandbox::with_grammar(grammar);
    let run = sandbox.run("parse g.cfg --text baaba --show table");
    run.status(0).prints(&format!("{grammar}{table}"));
    sandbox.run("parse g.cfg --text bb --show table").status(1).stdout_has("1 │ B │ B │");
    sandbox.pipe("parse g.cfg --show table", b"a\xff").status(1).stdout_has("not valid UTF-8");
    let long = format!("parse g.cfg --show table --text {}", "a".repeat(201));
    sandbox.run(&long).status(2).stderr_has("at most 200 characters");
}

#[test]
fn the_top_of_the_table_agrees_with_the_recognizer() {
    let words = all_words("ab", 4)[1..].join("\n");
    for seed in 0..25 {
        let grammar = write(&random_grammar(&mut fastrand::Rng::with_seed(seed)), Notation::Cfg);
        let sandbox = Sandbox::with_grammar(&grammar.unwrap());
        let objects = sandbox.pipe("parse g.cfg --lines --show table --json", &words).json_lines();
        assert_eq!(objects.len(), 30);
        for object in objects {
            let first_line = object["grammar"].as_str().unwrap().lines().next().unwrap();
            let start = json!(first_line.strip_prefix("%start ").unwrap());
            let top = &object["table"].as_array().unwrap().last().unwrap()[0];
            assert_eq!(top.as_array().unwrap().contains(&start), object["accepted"], "{object}");
        }
    }
}

#[test]
fn words_and_bytes_are_the_leaves() {
    let sandbox = Sandbox::with_grammar("S -> 'the' %i\"cat\" | \"\\xff\"").file("raw", [0xff]);
    let words = "parse g.cfg --words --text 'the  CAT'";
    sandbox.run(words).status(0).prints("S 0..8\n├─ \"the\"\n└─ \"CAT\"\n");
    let table = sandbox.run(&format!("{words} --show table --json")).json();
    assert_eq!(table["table"], json!([[["X_the"], ["X_cat"]], [["S"]]]));
    sandbox.run("parse g.cfg --bytes raw").status(0).prints("S 0..1\n└─ \"ÿ\"\n");
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    let sandbox = Sandbox::with_grammar(MINUS);
    for options in [
        "--show leftmost --format svg",
        "--show table --format dot",
        "--show table --trees 2",
        "--count --format dot",
        "--lines --format svg",
        "--json --format dot",
        "--trees 0",
    ] {
        sandbox.run(&format!("parse g.cfg --text 1 {options}")).status(2).prints("");
    }
}

#[test]
fn a_deep_tree_takes_linear_space_in_every_format() {
    const DEPTH: usize = 30_000;
    let input = "{".repeat(DEPTH) + "o" + &"}".repeat(DEPTH);
    let sandbox = Sandbox::with_grammar("P -> '{' P '}' | 'o'").file("deep", input);
    for options in
        ["", "--json", "--format dot", "--format svg", "--show leftmost", "--show rightmost --json"]
    {
        sandbox.run(&format!("parse g.cfg deep {options} -o out")).status(0);
        let bytes = sandbox.path("out").metadata().unwrap().len() as usize;
        assert!((50 * DEPTH..1000 * DEPTH).contains(&bytes), "{options}: {bytes}");
    }
}

#[test]
fn indentation_starts_over_in_a_deep_tree() {
    let run = Sandbox::with_grammar("S -> aS | b").pipe("parse g.cfg", "a".repeat(33) + "b");
    assert!(run.stdout.ends_with("\n[+32] ├─ a\n[+32] └─ S 33..34\n[+32]    └─ b\n"), "{run:?}");
}
