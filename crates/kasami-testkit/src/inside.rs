//! The weight of a sentence and of its best trees, by plain iteration.

use kasami_grammar::{Grammar, Symbol};

/// How many trees [`best_weights`] weighs.
pub const BEST_COUNT: usize = 5;

/// The sum over the trees of `text` of the product of their rules' weights. It is `None` if adding
/// ever higher trees does not settle, as when the sum diverges.
pub fn inside(grammar: &Grammar, text: &str) -> Option<f64> {
    tally::<f64>(grammar, text).filter(|sum| sum.is_finite())
}

/// The weights above 0 of the best few trees of `text`, or `None` if they have no bound.
pub fn best_weights(grammar: &Grammar, text: &str) -> Option<Vec<f64>> {
    let best = tally::<Best>(grammar, text).filter(|best| best[0].is_finite())?;
    Some(best.into_iter().filter(|&weight| weight > 0.0).collect())
}

/// What is known of a set of trees.
trait Tally: Copy {
    /// What still grows after so many rounds is taken to diverge.
    const MOST_ROUNDS: usize;

    /// Of one tree, or of none if the weight is 0.
    fn of(weight: f64) -> Self;
    fn weights(&self) -> &[f64];
    /// Adds the trees that are one of `a` beside one of `b`.
    fn add(&mut self, a: Self, b: Self);
}

impl Tally for f64 {
    const MOST_ROUNDS: usize = 3_000;

    fn of(weight: f64) -> Self {
        weight
    }

    fn weights(&self) -> &[f64] {
        std::slice::from_ref(self)
    }

    fn add(&mut self, a: Self, b: Self) {
        if a > 0.0 && b > 0.0 {
            *self += a * b;
        }
    }
}

/// From the largest weight down.
type Best = [f64; BEST_COUNT];

impl Tally for Best {
    const MOST_ROUNDS: usize = 100;

    fn of(weight: f64) -> Self {
        std::array::from_fn(|rank| if rank == 0 { weight } else { 0.0 })
    }

    fn weights(&self) -> &[f64] {
        self
    }

    fn add(&mut self, a: Self, b: Self) {
        let trees = |best: Self| best.into_iter().take_while(|&weight| weight > 0.0);
        for weight in trees(a).flat_map(|a| trees(b).map(move |b| a * b)) {
            if weight > self[BEST_COUNT - 1] {
                self[BEST_COUNT - 1] = weight;
                self.sort_by(|a, b| b.total_cmp(a));
            }
        }
    }
}

fn tally<T: Tally>(grammar: &Grammar, text: &str) -> Option<T> {
    let chars: Vec<char> = text.chars().collect();
    let terminals: Vec<_> = grammar.terminals().iter().map(|it| it.char_sets()).collect();
    let (places, count, none) = (chars.len() + 1, grammar.nonterminals().len(), T::of(0.0));
    // By start, end and nonterminal.
    let mut table = vec![vec![vec![none; count]; places]; places];
    let mut is_unsettled = vec![vec![vec![false; count]; places]; places];
    let spans =
        (0..places).flat_map(|length| (0..places - length).map(move |at| (at, at + length)));
    for (start, end) in spans {
        for round in 1.. {
            let of_symbol = |symbol, from: usize, to: usize| match symbol {
                Symbol::Nonterminal(id) if is_unsettled[from][to][id.index()] => {
                    T::of(f64::INFINITY)
                }
                Symbol::Nonterminal(id) => table[from][to][id.index()],
                Symbol::Terminal(id) => {
                    let sets = &terminals[id.index()];
                    let mut pairs = sets.iter().zip(&chars[from..to]);
                    let matches = sets.len() == to - from && pairs.all(|(set, &c)| set.contains(c));
                    T::of(matches.into())
                }
            };
            let mut sums = vec![none; count];
            for rule in grammar.rules() {
                // The trees with which the body so far reaches each place.
                let mut reach = vec![none; places];
                reach[start] = T::of(1.0);
                for &symbol in rule.body() {
                    for to in (start..=end).rev() {
                        let mut sum = none;
                        (start..=to).for_each(|at| sum.add(reach[at], of_symbol(symbol, at, to)));
                        reach[to] = sum;
                    }
                }
                sums[rule.head().index()].add(T::of(rule.weight().unwrap_or(1.0)), reach[end]);
            }
            let grows = |(new, old): (&T, &T)| {
                new.weights().iter().zip(old.weights()).any(|(new, old)| *new > old * (1.0 + 1e-14))
            };
            let growing: Vec<bool> = sums.iter().zip(&table[start][end]).map(grows).collect();
            table[start][end] = sums;
            if !growing.contains(&true) {
                break;
            } else if round % T::MOST_ROUNDS == 0 {
                // What depends on these becomes infinite in the next rounds.
                let marks = is_unsettled[start][end].iter_mut().zip(growing);
                marks.for_each(|(mark, grows)| *mark |= grows);
            }
        }
    }
    let (last, start) = (chars.len(), grammar.start().index());
    (!is_unsettled[0][last][start]).then_some(table[0][last][start])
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

    #[test]
    fn the_best_trees_go_around_a_cycle_ever_more_often() {
        let grammar = weighted("S -> S | a", &[0.5, 0.5]);
        assert_eq!(best_weights(&grammar, "a"), Some(vec![0.5, 0.25, 0.125, 0.0625, 0.03125]));
        assert_eq!(best_weights(&grammar, "aa"), Some(vec![]));
        assert_eq!(best_weights(&weighted("S -> S | a", &[2.0, 0.5]), "a"), None);
    }
}
