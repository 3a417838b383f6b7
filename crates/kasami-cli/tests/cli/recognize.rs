//! Verdicts, rejection messages, batches and streams.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::harness::{ENGINES, Sandbox};

const ANBN: &str = r#"S -> "a" S "b" | ε"#;
const LIST: &str = r#"List -> "[" ([a-zé]+ ("," "\n"? [a-zé]+)*)? "]""#;

#[test]
fn the_status_is_that_of_the_worst_input() {
    let sandbox = Sandbox::with_grammar(ANBN).file("good", "ab").file("bad", "a");
    sandbox.run("recognize g.cfg good").status(0).prints("good: accepted\n");
    sandbox.run("recognize g.cfg -q bad good").status(1).prints("");
    let run = sandbox.run("recognize g.cfg --json bad missing good").status(2);
    let verdicts: Vec<_> = run.json_lines().iter().map(|line| line["accepted"].clone()).collect();
    assert_eq!(verdicts, [json!(false), json!(null), json!(true)]);
    run.stderr_has("cannot read missing");
}

#[test]
fn a_rejection_shows_its_place_on_every_engine() {
    let sandbox = Sandbox::with_grammar(LIST).file("in", "[a,\néé;b]");
    for engine in ENGINES {
        sandbox.run(&format!("recognize g.cfg in --engine {engine}")).status(1).prints(
            "in:2:3: rejected: unexpected \";\"\n  | éé;b]\n  |   ^\n  \
             = expected \",\", \"]\", [a-z] or \"é\"\n",
        );
        let object = sandbox.run(&format!("recognize g.cfg in --json --engine {engine}")).json();
        assert_eq!((&object["input"], &object["accepted"]), (&json!("in"), &json!(false)));
        assert!(engine == "auto" || object["engine"] == engine);
        let place = ["offset", "line", "column"].map(|field| object["error"][field].clone());
        assert_eq!(place, [8, 2, 3]);
    }
}

#[test]
fn the_caret_stays_under_its_character_in_a_long_or_wide_line() {
    let sandbox = Sandbox::with_grammar("S -> [^!]*");
    sandbox
        .pipe("recognize g.cfg", "日本\t\x1b!")
        .stdout_has("  | 日本 \\u{1b}!\n  |            ^\n");
    let line = format!("{0}!{0}", "é".repeat(500));
    let shown = format!("  | …{}!{}…\n  | {:37}^\n", "é".repeat(36), "é".repeat(19), "");
    sandbox.pipe("recognize g.cfg", line).stdout_has(&shown);
}

#[test]
fn a_likely_cause_is_named() {
    for (grammar, arguments, input, hint) in [
        (LIST, "", "[a]\n", "without its final line end"),
        (LIST, "--engine cyk", "[a]\r\n", "without its final line end"),
        (ANBN, "--exact", "ab\n", "without its final line end"),
        (r#"S -> "a" ("\n" "a")*"#, "", "a\na\n", "without its final line end"),
        (r#"S -> ("a" "\n")+"#, "", "a\na", "with a final line end"),
        (LIST, "", "[a,\r\nb]", "ends with CRLF"),
        (r#"S -> ("a" "\r\n")+"#, "", "a\n", "expects CRLF"),
        (ANBN, "", "ab\nab\n", "--lines"),
        (ANBN, "--lines", "ab\rab\r", "carriage return alone"),
        (ANBN, "", "ab\n \n\n", "white space at its end"),
        (LIST, "--lines", "[a]\n\n", "the line is empty"),
        (ANBN, "", "ab \n", "white space at its end"),
        (r#"S -> "in" "New York""#, "", "in New York", "would help to skip white space"),
        (ANBN, "", "a b a", r"--skip '[ \t]+' allows it"),
        (ANBN, "--words", "aa bb", "--chars --skip"),
        (r#"S -> "a" "b" | "c\nc""#, "", "a\nb", "add --skip"),
        ("%token N\nS -> N N\nN -> [0-9]+", "", "1 2", "add --skip"),
        (ANBN, "--words", "aabb", "put spaces between them"),
        (ANBN, "--words", "a c b", "no terminal matches this word"),
        (ANBN, "--exact", "\u{feff}ab", "byte-order mark"),
        (ANBN, "", "a\0b\0", "--encoding utf-16le"),
    ] {
        let run =
            Sandbox::with_grammar(grammar).pipe(&format!("recognize g.cfg {arguments}"), input);
        run.status(1).stdout_has(hint);
    }
    let plain = Sandbox::with_grammar(LIST).pipe("recognize g.cfg", "[a,").status(1);
    assert!(!plain.stdout.contains("hint"), "{plain:?}");
}

#[test]
fn a_prefix_is_accepted_if_a_sentence_can_follow() {
    let sandbox = Sandbox::with_grammar(ANBN);
    for engine in ENGINES {
        let arguments = format!("recognize g.cfg --prefix --engine {engine}");
        let open = sandbox.pipe(&arguments, "aab\n").status(0);
        open.prints("<stdin>: accepted as a prefix; next may come \"b\"\n");
        let run = sandbox.pipe(&format!("{arguments} --json --lines"), "aa\nab\nabb\n").status(1);
        let [open, whole, dead] = run.json_lines().try_into().unwrap();
        assert_eq!(open["expected"], json!(["\"a\"", "\"b\""]));
        assert_eq!([&open["complete"], &whole["complete"]], [false, true]);
        assert_eq!(dead["error"]["offset"], 2);
    }
}

#[test]
fn verbose_names_the_engine_on_standard_error() {
    let run = Sandbox::with_grammar(ANBN).run("recognize g.cfg --text ab -v --engine cyk");
    run.prints("<text>: accepted\n").stderr_has("<text>: cyk ran, because");
}

#[test]
fn a_batch_keeps_its_order_on_any_number_of_threads() {
    let line = |n: usize| format!("{}{}\n", "a".repeat(n % 7), "b".repeat(n % 5));
    let sandbox = Sandbox::with_grammar(ANBN).file("in", (0..20_000).map(line).collect::<String>());
    let run =
        |threads| sandbox.run(&format!("recognize g.cfg in --lines --json --threads {threads}"));
    for threads in [1, 4] {
        let objects = run(threads).status(1).json_lines();
        assert_eq!(objects.len(), 20_000);
        for (n, object) in objects.iter().enumerate() {
            assert_eq!(object["input"], format!("in:{}", n + 1));
            assert_eq!(object["accepted"], n % 7 == n % 5);
        }
    }
}

#[test]
fn a_line_is_answered_before_the_next_arrives() {
    let sandbox = Sandbox::with_grammar(ANBN);
    let mut child = sandbox.command("recognize g.cfg --lines --timeout 60").spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for line in 1..=2 {
        child.stdin.as_ref().unwrap().write_all(b"ab\n").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("<stdin>:{line}: accepted"));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_stream_is_rejected_before_it_ends() {
    let sandbox = Sandbox::with_grammar(ANBN);
    let mut child = sandbox.command("recognize g.cfg --timeout 60").spawn().unwrap();
    let mut still_open = child.stdin.take().unwrap();
    still_open.write_all(b"aax").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
}
