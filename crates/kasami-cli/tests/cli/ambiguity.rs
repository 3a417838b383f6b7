//! `kasami ambiguity`.

use serde_json::json;

use crate::compare::{JSON, PALINDROMES};
use crate::harness::Sandbox;

#[test]
fn the_rules_where_the_trees_part_are_located() {
    let sandbox = Sandbox::with_grammar("P -> '<' S '>'\nS -> 'i' S\n   | 'i' S 'e' S | 'x'\n");
    let found = sandbox.run("ambiguity g.cfg --json").status(1).json();
    let place = |line| json!({ "rule": "S", "file": "g.cfg", "line": line, "column": 6 });
    for (field, expected) in [
        ("verdict", json!("ambiguous")),
        ("witness", json!("<iixex>")),
        ("length", json!(7)),
        ("shortest", json!(true)),
        ("count", json!("2")),
        ("rules", json!([place(2), place(3)])),
    ] {
        assert_eq!(found[field], expected, "{field}");
    }
    assert_eq!(found["trees"][1]["rule"], "P");
    assert_ne!(found["trees"][0], found["trees"][1]);
    sandbox.run("ambiguity g.cfg").status(1).stdout_has("g.cfg:2:6").stdout_has("g.cfg:3:6");
}

#[test]
fn white_space_makes_json_ambiguous() {
    let found = Sandbox::with_grammar(JSON).run("ambiguity g.cfg --json").status(1).json();
    assert_eq!(found["length"], 3);
    assert!(found["witness"].as_str().unwrap().contains(' '));
}

#[test]
fn a_cycle_gives_endless_trees() {
    let run = Sandbox::with_grammar("S -> S | a").run("ambiguity g.cfg").status(1);
    run.stdout_has("\"a\" (length 1; none is shorter) has infinitely many trees");
}

#[test]
fn only_a_proof_makes_a_grammar_unambiguous() {
    let layered = Sandbox::with_grammar("E -> T | E+T\nT -> F | T*F\nF -> a | (E)");
    let found = layered.run("ambiguity g.cfg --json").status(0).json();
    assert_eq!(found, json!({ "verdict": "unambiguous", "proof": "LALR(1)" }));

    let sandbox = Sandbox::with_grammar(PALINDROMES);
    let found = sandbox.run("ambiguity g.cfg --max-length 12 --json").status(0).json();
    assert_eq!(found, json!({ "verdict": "none_up_to", "length": 12, "complete": false }));
    sandbox.run("ambiguity g.cfg --search-time 0.05").status(0).stdout_has("longer ones may be");
}

#[test]
fn a_limit_still_reports_the_length_that_was_done() {
    let run =
        Sandbox::with_grammar(PALINDROMES).run("ambiguity g.cfg --max-length 99 --max-memory 1M");
    run.status(2).stdout_has("no sentence up to length").stderr_has("the search stopped early");
}

#[test]
fn rules_that_the_unit_made_dead_leave_it_undecided() {
    let sandbox = Sandbox::with_grammar("S -> 'y' | E %i\"end if\"\nE -> 'x' | E '+' E")
        .file("y.cfg", "S -> 'y'");
    for command in ["ambiguity g.cfg --words", "compare g.cfg y.cfg --words"] {
        sandbox.run(command).status(2).prints("undecided\n").stderr_has("\"end if\"");
        let object = sandbox.run(&format!("{command} --json")).status(2).json();
        assert_eq!(object["verdict"], "undecided");
    }
}

#[test]
fn a_yacc_string_with_a_space_is_a_word_of_the_witness() {
    let grammar = "%%\ns: 'y' | e \"end if\";\ne: 'x' | e '+' e;";
    let object = Sandbox::with_grammar(grammar).run("ambiguity g.cfg --json").status(1).json();
    assert_eq!(object["witness"], r"x + x + x end\x20if");
}
