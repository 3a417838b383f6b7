//! Makes the grammar of a failed property small.

use kasami_grammar::{Grammar, Symbol};

use crate::sketch_of;

/// Panics if `property` fails, with its complaint about a grammar from which no rule and no
/// symbol can be taken without mending it.
#[track_caller]
pub fn assert_property(grammar: &Grammar, property: impl Fn(&Grammar) -> Result<(), String>) {
    let Err(mut complaint) = property(grammar) else { return };
    let mut grammar = grammar.clone();
    loop {
        let failure = smaller(&grammar).find_map(|less| Some((property(&less).err()?, less)));
        match failure {
            Some(failure) => (complaint, grammar) = failure,
            None => panic!("{complaint}\n  grammar: {}", sketch_of(&grammar)),
        }
    }
}

/// The grammar less one rule, for each rule, and then less one symbol.
fn smaller(grammar: &Grammar) -> impl Iterator<Item = Grammar> {
    let rules = || grammar.rules().iter().enumerate();
    let less_a_rule = rules().map(|(index, _)| with_body(grammar, index, None));
    let less_a_symbol = rules().flat_map(move |(index, rule)| {
        let body = rule.body();
        (0..body.len()).map(move |at| {
            with_body(grammar, index, Some(&[&body[..at], &body[at + 1..]].concat()))
        })
    });
    less_a_rule.chain(less_a_symbol)
}

fn with_body(grammar: &Grammar, changed: usize, body: Option<&[Symbol]>) -> Grammar {
    let mut copy = grammar.without_rules();
    for (index, rule) in grammar.rules().iter().enumerate() {
        if let Some(body) = if index == changed { body } else { Some(rule.body()) } {
            copy.add_rule_like(rule.head(), body.iter().copied(), rule);
        }
    }
    copy
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{sentences, sketch};

    #[test]
    fn a_failure_shows_only_what_causes_it() {
        let grammar = sketch("S -> a S | A b | ; A -> a a | S");
        let lacks_b =
            |grammar: &Grammar| match sentences(grammar, 4).iter().any(|w| w.contains('b')) {
                true => Err("has a b".to_owned()),
                false => Ok(()),
            };
        let panic = std::panic::catch_unwind(|| assert_property(&grammar, lacks_b)).unwrap_err();
        assert_eq!(panic.downcast_ref::<String>().unwrap(), "has a b\n  grammar: start S: S -> b");
    }
}
