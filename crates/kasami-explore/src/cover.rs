//! A few sentences that use every rule.

use kasami_grammar::analysis::Shortest;
use kasami_grammar::{Grammar, RuleId};
use kasami_limits::{LimitError, Meter};

use crate::binary::{Binary, Node, nodes};
use crate::letters::Letter;
use crate::{Explorer, Sentence};

impl Explorer {
    /// A small set of sentences, shortest first, such that each rule that any sentence can use is
    /// in a tree of one of them. That includes each choice of an EBNF operator. A token
    /// counts as one terminal, and a sentence for whose tokens no text is found is left out.
    pub fn cover(&self, grammar: &Grammar) -> Result<Vec<Sentence>, LimitError> {
        let mut meter = Meter::checked(&self.limits)?;
        let (alphabet, rules) = self.lower(grammar, &mut meter)?;
        let binary = Binary::new(&rules, &mut meter)?;
        let mut cover = Cover {
            shortest: Shortest::new(&binary.grammar, |_| 1),
            used: vec![false; grammar.rules().len()],
            passed: vec![0; binary.named],
            binary: &binary,
        };
        let (mut words, mut held) = (Vec::new(), 0);
        for node in binary.grammar.nonterminals().take(binary.named) {
            while cover.unused_rule(node).is_some() {
                let word = cover.sentence_with(node, &mut meter)?;
                held = alphabet.bytes_to_spell(&word).saturating_add(held + size_of_val(&word[..]));
                meter.ensure_room(held, 1)?;
                words.push(word);
            }
        }
        words.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        words.dedup();
        words
            .iter()
            .filter_map(|word| alphabet.spell(word, &mut meter).map(Result::ok).transpose())
            .collect()
    }
}

struct Cover<'a> {
    binary: &'a Binary,
    shortest: Shortest<'a>,
    /// For each of the user's rules. Its clones count as one.
    used: Vec<bool>,
    /// For each of the user's nonterminals, how many of its first rules are known to be used.
    passed: Vec<usize>,
}

impl Cover<'_> {
    fn unused_rule(&mut self, node: Node) -> Option<RuleId> {
        let rules = &self.binary.grammar.rules_of(node)[self.passed[node.index()]..];
        let is_used = |rule: &&RuleId| {
            self.used.get(self.binary.origins[rule.index()] as usize) != Some(&false)
        };
        let passed = rules.iter().take_while(is_used).count();
        self.passed[node.index()] += passed;
        rules.get(passed).copied()
    }

    fn mark(&mut self, rule: RuleId) {
        if let Some(used) = self.used.get_mut(self.binary.origins[rule.index()] as usize) {
            *used = true;
        }
    }

    /// Takes the shortest way to a node, and takes unused rules wherever there are any.
    fn sentence_with(&mut self, node: Node, meter: &mut Meter) -> Result<Vec<Letter>, LimitError> {
        let around = self.binary.surroundings(node);
        around.rules.iter().for_each(|&rule| self.mark(rule));
        meter.spend(around.rules.len())?;
        let mut pending: Vec<Node> = [around.before, vec![node], around.after].concat();
        pending.reverse();

        let (grammar, mut word) = (&self.binary.grammar, Vec::new());
        while let Some(node) = pending.pop() {
            let rule = match node.index() < self.binary.named {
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
