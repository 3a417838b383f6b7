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
