//! Programs under the yacc grammar of Go, as the names of their tokens.
//!
//! Every alternative is as likely as any other, so contexts repeat far less than in real code.

use fastrand::Rng;
use kasami::analysis::Shortest;
use kasami::{Grammar, NonterminalId, Symbol};

use super::pick;
use super::random_cnf::spelling;

/// Below this many levels of rules, a nonterminal gives its shortest word.
const DEPTH: usize = 16;

/// The shortest file, then random declarations up to `size` tokens.
pub(crate) fn program(grammar: &Grammar, rng: &mut Rng, size: usize) -> String {
    let declaration = grammar.find("xdcl").expect("the grammar of Go has the rule `xdcl`");
    let shortest = Shortest::new(grammar, |_| 1);
    let shortest_of = |head: NonterminalId| {
        let word = shortest.word(head, u64::MAX).expect("only generating rules are chosen");
        word.into_iter().map(|id| spelling(grammar.terminal(id)))
    };
    // yacc's `error` stands for recovery, which is no part of a correct program.
    let is_usable = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(id) => spelling(grammar.terminal(id)) != "error",
        Symbol::Nonterminal(id) => shortest.length(id).is_some(),
    };
    let choices: Vec<Vec<&[Symbol]>> = grammar
        .nonterminals()
        .map(|head| grammar.bodies(head).filter(|body| body.iter().all(is_usable)).collect())
        .collect();

    let mut tokens: Vec<&str> = shortest_of(grammar.start()).collect();
    while tokens.len() < size {
        let mut pending = vec![(Symbol::from(declaration), 0)];
        while let Some((symbol, depth)) = pending.pop() {
            match symbol {
                Symbol::Terminal(id) => tokens.push(spelling(grammar.terminal(id))),
                Symbol::Nonterminal(head) if depth == DEPTH => tokens.extend(shortest_of(head)),
                Symbol::Nonterminal(head) => {
                    let body = pick(rng, &choices[head.index()]);
                    pending.extend(body.iter().rev().map(|&symbol| (symbol, depth + 1)));
                }
            }
        }
        tokens.push(";");
    }
    tokens.join(" ")
}
