//! Earley's algorithm, run as a pushdown automaton that is built as the input needs it.
//!
//! An item has a *context* in place of an origin: the items to go on with when its rule ends.
//! Contexts and sets are interned in `lists`, so a set is a value and a step from it can be cached.
//! `step` computes one, with the help of `openers`. `frames` moves the deep contexts of a set to a
//! stack, so that every level of nesting shares the same states. `automaton` caches all this in a
//! `table`, which `run` follows, two steps at a time with `pairs` and many with `loops`.
//! `docs/earley.md` gives the reasons.

mod automaton;
mod columns;
mod contexts;
mod expected;
mod facts;
mod feed;
mod frames;
mod slots;

mod input;
mod lists;
mod loops;
mod machine;
mod openers;
mod pairs;
mod program;
mod run;
mod stack;
mod step;
mod table;
mod work;

pub use feed::{Fed, Stop};
pub use machine::Machine;
pub use program::{Program, Sharing};
