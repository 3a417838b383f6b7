//! Requests as the page makes them. `playground/test/` has the tests in a browser.

use std::cell::Cell;
use std::time::Duration;

use serde_json::{Value, json};

use crate::Playground;

/// Each reading takes a millisecond, so a search is equally long on every machine.
fn ticking() -> Duration {
    thread_local!(static TICKS: Cell<u64> = const { Cell::new(0) });
    Duration::from_millis(TICKS.replace(TICKS.get() + 1))
}

fn ask_with(
    playground: &mut Playground,
    grammar: &str,
    mut setup: Value,
    question: Value,
) -> Value {
    setup["files"] = json!([{ "name": "grammar", "text": grammar }]);
    let request = json!({ "setup": setup, "question": question }).to_string();
    serde_json::from_str(&playground.answer(request.as_bytes())).unwrap()
}

fn ask(grammar: &str, question: Value) -> Value {
    ask_with(&mut Playground::new(ticking), grammar, json!({}), question)
}

fn check(inputs: &[&str]) -> Value {
    json!({ "kind": "check", "inputs": inputs })
}

fn tree(input: &str, index: u64) -> Value {
    json!({ "kind": "tree", "input": input, "index": index })
}

/// What JavaScript finds in a span of `text`.
fn slice(text: &str, span: &Value) -> String {
    let [from, to] = [0, 1].map(|end| span[end].as_u64().unwrap() as usize);
    String::from_utf16(&Vec::from_iter(text.encode_utf16())[from..to]).unwrap()
}

#[test]
fn places_are_those_of_the_text_as_javascript_counts_it() {
    let grammar = "S -> \"😀é\" \"b\" | Missing";
    let answer = ask(grammar, check(&["😀éb", "😀éc"]));
    assert_eq!(slice(grammar, &answer["diagnostics"][0]["span"]), "Missing");
    assert_eq!(answer["verdicts"][0]["verdict"], "accepted");
    assert_eq!(slice("😀éc", &answer["verdicts"][1]["span"]), "c");
    assert_eq!(ask(grammar, tree("😀éb", 0))["nodes"], json!([1, 3, 0, 4, 2, 2, 0, 3, 3, 3, 3, 4]));

    let latex = "Voilà:\n\\begin{align*}\nS &\\to a S \\mid Q \\mid \\varepsilon\n\\end{align*}";
    let answer = ask(latex, check(&[]));
    let spans = answer["diagnostics"].as_array().unwrap().iter().map(|it| &it["span"]);
    assert!(spans.filter(|span| !span.is_null()).any(|span| slice(latex, span) == "Q"), "{answer}");
}

#[test]
fn a_change_of_any_setting_reads_the_grammar_again() {
    let (grammar, playground) = ("S -> \"a\" T\nT -> \"b\"", &mut Playground::new(ticking));
    for (setup, accepted) in [
        (json!({}), "ab"),
        (json!({ "start": "T" }), "b"),
        (json!({ "unit": "words" }), "a b"),
        (json!({ "ignoreCase": true }), "Ab"),
        (json!({ "skip": "\"-\"" }), "a-b"),
        (json!({ "sentential": true }), "aT"),
    ] {
        for _ in 0..2 {
            let answer = ask_with(playground, grammar, setup.clone(), check(&[accepted, "ba"]));
            assert_eq!(answer["verdicts"][0]["verdict"], "accepted", "{setup}");
            assert_eq!(answer["verdicts"][1]["verdict"], "rejected", "{setup}");
        }
    }
}

#[test]
fn each_request_has_its_own_time() {
    let playground = &mut Playground::new(ticking);
    let endless = ask_with(playground, "S -> SS | a | ε", json!({}), tree("a", u64::MAX));
    assert_eq!(endless["error"], "the time limit of 10 s was reached");
    let count = json!({ "kind": "count", "input": "a" });
    assert_eq!(ask_with(playground, "S -> SS | a | ε", json!({}), count)["count"], "infinite");
}

#[test]
fn what_has_no_answer_says_why() {
    let steps = |form| json!({ "kind": "steps", "form": form, "method": "textbook" });
    let samples = |length: Value| json!({ "kind": "samples", "length": length, "seed": 0 });
    let nullable = format!("S -> {}\nA -> a | B\nB -> b | ε", "AB".repeat(15));
    for (grammar, question, why) in [
        ("S -> (\"a\"", tree("a", 0), "the grammar has an error"),
        ("S -> aS | b", tree("a", 0), "this input is rejected, so it has no tree"),
        ("S -> aS | b", tree("ab", 1), "there is no tree 2"),
        ("S -> aS | b", steps("other"), "choose a normal form"),
        (&nullable, steps("no-epsilon"), "try the compact method"),
        ("S -> aS", samples(Value::Null), "the language is empty"),
        ("S -> aaS | a", samples(4.into()), "the next length with one is 5"),
    ] {
        let answer = ask(grammar, question);
        assert!(answer["error"].as_str().is_some_and(|error| error.contains(why)), "{answer}");
    }
}

#[test]
fn a_derivation_has_the_rule_of_each_step() {
    let question = json!({ "kind": "derivation", "tree": tree("ab", 0), "rightmost": true });
    let answer = ask("S -> AB\nA -> a\nB -> b", question);
    assert_eq!(answer["rules"], json!([[1, "S -> AB"], [3, "B -> b"], [2, "A -> a"]]));
    let next = answer["forms"].as_array().unwrap().iter().map(|form| form["next"].clone());
    assert_eq!(Value::from_iter(next), json!([0, 1, 0, null]));
}

#[test]
fn the_columns_of_a_table_are_tokens() {
    let grammar = "%token N\n%skip W\nS -> N \"+\" N\nN -> [0-9é]+\nW -> \" \"+";
    let answer = ask(grammar, json!({ "kind": "table", "input": "1é  + 3", "method": "compact" }));
    assert_eq!(answer["spans"], json!([[0, 2], [4, 5], [6, 7]]));
    assert_eq!(answer["accepted"], true);
}

#[test]
fn a_large_table_is_not_laid_out() {
    let table =
        |length| json!({ "kind": "table", "input": "a".repeat(length), "method": "compact" });
    assert_eq!(ask("S -> SS | a", table(2))["rows"][1], json!([[["name", "S"]]]));
    let large = ask("S -> SS | a", table(80));
    assert_eq!((&large["rows"], &large["accepted"]), (&Value::Null, &json!(true)));
}

#[test]
fn weights_that_diverge_leave_the_trees() {
    let answer = ask("S -> S [2.0] | 'a' [0.5]", tree("a", 1));
    assert_eq!(answer["standing"], json!({ "ambiguous": true, "logWeight": null }));
}

#[test]
fn only_a_proof_is_complete() {
    let ambiguity = |grammar| ask(grammar, json!({ "kind": "ambiguity", "milliseconds": 0 }));
    assert_eq!(ambiguity("S -> aSb | ε")["complete"], true);
    assert_eq!(ambiguity("S -> aSa | bSb | ε")["complete"], false);

    let compare = |second| json!({ "kind": "compare", "second": second, "milliseconds": 1000 });
    assert_eq!(ask("S -> ab | b", compare("S -> Ab\nA -> a | ε"))["result"]["complete"], true);
    assert_eq!(ask("S -> aS | b", compare("S -> ab | b"))["result"]["witness"], "aab");
    assert_eq!(ask("S -> a", compare("S -> (\"a\""))["diagnostics"][0]["severity"], "error");
}

#[test]
fn each_export_is_in_its_format() {
    let table = json!({ "kind": "table", "input": "ab", "method": "compact" });
    let steps = json!({ "kind": "steps", "form": "gnf", "method": "compact" });
    let derivation = json!({ "kind": "derivation", "tree": tree("ab", 0), "rightmost": false });
    for (subject, format, mark) in [
        (&tree("ab", 0), "latex", r"\begin{forest}"),
        (&tree("ab", 0), "svg", "<svg"),
        (&derivation, "latex", r"\Rightarrow"),
        (&table, "latex", r"\end{document}"),
        (&table, "svg", "<svg"),
        (&steps, "latex", r"\section*{Greibach"),
        (&steps, "markdown", "# Greibach"),
    ] {
        let question = json!({ "kind": "export", "subject": subject, "format": format });
        let answer = ask("S -> aSb | ε", question);
        assert!(answer["text"].as_str().is_some_and(|text| text.contains(mark)), "{answer}");
    }
}
