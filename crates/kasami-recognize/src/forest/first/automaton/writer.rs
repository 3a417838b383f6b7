//! Makes the route of an item from its derivation within one transition.

use kasami_limits::{LimitError, Meter};

use super::routes::{NONE, Open, Route, Routes, Split, Target, append};
use super::transition::{Left, Source, Transition, Way};
use crate::forest::ids::SlotId;
use crate::forest::layout::Layout;
use crate::forest::plan::Next;
use crate::tree::{Derivation, Label};

/// Why there is no route.
pub(super) enum Obstacle {
    /// The way out of a cycle is left to the table.
    Cycle,
    Limit(LimitError),
}

impl From<LimitError> for Obstacle {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

/// A route in the making, from right to left.
#[derive(Default)]
struct Draft {
    /// Each with its labels, the outermost first, in place of a shape.
    opens: Vec<(Open, Vec<Label>)>,
    right: Vec<u32>,
    /// The shape, and the steps that it spans.
    step: Option<(u32, u32)>,
    left: Vec<u32>,
    marks: bool,
    split: Option<Split>,
}

impl Draft {
    fn records(&self) -> u32 {
        let has_shape = self.step.is_some_and(|(shape, _)| shape != NONE);
        (self.right.len() + usize::from(has_shape) + self.left.len()) as u32
    }

    /// Notes that the innermost open rule has a choice.
    fn mark(&mut self) {
        match self.opens.last_mut() {
            Some((open, _)) => open.split = open.split.min(open.innermost),
            None => self.marks = true,
        }
    }
}

pub(super) struct Writer<'a, 'm> {
    routes: &'a mut Routes,
    layout: Layout<'a>,
    transition: &'a Transition,
    /// The ways to take at the nodes that have several.
    chosen: &'a [u32],
    meter: &'a mut Meter<'m>,
    draft: Draft,
}

impl<'a, 'm> Writer<'a, 'm> {
    pub(super) fn new(
        routes: &'a mut Routes,
        layout: Layout<'a>,
        (transition, chosen): (&'a Transition, &'a [u32]),
        meter: &'a mut Meter<'m>,
    ) -> Self {
        Self { routes, layout, transition, chosen, meter, draft: Draft::default() }
    }

    /// Adds the route of an item, and gives its index.
    pub(super) fn write(mut self, item: Target) -> Result<u32, Obstacle> {
        let is_fixed = self.chosen.is_empty();
        let then = self.follow(item.source(self.transition))?;
        let draft = std::mem::take(&mut self.draft);
        let is_plain = draft.opens.is_empty() && draft.records() == 1 && draft.split.is_none();
        let takes_step = draft.step.is_some_and(|(shape, steps)| shape != NONE && steps == 1);
        Ok(self.finish(draft, then, is_fixed && then == item && is_plain && takes_step)?)
    }

    fn finish(&mut self, draft: Draft, then: Target, repeats: bool) -> Result<u32, LimitError> {
        let Draft { opens, right, step, left, marks, split } = draft;
        let (routes, meter) = (&mut *self.routes, &mut *self.meter);
        let opens = opens.into_iter().map(|(open, labels)| match labels[..] {
            [] => open,
            _ => Open { shape: routes.shapes.chain(&labels), ..open },
        });
        let opens = append(&mut routes.opens, opens, meter)?;
        let right = append(&mut routes.empties, right, meter)?;
        let left = append(&mut routes.empties, left, meter)?;
        let (shape, steps) = step.unwrap_or((NONE, 0));
        let route = Route { opens, right, shape, steps, left, repeats, marks, split, then };
        meter.push(&mut routes.routes, route)
    }

    fn follow(&mut self, source: Source) -> Result<Target, Obstacle> {
        let node = match source {
            Source::Node(node) => node,
            Source::Scanned(index) => {
                self.draft.step = Some((NONE, 1));
                return Ok(Target::scanned(index));
            }
            Source::Predicted(slot) => {
                self.draft.step = Some((NONE, 1));
                return Ok(self.go_left(slot, Left::Predicted)?);
            }
            Source::Root => return Ok(Target::DONE),
        };
        // Only the accepting transition has a nonterminal for an item: the root.
        let root =
            Way { slot: SlotId(1), left: Left::Waiter { depth: 0, id: 0 }, right: Some(node) };
        let mut way =
            if self.transition.nodes[node as usize].is_symbol { root } else { self.enter(node)? };
        loop {
            let before = way.slot.previous();
            way = match (way.left, way.right) {
                (Left::Node(left), _) => {
                    self.empty(self.layout.plan.awaited(before).expect("it was skipped"))?;
                    self.enter(left)?
                }
                (left, None) => {
                    self.terminal(before);
                    return Ok(self.go_left(before, left)?);
                }
                (left, Some(child)) if self.transition.nodes[child as usize].is_fresh => {
                    let derivation = self.one_step(child)?;
                    self.show(&derivation)?;
                    return Ok(self.go_left(before, left)?);
                }
                (left, Some(child)) => self.open(child, before, left)?,
            };
        }
    }

    /// Goes on to a node of the innermost open rule.
    fn enter(&mut self, node: u32) -> Result<Way, Obstacle> {
        if self.transition.nodes[node as usize].splits {
            self.draft.mark();
        }
        self.way(node)
    }

    fn way(&mut self, node: u32) -> Result<Way, Obstacle> {
        let (ways, plan) = (self.transition.ways_of(node), self.layout.plan);
        let chosen = if ways.len() > 1 { self.chosen.split_off_first() } else { None };
        let way = ways[chosen.map_or(0, |&index| index as usize)];
        if plan.cyclic[plan.head(way.slot) as usize] { Err(Obstacle::Cycle) } else { Ok(way) }
    }

    /// Goes into the rule of a nonterminal, before which the item `left` was at the slot `before`.
    fn open(&mut self, node: u32, before: SlotId, left: Left) -> Result<Way, Obstacle> {
        let (Layout { rules, plan, .. }, way) = (self.layout, self.way(node)?);
        let is_shown = !rules.nonterminals[plan.head(way.slot) as usize].helper;
        let label = is_shown.then(|| Label::of_rule(rules, plan.rule(way.slot)));
        let is_first = left == Left::Predicted && plan.is_entry(before);
        let last = self.draft.records();
        match (label, self.draft.opens.last_mut()) {
            // A helper at the start of its rule needs no start of its own. So a loop takes no
            // stack, and its turns have equal routes.
            (None, _) if is_first => {}
            (Some(label), Some((parent, labels)))
                if is_first
                    && parent.last == last
                    && !labels.is_empty()
                    && self.draft.split.is_none() =>
            {
                parent.innermost += 1;
                labels.push(label);
            }
            _ => {
                let outer = std::mem::take(&mut self.draft);
                let mut then = self.go_left(before, left)?;
                let opening = std::mem::replace(&mut self.draft, outer);
                if opening.records() > 0 || opening.split.is_some() {
                    then = Target::of_route(self.finish(opening, then, false)?);
                }
                let open = Open { shape: NONE, last, split: NONE, innermost: 0, then };
                self.draft.opens.push((open, Vec::from_iter(label)));
            }
        }
        if self.transition.nodes[node as usize].splits {
            self.draft.mark();
        }
        Ok(way)
    }

    /// The way to the item `left`, which is at the slot `before`.
    fn go_left(&mut self, before: SlotId, left: Left) -> Result<Target, LimitError> {
        match left {
            Left::Scanned(index) => Ok(Target::scanned(index)),
            Left::Waiter { id, .. } => Ok(Target::waiter(id)),
            Left::Predicted => {
                let mut empty = self.layout.plan.nonterminals_before(before);
                empty.try_for_each(|nonterminal| self.empty(nonterminal))?;
                Ok(Target::RULE_START)
            }
            Left::Node(_) => unreachable!("a route goes on through the nodes of its transition"),
        }
    }

    fn terminal(&mut self, before: SlotId) {
        let Next::Terminal(terminal) = self.layout.plan.next(before) else {
            unreachable!("only a terminal has no node and is not skipped")
        };
        let shape = self.routes.shapes.chain(&[Label::of_terminal(terminal)]);
        self.draft.step = Some((shape, self.layout.length(terminal)));
    }

    fn empty(&mut self, nonterminal: u32) -> Result<(), LimitError> {
        let (Layout { plan, empties, .. }, mut derivation) = (self.layout, Derivation::default());
        empties.derive(plan, nonterminal, &mut derivation, self.meter)?;
        self.show(&derivation)?;
        self.meter.release(derivation.rules);
        Ok(())
    }

    /// The derivation of a nonterminal over one step: a chain down to a terminal, and empty
    /// symbols on both sides of it.
    fn one_step(&mut self, top: u32) -> Result<Derivation, Obstacle> {
        let Layout { plan, empties, .. } = self.layout;
        let (mut derivation, mut next, mut after) = (Derivation::default(), Some(top), Vec::new());
        while let Some(mut node) = next {
            let mut way = self.way(node)?;
            self.meter.push(&mut derivation.rules, plan.rule(way.slot))?;
            loop {
                if self.transition.nodes[node as usize].splits {
                    derivation.note_split();
                }
                let Left::Node(left) = way.left else { break };
                after.extend(plan.awaited(way.slot.previous()));
                (node, way) = (left, self.way(left)?);
            }
            let before: Vec<u32> = plan.nonterminals_before(way.slot.previous()).collect();
            for &nonterminal in before.iter().rev() {
                empties.derive(plan, nonterminal, &mut derivation, self.meter)?;
            }
            next = way.right;
        }
        for &nonterminal in after.iter().rev() {
            empties.derive(plan, nonterminal, &mut derivation, self.meter)?;
        }
        Ok(derivation)
    }

    fn show(&mut self, derivation: &Derivation) -> Result<(), LimitError> {
        let pieces = self.routes.shapes.pieces(self.layout.rules, derivation, self.meter)?;
        let draft = &mut self.draft;
        if derivation.split.is_some() {
            draft.split = Some(Split::InHelper { opens: draft.opens.len() as u32 });
        }
        for piece in pieces.iter().rev() {
            if let Some(part) = piece.split {
                draft.split = Some(Split::InShape { record: draft.records(), part });
            }
            match draft.step {
                Some(_) => draft.left.push(piece.shape),
                None if piece.is_empty => draft.right.push(piece.shape),
                None => draft.step = Some((piece.shape, 1)),
            }
        }
        Ok(())
    }
}
