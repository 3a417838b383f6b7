//! The functions of a grammar with weights.

use kasami_examples::telescope::{self, Rule, Token};

const SENTENCE: &str = "I saw stars with binoculars";

fn is_near(log: f64, weight: f64) -> bool {
    (log.exp() - weight).abs() < 1e-12
}

#[test]
fn the_weights_are_in_the_tables() {
    let best = telescope::best(SENTENCE).unwrap();
    assert!(is_near(best.log_probability, 0.003_78));
    let phrase = best.tree.root().descendants().find(|node| node.text() == "saw stars");
    assert_eq!(phrase.unwrap().rule(), Some(Rule::Vp));
    assert_eq!(telescope::best_trees(SENTENCE).unwrap().count(), 2);
    assert!(is_near(telescope::inside(SENTENCE).unwrap(), 0.006_3));
    assert_eq!(telescope::inside("I saw"), telescope::recognize("I saw").map(|()| 0.0));
}

#[test]
fn tokens_weigh_what_their_words_do() {
    let tokens = [Token::I, Token::Saw, Token::Stars];
    assert_eq!(telescope::inside_tokens(tokens), telescope::inside("I saw stars"));
    let best = telescope::best_trees_tokens(tokens).unwrap().next().unwrap().unwrap();
    assert_eq!(best.tree.root().span(), 0..3);
    assert!(is_near(best.log_probability, 0.063));
}
