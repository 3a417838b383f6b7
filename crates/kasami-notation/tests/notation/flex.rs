//! The flex file of a yacc grammar.

use kasami::Compiler;
use kasami_notation::{Loaded, ReadError, Reader, Source};

use crate::support::{declarations, summarize};

const GRAMMAR: &str = "%define api.token.prefix {T_}\n%token NUM ID IF END 0\n%%\ns: %empty | s t;\n\
                       t: NUM | IF ID | '+' | '\\n';";

fn try_load(grammar: &str, lexer: &str, native: Option<&str>) -> Result<Loaded, ReadError> {
    let mut files = vec![Source::new("g.y", grammar), Source::new("g.l", lexer)];
    files.extend(native.map(|text| Source::new("more.cfg", text)));
    Reader::new().read(&files)
}

#[track_caller]
fn check(loaded: &Loaded, accepted: &[&str], rejected: &[&str]) {
    let recognizer = Compiler::new().compile(loaded.grammar()).unwrap();
    for text in accepted.iter().chain(rejected) {
        assert_eq!(recognizer.recognize(text).is_ok(), accepted.contains(text), "{text:?}");
    }
}

/// What the action of `x+` is read as, or why it is not.
#[track_caller]
fn effect(action: &str) -> String {
    let lexer = format!(
        "%option nodefault\n%x S\n%{{\n#define GIVE(t) do {{ count(); return T_##t; }} while (0)\n\
         #define SAVE(t) (yylval.token = t)\n#define LOOP LOOP LOOP\n%}}\n%%\nx+ {action}\n<S>y ;\n%%\n\
         int next(void) {{ return input(); }}\nvoid comment(void) {{ while (next()); }}"
    );
    let loaded = try_load(GRAMMAR, &lexer, None).unwrap();
    let mut causes =
        loaded.warnings().iter().filter_map(|it| it.message().split_once(", since it "));
    let declared = declarations(loaded.grammar());
    let read = declared.split(';').next().unwrap().split_once(' ').unwrap().1;
    causes.next().map_or(read, |(_, cause)| cause).to_owned()
}

#[test]
fn actions_return_begin_or_skip() {
    for (action, expected) in [
        ("", "Skip"),
        ("/* a\n comment */", "Skip"),
        ("line++; continue;", "Skip"),
        ("return T_NUM;", "as NUM"),
        ("{ yylval->T_NUM = atoi(\"}\");\n return (NUM); }", "as NUM"),
        ("%{ return yy::parser::token::T_ID; %}", "as ID"),
        ("return yy::parser::make_NUM(atoi(yytext), loc);", "as NUM"),
        ("GIVE(IF);", "as IF"),
        ("return SAVE(T_ID);", "as ID"),
        ("return '\\n';", r#"as "\n""#),
        ("return (int) *yytext;", r#"as "x""#),
        ("{ if (big) { yyerror(\"big\"); return 0; } return NUM; }", "as NUM"),
        ("{ for (;;) { if (done) break; } return NUM; }", "as NUM"),
        ("BEGIN(S);", "Skip [Set(1)]"),
        ("yy_push_state(S); yymore();", "More [Push(1)]"),
        ("yy_pop_state(); BEGIN 0; return ID;", "as ID [Pop, Set(0)]"),
        ("yyerror(\"bad\");", "Reject"),
        ("return T_YYUNDEF;", "Reject"),
        ("|", "Skip"),
    ] {
        assert_eq!(effect(action), expected, "{action}");
    }
}

#[test]
fn any_other_action_is_named() {
    for (action, cause) in [
        ("return kind(yytext);", "returns `kind(yytext)`, which is no token of the grammar"),
        ("return keyword_or(ID);", "returns `keyword_or(ID)`, which is no token of the grammar"),
        ("return OTHER;", "returns `OTHER`, which is no token of the grammar"),
        ("return known ? IF : ID;", "returns a token that depends on a condition"),
        ("if (known) return IF; return ID;", "returns a token that depends on a condition"),
        ("if (depth) continue; return ID;", "returns a token that depends on a condition"),
        ("if (!--depth) BEGIN(INITIAL);", "has `BEGIN` under a condition"),
        ("BEGIN(caller);", "begins `caller`, which is no start condition"),
        ("yyless(1); return ID;", "calls `yyless`"),
        ("comment();", "calls `comment`"),
        ("REJECT;", "calls `REJECT`"),
        ("RETURN(ID);", "names `ID` but has no `return`"),
        ("LOOP;", "has macros that do not end"),
    ] {
        assert_eq!(effect(action), cause, "{action}");
    }
}

#[test]
fn a_whole_lexer_reads_text() {
    let lexer = r#"%top{
#include "g.h"
}
/* Names and
numbers. */
%option noyywrap caseless
%x NOTE
%s AFTER
D   [0-9]
%%
    int unused = 0;
if          BEGIN(AFTER); return IF;
<AFTER>[a-z]+  BEGIN(INITIAL); return ID;
{D}+        |
0x[[:xdigit:]]{1,2}  return NUM;
^#.*\n      ;
"/*"        BEGIN(NOTE);
<NOTE>{
  /* Up to a star. */
  [^*]*     ;
  "*"+"/"   BEGIN(INITIAL);
  "*"       ;
  <<EOF>>   { yyerror("open"); yyterminate(); }
}
[ \t]*      ;
.|\n        return yytext[0];
<<EOF>>     return END;
"#;
    let loaded = try_load(GRAMMAR, lexer, None).unwrap();
    assert_eq!(summarize(loaded.warnings(), loaded.sources()), [""; 0]);
    let accepted = ["If ifs 12+0XfF\n", "#a\n1 /* * **/ 2", ""];
    check(&loaded, &accepted, &["if if", "x", "1 #a\n", "1 /* open", "1 - 2"]);
}

#[test]
fn what_no_pattern_matches_is_skipped_unless_that_is_switched_off() {
    let rules = "%%\n[0-9]+ return NUM;";
    let loaded = try_load("%token NUM\n%%\ns: NUM NUM;", rules, None).unwrap();
    assert_eq!(
        loaded.warnings()[0].message(),
        "a character that no pattern matches is skipped, as in flex"
    );
    check(&loaded, &["1 é 2"], &["12"]);
    let strict = format!("%option nodefault\n{rules}");
    check(&try_load("%token NUM\n%%\ns: NUM NUM;", &strict, None).unwrap(), &[], &["1 2"]);
}

#[test]
fn the_token_of_the_end_rule_is_the_end_of_the_input() {
    let lexer = "%%\n[0-9] return NUM;\n<<EOF>> return STOP;";
    check(
        &try_load("%token NUM STOP\n%%\ns: NUM STOP | NUM STOP NUM;", lexer, None).unwrap(),
        &["1"],
        &["12"],
    );
}

#[test]
fn nothing_may_follow_what_ends_the_input() {
    for action in ["return 0;", "return END;", "yyterminate();"] {
        let lexer = format!("%%\n[0-9] return NUM;\n\\n {action}\n.|\\n ;");
        let loaded = try_load("%token NUM END 0\n%%\ns: NUM NUM;", &lexer, None).unwrap();
        let note = "3:1 this action ends the input, so text after its match is rejected";
        assert_eq!(summarize(loaded.warnings(), loaded.sources()), [note]);
        check(&loaded, &["12", "1 2\n"], &["1\n2", "12\n3", "1\n"]);
    }
}

#[test]
fn a_native_token_takes_the_place_of_an_unread_rule() {
    let lexer = "%%\n\"if\" return IF;\n[a-z]+ return kind();\n\" \" ;\n.|\\n return *yytext;";
    check(&try_load(GRAMMAR, lexer, None).unwrap(), &["+"], &["if x"]);
    for native in ["%token ID\nID -> [a-z]+", "ID -> [a-z]+"] {
        check(&try_load(GRAMMAR, lexer, Some(native)).unwrap(), &["if x +", "if ifs"], &["if if"]);
    }
}

#[test]
fn faults_have_their_place() {
    for (lexer, expected) in [
        ("D [0-9]", "1:8 `%%` is missing before the rules"),
        ("%{\n%%", "1:1 this `%{` is never closed"),
        ("%%\n{D}+ ;", "2:1 `D` is not defined"),
        ("D a{D}\n%%\nb{D} ;", "3:2 `D` is defined by itself"),
        ("%%\n<S>a ;", "2:1 `S` is no start condition"),
        ("%%\n(a ;", "2:1 this bracket is never closed"),
        ("%%\n[a ;", "2:1 this bracket is never closed"),
        ("%%\n\"a ;", "2:1 this quote is never closed"),
        ("%%\n[z-a] ;", "2:1 a range in this class is backwards"),
        ("%%\na/b/c ;", "2:4 a pattern has at most one `/`"),
        ("%%\na { f();", "2:3 this bracket is never closed"),
        ("%%\na |", "2:1 no rule follows this `|`"),
        ("%%\n<*>{\na ;", "2:1 this bracket is never closed"),
    ] {
        let error = try_load(GRAMMAR, lexer, None).map(drop).unwrap_err();
        assert_eq!(summarize(error.diagnostics(), error.sources()), [expected], "{lexer}");
    }
    let alone = Reader::new().read(&[Source::new("g.l", "%%\na ;")]).map(drop).unwrap_err();
    assert_eq!(alone.diagnostics()[0].message(), "`g.l` is a flex file, which has no grammar");
}

#[test]
fn damaged_files_give_a_grammar_or_an_error() {
    let whole = "%x S\nD [0-9]\n%{\n#define G(t) return T_##t\n%}\n%%\n^{D}+/(?ix: a b)$ G(NUM);\n\
                 <S>{\n\"é\"{1,2}|[^]\\x80-\\xff[:alpha:]]{-}[a] |\n<<EOF>> { if (a) { BEGIN S; } }\n}\n%%\nint f() { }";
    let whole: Vec<char> = whole.chars().collect();
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..1500 {
        let mut text = whole.clone();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..text.len());
            match rng.u8(..3) {
                0 => drop(text.remove(at)),
                1 => text.insert(at, whole[rng.usize(..whole.len())]),
                _ => text.truncate(at + 4),
            }
        }
        match try_load(GRAMMAR, &String::from_iter(&text), None) {
            Ok(loaded) => assert!(loaded.grammar().lexicon().is_some()),
            Err(error) => assert!(error.to_string().starts_with("error")),
        }
    }
}
