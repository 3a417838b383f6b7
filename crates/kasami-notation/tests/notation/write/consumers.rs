//! What is written for llama.cpp, NLTK and Bison, as those programs read it.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use fastrand::Rng;
use kasami_grammar::{Grammar, Terminal};
use kasami_notation::{Notation, read, write};
use kasami_testkit::{all_words, arbitrary_grammar, has_peer, random_grammar, sentences};
use serde_json::{Value, json};

use super::properties::{NAMES, TEXTS, expression, pick};
use super::round_trip::{disguise, rules};
use crate::support::declarations;

/// Grammars with operators, odd names and odd terminals, in turn.
fn grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..count).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        match seed % 3 {
            0 => {
                read(&format!("%start S\nS -> {}\nT -> {}", expression(rng, 3), expression(rng, 1)))
                    .unwrap()
            }
            1 => disguise(&random_grammar(rng), &pick(rng, NAMES), &[], 0),
            _ => disguise(&arbitrary_grammar(rng), &[], &pick(rng, TEXTS), rng.u8(..)),
        }
    })
}

fn run(command: &mut Command, input: &str) -> Output {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

/// The answers of a script of `tests/peers` to some cases, unless its program is missing.
fn ask(script: &str, cases: impl Iterator<Item = Value>) -> Option<Vec<Value>> {
    let script = format!("{}/tests/peers/{script}.py", env!("CARGO_MANIFEST_DIR"));
    has_peer(Command::new("python3").args([&script, "--probe"])).then(|| {
        let output =
            run(Command::new("python3").arg(&script), &Value::from_iter(cases).to_string());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    })
}

/// Checks llama.cpp's verdict on each input of each grammar.
fn check_gbnf(cases: &[(Grammar, Vec<(String, bool)>)]) {
    let texts: Vec<_> = cases.iter().map(|case| write(&case.0, Notation::Gbnf).unwrap()).collect();
    let questions = cases.iter().zip(&texts).map(|((_, inputs), text)| {
        json!({ "grammar": text, "inputs": Value::from_iter(inputs.iter().map(|input| &*input.0)) })
    });
    let Some(answers) = ask("llama_cpp", questions) else { return };
    assert_eq!(answers.len(), cases.len());
    for (((_, inputs), text), answer) in cases.iter().zip(texts).zip(answers) {
        assert!(!answer.is_null(), "llama.cpp refuses\n{text}");
        for ((input, expected), found) in inputs.iter().zip(answer.as_array().unwrap()) {
            assert_eq!(found, expected, "{input:?} in\n{text}");
        }
    }
}

#[test]
fn llama_cpp_matches_the_same_sentences() {
    let case = |grammar: Grammar| {
        let language = sentences(&grammar, 3);
        let inputs = all_words("ab", 3).into_iter().chain(language.iter().take(12).cloned());
        // llama.cpp takes a NUL for the end of a token's text.
        let inputs = inputs.filter(|input| !input.contains('\0'));
        let inputs = inputs.map(|input| (input.clone(), language.contains(&input))).collect();
        (grammar, inputs)
    };
    check_gbnf(&grammars(150).map(case).collect::<Vec<_>>());
}

#[test]
fn llama_cpp_takes_counts_of_counts() {
    let cases = [
        ("S -> ('a'{1,63} 'b'){1,127}", "aab", 127),
        ("S -> (('a'{1,20} 'b'){1,20} 'c'){1,20}", "abc", 20),
        ("S -> ('a' 'b'? 'c'? 'd'?){1,500}", "ab", 500),
        ("S -> ('a'{0,1000} 'b'{0,1000} 'c')?", "abc", 1),
        ("S -> ('a' | 'b' 'c'){1000}", "bc", 1000),
        ("%start S\nS -> %i'ab'{2,5000}", "aB", 5000),
    ];
    check_gbnf(&cases.map(|(source, turn, most)| {
        (read(source).unwrap(), vec![(turn.repeat(most), true), (turn.repeat(most + 1), false)])
    }));
}

/// The grammar that `nltk_rules.py` describes.
fn from_nltk(answer: &Value) -> Grammar {
    let mut grammar = Grammar::new(answer["start"].as_str().unwrap());
    for rule in answer["rules"].as_array().unwrap() {
        let head = grammar.add_nonterminal(rule["head"].as_str().unwrap());
        let body =
            rule["body"].as_array().unwrap().iter().map(|item| match item["text"].as_str() {
                Some(text) => grammar.add_terminal(Terminal::literal(text)).into(),
                None => grammar.add_nonterminal(item["name"].as_str().unwrap()).into(),
            });
        let body: Vec<_> = body.collect();
        let id = grammar.add_rule(head, body, None);
        rule["weight"].as_f64().into_iter().for_each(|weight| grammar.set_weight(id, weight));
    }
    grammar
}

#[test]
fn nltk_reads_the_same_grammar() {
    let written = grammars(240).filter_map(|g| Some((write(&g, Notation::Nltk).ok()?, g)));
    let written: Vec<_> = written.collect();
    assert!(written.len() > 200, "{}", written.len());
    let questions =
        written.iter().map(|(text, _)| json!({ "grammar": text, "is_weighted": false }));
    let Some(answers) = ask("nltk_rules", questions) else { return };
    assert_eq!(answers.len(), written.len());
    for ((text, grammar), answer) in written.iter().zip(answers) {
        let [theirs, ours] = [from_nltk(&answer), read(text).unwrap()];
        assert_eq!(sentences(&theirs, 4), sentences(grammar, 4), "{text}");
        assert_eq!(rules(&theirs), rules(&ours), "{text}");
    }
}

#[test]
fn nltk_reads_the_same_weights() {
    let source = "S -> 'a' S [0.99999] | T [1e-5]\nT -> ε [1/3] | \"'\" T [2/3]\nU -> 'b' [1]";
    let grammar = read(source).unwrap();
    let text = write(&grammar, Notation::Nltk).unwrap();
    let question = json!({ "grammar": text, "is_weighted": true });
    let Some(answers) = ask("nltk_rules", [question].into_iter()) else { return };
    let theirs = from_nltk(&answers[0]);
    assert_eq!((rules(&theirs), declarations(&theirs)), (rules(&grammar), declarations(&grammar)));
}

#[test]
fn bison_takes_every_rule() {
    if !has_peer(Command::new("bison").arg("--version")) {
        return;
    }
    let clashes =
        "error -> 'error' 'YYEOF' 'if' 'NUM' NUM YYEOF 'é' '\\' \"'\" \"\\x7F1\" 'end of file'
        NUM -> 'a' a\na -> ε\nYYEOF -> [\\t\\n]";
    let grammars = grammars(24).chain([read(clashes).unwrap()]);
    let texts: Vec<_> = grammars.filter_map(|g| write(&g, Notation::Yacc).ok()).collect();
    assert!(texts.len() > 12, "{}", texts.len());
    let folder = tempfile::tempdir().unwrap();
    for text in texts {
        std::fs::write(folder.path().join("g.y"), &text).unwrap();
        let flags = ["--report=states", "g.y"];
        let output = run(Command::new("bison").args(flags).current_dir(&folder), "");
        assert!(output.status.success(), "{}\n{text}", String::from_utf8_lossy(&output.stderr));
        let report = std::fs::read(folder.path().join("g.output")).unwrap();
        let report = String::from_utf8_lossy(&report);
        // The report numbers the rules from 0, which is Bison's own, and the useless ones last.
        let rules = report.split("\nTerminals, with").next().unwrap().lines();
        let numbers =
            rules.filter_map(|line| line.split_whitespace().next()?.parse::<usize>().ok());
        assert_eq!(numbers.max(), Some(read(&text).unwrap().rules().len()), "{text}");
    }
}
