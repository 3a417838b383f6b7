//! The first tree of tame input, in linear time and nearly all from a cache.
//!
//! This is Earley's algorithm without positions. The items that wait for a nonterminal at one
//! position are a *level*. The levels that are still needed form a stack, and an item's origin is
//! a depth in it. So equal situations are equal values, and a `step` can be cached, as a
//! `transition` that says how each new item came about. Origins keep their order, which is all
//! that the choice among trees depends on.
//!
//! `run` reads the input and logs its transitions. `trace` then goes back through the log from
//! the accepting item, along `routes`, and writes the tree in reverse preorder. Routes are cached
//! too: the `router` finds each once, and the `writer` works out what it adds to the tree.

mod cache;
mod closure;
mod dominance;
mod interner;
mod log;
mod router;
mod routes;
mod run;
mod shapes;
mod state;
mod step;
mod trace;
mod transition;
mod writer;

use kasami_limits::{Limit, LimitError, Meter};

use self::cache::Cache;
use self::routes::Routes;
use crate::forest::layout::Layout;
use crate::tree::{Input, Tree};

/// One thread's automaton, as far as it has been built.
pub(super) struct Automaton {
    cache: Cache,
    routes: Routes,
}

impl Automaton {
    /// An automaton for inputs with the same kind of steps as `input`.
    pub(super) fn new(layout: Layout<'_>, input: &Input<'_>) -> Self {
        Self { cache: Cache::new(layout, input), routes: Routes::default() }
    }

    /// The first tree of a sentence that is not empty, or `None` if it is better left to the table.
    pub(super) fn tree<'a>(
        &mut self,
        layout: Layout<'a>,
        start: u32,
        input: &Input<'a>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Tree<'a>>, LimitError> {
        // Routes leave out every helper, but a root is shown.
        if layout.rules.nonterminals[start as usize].helper {
            return Ok(None);
        }
        match run::run(&mut self.cache, layout, start, input, meter) {
            Ok(Some(log)) => {
                trace::trace(&self.cache, &mut self.routes, layout, input, &log, meter)
            }
            Err(error) if error.limit() != Some(Limit::Memory) => Err(error),
            _ => Ok(None),
        }
    }

    pub(super) fn bytes(&self) -> u64 {
        self.cache.bytes() + self.routes.bytes()
    }
}
