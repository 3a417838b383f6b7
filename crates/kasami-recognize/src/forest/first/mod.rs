//! The first tree of an input, without a forest.
//!
//! Both methods read the input from left to right as Earley's algorithm does, and then trace one
//! tree back from its end. The `automaton` caches its steps, and gives up where too many readings
//! stay open. The `table` takes any input, in at most quadratic memory.

mod automaton;
mod first_alternative;
mod packed;
mod rivals;
mod table;

use std::sync::OnceLock;

use kasami_limits::{Limit, LimitError, Meter};

use self::automaton::Automaton;
use self::table::Keys;
use super::layout::Layout;
use crate::pool::Pool;
use crate::tree::{Derivation, Input, Tree, assemble};

/// A way to the first tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Cached steps, in linear time.
    Automaton,
    /// Sets of origins as bits. It never gives up.
    Table,
}

impl Method {
    /// In the order in which they are tried.
    pub const ALL: [Self; 2] = [Self::Automaton, Self::Table];
}

/// What the methods keep between the inputs of one grammar.
pub(super) struct FirstTrees {
    automata: Pool<Option<Box<Automaton>>>,
    keys: OnceLock<Keys>,
}

impl FirstTrees {
    pub(super) fn new() -> Self {
        Self { automata: Pool::new(), keys: OnceLock::new() }
    }

    /// The first tree of a sentence of `start`, unless all the methods give up.
    pub(super) fn find<'a>(
        &self,
        layout: Layout<'a>,
        start: u32,
        input: &Input<'a>,
        methods: &[Method],
        meter: &mut Meter<'_>,
    ) -> Result<Option<Tree<'a>>, LimitError> {
        meter.check()?;
        let held = meter.held();
        let mut derivation = Derivation::default();
        if input.end() == 0 {
            layout.empties.derive(layout.plan, start, &mut derivation, meter)?;
            return assemble(layout.rules, input, &derivation, meter).map(Some);
        }
        if methods.contains(&Method::Automaton) {
            let mut automaton =
                self.automata.take().unwrap_or_else(|| Box::new(Automaton::new(layout, input)));
            let tree = automaton.tree(layout, start, input, meter);
            if automaton.bytes() <= meter.budget().limits().get(Limit::Cache) {
                self.automata.put(Some(automaton));
            }
            if let Some(tree) = tree? {
                return Ok(Some(tree));
            }
            meter.refund(meter.held() - held);
        }
        if !methods.contains(&Method::Table) {
            return Ok(None);
        }
        let keys = self.keys.get_or_init(|| Keys::new(layout));
        table::derive(layout, keys, start, input, &mut derivation, meter)?;
        meter.refund(meter.held() - held - kasami_limits::bytes_of(&derivation.rules));
        assemble(layout.rules, input, &derivation, meter).map(Some)
    }
}
