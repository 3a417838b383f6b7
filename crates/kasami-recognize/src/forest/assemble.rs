//! From a leftmost derivation to a tree with spans and without helpers.

use kasami_limits::LimitError;

use super::tree::{LEAF, Record};
use super::{Forest, Tree};
use crate::meter::Meter;
use crate::tables::{Rule, Rules, Symbol};

/// A rule whose body is being filled in.
struct Open {
    rule: u32,
    /// How many symbols of the body are done.
    done: u32,
    /// Its record or, if it is a helper's, that of the rule it is part of.
    record: u32,
}

/// The tree whose rules are `derivation`. `split` is the index there of the first with a choice.
pub(super) fn assemble<'a>(
    forest: &Forest<'a>,
    derivation: &[u32],
    split: Option<usize>,
    meter: &mut Meter<'_>,
) -> Result<Tree<'a>, LimitError> {
    let Forest { rules, input, .. } = forest;
    let rule_at = |index: u32| &rules.rules[index as usize];
    let shown = |rule: &Rule| !rules.nonterminals[rule.head as usize].helper;
    let (mut records, mut open) = (Vec::new(), Vec::<Open>::new());
    meter.reserve(
        &mut records,
        1 + derivation.iter().map(|&rule| size(rules, rule)).sum::<usize>(),
    )?;
    let (mut position, mut split_record) = (0, None);
    for (index, &rule) in derivation.iter().enumerate() {
        meter.tick()?;
        let record = match open.last() {
            Some(parent) if !shown(rule_at(rule)) => parent.record,
            _ => meter.push(&mut records, Record { rule, span: position..position, after: 0 })?,
        };
        if split == Some(index) {
            split_record = Some(record);
        }
        meter.push(&mut open, Open { rule, done: 0, record })?;
        // Go on to the next nonterminal, which the next rule rewrites.
        while let Some(top) = open.last_mut() {
            top.done += 1;
            match rule_at(top.rule).body.get(top.done as usize - 1) {
                Some(Symbol::Nonterminal(_)) => break,
                Some(&Symbol::Terminal(terminal)) => {
                    let start = position;
                    position += rules.terminals[terminal as usize].len() as u32;
                    let (span, after) = (input.span(start..position), records.len() as u32 + 1);
                    meter.push(&mut records, Record { rule: LEAF, span, after })?;
                }
                None => {
                    let (rule, record) = (top.rule, top.record as usize);
                    open.pop();
                    if shown(rule_at(rule)) || open.is_empty() {
                        records[record].span = input.span(records[record].span.start..position);
                        records[record].after = records.len() as u32;
                    }
                }
            }
        }
    }
    keep_inside_parents(&mut records);
    Ok(Tree::new(rules, input.bytes, records, split_record))
}

/// How many records a rule adds to a tree.
fn size(rules: &Rules, rule: u32) -> usize {
    let Rule { head, body, .. } = &rules.rules[rule as usize];
    let leaves = body.iter().filter(|symbol| matches!(symbol, Symbol::Terminal(_))).count();
    leaves + usize::from(!rules.nonterminals[*head as usize].helper)
}

/// Among words, an empty node at the start of its parent was placed before the space between.
/// Only such a node starts before the record that precedes it.
fn keep_inside_parents(records: &mut [Record]) {
    let mut start = 0;
    for record in records {
        if record.span.start < start {
            record.span = start..start;
        }
        start = record.span.start;
    }
}
