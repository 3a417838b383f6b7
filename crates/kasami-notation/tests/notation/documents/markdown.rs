//! Blocks of code in Markdown, HTML and an RFC's XML.

use kasami_notation::Notation;

use super::{named, said, try_named};
use crate::support::{check_words, errors, rules, summarize};

#[test]
fn marked_blocks_are_taken_and_examples_are_not() {
    let text = "# Pairs\n\nA pair:\n\n```abnf\npair = key \"=\" value\n```\n\n```\nx = y\n```\n\n\
        ```json\n{\"a\": 1}\n```\n\n~~~~ abnf\nkey = 1*ALPHA\n~~~~\n\n```\nvalue = 1*DIGIT\n```\n";
    let loaded = named("pairs.md", text);
    assert_eq!(loaded.notation(), Notation::Abnf);
    check_words(loaded.grammar(), &["ab=1"], &["ab="]);
    assert_eq!(said(&loaded), ["1:1 4 lines are skipped as prose, of which this is the first"]);
}

#[test]
fn unmarked_blocks_are_taken_if_they_hold_rules() {
    let text = "1. Lists:\n\n   ```\n   s ::= 'a' t\n   ```\n\n```\nkey: value\n```\n\
        ```rust\nlet x = 1;\n```\n```\nt ::= 'b'\n```\nAgain:\n```\nt ::= 'b'\n```";
    assert_eq!(rules(named("g", text).grammar()), "s -> 'a' t; t -> 'b'");
}

#[test]
fn rules_may_be_indented_or_in_spans() {
    for text in [
        "# Task\n\nThe grammar below is ambiguous.\n\n    S -> aS\n    S -> b\n\nShow that it is.",
        "| Rule | Meaning |\n|---|---|\n| `S -> aS` | more |\n| `S -> b` | the end |",
        "- `S -> aS`\n- `S -> b`",
    ] {
        assert_eq!(rules(named("g.md", text).grammar()), "S -> 'a' S | 'b'", "{text}");
    }
}

#[test]
fn two_grammars_in_one_page_get_a_warning() {
    let loaded = named("g.md", "```\nS -> a\n```\n```\nS -> b\n```");
    assert_eq!(said(&loaded), ["5:1 `S` has rules earlier too, and all are pooled"]);
}

#[test]
fn a_fault_in_a_block_is_an_error_at_its_place() {
    let error = try_named("g.md", "Text\n\n```abnf\na = ( b\nb = \"x\"\n```").unwrap_err();
    assert_eq!(
        summarize(error.diagnostics(), error.sources()),
        ["4:5 this bracket is never closed"]
    );
}

#[test]
fn html_and_xml_lose_their_tags_and_entities() {
    let html = "<p>Text</p><pre class=\"ebnf\">\nA = \"{\" <a href=\"#B\">B</a> .\n</pre>\n\
        <pre>x := 1</pre><pre class=\"ebnf\">B = { \"&lt;\" | \"&#x26;\" } .</pre>";
    check_words(named("spec.html", html).grammar(), &["{", "{<&"], &["<"]);
    let xml = "<?xml version=\"1.0\"?>\n<rfc><t>Text</t><sourcecode type=\"abnf\"><![CDATA[\n\
        a = \"<\" 1*DIGIT\n]]></sourcecode></rfc>";
    check_words(named("draft.xml", xml).grammar(), &["<12"], &["<"]);
}

#[test]
fn rules_may_be_running_text_with_markup() {
    for text in [
        "**S** → a**S** | b",
        "S → aS<br>\nS → b<br/>",
        "<p>S &rarr; aS</p>\n<p><i>S</i> &rarr; b</p>",
        "| No | Rule |\n|---|---|\n| 1 | S → aS \\| b |",
        "| $S \\to aS$ | 1 |\n| $S \\to b$ | 2 |",
    ] {
        assert_eq!(rules(named("g.md", text).grammar()), "S -> 'a' S | 'b'", "{text}");
    }
    assert_eq!(
        rules(named("g", "S<sub>1</sub> → aS<sub>1</sub> | b").grammar()),
        "S_1 -> 'a' S_1 | 'b'"
    );
    check_words(named("g", "S -> <p>S</p> | ε").grammar(), &["<p></p>"], &["<p>"]);
    check_words(named("g", "<p> ::= <b> x\n<b> ::= y").grammar(), &["yx"], &["x"]);
}

#[test]
fn a_specification_that_marks_its_rules_has_examples_beside_them() {
    let rules_in_html =
        ["Sum = Term \"+\" Term .", "Term = Name | Zero .", "Name = \"x\" .", "Zero = \"0\" ."]
            .map(|rule| format!("<pre class=\"ebnf\">\n{rule}\n</pre>\n"));
    let page = format!(
        "<pre class=\"grammar\">\nRule = name \"=\" Body \".\" .\n</pre>\n{}<pre>\nx = 0 ~\n</pre>",
        rules_in_html.concat()
    );
    let expected = "Sum -> Term '+' Term; Term -> Name | Zero; Name -> 'x'; Zero -> '0'";
    assert_eq!(rules(named("spec.html", &page).grammar()), expected);
}

#[test]
fn manuals_have_their_own_quotes_prose_and_dots() {
    for [open, close] in [["`", "&acute;"], ["&lsquo;", "&rsquo;"]] {
        let page = format!(
            "<pre>\nlist ::= item {{{open}<b>,</b>{close} item}}\nitem ::= {open}x{close}\n</pre>"
        );
        check_words(named("manual.html", &page).grammar(), &["x", "x,x"], &["x,"]);
    }
    let python =
        named("g", "n ::= \"1\" [\"0\"]... [ \"e\" ] | other\nother ::= <any other digit>");
    check_words(python.grammar(), &["1", "100e"], &["0"]);
    assert_eq!(said(&python), ["2:11 the prose in `other` matches nothing"]);
}

#[test]
fn one_line_of_a_long_text_names_no_tool() {
    let text = format!("{}.Sq ~\n", ".Pp\n".repeat(200));
    assert!(!errors(text).concat().contains("pest"));
}

#[test]
fn a_stray_full_stop_is_the_only_error() {
    let text = "a ::= [ 'x' ] b\nb ::= c\nc ::= d\nd ::= e\ne ::= [ .'y' ]";
    assert!(errors(text).iter().all(|error| error.starts_with("5:")), "{:?}", errors(text));
}
