//! BNF, the EBNFs and JFLAP.

use kasami_notation::Notation::{Bnf, Gbnf, IsoEbnf, Jflap, W3cEbnf};

use crate::support::{check, errors, load, rules, warnings};

#[test]
fn bare_bnf_takes_marks_as_terminals() {
    let text = "# heading\n<a b>::= if ( <c> ) <a b>? ; | <c> <= <c> || <c>\n<c> ::= x|\" \"|<c> < <c> > y";
    let expected = "a b -> 'if' '(' c ')' a b_1 ';' | c '<=' c '||' c; c -> 'x' | ' ' | c '<' c '>' 'y'; a b_1 -> ε | a b";
    assert_eq!(rules(load(text).grammar()), expected);
    check(Bnf, "<e> ::= (<e>+<e>) |\n  ~<e> | a", &["(a+~a)"], &["a+a"]);
    check(Bnf, "<e> ::= <e> + <e> | \"a\"", &["a+a"], &["aa"]);
    check(Bnf, "<s> ::= a <t>;\n<t> ::= b | ε;", &["ab", "a"], &["a;"]);
    assert_eq!(
        warnings("<s> ::= a { b }"),
        ["1:11 brackets are read as terminals, not as operators"]
    );
}

#[test]
fn indented_prose_in_bare_bnf_is_named() {
    let expected = ["2:3 this line is read as terminals of the rule above"];
    assert_eq!(warnings("<s> ::= a\n  Just one letter."), expected);
}

#[test]
fn quoted_bnf_has_operators_comments_and_ends() {
    check(
        Bnf,
        "/* a\nlist */\n<s> ::= <t>+ [ \"!\" ] ; it's a list\n<t> ::= { 'a' } \";\"; <u> ::= \"\"",
        &[";a;!"],
        &["", "!"],
    );
    check(Bnf, "<s> ::= \"\\\" <eol>\n<eol> ::= \"\n\"", &["\\\n"], &["\\"]);
    check(Bnf, "<s> -> \"a\"\n<s>\n  ::= \"b\"", &["a", "b"], &["ab"]);
    assert_eq!(errors("<s> ::= a\n<t> :: = b"), ["2:1 this line is not a rule"]);
}

#[test]
fn w3c_has_no_escapes() {
    check(
        W3cEbnf,
        r#"s ::= '\' [^#x0-#x20<"\] [-+] [a-] "'""#,
        &["\\a-a'"],
        &["\\ -a'", "\\\\-a'"],
    );
    check(
        W3cEbnf,
        "; c\n# c\na.b-1\n  ::= '[' a.b-1 ']' | [xy] // c\n@terminals\n<?TOKENS?>\nt ::= 't'",
        &["[x]"],
        &["[]"],
    );
    check(W3cEbnf, "s ::= 'a'\n'b' | ''\n", &["ab", ""], &["a"]);
}

#[test]
fn what_w3c_tools_add_is_named() {
    let text = "s ::= 'a' $ [WFC: Match]\n | 'ID\n";
    let expected =
        ["1:13 constraints such as this one are not checked", "2:4 this quote is never closed"];
    assert_eq!(warnings(text), expected);
    assert_eq!(
        errors("s ::= 'a' | 'b\nt ::= 'c' /* d"),
        ["1:13 this quote is never closed", "2:11 this comment is never closed"]
    );
}

#[test]
fn iso_has_counts_exceptions_and_old_brackets() {
    check(
        IsoEbnf,
        "s = 2 * d, {'a'}-, (/ 'b' /), (: 'c' ! 'd' :).\nd = ('0' | '1') - '1' | ;",
        &["00a", "aabcd"],
        &["00", "1a", "000a"],
    );
    check(IsoEbnf, "s = my-name, t-u; my-name = 'a'; t = 'b' | 'c'; u = 'c';", &["ab"], &["ac"]);
    assert_eq!(warnings("s = 'a', ? a letter ?;"), ["1:10 the prose in `s` matches nothing"]);
    assert_eq!(errors("s = 'a', t\nt = 'b';"), ["1:10 the rule for `s` does not end with `;`"]);
}

#[test]
fn wirth_needs_no_commas() {
    check(IsoEbnf, "s = t t { \"+\" t } .\nt = \"a\" .", &["aa+a"], &["a"]);
    check(IsoEbnf, "s ::= \"a\" [ \"b\" ]", &["a", "ab"], &["a "]);
    check(IsoEbnf, "s = \"a\" | t+\nt = \"b\"", &["a", "bb"], &["A"]);
}

#[test]
fn gbnf_starts_at_root() {
    check(
        Gbnf,
        "ws ::= | \" \"\nroot ::= \"\\\"\" ws [^\\n\\]]{2} . \"\\u00e9\"{0,1}",
        &["\" ab\n", "\"abcé"],
        &["\"a]c", ""],
    );
    assert_eq!(warnings("root ::= \"a\" | <[42]>"), ["1:16 the prose in `root` matches nothing"]);
    assert_eq!(errors(r#"root ::= "\q""#), [r"1:10 unknown escape `\q`"]);
}

#[test]
fn jflap_refuses_what_is_no_context_free_grammar() {
    let file = |kind: &str, left: &str| {
        format!(
            "<structure><type>{kind}</type>\n<production><left>{left}</left><right>&lt;b</right></production></structure>"
        )
    };
    check(Jflap, &file("grammar", "S"), &["<b"], &["b"]);
    assert_eq!(
        errors(file("grammar", "aS")),
        ["2:13 the grammar is context-sensitive (type 1), not context-free"]
    );
    assert_eq!(errors(file("fa", "S")), ["1:12 this JFLAP file is of type `fa`, not a grammar"]);
    assert!(errors("<structure>\n<a></b>")[0].starts_with("2:4 this is not well-formed XML"));
}
