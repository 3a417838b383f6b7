//! From rules and an input to a forest.

use std::sync::OnceLock;

use kasami_limits::{LimitError, Limits, Meter};

use super::empties::Empties;
use super::first::FirstTrees;
use super::layout::Layout;
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::trees::Forest;
use crate::tables::Rules;
use crate::tree::Input;

/// Builds the forests of one grammar. Threads may share it.
pub struct Parser {
    plan: Plan,
    lookahead: Lookahead,
    empties: Empties,
    first: FirstTrees,
}

impl Parser {
    /// Prepares for `rules`, in time and memory linear in their size.
    pub fn new(rules: &Rules, limits: &Limits) -> Result<Self, LimitError> {
        let mut meter = Meter::new(limits, 0);
        let plan = Plan::new(rules, &mut meter)?;
        Ok(Self {
            lookahead: Lookahead::new(rules, &plan),
            empties: Empties::new(&plan, &mut meter)?,
            first: FirstTrees::new(),
            plan,
        })
    }

    /// The forest of an input that the nonterminal `start` is known to derive. Nothing is built
    /// yet. The `rules` must be those that the parser was made for.
    pub fn forest<'a>(
        &'a self,
        rules: &'a Rules,
        start: u32,
        input: Input<'a>,
        limits: &'a Limits,
    ) -> Forest<'a> {
        let Self { plan, lookahead, empties, first } = self;
        let layout = Layout { rules, plan, lookahead, empties };
        Forest { layout, first, limits, start, input, whole: OnceLock::new() }
    }

    /// The whole forest of any input, or `None` if it is no sentence.
    pub fn parse<'a>(
        &'a self,
        rules: &'a Rules,
        start: u32,
        input: Input<'a>,
        limits: &'a Limits,
    ) -> Result<Option<Forest<'a>>, LimitError> {
        let forest = self.forest(rules, start, input, limits);
        Ok(forest.try_whole()?.is_some().then_some(forest))
    }
}
