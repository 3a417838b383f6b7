//! The native notation.

use kasami_notation::Notation::Cfg;

use crate::support::{check, errors, load, rules, warnings};

#[track_caller]
fn check_rules(text: &str, expected: &str) {
    let loaded = load(text);
    assert_eq!((loaded.notation(), rules(loaded.grammar()).as_str()), (Cfg, expected));
}

#[test]
fn nltk_files_load_unchanged() {
    check_rules(
        "\tS -> NP/x V^y<z>-w'a'\"o'clock\" |\nNP/x -> \\\n'#' # note",
        "S -> NP/x V^y<z>-w 'a' 'o'clock' | ε; NP/x -> '#'",
    );
    check_rules(r#"S -> "\" | "1\/2" | '\' | "\""#, r"S -> '\' | '1\/2' | '\' | '\'");
    check_rules(r#"S -> "\" S "\" | "a\b""#, r"S -> '\' S '\' | 'a\b'");
    check_rules("S->'a'S|'b'", "S -> 'a' S | 'b'");
}

#[test]
fn every_name_and_terminal_can_be_spelled() {
    check_rules(r#"`a \`b\`\n` -> "\"\\\t\x41\u{1F600}\u00e9" `ε`"#, "a `b`\n -> '\"\\\tA😀é' ε");
    check_rules("E -> 'a' E'\nE' -> \"+\" E' | ε", "E -> 'a' E'; E' -> '+' E' | ε");
    check(
        Cfg,
        r#"S -> %i"go" [^\]a-y\-] | [] | "!" [^]"#,
        &["gOz", "!\n"],
        &["goa", "go]", "go-", ""],
    );
    assert_eq!(warnings(r"S -> '\n'"), ["1:6 a backslash in this string stands for itself"]);
}

#[test]
fn unicode_classes_stand_alone_or_in_brackets() {
    check(Cfg, r"S -> \p{Lu} [\p{Greek}_] \P{L}", &["Éα1", "A_ "], &["éα1", "Aa1", "Aαb"]);
    assert_eq!(errors(r"S -> \p{Letters}"), [r"1:6 unknown Unicode class `\p{Letters}`"]);
}

#[test]
fn the_start_is_the_first_head_unless_one_is_declared() {
    let start = |text: &str| {
        let grammar = load(text).into_grammar();
        grammar.name(grammar.start()).to_owned()
    };
    assert_eq!(start("A -> B; B -> 'b'"), "A");
    assert_eq!(start("A -> B\n%start B\nB -> 'b'"), "B");
    check(Cfg, "%start S", &[], &[""]);
    assert_eq!(errors("%start\nS -> 'a'")[0], "1:1 `%start` needs a name");
}

#[test]
fn an_unquoted_operator_is_not_silently_a_repetition() {
    assert_eq!(warnings("E -> E + E | 'a'"), ["1:8 this repeats the symbol before it"]);
}

#[test]
fn several_faults_are_reported_at_once() {
    let text = "A -> ('a'\nB -> 'b' )\nC -> \"c\nD -> * 'd'\nE -> [z-a]\nF -> 'f'{3,2}\nG -> 'g' -\nH -> 'h' ! 'i'";
    let expected = [
        "1:6 this bracket is never closed",
        "2:10 this bracket closes nothing",
        "3:6 this quote is never closed",
        "4:6 there is nothing to repeat",
        "5:6 the range U+007A to U+0061 is backwards",
        "6:9 nothing repeats at least 3 and at most 2 times",
        "7:10 there is nothing to subtract",
        "8:10 unexpected `!`",
    ];
    assert_eq!(errors(text), expected);
    assert_eq!(errors("S -> \"a"), ["1:6 this quote is never closed"]);
}
