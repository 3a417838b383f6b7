//! The whole forest of an input.

use std::borrow::Cow;

use kasami_limits::{LimitError, Meter};

use super::chart::Chart;
use super::cycles::Ranks;
use super::graph::{Graph, NodeId};
use super::layout::Layout;
use crate::tree::Input;

/// Every tree of an input, with their common parts stored once.
pub(super) struct Whole {
    pub(super) graph: Graph,
    pub(super) root: NodeId,
    pub(super) ranks: Ranks,
}

impl Whole {
    /// It is `None` if the nonterminal `start` does not derive the input.
    pub(super) fn new(
        layout: Layout<'_>,
        start: u32,
        input: &Input<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, LimitError> {
        let classes = input.classes(meter)?;
        let Some((mut graph, root)) = Chart::new(layout, &classes, meter)?.run(start)? else {
            return Ok(None);
        };
        if let Cow::Owned(classes) = classes {
            meter.release(classes);
        }
        graph.shrink(meter);
        let ranks = layout.plan.has_cycle.then(|| Ranks::new(&graph, [root], meter)).transpose()?;
        Ok(Some(Self { graph, root, ranks: ranks.unwrap_or_default() }))
    }

    pub(super) fn bytes(&self) -> u64 {
        self.graph.bytes() + self.ranks.bytes()
    }
}
