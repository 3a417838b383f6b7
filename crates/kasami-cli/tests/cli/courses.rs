//! What `kasami parse` shows for a course: sentential forms, rule numbers and LaTeX.

use std::process::Command;

use kasami_testkit::has_peer;
use serde_json::json;

use crate::harness::{Run, Sandbox, command_in};

const EXPRESSIONS: &str = "E -> I | E+E | E*E | (E)\nI -> a | b | Ia";

#[test]
fn a_sentential_form_has_a_partial_tree() {
    let sandbox = Sandbox::with_grammar(EXPRESSIONS);
    let parse = |options| sandbox.run(&format!("parse g.cfg --sentential {options}"));
    parse("--text 'E*(I+E)' --format sexpr")
        .status(0)
        .prints("(E (E) * (E -LRB- (E (E (I)) + (E)) -RRB-))\n");
    parse("--text E+Ia")
        .prints("E 0..4\n├─ E 0..1\n├─ +\n└─ E 2..4\n   └─ I 2..4\n      ├─ I 2..3\n      └─ a\n");
    parse("--text I+E --show leftmost").prints("  E\n⇒ E + E\n⇒ I + E\n");
    parse("--text E --show rightmost").prints("  E\n");
    parse("--text 'E + I' --words --count").prints("1\n");
    parse("--text E+E+E --count").prints("2\n");
    let open = json!({"rule": "I", "start": 0, "end": 1, "open": true, "children": []});
    assert_eq!(parse("--text I --json").json()["tree"]["children"], json!([open]));
    assert_eq!(parse("--text I --format dot").stdout.matches("label").count(), 2);

    parse("--text EE").status(1).stdout_has("1:2: rejected");
    parse("--text E --show table").status(2).stderr_has("--sentential");
    sandbox.run("parse g.cfg --text E+E").status(1);
}

#[test]
fn a_name_is_read_as_its_notation_writes_it() {
    let sandbox =
        Sandbox::with_grammar("<list> ::= <item> | <list> \",\" <item>\n<item> ::= \"x\"");
    for input in ["<list>,<item>", "list,item"] {
        sandbox
            .run(&format!("parse g.cfg --sentential --format sexpr --text '{input}'"))
            .prints("(list (list) , (item))\n");
    }
}

#[test]
fn terminals_may_spell_a_name_too() {
    Sandbox::with_grammar("S -> 'SELECT' N\nN -> [A-Z]")
        .run("parse g.cfg --sentential --text SELECTN --trees 5 --format sexpr")
        .prints("(S SELECT (N))\n(S SELECT (N N))\n");
}

#[test]
fn a_derivation_is_the_numbers_of_its_rules() {
    let sandbox = Sandbox::with_grammar("S -> AB\nA -> aA\nB -> b\nA -> ε\nS -> c");
    let parse = |options| sandbox.run(&format!("parse g.cfg --rule-numbers {options}"));
    parse("--text aab").prints("1 2 2 4 3\n  1. S -> AB\n  2. A -> aA\n  3. B -> b\n  4. A -> ε\n");
    parse("--text aab --show rightmost").stdout_has("1 3 2 2 4\n");
    parse("--text aAb --sentential").stdout_has("1 2 3\n");
    let answer = parse("--text c --json").json();
    assert_eq!((&answer["derivation"], &answer["rules"][4]), (&json!([5]), &json!("S -> c")));
    for options in ["--show tree", "--show table", "--format svg", "--format latex"] {
        sandbox.run(&format!("parse g.cfg --rule-numbers --text c {options}")).status(2);
    }
}

#[test]
fn operators_are_parts_of_their_rule() {
    Sandbox::with_grammar("List -> Item (',' Item)*\nItem -> 'x'")
        .run("parse g.cfg --rule-numbers --text x,x")
        .prints("1 2 2\n  1. List -> Item (',' Item)*\n  2. Item -> \"x\"\n");
    Sandbox::with_grammar("This is how a list is written.\n\n   list = 1*item\n   item = %x78\n")
        .run("parse g.cfg --rule-numbers --text x")
        .stdout_has("1. list -> 1*item\n");
}

#[test]
fn latex_has_a_node_a_line_and_a_cell_a_span() {
    let sandbox = Sandbox::with_grammar("S -> aSb | ε");
    sandbox.run("parse g.cfg --text ab --format latex").status(0).stdout_has(
        r"\begin{forest}
  [{$S$}
    [{$\texttt{a}$}]
    [{$S$} [{$\varepsilon$}]]
    [{$\texttt{b}$}]]
\end{forest}",
    );
    sandbox.run("parse g.cfg --text ab --format latex --show table").status(0).stdout_has(
        r"2 & $S_{0},S$ \\ \cline{2-3}
1 & $X_{a}$ & $S_{1},X_{b}$ \\ \cline{2-3}",
    );
    sandbox.run("parse g.cfg --text ab --text ab --format latex").status(2);
}

#[test]
fn latex_compiles_whatever_the_grammar_holds() {
    if !has_peer(Command::new("kpsewhich").arg("forest.sty")) {
        return;
    }
    let grammar = r#"`a]b,c=\\` -> X_1 "]" "{" "%" "\\" " " "$#&~^_" "日é" E
X_1 -> "[" | X_1 X_1
E -> ε"#;
    let sandbox = Sandbox::with_grammar(grammar).file("input", "[[[]{%\\ $#&~^_日é");
    for options in ["--trees 2", "--show table", "--show leftmost"] {
        sandbox.run(&format!("parse g.cfg input --format latex -o out.tex {options}")).status(0);
        let mut latex = command_in(&sandbox.path(""), "pdflatex");
        latex.args([
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "-draftmode",
            "out.tex",
        ]);
        Run::of(latex, b"").status(0);
    }
}

#[test]
fn a_token_is_shown_as_one_terminal() {
    let sandbox = Sandbox::with_grammar("%token N\n%left '+'\nE -> E '+' E | N\nN -> [0-9]+");
    let parse = |options| sandbox.run(&format!("parse g.cfg --text 12+3 {options}")).status(0);
    parse("--format latex").stdout_has(r"[{$N$} [{$\texttt{12}$}]]");
    assert!(!parse("--show table --format svg").stdout.contains("[0-9]"));
    assert_eq!(parse("--show table --json").json()["steps"], json!(["12", "+", "3"]));
    let steps = sandbox.run("normalize g.cfg --to cnf --steps").status(0);
    steps
        .stdout_has("Given, with its precedence")
        .stdout_has("Tokens:\n  %token N\n  N -> [0-9]+\n");
}
