//! `kasami parse --format sexpr`.

use std::process::Command;

use kasami_testkit::has_peer;
use serde_json::json;

use crate::harness::{Run, Sandbox, command_in};

const ODD: &str = r#"`a (b)` -> "(" "x y" "\n" "\u{a0}" "\x1c" "é" `c\\` "\\" E `c\\` ")"
`c\\` -> "\\" | ε
E -> ε"#;
const ODD_INPUT: &str = "(x y\n\u{a0}\x1cé\\\\)";

#[test]
fn each_tree_has_a_line() {
    let sandbox = Sandbox::with_grammar("S -> NP 'sleep'\nNP -> 'I' | 'we' | NP 'and' NP");
    sandbox
        .pipe("parse g.cfg --words --lines --format sexpr", "I sleep\nsleep\nwe sleep\n")
        .status(1)
        .prints("(S (NP I) sleep)\n(S (NP we) sleep)\n")
        .stderr_has("<stdin>:2:1: rejected");
    let run =
        sandbox.run("parse g.cfg --words --text 'I and I and I sleep' --trees 9 --format sexpr");
    assert_eq!(run.stdout.lines().count(), 2);
    for options in ["--count", "--show table", "--show leftmost"] {
        sandbox.run(&format!("parse g.cfg --text x --format sexpr {options}")).status(2);
    }
}

#[test]
fn nltk_reads_brackets_and_white_space_in_leaves_and_names() {
    let sandbox = Sandbox::with_grammar(ODD).file("input", ODD_INPUT);
    let run = sandbox.run("parse g.cfg input --format sexpr").status(0).prints(
        "(a-U+0020--LRB-b-RRB- -LRB- x-U+0020-y -U+000A- -U+00A0- -U+001C- é (c\\ \\ ) \\ (E) (c\\ ) -RRB-)\n",
    );
    if !has_peer(Command::new("python3").args(["-c", "import nltk"])) {
        return;
    }
    let script = "import json, sys, nltk
tree = nltk.Tree.fromstring(sys.stdin.read())
print(json.dumps([[part.label() for part in tree.subtrees()], tree.leaves()]))";
    let mut python = command_in(&sandbox.path(""), "python3");
    python.args(["-X", "utf8", "-c", script]);
    let labels = ["a-U+0020--LRB-b-RRB-", "c\\", "E", "c\\"];
    let leaves =
        ["-LRB-", "x-U+0020-y", "-U+000A-", "-U+00A0-", "-U+001C-", "é", "\\", "\\", "-RRB-"];
    assert_eq!(Run::of(python, run.stdout.as_bytes()).status(0).json(), json!([labels, leaves]));
}
