//! The grammar with at most two symbols in a body, and without the empty word.
//!
//! Bodies are split from the left, so only the user's symbols are right children. Empty rules
//! become unit rules, and those stay as they are, which keeps the size linear (Lange and Leiß).

use kasami_limits::{Budget, Limit, LimitError, Meter};
use rustc_hash::FxHashMap;

use crate::components::Components;
use crate::multimap::Multimap;
use crate::next_step::NextStep;
use crate::tables::{Class, Rule, Rules, Symbol};

/// A nonterminal, a set of classes (a leaf), or a part of a body.
pub(super) type Node = u32;

/// A longer terminal is spelled once, not in each body that has it.
const MOST_STEPS_INLINE: usize = 16;
/// A generous estimate of what a symbol in a body takes, until the plan is made.
const BYTES_PER_SYMBOL: u64 = 240;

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
    /// For each node that owns bodies, the steps of terminals that those can start with.
    pub(super) first_steps: Multimap<NextStep>,
    /// For each beginning of a body, the step of a terminal that comes next, and the body's owner.
    /// Bodies share their beginnings, so only the owner tells which of them are in use.
    pub(super) steps_after: Multimap<(Node, NextStep)>,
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

    #[inline(always)]
    pub(super) fn leaves(&self, class: Class) -> &[Node] {
        self.leaves.of(class)
    }
}

/// An element of a body, and what it stands for if it is a leaf.
type Element = (Node, Option<NextStep>);

/// Numbers the nonterminals first, then the class sets, then the nodes that it makes.
struct Builder<'a> {
    rules: &'a Rules,
    shapes: Vec<Shape>,
    nullable: Vec<bool>,
    units: Vec<(Node, Node)>,
    pairs: Vec<(Node, Pair)>,
    joined: FxHashMap<(Node, Node), Node>,
    long_terminals: FxHashMap<u32, Node>,
    first_steps: Vec<(Node, NextStep)>,
    steps_after: Vec<(Node, (Node, NextStep))>,
}

impl<'a> Builder<'a> {
    fn new(rules: &'a Rules) -> Self {
        let nonterminals = rules.nonterminals.iter().map(|known| (Shape::Other, known.nullable));
        let leaves = rules.class_sets.iter().map(|_| (Shape::Leaf, false));
        let (shapes, nullable) = nonterminals.chain(leaves).unzip();
        let (units, pairs, joined, long_terminals, first_steps, steps_after) = Default::default();
        Self {
            rules,
            shapes,
            nullable,
            units,
            pairs,
            joined,
            long_terminals,
            first_steps,
            steps_after,
        }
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
                [(only, _)] if *only == head => {}
                [rest @ .., (last, _)] if *last == head => before.push(rest.to_vec()),
                [(first, _), rest @ ..] if *first == head => after.push(rest.to_vec()),
                body => self.add_body(head, body),
            }
        }
        if let Some(choice) = self.choice(&before) {
            self.add_pair(head, choice, head);
            before.iter().for_each(|body| self.index_steps(head, body));
        }
        if let Some(choice) = self.choice(&after) {
            let repetition = self.add_node(Shape::Repetition, self.nullable[choice as usize]);
            self.units.push((choice, repetition));
            self.add_pair(repetition, choice, repetition);
            self.add_pair(head, head, repetition);
            after.iter().for_each(|body| self.index_steps(repetition, body));
        }
        Ok(())
    }

    fn spell(&mut self, body: &[Symbol]) -> Vec<Element> {
        let (rules, mut elements) = (self.rules, Vec::with_capacity(body.len()));
        let leaf = |step: NextStep| (rules.nonterminals.len() as Node + step.set, Some(step));
        for &symbol in body {
            match symbol {
                Symbol::Nonterminal(id) => elements.push((id, None)),
                Symbol::Terminal(id) => {
                    let leaves = NextStep::of_terminal(id, rules).map(leaf);
                    match rules.terminals[id as usize].len() {
                        ..=MOST_STEPS_INLINE => elements.extend(leaves),
                        _ => elements.push((self.long_terminal(id, leaves), None)),
                    }
                }
            }
        }
        elements
    }

    fn long_terminal(&mut self, id: u32, leaves: impl Iterator<Item = Element>) -> Node {
        if let Some(&known) = self.long_terminals.get(&id) {
            return known;
        }
        let body = Vec::from_iter(leaves);
        let node = self.add_node(Shape::Fixed(body.len() as u32), false);
        self.add_body(node, &body);
        self.long_terminals.insert(id, node);
        node
    }

    fn add_body(&mut self, head: Node, body: &[Element]) {
        self.add_rule(head, &nodes_of(body));
        self.index_steps(head, body);
    }

    /// Notes the leaves of a body that is added, and that starts wherever `owner` is predicted.
    fn index_steps(&mut self, owner: Node, body: &[Element]) {
        let mut left: Option<Node> = None;
        for (index, &(node, step)) in body.iter().enumerate() {
            if let Some(step) = step {
                self.steps_after.extend(left.map(|left| (left, (owner, step))));
                if left.is_none_or(|left| self.nullable[left as usize]) {
                    self.first_steps.push((owner, step));
                }
            }
            if index + 1 < body.len() {
                left = Some(left.map_or(node, |left| self.joined[&(left, node)]));
            }
        }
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
    fn choice(&mut self, bodies: &[Vec<Element>]) -> Option<Node> {
        let bodies: Vec<_> = bodies.iter().map(|body| nodes_of(body)).collect();
        if bodies.len() < 2 {
            return Some(self.sequence(bodies.first()?));
        }
        let node = self.add_node_like(&bodies);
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
            first_steps: Multimap::new(
                count,
                self.first_steps.iter().map(|&(owner, step)| (new(owner), step)),
            ),
            steps_after: Multimap::new(
                count,
                self.steps_after
                    .iter()
                    .map(|&(left, (owner, step))| (new(left), (new(owner), step))),
            ),
            leaves: Multimap::new(self.rules.class_count as usize, members),
            nodes: nonterminals.to_vec(),
        })
    }
}

fn nodes_of(body: &[Element]) -> Vec<Node> {
    body.iter().map(|&(node, _)| node).collect()
}
