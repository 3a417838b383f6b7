//! The errors and trees of chosen inputs.

use kasami_compile::Compiler;
use kasami_recognize::{Cancel, Error, Limit, Limits, Recognizer, RejectionKind, Unit};

use super::twin::covers;

const BLOCKS: &str = r##"%token Name Number
%skip Space Comment
%left "+"
File      -> Function*
Function  -> "pub"? "fn" Name Block
Block     -> "{" Statement* "}"
Statement -> "pub"? "let" Name "=" Expr ";" | Expr ";" | Block
Expr      -> Expr "+" Expr | "(" Expr ")" | Name | Number
Name      -> [a-z]+
Number    -> [0-9]+
Space     -> [ \n]+
Comment   -> "#" [^\n]*"##;

const LISTS: &str = r#"V -> "[" W (V W ("," W V W)*)? "]" | "true" | "é" | [0-9]+
W -> " "*"#;

fn compile(grammar: &str, unit: Unit) -> Recognizer {
    Compiler::new().unit(unit).compile(&kasami::notation::read(grammar).unwrap()).unwrap()
}

/// Each error as `line:column repair`. The tree must cover the input.
fn errors(recognizer: &Recognizer, input: impl AsRef<[u8]>) -> Vec<String> {
    let recovered = recognizer.recover(&input).unwrap();
    assert_eq!(recovered.errors, recognizer.syntax_errors(&input).unwrap());
    if recognizer.unit() != Unit::Words && input.as_ref().len() < 1000 {
        covers(&recovered.tree, input.as_ref().len()).unwrap();
    }
    let places = recovered.errors.iter().map(|error| (error.rejection(), error.repair()));
    places.map(|(at, repair)| format!("{}:{} {repair}", at.line(), at.column())).collect()
}

fn tree(recognizer: &Recognizer, input: &str) -> String {
    format!("{:?}", recognizer.recover(input).unwrap().tree)
}

#[test]
fn tokens_are_inserted_deleted_and_replaced() {
    let blocks = compile(BLOCKS, Unit::Text);
    let cases: [(&str, &[&str]); 10] = [
        ("fn f { let x + 1; }", &[r#"1:14 delete "let" at column 8"#]),
        ("fn f { x; }", &[]),
        ("fn f {\n let x = 1\n y; }", &[r#"3:2 insert ";""#]),
        ("fn f { let = 1; let y == 2; }", &["1:12 insert Name", r#"1:24 delete "=""#]),
        ("fn f { let x ( 1; }", &[r#"1:14 replace "(" with "=""#]),
        ("fn f { let x = 1 let y = 2 }", &[r#"1:18 insert ";""#, r#"1:28 insert ";""#]),
        ("fn f { x; $%& y; } ?", &[r#"1:11 delete "$%&""#, r#"1:20 delete "?""#]),
        ("fn f {{ ((1 # end", &[r#"1:18 insert ")" ")" ";" "}" "}""#]),
        ("} fn f {}", &[r#"1:1 delete "}""#]),
        ("fn f { x;\npub fn g { y; }", &[r#"2:5 insert "}" at line 1, column 10"#]),
    ];
    for (input, expected) in cases {
        assert_eq!(errors(&blocks, input), expected, "{input}");
    }
}

#[test]
fn a_tree_marks_what_is_missing_and_what_is_skipped() {
    let blocks = compile(BLOCKS, Unit::Text);
    let expected = r#"File(skipped ")" Function("fn" missing Name Block("{" "}")) skipped "$")"#;
    assert_eq!(tree(&blocks, " ) fn {} $ "), expected);

    let recovered = blocks.recover("fn f { let x = ; }").unwrap();
    let missing = recovered.tree.root().descendants().filter(|node| node.is_missing());
    let missing: Vec<_> = missing.map(|it| (it.rule(), it.token(), it.span())).collect();
    assert_eq!(missing, [(Some("Expr"), None, 14..14), (None, Some("Name"), 14..14)]);
}

#[test]
fn an_edit_may_fall_inside_a_literal() {
    let lists = compile(LISTS, Unit::Text);
    assert_eq!(tree(&lists, "trxue"), r#"V("tr" skipped "x" "ue")"#);
    assert_eq!(tree(&lists, "tue"), r#"V("t" missing "r" "ue")"#);
    assert_eq!(tree(&lists, "12λ34"), r#"V("1" "2" skipped "λ" "3" "4")"#);
    assert_eq!(tree(&lists, ""), r#"V(missing "é")"#);
    assert_eq!(errors(&lists, "[é é, é, é,, é]"), [r#"1:4 insert ",""#, r#"1:12 insert "0""#]);
}

#[test]
fn later_errors_have_their_kinds() {
    use RejectionKind::{EndOfInput, InvalidUtf8, NoToken, Unexpected};

    let errors = compile(BLOCKS, Unit::Text).syntax_errors(b"fn { a; $ b; c; \xFF d; e; = f; g;");
    let found: Vec<_> = errors
        .unwrap()
        .iter()
        .map(|it| (it.rejection().kind(), it.rejection().token_length()))
        .collect();
    let expected = [
        (Unexpected, Some(1)),
        (NoToken, Some(1)),
        (InvalidUtf8, None),
        (Unexpected, Some(1)),
        (EndOfInput, None),
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_token_with_one_text_is_shown_as_that_text() {
    let grammar = "grammar G; s : (name SEMI)+ END ; name : OPEN | ID ;
        OPEN : 'open' ; SEMI : ';' ; END : E 'nd' ; fragment E : [eE] ; ID : [a-z]+ ; WS : ' ' -> skip ;";
    let expected = [r#"1:3 insert ";""#, "1:12 insert ID", r#"1:19 insert "end""#];
    assert_eq!(errors(&compile(grammar, Unit::Text), "a b; c; d; ; e; f;"), expected);
}

#[test]
fn of_two_repairs_that_come_to_the_same_it_prefers_the_one_that_closes() {
    let grammar = compile("S -> (E ';')*\nE -> '1' | E 'and' '1'", Unit::Words);
    assert_eq!(errors(&grammar, "1 1 ; 1 ;"), [r#"1:3 insert ";""#]);
}

#[test]
fn words_and_bytes_are_repaired() {
    let words = compile(r#"S -> ("the" "cat" "sleeps")+"#, Unit::Words);
    let expected = [r#"1:5 insert "cat""#, r#"1:27 delete "well""#];
    assert_eq!(errors(&words, "the sleeps the cat sleeps well"), expected);
    let bytes = compile(r#"S -> "\u{FE}" S "\u{FF}" | "a""#, Unit::Bytes);
    assert_eq!(errors(&bytes, b"\xFE\xFEa\xFF"), [r#"1:5 insert "\xFF""#]);
    assert_eq!(errors(&compile(LISTS, Unit::Text), b"[1,\xC3 2]"), ["1:4 delete \"\u{FFFD}\""]);
}

#[test]
fn where_no_repair_is_found_it_skips_ahead() {
    let input = format!("fn f {{ ((((((x {}\nfn g {{ y; }}", "= let ".repeat(500));
    let recovered = compile(BLOCKS, Unit::Text);
    let recovered = recovered.recover(&input).unwrap();
    let [error] = &recovered.errors[..] else { panic!("{:?}", recovered.errors) };
    assert_eq!((error.repair().deleted(), error.repair().inserted().len()), (15..3014, 8));
    assert_eq!(recovered.tree.root().children().last().unwrap().text(), "fn g { y; }");
}

#[test]
fn it_stops_after_so_many_errors() {
    let lists = compile(LISTS, Unit::Text).with_max_errors(2);
    let recovered = lists.recover("[1 2222 3333 4444]").unwrap();
    assert_eq!((recovered.errors.len(), recovered.errors.is_truncated()), (2, true));
    assert!(format!("{:?}", recovered.tree).ends_with(r#"skipped "4444]" missing "]")"#));
    assert!(!lists.syntax_errors("[1 2222 3333]").unwrap().is_truncated());
}

#[test]
fn errors_far_apart_are_found_with_any_cache() {
    let input = format!("[{}]", vec!["[é,[true]],".repeat(1500) + "1"; 4].join(" "));
    for cache in [0, 1 << 20] {
        let lists = compile(LISTS, Unit::Text).with_limits(Limits::new().with(Limit::Cache, cache));
        let expected = [16_504, 33_006, 49_508].map(|at| format!("1:{at} insert \",\""));
        assert_eq!(errors(&lists, &input), expected);
    }
}

#[test]
fn depth_and_junk_are_no_problem() {
    let lists = compile(LISTS, Unit::Text);
    let deep = "[".repeat(30_000);
    let recovered = lists.recover(&deep).unwrap();
    assert_eq!(recovered.errors[0].repair().inserted()[0].len(), 30_002);
    assert_eq!(recovered.tree.root().descendants().filter(|it| it.is_missing()).count(), 30_000);

    let mut rng = fastrand::Rng::with_seed(1);
    let junk: Vec<u8> = (0..200_000).map(|_| rng.u8(..)).collect();
    assert_eq!(lists.with_max_errors(3).recover(&junk).unwrap().tree.root().span(), 0..200_000);
}

#[test]
fn results_do_not_depend_on_earlier_inputs() {
    let (blocks, input) =
        (compile(BLOCKS, Unit::Text), "fn ( { = = ) let ( + + fn 1 1 1 { ; ; = }");
    let cold = errors(&blocks, input);
    assert!(blocks.is_match("fn f { let x = (1 + (y)); { z; } }"));
    assert_eq!(errors(&blocks, input), cold);
}

#[test]
fn a_limit_or_a_grammar_without_sentences_is_an_error() {
    let empty = compile(r#"S -> "a" S"#, Unit::Text);
    assert!(matches!(empty.recover("a"), Err(Error::Rejected(_))));

    let doubling = (0..40).map(|level| format!("A{level} -> A{0} A{0}\n", level + 1));
    let long = compile(&(doubling.collect::<String>() + "A40 -> 'a'"), Unit::Text);
    assert!(matches!(long.syntax_errors("a"), Err(Error::Limit(_))));

    let cancel = Cancel::new();
    cancel.cancel();
    let lists = compile(LISTS, Unit::Text).with_limits(Limits::new().with_cancel(cancel));
    assert!(matches!(lists.syntax_errors("[1 2]"), Err(Error::Limit(_))));
}
