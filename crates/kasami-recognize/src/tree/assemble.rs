//! From a leftmost derivation to a tree with spans and without helpers.

use std::ops::Range;
use std::sync::Arc;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::input::Input;
use super::node::Tree;
use super::records::{Kind, Label, Part, Record};
use crate::tables::{Rules, Symbol};

/// The rules of a tree, parents before children.
#[derive(Debug, Default)]
pub(crate) struct Derivation {
    pub(crate) rules: Vec<u32>,
    /// The index in `rules` of the first that had a choice, of alternative or of division.
    pub(crate) split: Option<usize>,
}

impl Derivation {
    /// Notes that the newest rule had a choice.
    pub(crate) fn note_split(&mut self) {
        self.split.get_or_insert(self.rules.len() - 1);
    }
}

/// The tree of `input` that a derivation describes.
pub(crate) fn assemble<'a>(
    rules: &'a Rules,
    input: &Input<'a>,
    derivation: &Derivation,
    meter: &mut Meter<'_>,
) -> Result<Tree<'a>, LimitError> {
    let Preorder { nodes, split } = Preorder::new(rules, input, derivation, true, meter)?;
    let (mut parts, mut shapes) = (Vec::new(), FxHashMap::default());
    let last = nodes.len() as u32 - 1;
    let record = |(index, Flat { label, span, size }): (usize, Flat)| {
        let shape = *shapes.entry(label).or_insert_with(|| {
            parts.push(Part::alone(label));
            parts.len() as u32 - 1
        });
        match size {
            1 => Record::new(Kind::Shape, shape, span.start, span.end),
            _ => Record::new(Kind::Inner, shape, span.start, last + 1 - index as u32 - size),
        }
    };
    // A record is no larger than a node, so this takes place in the same memory.
    let mut records: Vec<Record> = nodes.into_iter().enumerate().map(record).collect();
    records.reverse();
    Ok(Tree::new(rules, input, (records, Arc::new(parts)), split.map(|index| (last - index, 0))))
}

/// A node, which its descendants follow.
pub(crate) struct Flat {
    pub(crate) label: Label,
    pub(crate) span: Range<u32>,
    /// How many nodes its subtree has.
    pub(crate) size: u32,
}

/// The nodes that a derivation shows, parents first.
pub(crate) struct Preorder {
    pub(crate) nodes: Vec<Flat>,
    /// The node that holds the split. It is `None` too if that is in a helper at the top.
    pub(crate) split: Option<u32>,
}

/// A rule whose body is being filled in.
struct Open {
    rule: u32,
    /// How many symbols of the body are done.
    done: u32,
    /// The position at which it began.
    position: u32,
    is_shown: bool,
    /// Its node or, if it is a helper's, that of the rule it is part of.
    node: Option<u32>,
}

impl Preorder {
    /// Without `shows_root`, a helper at the top leaves several trees side by side, or none.
    pub(crate) fn new(
        rules: &Rules,
        input: &Input<'_>,
        derivation: &Derivation,
        shows_root: bool,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        let (mut nodes, mut open) = (Vec::new(), Vec::<Open>::new());
        let sizes = derivation.rules.iter().map(|&rule| size(rules, rule));
        meter.reserve(&mut nodes, 1 + sizes.sum::<usize>())?;
        let (mut position, mut split) = (0, None);
        for (index, &rule) in derivation.rules.iter().enumerate() {
            meter.tick()?;
            let is_shown = is_shown(rules, rule) || index == 0 && shows_root;
            let mut node = open.last().and_then(|parent| parent.node);
            if is_shown {
                let at = input.end_before(position);
                let empty = Flat { label: Label::of_rule(rules, rule), span: at..at, size: 1 };
                node = Some(meter.push(&mut nodes, empty)?);
            }
            if derivation.split == Some(index) {
                split = node;
            }
            meter.push(&mut open, Open { rule, done: 0, position, is_shown, node })?;
            // Go on to the next nonterminal, which the next rule rewrites.
            while let Some(top) = open.last_mut() {
                top.done += 1;
                match rules.rules[top.rule as usize].body.get(top.done as usize - 1) {
                    Some(Symbol::Nonterminal(_)) => break,
                    Some(&Symbol::Terminal(terminal)) => {
                        let (label, start) =
                            (Label::of_terminal(terminal), input.start_at(position));
                        let steps = rules.terminals[terminal as usize].iter();
                        position = steps.fold(position, |position, _| input.after(position));
                        let span = start..input.end_before(position);
                        meter.push(&mut nodes, Flat { label, span, size: 1 })?;
                    }
                    None => {
                        if let Some(index) = top.node.filter(|_| top.is_shown) {
                            let size = nodes.len() as u32 - index;
                            let own = &mut nodes[index as usize];
                            own.size = size;
                            if top.position < position {
                                own.span = input.start_at(top.position)..input.end_before(position);
                            }
                        }
                        open.pop();
                    }
                }
            }
        }
        meter.release(open);
        keep_inside_parents(&mut nodes);
        Ok(Self { nodes, split })
    }
}

fn is_shown(rules: &Rules, rule: u32) -> bool {
    !rules.nonterminals[rules.rules[rule as usize].head as usize].helper
}

/// How many nodes a rule adds to a tree.
fn size(rules: &Rules, rule: u32) -> usize {
    let body = &rules.rules[rule as usize].body;
    let leaves = body.iter().filter(|symbol| matches!(symbol, Symbol::Terminal(_))).count();
    leaves + usize::from(is_shown(rules, rule))
}

/// Among words, an empty node at the start of its parent was placed before the space between.
/// Only such a node starts before the node that precedes it.
fn keep_inside_parents(nodes: &mut [Flat]) {
    let mut start = 0;
    for node in nodes {
        if node.span.start < start {
            node.span = start..start;
        }
        start = node.span.start;
    }
}
