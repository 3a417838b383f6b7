//! The grammar with bodies of two symbols at most, in the order in which a table is filled.

use std::ops::Range;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use crate::components::Components;
use crate::multimap::Multimap;
use crate::tables::{Class, Rules, Symbol};

/// An index in [`Plan::kinds`].
pub(super) type Node = u32;

/// About what a plan and its weights take for each rule, symbol and member of a class set.
const BYTES_PER_SYMBOL: u64 = 128;

/// What a node matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Nonterminal(u32),
    /// One step of a class set.
    Leaf(u32),
    /// The beginning of a body and its next symbol. Bodies that begin alike share it.
    Pair(Node, Node),
}

/// A rule of the tables, with its body as one thing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alternative {
    pub(super) rule: u32,
    pub(super) body: Body,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Body {
    Empty,
    /// One step of a class set. It is no leaf, so that a lexicon adds no nodes.
    Step(u32),
    Node(Node),
}

/// A way for `target` to match the same span as `source`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unit {
    pub(super) target: Node,
    pub(super) source: Node,
    pub(super) factor: Factor,
}

/// What a [`Unit`] costs.
#[derive(Clone, Copy, Debug)]
pub(super) enum Factor {
    Rule(u32),
    /// The other half of a pair, matching nothing.
    Empty(Node),
}

/// Rules of weight 0 are left out. A node comes after the sources of its units and after its left
/// child, unless they form a cycle, and the nodes of a cycle are neighbours.
#[derive(Debug)]
pub(super) struct Plan {
    pub(super) kinds: Vec<Kind>,
    /// By nonterminal, if it is in a rule.
    pub(super) nodes: Vec<Option<Node>>,
    /// By node, as they were written.
    pub(super) alternatives: Multimap<Alternative>,
    pub(super) nullable: Vec<bool>,
    /// For each node, the first of those that it is in a cycle of units with.
    pub(super) groups: Vec<Node>,
    /// The nodes, divided into the components of the left-corner relation.
    pub(super) corners: Vec<Range<Node>>,
    /// By right child, the left child and the pair.
    pub(super) pairs: Multimap<(Node, Node)>,
    sets_of_class: Multimap<u32>,
    /// By class set, the nodes that match one step of it, each with its rule unless it is a leaf.
    seeds: Multimap<(Node, Option<u32>)>,
}

impl Plan {
    pub(super) fn new(rules: &Rules, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let members = rules.class_sets.iter().map(Vec::len);
        let size = rules.rules.len() + rules.symbol_sizes().chain(members).sum::<usize>();
        meter.charge(size as u64 * BYTES_PER_SYMBOL)?;
        let draft = Draft::new(rules, meter)?;
        let unordered = Self::unordered(rules, &draft);
        let Order { nodes, groups, corners } = Order::new(&unordered, meter)?;
        Ok(Self { groups, corners, ..Self::unordered(rules, &draft.renumbered(&nodes)) })
    }

    fn unordered(rules: &Rules, draft: &Draft) -> Self {
        let mut nodes = vec![None; rules.nonterminals.len()];
        let (mut pairs, mut seeds) = (Vec::new(), Vec::new());
        for (node, &kind) in (0..).zip(&draft.kinds) {
            match kind {
                Kind::Nonterminal(id) => nodes[id as usize] = Some(node),
                Kind::Leaf(set) => seeds.push((set, (node, None))),
                Kind::Pair(left, right) => pairs.push((right, (left, node))),
            }
        }
        for &(head, Alternative { rule, body }) in &draft.alternatives {
            if let Body::Step(set) = body {
                seeds.push((set, (head, Some(rule))));
            }
        }
        let members = (0..).zip(&rules.class_sets);
        let members = members.flat_map(|(set, classes)| classes.iter().map(move |&one| (one, set)));
        Self {
            kinds: draft.kinds.clone(),
            nodes,
            alternatives: Multimap::in_order(draft.kinds.len(), draft.alternatives.clone()),
            nullable: draft.nullable(),
            groups: Vec::new(),
            corners: Vec::new(),
            pairs: Multimap::new(draft.kinds.len(), pairs),
            sets_of_class: Multimap::new(rules.class_count as usize, members),
            seeds: Multimap::new(rules.class_sets.len(), seeds),
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.kinds.len()
    }

    pub(super) fn kind(&self, node: Node) -> Kind {
        self.kinds[node as usize]
    }

    pub(super) fn is_leaf(&self, node: Node) -> bool {
        matches!(self.kind(node), Kind::Leaf(_))
    }

    pub(super) fn is_nullable(&self, node: Node) -> bool {
        self.nullable[node as usize]
    }

    /// The nodes that match one step of `class` directly, each with its rule unless it is a leaf.
    pub(super) fn seeds(&self, class: Class) -> impl Iterator<Item = (Node, Option<u32>)> {
        self.sets_of_class.of(class).iter().flat_map(|&set| self.seeds.of(set)).copied()
    }

    /// The units that lead to `target`.
    pub(super) fn units(&self, target: Node) -> impl Iterator<Item = Unit> {
        let halves = match self.kind(target) {
            Kind::Pair(left, right) => Some([(left, right), (right, left)]),
            _ => None,
        };
        let halves = halves.into_iter().flatten().filter(|&(_, other)| self.is_nullable(other));
        let halves = halves.map(|(source, other)| (source, Factor::Empty(other)));
        let rules = self.alternatives.of(target).iter().filter_map(|one| match one.body {
            Body::Node(source) => Some((source, Factor::Rule(one.rule))),
            _ => None,
        });
        halves.chain(rules).map(move |(source, factor)| Unit { target, source, factor })
    }

    /// The nodes whose matches a match of `node` can start with.
    fn left_corners(&self, node: Node) -> impl Iterator<Item = Node> {
        let left = match self.kind(node) {
            Kind::Pair(left, _) => Some(left),
            _ => None,
        };
        self.units(node).map(|unit| unit.source).chain(left)
    }
}

/// The nodes and their rules, in any order.
#[derive(Default)]
struct Draft {
    kinds: Vec<Kind>,
    alternatives: Vec<(Node, Alternative)>,
}

impl Draft {
    fn new(rules: &Rules, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let (mut kinds, mut alternatives) = (Vec::new(), Vec::new());
        let mut known = FxHashMap::default();
        let mut node = |kind: Kind| {
            *known.entry(kind).or_insert_with(|| {
                kinds.push(kind);
                kinds.len() as Node - 1
            })
        };
        let mut symbols = Vec::new();
        for (index, rule) in (0..).zip(&rules.rules).filter(|&(at, _)| rules.weight(at) > 0.0) {
            for &symbol in &rule.body {
                match symbol {
                    Symbol::Nonterminal(id) => symbols.push(Kind::Nonterminal(id)),
                    Symbol::Terminal(id) => {
                        symbols
                            .extend(rules.terminals[id as usize].iter().copied().map(Kind::Leaf));
                    }
                }
            }
            meter.spend(1 + symbols.len())?;
            let body = match symbols[..] {
                [] => Body::Empty,
                [Kind::Leaf(set)] => Body::Step(set),
                [first, ref rest @ ..] => {
                    Body::Node(rest.iter().fold(node(first), |left, &next| {
                        let right = node(next);
                        node(Kind::Pair(left, right))
                    }))
                }
            };
            symbols.clear();
            let head = node(Kind::Nonterminal(rule.head));
            alternatives.push((head, Alternative { rule: index, body }));
        }
        Ok(Self { kinds, alternatives })
    }

    /// The same, with the nodes in this order.
    fn renumbered(mut self, order: &[Node]) -> Self {
        let mut places = vec![0; order.len()];
        (0..).zip(order).for_each(|(place, &node)| places[node as usize] = place);
        let place = |node: Node| places[node as usize];
        let kinds = order.iter().map(|&node| match self.kinds[node as usize] {
            Kind::Pair(left, right) => Kind::Pair(place(left), place(right)),
            kind => kind,
        });
        self.kinds = kinds.collect();
        for (head, alternative) in &mut self.alternatives {
            *head = place(*head);
            if let Body::Node(body) = &mut alternative.body {
                *body = place(*body);
            }
        }
        self
    }

    /// The tables know this too, but they count the rules of weight 0.
    fn nullable(&self) -> Vec<bool> {
        let (mut uses, mut found) = (Vec::new(), Vec::new());
        for (node, &kind) in (0..).zip(&self.kinds) {
            if let Kind::Pair(left, right) = kind {
                uses.extend([(left, (node, right)), (right, (node, left))]);
            }
        }
        for &(head, alternative) in &self.alternatives {
            match alternative.body {
                Body::Empty => found.push(head),
                Body::Node(body) => uses.push((body, (head, body))),
                Body::Step(_) => {}
            }
        }
        let uses = Multimap::new(self.kinds.len(), uses);
        let mut nullable = vec![false; self.kinds.len()];
        while let Some(node) = found.pop() {
            if !std::mem::replace(&mut nullable[node as usize], true) {
                let complete = uses.of(node).iter().filter(|&&(_, other)| nullable[other as usize]);
                found.extend(complete.map(|&(user, _)| user));
            }
        }
        nullable
    }
}

/// The order of a [`Plan`]. `groups` and `corners` are in terms of places in `nodes`.
struct Order {
    nodes: Vec<Node>,
    groups: Vec<Node>,
    corners: Vec<Range<Node>>,
}

impl Order {
    fn new(plan: &Plan, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let (count, all) = (plan.node_count(), 0..plan.node_count() as Node);
        let sources = |node| plan.units(node).map(|unit| unit.source);
        let corner = Components::find(count, all.clone(), |node| plan.left_corners(node), meter)?;
        let group = Components::find(count, all.clone(), sources, meter)?;
        let [corner, group] = [corner, group].map(|components| {
            let mut ranks = vec![0; count];
            for (rank, members) in components.iter().enumerate() {
                members.iter().for_each(|&node| ranks[node as usize] = rank);
            }
            ranks
        });
        // A cycle is solved by elimination, which stays sparse if busy nodes go last.
        let mut degrees = vec![0u32; count];
        for Unit { target, source, .. } in all.clone().flat_map(|node| plan.units(node)) {
            degrees[target as usize] += 1;
            degrees[source as usize] += 1;
        }
        let mut nodes = Vec::from_iter(0..count);
        nodes.sort_by_key(|&node| (corner[node], group[node], degrees[node]));
        let (mut groups, mut corners) = (Vec::new(), Vec::new());
        for members in nodes.chunk_by(|&a, &b| corner[a] == corner[b]) {
            corners.push(groups.len() as Node..(groups.len() + members.len()) as Node);
            for members in members.chunk_by(|&a, &b| group[a] == group[b]) {
                groups.resize(groups.len() + members.len(), groups.len() as Node);
            }
        }
        Ok(Self { nodes: nodes.into_iter().map(|node| node as Node).collect(), groups, corners })
    }
}
