//! Unfolding the first symbol of each rule keeps the language.
#![no_main]

use kasami::explore::Explorer;
use kasami::{Grammar, Symbol};

fn unfold(grammar: &Grammar) -> Grammar {
    let mut result = grammar.without_rules();
    for rule in grammar.rules() {
        if let [Symbol::Nonterminal(first), rest @ ..] = rule.body() {
            for body in grammar.bodies(*first) {
                result.add_rule(rule.head(), [body, rest].concat(), None);
            }
        } else {
            result.add_rule(rule.head(), rule.body().to_vec(), None);
        }
    }
    result
}

libfuzzer_sys::fuzz_target!(|grammar: Grammar| {
    let comparison = Explorer::new().max_length(6).compare(&grammar, &unfold(&grammar)).unwrap();
    assert!(comparison.difference().is_none(), "{comparison:?}\n{grammar:?}");
});
