//! A step that is not cached.

use std::collections::BTreeMap;

use kasami_limits::Limits;

use super::closure::Closure;
use super::dominance::{Contender, prune};
use super::state::{LevelId, Levels, ROOT, Scanned, State, View, Waiter};
use super::transition::{Source, StackEdit, Transition};
use crate::forest::bits::Bits;
use crate::forest::first::first_alternative;
use crate::forest::layout::Layout;
use crate::forest::lookahead::Filter;
use crate::forest::plan::Next;
use crate::tables::Class;

/// All that a step comes to. It is the same wherever the levels that it read are the same.
pub(super) struct Outcome {
    pub(super) transition: Transition,
    pub(super) scanned: Vec<Scanned>,
    pub(super) is_fresh: bool,
    /// How many of the newest levels, those of the state included, give way to `levels`.
    pub(super) dropped: u32,
    /// The newest first.
    pub(super) levels: Vec<LevelId>,
    pub(super) work: usize,
}

/// Takes a step over a class, or with `None` accepts. There is no outcome if that cannot be done,
/// or takes more than `most_work`.
pub(super) fn step(
    layout: Layout<'_>,
    state: &State,
    class: Option<Class>,
    (levels, view): (&mut Levels, &mut View<'_>),
    (most_work, limits): (usize, &Limits),
) -> Option<Outcome> {
    let by_first_alternative = first_alternative::applies(layout);
    let filter = layout.filter(class, limits);
    let closure = Closure::new(layout, filter, state, (levels, view), most_work)?;
    let mut outcome = Outcome {
        transition: Transition::default(),
        scanned: Vec::new(),
        is_fresh: false,
        dropped: 0,
        levels: Vec::new(),
        work: closure.work,
    };
    let Some(class) = class else {
        let root = vec![Source::Node(closure.root?)];
        outcome.transition = closure.transition(Vec::new(), root, by_first_alternative);
        return Some(outcome);
    };

    // From here on, depth 0 is the level that this step makes.
    let plan = layout.plan;
    let mut waiting = waiting(layout, filter, state, &closure);
    for (waiter, _) in &waiting {
        outcome.work += levels.predict(layout, waiter.awaited) / 8;
    }
    if !by_first_alternative {
        prune(&mut waiting, |(waiter, _)| waiter.contender(layout), &[], levels, view);
    }
    (0..).zip(&mut waiting).for_each(|(id, (waiter, _))| waiter.id = id);
    let (new, waiter_sources): (Vec<Waiter>, Vec<Source>) = waiting.into_iter().unzip();

    let mut scanning = scanning(layout, class, state, &closure);
    scanning.extend(predict(layout, filter, class, &new).into_iter().map(|item| (item, None)));
    scanning.sort_unstable_by_key(|&(item, _)| item);
    if !by_first_alternative {
        prune(&mut scanning, |(item, _)| item.contender(layout), &new, levels, view);
    }
    // The fresh ones go last, because a transition has no sources for them.
    scanning.sort_by_key(|(_, source)| source.is_none());
    let sources = scanning.iter().filter_map(|&(_, source)| source).collect();
    outcome.transition = closure.transition(waiter_sources, sources, by_first_alternative);
    outcome.scanned = scanning.into_iter().map(|(item, _)| item).collect();
    outcome.work += new.len() + outcome.scanned.len();

    let heads = outcome.scanned.iter().map(|item| (item.depth, plan.head(item.slot)));
    let live = LiveLevels::new(layout, heads, &new, levels, view)?;
    outcome.scanned.iter_mut().for_each(|item| item.depth = live.depth(item.depth));
    outcome.is_fresh = live.kept.first().is_some_and(|&(depth, _)| depth == 0);
    outcome.dropped = live.first_untouched - 1;
    for (own, (depth, waiters)) in (0..).zip(&live.kept) {
        let moved =
            |waiter: &Waiter| Waiter { depth: live.depth(depth + waiter.depth) - own, ..*waiter };
        outcome.levels.push(levels.intern(waiters.iter().map(moved).collect()));
        outcome.work += waiters.len();
    }
    let kept = live.kept.iter().map(|(depth, _)| depth.checked_sub(1));
    outcome.transition.edit =
        by_first_alternative.then(|| StackEdit { dropped: outcome.dropped, kept: kept.collect() });
    Some(outcome)
}

impl Waiter {
    fn contender(&mut self, layout: Layout<'_>) -> Contender<'_> {
        // The root has no equal, so its head is never looked at.
        let head = if self.slot == ROOT { self.awaited } else { layout.plan.head(self.slot) };
        Contender { place: (self.slot.0, 0), head, depth: self.depth, rivals: &mut self.rivals }
    }
}

impl Scanned {
    fn contender(&mut self, layout: Layout<'_>) -> Contender<'_> {
        let (place, head) = ((self.slot.0, self.steps), layout.plan.head(self.slot));
        Contender { place, head, depth: self.depth, rivals: &mut self.rivals }
    }
}

/// The items that wait for a nonterminal which can begin here, in order.
fn waiting(
    layout: Layout<'_>,
    filter: &Filter,
    state: &State,
    closure: &Closure<'_>,
) -> Vec<(Waiter, Source)> {
    let root = |awaited| (Waiter { slot: ROOT, awaited, depth: 0, rivals: 0, id: 0 }, Source::Root);
    let mut waiting = Vec::from_iter(state.start.map(root));
    for (index, node) in (0..).zip(&closure.nodes) {
        if let Some(awaited) = layout.plan.awaited(node.slot).filter(|&next| filter.begins(next)) {
            let (slot, depth, rivals) = (node.slot, node.depth + 1, node.rivals);
            waiting.push((Waiter { slot, awaited, depth, rivals, id: 0 }, Source::Node(index)));
        }
    }
    waiting.sort_unstable_by_key(|&(waiter, _)| waiter);
    waiting
}

/// The items of earlier origins that take the step.
fn scanning(
    layout: Layout<'_>,
    class: Class,
    state: &State,
    closure: &Closure<'_>,
) -> Vec<(Scanned, Option<Source>)> {
    let inside = (0..).zip(&state.scanned).map(|(index, &item)| {
        let is_fresh = closure.spans_one_step(item.depth);
        (item, if is_fresh { Source::Predicted(item.slot) } else { Source::Scanned(index) })
    });
    let before = (0..).zip(&closure.nodes).map(|(index, node)| {
        let item = Scanned { slot: node.slot, steps: 0, depth: node.depth, rivals: node.rivals };
        (item, Source::Node(index))
    });
    let goes_on = |(item, _): &(Scanned, Source)| match layout.plan.next(item.slot) {
        Next::Terminal(id) => {
            item.steps < layout.length(id) && layout.matches(id, item.steps, class)
        }
        _ => false,
    };
    let moved = |(item, source): (Scanned, Source)| {
        (Scanned { steps: item.steps + 1, depth: item.depth + 1, ..item }, Some(source))
    };
    inside.chain(before).filter(goes_on).map(moved).collect()
}

/// The items of the rules that begin with this step.
fn predict(layout: Layout<'_>, filter: &Filter, class: Class, waiters: &[Waiter]) -> Vec<Scanned> {
    let plan = layout.plan;
    let (mut seen, mut scanned) = (Bits::none(layout.rules.nonterminals.len()), Vec::new());
    let mut pending: Vec<u32> = waiters.iter().map(|waiter| waiter.awaited).collect();
    while let Some(nonterminal) = pending.pop() {
        if !seen.insert(nonterminal as usize) {
            continue;
        }
        let entries = plan.entries[nonterminal as usize].iter();
        let admitted = entries.filter(|&&entry| filter.admits(entry));
        for slot in admitted.flat_map(|&entry| plan.opening(entry)) {
            match plan.next(slot) {
                Next::Nonterminal(next) if filter.begins(next) => pending.push(next),
                Next::Terminal(id) if layout.matches(id, 0, class) => {
                    scanned.push(Scanned { slot, steps: 1, depth: 0, rivals: 0 });
                }
                _ => {}
            }
        }
    }
    scanned
}

/// The levels that the new items lead to, each with only the waiters that they can resume.
struct LiveLevels {
    kept: Vec<(u32, Vec<Waiter>)>,
    /// The levels from this depth down are not looked at, and stay as they are.
    first_untouched: u32,
}

impl LiveLevels {
    /// `heads` has the depth and the head of each item. It is `None` if there are no items.
    fn new(
        layout: Layout<'_>,
        heads: impl Iterator<Item = (u32, u32)>,
        new: &[Waiter],
        levels: &Levels,
        view: &mut View<'_>,
    ) -> Option<Self> {
        let mut wanted: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        heads.for_each(|(depth, head)| wanted.entry(depth).or_default().push(head));
        wanted.first_key_value()?;
        let (mut kept, reach) = (Vec::new(), view.reach);
        while let Some((depth, mut heads)) = wanted.pop_first() {
            if depth > reach {
                return Some(Self { kept, first_untouched: depth });
            }
            heads.sort_unstable();
            heads.dedup();
            let all = depth.checked_sub(1).map_or(new, |depth| levels.waiters(view.level(depth)));
            let is_live = |waiter: &&Waiter| {
                let predicted = levels.predicted(waiter);
                heads.iter().any(|&head| predicted.contains(head as usize))
            };
            let live: Vec<Waiter> = all.iter().filter(is_live).copied().collect();
            for waiter in live.iter().filter(|waiter| waiter.slot != ROOT) {
                wanted.entry(depth + waiter.depth).or_default().push(layout.plan.head(waiter.slot));
            }
            kept.push((depth, live));
        }
        Some(Self { kept, first_untouched: reach + 1 })
    }

    /// The depth of a live level once the dead ones above it are gone.
    fn depth(&self, before: u32) -> u32 {
        self.kept.partition_point(|&(depth, _)| depth < before) as u32
            + before.saturating_sub(self.first_untouched)
    }
}
