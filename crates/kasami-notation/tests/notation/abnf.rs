//! ABNF, alone and in several files.

use kasami_notation::Notation::Abnf;
use kasami_notation::{Loaded, Reader, Severity, Source};

use crate::support::{check, check_words, errors, load, summarize, try_load, warnings};

#[test]
fn strings_ignore_case_unless_marked() {
    check(Abnf, r#"s = "go" %s"Up" %i"x" """#, &["GOUpx", "goUpX"], &["goupx"]);
}

#[test]
fn values_come_in_three_bases() {
    check(Abnf, "s = 1*%x3B1-3C9 %x1F600", &["αω😀"], &["αa😀"]);
    check(Abnf, "s = %d97.98 / %b110000-110001 / %xD800-DFFF", &["ab", "1"], &["AB", "2", ""]);
    assert_eq!(errors("s = %b12"), ["1:5 this is not a binary value"]);
    assert_eq!(errors("s = %x110000"), ["1:5 U+110000 is not a Unicode character"]);
}

#[test]
fn nothing_is_greedy_or_first_match() {
    check(Abnf, r#"s = *DIGIT "5""#, &["155", "5"], &["51"]);
    check(Abnf, r#"s = ("1" / "12") "3""#, &["13", "123"], &["12"]);
}

#[test]
fn core_rules_can_be_overridden_extended_and_started_from() {
    check(Abnf, "s = HEXDIG wsp crlf", &["f\t\r\n", "A \r\n"], &["g \r\n"]);
    check(Abnf, "s = HEXDIG\ndigit = \"0\"", &["0", "a"], &["1"]);
    check(Abnf, "s = ALPHA\nALPHA =/ \"_\"", &["_", "a"], &["1"]);
    check_words(
        try_load(Reader::new().start("bit"), "s = \"a\"").unwrap().grammar(),
        &["1"],
        &["a"],
    );
    assert_eq!(load("s = DIGIT").grammar().nonterminals().len(), 2);
}

#[test]
fn prose_matches_nothing_and_matters_only_when_reached() {
    check(Abnf, "s = \"a\" 0<b> / <c>", &["a"], &["", "c"]);
    assert_eq!(warnings("s = \"a\" 0<b> / <c>"), ["1:16 the prose in `s` matches nothing"]);
    assert_eq!(load("s = \"a\"\nt = <long\n   prose>").warnings()[0].severity(), Severity::Note);
}

#[test]
fn text_pasted_from_an_rfc_loads() {
    let text = "   pair = left\n\n\nDoe & Roe      Standards Track      [Page 7]\n\x0c\nRFC 9999       Pairs       May 2030\n\n          \"-\" left\n   left = %x61\n";
    check(Abnf, text, &["a-a"], &["a"]);
    assert_eq!(
        warnings("   a = b\n   Then comes prose.\n   b = %x62"),
        ["2:4 this line is skipped as prose"]
    );
}

#[test]
fn slips_are_named() {
    assert_eq!(warnings("s = \"a\"\nS = \"b\""), ["2:1 `s` is defined twice"]);
    assert_eq!(warnings("s =/ \"a\""), ["1:1 `s` is extended with `=/`, but never defined"]);
    let expected =
        ["1:9 an alternative is missing", "2:7 ABNF has no `|`", "3:9 the brackets do not match"];
    assert_eq!(errors("a = \"x\" /\nb = a | c\nc = ( a ]"), expected);
}

fn load_both(first: &str, second: &str) -> Loaded {
    Reader::new().read(&[Source::new("1", first), Source::new("2", second)]).unwrap()
}

#[test]
fn files_borrow_what_they_lack_and_keep_their_own() {
    let loaded = load_both(
        "s = Name part CHAR\npart = \"1\"",
        "name = \"n\" part\npart = \"2\"\nchar = \"c\"",
    );
    check_words(loaded.grammar(), &["n21!"], &["n11!", "n22!"]);
    assert_eq!(
        summarize(loaded.warnings(), loaded.sources()),
        ["2:1 two files define `part`; each uses its own"]
    );
}

#[test]
fn prose_that_cites_a_rule_of_another_file_means_that_rule() {
    let first =
        "s = port my-host\nport = <port, see [URI]>\nmy-host = <host, see [URI]>\nhost =/ \"i\"";
    let loaded = load_both(first, "host = \"h\"\nport = \"p\"");
    check_words(loaded.grammar(), &["ph", "pi"], &["p"]);
    assert!(loaded.warnings().is_empty());
}

#[test]
fn files_in_other_notations_pool_their_rules() {
    check_words(
        load_both("S -> N num\nN -> 'a'", "<N> ::= b\n<num> ::= 1").grammar(),
        &["a1", "b1"],
        &["1"],
    );
    check_words(load_both("S -> '#' Num", "num = 1*DIGIT").grammar(), &["#12"], &["#"]);
}
