//! The weight of a sentence, by plain iteration.

use kasami_grammar::{Grammar, Symbol};

const MOST_ROUNDS: usize = 3_000;

/// The sum over the trees of `text` of the product of their rules' weights. It is `None` if adding
/// ever higher trees does not settle, as when the sum diverges.
pub fn inside(grammar: &Grammar, text: &str) -> Option<f64> {
    let chars: Vec<char> = text.chars().collect();
    let terminals: Vec<_> = grammar.terminals().iter().map(|it| it.char_sets()).collect();
    let places = chars.len() + 1;
    // By start, end and nonterminal.
    let mut table = vec![vec![vec![0.0; grammar.nonterminals().len()]; places]; places];
    let spans =
        (0..places).flat_map(|length| (0..places - length).map(move |at| (at, at + length)));
    let mut is_unsettled = vec![vec![vec![false; grammar.nonterminals().len()]; places]; places];
    for (start, end) in spans {
        for round in 1.. {
            let of_symbol = |symbol, from: usize, to: usize| match symbol {
                Symbol::Nonterminal(id) if is_unsettled[from][to][id.index()] => f64::INFINITY,
                Symbol::Nonterminal(id) => table[from][to][id.index()],
                Symbol::Terminal(id) => {
                    let sets = &terminals[id.index()];
                    let mut pairs = sets.iter().zip(&chars[from..to]);
                    f64::from(sets.len() == to - from && pairs.all(|(set, &c)| set.contains(c)))
                }
            };
            let mut sums = vec![0.0; grammar.nonterminals().len()];
            for rule in grammar.rules() {
                // The weight with which the body so far reaches each place.
                let mut reach = vec![0.0; places];
                reach[start] = rule.weight().unwrap_or(1.0);
                for &symbol in rule.body() {
                    for to in (start..=end).rev() {
                        let parts = (start..=to).map(|at| (reach[at], of_symbol(symbol, at, to)));
                        reach[to] =
                            parts.filter(|&(a, b)| a > 0.0 && b > 0.0).map(|(a, b)| a * b).sum();
                    }
                }
                sums[rule.head().index()] += reach[end];
            }
            let grows = |(new, old): (&f64, &f64)| *new > old * (1.0 + 1e-14);
            let growing: Vec<bool> = sums.iter().zip(&table[start][end]).map(grows).collect();
            table[start][end] = sums;
            if !growing.contains(&true) {
                break;
            } else if round % MOST_ROUNDS == 0 {
                // What depends on these becomes infinite in the next rounds.
                let marks = is_unsettled[start][end].iter_mut().zip(growing);
                marks.for_each(|(mark, grows)| *mark |= grows);
            }
        }
    }
    let (last, start) = (chars.len(), grammar.start().index());
    Some(table[0][last][start]).filter(|sum| sum.is_finite() && !is_unsettled[0][last][start])
}

#[cfg(test)]
mod tests {
    use kasami_grammar::RuleId;

    use super::*;
    use crate::sketch;

    fn weighted(text: &str, weights: &[f64]) -> Grammar {
        let mut grammar = sketch(text);
        for (index, &weight) in weights.iter().enumerate() {
            grammar.set_weight(RuleId::from_index(index), weight);
        }
        grammar
    }

    #[test]
    fn trees_add_up_and_cycles_are_geometric_series() {
        assert_eq!(inside(&weighted("S -> S S | a", &[0.5, 0.5]), "aaa"), Some(2.0 / 32.0));
        let sum = inside(&weighted("S -> S | a", &[0.75, 0.5]), "a").unwrap();
        assert!((sum - 2.0).abs() < 1e-12, "{sum}");
        assert_eq!(inside(&weighted("S -> S | a", &[1.0, 0.5]), "a"), None);
    }
}
