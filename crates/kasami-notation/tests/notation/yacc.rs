//! yacc's tokens and precedence, and Python's `Grammar.txt`.

use kasami::{Compiler, Unit};
use kasami_notation::{Loaded, Notation, Reader, Source};

use crate::support::{declarations, errors, load, rules, summarize, warnings};

#[track_caller]
fn check_words(text: &str, accepted: &[&str], rejected: &[&str]) {
    let loaded = load(text);
    assert!(loaded.is_over_words());
    let recognizer = Compiler::new().unit(Unit::Words).compile(loaded.grammar()).unwrap();
    for (inputs, expected) in [(accepted, true), (rejected, false)] {
        for input in inputs {
            assert_eq!(recognizer.recognize(input).is_ok(), expected, "{input:?} in {text}");
        }
    }
}

fn with_tokens(yacc: &str, native: &str) -> Loaded {
    let files = [Source::new("g.y", yacc), Source::new("tokens.cfg", native)];
    Reader::new().read(&files).unwrap()
}

#[test]
fn code_and_types_are_skipped() {
    let text = r#"%union { int n; }
%define api.pure full
%token <std::vector<int>> NUM 258 "a number" PLUS _("+")
%left "+" '*'
%type <n> exp
%%
exp[sum]: exp "+" exp[right] { if (c == '}') puts("}"); /* } */ }
   | '-' { mid(); } exp %prec PLUS %dprec 2 %merge <pick>
   | "a number" opt
opt: | '\'' '\101' = { old(); }
"#;
    let loaded = load(text);
    assert_eq!(loaded.notation(), Notation::Yacc);
    assert_eq!(
        rules(loaded.grammar()),
        "exp -> exp PLUS exp | '-' exp | 'NUM' opt; opt -> ε | ''' 'A'; PLUS -> 'PLUS' | '+'"
    );
    assert_eq!(declarations(loaded.grammar()), "Left PLUS; rule 1 %prec PLUS");
    assert_eq!(warnings(text), [""; 0]);
    check_words("s : 'a' s\n  | ;", &["a a"], &["b"]);
}

#[test]
fn white_space_is_written_as_its_escape() {
    let text = "%%\ns: 'a' '\\n' | ' ' '\\t';";
    check_words(text, &[r"a \n", r"\x20 \t"], &["a", "a\n"]);
    let as_text = Compiler::new().compile(load(text).grammar()).unwrap();
    assert!(as_text.recognize("a\n").is_ok() && as_text.recognize(r"a\n").is_err());
    let spaced = "%%\ns: \"the end\" | \"the\" \"end\" \"\\r\\n\";";
    check_words(spaced, &[r"the\x20end", r"the end \r\n"], &["the end"]);
    let note = r"2:4 in the input, a space within this string is written `\x20`";
    assert_eq!(warnings(spaced), [note]);
}

#[test]
fn tokens_that_are_spelled_alike_stay_apart() {
    let text = "%token a\n%left 'a'\n%%\ns: a 'a' | '+' \"+\";";
    check_words(text, &["a 'a'", "+ \"+\""], &["a a", "+ +"]);
    assert_eq!(declarations(load(text).grammar()), r#"Left "'a'""#);
    assert_eq!(
        warnings(text)[0],
        "2:7 `a` is another token, so this one keeps its quotes in the input"
    );
    check_words("%token PLUS \"+\"\n%%\ns: PLUS '+';", &["PLUS +"], &["+ +"]);
}

#[test]
fn a_token_matches_its_name_and_its_alias() {
    check_words(
        "%token IF \"if\" N\n%%\ns: \"if\" N | N IF;",
        &["if N", "IF N", "N if"],
        &["If N"],
    );
}

#[test]
fn the_token_numbered_zero_is_the_end_of_the_input() {
    check_words("%token END 0\n%%\ns: 'a' END;", &["a"], &["a END", ""]);
    check_words("%%\ns: 'a' YYEOF;", &["a"], &["a YYEOF"]);
    let lines = "%token END 0 \"end\"\n%%\ns: line | s line;\nline: 'a' ';' | 'a' \"end\";";
    check_words(lines, &["a", "a ; a", "a ; a ;"], &["a a", "a a ;"]);
}

#[test]
fn declarations_and_bars_may_come_late() {
    check_words("%%\ns: A;\n%token A;", &["A"], &[""]);
    check_words("%%\ns: 'a' ; | 'b' ;; | 'c'", &["a", "b", "c"], &[""]);
    let late = "%left \"+\"\n%token P \"+\"\n%%\ne: e P e | 'x';";
    assert_eq!(declarations(load(late).grammar()), "Left P");
}

#[test]
fn precedence_names_what_the_rules_hold() {
    let text = "%token N\n%nonassoc '<'\n%left '+' MINUS UNUSED\n%precedence NEG\n%right POW\n%%\n\
                e: e '<' e | e '+' e | e MINUS e | MINUS e %prec NEG | e POW e %prec '+' | N;";
    let expected = r#"NonAssociative "<"; Left "+" "MINUS"; Unspecified NEG; Right "POW"; rule 3 %prec NEG; rule 4 %prec "+""#;
    assert_eq!(declarations(load(text).grammar()), expected);
    check_words(text, &["N < N + N"], &["N < N < N"]);
    let ignored = Reader::new().precedence(false).read(&[Source::new("g.y", text)]).unwrap();
    assert_eq!(declarations(ignored.grammar()), "");
}

#[test]
fn a_native_file_defines_the_tokens() {
    let yacc =
        "%token NUM IF \"if\" NAME LOST\n%left '+'\n%%\ne: e '+' e | IF NUM | NAME | LOST | error;";
    let loaded = with_tokens(yacc, "%token NUM\n%skip S\nNUM -> [0-9]\nNAME -> [a-z]\nS -> ' '");
    assert!(!loaded.is_over_words());
    let expected = r#"NUM as NUM; S Skip; NAME as NAME; declared LOST; Left "+""#;
    assert_eq!(declarations(loaded.grammar()), expected);
    assert!(rules(loaded.grammar()).starts_with("e -> e '+' e | 'if' NUM | NAME | LOST | Set("));
    let said = summarize(loaded.warnings(), loaded.sources());
    assert_eq!(
        said[..2],
        [
            "1:12 a token that no file defines matches its alias",
            "1:25 no text is read as the token `LOST`"
        ]
    );
}

#[test]
fn slips_are_named() {
    assert_eq!(warnings("%%\ns: NUM | 'a';"), ["2:4 `NUM` is undefined, so it derives nothing"]);
    assert_eq!(
        errors("%token A\n%%\nA: 'a';"),
        ["3:1 this name is a token, so it cannot have rules"]
    );
    assert_eq!(errors("%%\ns: 'a' { f(;"), ["2:8 this bracket is never closed"]);
    assert_eq!(errors("%%\ns: 'a' %prec;"), ["2:8 `%prec` needs a token"]);
    assert_eq!(warnings("%%\ns: 'a' %prec X;"), ["2:4 `X` has no precedence to give to this rule"]);
}

#[test]
fn pythons_grammar_has_operators_and_tokens_in_capitals() {
    let text = "# calls\ncall: NAME '(' [list] ')'\nlist: NAME (',' NAME)*\n    | '**' NAME+";
    check_words(
        text,
        &["NAME ( )", "NAME ( NAME , NAME )", "NAME ( ** NAME NAME )"],
        &["NAME ( , )"],
    );
    assert_eq!(warnings(text), [""; 0]);
    check_words("s: 'if' [t]\nt: 'x'", &["if", "if x"], &["x"]);
}
