//! A grammar with each token as one terminal.

use kasami_grammar::{
    Associativity, Grammar, Lexicon, Operator, PrecedenceLevel, RuleId, Terminal, Token,
};
use kasami_testkit::{all_words, count_trees, sentences, sketch, sketch_of};

fn with_tokens(text: &str, tokens: &[&str]) -> Grammar {
    let (mut grammar, mut lexicon) = (sketch(text), Lexicon::new());
    lexicon.tokens.extend(tokens.iter().map(|name| Token::new(grammar.add_nonterminal(name))));
    lexicon.end_of_input = grammar.find("End");
    grammar.set_lexicon(Some(lexicon));
    grammar
}

#[test]
fn tokens_become_terminals_and_their_parts_go() {
    let grammar = with_tokens("S -> N <N> D ; N -> D H ; D -> 0 ; H -> f", &["N"]);
    let view = grammar.over_tokens(&[]).unwrap();
    assert_eq!(sketch_of(&view.grammar), "start S: S -> <<N>> <N> D ; D -> 0");
    assert_eq!(view.symbols[0], grammar.find("N").unwrap().into());
    assert_eq!(view.origins, [0, 2].map(|index| Some(RuleId::from_index(index))));
}

#[test]
fn a_token_can_be_the_start() {
    let grammar = with_tokens("N -> 0", &["N"]);
    assert_eq!(sketch_of(&grammar.over_tokens(&[]).unwrap().grammar), "start N: N -> <N>");
}

#[test]
fn declarations_carry_over() {
    let mut grammar = with_tokens("S -> S Plus S ; Plus -> +", &["Plus"]);
    let (rule, plus) = (RuleId::from_index(0), Operator::Name("Plus".into()));
    grammar.add_precedence_level(PrecedenceLevel::new(Associativity::Left, vec![plus.clone()]));
    grammar.set_rule_precedence(rule, plus);
    grammar.set_weight(rule, 0.5);
    grammar.set_symbol_label(rule, 2, "right");
    let view = grammar.over_tokens(&[]).unwrap().grammar;
    let (rule, plus) = (view.rule(rule), Operator::Terminal(Terminal::literal("<Plus>")));
    assert_eq!(rule.precedence(), Some(&plus));
    assert_eq!(view.precedence()[0].operators, [plus]);
    assert_eq!((rule.weight(), rule.symbol_label(2)), (Some(0.5), Some("right")));
}

#[test]
fn no_token_follows_the_end_of_the_input() {
    let grammar = with_tokens("S -> L L End ; L -> | a b | a End", &[]);
    let view = grammar.over_tokens(&[]).unwrap().grammar;
    assert_eq!(Vec::from_iter(sentences(&view, 4)), ["", "a", "ab", "aba", "abab"]);
    assert_eq!(view.name(view.original(view.start())), "S");
}

#[test]
fn the_end_of_the_input_keeps_the_number_of_trees() {
    let rules = "S -> A B A | B End ; A -> | a | End | a End B ; B -> | b A | End End";
    let view = with_tokens(rules, &[]).over_tokens(&[]).unwrap().grammar;
    let spelled = sketch(&rules.replace("End", "$"));
    for word in all_words("ab", 3) {
        let count = |grammar, text: &str| count_trees(grammar, text).parse::<u32>().unwrap();
        let padded = (0..10).map(|ends| count(&spelled, &(word.clone() + &"$".repeat(ends))));
        assert_eq!(count(&view, &word), padded.sum(), "{word}");
    }
}
