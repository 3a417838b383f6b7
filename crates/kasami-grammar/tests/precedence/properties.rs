use fastrand::Rng;
use kasami_testkit::sentences;

use crate::{applied, declared};

/// Levels and rules with recursion on the edges, through named rules and through helpers.
fn random_declarations(rng: &mut Rng) -> (String, String) {
    let mut tokens = ["a", "b", "c"];
    rng.shuffle(&mut tokens);
    let level = |token| format!("{} {token}", ["left", "right", "precedence"][rng.usize(..3)]);
    let levels = tokens.map(level).join(" ; ");
    let mut body = || {
        let symbols = ["S", "S", "S", "T", "T", "H", "a", "b", "c"];
        let length = [0, 1, 1, 2, 2, 2, 2, 3, 3, 3][rng.usize(..10)];
        let mut body: Vec<&str> =
            (0..length).map(|_| symbols[rng.usize(..symbols.len())]).collect();
        body.extend(["%a", "%b", "%c"].get(rng.usize(..9)));
        body.join(" ")
    };
    let [s, t, h] =
        [4, 3, 2].map(|count| (0..count).map(|_| body()).collect::<Vec<_>>().join(" | "));
    (levels, format!("S -> n | {s} ; T -> {t} ; H -> {h}"))
}

#[test]
fn only_nonassoc_changes_the_language() {
    let (mut rng, mut changed) = (Rng::with_seed(1), 0);
    for _ in 0..300 {
        let (levels, rules) = random_declarations(&mut rng);
        let grammar = declared(&levels, &rules);
        let applied = applied(&grammar);
        changed += usize::from(applied.size() != grammar.size());
        if applied.size() < 600 {
            assert_eq!(sentences(&applied, 4), sentences(&grammar, 4), "{levels}\n{rules}");
        }
    }
    assert!(changed > 100, "only {changed} grammars have operators");
}
