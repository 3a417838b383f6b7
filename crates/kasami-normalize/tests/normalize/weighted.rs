//! Grammars with weights.

use fastrand::Rng;
use kasami_grammar::{Grammar, RuleId};
use kasami_limits::Limits;
use kasami_normalize::{Form, Method, NormalForm, WeightLoss};
use kasami_testkit::{
    arbitrary_grammar, assert_property, inside, random_grammar, sketch, with_weights,
};

use crate::weights::check_weights;
use crate::{every_target, normalized};

fn weighted(text: &str, weights: &[f64]) -> Grammar {
    let mut grammar = sketch(text);
    assert_eq!(grammar.rules().len(), weights.len());
    for (index, &weight) in weights.iter().enumerate() {
        grammar.set_weight(RuleId::from_index(index), weight);
    }
    grammar
}

fn loss(grammar: &Grammar, form: Form) -> Option<WeightLoss> {
    NormalForm::new(grammar, form, Method::Compact, &Limits::new()).unwrap().weight_loss().cloned()
}

#[test]
fn each_sentence_keeps_its_weight() {
    let rng = &mut Rng::with_seed(18);
    for (form, method) in every_target() {
        let mut compared = 0;
        for draw in [random_grammar, arbitrary_grammar].into_iter().cycle().take(40) {
            let grammar = with_weights(&draw(rng), rng);
            let check = |grammar: &Grammar| check_weights(grammar, form, method, 3);
            match check(&grammar) {
                Ok(was_compared) => compared += usize::from(was_compared),
                Err(_) => assert_property(&grammar, |grammar| check(grammar).map(drop)),
            }
        }
        let keeps_weights = !matches!(form, Form::Gnf | Form::NoLeftRecursion);
        assert!(!keeps_weights || compared >= 30, "{form} by {method}: {compared}");
    }
}

#[test]
fn probabilities_stay_probabilities() {
    let text = "S -> a S B b | A | ; A -> S | B B B B a ; B -> b | | B";
    let grammar = weighted(text, &[0.3, 0.5, 0.2, 0.4, 0.6, 0.5, 0.25, 0.25]);
    for form in [Form::Reduced, Form::Cnf] {
        for &method in Method::ALL {
            let result = normalized(&grammar, form, method);
            for head in result.nonterminals() {
                let weights = result.rules_of(head).iter().map(|&id| result.rule(id).weight());
                let sum: f64 = weights.map(Option::unwrap).sum();
                assert!((sum - 1.0).abs() < 1e-12, "{form} by {method}: {}", result.name(head));
            }
        }
    }
}

#[test]
fn the_empty_word_is_solved_for_where_iteration_crawls() {
    // A = A²/2 + 1/2 has the double root 1.
    let grammar = weighted("S -> a A ; A -> A A | ", &[1.0, 0.5, 0.5]);
    for &method in Method::ALL {
        let weight = inside(&normalized(&grammar, Form::Cnf, method), "a").unwrap();
        assert!((weight - 1.0).abs() < 1e-6, "{weight}");
    }
}

#[test]
fn a_loss_of_weights_has_its_reason() {
    let diverges = Some(WeightLoss::Diverges("S".to_owned()));
    assert_eq!(loss(&weighted("S -> A | a ; A -> S", &[1.0, 0.5, 1.0]), Form::Cnf), diverges);
    assert_eq!(loss(&weighted("S -> a A ; A -> A A | ", &[1.0, 0.6, 0.5]), Form::Cnf), diverges);
    assert_eq!(loss(&weighted("S -> S S | a | ", &[0.5, 0.1, 0.5]), Form::Cnf), diverges);
    assert_eq!(loss(&weighted("S -> a ; A -> A | a", &[1.0, 2.0, 1.0]), Form::Reduced), None);

    let plain = weighted("S -> a S | a", &[0.5, 0.5]);
    assert_eq!(loss(&plain, Form::Gnf), Some(WeightLoss::Form(Form::Gnf)));
    assert_eq!(loss(&plain, Form::NoLeftRecursion), None);
    assert_eq!(loss(&sketch("S -> S | a"), Form::Gnf), None);
}
