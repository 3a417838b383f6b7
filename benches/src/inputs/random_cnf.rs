//! Random grammars in Chomsky normal form, and their sentences.

use fastrand::Rng;
use kasami::{Grammar, Symbol, Terminal};

use super::{pick, string};

/// Each nonterminal has one of four letters and three pairs, so it derives every length.
pub(crate) fn grammar(rng: &mut Rng, count: usize) -> String {
    let rules = |head: usize| {
        let letter = string(rng, "abcd", 1..=1);
        let [a, b, c, d, e] = [(); 5].map(|()| rng.usize(..count));
        let next = (head + 1) % count;
        format!("N{head} -> \"{letter}\" | N{next} N{a} | N{b} N{c} | N{d} N{e}\n")
    };
    (0..count).map(rules).collect()
}

/// The yield of a random tree with `size` leaves.
pub(crate) fn sentence(grammar: &Grammar, rng: &mut Rng, size: usize) -> String {
    let mut text = String::new();
    let mut pending = vec![(Symbol::from(grammar.start()), size)];
    while let Some((symbol, length)) = pending.pop() {
        match symbol {
            Symbol::Terminal(id) => text += spelling(grammar.terminal(id)),
            Symbol::Nonterminal(head) => {
                let fits = |body: &&[Symbol]| body.len() == length.min(2);
                match *pick(rng, &Vec::from_iter(grammar.bodies(head).filter(fits))) {
                    [left, right] => {
                        let split = rng.usize(1..length);
                        pending.extend([(right, length - split), (left, split)]);
                    }
                    ref letter => pending.push((letter[0], 1)),
                }
            }
        }
    }
    text
}

pub(super) fn spelling(terminal: &Terminal) -> &str {
    match terminal {
        Terminal::Literal(text) | Terminal::Caseless(text) => text,
        Terminal::Set(_) => panic!("sentences are derived only from grammars of literals"),
    }
}
