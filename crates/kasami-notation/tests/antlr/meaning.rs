//! Grammars, each with some texts and their first trees. ANTLR must give the same.

use crate::{Files, answer, oracle};

type Case = (&'static str, &'static [(&'static str, &'static str)]);

const LEXER: &[Case] = &[
    // The longest match, then a literal of the parser, then the first rule.
    (
        "s: (k | a | b)* EOF; k: 'if'; a: A; b: B; A: [a-z]+; B: [a-z0-9]+; W: ' ' -> skip;",
        &[("if iff i1", "(s (k if) (a iff) (b i1))"), ("if?", "rejected")],
    ),
    // A literal that is a whole lexer rule has that rule's place.
    ("s: 'if' EOF; A: [a-z]+; IF: 'if';", &[("if", "rejected")]),
    // But only if it is spelled alike, and that rule is simple.
    (r"s: 'x' EOF; A: [a-z]; X: '\u0078';", &[("x", "(s x)")]),
    ("s: 'x' EOF; A: [a-z]; X: 'x' {} {};", &[("x", "(s x)")]),
    ("s: 'x' EOF; A: [a-z]; X: 'x' {};", &[("x", "rejected")]),
    ("s: 'x' EOF; A: [a-z]; X options { caseInsensitive = true; } : 'x';", &[("x", "(s x)")]),
    (
        "parser grammar GParser; options { tokenVocab = GLexer; } s: T '{' '}' EOF;\n---\n\
         lexer grammar GLexer; tokens { T } A: '{' -> type(T), pushMode(M);
         mode M; B: '{' -> pushMode(M); C: '}' -> popMode, mode(M);",
        &[("{{}", "(s { { })")],
    ),
    (
        "options { caseInsensitive = true; } s: (a | b)* EOF; b: 'X'; a: 'x';",
        &[("xX", "(s (b x) (b X))")],
    ),
    // A token may be empty, which lets it leave a mode.
    (
        "parser grammar GParser; options { tokenVocab = GLexer; } s: (A B* End | C)* EOF;\n---\n\
         lexer grammar GLexer; A: 'a' -> pushMode(M); C: 'c'; W: ' '* -> skip;
         mode M; B: 'b'; End: -> popMode;",
        &[("abb c", "(s a b b  c)"), ("ab", "rejected")],
    ),
    ("s: A* EOF; A: 'a'; Stop: '!' -> type(EOF);", &[("a!a?", "(s a)"), ("a!", "(s a)")]),
    // Lexing ignores the parser, even the rules that the start does not reach.
    ("s: A+ EOF; unused: 'aa'; A: 'a'; B: 'ab';", &[("a", "(s a)"), ("aa", "rejected")]),
    ("s: ~'x' EOF; A: [a-z];", &[("y", "(s y)"), ("x", "rejected")]),
    (
        "s: (C | X)* EOF; C: '<' .*? '>'; X: 'x' | '>';",
        &[("<a>x>", "(s <a> x >)"), ("<a", "rejected")],
    ),
    ("s: C* EOF; C: '<' .+? '>' '!'??;", &[("<>><a>", "(s <>> <a>)"), ("<a>!", "rejected")]),
    (r#"s: S* EOF; S: '"' ('\\"' | .)*? '"';"#, &[(r#""a\"b""c""#, r#"(s "a\"b" "c")"#)]),
    ("s: C* EOF; C: '{' (C | .)*? '}';", &[("{a{b}c}{}", "(s {a{b}c} {})"), ("{{}", "(s {{})")]),
    ("s: L* EOF; L: '[' N ']'; fragment N: '=' N '=' | '[' .*? ']';", &[("[=[]]]=]", "(s [=[]]]=])")]),
    (
        "s: A* EOF; A: 'a'; C: '#' ~[\\n]* ('\\n' | EOF) -> skip;",
        &[("a#x\na#y", "(s a a)")],
    ),
    (
        r"s: (A | B | C)* EOF; A: [\]\-a-c\u0064]; B: 'x'..'z' | '\u{1F600}' | '\''; C: ~('a' | [b-z\]'-] | '0'..'9');",
        &[("]-dy😀'é", "(s ] - d y 😀 ' é)"), ("5", "rejected")],
    ),
    (
        r"s: (u | g | b)* EOF; u: U; g: G; b: B; U: [\p{Lu}]; G: [\p{Script=Greek}]; B: [\p{InBasic_Latin}];",
        &[("Ωωw", "(s (u Ω) (g ω) (b w))"), ("é", "rejected")],
    ),
    (
        "options { caseInsensitive = true; }
         s: ('select' | 'grüß' | n | x)* EOF; n: N; x: X;
         X options { caseInsensitive = false; } : 'x'; N: [a-zé]+; W: ' ' -> skip;",
        &[("SeLect GRÜß Éa x X", "(s SeLect GRÜß (n Éa) (x x) (n X))")],
    ),
    (
        "parser grammar GParser; options { tokenVocab = GLexer; }
         s: (Word | '\"' (Text | '{' Word '}')* Close | Raw)* EOF;\n---\n\
         lexer grammar GLexer; channels { NOTES } tokens { Text }
         Word: [a-z]+; Open: '\"' -> pushMode(In); End: '}' -> popMode; Space: ' ' -> channel(NOTES);
         Tick: '`' -> more, mode(Verbatim);
         mode In; Plain: ~[\"{]+ -> type(Text); Begin: '{' -> pushMode(DEFAULT_MODE);
         Close: '\"' '\"'? -> popMode;
         mode Verbatim; Raw: '`' '`'? -> mode(DEFAULT_MODE); Any: . -> more;",
        &[("a \"b {c}d\" `e \"`", "(s a \" b  { c } d \" `e \"`)"), ("\"a", "rejected")],
    ),
];

const PARSER: &[Case] = &[
    (
        "s: e EOF; e: e '!' | <assoc=right> e '^' e | e ('*' | '/') e | '-' e | e '+' e
                    | <assoc=right> e '?' e ':' e | e ';' | N; N: [0-9];",
        &[
            ("1+2*3", "(s (e (e 1) + (e (e 2) * (e 3))))"),
            ("1/2*3", "(s (e (e (e 1) / (e 2)) * (e 3)))"),
            ("1^2^3!", "(s (e (e 1) ^ (e (e 2) ^ (e (e 3) !))))"),
            ("1*-2*3", "(s (e (e 1) * (e - (e (e 2) * (e 3)))))"),
            ("1+2;*3", "(s (e (e (e (e 1) + (e 2)) ;) * (e 3)))"),
            ("1?2:3?4:5", "(s (e (e 1) ? (e 2) : (e (e 3) ? (e 4) : (e 5))))"),
        ],
    ),
    ("s: e EOF; e: e '.' t | e '.' e | 'n'; t: 'n';", &[("n.n", "(s (e (e n) . (e n)))")]),
    // What stands in brackets is no operand, and takes all that it can.
    ("s: e EOF; e: e ('+' e) | e '-' e | 'n';", &[("n+n-n", "(s (e (e n) + (e (e n) - (e n))))")]),
    ("s: e EOF; e: e '+' (e) | e '-' e | 'n';", &[("n+n-n", "(s (e (e n) + (e (e n) - (e n))))")]),
    ("s: e EOF; e: e ('+' e)+ | 'n';", &[("n+n+n", "(s (e (e n) + (e (e n) + (e n))))")]),
    // Nor is another rule, though it leads back.
    (
        "s: e EOF; e: e '!' | '-' e | t; t: t '=' e | 'n';",
        &[("n=n!", "(s (e (t (t n) = (e (e (t n)) !))))")],
    ),
    (
        "s: e EOF; e: '-' e | e '!' | t; t: t '=' e | 'n';",
        &[("n=n!", "(s (e (t (t n) = (e (e (t n)) !))))")],
    ),
    ("s: t EOF; t: 'i' t ('e' t)? | 'x';", &[("iixex", "(s (t i (t i (t x) e (t x))))")]),
    ("s: t EOF; t: 'i' t ('e' t)?? | 'x';", &[("iixex", "(s (t i (t i (t x)) e (t x)))")]),
    ("s: (a | b) EOF; b: 'x'; a: 'x';", &[("x", "(s (a x))")]),
    ("s: a* b* EOF; a: 'x'; b: 'x';", &[("xx", "(s (a x) (a x))")]),
    ("s: a+? b* EOF; a: 'x'; b: 'x';", &[("xxx", "(s (a x) (b x) (b x))")]),
    ("s: a+ EOF; a: 'x'+;", &[("xx", "(s (a x x))")]),
    ("s: a? b? EOF; a: 'x'; b: 'x';", &[("x", "(s (a x))")]),
    (
        "s: line* EOF; line: 'x' ';' | 'x' EOF;",
        &[("x;x", "(s (line x ;) (line x))"), ("xx", "rejected"), ("", "(s)")],
    ),
    ("s: '<' ~('>' | A)* '>' . EOF; A: 'a'; B: 'b';", &[("<b<>a", "(s < b < > a)"), ("<a>a", "rejected")]),
    (
        "@header { import x; /* } */ } s returns [int[] v] locals [int n] @init { n = '}'; }
         : first=a[1, \"]\"] { say(\"\n}\"); } (options { greedy = true; } : rest+=a[2, \"\"])* EOF # One
         | op=('+' | '-') EOF # Two ;
         catch [Exception e] { } finally { }
         a[int x, String y]: 'a';",
        &[("aa", "(s (a a) (a a))"), ("-", "(s -)")],
    ),
    // A grammar's own rule hides an imported one, and its tokens come first.
    (
        "grammar G; import Base; s: item* EOF; word: K; K: 'k';\n---\n\
         grammar Base; import Deep; item: word | other; word: W; W: [a-z];\n---\n\
         parser grammar Deep; other: W;",
        &[("ka", "(s (item (word k)) (item (other a)))")],
    ),
];

fn check(cases: &[Case]) {
    for (grammar, texts) in cases {
        let recognizer = Files::new(grammar).recognizer();
        for (text, expected) in *texts {
            assert_eq!(answer(&recognizer, text), *expected, "{text:?} under\n{grammar}");
        }
    }
}

#[test]
fn lexer_rules_mean_what_antlr_means() {
    check(LEXER);
}

#[test]
fn parser_rules_mean_what_antlr_means() {
    check(PARSER);
}

#[test]
fn antlr_gives_the_expected_answers() {
    let cases = || LEXER.iter().chain(PARSER);
    let question = |(grammar, texts): &Case| {
        (Files::new(grammar), texts.iter().map(|it| it.0.into()).collect())
    };
    if let Some(answers) = oracle::answers(&cases().map(question).collect::<Vec<_>>()) {
        let expected =
            cases().flat_map(|(grammar, texts)| texts.iter().map(move |it| (grammar, it)));
        for (answer, (grammar, (text, expected))) in answers.iter().zip(expected) {
            assert_eq!(answer, expected, "{text:?} under\n{grammar}");
        }
    }
}

#[test]
fn the_whole_input_must_match_without_eof_too() {
    let recognizer = Files::new("s: 'a';").recognizer();
    assert!(recognizer.is_match("a") && !recognizer.is_match("aa"));
}

#[test]
fn a_lexer_grammar_matches_any_tokens() {
    let recognizer = Files::new("lexer grammar L; A: 'a'+; B: 'b'; W: ' ' -> skip;").recognizer();
    assert_eq!(answer(&recognizer, "aa ba"), "(tokens aa b a)");
}

#[test]
fn labels_reach_the_grammar() {
    let loaded = Files::new("s: left='a' rest+=s* # Many | 'b' # One;").load().unwrap();
    let grammar = loaded.grammar();
    let rule = grammar.rule(grammar.rules_of(grammar.start())[0]);
    assert_eq!(rule.label(), Some("Many"));
    assert_eq!([0, 1].map(|position| rule.symbol_label(position)), [Some("left"), Some("rest")]);
}
