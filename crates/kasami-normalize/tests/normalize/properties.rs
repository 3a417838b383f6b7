//! The fuzz target's property, on seeded grammars.

use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_normalize::{Form, Method};
use kasami_testkit::{arbitrary_grammar, assert_property, random_grammar};

use crate::every_target;
use crate::postconditions::check_normal_form;

const GRAMMARS: usize = 200;

fn every_pass_is_right_on(draw: fn(&mut Rng) -> Grammar) {
    let mut rng = Rng::with_seed(3);
    for (form, method) in every_target() {
        let mut checked = 0;
        for _ in 0..GRAMMARS {
            let grammar = draw(&mut rng);
            let check = |grammar: &Grammar| check_normal_form(grammar, form, method, 4);
            match check(&grammar) {
                Ok(small_enough) => checked += usize::from(small_enough),
                Err(_) => assert_property(&grammar, |grammar| check(grammar).map(drop)),
            }
        }
        let percent = if (form, method) == (Form::Gnf, Method::Textbook) { 50 } else { 90 };
        assert!(checked * 100 >= GRAMMARS * percent, "{form} by {method}: only {checked} checked");
    }
}

#[test]
fn every_pass_is_right_on_random_grammars() {
    every_pass_is_right_on(random_grammar);
}

#[test]
fn every_pass_is_right_on_the_fuzzers_grammars() {
    every_pass_is_right_on(arbitrary_grammar);
}
