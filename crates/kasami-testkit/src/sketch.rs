//! Small grammars, typed in a line or drawn at random.

use arbitrary::Unstructured;
use fastrand::Rng;
use kasami_grammar::{CharSet, Grammar, Symbol, Terminal};

/// Builds a grammar from text such as `S -> a S b | ; T -> S`.
///
/// Symbols are separated by spaces. One that starts with a capital is a nonterminal.
pub fn sketch(text: &str) -> Grammar {
    let mut grammar = Grammar::new(text.split_whitespace().next().expect("a first head"));
    for rules in text.split(" ; ") {
        let (head, bodies) = rules.split_once("->").expect("an arrow");
        let head = grammar.add_nonterminal(head.trim());
        for body in bodies.split('|') {
            let symbol = |name: &str| match name.starts_with(|c: char| c.is_ascii_uppercase()) {
                true => Symbol::from(grammar.add_nonterminal(name)),
                false => Symbol::from(grammar.add_terminal(Terminal::literal(name))),
            };
            let body: Vec<Symbol> = body.split_whitespace().map(symbol).collect();
            grammar.add_rule(head, body, None);
        }
    }
    grammar
}

/// The sketch of `levels` rules from `A0` on, in whose `body` each `@` is the next head, and of
/// one more with the body `last`.
pub fn chain(levels: usize, body: &str, last: &str) -> String {
    let rule = |level| format!("A{level} -> {} ; ", body.replace('@', &format!("A{}", level + 1)));
    format!("{}A{levels} -> {last}", (0..levels).map(rule).collect::<String>())
}

/// Shows a grammar in one line, for the message of a failed test.
pub fn sketch_of(grammar: &Grammar) -> String {
    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(id) => grammar.name(id).to_owned(),
        Symbol::Terminal(id) => match grammar.terminal(id) {
            Terminal::Literal(text) => text.to_string(),
            other => format!("{other:?}"),
        },
    };
    let rules = grammar.rules().iter().map(|rule| {
        let body: Vec<String> = rule.body().iter().map(symbol).collect();
        format!("{} -> {}", grammar.name(rule.head()), body.join(" "))
    });
    format!("start {}: {}", grammar.name(grammar.start()), rules.collect::<Vec<_>>().join(" ; "))
}

/// A small grammar over `a` and `b`, rich in empty rules, cycles and useless symbols.
pub fn random_grammar(rng: &mut Rng) -> Grammar {
    let mut grammar = Grammar::new("S");
    let names = &["S", "A", "B", "C", "D"][..1 + below(rng, 5)];
    let heads: Vec<_> = names.iter().map(|name| grammar.add_nonterminal(name)).collect();
    for &head in &heads {
        let fewest = usize::from(head == grammar.start() || rng.u8(..8) > 0);
        for _ in 0..fewest + below(rng, 4 - fewest) + fewest * below(rng, 2) {
            let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][below(rng, 9)];
            let symbol = |_| match rng.u8(..20) {
                0..5 => grammar.add_terminal(Terminal::literal("a")).into(),
                5..9 => grammar.add_terminal(Terminal::literal("b")).into(),
                9 => grammar.add_terminal(Terminal::literal("ab")).into(),
                10 => {
                    grammar.add_terminal(Terminal::Set(CharSet::from_ranges([('a', 'b')]))).into()
                }
                _ => heads[below(rng, heads.len())].into(),
            };
            let body: Vec<Symbol> = (0..length).map(symbol).collect();
            grammar.add_rule(head, body, None);
        }
    }
    grammar
}

/// `Rng::usize` would give a seed other grammars where pointers have 32 bits.
fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u64(..bound as u64) as usize
}

/// A grammar as the fuzzer makes them, from random bytes.
pub fn arbitrary_grammar(rng: &mut Rng) -> Grammar {
    let mut bytes = [0; 256];
    rng.fill(&mut bytes);
    Unstructured::new(&bytes).arbitrary().expect("any bytes make a grammar")
}
