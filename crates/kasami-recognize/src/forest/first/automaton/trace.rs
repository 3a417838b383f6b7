//! Goes back through a log, and writes the records of the first tree.

use kasami_limits::{LimitError, Meter};

use super::cache::Cache;
use super::log::{Entry, LogForest, Node};
use super::routes::{Instruction, Obstacle, Routes, Target, UNKNOWN};
use crate::forest::first::first_alternative::Chooser;
use crate::forest::layout::Layout;
use crate::tree::{Cursor, Input, Kind, Label, Record, Tree};

/// The entries of the log between two looks at the limits.
const BLOCK: usize = 1 << 10;

/// A rule whose end the trace has passed, and not yet its start.
#[derive(Clone, Copy)]
struct Open {
    label: Option<Label>,
    /// The index of its last descendant, which is written first.
    last: u32,
    splits: bool,
    then: Target,
}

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
    let mut router = Router { cache, layout, log, choices: None };
    match follow(routes, &mut router, input, meter) {
        Ok((records, split)) => {
            Ok(Some(Tree::new(layout.rules, input, (records, routes.shapes.parts.clone()), split)))
        }
        Err(Obstacle::Cycle) => Ok(None),
        Err(Obstacle::Limit(error)) => Err(error),
    }
}

fn follow(
    routes: &mut Routes,
    router: &mut Router<'_>,
    input: &Input<'_>,
    meter: &mut Meter<'_>,
) -> Result<(Vec<Record>, Option<Cursor>), Obstacle> {
    let log = router.log;
    let (mut records, mut open) = (Vec::<Record>::new(), Vec::<Open>::new());
    let (mut entry, mut position, mut target) = (log.len() - 1, input.end(), Target::scanned(0));
    // Each split that is found is earlier in the tree than those before. One in a helper counts
    // for the innermost shown rule among the first `split_below` open ones.
    let (mut split, mut split_below) = (None, 0);
    loop {
        while target == Target::RULE_START {
            let rule = open.pop().expect("the root leads to the start of the input");
            if rule.splits || open.len() < split_below {
                split_below = if rule.label.is_some() { 0 } else { open.len() };
                split = Some(Cursor::at(records.len() as u32 + 1));
            }
            if let Some(label) = rule.label {
                let start = input.start_at(position);
                keep_inside(&mut records[rule.last as usize..], start);
                meter.push(&mut records, Record::node(Kind::Inner, label, start, rule.last))?;
            }
            target = rule.then;
        }
        if position < log[entry].position {
            entry -= 1;
            if entry.is_multiple_of(BLOCK) {
                meter.spend(4 * BLOCK)?;
            }
        }
        let mut next = match target.instruction() {
            Some(next) => next,
            None => *routes.start(log[entry].transition, target),
        };
        if next == UNKNOWN {
            next = router.find(routes, entry, target, meter)?;
        }
        let mut instructions = routes.instructions[next as usize..].iter();
        target = loop {
            let mut back = |kind, shape, to: u32| {
                let (start, end) = (input.start_at(to), input.end_before(position));
                meter.push(&mut records, Record::shape(kind, shape, start, end)).map(|_| to)
            };
            match *instructions.next().expect("a route ends in a jump") {
                Instruction::Open { label, splits, then } => {
                    meter.push(
                        &mut open,
                        Open { label, last: records.len() as u32, splits, then },
                    )?;
                }
                Instruction::Empty(shape) => {
                    let at = input.end_before(position);
                    meter.push(&mut records, Record::shape(Kind::Shape, shape, at, at))?;
                }
                Instruction::Step(shape) => {
                    position = back(Kind::Shape, shape, input.before(position))?;
                }
                Instruction::StepAndGo(shape, target) => {
                    position = back(Kind::Shape, shape, input.before(position))?;
                    break target;
                }
                Instruction::Run(shape) => {
                    position = match input.is_listed() {
                        true => back(Kind::Shape, shape, input.before(position))?,
                        false => back(Kind::Run, shape, input.before(log[entry].position))?,
                    };
                    break target;
                }
                Instruction::Leaf { label, steps } => {
                    let first = (0..steps).fold(position, |at, _| input.before(at));
                    let (start, end) = (input.start_at(first), input.end_before(position));
                    meter.push(&mut records, Record::node(Kind::Childless, label, start, end))?;
                }
                Instruction::Back => position = input.before(position),
                Instruction::Mark => open.last_mut().expect("an item is in a rule").splits = true,
                Instruction::SplitInShape(part) => {
                    split = Some(Cursor { part, ..Cursor::at(records.len() as u32) });
                    split_below = 0;
                }
                Instruction::SplitInHelper => split_below = open.len(),
                Instruction::Go(target) => break target,
                Instruction::Done => return Ok((records, split)),
            }
        };
    }
}

/// Among words, the empty nodes at the start of a rule were placed before the space between.
#[inline]
fn keep_inside(descendants: &mut [Record], start: u32) {
    for record in descendants.iter_mut().rev().take_while(|record| record.start < start) {
        (record.start, record.link) = (start, start);
    }
}

/// Makes the routes that are missing.
struct Router<'a> {
    cache: &'a Cache,
    layout: Layout<'a>,
    log: &'a [Entry],
    /// For the nodes whose first way depends on earlier steps.
    choices: Option<(LogForest<'a>, Chooser<'a, Node>)>,
}

impl Router<'_> {
    #[cold]
    fn find(
        &mut self,
        routes: &mut Routes,
        entry: usize,
        item: Target,
        meter: &mut Meter<'_>,
    ) -> Result<u32, Obstacle> {
        let (id, step) = (self.log[entry].transition, entry as u32);
        let transition = self.cache.transitions.get(id);
        // The way of each node that has several, in the order in which the route meets them.
        let mut chosen = Vec::new();
        let has_choices = transition.ways.len() > transition.nodes.len();
        let mut node = item.source(transition).node().filter(|_| has_choices);
        while let Some(at) = node {
            let ways = transition.ways_of(at);
            let mut index = 0;
            if ways.len() > 1 {
                let (forest, chooser) = match &mut self.choices {
                    Some(choices) => choices,
                    none => none.insert((
                        LogForest::new(&self.cache.transitions, self.log, meter)?,
                        Chooser::new(self.layout),
                    )),
                };
                let (first, _) = chooser.choose(forest, (step, at), meter)?;
                let found = ways.iter().position(|&way| forest.branch(step, way) == first);
                index = found.expect("a branch is a way") as u32;
                chosen.push(index);
            }
            node = ways[index as usize].node();
        }
        routes.find(self.layout, (id, transition, item), chosen, meter)
    }
}
