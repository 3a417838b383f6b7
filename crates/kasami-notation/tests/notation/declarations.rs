//! Tokens, precedence and labels in the native notation and in W3C's, and the reader's options.

use kasami_notation::{Notation, Reader};

use crate::support::{declarations, load, rules, summarize, try_load, warnings};

#[track_caller]
fn native(text: &str) -> String {
    declarations(try_load(Reader::new().notation(Notation::Cfg), text).unwrap().grammar())
}

#[track_caller]
fn faults(reader: Reader, text: &str) -> Vec<String> {
    let error = try_load(reader.notation(Notation::Cfg), text).map(drop).unwrap_err();
    summarize(error.diagnostics(), error.sources())
}

#[test]
fn tokens_and_precedence_are_declared() {
    let text = "%token N \\\n  M # two\n%skip S; %soft 'if' M\n%left '+' N\n%right Neg\n\
                E -> E '+' E | '-' E %prec Neg | 'if' N M\nN -> [0-9]\nM -> [a-z]\nS -> ' '";
    let expected =
        r#"N as N; M as M; S Skip; soft "if" M; Left "+" N; Right Neg; rule 1 %prec Neg"#;
    assert_eq!(native(text), expected);
    assert!(
        try_load(Reader::new().notation(Notation::Cfg), "%token\nS -> 'a'")
            .unwrap()
            .grammar()
            .lexicon()
            .is_some()
    );
}

#[test]
fn all_that_a_lexicon_holds_has_a_spelling() {
    let text = r#"%explicit
%more Open %push Text
%more Char %in Text
%token Close %as String %in Text %pop
%token Dash %as "-" %line-start %before Blank %in INITIAL Text %begin INITIAL
%literal Sign
%reject Bad
%fragment Idle
%declare Indent
%end Eof
%lazy Any
%first-alternative
S -> String "-" Indent? Eof
Open -> '<'; Char -> [^>]; Close -> '>'; Dash -> '~'; Blank -> ' '; Sign -> [*/]; Bad -> '!' Any '!'
Idle -> 'i'; Any -> ε | Any [^]"#;
    let expected = "Open More [Push(1)]; Char More in [1]; Close as String in [1] [Pop]; \
                    Dash as \"-\" in [0, 1] [Set(0)] ^ before Blank; Sign EmitTerminal; Bad Reject; \
                    explicit; declared Indent String; fragments Idle; end Eof; modes Text; lazy Any; \
                    FirstAlternative";
    assert_eq!(native(text), expected);
}

#[test]
fn the_start_is_the_first_rule_outside_tokens() {
    let reader = Reader::new().notation(Notation::Cfg);
    let loaded = try_load(reader, "%token N\nD -> [0-9]\nN -> D+\nS -> N N").unwrap();
    assert_eq!(loaded.grammar().name(loaded.grammar().start()), "S");
}

#[test]
fn alternatives_and_children_have_labels() {
    let text = "E -> left=E '+' right=(E | 'x') @Add | items=F{2} @`two of` | ('a' @Inner | 'b')\nF -> 'f'";
    let expected = "rule 0 @Add left=0 right=2; rule 1 @two of items=0 items=1; rule 2 @Inner";
    assert_eq!(native(text), expected);
}

#[test]
fn bad_declarations_are_named() {
    for (line, expected) in [
        ("%tokens S", "1:1 `%tokens` is no declaration"),
        ("%skip ' '+", "1:7 `%skip` needs names"),
        ("%left", "1:1 `%left` needs names or strings"),
        ("%left 'a' %right 'b'", "1:11 unexpected `%right`"),
        ("%token S %push", "1:10 `%push` needs names"),
        ("%token S %pop X", "1:15 `%pop` takes nothing"),
        ("%skip S %as S", "1:9 only `%token` takes `%as`"),
        ("%soft S", "1:7 only a token or a string can be soft"),
        ("%end S", "2:1 this is the end of the input, so it cannot have rules"),
        ("%lazy S", "1:7 only a rule with several alternatives can be lazy"),
        ("T -> 'a' %prec", "1:10 `%prec` needs a name or a string"),
        ("T -> 'a' @A @B", "1:13 this alternative already has a label"),
        ("T -> 'a' x= | 'b'", "1:10 there is nothing to label"),
        ("%token S; T -> S - 'b'", "1:16 a token can only be subtracted within a token"),
    ] {
        assert_eq!(faults(Reader::new(), &format!("{line}\nS -> 'a'")), [expected]);
    }
}

#[test]
fn declarations_without_effect_are_named() {
    let said = warnings("%left '+' '**'\n%right '+'\nE -> E '+' E | '-' E %prec Neg | 'x'");
    let expected = [
        "1:1 `\"**\"` has a precedence, but is in no rule",
        "2:1 `\"+\"` already has a precedence",
        "3:16 `Neg` has no precedence to give to this rule",
    ];
    assert_eq!(said, expected);
}

#[test]
fn w3c_tokens_are_the_rules_that_the_first_part_uses() {
    let tokens = |text: &str| declarations(load(text).grammar());
    let text = "doc ::= (NAME '=' NAME)* EOF\n@terminals\nNAME ::= L+\nL ::= [a-z]\nEOF ::= $";
    assert_eq!(tokens(text), "NAME as NAME; Skipped_1 Skip; fragments L; end End_1");
    let passing = "doc ::= A\n<?TOKENS?>\nA ::= 'a'\nB ::= '#'\n@pass B\n  | ' '";
    assert_eq!(tokens(passing), "A as A; Skipped_1 Skip; fragments B");
    assert!(rules(load(passing).grammar()).ends_with("Skipped_1 -> B | ' '"));
    let defined = "doc ::= A\nGap ::= ' ' /* ws: definition */\n<?TOKENS?>\nA ::= 'a'";
    assert_eq!(tokens(defined), "A as A; Gap Skip");
    let published = "[1] doc ::= A\n\nProductions for terminals:\n\n[2] A ::= 'a'";
    assert_eq!(tokens(published), "A as A; Skipped_1 Skip");
    let part = try_load(Reader::new().start("L"), text).unwrap();
    assert!(part.grammar().lexicon().is_none());
}

#[test]
fn w3c_white_space_that_the_rules_name_is_not_skipped() {
    let lines = load("doc ::= (A NL)*\n@terminals\nA ::= 'a'\nNL ::= #xD? #xA");
    assert!(
        rules(lines.grammar())
            .contains(r"Skipped_1 -> Set(CharSet { ranges: [('\t', '\t'), (' ', ' ')] })")
    );
    let scannerless = "doc ::= ws 'a' ws\n<?TOKENS?>\nws ::= ' '*";
    assert!(load(scannerless).grammar().lexicon().is_none());
    let note = "3:1 `ws` may be empty, so the grammar is read by characters and not by tokens";
    assert_eq!(warnings(scannerless), [note]);
}

#[test]
fn any_notation_can_skip() {
    let skipping = Reader::new().skip("WSP").skip(r#"";" [^\n]*"#);
    let loaded = try_load(skipping, "s = 1*\"a\"").unwrap();
    assert_eq!(declarations(loaded.grammar()), "WSP Skip; Skipped_1 Skip");
    assert_eq!(faults(Reader::new().skip("[ "), "S -> 'a'"), ["1:1 this bracket is never closed"]);
    for text in ["", " ", "#.*", "' '\nT -> 'b'"] {
        assert_eq!(
            faults(Reader::new().skip(text), "S -> 'a'"),
            ["1:1 this is not the body of a rule"]
        );
    }
}

#[test]
fn case_is_ignored_outside_tokens() {
    let text = "%token N\n%soft 'or'\n%left 'or'\nS -> S 'or' S | N\nN -> 'n' D\nD -> 'dd'";
    let loaded = try_load(Reader::new().notation(Notation::Cfg).ignore_case(true), text).unwrap();
    assert_eq!(rules(loaded.grammar()), "S -> S Caseless(\"or\") S | N; N -> 'n' D; D -> 'dd'");
    assert_eq!(declarations(loaded.grammar()), r#"N as N; soft %i"or"; Left %i"or""#);
    let accented = try_load(Reader::new().ignore_case(true), "S -> 'é'").unwrap();
    assert_eq!(accented.warnings()[0].message(), "`--ignore-case` holds only for ASCII letters");
}
