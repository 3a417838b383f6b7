//! The grammar with at most two symbols in a body, and without the empty word.
//!
//! Bodies are split from the left, so only the user's symbols are right children. Empty rules
//! become unit rules, and those stay as they are, which keeps the size linear (Lange and Leiß).

use kasami_limits::{Budget, Limit, LimitError, Meter};
use rustc_hash::FxHashMap;

use crate::components::Components;
use crate::multimap::Multimap;
use crate::tables::{Class, Rule, Rules, Symbol};

/// A nonterminal, a set of classes (a leaf), or a part of a body.
pub(super) type Node = u32;

/// A longer terminal is spelled once, not in each body that has it.
const MOST_STEPS_INLINE: usize = 16;
/// A generous estimate of what a symbol in a body takes, until the plan is made.
const BYTES_PER_SYMBOL: u64 = 200;

/// A rule `head → left right`, as its left child lists it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    pub(super) right: Node,
    pub(super) head: Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// One step of the input.
    Leaf,
    /// Matches that all have this many steps.
    Fixed(u32),
    /// `T → X | X T`, and no other rule.
    Repetition,
    Other,
}

impl Shape {
    pub(super) fn length(self) -> Option<u32> {
        match self {
            Self::Leaf => Some(1),
            Self::Fixed(length) => Some(length),
            Self::Repetition | Self::Other => None,
        }
    }
}

/// A node stands for its matches that are not empty. Cycles aside, it has a higher number than
/// the nodes that its rules start with.
#[derive(Debug)]
pub(super) struct Binary {
    pub(super) shapes: Vec<Shape>,
    pub(super) nullable: Vec<bool>,
    /// For each node, the heads of the unit rules that have it as their body.
    pub(super) units: Multimap<Node>,
    /// For each node, the rules that have it as their left child.
    pub(super) pairs: Multimap<Pair>,
    /// For each node, the nodes that its rules start with.
    pub(super) corners: Multimap<Node>,
    /// For each class, the leaves that match it.
    leaves: Multimap<Node>,
    /// The node of each nonterminal.
    nodes: Vec<Node>,
}

impl Binary {
    pub(super) fn new(rules: &Rules, budget: &Budget<'_>) -> Result<Self, LimitError> {
        let size = rules.symbol_sizes().map(|size| size.min(MOST_STEPS_INLINE)).sum::<usize>()
            + rules.terminals.iter().map(Vec::len).sum::<usize>()
            + rules.nonterminals.len();
        budget.ensure(Limit::Memory, size as u64 * BYTES_PER_SYMBOL)?;

        let mut builder = Builder::new(rules);
        for alternatives in rules.rules.chunk_by(|a, b| a.head == b.head) {
            builder.add_nonterminal(alternatives, budget)?;
        }
        budget.check()?;
        builder.finish(budget)
    }

    pub(super) fn node_count(&self) -> usize {
        self.shapes.len()
    }

    pub(super) fn node_of(&self, nonterminal: u32) -> Node {
        self.nodes[nonterminal as usize]
    }

    pub(super) fn class_count(&self) -> Class {
        self.leaves.key_count() as Class
    }

    #[inline(always)]
    pub(super) fn leaves(&self, class: Class) -> &[Node] {
        self.leaves.of(class)
    }
}

/// Numbers the nonterminals first, then the class sets, then the nodes that it makes.
struct Builder<'a> {
    rules: &'a Rules,
    shapes: Vec<Shape>,
    nullable: Vec<bool>,
    units: Vec<(Node, Node)>,
    pairs: Vec<(Node, Pair)>,
    joined: FxHashMap<(Node, Node), Node>,
    long_terminals: FxHashMap<u32, Node>,
}

impl<'a> Builder<'a> {
    fn new(rules: &'a Rules) -> Self {
        let nonterminals = rules.nonterminals.iter().map(|known| (Shape::Other, known.nullable));
        let leaves = rules.class_sets.iter().map(|_| (Shape::Leaf, false));
        let (shapes, nullable) = nonterminals.chain(leaves).unzip();
        let (joined, long_terminals) = Default::default();
        Self { rules, shapes, nullable, units: vec![], pairs: vec![], joined, long_terminals }
    }

    /// Rows are filled from the last position back, which suits right recursion: it takes over
    /// a finished row, where left recursion would grow a row one match at a time. So
    /// `A → A x | A y` becomes `A → A T` with `T = (x | y)+`. And `A → x A | y A` becomes
    /// `A → (x | y) A`, the one rule from which the plan learns which rows of `A` contain others.
    fn add_nonterminal(&mut self, rules: &[Rule], budget: &Budget<'_>) -> Result<(), LimitError> {
        let head = rules[0].head;
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for rule in rules {
            if rule.origin % 1024 == 1023 {
                budget.check()?;
            }
            match &self.spell(&rule.body)[..] {
                [only] if *only == head => {}
                [rest @ .., last] if *last == head => before.push(rest.to_vec()),
                [first, rest @ ..] if *first == head => after.push(rest.to_vec()),
                body => self.add_rule(head, body),
            }
        }
        if let Some(before) = self.choice(&before) {
            self.add_pair(head, before, head);
        }
        if let Some(after) = self.choice(&after) {
            let repetition = self.add_node(Shape::Repetition, self.nullable[after as usize]);
            self.units.push((after, repetition));
            self.add_pair(repetition, after, repetition);
            self.add_pair(head, head, repetition);
        }
        Ok(())
    }

    fn spell(&mut self, body: &[Symbol]) -> Vec<Node> {
        let (rules, mut nodes) = (self.rules, Vec::with_capacity(body.len()));
        for &symbol in body {
            let id = match symbol {
                Symbol::Terminal(id) => id,
                Symbol::Nonterminal(id) => {
                    nodes.push(id);
                    continue;
                }
            };
            let steps = &rules.terminals[id as usize];
            let leaves = steps.iter().map(|set| rules.nonterminals.len() as Node + set);
            if steps.len() <= MOST_STEPS_INLINE {
                nodes.extend(leaves);
                continue;
            }
            let known = self.long_terminals.get(&id).copied();
            let node = known.unwrap_or_else(|| self.sequence(&leaves.collect::<Vec<_>>()));
            self.long_terminals.insert(id, node);
            nodes.push(node);
        }
        nodes
    }

    fn add_node(&mut self, shape: Shape, nullable: bool) -> Node {
        self.shapes.push(shape);
        self.nullable.push(nullable);
        self.shapes.len() as Node - 1
    }

    fn add_rule(&mut self, head: Node, body: &[Node]) {
        match *body {
            [] => {}
            [only] => self.units.push((only, head)),
            [ref rest @ .., last] => {
                let left = self.sequence(rest);
                self.add_pair(head, left, last);
            }
        }
    }

    fn add_pair(&mut self, head: Node, left: Node, right: Node) {
        self.pairs.push((left, Pair { right, head }));
        for (kept, dropped) in [(left, right), (right, left)] {
            if self.nullable[dropped as usize] && kept != head {
                self.units.push((kept, head));
            }
        }
    }

    /// The node for a body that is not empty. Bodies that start alike share nodes.
    fn sequence(&mut self, body: &[Node]) -> Node {
        body[1..].iter().fold(body[0], |left, &right| {
            if let Some(&known) = self.joined.get(&(left, right)) {
                return known;
            }
            let node = self.add_node_like(&[[left, right]]);
            self.add_pair(node, left, right);
            self.joined.insert((left, right), node);
            node
        })
    }

    /// The node for any of `bodies`.
    fn choice(&mut self, bodies: &[Vec<Node>]) -> Option<Node> {
        if bodies.len() < 2 {
            return Some(self.sequence(bodies.first()?));
        }
        let node = self.add_node_like(bodies);
        bodies.iter().for_each(|body| self.add_rule(node, body));
        Some(node)
    }

    /// A node without rules that has the shape of the choice between `bodies`.
    fn add_node_like(&mut self, bodies: &[impl AsRef<[Node]>]) -> Node {
        let nodes = || bodies.iter().map(|body| body.as_ref().iter().map(|&node| node as usize));
        let nullable = nodes().any(|mut body| body.all(|node| self.nullable[node]));
        let lengths = nodes().map(|body| body.map(|node| self.shapes[node].length()).sum());
        let length = lengths.reduce(|a: Option<u32>, b| a.filter(|_| a == b)).flatten();
        self.add_node(length.map_or(Shape::Other, Shape::Fixed), nullable)
    }

    fn finish(self, budget: &Budget<'_>) -> Result<Binary, LimitError> {
        let count = self.shapes.len();
        let units = self.units.iter().map(|&(body, head)| (head, body));
        let corners = units.chain(self.pairs.iter().map(|&(left, pair)| (pair.head, left)));
        let (children, meter) =
            (Multimap::new(count, corners.clone()), &mut Meter::new(budget.limits(), 0));
        let children_of = |node| children.of(node).iter().copied();
        let order = Components::find(count, 0..count as Node, children_of, meter)?.order;
        let mut numbers = vec![0; count];
        (0..).zip(&order).for_each(|(number, &node)| numbers[node as usize] = number);

        let new = |node: Node| numbers[node as usize];
        let both = |(a, b)| (new(a), new(b));
        let pair = |&(left, Pair { right, head }): &(Node, Pair)| {
            (new(left), Pair { right: new(right), head: new(head) })
        };
        let (nonterminals, leaves) = numbers.split_at(self.rules.nonterminals.len());
        let members = self.rules.class_sets.iter().zip(leaves);
        let members = members.flat_map(|(set, &leaf)| set.iter().map(move |&class| (class, leaf)));
        Ok(Binary {
            shapes: order.iter().map(|&node| self.shapes[node as usize]).collect(),
            nullable: order.iter().map(|&node| self.nullable[node as usize]).collect(),
            units: Multimap::new(count, self.units.iter().copied().map(both)),
            pairs: Multimap::new(count, self.pairs.iter().map(pair)),
            corners: Multimap::new(count, corners.map(both)),
            leaves: Multimap::new(self.rules.class_count as usize, members),
            nodes: nonterminals.to_vec(),
        })
    }
}
