//! Random sentences that follow the weights of the rules.

use std::fmt;

use fastrand::Rng;
use kasami_grammar::{Grammar, Symbol};
use kasami_limits::{LimitError, Limits, Meter};
use kasami_normalize::{Form, Method, NormalForm, WeightLoss};

use super::Sampler;
use crate::alphabet::Alphabet;
use crate::binary::{Binary, ENDLESS};
use crate::letters::{Letter, pick};
use crate::{Explorer, Sentence};

/// The length at which a draw is begun again, unless the explorer has another.
const LONGEST: usize = 10_000;
/// A draw may also grow without adding letters, so it gets this many rules for each.
const RULES_PER_LETTER: usize = 64;

impl Explorer {
    /// Like [`sampler`](Self::sampler), but among the sentences of a length, each is as likely as
    /// its weight: the sum over its trees of the product of their rules' weights.
    ///
    /// # Errors
    /// If that sum diverges, or a limit is reached.
    pub fn weighted_sampler(&self, grammar: &Grammar) -> Result<Sampler, WeightedError> {
        // Chomsky normal form has the same weights, and no cycles whose sums a count would miss.
        let normal = NormalForm::new(&weighted(grammar), Form::Cnf, Method::Compact, &self.limits)?;
        if let Some(WeightLoss::Diverges(name)) = normal.weight_loss() {
            return Err(WeightedError::Diverges(name.clone()));
        }
        Ok(self.new_sampler(&without_zeros(normal.grammar()), true)?)
    }

    /// A source of sentences of any length, each derived from the start downwards. A rule is chosen
    /// by its share of the weights of its head's rules.
    ///
    /// ```
    /// let grammar = kasami::notation::read("S -> 'a' S [0.9] | 'b' [0.1]")?;
    /// let mut draws = kasami::explore::Explorer::new().weighted_draws(&grammar)?;
    /// assert!(draws.draw()?.unwrap().text().ends_with('b'));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn weighted_draws(&self, grammar: &Grammar) -> Result<WeightedDraws, LimitError> {
        let mut meter = Meter::checked(&self.limits)?;
        let explorer = Self { checks_neighbours: false, ..self.clone() };
        let (alphabet, rules) = explorer.lower(&without_zeros(grammar), &mut meter)?;
        let binary = Binary::new(&rules, &mut meter)?;
        let running_sums = |node| {
            let weights = binary.grammar.rules_of(node).iter().map(|&id| binary.weight(id));
            // Shares of the largest have a finite sum.
            let largest = weights.clone().fold(0.0, f64::max);
            let add = |sum: &mut f64, weight: f64| {
                *sum += weight / largest;
                Some(*sum)
            };
            weights.scan(0.0, add).collect()
        };
        Ok(WeightedDraws {
            sums: binary.grammar.nonterminals().map(running_sums).collect(),
            longest: self.max_length.unwrap_or(LONGEST),
            rng: Rng::with_seed(self.seed),
            limits: self.limits.clone(),
            alphabet,
            binary,
        })
    }
}

/// Draws sentences by their probability, from [`Explorer::weighted_draws`].
pub struct WeightedDraws {
    alphabet: Alphabet,
    binary: Binary,
    /// For each node, the running sums of its rules' weights.
    sums: Vec<Vec<f64>>,
    longest: usize,
    rng: Rng,
    limits: Limits,
}

impl WeightedDraws {
    /// A sentence of at most 10,000 steps, or of the explorer's
    /// [`max_length`](Explorer::max_length). A draw that grows longer is begun again. It is
    /// `None` if many in a row do.
    pub fn draw(&mut self) -> Result<Option<Sentence>, LimitError> {
        let mut meter = Meter::checked(&self.limits)?;
        if self.binary.shortest(self.binary.start()) > self.longest.min(ENDLESS - 1) {
            return Ok(None);
        }
        self.alphabet.draw(&mut self.rng, &mut meter, |rng, meter| {
            derive(&self.binary, &self.sums, self.longest, rng, meter)
        })
    }
}

fn derive(
    binary: &Binary,
    sums: &[Vec<f64>],
    longest: usize,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<Option<Vec<Letter>>, LimitError> {
    let (mut word, mut pending) = (Vec::new(), vec![Symbol::from(binary.start())]);
    // The fewest letters that the sentence can still have.
    let mut least = binary.shortest(binary.start());
    let shortest = |symbol: &Symbol| symbol.nonterminal().map_or(1, |node| binary.shortest(node));
    for _ in 0..longest.max(LONGEST).saturating_mul(RULES_PER_LETTER) {
        meter.tick()?;
        meter.ensure_room(word.len() + pending.len(), 16)?;
        match pending.pop() {
            _ if least > longest => break,
            None => return Ok(Some(word)),
            Some(Symbol::Terminal(set)) => word.push(*pick(&binary.sets[set.index()], rng)),
            Some(Symbol::Nonterminal(node)) => {
                let (&total, before) =
                    sums[node.index()].split_last().expect("a useful node has a rule");
                let target = rng.f64() * total;
                let rule =
                    binary.grammar.rules_of(node)[before.partition_point(|&sum| sum <= target)];
                let body = binary.grammar.rule(rule).body();
                least = body
                    .iter()
                    .map(shortest)
                    .fold(least - binary.shortest(node), usize::saturating_add);
                pending.extend(body.iter().rev());
            }
        }
    }
    Ok(None)
}

impl fmt::Debug for WeightedDraws {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WeightedDraws").finish_non_exhaustive()
    }
}

/// The same grammar, in which each rule without a weight has the weight 1.
fn weighted(grammar: &Grammar) -> Grammar {
    let mut copy = grammar.clone();
    for &id in grammar.nonterminals().flat_map(|head| grammar.rules_of(head)) {
        copy.set_weight(id, grammar.rule(id).weight().unwrap_or(1.0));
    }
    copy
}

/// The same tokens, and only the rules that can be drawn.
fn without_zeros(grammar: &Grammar) -> Grammar {
    let mut rest = grammar.without_rules();
    // The terminals of a rule that is left out must stay tokens.
    let unreachable = rest.add_numbered("never");
    let is_lexical = grammar.lexical_nonterminals(&[grammar.start()]);
    for rule in grammar.rules() {
        let is_zero = rule.weight() == Some(0.0) && !is_lexical[rule.head().index()];
        let head = if is_zero { unreachable } else { rule.head() };
        rest.add_rule_like(head, rule.body().iter().copied(), rule);
    }
    rest
}

/// Why sentences cannot be drawn by their weights.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WeightedError {
    /// The derivations of the nonterminal with this name have no finite total weight.
    Diverges(String),
    /// A limit was reached.
    Limit(LimitError),
}

impl From<LimitError> for WeightedError {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

impl fmt::Display for WeightedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Diverges(name) => write!(
                f,
                "the sum of the weights over the empty and unit rules below `{}` diverges",
                name.escape_debug()
            ),
            Self::Limit(_) => f.write_str("cannot sum the weights"),
        }
    }
}

impl std::error::Error for WeightedError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Diverges(_) => None,
            Self::Limit(error) => Some(error),
        }
    }
}
