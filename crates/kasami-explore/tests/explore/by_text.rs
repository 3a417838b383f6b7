//! Each answer about a grammar with tokens or precedence, beside what its recognizer says of all
//! short texts of some letters. The fuzz target shares this file.

use std::collections::BTreeSet;

use kasami_compile::Compiler;
use kasami_explore::{Explorer, Sentence, Side};
use kasami_grammar::Grammar;
use kasami_limits::{Limits, Meter};
use kasami_recognize::Recognizer;
use kasami_recognize::tables::SKIPPED;
use kasami_testkit::all_words;

const MAX_LENGTH: usize = 4;

fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(complaint()) }
}

fn compile(grammar: &Grammar) -> Recognizer {
    Compiler::new().compile(grammar).unwrap()
}

/// The classes of a text's tokens or, without a lexer, its characters.
fn steps(recognizer: &Recognizer, text: &str) -> Vec<u32> {
    if recognizer.lexer().is_none() {
        return text.chars().map(u32::from).collect();
    }
    let mut classes = Vec::new();
    let note = |lexeme: kasami_recognize::tables::Lexeme| {
        classes.extend((lexeme.class != SKIPPED).then_some(lexeme.class));
        true
    };
    recognizer.lex(text.as_bytes(), &mut Meter::new(&Limits::new(), 0), note).unwrap();
    classes
}

fn short_sentences(recognizer: &Recognizer, letters: &str) -> impl Iterator<Item = String> {
    all_words(letters, MAX_LENGTH).into_iter().filter(|text| recognizer.is_match(text))
}

pub(crate) fn check_sentences(grammar: &Grammar, letters: &str) -> Result<(), String> {
    let (explorer, recognizer) = (Explorer::new().max_length(MAX_LENGTH), compile(grammar));
    let check = |what: &str, sentence: &Sentence| {
        let steps = steps(&recognizer, &sentence.text());
        let is_right = recognizer.is_match(sentence) && steps.len() == sentence.len();
        ensure(is_right, || format!("{what} has {sentence:?}, of length {}", sentence.len()))?;
        Ok::<_, String>(steps)
    };
    let mut listed = BTreeSet::new();
    for sentence in explorer.sentences(grammar).unwrap().map(Result::unwrap) {
        ensure(listed.insert(check("the list", &sentence)?), || {
            format!("{sentence:?} comes twice")
        })?;
    }
    let mut sampler = explorer.sampler(grammar).unwrap();
    let samples = Vec::from_iter((0..8).map(|length| sampler.sample(length).unwrap()));
    for text in short_sentences(&recognizer, letters) {
        let steps = steps(&recognizer, &text);
        ensure(listed.contains(&steps), || format!("the list lacks the tokens of {text:?}"))?;
        ensure(samples[steps.len()].is_some(), || format!("no sample is as long as {text:?}"))?;
    }
    let mut near_misses = explorer.near_misses(grammar).unwrap();
    for sentence in samples.into_iter().flatten().chain(explorer.cover(grammar).unwrap()) {
        check("a sample or the cover", &sentence)?;
        let miss = near_misses.of(&sentence).unwrap();
        ensure(!miss.iter().any(|miss| recognizer.is_match(miss)), || {
            format!("{miss:?} is no miss")
        })?;
    }
    Ok(())
}

/// Returns whether the search came to an answer.
pub(crate) fn check_ambiguity(grammar: &Grammar, letters: &str) -> Result<bool, String> {
    let recognizer = compile(grammar);
    let is_ambiguous =
        |text: &str| recognizer.parse(text).unwrap().count().unwrap().to_u64() != Some(1);
    let report = Explorer::new().max_length(MAX_LENGTH).ambiguity(grammar).unwrap();
    let extent = report.extent();
    for text in short_sentences(&recognizer, letters).filter(|text| is_ambiguous(text)) {
        let is_covered = Some(steps(&recognizer, &text).len()) <= extent.length();
        ensure(!is_covered && !extent.covers_all(), || format!("{text:?} is ambiguous"))?;
    }
    match report.ambiguity().map(|found| found.witness().text()) {
        Some(witness) => ensure(is_ambiguous(&witness), || format!("{witness:?} has one tree"))?,
        None => ensure(extent.doubt().is_some() || extent.length() == Some(MAX_LENGTH), || {
            format!("{extent:?}")
        })?,
    }
    Ok(extent.doubt().is_none())
}

/// Returns whether the grammars were compared token by token.
pub(crate) fn check_compare(
    first: &Grammar,
    second: &Grammar,
    letters: &str,
) -> Result<bool, String> {
    let recognizers = [first, second].map(compile);
    let verdicts = |text: &str| recognizers.each_ref().map(|recognizer| recognizer.is_match(text));
    let comparison = Explorer::new().max_length(MAX_LENGTH).compare(first, second).unwrap();
    let extent = comparison.extent();
    for text in all_words(letters, MAX_LENGTH) {
        let length = if extent.counts_tokens() {
            steps(&recognizers[0], &text).len()
        } else {
            text.chars().count()
        };
        let is_covered = extent.covers_all() || Some(length) <= extent.length();
        let [ours, theirs] = verdicts(&text);
        ensure(ours == theirs || !is_covered, || format!("they differ on {text:?}"))?;
    }
    match comparison.difference() {
        Some(found) => {
            let sides = [Side::First, Side::Second].map(|side| side == found.only_in());
            ensure(verdicts(&found.witness().text()) == sides, || format!("{found:?} is none"))?;
        }
        None => ensure(extent.doubt().is_some() || extent.length() == Some(MAX_LENGTH), || {
            format!("{extent:?}")
        })?,
    }
    Ok(extent.counts_tokens())
}
