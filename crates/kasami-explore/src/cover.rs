//! A few sentences that use every rule.

use std::collections::{BTreeMap, BTreeSet};

use kasami_grammar::analysis::Shortest;
use kasami_grammar::{Grammar, RuleId};
use kasami_limits::{LimitError, Meter};

use crate::binary::{Binary, Node, nodes};
use crate::letters::Letter;
use crate::{Explorer, Sentence};

/// What [`Explorer::coverage`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coverage {
    /// The sentences, shortest first.
    pub sentences: Vec<Sentence>,
    /// The rules that were left out, because no text was found that lexes to the tokens of the
    /// sentences tried for them. There are none without a lexicon.
    pub missed: Vec<RuleId>,
}

impl Explorer {
    /// A small set of sentences, shortest first, such that each rule that any sentence can use is
    /// in a tree of one of them. That includes each choice of an EBNF operator. A token counts as
    /// one terminal, and [`coverage`](Self::coverage) tells if a rule had to be left out.
    pub fn cover(&self, grammar: &Grammar) -> Result<Vec<Sentence>, LimitError> {
        Ok(self.coverage(grammar)?.sentences)
    }

    /// The [`cover`](Self::cover), and the rules that it misses.
    pub fn coverage(&self, grammar: &Grammar) -> Result<Coverage, LimitError> {
        let mut meter = Meter::checked(&self.limits)?;
        let (alphabet, rules) = self.lower(grammar, &mut meter)?;
        let binary = Binary::new(&rules, &mut meter)?;
        let mut cover = Cover {
            shortest: Shortest::new(&binary.grammar, |_| 1),
            used: vec![false; grammar.rules().len()],
            fresh: Vec::new(),
            given_up: BTreeSet::new(),
            passed: vec![0; binary.named],
            binary: &binary,
        };
        let (mut found, mut held) = (BTreeMap::new(), 0);
        for node in binary.grammar.nonterminals().take(binary.named) {
            'rules: while let Some(rule) = cover.unused_rule(node) {
                // If a sentence has no text, the fault may lie with the other rules that it took.
                for is_greedy in [true, false] {
                    let word = cover.sentence_with(rule, is_greedy, &mut meter)?;
                    let bytes = alphabet
                        .bytes_to_spell(&word)
                        .saturating_add(held + size_of_val(&word[..]));
                    meter.ensure_room(bytes, 1)?;
                    if let Ok(sentence) = alphabet.spell(&word, &mut meter)? {
                        held = bytes;
                        found.insert((word.len(), word), sentence);
                        continue 'rules;
                    }
                    cover.take_back();
                }
                cover.given_up.insert(rule);
            }
        }
        let origins = cover.given_up.iter().map(|rule| binary.origins[rule.index()] as usize);
        let missed: BTreeSet<_> = origins.filter(|&origin| !cover.used[origin]).collect();
        Ok(Coverage {
            sentences: found.into_values().collect(),
            missed: missed.into_iter().map(RuleId::from_index).collect(),
        })
    }
}

struct Cover<'a> {
    binary: &'a Binary,
    shortest: Shortest<'a>,
    /// For each of the user's rules. Its clones count as one.
    used: Vec<bool>,
    /// Those that the last sentence was the first to use.
    fresh: Vec<usize>,
    /// The clones for which no text was found.
    given_up: BTreeSet<RuleId>,
    /// For each of the user's nonterminals, how many of its first rules are known to be done with.
    passed: Vec<usize>,
}

impl Cover<'_> {
    fn unused_rule(&mut self, node: Node) -> Option<RuleId> {
        let rules = &self.binary.grammar.rules_of(node)[self.passed[node.index()]..];
        let is_done = |rule: &&RuleId| {
            self.used.get(self.binary.origins[rule.index()] as usize) != Some(&false)
                || self.given_up.contains(rule)
        };
        let passed = rules.iter().take_while(is_done).count();
        self.passed[node.index()] += passed;
        rules.get(passed).copied()
    }

    fn mark(&mut self, rule: RuleId) {
        let origin = self.binary.origins[rule.index()] as usize;
        if self.used.get(origin) == Some(&false) {
            self.used[origin] = true;
            self.fresh.push(origin);
        }
    }

    /// Forgets the last sentence.
    fn take_back(&mut self) {
        self.fresh.iter().for_each(|&origin| self.used[origin] = false);
        self.passed.fill(0);
    }

    /// Takes the shortest way to the head of a rule. If it `is_greedy`, it takes unused rules
    /// wherever there are any, and otherwise just this one.
    fn sentence_with(
        &mut self,
        rule: RuleId,
        is_greedy: bool,
        meter: &mut Meter,
    ) -> Result<Vec<Letter>, LimitError> {
        let grammar = &self.binary.grammar;
        let (head, body) = (grammar.rule(rule).head(), grammar.rule(rule).body());
        let around = self.binary.surroundings(head);
        self.fresh.clear();
        around.rules.iter().for_each(|&rule| self.mark(rule));
        meter.spend(around.rules.len())?;
        let middle = if is_greedy {
            vec![head]
        } else {
            self.mark(rule);
            nodes(body).collect()
        };
        let mut pending: Vec<Node> = [around.before, middle, around.after].concat();
        pending.reverse();

        let mut word = Vec::new();
        while let Some(node) = pending.pop() {
            let rule = match node.index() < self.binary.named {
                _ if !is_greedy => None,
                true => self.unused_rule(node),
                // The tail of a body is followed, for the sake of the rules below it.
                false => {
                    Some(grammar.rules_of(node)[0]).filter(|&id| grammar.rule(id).body().len() == 2)
                }
            };
            match rule {
                Some(rule) => {
                    self.mark(rule);
                    pending.extend(nodes(grammar.rule(rule).body()).rev());
                }
                None => self.binary.append_shortest(&self.shortest, node, &mut word, meter)?,
            }
        }
        Ok(word)
    }
}
