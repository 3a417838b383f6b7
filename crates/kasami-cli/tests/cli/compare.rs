//! `kasami compare`.

use serde_json::json;

use crate::harness::Sandbox;

/// JSON with white space on both sides of each bracket, comma and colon, as RFC 8259 has it.
pub(crate) const JSON: &str = r#"
document = gap item gap
item     = %s"null" / %s"true" / %s"false" / numeral / text / list / map
list     = gap "[" gap [item *(gap "," gap item)] gap "]" gap
map      = gap "{" gap [entry *(gap "," gap entry)] gap "}" gap
entry    = text gap ":" gap item
numeral  = ["-"] ("0" / %x31-39 *DIGIT) ["." 1*DIGIT] ["e" ["+" / "-"] 1*DIGIT]
text     = DQUOTE *(%x20-21 / %x23-5B / %x5D-10FFFF / "\" escaped) DQUOTE
escaped  = DQUOTE / "\" / "/" / %s"b" / %s"f" / %s"n" / %s"r" / %s"t" / %s"u" 4HEXDIG
gap      = *(SP / HTAB / CR / LF)
"#;

/// Unambiguous, with diagrams that triple every two letters.
pub(crate) const PALINDROMES: &str = "S -> aSa | bSb | cSc | ε";

fn pair(first: &str, second: &str) -> Sandbox {
    Sandbox::new().file("a", first).file("b", second)
}

#[test]
fn a_difference_names_its_side_across_notations() {
    let sandbox = pair("S -> aSb | ab", "s = %s\"a\" [s] 1*%s\"b\"\n");
    let run = sandbox.run("compare a b").status(1);
    run.prints("different: only b has \"abb\" (length 3; none is shorter)\n");
    let expected = json!({
        "verdict": "different", "witness": "abb", "length": 3, "only_in": "first",
        "shortest": true, "same_up_to": 2, "first": "b", "second": "a",
    });
    assert_eq!(sandbox.run("compare b a --json").status(1).json(), expected);
    sandbox.run("compare a b --max-length 2").status(0).prints("same up to length 2\n");
}

#[test]
fn json_is_the_same_as_its_normal_forms() {
    for form in ["cnf", "gnf"] {
        let sandbox = Sandbox::new().file("json.abnf", JSON);
        let normal = sandbox.run(&format!("normalize json.abnf --to {form}")).status(0).stdout;
        let found = sandbox.pipe("compare json.abnf - --max-length 12 --json", normal);
        let found = found.status(0).json();
        assert_eq!((&found["verdict"], &found["length"]), (&json!("same_up_to"), &json!(12)));
    }
}

#[test]
fn one_changed_rule_of_json_gives_a_shortest_witness() {
    for (old, new, witness, side) in [
        ("gap item)]", "gap item) [\",\"]]", "[0,]", "second"),
        ("(\"0\" / %x31-39 *DIGIT)", "1*DIGIT", "00", "second"),
        ("[entry *(gap \",\" gap entry)]", "entry *(gap \",\" gap entry)", "{}", "first"),
    ] {
        let found = pair(JSON, &JSON.replace(old, new)).run("compare a b --json").status(1).json();
        assert_eq!((&found["witness"], &found["only_in"]), (&json!(witness), &json!(side)));
    }
}

#[test]
fn samples_are_reported_apart() {
    let sandbox = pair("S -> aaS | ε", "S -> AAAA\nA -> aa | ε");
    let run = sandbox.run("compare a b --max-length 4 --samples 50").status(1);
    run.stdout_has("(length 10; there is none up to length 4)");
    let found = sandbox.run("compare a a --search-time 0.05 --samples 3 --json").status(0).json();
    assert_eq!((&found["verdict"], &found["samples"]["count"]), (&json!("same_up_to"), &json!(6)));
    assert!(found["samples"]["longest"].as_u64() > found["length"].as_u64());
}

#[test]
fn each_of_many_answers_gets_a_line() {
    let sandbox = pair("S -> a | b", "S -> b | a").file("c", "S -> a");
    let run = sandbox.run("compare a b missing c").status(2).stderr_has("missing");
    run.prints(
        "b: same: both languages are finite, and every sentence was compared\n\
         c: different: only a has \"b\" (length 1; none is shorter)\n",
    );
    sandbox.run("compare a c b").status(1);
    sandbox.run("compare - -").status(2).stderr_has("only once");
}

#[test]
fn each_side_may_have_its_own_start_and_yacc_means_words() {
    let sandbox =
        pair("S -> 'x'\nList -> 'ID' List | 'ID'", "%token ID\n%%\nlist : ID | ID ID ;\n");
    let run = sandbox.run("compare a b --start List --second-start list").status(1);
    run.stdout_has("only a has \"ID ID ID\" (length 3;");
}

#[test]
fn a_limit_still_reports_the_length_that_was_done() {
    let run =
        pair(PALINDROMES, PALINDROMES).run("compare a b --max-length 99 --max-memory 1M --json");
    let found = run.status(2).stderr_has("--max-memory").json();
    assert_eq!(found["verdict"], "same_up_to");
    assert!((6..30).contains(&found["length"].as_u64().unwrap()));
    assert_eq!(found["stopped"], "the memory limit of 1 MiB was reached");
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_the_search_and_keeps_the_results() {
    use std::io::{BufRead, BufReader, Read};
    use std::process::Command;

    // The line about `b` shows that the handler is in place.
    let sandbox = pair(PALINDROMES, "S -> a");
    let mut child = sandbox.command("compare a b a a --max-length 99").spawn().unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    let mut printed = String::new();
    stdout.read_line(&mut printed).unwrap();
    let interrupt = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    stdout.read_to_string(&mut printed).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cancelled"));
    assert!(printed.starts_with("b: different") && printed.lines().count() <= 2, "{printed}");
}
