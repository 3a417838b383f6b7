//! `recognize` under a grammar of tokens.

use serde_json::json;

use crate::harness::Sandbox;

const SUMS: &str = "%token Number\n%skip Space\nS -> Number (\"+\" Number)*\n\
                    Number -> [0-9]+\nSpace -> [ \\n]+";

#[test]
fn a_rejection_shows_the_whole_token_at_its_place_in_the_text() {
    for engine in ["earley", "cyk"] {
        let arguments = format!("recognize g.cfg --engine {engine}");
        let run = Sandbox::with_grammar(SUMS).pipe(&arguments, "1 +\n 2 345").status(1);
        run.stdout_has("<stdin>:2:4: rejected: unexpected \"345\"");
    }
}

#[test]
fn each_line_is_lexed_by_itself_and_text_that_is_no_token_has_its_own_kind() {
    let sandbox = Sandbox::with_grammar(SUMS);
    let run = sandbox.pipe("recognize g.cfg --lines --json", "1 + 2\n3 ?\n4 +\n").status(1);
    let [whole, stray, short] = run.json_lines().try_into().unwrap();
    assert_eq!(whole["accepted"], true);
    assert_eq!([&stray["error"]["kind"], &short["error"]["kind"]], ["no_token", "end_of_input"]);
    assert_eq!(short["error"]["expected"], json!(["Number"]));
}

/// What `recognize` says of a grammar, and its status.
fn review(grammar: &str, status: i32) -> String {
    Sandbox::with_grammar(grammar).pipe("recognize g.cfg", "a").status(status).stderr
}

#[test]
fn a_token_that_can_never_win_gets_a_warning() {
    let rules = "S -> Name | Hex | If | \"if\"\nName -> [a-z]+\nHex -> [a-f]+\nIf -> \"if\"";
    let warnings = review(&format!("%token Name Hex If\n{rules}"), 0);
    assert!(
        warnings.contains("`Hex` can never win: all that it matches is read as `Name`"),
        "{warnings}"
    );
    assert!(
        warnings.contains("`If` can never win: all that it matches is read as \"if\""),
        "{warnings}"
    );
    assert_eq!(review(&format!("%token Hex If Name\n%soft \"if\"\n{rules}"), 0), "");
}

#[test]
fn a_skipped_token_in_a_rule_gets_a_warning() {
    let warnings = review("%skip Space\nS -> \"a\" Space?\nSpace -> \" \"", 0);
    assert!(warnings.contains("`Space` is skipped, so it never matches in a rule"), "{warnings}");
}

#[test]
fn a_token_that_can_go_on_without_reading_is_refused() {
    let error = review("%token Name\nS -> Name\nName -> [a-z]*", 2);
    assert!(
        error.contains("the token `Name` matches the empty word") && error.contains("g.cfg:3:1"),
        "{error}"
    );
    let error = review("%token T\nS -> T\nT -> \"b\"? T \"c\" | \"a\"", 2);
    assert!(error.contains("a token recurses on the left"), "{error}");
}
