//! What the trace does to go back over one step from an item, in a form that needs no dispatch.

use std::ops::Range;

use kasami_limits::{LimitError, Meter, bytes_of};
use rustc_hash::FxHashMap;

use super::shapes::Shapes;
use super::transition::{Source, Transition};

/// Where the trace goes on, in one number so that it is cheap to tell: an item of the transition
/// at the current position, or a route that needs no transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Target(i32);

impl Target {
    /// The start of the innermost open rule.
    pub(super) const RULE_START: Self = Self(i32::MAX);
    /// The start of the input.
    pub(super) const DONE: Self = Self(i32::MAX - 1);
    const FIRST_ROUTE: i32 = 1 << 30;

    pub(super) fn scanned(index: u32) -> Self {
        Self(index as i32)
    }

    pub(super) fn waiter(id: u32) -> Self {
        Self(!id as i32)
    }

    pub(super) fn of_route(route: u32) -> Self {
        Self(Self::FIRST_ROUTE + route as i32)
    }

    /// The index of a route, unless it is an item.
    #[inline]
    pub(super) fn route(self) -> Option<u32> {
        (self.0 >= Self::FIRST_ROUTE).then(|| (self.0 - Self::FIRST_ROUTE) as u32)
    }

    pub(super) fn source(self, transition: &Transition) -> Source {
        match usize::try_from(self.0) {
            Ok(index) => transition.scanned[index],
            Err(_) => transition.waiters[!self.0 as usize],
        }
    }
}

/// Stands for a shape or a part where there is none.
pub(super) const NONE: u32 = u32::MAX;

/// A rule whose end the trace has passed, and not yet its start. Rules that have only each other
/// for children are one of these.
#[derive(Clone, Copy, Debug)]
pub(super) struct Open {
    /// `NONE` for a helper.
    pub(super) shape: u32,
    /// The index of its last descendant, which is written first. In a route, it counts from the
    /// route's first record.
    pub(super) last: u32,
    /// The first part that has a choice, or `NONE`.
    pub(super) split: u32,
    /// The innermost part.
    pub(super) innermost: u32,
    /// What is before it in its parent.
    pub(super) then: Target,
}

/// From right to left: rules that end here and empty nodes, then a step, then more empty nodes.
#[derive(Clone, Debug)]
pub(super) struct Route {
    /// A range of [`Routes::opens`].
    pub(super) opens: Range<u32>,
    /// The empty shapes to the right of the step, as a range of [`Routes::empties`].
    pub(super) right: Range<u32>,
    /// The shape that ends with the step, or `NONE`.
    pub(super) shape: u32,
    /// How many steps that shape spans. It is 0 if the route stays where it is.
    pub(super) steps: u32,
    pub(super) left: Range<u32>,
    /// Whether it is just one shape and leads to its own item, so that it makes a run.
    pub(super) repeats: bool,
    /// Whether the rule that was innermost before the route has a choice.
    pub(super) marks: bool,
    pub(super) split: Option<Split>,
    pub(super) then: Target,
}

/// The leftmost choice within the shapes of a route.
#[derive(Clone, Copy, Debug)]
pub(super) enum Split {
    /// In a part of one of the route's records.
    InShape { record: u32, part: u32 },
    /// In a helper, inside so many of the rules that the route opens.
    InHelper { opens: u32 },
}

/// The routes that traces have needed so far.
#[derive(Default)]
pub(super) struct Routes {
    pub(super) routes: Vec<Route>,
    pub(super) opens: Vec<Open>,
    pub(super) empties: Vec<u32>,
    pub(super) shapes: Shapes,
    /// For each item of each transition, its route or `NONE`.
    of_items: Vec<u32>,
    /// For each transition, where in `of_items` its scanned items begin. Its waiters go downwards.
    bases: Vec<u32>,
    /// The routes that depend on earlier steps, by transition, item and the ways that they take.
    pub(super) with_choices: FxHashMap<(u32, Target, Vec<u32>), u32>,
}

impl Routes {
    pub(super) fn bytes(&self) -> u64 {
        let lists = bytes_of(&self.routes) + bytes_of(&self.opens) + bytes_of(&self.empties);
        let index = bytes_of(&self.of_items) + bytes_of(&self.bases);
        lists + index + self.shapes.bytes() + 80 * self.with_choices.len() as u64
    }

    /// Makes room for the transitions that are new.
    pub(super) fn cover(&mut self, transitions: &[Transition]) {
        for transition in &transitions[self.bases.len()..] {
            let base = self.of_items.len() + transition.waiters.len();
            self.bases.push(base as u32);
            self.of_items.resize(base + transition.scanned.len(), NONE);
        }
    }

    #[inline]
    pub(super) fn of_item(&self, transition: u32, item: Target) -> u32 {
        self.of_items[self.place(transition, item)]
    }

    pub(super) fn set(&mut self, transition: u32, item: Target, route: u32) {
        let place = self.place(transition, item);
        self.of_items[place] = route;
    }

    #[inline]
    fn place(&self, transition: u32, item: Target) -> usize {
        self.bases[transition as usize].wrapping_add_signed(item.0) as usize
    }
}

/// Appends to a table, and gives the range of what is new.
pub(super) fn append<T>(
    table: &mut Vec<T>,
    values: impl IntoIterator<Item = T>,
    meter: &mut Meter<'_>,
) -> Result<Range<u32>, LimitError> {
    let start = table.len() as u32;
    values.into_iter().try_for_each(|value| meter.push(table, value).map(drop))?;
    Ok(start..table.len() as u32)
}
