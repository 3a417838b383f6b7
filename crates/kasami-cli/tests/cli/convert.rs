//! `kasami convert`.

use kasami::explore::assert_same_language;
use kasami::notation::{Notation, read};
use kasami_testkit::sentences;

use crate::harness::Sandbox;

#[test]
fn every_notation_loads_back_without_being_named() {
    let source = "Sum -> Sum '+' Number | Number\nNumber -> [01]+";
    let sandbox = Sandbox::with_grammar(source);
    for notation in Notation::WRITABLE.iter().filter(|&&notation| notation != Notation::Latex) {
        sandbox.run(&format!("convert g.cfg --to {notation} -o out")).status(0).prints("");
        assert_eq!(sandbox.run("check out --json").json()["notation"], notation.read_as().name());
        let written = std::fs::read_to_string(sandbox.path("out")).unwrap();
        assert_same_language(&read(source).unwrap(), &read(&written).unwrap(), 8);
    }
}

#[test]
fn a_refusal_leaves_the_old_file() {
    let sandbox = Sandbox::with_grammar("S -> [^a]").file("out", "old");
    sandbox
        .run("convert g.cfg --to bnf -o out")
        .status(2)
        .stderr_has("[^a] in `S`: it has no sets");
    assert_eq!(std::fs::read_to_string(sandbox.path("out")).unwrap(), "old");
    sandbox.run("convert g.cfg --to iso-ebnf").status(2).stderr_has("possible values");
}

#[test]
fn gbnf_has_repetitions_for_left_recursion() {
    Sandbox::with_grammar("E -> E '+' N | E '-' N | N\nN -> [0-9]+ ('.' [0-9])*")
        .run("convert g.cfg --to gbnf")
        .status(0)
        .prints("root ::= E\nE ::= N (\"+\" N | \"-\" N)*\nN ::= [0-9]+ (\".\" [0-9])*\n")
        .stderr_has("left recursion, as in `E`");
}

#[test]
fn gbnf_is_free_of_indirect_and_hidden_left_recursion() {
    for source in [
        "A -> B 'r' | 's'\nB -> A 't'",
        "S -> O S 'x' | 'y'\nO -> 'o'?",
        "S -> ('a'? 'b'?)* 'c'",
        "S -> S | S S | 'a' | ε",
    ] {
        let run = Sandbox::with_grammar(source).run("convert g.cfg --to gbnf").status(0);
        let [before, after] = [source, &run.stdout].map(|text| sentences(&read(text).unwrap(), 5));
        assert_eq!(before, after, "{source}");
        // A second conversion would say so if it found anything to remove.
        let again = Sandbox::with_grammar(&run.stdout).run("convert g.cfg --to gbnf").status(0);
        assert_eq!(again.stderr, "", "{}", run.stdout);
    }
}

#[test]
fn a_word_is_not_split_silently() {
    let sandbox = Sandbox::with_grammar("%token id\n%%\ns: id | s '+' id;\n");
    sandbox.run("convert g.cfg --to abnf").status(0).stderr_has("give --words");
    sandbox.run("convert g.cfg --to jflap").status(2).stderr_has("cannot write \"id\" as one word");
    sandbox.run("convert g.cfg --to jflap --chars").status(0).stdout_has("<right>S+id</right>");
}

#[test]
fn output_that_looks_like_another_notation_is_pointed_out() {
    let sandbox = Sandbox::with_grammar(r#"S -> '"' 'a' '"'"#);
    sandbox.run("convert g.cfg --to compact -o out").status(0).stderr_has("--notation compact");
    sandbox.run(r#"recognize out --notation compact --text '"a"'"#).status(0);
}
