//! Grammars and texts whose tables are neither empty nor full.

use fastrand::Rng;
use kasami_grammar::{Grammar, Symbol};
use kasami_testkit::{random_grammar, sketch};

pub(super) const CATALAN: &str = "S -> S S | a";
pub(super) const DYCK: &str = "S -> S S | a S b | a b";
pub(super) const EQUAL_COUNT: &str = "S -> S S | a S b | b S a | a b | b a";
pub(super) const PALINDROME: &str = "S -> a S a | b S b | a a | b b";
/// The count of `b` is a multiple of three. Its rows are dense and never full.
pub(super) const RESIDUES: &str =
    "S -> S S | A B | B A | a ; A -> S A | A S | B B | b ; B -> S B | B S | A A";

/// Grammars that each lean on other shortcuts.
pub(super) const FAMILIES: [&str; 10] = [
    CATALAN,
    DYCK,
    EQUAL_COUNT,
    PALINDROME,
    RESIDUES,
    "S -> S + S | S * S | ( S ) | a",
    "S -> a L b | b L a ; L -> L L | S | a | b",
    "S -> A B ; A -> a A b | b A a | A a b | a ; B -> X B X | b ; X -> a | b",
    "S -> A a | b ; A -> S b | B B ; B -> S a | a",
    "S -> W T W ; W -> W a | W b | ; T -> a T b | b b b a a a",
];

/// A grammar with empty rules and cycles, one with binary rules, or one that counts.
pub(super) fn any_grammar(rng: &mut Rng) -> Grammar {
    let heads = &["S", "A", "B", "C", "D", "E"][..rng.usize(2..=6)];
    let shapes: &[&str] = match rng.u8(..3) {
        0 => return random_grammar(rng),
        1 => &["N N", "N N", "N N", "t N", "N t"],
        _ => &["t N t", "t N t", "N t N", "t N t N", "N N", "N t t"],
    };
    let mut rules = Vec::new();
    for head in heads {
        let first = if *head == "S" || rng.bool() { "t" } else { "t t" };
        let others = (0..rng.usize(1..=3)).map(|_| shapes[rng.usize(..shapes.len())]);
        let bodies = others.chain([first]).collect::<Vec<_>>().join(" | ");
        let symbols = bodies.split(' ').map(|symbol| match symbol {
            "N" => heads[rng.usize(..heads.len())],
            "t" => ["a", "b"][rng.usize(..2)],
            bar => bar,
        });
        rules.push(format!("{head} -> {}", symbols.collect::<Vec<_>>().join(" ")));
    }
    sketch(&rules.join(" ; "))
}

/// A text of `length` characters. It is made of what the grammar derives, as far as luck allows.
pub(super) fn likely_text(grammar: &Grammar, length: usize, rng: &mut Rng) -> String {
    // Each round joins words that are known, and a nonterminal keeps the latest that fit.
    let mut words: Vec<Vec<String>> = vec![Vec::new(); grammar.nonterminals().len()];
    for _ in 0..length * 8 {
        let Some(rule) = rng.choice(grammar.rules()) else { break };
        let parts = rule.body().iter().map(|&symbol| match symbol {
            Symbol::Terminal(id) => {
                let sets = grammar.terminal(id).char_sets();
                sets.iter().map(|set| rng.choice(set.chars().collect::<Vec<_>>())).collect()
            }
            Symbol::Nonterminal(id) => {
                let known = &words[id.index()];
                let index = if rng.bool() {
                    known.len().checked_sub(1)
                } else {
                    rng.choice(0..known.len())
                };
                index.map(|index| known[index].clone())
            }
        });
        if let Some(word) = parts.collect::<Option<String>>().filter(|word| word.len() <= length) {
            let known = &mut words[rule.head().index()];
            if let Err(index) = known.binary_search_by_key(&word.len(), String::len) {
                known.insert(index, word);
            }
        }
    }
    let mut text = words[grammar.start().index()].pop().unwrap_or_default();
    while text.len() < length {
        text.push(if rng.bool() { 'a' } else { 'b' });
    }
    text
}

/// The text with one `a` or `b` swapped for the other, if the place drawn has one.
pub(super) fn mutated(text: &str, rng: &mut Rng) -> String {
    let at = rng.usize(..text.len());
    format!("{}{}{}", &text[..at], if &text[at..=at] == "a" { 'b' } else { 'a' }, &text[at + 1..])
}

/// As many `a` as `b`, in any order.
pub(super) fn shuffled(length: usize, rng: &mut Rng) -> String {
    let mut letters: Vec<char> = "ab".chars().cycle().take(length).collect();
    rng.shuffle(&mut letters);
    letters.into_iter().collect()
}
