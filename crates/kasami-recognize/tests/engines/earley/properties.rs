//! Random grammars, against enumeration and against the textbook algorithm.

use std::collections::BTreeSet;

use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_recognize::earley::{Fed, Sharing, Stop};
use kasami_recognize::{Limit, Unit};
use kasami_testkit::{
    all_words, assert_property, random_grammar, sentences, sketch, viable_prefixes,
};

use super::plain::Plain;
use super::{JSON, Outlook, Subject};

/// Machines with each sharing, and with caches from none to ample.
fn subjects(grammar: &Grammar) -> [Subject; 6] {
    [
        (Unit::Text, Sharing::Brackets, 1 << 26),
        (Unit::Bytes, Sharing::Recursive, 1 << 26),
        (Unit::Text, Sharing::All, 1 << 26),
        (Unit::Text, Sharing::Brackets, 0),
        (Unit::Text, Sharing::Recursive, 3000),
        (Unit::Bytes, Sharing::All, 0),
    ]
    .map(|(unit, sharing, cache)| Subject::new(grammar, unit, sharing).with(Limit::Cache, cache))
}

/// The outlook after each prefix of `text` that some sentence starts with, and after the empty one.
fn outlooks(subject: &Subject, text: &str) -> Vec<Outlook> {
    let mut plain = Plain::new(&subject.rules);
    let first = plain.outlook();
    let classes = subject.classes(text).into_iter();
    let later = classes.map_while(|class| plain.step(class).then(|| plain.outlook()));
    std::iter::once(first).chain(later).collect()
}

/// Feeds ASCII `text` in chunks that end at `ends`, and peeks at each before it is fed.
fn check(
    subject: &mut Subject,
    text: &str,
    outlooks: &[Outlook],
    ends: impl Iterator<Item = usize>,
) -> Result<(), String> {
    subject.begin();
    let (mut start, viable) = (0, outlooks.len() - 1);
    for end in ends.chain([text.len()]) {
        let chunk = &text[start..end];
        let stop = if end > viable { Stop::Dead } else { Stop::End };
        let fed = Fed { consumed: end.min(viable) - start, stop };
        // A peek warms the cache, so only some chunks have one.
        let peeked = (end % 3 == 0).then(|| subject.peek(chunk));
        let wanted = (end % 3 == 0).then(|| outlooks.get(end).cloned());
        let got = (peeked, subject.feed(chunk), subject.outlook());
        let wanted = (wanted, fed, outlooks[end.min(viable)].clone());
        if got != wanted {
            return Err(format!("{start}..{end} of {text:?}: {got:?}, not {wanted:?}"));
        }
        if stop == Stop::Dead {
            break;
        }
        start = end;
    }
    Ok(())
}

#[test]
fn short_words_agree_with_enumeration_under_every_chunking() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        assert_property(&random_grammar(&mut rng), |grammar| {
            let (language, prefixes) = (sentences(grammar, 4), viable_prefixes(grammar, 5));
            let mut subjects = subjects(grammar);
            for (index, word) in all_words("ab", 4).iter().enumerate() {
                let enumerated = |prefix: &str| {
                    let longer = ["a", "b"].map(|letter| format!("{prefix}{letter}"));
                    let viable = longer.iter().filter(|&text| prefixes.contains(text));
                    let classes = viable.flat_map(|text| subjects[0].classes(text).pop());
                    (Vec::from_iter(BTreeSet::from_iter(classes)), language.contains(prefix))
                };
                let starts = (0..=word.len()).map(|end| &word[..end]);
                let viable = starts.take_while(|&text| text.is_empty() || prefixes.contains(text));
                let outlooks: Vec<_> = viable.map(enumerated).collect();
                for cuts in 0..1 << word.len() {
                    let ends = (0..word.len()).filter(|end| cuts >> end & 1 == 1);
                    check(&mut subjects[(index + cuts) % 6], word, &outlooks, ends)?;
                }
            }
            Ok(())
        });
    }
}

/// A text that stays viable for as long as it can, but for a last letter now and then.
fn wander(subject: &Subject, letters: &str, length: usize, rng: &mut Rng) -> String {
    let (mut plain, mut text) = (Plain::new(&subject.rules), String::new());
    let mut letters: Vec<char> = letters.chars().collect();
    let steadiness = rng.u8(1..12);
    for _ in 0..length {
        if rng.u8(..steadiness) == 0 {
            rng.shuffle(&mut letters);
        }
        text.extend(letters.iter().find(|&&c| plain.step(subject.alphabet.class_of_char(c))));
    }
    text.extend(rng.bool().then_some(letters[0]));
    text
}

/// Runs a text so often that the machine takes its steps in pairs, from even and odd places.
fn warm_up(subject: &mut Subject, text: &str) {
    let (mut taken, mut round) = (0, 0);
    while taken < 200_000 {
        let (first, rest) = text.split_at(text.len().min(round % 2));
        subject.begin();
        taken += 8 + subject.feed(first).consumed + subject.feed(rest).consumed;
        round += 1;
        // A fold of the stack is never cached, and would make this slow.
        if round > 2 && subject.machine.work() > 0 {
            break;
        }
    }
}

fn check_long_texts(grammar: &Grammar, letters: &str, length: usize, seed: u64) {
    assert_property(grammar, |grammar| {
        let (mut rng, mut subjects) = (Rng::with_seed(seed), subjects(grammar));
        for _ in 0..3 {
            let text = wander(&subjects[0], letters, length, &mut rng);
            let outlooks = outlooks(&subjects[0], &text);
            if seed.is_multiple_of(4) {
                subjects[..3].iter_mut().for_each(|subject| warm_up(subject, &text));
            }
            for subject in &mut subjects {
                let spacing = rng.u8(1..6);
                let ends = (0..text.len()).filter(|_| rng.u8(..spacing) == 0);
                check(subject, &text, &outlooks, ends)?;
            }
        }
        Ok(())
    });
}

#[test]
fn long_texts_agree_with_the_textbook_algorithm() {
    let mut rng = Rng::with_seed(2);
    for seed in 0..300 {
        check_long_texts(&random_grammar(&mut rng), "ab", 24, seed);
    }
}

#[test]
fn brackets_operators_and_tail_calls_agree_with_the_textbook_algorithm() {
    let shapes = [
        "( X )",
        "( X )",
        "[ X ]",
        "( X ]",
        "( X",
        "X )",
        "X + X",
        "X + X",
        "X X",
        "a X",
        "X a",
        "X",
        "a",
        "a",
        "",
        "W X",
        "X W",
        "( X + X )",
        "W ( W X W ) W",
    ];
    let mut rng = Rng::with_seed(3);
    for seed in 0..300 {
        let mut rules = |head| {
            let mut body = || {
                let symbols = shapes[rng.usize(..shapes.len())].split(' ');
                let name = |symbol| match symbol {
                    "X" => ["S", "A", "B", head][rng.usize(..4)],
                    _ => symbol,
                };
                symbols.map(name).collect::<Vec<_>>().join(" ")
            };
            format!("{head} -> {} | {} | {} | b", body(), body(), body())
        };
        let text = format!("{} ; W -> W _ |", ["S", "A", "B"].map(&mut rules).join(" ; "));
        check_long_texts(&sketch(&text), "()[]+ab_", 36, seed);
    }
}

#[test]
fn optional_tails_agree_with_the_textbook_algorithm() {
    let shapes = ["a X P", "a X P Q", "b X Q", "a X", "a X + X", "b X ) P", "( X )", "X Q", "Q P"];
    let tails = ["+ X |", "_ |", "+ X | _ |", "Q |", "] X P |", "P _ |"];
    let mut rng = Rng::with_seed(4);
    for seed in 0..200 {
        let mut body = |choices: &[&str]| {
            choices[rng.usize(..choices.len())].replace('X', ["S", "S", "A"][rng.usize(..3)])
        };
        let [s, t, u, a, b] = [(); 5].map(|()| body(&shapes));
        let [p, q] = [(); 2].map(|()| body(&tails));
        let text = format!("S -> {s} | {t} | {u} | x ; A -> {a} | {b} | x ; P -> {p} ; Q -> {q}");
        check_long_texts(&sketch(&text), "ab()]+_x", 30, 4 * seed + 1);
    }
}

#[test]
fn nesting_repetitions_agree_with_the_textbook_algorithm() {
    let shapes =
        ["( X L )", "( X L M )", "( L X L", "a X L", "X + X M", "[ L ]", "X L", "a X M L ]"];
    let rounds = ["+ X", "X", "X +", "_ X L", "( X M )", "_", "M X"];
    let mut rng = Rng::with_seed(5);
    for seed in 0..150 {
        let mut body = |choices: &[&str]| {
            choices[rng.usize(..choices.len())].replace('X', ["S", "S", "A"][rng.usize(..3)])
        };
        let [s, t, a] = [(); 3].map(|()| body(&shapes));
        let [k, l, m] = [(); 3].map(|()| body(&rounds));
        let text =
            format!("S -> {s} | {t} | x ; A -> {a} | x ; L -> L {k} | L {l} | ; M -> M {m} |");
        check_long_texts(&sketch(&text), "a()[]+_x", 24, 4 * seed + 1);
    }
}

#[test]
fn json_with_ambiguous_white_space_agrees_with_the_textbook_algorithm() {
    for seed in 0..20 {
        check_long_texts(&sketch(JSON), "{}[]:,'x1/_", 150, seed);
    }
}
