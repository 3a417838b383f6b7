//! Small cases with known results, and the tests of the forms.

use kasami_grammar::{Grammar, NonterminalId};
use kasami_limits::Limits;
use kasami_normalize::{Finding, Form, Method, Pass, explain};
use kasami_testkit::{sketch, sketch_of};

use crate::normalized;

#[track_caller]
fn check(form: Form, method: Method, input: &str, expected: &str) {
    assert_eq!(sketch_of(&normalized(&sketch(input), form, method)), sketch_of(&sketch(expected)));
}

#[test]
fn a_new_start_is_added_only_if_the_old_one_is_used() {
    let textbook = |input, expected| check(Form::NoEpsilon, Method::Textbook, input, expected);
    textbook("S -> A B ; A -> a | ; B -> b | ", "S -> A B | B | A | ; A -> a ; B -> b");
    textbook("S -> a S | ", "S_0 -> S | ; S -> a S | a");
    textbook("S -> a S | a", "S -> a S | a");
}

#[test]
fn non_generating_symbols_go_before_unreachable_ones() {
    check(Form::NoUseless, Method::Textbook, "S -> A B | a ; A -> a", "S -> a");
}

#[test]
fn long_bodies_share_suffixes() {
    check(
        Form::Cnf,
        Method::Textbook,
        "S -> a S S b | b S b | c",
        "S -> X_a S_1 | X_b S_2 | c ; X_a -> a ; X_b -> b ; S_1 -> S S_2 ; S_2 -> S X_b",
    );
}

#[test]
fn removing_left_recursion_keeps_the_layers() {
    for &method in Method::ALL {
        check(
            Form::NoLeftRecursion,
            method,
            "E -> E + T | T ; T -> T * F | F ; F -> ( E ) | n",
            "E -> T E_1 ; T -> F T_1 ; F -> ( E ) | n ; E_1 -> + T E_1 | ; T_1 -> * F T_1 | ",
        );
    }
}

#[test]
fn greibach_form_by_ordering() {
    // B -> S A becomes B -> A B A, then B -> B S B A | b B A, which is left-recursive.
    let grammar = sketch("S -> A B ; A -> B S | b ; B -> S A | a");
    let gnf = normalized(&grammar, Form::Gnf, Method::Textbook);
    let counts: Vec<_> =
        gnf.nonterminals().map(|id| (gnf.name(id), gnf.rules_of(id).len())).collect();
    assert_eq!(counts, [("S", 5), ("A", 5), ("B", 4), ("B_1", 10)]);
}

#[test]
fn greibach_form_by_left_corners_leaves_simple_rules_simple() {
    check(Form::Gnf, Method::Compact, "S -> a S b | c", "S -> a S X_b | c ; X_b -> b");
}

#[test]
fn steps_have_the_rounds_and_the_changes() {
    let grammar = sketch("S -> A c | A ; A -> B B ; B -> b | ; C -> c");
    let solution = explain(&grammar, Form::Reduced, Method::Textbook, &Limits::new()).unwrap();
    let [s, a, b, c]: [NonterminalId; 4] =
        ["S", "A", "B", "C"].map(|n| solution.input().find(n).unwrap());
    let steps: Vec<_> = (solution.steps().iter())
        .map(|step| {
            (step.pass(), step.findings().to_vec(), step.added().len(), step.removed().len())
        })
        .collect();
    let pairs = vec![vec![(s, s), (a, a), (b, b), (c, c)], vec![(s, a), (a, b)], vec![(s, b)]];
    assert_eq!(
        steps,
        [
            (
                Pass::RemoveEmptyRules,
                vec![Finding::Nullable(vec![vec![b], vec![a], vec![s]])],
                3,
                1
            ),
            (Pass::RemoveUnitRules, vec![Finding::UnitPairs(pairs)], 3, 2),
            (Pass::RemoveNonGenerating, vec![Finding::Generating(vec![vec![s, a, b, c]])], 0, 0),
            (Pass::RemoveUnreachable, vec![Finding::Reachable(vec![vec![s], vec![a, b]])], 0, 1),
        ]
    );
}

#[test]
fn each_form_has_its_test() {
    let missed = |grammar: &Grammar| -> Vec<_> {
        Form::ALL.iter().filter(|form| !form.holds(grammar)).map(|form| form.name()).collect()
    };
    for (text, expected) in [
        ("S -> a | ", ""),
        ("S -> a S | ", "no-epsilon reduced cnf gnf"),
        ("S -> a A ; A -> a | ", "no-epsilon reduced cnf gnf"),
        ("S -> A ; A -> a", "no-unit reduced cnf gnf"),
        ("S -> a ; A -> a", "no-useless reduced"),
        ("S -> a | a A", "no-useless reduced cnf"),
        ("S -> S S | a", "no-left-recursion gnf"),
        ("S -> N S a | a ; N -> ", "no-epsilon reduced no-left-recursion cnf gnf"),
        ("S -> a S S | a", "cnf"),
        ("S -> a a", "cnf gnf"),
        ("S -> A A A ; A -> a", "cnf gnf"),
    ] {
        assert_eq!(missed(&sketch(text)).join(" "), expected, "{text}");
    }
}
