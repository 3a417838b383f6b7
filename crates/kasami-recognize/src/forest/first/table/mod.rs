//! The first tree of any input, from a table with no links.
//!
//! It is Earley's algorithm with the origins of an item as a set of bits, so that one operation
//! completes 64 of them. `fill` makes the `sets`, `forest` reads branches out of them, and
//! `trace` follows the first.

mod fill;
mod forest;
mod leo;
mod sets;
mod trace;

use kasami_limits::{LimitError, Meter};

pub(super) use self::sets::Keys;
use crate::forest::layout::Layout;
use crate::tree::{Derivation, Input};

/// Adds the rules of the first tree of a sentence, which is not empty, to `derivation`.
pub(super) fn derive(
    layout: Layout<'_>,
    keys: &Keys,
    start: u32,
    input: &Input<'_>,
    derivation: &mut Derivation,
    meter: &mut Meter<'_>,
) -> Result<(), LimitError> {
    let classes = input.classes(meter)?;
    let (sets, chains) = fill::fill(layout, keys, start, &classes, meter)?;
    let root = forest::Node::symbol(start, 0, classes.len() as u32);
    trace::trace(layout, forest::Forest::new(layout, sets, chains), root, derivation, meter)
}
