//! Whole RFCs, their lists and their prose.

use kasami_notation::{Loaded, Notation, Reader, Source};
use kasami_testkit::count_trees;

use super::{named, said, start};
use crate::support::{check, check_words, load, warnings};

const RFC: &str = r#"Network Working Group                                           J. Doe
Request for Comments: 0                                    Example, Inc.

1.  Syntax

   A message is a list of pairs, in which a pair is two words
   (see Section 2) and 4294967296 is too many:

     message = 1#pair
     pair    = word "="

Doe                        Informational                        [Page 1]

RFC 0                          Pairs                            May 2030

               word           ; the value
     word    = 1*ALPHA

   Senders write, for example:

     a=b
     charset="x"

   A recipient counts them, where
   n = the number of pairs, plus one.

     n := 0

Appendix A.  Collected ABNF

   message = pair *( "," pair )
   pair = word "=" word
   word =/ "-"
"#;

#[test]
fn a_whole_rfc_gives_each_rule_once() {
    let loaded = named("rfc0.txt", RFC);
    assert_eq!((loaded.notation(), start(&loaded)), (Notation::Abnf, "message"));
    check_words(loaded.grammar(), &["ab=c,d=-"], &["ab=", "b"]);
    assert_eq!(count_trees(loaded.grammar(), "a=b"), "1");
    assert_eq!(["a", "charset", "n"].map(|name| loaded.grammar().find(name)), [None; 3]);
    let expected = [
        "1:1 12 lines are skipped as prose, of which this is the first",
        "31:4 a rule that the text gives again is read from its last place",
    ];
    assert_eq!(said(&loaded), expected);
}

#[test]
fn a_rule_goes_on_past_a_page_break() {
    let (body, _) = RFC.split_once("Appendix").unwrap();
    check_words(load(body).grammar(), &["a=b , c=d"], &["a="]);
}

#[test]
fn a_broken_rule_in_a_paper_is_named() {
    let found = warnings(&RFC.replace("word    = 1*ALPHA", "word    = 1*( ALPHA"));
    assert!(
        found.contains(&"17:6 `word` is skipped, as it is no valid rule".to_owned()),
        "{found:?}"
    );
}

#[test]
fn lists_have_counts_and_optional_white_space() {
    check(
        Notation::Abnf,
        "l = 1#w\nw = 1*ALPHA",
        &["a", "a, b", "a \t,b"],
        &["", "a b", "a,", "a,,b"],
    );
    check(Notation::Abnf, "l = #%x61", &["", "a", "a,a"], &[","]);
    check(Notation::Abnf, "l = 2#3( %x61 / %x62 ) %x3B", &["a,b;", "a,b,a;"], &["a;", "a,a,a,a;"]);
    check(Notation::Abnf, "l = #1%x61 #0%x62", &["", "a"], &["a,a", "b"]);
    assert_eq!(count_trees(load("l = #%x61").grammar(), "a , a"), "1");
}

fn with(first: &str, second: &str) -> Loaded {
    Reader::new().read(&[Source::new("1.abnf", first), Source::new("2.abnf", second)]).unwrap()
}

#[test]
fn prose_may_cite_a_core_rule_or_a_rule_of_the_file() {
    for prose in ["<Defined in RFC 5234>", "<SP, see [RFC5234]>", "<as defined in [ABNF]>"] {
        let loaded = load(&format!("l = %x61 SP %x62\nSP = {prose}"));
        check_words(loaded.grammar(), &["a b"], &["ab"]);
        assert!(loaded.warnings().is_empty(), "{prose}");
    }
    check(Notation::Abnf, "l = <w> <DIGIT>\nw = %x61", &["a1"], &["a"]);
    assert_eq!(
        warnings("l = CHAR\nCHAR = <any octet>"),
        ["2:8 the prose in `CHAR` matches nothing"]
    );
}

#[test]
fn another_file_spells_out_a_rule_with_prose() {
    let loaded = with("l = w %x21\nw = 1*<any CHAR except SP>", "w = 1*%x61-7A");
    check_words(loaded.grammar(), &["ab!"], &["a b!"]);
    assert_eq!(said(&loaded), ["2:7 `w` has prose, so it is taken from another file"]);
    check_words(with("h = <host from RFC 3986>", "host = %x68").grammar(), &["h"], &[""]);
}

#[test]
fn prose_that_says_more_than_a_name_is_not_that_rule() {
    for prose in ["<word, but not \"end\">", "<word in upper case only>", "<word of two letters>"] {
        let loaded = with(&format!("id = {prose}"), "word = 1*ALPHA");
        check_words(loaded.grammar(), &[], &["end"]);
        assert_eq!(said(&loaded), ["1:6 the prose in `id` matches nothing"]);
    }
}
