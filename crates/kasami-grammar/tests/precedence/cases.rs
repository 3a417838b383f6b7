use kasami::{Compiler, Limit, Limits};
use kasami_grammar::TreeOrder;

use crate::{applied, bracketed, declared, over_words};

/// Each tree must be the only one of its own words.
#[track_caller]
fn check(levels: &str, rules: &str, trees: &[&str]) {
    let recognizer = over_words(&declared(levels, rules));
    for tree in trees {
        assert_eq!(bracketed(&recognizer, &tree.replace(['[', ']'], "")), [*tree]);
    }
}

#[track_caller]
fn count(levels: &str, rules: &str, words: &str) -> usize {
    bracketed(&over_words(&declared(levels, rules)), words).len()
}

#[test]
fn levels_and_associativity_choose_the_tree() {
    let levels = "nonassoc < ; left + - ; left * ; precedence Neg ; right ^";
    let rules = "E -> E < E | E + E | E - E | E * E | E ^ E | - E %Neg | ( E ) | n";
    let trees = ["[n + [n * n]]", "[[n - n] + n]", "[n ^ [n ^ n]]", "[- [n ^ n]]", "[[- n] * n]"];
    check(levels, rules, &trees);
    check(levels, rules, &["[[n ^ [- n]] * n]", "[[( [n < n] )] < n]"]);
    assert_eq!(count(levels, rules, "n < n + n < n"), 0);
}

#[test]
fn a_weak_prefix_or_postfix_is_seen_at_any_depth() {
    let (levels, rules) =
        ("left ! ; right not ; left + ; left *", "E -> not E | E + E | E * E | E ! | n");
    check(levels, rules, &["[n * [not [n + n]]]", "[[[n + n] !] * n]", "[[[n * [not n]] !] + n]"]);
}

#[test]
fn what_has_no_level_stays_ambiguous() {
    let rules = "E -> E + E | E * E | E - E | n";
    assert_eq!(count("left + ; precedence *", rules, "n + n - n"), 2);
    assert_eq!(count("left + ; precedence *", rules, "n * n * n"), 2);
    assert_eq!(count("left + *", "E -> E O E | n ; O -> + | *", "n + n * n"), 2);
}

#[test]
fn operators_may_have_rules_of_their_own() {
    let rules = "E -> Sum | Product | Field | n ; Sum -> E + E ; Product -> E * E ; Field -> E . n";
    check("left + ; left * ; left .", rules, &["[[n + [n * [n . n]]] + n]"]);
    let rules = "E -> E + E | Place = E | Place ; Place -> E . n | n";
    check("right = ; left + ; left .", rules, &["[n + [[n . n] = [n + n]]]"]);
    check("left + ; left (", "E -> E + E | E Call | n ; Call -> ( )", &["[n + [n [( )]]]"]);
    let rules = "E -> E + E | E Suffix | n ; Suffix -> ! | ?";
    check("left ? ; left + ; left !", rules, &["[[n + [n !]] ?]"]);
    check("left Add ; left *", "E -> E Add E | E * E | n ; Add -> + | -", &["[[n - [n * n]] + n]"]);
    check("left + ; left Apply", "E -> E + E | E E %Apply | n", &["[n + [[n n] n]]"]);
}

#[test]
fn groups_are_read_as_if_multiplied_out() {
    let rules = "E -> E H1 E | H2 E | n ; H1 -> + | * ; H2 -> ~ | not";
    check("right not ; left + ; left * ; right ~", rules, &["[[[~ n] * n] + [not [n + [n * n]]]]"]);
    let rules = "S -> if S H | x ; H -> | else S";
    check("right if else", rules, &["[if [if x else x]]", "[if [if x else [if x else x]]]"]);
}

#[test]
fn an_else_goes_to_the_nearest_if() {
    let levels = "precedence if ; precedence else";
    let trees = ["[if [while [if x else x]]]", "[if [if x else x] else x]"];
    check(levels, "S -> if S | if S else S | while S | x", &trees);
    check(
        levels,
        "S -> If | Both | Loop | x ; If -> if S ; Both -> if S else S ; Loop -> while S",
        &trees,
    );
    let rules = "S -> if S Else | x ; Else -> %if | else S";
    let recognizer = over_words(&declared(levels, rules));
    assert_eq!(bracketed(&recognizer, "if if x else x"), ["[if [if x [else x]]]"]);
}

#[test]
fn a_conflict_that_is_no_ambiguity_loses_no_sentence() {
    assert_eq!(
        count("precedence else ; precedence if", "S -> if S | if S else S | x", "if x else x"),
        1
    );
    assert_eq!(count("left . ; right -", "S -> E . n = ; E -> - E | E . n | n", "- n . n ="), 1);
    assert_eq!(
        count("right - ; left .", "S -> P = ; P -> E . n ; E -> - E | P | n", "- n . n ="),
        1
    );
}

#[test]
fn antlr_gives_no_level_to_what_stands_in_brackets() {
    let mut grammar =
        declared("left And ; left Is", "E -> E is H %Is | E and E %And | n ; H -> null | like E");
    grammar.set_tree_order(TreeOrder::FirstAlternative);
    assert_eq!(bracketed(&over_words(&grammar), "n is like n and n").len(), 2);
}

#[test]
fn trees_show_the_rules_as_they_were_written() {
    let recognizer = over_words(&declared("left + ; left *", "E -> E + E | E * E | n"));
    let tree = recognizer.parse("n + n * n").unwrap().tree().unwrap();
    let nodes = tree.root().descendants().filter(|node| node.rule().is_some());
    let nodes: Vec<_> = nodes.map(|it| (it.rule(), it.nonterminal(), it.origin())).collect();
    assert_eq!(nodes, [0, 2, 1, 2, 2].map(|origin| (Some("E"), Some(0), Some(origin))));
}

#[test]
fn binary_operators_need_one_clone_for_each_level() {
    let join = |each: fn(usize) -> String, gap| (0..60).map(each).collect::<Vec<_>>().join(gap);
    let levels = join(|level| format!("left o{level}"), " ; ");
    let grammar =
        declared(&levels, &format!("E -> n | {}", join(|it| format!("E o{it} E"), " | ")));
    assert_eq!(applied(&grammar).nonterminals().len(), 61);

    let limits = Limits::new().with(Limit::GrammarSize, 1000);
    let error = Compiler::new().limits(limits).compile(&grammar).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::GrammarSize));
}
