//! The BNF of standards, manuals and textbooks.

use kasami_notation::Notation::{Bnf, IsoEbnf, W3cEbnf};

use super::reads;
use crate::support::{check, warnings};

#[test]
fn the_sql_standard_has_options_groups_and_dots() {
    let text = "<s> ::= GO [ ON ] { A | B } <ids>\n\n<ids> ::=\n    <id> [ { <comma> <id> }... ]\n\
        <comma> ::= ,\n<id> ::= <sign>...\n<sign> ::= |\n<sign> ::= [\n<sign> ::= !! See the rules.";
    check(Bnf, text, &["GOA|", "GOONB|[,[,|"], &["GO|", "GOAB|", "GOA|,"]);
    check(Bnf, "<s> ::= DROP { TABLE | VIEW } [ ALL ]", &["DROPVIEW"], &["DROP", "DROPVIEWTABLE"]);
}

#[test]
fn a_textbooks_brackets_are_operators_if_they_make_no_sense_as_terminals() {
    let text = "<e> ::= <t> { (+ | -) <t> }\n<t> ::= x [ ! ] | ( <e> )";
    check(Bnf, text, &["x", "x+x!-(x)"], &["x+", "(x"]);
    let expected = ["1:13 `[ ]` and `{ }` are read as operators, and so is `( )` around a choice"];
    assert_eq!(warnings(text), expected);
    check(Bnf, "<n> ::= <d> { <d> }\n<d> ::= 0 | 1", &["010"], &["0{1}"]);
    check(Bnf, "<l> ::= x ( , x )*", &["x", "x,x,x"], &["x,"]);
    check(Bnf, "<v> ::= ID [ NUM ]", &["ID[NUM]"], &["ID"]);
    check(Bnf, "<b> ::= { <b> } | ( | )", &["{(}", ")"], &[""]);
}

#[test]
fn one_bare_word_leaves_the_operators_alone() {
    let text = r#"<row> ::= ("x" | "y")+ | E"#;
    check(Bnf, text, &["xy", "E"], &["(x"]);
    for text in [text, r#"<s> ::= "a" <s> | E"#] {
        assert!(
            warnings(text)
                .last()
                .unwrap()
                .ends_with("`E` has no quotes, and is read as a terminal")
        );
    }
}

#[test]
fn a_backslash_escapes_a_quote_only_if_the_string_goes_on() {
    check(
        Bnf,
        r#"<s> ::= "\"" <t> "a\"b"
<t> ::= "\" | "k""#,
        &[r#""ka"b"#, r#""\a"b"#],
        &["k"],
    );
    check(IsoEbnf, r#"s = "\"", "k", "\", "n";"#, &[r#""k\n"#], &["k"]);
    check(W3cEbnf, r"s ::= '\'' [a-z] '\'", &[r"'k\"], &["k"]);
    assert_eq!(
        warnings(r#"s = "a", "\n";"#),
        ["1:10 a backslash in this string stands for itself"]
    );
}

#[test]
fn classes_and_dots_are_ranges() {
    check(Bnf, "<n> ::= [0-9]+", &["42"], &["", "[0-9]+"]);
    check(Bnf, "<id> ::= [a-z] ([a-z_] | [0-9])*", &["a_1"], &["1"]);
    check(Bnf, "<d> ::= 0 | 1 | ... | 9", &["5"], &["..."]);
    check(Bnf, r#"<l> ::= "a" | ... | "f" | "0".."9""#, &["c", "7"], &["g"]);
    check(Bnf, r#"<d> ::= "0"-"7" | "'" [^']"#, &["5", "'x"], &["8", "''"]);
    check(IsoEbnf, "s = [a-b];\na = 'x' | 'y';\nb = 'y';", &["", "x"], &["a", "y"]);
    check(IsoEbnf, "n = [0-9]+, [data-file];\ndata-file = 'x';", &["42", "1x"], &["", "1a"]);
    assert_eq!(warnings("<d> ::= 0..7"), ["1:9 this range is read as one terminal"]);
    check(Bnf, "<e> ::= x[1-2] | f ( ... )", &["x[1-2]", "f(...)"], &["x1"]);
}

#[test]
fn the_empty_word_has_names() {
    reads("<s> ::= a <s> | <empty>", "s -> 'a' s | ε", &[]);
    reads(
        "<s> -> a <s> | epsilon",
        "s -> 'a' s | ε",
        &["1:16 `epsilon` is read as the empty word"],
    );
    check(Bnf, "<g> ::= alpha | lambda", &["lambda"], &[""]);
}

#[test]
fn a_manuals_bare_keywords_are_terminals() {
    let text = "block ::= {item [‘;’]}\nitem ::= print Name | do blok end | do block end";
    check(IsoEbnf, text, &["", "doprintName;end"], &["doblokend"]);
    let expected = [
        "2:10 `print`, `Name`, `do` and `end` have no rules, so they are keywords",
        "2:26 `blok` is undefined, so it derives nothing",
    ];
    assert_eq!(warnings(text), expected);
    check(IsoEbnf, "module = MODULE [BEGIN \"x\"] END \".\" .", &["MODULEEND."], &["."]);
    // These are another specification's rules.
    check(W3cEbnf, "a ::= Name Eq 'x' | 'y'", &["y"], &["NameEqx"]);
}
