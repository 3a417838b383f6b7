//! Earley's algorithm, run as a pushdown automaton that is built as the input needs it.
//!
//! An item has a *context* in place of an origin: the items to go on with when its rule ends.
//! Contexts and sets are interned, so a set is a value and a step from it can be cached.
//! `docs/earley.md` gives the reasons. Each layer below uses only those before it:
//!
//! | Layer | Modules | Job |
//! |---|---|---|
//! | grammar | `recursion`, `slots`, `columns`, `program` | Lays the rules out, once. |
//! | sets | `link`, `lists`, `work`, `predictions`, `tails`, `contexts`, `step`, `frames`, `expected` | Computes one step, and moves deep contexts to frames. |
//! | fast paths | `input`, `loops`, `configurations`, `lines`, `effects`, `speculation`, `pairs` | Takes several cached steps at once. |
//! | cache | `table`, `stack`, `automaton` | Keeps the steps that were computed. |
//! | input | `run`, `feed`, `machine` | Follows them. |
//! | recovery | `branches`, `completion` | Tries other continuations. |

mod automaton;
mod branches;
mod columns;
mod completion;
mod configurations;
mod contexts;
mod effects;
mod expected;
mod feed;
mod frames;
mod input;
mod lines;
mod link;
mod lists;
mod loops;
mod machine;
mod pairs;
mod predictions;
mod program;
mod recursion;
mod run;
mod slots;
mod speculation;
mod stack;
mod step;
mod table;
mod tails;
mod work;

pub(crate) use branches::{Branch, Branches};
pub(crate) use completion::Piece;
pub use feed::{Fed, Stop};
pub use machine::Machine;
pub use program::Program;
pub use recursion::Sharing;
