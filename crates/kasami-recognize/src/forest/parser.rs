//! From rules and an input to a forest.

use kasami_limits::{LimitError, Limits};

use super::chart::Chart;
use super::cycles::Ranks;
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::{Forest, Input};
use crate::meter::Meter;
use crate::tables::Rules;

/// Builds the forests of one grammar. Threads may share it.
#[derive(Debug)]
pub struct Parser {
    plan: Plan,
    lookahead: Lookahead,
}

impl Parser {
    /// Prepares for `rules`, in time and memory linear in their size.
    pub fn new(rules: &Rules, limits: &Limits) -> Result<Self, LimitError> {
        let plan = Plan::new(rules, &mut Meter::new(limits, 0))?;
        Ok(Self { lookahead: Lookahead::new(rules, &plan), plan })
    }

    /// The forest of `input`, or `None` if the nonterminal `start` does not derive it.
    /// The `rules` must be those that the parser was made for.
    pub fn parse<'a>(
        &'a self,
        rules: &'a Rules,
        start: u32,
        mut input: Input<'a>,
        limits: &'a Limits,
    ) -> Result<Option<Forest<'a>>, LimitError> {
        let mut meter = Meter::new(limits, 0);
        meter.charge(input.memory())?;
        let chart = Chart::new((rules, &self.plan, &self.lookahead), &input.classes, &mut meter)?;
        let Some((mut graph, root)) = chart.run(start)? else { return Ok(None) };
        meter.release(std::mem::take(&mut input.classes));
        graph.shrink(&mut meter);
        let ranks =
            if self.plan.cyclic { Ranks::new(&graph, root, &mut meter)? } else { Ranks::default() };
        Ok(Some(Forest { rules, plan: &self.plan, limits, input, graph, root, ranks }))
    }
}
