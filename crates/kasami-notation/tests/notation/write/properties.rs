//! Writing and then reading keeps the language.

use std::cell::Cell;

use arbitrary::Unstructured;
use fastrand::Rng;
use kasami_grammar::{CharSet, Grammar, Terminal, analysis};
use kasami_notation::{Notation, read, write};
use kasami_testkit::{
    LEXER_LETTERS, all_words, arbitrary_grammar, arbitrary_token_grammar, assert_property,
    count_trees, plain_token_verdict, random_grammar,
};

use super::declared::{check_declared, declare};
use super::round_trip::{check_round_trip, disguise};
use crate::support::declarations;

pub(super) const NAMES: &[&str] = &[
    "root",
    "Root",
    "a-b",
    "a_b",
    "a b",
    "A-B",
    "digit",
    "DIGIT",
    "ε",
    "eps",
    "E'",
    "E''",
    "E_2'",
    "1st",
    "é",
    "Ж",
    "x->y",
    "a`b",
    "<a>",
    "a\nb",
    "\u{1b}[0m",
    " ",
    "-",
    "%start",
    "#",
    "NP/N",
    "a.b",
    "Set_1",
    "S",
    "s",
    "'",
    "a-",
    "\\",
    "lambda",
    "x41",
];
pub(super) const TEXTS: &[&str] = &[
    "\"", "'", "\"'", "'a\"", "\\", "\n", "\r", "\t", " ", "a b", "\0", "|", "->", "::=", "#", ";",
    "//", "/*", "(*", "<", ">", "&", "<a>", "[", "]", "^", "-", "^-]", ".5", "ε", "λ", "∅", "eps",
    "e", "p", "s", "A", "S", "id", "é", "😀", "“", "’", "\u{a0}", "\u{feff}", "\u{301}",
    "\u{ffff}", "%", "{", "?", "=", ",", "`", "#x41", " f", "_", "0", "1.", "$", "*", "(", "→",
];

/// Checks `count` grammars in each notation. One that may refuse must still write a `share`.
fn check_all(count: u64, share: f64, make: impl Fn(&mut Rng) -> Grammar) {
    for &notation in Notation::WRITABLE.iter().filter(|&&notation| notation != Notation::Latex) {
        let written = Cell::new(0);
        // Bison refuses an empty language, which some random grammars have.
        let share = if notation == Notation::Yacc { share * 0.6 } else { share };
        for seed in 0..count {
            assert_property(&make(&mut Rng::with_seed(seed)), |grammar| {
                written.set(written.get() + u64::from(check_round_trip(grammar, notation)?));
                Ok(())
            });
        }
        assert!(written.get() as f64 >= count as f64 * share, "{notation} wrote {written:?}");
    }
}

#[test]
fn ordinary_grammars_are_never_refused() {
    check_all(100, 1.0, random_grammar);
}

#[test]
fn helpers_of_any_shape_keep_the_language() {
    check_all(200, 0.5, |rng| disguise(&arbitrary_grammar(rng), &[], &[], rng.u8(..)));
}

#[test]
fn hostile_names_are_never_refused() {
    check_all(200, 1.0, |rng| disguise(&random_grammar(rng), &pick(rng, NAMES), &[], 0));
}

#[test]
fn hostile_terminals_are_kept_or_refused() {
    check_all(800, 0.2, |rng| disguise(&arbitrary_grammar(rng), &[], &pick(rng, TEXTS), 0));
}

#[test]
fn tokens_precedence_and_weights_are_kept_or_refused() {
    const COUNT: u8 = 32;
    for &notation in Notation::WRITABLE.iter().filter(|&&notation| notation != Notation::Latex) {
        let written = (0..COUNT).filter(|&seed| {
            let rng = &mut Rng::with_seed(u64::from(seed) + 100 * notation as u64);
            let grammar = declare(&random_grammar(rng), seed, rng);
            let is_written = check_declared(&grammar, notation);
            assert!(!is_written || grammar.lexicon().is_none() || notation == Notation::Cfg);
            is_written
        });
        assert!(written.count() >= usize::from(COUNT / 4), "{notation}");
    }
}

#[test]
fn every_action_of_a_lexicon_is_written() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let bytes: Vec<u8> = (0..200).map(|_| rng.u8(..)).collect();
        let grammar = arbitrary_token_grammar(&mut Unstructured::new(&bytes)).unwrap();
        let text = write(&grammar, Notation::Cfg).unwrap();
        let back = read(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        for word in all_words(&String::from_iter(LEXER_LETTERS), 3) {
            let [before, after] = [&grammar, &back].map(|it| plain_token_verdict(it, &word));
            assert_eq!(before, after, "{word:?} in\n{text}");
        }
    }
}

#[test]
fn labels_and_weights_read_back() {
    // A group that gets a name moves among the rules, so their numbers are left out.
    let marks = |grammar: &Grammar| {
        let all = declarations(grammar);
        let unnumbered = all.split("; rule ").map(|it| it.trim_start_matches(char::is_numeric));
        let mut marks: Vec<String> = unnumbered.map(String::from).collect();
        marks.sort();
        marks
    };
    for body in [
        "left=S '+' right=S %prec '+' @Add [0.25] | n=[0-9]+ @Number [0.75]",
        "'[' items=S (',' items=S)* last=','? ']' @`a list` | ε @Nothing",
        "op=('+' | '-') S | ('a' @First | x='b' @Second) pair=('a' S){2,3}",
        "a=S{4} b=S | ε",
    ] {
        let grammar = read(&format!("%left '+'\nS -> {body}")).unwrap();
        let text = write(&grammar, Notation::Cfg).unwrap();
        assert_eq!(marks(&read(&text).unwrap()), marks(&grammar), "{text}");
    }
}

#[test]
fn brackets_in_strings_are_not_taken_for_operators() {
    for source in
        ["S -> '[' S ']' | 'a'", "S -> '{' S '}' | 'a'", "S -> '<' S '>' | '(*' S '*)' | 'a'"]
    {
        for notation in WITH_OPERATORS.into_iter().chain([Notation::Bnf]) {
            assert_eq!(check_round_trip(&read(source).unwrap(), notation), Ok(true));
        }
    }
}

pub(super) fn pick<'a>(rng: &mut Rng, from: &[&'a str]) -> Vec<&'a str> {
    (0..6).map(|_| from[rng.usize(..from.len())]).collect()
}

const WITH_OPERATORS: [Notation; 4] =
    [Notation::Cfg, Notation::Abnf, Notation::W3cEbnf, Notation::Gbnf];

#[test]
fn operators_keep_the_number_of_trees() {
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let source = format!("%start S\nS -> {}\nT -> {}", expression(rng, 3), expression(rng, 1));
        let grammar = read(&source).unwrap();
        for notation in WITH_OPERATORS {
            // llama.cpp refuses to repeat what may be empty, and only the language survives that.
            if notation == Notation::Gbnf && !analysis::unit_cycles(&grammar).is_empty() {
                assert_eq!(check_round_trip(&grammar, notation), Ok(true));
                continue;
            }
            let text = write(&grammar, notation).unwrap();
            let back = read(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
            for word in all_words("ab", 3) {
                let [before, after] = [&grammar, &back].map(|grammar| count_trees(grammar, &word));
                assert_eq!(before, after, "{word:?} in\n{source}\nand\n{text}");
            }
        }
    }
}

pub(super) fn expression(rng: &mut Rng, depth: u32) -> String {
    let kind = if depth == 0 { 0 } else { rng.u8(..8) };
    let mut inner = || expression(rng, depth - 1);
    match kind {
        0 => rng.choice(["'a'", "'a'", "'b'", "'ab'", "[ab]", "T", "ε"]).unwrap().to_owned(),
        1 | 2 => format!("{} {}", inner(), inner()),
        3 => format!("({} | {})", inner(), inner()),
        _ => {
            let inner = inner();
            let counts = ["?", "*", "+", "{2}", "{4}", "{0,2}", "{1,3}", "{2,}"];
            format!("({inner}){}", rng.choice(counts).unwrap())
        }
    }
}

#[test]
fn large_sets_keep_their_characters() {
    let ends =
        ['\0', ' ', '-', '0', 'A', '\\', ']', '^', 'f', 'é', '\u{d7ff}', '\u{e000}', char::MAX];
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut end = || rng.choice(ends).unwrap();
        let set = CharSet::from_ranges([(end(), end()), (end(), end()), (end(), end())]);
        let mut grammar = Grammar::new("S");
        let terminal = grammar.add_terminal(Terminal::Set(set.clone()));
        grammar.add_rule(grammar.start(), [terminal.into()], None);
        for notation in WITH_OPERATORS {
            let text = write(&grammar, notation).unwrap();
            let back = read(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
            let parts = back.terminals().iter().flat_map(Terminal::char_sets);
            assert_eq!(parts.fold(CharSet::default(), |all, part| all.union(&part)), set, "{text}");
        }
    }
}
