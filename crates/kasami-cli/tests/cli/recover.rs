//! `--recover`.

use serde_json::json;

use crate::harness::Sandbox;

const GRAMMAR: &str =
    "%token Name\n%skip Space\nS -> (Name '=' Name ';')*\nName -> [a-z]+\nSpace -> [ \\n]+\n";

fn sandbox() -> Sandbox {
    Sandbox::with_grammar(GRAMMAR).file("bad", "a = b\nc = d;\ne = = f;\n").file("good", "a = b;")
}

#[test]
fn every_error_has_its_place_and_its_repair() {
    sandbox().run("recognize g.cfg bad good --recover").status(1).prints(
        r#"bad:2:1: rejected: unexpected "c"
  | c = d;
  | ^
  = expected ";"
  = repair: insert ";"
bad:3:5: rejected: unexpected "="
  | e = = f;
  |     ^
  = expected Name
  = repair: delete "="
good: accepted
"#,
    );
    sandbox().run("recognize g.cfg bad --recover -q").status(1).prints("");
}

#[test]
fn both_commands_and_all_engines_list_the_same_errors() {
    let sandbox = sandbox();
    let plain = sandbox.run("recognize g.cfg bad --json").json();
    let parsed = sandbox.run("parse g.cfg bad --recover --json").status(1).json();
    assert_eq!((&parsed["accepted"], &parsed["error"]), (&json!(false), &plain["error"]));
    assert_eq!(parsed["errors"][0]["edit"], json!({"start": 5, "end": 5, "inserted": ["\";\""]}));
    assert_eq!(
        (&parsed["errors"][1]["repair"], &parsed["errors"][1]["line"]),
        (&json!("delete \"=\""), &json!(3))
    );
    for engine in ["auto", "cyk", "earley"] {
        let run = sandbox.run(&format!("recognize g.cfg bad --recover --json --engine {engine}"));
        assert_eq!(run.status(1).json()["errors"], parsed["errors"]);
    }
    let leaves = &parsed["tree"]["children"];
    assert_eq!(
        leaves[3],
        json!({"text": "", "start": 5, "end": 5, "missing": true, "inserted": "\";\""})
    );
    assert_eq!(leaves[10], json!({"text": "=", "start": 17, "end": 18, "skipped": true}));

    for command in ["recognize", "parse"] {
        let good = sandbox.run(&format!("{command} g.cfg good --recover --json")).status(0).json();
        assert_eq!((&good["accepted"], &good["errors"]), (&json!(true), &json!([])));
    }
}

#[test]
fn every_format_marks_the_repairs() {
    for format in ["text", "dot", "svg", "sexpr", "latex"] {
        let run = sandbox().run(&format!("parse g.cfg bad --recover --format {format}"));
        let run = run.status(1).stdout_has("missing").stdout_has("skipped");
        if format == "text" {
            run.stdout_has("repair: insert")
        } else {
            run.stderr_has("repair: insert")
        };
    }
}

#[test]
fn it_says_when_it_stops() {
    let (sandbox, command) = (sandbox(), "recognize g.cfg bad --recover --max-errors 1");
    sandbox.run(command).status(1).stdout_has("bad: more errors follow the first 1");
    let answer = sandbox.run(&format!("{command} --json")).json();
    assert_eq!(
        (answer["errors"].as_array().unwrap().len(), &answer["truncated"]),
        (1, &json!(true))
    );
}

#[test]
fn a_pipe_is_read_to_its_end() {
    let input = format!("a b;{}c d;", "a = b;\n".repeat(160_000));
    let answer = sandbox().pipe("recognize g.cfg --recover --json", input).status(1).json();
    assert_eq!(answer["errors"][1]["line"], 160_001);
}

#[test]
fn what_needs_a_sentence_is_refused() {
    for flags in ["--count", "--trees 2", "--best", "--inside", "--show table", "--rule-numbers"] {
        sandbox()
            .run(&format!("parse g.cfg bad --recover {flags}"))
            .status(2)
            .stderr_has("--recover");
    }
    sandbox().run("recognize g.cfg bad --recover --prefix").status(2);
    sandbox().run("recognize g.cfg bad --max-errors 3").status(2).stderr_has("--recover");
}
