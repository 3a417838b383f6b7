//! Each answer beside that of plain enumeration. The fuzz target shares this file.

use std::collections::BTreeSet;

use kasami_explore::{Explorer, Side};
use kasami_grammar::Grammar;
use kasami_testkit::{count_trees, sentences};

fn agree<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Result<(), String> {
    if found == expected { Ok(()) } else { Err(format!("{what}: {found:?}, not {expected:?}")) }
}

fn by_length(sentences: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut sentences = Vec::from_iter(sentences);
    sentences.sort_by_key(|sentence| (sentence.len(), sentence.clone()));
    sentences
}

pub(crate) fn check_sentences(grammar: &Grammar, max_length: usize) -> Result<(), String> {
    let explorer = Explorer::new().max_length(max_length);
    let expected = by_length(sentences(grammar, max_length));
    let listed = explorer.sentences(grammar).unwrap().map(|sentence| sentence.unwrap().to_string());
    agree("the list", &listed.collect(), &expected)?;

    let mut sampler = explorer.sampler(grammar).unwrap();
    (0..=max_length).try_for_each(|length| {
        let all: BTreeSet<_> = expected.iter().filter(|text| text.len() == length).collect();
        match sampler.sample(length).unwrap() {
            Some(sentence) => {
                agree("a sample is a sentence", all.contains(&sentence.to_string()), true)
            }
            None => agree("the sentences of a length without a sample", all.len(), 0),
        }
    })
}

pub(crate) fn check_compare(
    first: &Grammar,
    second: &Grammar,
    max_length: usize,
) -> Result<(), String> {
    let languages = [first, second].map(|grammar| sentences(grammar, max_length));
    let expected = by_length(languages[0].symmetric_difference(&languages[1]).cloned());
    let comparison = Explorer::new().max_length(max_length).compare(first, second).unwrap();
    let Some(difference) = comparison.difference() else {
        agree("the extent", comparison.extent().length(), Some(max_length))?;
        return agree("the difference", None, expected.first());
    };
    let witness = difference.witness().to_string();
    agree("the length", Some(witness.len()), expected.first().map(String::len))?;
    agree("known to be shortest", difference.is_shortest(), true)?;
    let sides = [Side::First, Side::Second].map(|side| side == difference.only_in());
    agree("the sides", sides, languages.map(|language| language.contains(&witness)))
}

pub(crate) fn check_ambiguity(grammar: &Grammar, max_length: usize) -> Result<(), String> {
    let all = by_length(sentences(grammar, max_length));
    let expected = all.iter().find(|sentence| count_trees(grammar, sentence) != "1");
    let report = Explorer::new().max_length(max_length).ambiguity(grammar).unwrap();
    let Some(ambiguity) = report.ambiguity() else {
        agree("the extent", report.extent().length(), Some(max_length))?;
        return agree("the witness", None, expected);
    };
    let witness = ambiguity.witness().to_string();
    agree("the length", Some(witness.len()), expected.map(String::len))?;
    agree("known to be shortest", ambiguity.is_shortest(), true)?;
    let [first, second] = ambiguity.rules().map(|rule| grammar.rule(rule).head());
    agree("the heads where the trees part", first, second)?;
    agree("the count", ambiguity.count().to_string(), count_trees(grammar, &witness))
}
