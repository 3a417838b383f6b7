//! What one EBNF borrows from another: read as it was meant, or named in a warning.

use kasami_notation::Notation::{Cfg, Gbnf, IsoEbnf, Jflap, W3cEbnf};

use crate::support::{check, errors, warnings};

#[test]
fn ranges_are_read_without_a_class() {
    check(W3cEbnf, "bit ::= '0'-'7'+ | #x41-#x43", &["507", "B"], &["8", "D"]);
    check(W3cEbnf, "d ::= 'a'..'c'", &["b"], &["d"]);
    check(Cfg, "D -> 'a'...'c' | 'x'-'z'", &["b", "y"], &["d"]);
    check(IsoEbnf, "n = d { d } .\nd = \"0\" … \"9\" | `\\` .", &["57", "\\"], &["a"]);
    check(IsoEbnf, "d = \"0\" ... \"9\" | \"x\"", &["5"], &["a"]);
    check(IsoEbnf, "d = 'a' | 'b' | ... | 'e' | '0' | … | '2';", &["a", "c", "e", "1"], &["f", ""]);
    check(IsoEbnf, "c = 'x' | 'y' | 'z' | /[^\\0\\n\\\\]/ ;", &["a"], &["\0", "\\"]);
}

#[test]
fn a_range_with_bad_ends_is_refused() {
    assert_eq!(errors("d = 'z' ... 'a';"), ["1:5 this range is backwards"]);
    assert_eq!(errors("d = 'ab' ... 'z';"), ["1:5 a range needs one character on each side"]);
    assert_eq!(errors("d = 'a' | ... ;"), ["1:11 a range needs one character on each side"]);
}

#[test]
fn a_spaced_hyphen_stays_a_subtraction() {
    check(W3cEbnf, "bit ::= '0' - '7'", &["0"], &["5"]);
    assert_eq!(warnings("bit ::= '0' - '7'"), ["1:9 this subtraction removes nothing"]);
}

#[test]
fn a_class_that_looks_like_an_option_is_named() {
    let message = "this is read as a character class, not as an option";
    for (text, place) in [
        ("list -> \"x\" [ \",\" list ]", "1:13"),
        ("int ::= [\"-\"] [0-9]+", "1:9"),
        ("root ::= [sign] [0-9]+\nsign ::= \"-\"", "1:10"),
    ] {
        assert_eq!(warnings(text), [format!("{place} {message}")]);
    }
    assert_eq!(warnings("s ::= [\"'] [^\"] [es] [0-9] e\ne ::= 'e'"), [""; 0]);
}

#[test]
fn w3c_names_what_it_reads_literally() {
    assert_eq!(
        warnings(r"note ::= '#' [^\n]*"),
        ["1:14 a backslash in this class stands for itself"]
    );
    assert_eq!(warnings(r#"s ::= '\' [tbnrf\"'] [^'\]"#), [""; 0]);
    assert_eq!(
        warnings("sum ::= sum + one | sum - one | one\none ::= '1'"),
        ["1:13 this repeats the symbol before it", "1:25 this subtracts from the rule's own head"]
    );
    assert_eq!(warnings("s ::= ( 'a' | 'b' ) * 'c'"), [""; 0]);
}

#[test]
fn links_and_describing_comments_are_prose() {
    let link = "tag ::= [a-z] Name\nName ::= [http://example.org/spec#NT-Name]XML";
    assert!(warnings(link).contains(&"2:10 the prose in `Name` matches nothing".to_owned()));
    let described = "line = 'a' | end .\nend = /* the code point U+000A */ .";
    assert_eq!(warnings(described), ["2:7 the prose in `end` matches nothing"]);
    check(IsoEbnf, "line = 'a' end .\nend = /* empty */ .", &["a"], &[""]);
}

#[test]
fn iso_names_ignore_spaces() {
    check(IsoEbnf, "s = long name, 'x';\nlongname = 'a';", &["ax"], &["x"]);
    check(IsoEbnf, "s = longname, long\n  name;\nlong name = 'a';", &["aa"], &["a"]);
    let both = "s = a b, ab;\na = 'a'; b = 'b'; ab = 'c';";
    check(IsoEbnf, both, &["abc"], &["cc"]);
    assert_eq!(warnings(both), ["1:5 `a b` is read as several names"]);
    assert_eq!(
        warnings("s = a b, ab;\na b = 'a';\nab = 'c';"),
        ["3:1 `ab` differs from another head only in spaces"]
    );
}

#[test]
fn gbnf_is_read_as_llama_cpp_reads_it() {
    let twice = "root ::= \"a\"\nroot ::= \"b\"";
    check(Gbnf, twice, &["b"], &["a"]);
    assert_eq!(warnings(twice), ["2:1 `root` is defined twice"]);
    check(Gbnf, r"root ::= [^\uD800-\uDFFF] [a\uD800]", &["éa", "😀a"], &["éb"]);
}

#[test]
fn any_capital_is_a_variable_of_jflap() {
    let rule =
        |left, right| format!("<production><left>{left}</left><right>{right}</right></production>");
    let file = format!("<structure>{}{}</structure>", rule("S", "äÄ"), rule("Ä", "b"));
    check(Jflap, &file, &["äb"], &["äÄ"]);
}

#[test]
fn a_unicode_class_is_looked_up_once_however_often_it_is_listed() {
    let spellings = (0..200_000).map(|count| format!(r"\p{{L{}}}", "_".repeat(count % 7)));
    check(
        Cfg,
        &format!(r"S -> [{}\P{{L}}] [\p{{Lu}}]", spellings.collect::<String>()),
        &["éA", "1A"],
        &["aa"],
    );
}
