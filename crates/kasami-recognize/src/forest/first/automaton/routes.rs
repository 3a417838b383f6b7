//! Turns the derivation of an item within one transition into instructions for the trace.

use kasami_limits::{LimitError, Meter, bytes_of};
use rustc_hash::FxHashMap;

use super::shapes::Shapes;
use super::transition::{Left, Source, Transition, Way};
use crate::forest::layout::Layout;
use crate::forest::plan::{Next, SlotId};
use crate::tree::{Derivation, Extent, Label, Part};

/// Where the trace goes on, in one number so that it is cheap to tell: an item of the transition
/// at the current position, or instructions that need no transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Target(i32);

impl Target {
    /// The start of the innermost open rule.
    pub(super) const RULE_START: Self = Self(i32::MAX);
    const FIRST_INSTRUCTION: i32 = 1 << 30;

    pub(super) fn scanned(index: u32) -> Self {
        Self(index as i32)
    }

    fn waiter(id: u32) -> Self {
        Self(!id as i32)
    }

    /// The index of an instruction, unless it is an item.
    #[inline]
    pub(super) fn instruction(self) -> Option<u32> {
        (self.0 >= Self::FIRST_INSTRUCTION).then(|| (self.0 - Self::FIRST_INSTRUCTION) as u32)
    }

    pub(super) fn source(self, transition: &Transition) -> Source {
        match usize::try_from(self.0) {
            Ok(index) => transition.scanned[index],
            Err(_) => transition.waiters[!self.0 as usize],
        }
    }
}

/// What the trace does, going from right to left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Instruction {
    /// A rule ends here. At its start comes its node, unless it is a helper's, and `then`.
    Open {
        label: Option<Label>,
        splits: bool,
        then: Target,
    },
    /// A shape over no steps.
    Empty(u32),
    /// Goes back a step, which has this shape.
    Step(u32),
    /// `Step` and `Go`.
    StepAndGo(u32, Target),
    /// `StepAndGo` to the same item, for as long as the transition repeats.
    Run(u32),
    /// A terminal of several steps ends here.
    Leaf {
        label: Label,
        steps: u32,
    },
    /// Goes back a step inside such a terminal.
    Back,
    /// The innermost open rule has a choice.
    Mark,
    /// This part of the latest shape has a choice.
    SplitInShape(u32),
    /// A helper within the innermost open rule has one.
    SplitInHelper,
    Go(Target),
    /// The start of the input.
    Done,
}

/// A route that has not been asked for yet.
pub(super) const UNKNOWN: u32 = u32::MAX;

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

/// The routes that traces have needed so far.
#[derive(Default)]
pub(super) struct Routes {
    pub(super) instructions: Vec<Instruction>,
    pub(super) shapes: Shapes,
    /// For each item of each transition, its first instruction.
    starts: Vec<u32>,
    /// For each transition, where in `starts` its scanned items begin. Its waiters go downwards.
    bases: Vec<u32>,
    /// The routes that depend on earlier steps, by transition, item and the ways that they take.
    with_choices: FxHashMap<(u32, Target, Vec<u32>), u32>,
}

impl Routes {
    pub(super) fn bytes(&self) -> u64 {
        let lists = bytes_of(&self.instructions) + bytes_of(&self.starts) + bytes_of(&self.bases);
        lists + self.shapes.bytes() + 80 * self.with_choices.len() as u64
    }

    /// Makes room for the transitions that are new.
    pub(super) fn cover(&mut self, transitions: &[Transition]) {
        for transition in &transitions[self.bases.len()..] {
            let base = self.starts.len() + transition.waiters.len();
            self.bases.push(base as u32);
            self.starts.resize(base + transition.scanned.len(), UNKNOWN);
        }
    }

    /// The first instruction of an item's route.
    #[inline]
    pub(super) fn start(&mut self, transition: u32, item: Target) -> &mut u32 {
        &mut self.starts[self.bases[transition as usize].wrapping_add_signed(item.0) as usize]
    }

    /// The start of an item's route. At the nodes that have several ways, it takes the `chosen`.
    pub(super) fn find(
        &mut self,
        layout: Layout<'_>,
        (id, transition, item): (u32, &Transition, Target),
        chosen: Vec<u32>,
        meter: &mut Meter<'_>,
    ) -> Result<u32, Obstacle> {
        let key = (id, item, chosen);
        if let Some(&start) = self.with_choices.get(&key) {
            return Ok(start);
        }
        let start = self.add(layout, transition, item, &key.2, meter)?;
        if key.2.is_empty() {
            *self.start(id, item) = start;
        } else {
            self.with_choices.insert(key, start);
        }
        Ok(start)
    }

    fn add(
        &mut self,
        layout: Layout<'_>,
        transition: &Transition,
        item: Target,
        chosen: &[u32],
        meter: &mut Meter<'_>,
    ) -> Result<u32, Obstacle> {
        let mut writer =
            Writer { routes: self, layout, transition, chosen, meter, own: Vec::new() };
        writer.route(item.source(transition))?;
        let mut own = writer.own;
        if let [.., Instruction::Step(shape), Instruction::Go(next)] = own[..] {
            own.truncate(own.len() - 2);
            let repeats = next == item
                && chosen.is_empty()
                && own.iter().all(|&before| before == Instruction::Mark);
            own.push(if repeats {
                Instruction::Run(shape)
            } else {
                Instruction::StepAndGo(shape, next)
            });
        }
        Ok(self.append(&own, meter)?)
    }

    fn append(&mut self, own: &[Instruction], meter: &mut Meter<'_>) -> Result<u32, LimitError> {
        let start = self.instructions.len() as u32;
        own.iter().try_for_each(|&one| meter.push(&mut self.instructions, one).map(drop))?;
        Ok(start)
    }
}

struct Writer<'a, 'm> {
    routes: &'a mut Routes,
    layout: Layout<'a>,
    transition: &'a Transition,
    chosen: &'a [u32],
    meter: &'a mut Meter<'m>,
    own: Vec<Instruction>,
}

impl Writer<'_, '_> {
    fn route(&mut self, source: Source) -> Result<(), Obstacle> {
        let node = match source {
            Source::Node(node) => node,
            Source::Scanned(index) => {
                self.own.extend([Instruction::Back, Instruction::Go(Target::scanned(index))]);
                return Ok(());
            }
            Source::Predicted(slot) => {
                self.own.push(Instruction::Back);
                return self.go_left(slot, Left::Predicted);
            }
            Source::Root => {
                self.own.push(Instruction::Done);
                return Ok(());
            }
        };
        // Only the accepting transition has a nonterminal for an item: the root.
        let mut way = match self.transition.nodes[node as usize].is_symbol {
            true => {
                Way { slot: SlotId(0), left: Left::Waiter { depth: 0, id: 0 }, right: Some(node) }
            }
            false => self.enter(node)?,
        };
        loop {
            let before = SlotId(way.slot.0.saturating_sub(1));
            way = match (way.left, way.right) {
                (Left::Node(left), _) => {
                    self.empty(self.layout.plan.awaited(before).expect("it was skipped"))?;
                    self.enter(left)?
                }
                (left, None) => {
                    self.terminal(before);
                    return self.go_left(before, left);
                }
                (left, Some(child)) if self.transition.nodes[child as usize].is_fresh => {
                    let derivation = self.one_step(child)?;
                    self.show(&derivation)?;
                    return self.go_left(before, left);
                }
                (left, Some(child)) => self.open(child, before, left)?,
            };
        }
    }

    /// Goes on to a node of the innermost open rule.
    fn enter(&mut self, node: u32) -> Result<Way, Obstacle> {
        if self.transition.nodes[node as usize].splits {
            self.own.push(Instruction::Mark);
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
        let splits = self.transition.nodes[node as usize].splits;
        let is_shown = !rules.nonterminals[plan.head(way.slot) as usize].helper;
        let outer = std::mem::take(&mut self.own);
        self.go_left(before, left)?;
        let then = match std::mem::replace(&mut self.own, outer)[..] {
            [Instruction::Go(target)] => target,
            ref several => {
                let start = self.routes.append(several, self.meter)?;
                Target(Target::FIRST_INSTRUCTION + start as i32)
            }
        };
        // A helper with nothing visible before it in its rule needs no start of its own. So a
        // loop takes no stack, and its turns have equal routes.
        if is_shown || then != Target::RULE_START || !plan.is_entry(before) {
            let label = is_shown.then(|| Label::of_rule(plan.rule(way.slot)));
            self.own.push(Instruction::Open { label, splits, then });
        } else if splits {
            self.own.push(Instruction::Mark);
        }
        Ok(way)
    }

    /// Ends the route at the item `left`, which is at the slot `before`.
    fn go_left(&mut self, before: SlotId, left: Left) -> Result<(), Obstacle> {
        let target = match left {
            Left::Scanned(index) => Target::scanned(index),
            Left::Waiter { id, .. } => Target::waiter(id),
            Left::Predicted => {
                let mut empty = self.layout.plan.nonterminals_before(before);
                empty.try_for_each(|nonterminal| self.empty(nonterminal))?;
                Target::RULE_START
            }
            Left::Node(_) => unreachable!("a route goes on through the nodes of its transition"),
        };
        self.own.push(Instruction::Go(target));
        Ok(())
    }

    fn terminal(&mut self, before: SlotId) {
        let Next::Terminal(terminal) = self.layout.plan.next(before) else {
            unreachable!("only a terminal has neither a node nor is skipped")
        };
        let (label, steps) = (Label::of_terminal(terminal), self.layout.length(terminal));
        if steps > 1 {
            return self.own.extend([Instruction::Leaf { label, steps }, Instruction::Back]);
        }
        let leaf = Part { label, size: 1, extent: Extent::Whole };
        self.own.push(Instruction::Step(self.routes.shapes.intern(vec![leaf])));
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
        if derivation.split.is_some() && pieces.iter().all(|piece| piece.split.is_none()) {
            self.own.push(Instruction::SplitInHelper);
        }
        for piece in pieces.iter().rev() {
            let shown = if piece.is_empty { Instruction::Empty } else { Instruction::Step };
            self.own.push(shown(piece.shape));
            self.own.extend(piece.split.map(Instruction::SplitInShape));
        }
        Ok(())
    }
}
