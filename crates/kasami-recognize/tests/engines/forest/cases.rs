//! Small cases with known answers.

use kasami_recognize::{Node, Unit};
use kasami_testkit::sketch;

use super::Subject;

#[track_caller]
fn check_counts(grammar: &str, expected: &[(&str, &str)]) {
    for subject in [Subject::of(grammar), Subject::of(grammar).without_lookahead()] {
        for (text, count) in expected {
            assert_eq!(subject.count(text), *count, "{text:?}");
        }
    }
}

fn place(node: Node<'_, '_>) -> String {
    format!("{} {:?}", node.rule().unwrap_or(&node.text()), node.span())
}

#[test]
fn a_unit_cycle_has_infinitely_many_trees() {
    let grammar = "A -> B | m ; B -> A | n";
    check_counts(grammar, &[("m", "infinite"), ("n", "infinite"), ("mn", "0")]);
    let trees = [r#"A("m")"#, r#"A(B(A("m")))"#, r#"A(B(A(B(A("m")))))"#];
    assert_eq!(Subject::of(grammar).trees("m", 3), trees);
}

#[test]
fn a_cycle_that_no_tree_uses_does_not_count() {
    check_counts("S -> a b | C c ; C -> C | a", &[("ab", "1"), ("ac", "infinite")]);
}

#[test]
fn nullable_rules_are_counted_exactly() {
    let expected = [("!", "1"), ("_!", "2"), ("__!", "1"), ("___!", "0")];
    check_counts("S -> W W ! ; W -> V ; V -> _ |", &expected);
}

#[test]
fn repeating_a_nullable_gives_infinitely_many_sound_trees() {
    let grammar = "R -> R N | ; N -> n |";
    check_counts(grammar, &[("", "infinite"), ("nn", "infinite"), ("x", "0")]);
    assert_eq!(Subject::of(grammar).trees("", 2), ["R()", "R(R() N())"]);
    assert_eq!(Subject::of(grammar).trees("nn", 1), [r#"R(R(R() N("n")) N("n"))"#]);
}

#[test]
fn every_cycle_has_its_turn() {
    let trees = [r#"S(A("a") A("a"))"#, r#"S(A("a") A(A("a")))"#, r#"S(A(A("a")) A("a"))"#];
    assert_eq!(Subject::of("S -> A A ; A -> A | a").trees("aa", 3), trees);
}

#[test]
fn right_recursion_neither_loses_nor_doubles_trees() {
    check_counts("S -> c S |", &[("ccc", "1")]);
    check_counts("S -> R d e ; R -> d R |", &[("ddde", "1")]);
    // Several chains that end at one place share their upper part.
    check_counts("S -> a S | a | a a | a a a", &[("aaaaaa", "3")]);
}

#[test]
fn hidden_left_recursion_is_parsed() {
    check_counts("S -> N S a | b ; N -> | n", &[("baa", "1"), ("nbaa", "2"), ("nnnbaa", "0")]);
}

#[test]
fn ambiguity_is_counted_without_listing() {
    let operands = |count| vec!["1"; count].join("-");
    check_counts("E -> E - E | 1", &[(&operands(4), "5"), (&operands(21), "6564120420")]);
    let subject = Subject::of("E -> E - E | 1");
    let text = operands(101);
    let count = subject.parse(&text).count().unwrap();
    assert_eq!(count.to_string(), "896519947090131496687170070074100632420837521538745909320");
    assert_eq!((count.to_u64(), count.is_infinite()), (None, false));
    assert_eq!(subject.trees(&text, 3).len(), 3);
}

#[test]
fn the_earlier_alternative_comes_first() {
    let trees = [r#"S(X("t"))"#, r#"S(Y("t"))"#];
    assert_eq!(Subject::of("S -> X | Y ; Y -> t ; X -> t").trees("t", 9), trees);
}

#[test]
fn operators_group_to_the_left_first() {
    let trees = [r#"E(E(E("1") "-" E("1")) "-" E("1"))"#, r#"E(E("1") "-" E(E("1") "-" E("1")))"#];
    assert_eq!(Subject::of("E -> E - E | 1").trees("1-1-1", 9), trees);
}

#[test]
fn the_first_split_names_its_rule_and_span() {
    let subject = Subject::of("S -> é E ; E -> E - E | 1 | ( E )");
    let split = |text| subject.parse(text).tree().unwrap().first_split().map(place);
    assert_eq!(split("é1-1"), None);
    assert_eq!(split("é1-(1-1-1)").as_deref(), Some("E 5..10"));

    // The choice is between the first two symbols, and the last has one place.
    let subject = Subject::of("S -> x T ; T -> A A B ; A -> a | a a ; B -> b");
    let tree = subject.parse("xaaab").tree().unwrap();
    assert_eq!(tree.first_split().map(place).as_deref(), Some("T 1..5"));
}

#[test]
fn helpers_give_their_children_and_their_splits_to_their_rule() {
    let mut grammar = sketch("S -> x L ; L -> [ H ] ; H -> H I | | H , , ; I -> i | ,");
    grammar.mark_helper(grammar.find("H").unwrap());
    let subject = Subject::new(&grammar, Unit::Text);
    assert_eq!(subject.trees("x[ii]", 9), [r#"S("x" L("[" I("i") I("i") "]"))"#]);
    let tree = subject.parse("x[,,i]").tree().unwrap();
    assert_eq!(tree.first_split().map(place).as_deref(), Some("L 1..6"));
}

#[test]
fn spans_among_words_leave_out_the_space_around() {
    let subject = Subject::new(&sketch("S -> N go P ; P -> N to N it N ; N ->"), Unit::Words);
    let tree = subject.parse("  go  to it ").tree().unwrap();
    let places: Vec<String> = tree.root().descendants().map(place).collect();
    let expected = "S 2..11, N 2..2, go 2..4, P 6..11, N 6..6, to 6..8, N 8..8, it 9..11, N 11..11";
    assert_eq!(places.join(", "), expected);
}
