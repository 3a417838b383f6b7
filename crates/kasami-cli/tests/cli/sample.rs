//! `kasami sample`.

use std::collections::BTreeSet;

use serde_json::json;

use crate::harness::Sandbox;

const BALANCED: &str = r#"S -> "(" S ")" S | ε"#;

#[test]
fn all_sentences_come_shortest_first() {
    let sandbox = Sandbox::with_grammar(BALANCED);
    sandbox.run("sample g.cfg --all --max-length 4").status(0).prints("\n()\n(())\n()()\n");
    sandbox.run("sample g.cfg --all --count 3 -z").status(0).prints("\0()\0(())\0");
    sandbox.run("sample g.cfg --all --count 2 --words").status(0).prints("\n( )\n");
}

#[test]
fn random_sentences_follow_the_seed_and_are_accepted() {
    let sandbox = Sandbox::with_grammar(BALANCED);
    let draw = |seed| sandbox.run(&format!("sample g.cfg --length 200 --count 5 --seed {seed}"));
    let sentences = draw(1).status(0).stdout;
    assert_eq!(Vec::from_iter(sentences.lines().map(str::len)), [200; 5]);
    assert_eq!(draw(1).stdout, sentences);
    assert_ne!(draw(2).stdout, sentences);
    sandbox.pipe("recognize g.cfg --lines", sentences).status(0);
}

#[test]
fn near_misses_are_all_rejected() {
    let sandbox = Sandbox::with_grammar(BALANCED);
    let misses = sandbox.run("sample g.cfg --length 10 --count 20 --near-misses").status(0).stdout;
    let verdicts = sandbox.pipe("recognize g.cfg --lines --json", misses).json_lines();
    assert_eq!(Vec::from_iter(verdicts.iter().map(|line| &line["accepted"])), [false; 20]);
}

#[test]
fn a_cover_takes_each_choice_of_an_operator() {
    let run = Sandbox::with_grammar(r#"S -> ("a" | "b") "c"?"#).run("sample g.cfg --cover");
    let run = run.status(0).stdout_has("a").stdout_has("b");
    assert_eq!(Vec::from_iter(run.stdout.lines().map(str::len)), [1, 2]);
}

#[test]
fn a_missing_length_or_an_empty_language_is_explained() {
    let run = Sandbox::with_grammar(BALANCED).run("sample g.cfg --length 7");
    run.status(2).prints("").stderr_has("no sentence has length 7; the next length with one is 8");
    let run = Sandbox::with_grammar(r#"S -> "ab""#).run("sample g.cfg --length 3");
    run.status(2).stderr_has("no sentence has length 3 or more");
    let empty = Sandbox::with_grammar(r#"S -> "a" S"#);
    empty.run("sample g.cfg --length 3").status(2).stderr_has("is empty");
    empty.run("sample g.cfg --all").status(0).prints("").stderr_has("is empty");
}

#[test]
fn a_line_feed_in_a_sentence_is_warned_of() {
    let sandbox = Sandbox::with_grammar(r#"S -> "a\nb""#);
    sandbox.run("sample g.cfg --all").prints("a\nb\n").stderr_has("--json");
    let run = sandbox.run("sample g.cfg --all --json");
    assert_eq!(run.json(), json!({ "text": "a\nb", "length": 3, "accepted": true }));
    assert_eq!(run.stderr, "");
}

#[test]
fn bytes_are_written_raw() {
    let sandbox = Sandbox::with_grammar(r#"S -> "é""#);
    sandbox.run("sample g.cfg --all --bytes -o out").status(0);
    assert_eq!(std::fs::read(sandbox.path("out")).unwrap(), b"\xe9\n");
}

#[test]
fn one_kind_of_sample_must_be_chosen() {
    for flags in ["", "--all --length 2", "--length 2 --max-length 4", "--cover --count 1"] {
        Sandbox::with_grammar(BALANCED).run(&format!("sample g.cfg {flags}")).status(2).prints("");
    }
}

#[test]
fn weights_steer_the_draws() {
    let sandbox = Sandbox::with_grammar("S -> 'a' S [0.5] | 'b' S [0] | 'c' [0.5]");
    let draws = sandbox.run("sample g.cfg --weighted --count 50 --max-length 3").status(0).stdout;
    assert_eq!(BTreeSet::from_iter(draws.lines()), BTreeSet::from(["c", "ac", "aac"]));
    sandbox.run("sample g.cfg --weighted --length 9").status(0).prints("aaaaaaaac\n");
    let endless = Sandbox::with_grammar("S -> S S [1] | 'a' [1e-9]");
    endless.run("sample g.cfg --weighted --max-length 9").status(2).stderr_has("give --length");
}

#[test]
fn a_cover_says_which_rules_have_no_text() {
    // The three tokens of line 4 would be read as one.
    let sandbox = Sandbox::with_grammar(
        "%token N\nS -> T T\nT -> 'abc' | N\n | 'a' 'b' 'c'\n | 'd'\nN -> [0-9]",
    );
    let run = sandbox.run("sample g.cfg --cover").status(0);
    run.stdout_has("abc")
        .stdout_has("0")
        .stdout_has("d")
        .stderr_has("1 rule (the first is at g.cfg:4:4)");
}

#[test]
fn a_drawn_keyword_is_in_one_case() {
    let sandbox = Sandbox::with_grammar("%token N\nS -> 'while' N\nN -> '0'");
    let draws = sandbox.run("sample g.cfg --ignore-case --length 2 --count 20").status(0).stdout;
    assert_eq!(BTreeSet::from_iter(draws.lines()), BTreeSet::from(["WHILE0", "while0"]));
}
