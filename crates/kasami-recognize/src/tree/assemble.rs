//! From a leftmost derivation to a tree with spans and without helpers.

use std::sync::Arc;

use kasami_limits::{LimitError, Meter};

use super::input::Input;
use super::node::Tree;
use super::records::{Cursor, Kind, Label, Record};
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
    let Preorder { mut records, split } = Preorder::new(rules, input, derivation, true, meter)?;
    let count = records.len() as u32;
    records.reverse();
    for record in records.iter_mut().filter(|record| record.kind() == Kind::Inner) {
        record.link = count - 1 - record.link;
    }
    let split = split.map(|index| Cursor::at(count - index));
    Ok(Tree::new(rules, input, (records, Arc::default()), split))
}

/// One record for each node, parents first.
pub(crate) struct Preorder {
    pub(crate) records: Vec<Record>,
    /// The record that holds the split. It is `None` too if that is in a helper at the top.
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
    /// Its record or, if it is a helper's, that of the rule it is part of.
    record: Option<u32>,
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
        let (mut records, mut open) = (Vec::new(), Vec::<Open>::new());
        let sizes = derivation.rules.iter().map(|&rule| size(rules, rule));
        meter.reserve(&mut records, 1 + sizes.sum::<usize>())?;
        let (mut position, mut split) = (0, None);
        for (index, &rule) in derivation.rules.iter().enumerate() {
            meter.tick()?;
            let is_shown = is_shown(rules, rule) || index == 0 && shows_root;
            let mut record = open.last().and_then(|parent| parent.record);
            if is_shown {
                let at = input.end_before(position);
                let empty = Record::node(Kind::Childless, Label::of_rule(rule), at, at);
                record = Some(meter.push(&mut records, empty)?);
            }
            if derivation.split == Some(index) {
                split = record;
            }
            meter.push(&mut open, Open { rule, done: 0, position, is_shown, record })?;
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
                        let end = input.end_before(position);
                        meter
                            .push(&mut records, Record::node(Kind::Childless, label, start, end))?;
                    }
                    None => {
                        let last = records.len().saturating_sub(1) as u32;
                        if let Some(own) = top.record.filter(|&own| top.is_shown && own < last) {
                            let own = &mut records[own as usize];
                            if top.position < position {
                                own.start = input.start_at(top.position);
                            }
                            *own = Record::node(Kind::Inner, own.label(), own.start, last);
                        }
                        open.pop();
                    }
                }
            }
        }
        meter.release(open);
        keep_inside_parents(&mut records);
        Ok(Self { records, split })
    }
}

fn is_shown(rules: &Rules, rule: u32) -> bool {
    !rules.nonterminals[rules.rules[rule as usize].head as usize].helper
}

/// How many records a rule adds to a tree.
fn size(rules: &Rules, rule: u32) -> usize {
    let body = &rules.rules[rule as usize].body;
    let leaves = body.iter().filter(|symbol| matches!(symbol, Symbol::Terminal(_))).count();
    leaves + usize::from(is_shown(rules, rule))
}

/// Among words, an empty node at the start of its parent was placed before the space between.
/// Only such a node starts before the record that precedes it.
fn keep_inside_parents(records: &mut [Record]) {
    let mut start = 0;
    for record in records {
        if record.start < start {
            record.start = start;
            if record.kind() == Kind::Childless {
                record.link = start;
            }
        }
        start = record.start;
    }
}
