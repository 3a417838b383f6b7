//! Earley's algorithm, run as a pushdown automaton that is built as the input needs it.
//!
//! An item has a *context* in place of an origin: the items to go on with when its rule ends.
//! Contexts and sets are interned in `lists`, so a set is a value and a step from it can be cached.
//! `step` computes one, with the help of `openers`. `frames` moves the deep contexts of a set to a
//! stack, so that every level of nesting shares the same states. `automaton` caches all this in a
//! `table`, through which `feed` runs. `docs/earley.md` gives the reasons.

mod automaton;
mod expected;
mod feed;
mod frames;
mod lists;
mod machine;
mod openers;
mod program;
mod stack;
mod step;
mod table;
mod work;

pub use feed::{Fed, Stop};
pub use machine::Machine;
pub use program::{Program, Sharing};
