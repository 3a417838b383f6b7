//! Goes back through a log, and writes the records of the first tree.

use std::ops::Range;

use kasami_limits::{LimitError, Meter};

use super::cache::Cache;
use super::log::Entry;
use super::router::Router;
use super::routes::{NONE, Open, Routes, Split, Target};
use super::writer::Obstacle;
use crate::forest::layout::Layout;
use crate::tree::{Input, Kind, Positions, Raw, Record, Steps, Tree};
use crate::vector::prefer_huge_pages;

/// The first tree, or `None` if it meets a cycle.
pub(super) fn trace<'a>(
    cache: &Cache,
    routes: &mut Routes,
    layout: Layout<'a>,
    input: &Input<'a>,
    log: &[Entry],
    meter: &mut Meter<'_>,
) -> Result<Option<Tree<'a>>, LimitError> {
    routes.cover(cache.transitions.all());
    let mut router = Router::new(cache, layout, log);
    let mut trace = Trace {
        records: Vec::new(),
        open: Vec::new(),
        entry: log.len() - 1,
        position: input.end(),
        target: Target::scanned(0),
        split: None,
        split_below: 0,
    };
    meter.reserve(&mut trace.records, log.len() + log.len() / 2)?;
    prefer_huge_pages(&mut trace.records);
    loop {
        let is_done = match &input.steps {
            Steps::Raw(_) => trace.follow(routes, log, &Raw::new(input), meter)?,
            Steps::Listed(listed) => trace.follow(routes, log, listed, meter)?,
        };
        if is_done {
            let nodes = (trace.records, routes.shapes.parts.clone());
            return Ok(Some(Tree::new(layout.rules, input, nodes, trace.split)));
        }
        trace.target = match router.find(routes, trace.entry, trace.target, meter) {
            Ok(route) => Target::of_route(route),
            Err(Obstacle::Cycle) => return Ok(None),
            Err(Obstacle::Limit(error)) => return Err(error),
        };
    }
}

struct Trace {
    records: Vec<Record>,
    open: Vec<Open>,
    /// The entry of the log that covers `position`.
    entry: usize,
    position: u32,
    target: Target,
    /// A record and a part in it. Each split that is found is earlier than those before.
    split: Option<(u32, u32)>,
    /// A split in a helper counts for the innermost shown rule among the first so many open ones.
    split_below: usize,
}

impl Trace {
    /// Goes on to the start of the input, or to an item whose route is not known.
    #[inline(never)]
    fn follow<P: Positions>(
        &mut self,
        routes: &Routes,
        log: &[Entry],
        input: &P,
        meter: &mut Meter<'_>,
    ) -> Result<bool, LimitError> {
        let (mut records, mut open) =
            (std::mem::take(&mut self.records), std::mem::take(&mut self.open));
        let Self { mut entry, mut position, mut target, .. } = *self;
        let mut entry_start = log[entry].start(position);
        let at = |range: &Range<u32>| range.start as usize..range.end as usize;
        // The records from here on may be joined into runs, as no rule or split lies between them.
        let mut joinable = records.len();
        let is_done = loop {
            while target == Target::RULE_START {
                let rule = open.pop().expect("the root leads to the start of the input");
                let holds_helper = open.len() < self.split_below;
                if (rule.split != NONE) | holds_helper {
                    let part = rule.split.min(if holds_helper { rule.innermost } else { NONE });
                    self.split = Some((records.len() as u32, part));
                    self.split_below = if rule.shape == NONE { open.len() } else { 0 };
                }
                if rule.shape != NONE {
                    let start = input.start_at(position);
                    if P::HAS_GAPS {
                        keep_inside(&mut records[rule.last as usize..], start);
                    }
                    meter.push(
                        &mut records,
                        Record::new(Kind::Inner, rule.shape, start, rule.last),
                    )?;
                }
                target = rule.then;
            }
            if position < entry_start {
                entry -= 1;
                entry_start = log[entry].start(position);
                if entry.is_multiple_of(1 << 10) {
                    meter.spend(1 << 12)?;
                }
            }
            let route =
                target.route().unwrap_or_else(|| routes.of_item(log[entry].transition(), target));
            let Some(route) = routes.routes.get(route as usize) else {
                break target == Target::DONE;
            };

            let first = records.len() as u32;
            if route.marks {
                let rule = open.last_mut().expect("an item is in a rule");
                rule.split = rule.split.min(rule.innermost);
            }
            if let Some(split) = route.split {
                joinable = records.len() + 1 + route.right.len() + route.left.len();
                self.note(split, first, open.len());
            }
            for rule in &routes.opens[at(&route.opens)] {
                meter.push(&mut open, Open { last: first + rule.last, ..*rule })?;
                joinable = joinable.max((first + rule.last) as usize);
            }
            push_empties(&mut records, &routes.empties[at(&route.right)], input, position, meter)?;
            if route.steps > 0 {
                let end = input.end_before(position);
                let is_run = !P::HAS_GAPS && route.repeats;
                position = input.before(if is_run { entry_start } else { position });
                let first_step = (1..route.steps).fold(position, |at, _| input.before(at));
                let start = input.start_at(first_step);
                let can_join = !P::HAS_GAPS && records.len() > joinable && route.steps == 1;
                match records.last_mut() {
                    _ if route.shape == NONE => {}
                    Some(next) if can_join && next.has_shape(route.shape) => {
                        *next = Record::new(Kind::Run, route.shape, start, next.link);
                    }
                    _ => {
                        let kind = if is_run { Kind::Run } else { Kind::Shape };
                        meter.push(&mut records, Record::new(kind, route.shape, start, end))?;
                    }
                }
                push_empties(
                    &mut records,
                    &routes.empties[at(&route.left)],
                    input,
                    position,
                    meter,
                )?;
            }
            target = route.then;
        };
        (self.records, self.open) = (records, open);
        (self.entry, self.position, self.target) = (entry, position, target);
        Ok(is_done)
    }

    /// Notes the split of a route that starts with so many records and open rules.
    fn note(&mut self, split: Split, records: u32, open: usize) {
        match split {
            Split::InShape { record, part } => {
                (self.split, self.split_below) = (Some((records + record, part)), 0);
            }
            Split::InHelper { opens } => self.split_below = open + opens as usize,
        }
    }
}

#[inline(always)]
fn push_empties(
    records: &mut Vec<Record>,
    shapes: &[u32],
    input: &impl Positions,
    position: u32,
    meter: &mut Meter<'_>,
) -> Result<(), LimitError> {
    for &shape in shapes {
        let at = input.end_before(position);
        meter.push(records, Record::new(Kind::Shape, shape, at, at))?;
    }
    Ok(())
}

/// Among words, the empty nodes at the start of a rule were placed before the space between.
#[inline]
fn keep_inside(descendants: &mut [Record], start: u32) {
    for record in descendants.iter_mut().rev().take_while(|record| record.start < start) {
        (record.start, record.link) = (start, start);
    }
}
