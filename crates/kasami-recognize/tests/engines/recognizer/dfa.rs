//! The DFAs of regular starts.

use fastrand::Rng;
use kasami_compile::Compiler;
use kasami_grammar::{CharSet, Grammar, Terminal};
use kasami_recognize::Unit;
use kasami_recognize::tables::Dfa;
use kasami_testkit::{all_words, assert_property, chain, random_grammar, sentences, sketch};

fn dfa_of(grammar: &Grammar, unit: Unit) -> Option<Dfa> {
    Compiler::new().unit(unit).tables(grammar).unwrap().dfas.remove(0)
}

fn rows(dfa: &Dfa) -> Vec<&[u16]> {
    dfa.next().chunks(usize::from(*dfa.byte_classes().iter().max().unwrap()) + 1).collect()
}

/// The number of states that some input tells apart, by Moore's refinement.
fn distinct_states(dfa: &Dfa) -> usize {
    let rows = rows(dfa);
    let accepts =
        |state: usize| usize::from(state * rows[0].len() >= usize::from(dfa.first_accepting()));
    let mut kinds: Vec<usize> = (0..rows.len()).map(accepts).collect();
    for _ in 0..rows.len() {
        let future = |(row, kind): (&&[u16], &usize)| -> Vec<usize> {
            row.iter().map(|&next| kinds[usize::from(next) / row.len()]).chain([*kind]).collect()
        };
        let futures: Vec<_> = rows.iter().zip(&kinds).map(future).collect();
        kinds = futures
            .iter()
            .map(|one| futures.iter().position(|other| other == one).unwrap())
            .collect();
    }
    kinds.iter().enumerate().filter(|&(state, &kind)| state == kind).count()
}

#[test]
fn random_dfas_are_right_and_minimal() {
    let (rng, words) = (&mut Rng::with_seed(3), all_words("ab", 7));
    let grammars = (0..2000).map(|_| random_grammar(rng));
    let regular: Vec<Grammar> =
        grammars.filter(|grammar| dfa_of(grammar, Unit::Text).is_some()).collect();
    assert!(regular.len() > 300);
    for grammar in &regular {
        assert_property(grammar, |grammar| {
            let Some(dfa) = dfa_of(grammar, Unit::Text) else { return Ok(()) };
            let language = sentences(grammar, 7);
            match words
                .iter()
                .find(|&word| dfa.is_match(word.as_bytes()) != language.contains(word))
            {
                Some(word) => Err(format!("wrong on {word:?}")),
                None if distinct_states(&dfa) < rows(&dfa).len() => Err("not minimal".to_owned()),
                None => Ok(()),
            }
        });
    }
}

#[test]
fn left_and_right_recursion_mix_in_separate_groups() {
    let grammar = sketch("S -> L R ; L -> M a | ; M -> L b ; R -> c T | ; T -> d R");
    let dfa = dfa_of(&grammar, Unit::Text).unwrap();
    assert!(dfa.is_match(b"babacdcd") && !dfa.is_match(b"cdba"));
}

#[test]
fn nesting_words_and_huge_automata_get_none() {
    assert_eq!(dfa_of(&sketch("S -> a S b | "), Unit::Text), None);
    assert_eq!(dfa_of(&sketch("S -> a"), Unit::Words), None);
    let twentieth_from_the_end = format!("S -> X S | a{} ; X -> a | b", " X".repeat(19));
    assert_eq!(dfa_of(&sketch(&twentieth_from_the_end), Unit::Text), None);
    assert_eq!(dfa_of(&sketch(&chain(70, "@ @", "a")), Unit::Text), None);
}

#[test]
fn text_must_be_utf8_and_bytes_need_not() {
    let mut grammar = Grammar::new("S");
    let any = grammar.add_terminal(Terminal::Set(CharSet::default().complement()));
    grammar.add_rule(grammar.start(), [any.into()], None);
    let inputs: [&[u8]; 6] =
        [b"a", "é".as_bytes(), "😀".as_bytes(), b"\xe9", b"\xc0\x80", b"\xed\xa0\x80"];
    let verdicts = |unit| inputs.map(|input| dfa_of(&grammar, unit).unwrap().is_match(input));
    assert_eq!(verdicts(Unit::Text), [true, true, true, false, false, false]);
    assert_eq!(verdicts(Unit::Bytes), [true, false, false, true, false, false]);
}
