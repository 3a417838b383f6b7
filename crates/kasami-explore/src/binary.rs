//! A grammar over letters with no body longer than two, and the shortest way to each of its parts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kasami_grammar::analysis::{Relation, Shortest};
use kasami_grammar::{Grammar, NonterminalId, RuleId, Symbol, Terminal};
use kasami_limits::{LimitError, Meter};
use kasami_recognize::tables::{self, Rules};
use rustc_hash::FxHashMap;

use crate::letters::Letter;
use crate::plain::NO_ORIGIN;

/// A nonterminal of the user's, a set of letters, or the tail of a long body.
pub(crate) type Node = NonterminalId;

/// In place of a length that does not exist, has no bound or is too large to matter.
pub(crate) const ENDLESS: usize = usize::MAX;

/// What a node costs, with its rule and all that is known about it.
const BYTES_PER_NODE: usize = 400;

/// A body is empty, one terminal, or one or two nodes. Its trees match the user's one to one.
pub(crate) struct Binary {
    pub(crate) grammar: Grammar,
    /// The letters of each terminal.
    pub(crate) sets: Vec<Vec<Letter>>,
    /// How many nodes, from the first, are the user's nonterminals.
    pub(crate) named: usize,
    /// For each rule, the index in the grammar of the rule that it begins, or [`NO_ORIGIN`].
    pub(crate) origins: Vec<u32>,
    shortest: Vec<usize>,
    longest: Vec<usize>,
    /// The fewest letters around each node in a sentence, and the place in a body that has them.
    contexts: Vec<(usize, Option<(RuleId, usize)>)>,
}

/// A shortest way from the start to a node.
#[derive(Default)]
pub(crate) struct Surroundings {
    pub(crate) rules: Vec<RuleId>,
    pub(crate) before: Vec<Node>,
    pub(crate) after: Vec<Node>,
}

impl Binary {
    pub(crate) fn new(rules: &Rules, meter: &mut Meter) -> Result<Self, LimitError> {
        let (grammar, origins) = binarize(rules, meter)?;
        let words = Shortest::new(&grammar, |_| 1);
        let length = |node| words.length(node).and_then(|length| length.try_into().ok());
        let shortest = grammar.nonterminals().map(|node| length(node).unwrap_or(ENDLESS)).collect();
        let mut binary = Self {
            sets: rules.class_sets.clone(),
            named: rules.nonterminals.len(),
            origins,
            shortest,
            longest: longest_words(&grammar),
            contexts: vec![(ENDLESS, None); grammar.nonterminals().len()],
            grammar,
        };
        binary.find_contexts();
        Ok(binary)
    }

    pub(crate) fn start(&self) -> Node {
        self.grammar.start()
    }

    pub(crate) fn shortest(&self, node: Node) -> usize {
        self.shortest[node.index()]
    }

    pub(crate) fn longest(&self, node: Node) -> usize {
        self.longest[node.index()]
    }

    /// The fewest letters that a sentence has around the node.
    pub(crate) fn context(&self, node: Node) -> usize {
        self.contexts[node.index()].0
    }

    pub(crate) fn weight(&self, rule: RuleId) -> f64 {
        self.grammar.rule(rule).weight().unwrap_or(1.0)
    }

    pub(crate) fn vanishes(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|node| self.shortest(node) == 0)
    }

    pub(crate) fn surroundings(&self, mut node: Node) -> Surroundings {
        let mut found = Surroundings::default();
        while let Some((id, place)) = self.contexts[node.index()].1 {
            let rule = self.grammar.rule(id);
            found.rules.push(id);
            found.before.extend(nodes(&rule.body()[..place]));
            found.after.extend(nodes(&rule.body()[place + 1..]));
            node = rule.head();
        }
        found.before.reverse();
        found
    }

    /// Adds a shortest word of a node to `word`. The `words` must be of this grammar.
    pub(crate) fn append_shortest(
        &self,
        words: &Shortest,
        node: Node,
        word: &mut Vec<Letter>,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        meter
            .ensure_room(word.len().saturating_add(self.shortest(node)), 4 * size_of::<Letter>())?;
        let steps = words.word(node, u64::MAX).expect("a useful node has a word");
        word.extend(steps.iter().map(|set| self.sets[set.index()][0]));
        meter.spend(1 + steps.len())
    }

    fn find_contexts(&mut self) {
        self.contexts[self.grammar.start().index()].0 = 0;
        let mut nearest = BinaryHeap::from([Reverse((0, self.start()))]);
        while let Some(Reverse((length, head))) = nearest.pop() {
            if length > self.context(head) {
                continue;
            }
            for &id in self.grammar.rules_of(head) {
                let body = self.grammar.rule(id).body();
                for (place, node) in nodes(body).enumerate() {
                    let beside = nodes(body).nth(1 - place).map_or(0, |node| self.shortest(node));
                    let around = length.saturating_add(beside).min(ENDLESS - 1);
                    if around < self.context(node) {
                        self.contexts[node.index()] = (around, Some((id, place)));
                        nearest.push(Reverse((around, node)));
                    }
                }
            }
        }
    }
}

pub(crate) fn nodes(body: &[Symbol]) -> impl DoubleEndedIterator<Item = Node> {
    body.iter().filter_map(|symbol| symbol.nonterminal())
}

fn binarize(rules: &Rules, meter: &mut Meter) -> Result<(Grammar, Vec<u32>), LimitError> {
    let mut grammar = Grammar::new("start");
    for _ in 1..rules.nonterminals.len() {
        grammar.add_numbered("named");
    }
    grammar.set_start(Node::from_index(rules.starts[0] as usize));
    let mut steps = Vec::new();
    for set in 0..rules.class_sets.len() {
        let terminal = grammar.add_terminal(Terminal::literal(&set.to_string()));
        let step = grammar.add_numbered("step");
        grammar.add_rule(step, [terminal.into()], None);
        steps.push(step);
    }

    let (mut tails, mut origins) = (FxHashMap::default(), Vec::new());
    for (index, rule) in (0..).zip(&rules.rules) {
        let mut body = Vec::new();
        for &symbol in &rule.body {
            match symbol {
                tables::Symbol::Nonterminal(id) => body.push(Node::from_index(id as usize)),
                tables::Symbol::Terminal(id) => {
                    body.extend(
                        rules.terminals[id as usize].iter().map(|&set| steps[set as usize]),
                    );
                }
            }
            meter.ensure_room(grammar.rules().len() + body.len(), BYTES_PER_NODE)?;
        }
        meter.spend(1 + body.len())?;
        while let [_, .., left, right] = body[..] {
            body.truncate(body.len() - 2);
            body.push(*tails.entry((left, right)).or_insert_with(|| {
                let tail = grammar.add_numbered("tail");
                grammar.add_rule(tail, [left.into(), right.into()], None);
                tail
            }));
        }
        let head = Node::from_index(rule.head as usize);
        let id = grammar.add_rule(head, body.into_iter().map(Symbol::from), None);
        if !rules.weights.is_empty() {
            grammar.set_weight(id, rules.weight(index));
        }
        origins.resize(id.index(), NO_ORIGIN);
        origins.push(rule.origin);
    }
    origins.resize(grammar.rules().len(), NO_ORIGIN);
    Ok((grammar, origins))
}

fn longest_words(grammar: &Grammar) -> Vec<usize> {
    let mut longest = vec![0usize; grammar.nonterminals().len()];
    for members in Relation::uses(grammar).components() {
        let (mut length, mut grows, mut doubles) = (0, false, false);
        for body in members.iter().flat_map(|&head| grammar.bodies(head)) {
            // The members themselves still count as 0.
            let lengths = body.iter().map(|s| s.nonterminal().map_or(1, |id| longest[id.index()]));
            let outside = lengths.fold(0, usize::saturating_add);
            let inside = nodes(body).filter(|node| members.binary_search(node).is_ok()).count();
            length = length.max(outside);
            grows |= inside == 1 && outside > 0;
            doubles |= inside == 2;
        }
        let length = if grows || (doubles && length > 0) { ENDLESS } else { length };
        members.iter().for_each(|node| longest[node.index()] = length);
    }
    longest
}
