//! What each writer prints, and what it refuses.

use kasami_grammar::{Grammar, Terminal};
use kasami_notation::Notation::{self, *};
use kasami_notation::{read, write};

#[track_caller]
fn check(source: &str, notation: Notation, expected: &str) {
    let written = write(&read(source).unwrap(), notation);
    assert_eq!(written.unwrap_or_else(|error| error.to_string()).trim_end(), expected);
}

const LIST: &str = r#"List -> "[" (my_item ("," my_item)*)? "]"
my_item -> [a-c]+ | [01]{1,3} | %i"no" | List"#;

#[test]
fn operators_come_back() {
    check(LIST, Cfg, &format!("%start List\n{LIST}"));
    check(
        LIST,
        Abnf,
        r#"List = "[" [my-item *("," my-item)] "]"
my-item = 1*%x61-63 / 1*3%x30-31 / "no" / List"#,
    );
    check(
        LIST,
        W3cEbnf,
        r#"List ::= "[" (my_item ("," my_item)*)? "]"
my_item ::= [a-c]+ | [01] ([01] [01]?)? | [Nn] [Oo] | List"#,
    );
    check(
        LIST,
        Gbnf,
        r#"root ::= List
List ::= "[" (my-item ("," my-item)*)? "]"
my-item ::= [a-c]+ | [01]{1,3} | [Nn] [Oo] | List"#,
    );
}

#[test]
fn a_class_that_spells_a_name_does_not_look_like_an_option() {
    check("S -> [S`a] '+'", W3cEbnf, r#"S ::= [#x53#x60#x61] "+""#);
}

#[test]
fn rules_without_terminals_do_not_look_compact() {
    check("%start S\nS -> S?", W3cEbnf, "S ::= S? ''");
}

#[test]
fn a_name_with_many_primes_is_quoted() {
    let name = format!("`a{}`", "'".repeat(9));
    let text = format!("%start {name}\n{name} -> ε");
    check(&text, Cfg, &text);
}

#[test]
fn plain_rules_stay_plain() {
    check("S -> aSSSS | ε", Cfg, "%start S\nS -> \"a\" S S S S | ε");
    check("S -> 'a' S 'b' | ε", Compact, "S -> aSb | ε");
    check("expr -> expr '|' 'id' | 'id'", Compact, r"Expr -> Expr \| id | id");
    check("S -> [01] '\"' | ε", Bnf, "<S> ::= <Set_1> '\"' | \"\"\n<Set_1> ::= \"0\" | \"1\"");
}

#[test]
fn an_empty_language_has_a_spelling() {
    check("%start S", Cfg, "%start S");
    check("%start S", Compact, "S -> ∅");
    check("%start root", Gbnf, r"root ::= [^\x00-\U0010FFFF]");
}

#[test]
fn legal_names_are_kept_and_others_make_way() {
    let source =
        "%start S\nS -> a_b a-b A-B root digit\na_b -> '1'\na-b -> '2'\nA-B -> '3'\nroot -> '4'";
    let abnf =
        "S = a-b-3 a-b A-B-2 root digit-2\na-b-3 = \"1\"\na-b = \"2\"\nA-B-2 = \"3\"\nroot = \"4\"";
    check(source, Abnf, abnf);
    check("S -> root\nroot -> 'x'", Gbnf, "root ::= S\nS ::= root-2\nroot-2 ::= \"x\"");
}

#[test]
fn a_text_does_not_look_like_another_notation() {
    check("%start S\nS -> [AB] c", W3cEbnf, "S ::= [#x41#x42] c\nc ::= [^#x0-#x10FFFF]");
    check("S -> root\nroot -> 'x'", W3cEbnf, "S ::= root_2\nroot_2 ::= \"x\"");
    check("%start `a-'`\n`a-'` -> 'x'", Gbnf, "root ::= a-prime\na-prime ::= \"x\"");
    check("%start `A/B'`\n`A/B'` -> ε", Cfg, "%start `A/B'`\n`A/B'` -> ε");
    check(r#"S -> "\\" S '|'"#, Abnf, "S = %x5C S \"|\"");
    check("ab -> 'x' | [ab]", W3cEbnf, "ab ::= \"x\" | [#x61#x62]");
    check("root -> '#x41'", Gbnf, r#"root ::= "\x23x41""#);
}

#[test]
fn a_refusal_gives_the_reason_and_the_rule() {
    let large = "bnf cannot write [^a] in `S`: it has no sets, and this one is too large to list";
    check("S -> 'a' [^a]*", Bnf, large);
    check(r#"S -> "\n""#, Bnf, r#"bnf cannot write "\n" in `S`: its strings have no escapes"#);
    let capital = "compact cannot write \"If\" in `S`: a capital letter would be a nonterminal";
    check("S -> 'If'", Compact, capital);
    check("S -> 'a'", IsoEbnf, "iso-ebnf can be read but not written");
    let empty = "yacc cannot write this grammar: Bison refuses a grammar whose language is empty";
    check("S -> 'a' S", Yacc, empty);
    let many: String = (0..27).map(|i| format!("N{i} -> 'a' N{}\n", (i + 1) % 27)).collect();
    check(&many, Jflap, "jflap has only the 26 nonterminals A to Z, and this grammar needs 27");
}

#[test]
fn a_long_rule_gets_a_line_for_each_alternative() {
    let [a, b] = ["1", "2"].map(|digit| format!("\"{}\"", digit.repeat(60)));
    let source = format!("root -> {a} | {b}");
    check(&source, Cfg, &format!("%start root\nroot -> {a}\nroot -> {b}"));
    check(&source, Abnf, &format!("root = {a}\n     / {b}"));
    check(&source, Gbnf, &format!("root ::= {a} |\n         {b}"));
}

#[test]
fn a_large_count_stays_short() {
    check("S -> ('a' | 'b' S){2,20000}", Abnf, "S = 2*20000(%s\"a\" / %s\"b\" S)");
}

#[test]
fn helpers_of_any_depth_are_written() {
    let mut grammar = Grammar::new("S");
    let letter = grammar.add_terminal(Terminal::literal("a"));
    let mut head = grammar.start();
    for _ in 0..20_000 {
        let inner = grammar.add_numbered("S");
        grammar.mark_helper(inner);
        grammar.add_rule(head, [letter.into()], None);
        grammar.add_rule(head, [letter.into(), inner.into(), letter.into()], None);
        head = inner;
    }
    let back = read(&write(&grammar, Cfg).unwrap()).unwrap();
    assert_eq!(back.size(), grammar.size());
}

#[test]
fn nltk_has_no_epsilon_and_no_escapes() {
    check(r#"S -> "\\" S "'" | "\t" | ε"#, Nltk, "%start S\nS -> '\\' S \"'\" | '\t' |");
    let names = "%start PRP_\nPRP_ -> u002C E_prime _NONE-\nu002C -> ','";
    check("%start `PRP$`\n`PRP$` -> `,` `E'` `-NONE-`\n`,` -> ','", Nltk, names);
}

#[test]
fn yacc_declares_words_as_tokens() {
    let expected =
        "%token id\n%start S\n%%\nS : S '+' id_2 | \"if\" \"+=\" | %empty ;\nid_2 : id ;";
    check("S -> S '+' id | 'if' '+=' | ε\nid -> 'id'", Yacc, expected);
}

#[test]
fn latex_sets_names_and_keeps_signs_as_text() {
    let grammar = read("Expr -> X_a '\\end{' | ε\nX_a -> [^a] | [01]").unwrap();
    let rules = r"\begin{align*}
\mathit{Expr} &\to X_{a}\, \texttt{{\char92}end{\char123}} \mid \varepsilon \\
X_{a} &\to \fbox{\ttfamily [{\char94}a]} \mid \texttt{0} \mid \texttt{1}
\end{align*}";
    assert!(write(&grammar, Latex).unwrap().contains(rules), "{:?}", write(&grammar, Latex));
}

#[test]
fn gbnf_has_neither_left_recursion_nor_large_copies() {
    check("root -> root 'a' | 'b'", Gbnf, r#"root ::= "b" "a"*"#);
    let named = "root ::= root-1{1,127}\nroot-1 ::= \"a\"{1,63} \".\"";
    check("root -> ('a'{1,63} '.'){1,127}", Gbnf, named);
}
