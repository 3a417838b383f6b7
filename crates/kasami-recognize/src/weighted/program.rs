//! Answers the two weighted questions about an input of classes.

use std::sync::OnceLock;

use kasami_limits::{Budget, Limit, LimitError, Meter};

use super::Options;
use super::chart::{Chart, Span};
use super::plan::Plan;
use super::ranking::Ranking;
use super::semiring::{Best, Score, Semiring, Sum};
use super::sparse::{Cells, Keep};
use super::tiles::{Tiles, Tiling};
use super::ways::{Item, Ways};
use super::weights::{Trouble, Weights, weigh};
use crate::run::get_or_try;
use crate::tables::{Class, Rules};
use crate::{Divergence, Error};

/// The share of its logarithm by which the best tree may fall short, with a margin.
const TOLERANCE: f64 = 5e-7;
/// The resolution is first set so that the rounding is exact enough for most inputs: packed scores
/// then reach about 256 of the dearest rule below their top.
const RESOLUTION_OF_DEAREST_RULE: f64 = 1.0 / (1 << 22) as f64;

/// What the weighted engines derive from the tables, each part at first use.
#[derive(Debug, Default)]
pub(crate) struct Program {
    plan: OnceLock<Plan>,
    best: OnceLock<(Weights<Best>, Option<Trouble>)>,
    sum: OnceLock<(Weights<Sum>, Option<Trouble>)>,
}

/// An input and a start, with the tables of the program.
pub(super) struct Question<'a, 'q> {
    pub(super) program: &'a Program,
    pub(super) rules: &'a Rules,
    pub(super) start: u32,
    pub(super) classes: &'q [Class],
    pub(super) options: Options,
    pub(super) budget: &'q Budget<'q>,
}

impl<'a> Question<'a, '_> {
    /// The logarithm of the sum over all trees, or `None` if no tree has a weight above 0.
    pub(super) fn inside(&self) -> Result<Option<f64>, Error> {
        let Some((grammar, root)) = self.prepare(&self.program.sum, true)? else { return Ok(None) };
        let score = match self.options.tiling(grammar.0, self.classes.len()) {
            _ if root.span == Span::EMPTY => grammar.1.empty[root.node as usize],
            Some(tiling) => match self.cells_if_few(grammar, Keep::WholeInput)? {
                Some(cells) => cells.score(root.node, root.span),
                None => Tiles::fill(grammar, self.classes, tiling, self.budget)?
                    .score(root.node, root.span),
            },
            None => self.by_cells(grammar, root, self.budget)?,
        };
        Ok((!score.is_zero()).then(|| score.ln()))
    }

    /// The derivations, or `None` if none has a weight above 0.
    pub(super) fn ranking(&self) -> Result<Option<Ranking<'a>>, Error> {
        let Some((grammar, root)) = self.prepare(&self.program.best, false)? else {
            return Ok(None);
        };
        let (mut meter, classes) = (Meter::within(self.budget), self.classes);
        let chart: Box<dyn Chart> = match self.options.tiling(grammar.0, classes.len()) {
            Some(tiling) if !classes.is_empty() => match self.cells_if_few(grammar, Keep::All)? {
                Some(cells) => Box::new(cells),
                None => Box::new(self.best_tiles(grammar, root, tiling)?),
            },
            _ => Box::new(Cells::fill(grammar, classes, Keep::All, &mut meter)?),
        };
        meter.charge(size_of_val(classes) as u64)?;
        let (plan, weights) = grammar;
        let ways = Ways { rules: self.rules, plan, weights, classes: classes.to_vec(), chart };
        Ok((!ways.score(root.node, root.span).is_zero()).then(|| Ranking::new(ways, root)))
    }

    /// The table as cells, if that turns out quicker than tiles, and fits.
    fn cells_if_few<S: Semiring>(
        &self,
        grammar: (&'a Plan, &Weights<S>),
        keep: Keep,
    ) -> Result<Option<Cells<'a, S>>, LimitError> {
        let Some(pace) = self.options.pace_of_cells(grammar.0, self.classes.len()) else {
            return Ok(None);
        };
        let (held, mut meter) = (self.budget.held(), Meter::within(self.budget));
        match Cells::fill_at_pace(grammar, self.classes, keep, pace, &mut meter) {
            Ok(Some(cells)) => Ok(Some(cells)),
            Err(error) if error.limit() != Some(Limit::Memory) => Err(error),
            _ => {
                self.budget.refund(self.budget.held() - held);
                Ok(None)
            }
        }
    }

    /// Only far splits are rounded, and a tree has fewer of them than the input has blocks. If that
    /// could still change the best score by too much, the table is filled again more finely.
    fn best_tiles(
        &self,
        grammar: (&'a Plan, &'a Weights<Best>),
        root: Item,
        mut tiling: Tiling,
    ) -> Result<Tiles<'a, Best>, LimitError> {
        let costs = grammar.1.rules.iter().filter(|rule| !rule.is_zero()).map(|rule| rule.0.abs());
        let mut wanted = costs.fold(0.0, f64::max) * RESOLUTION_OF_DEAREST_RULE;
        let roundings = 2.0 * (self.classes.len() / tiling.side) as f64;
        let held = self.budget.held();
        loop {
            tiling.resolution = wanted.log2().floor().exp2().max(Best::QUANTUM);
            let tiles = Tiles::fill(grammar, self.classes, tiling, self.budget)?;
            let allowed = tiles.score(root.node, root.span).0.abs() * TOLERANCE;
            if tiling.resolution * roundings <= allowed || tiling.resolution == Best::QUANTUM {
                return Ok(tiles);
            }
            wanted = allowed / roundings / 2.0;
            drop(tiles);
            self.budget.refund(self.budget.held() - held);
        }
    }

    fn by_cells<S: Semiring>(
        &self,
        grammar: (&Plan, &Weights<S>),
        root: Item,
        budget: &Budget<'_>,
    ) -> Result<S, LimitError> {
        if root.span == Span::EMPTY {
            return Ok(grammar.1.empty[root.node as usize]);
        }
        let cells =
            Cells::fill(grammar, self.classes, Keep::WholeInput, &mut Meter::within(budget))?;
        Ok(cells.score(root.node, root.span))
    }

    /// The plan, its weights and the item of the whole input, unless the start has no rule with a
    /// weight. It fails if the input needs a cycle that diverges.
    #[expect(clippy::type_complexity)]
    fn prepare<S: Score>(
        &self,
        weighed: &'a OnceLock<(Weights<S>, Option<Trouble>)>,
        is_sum: bool,
    ) -> Result<Option<((&'a Plan, &'a Weights<S>), Item)>, Error> {
        // Both outlive the call, so it is charged the same whether or not it makes them.
        let (plan, (weights, trouble)) = self.budget.part(|budget| {
            let mut meter = Meter::within(budget);
            let plan = get_or_try(&self.program.plan, || Plan::new(self.rules, &mut meter))?;
            get_or_try(weighed, || weigh(plan, self.rules, &mut meter))
                .map(|weighed| (plan, weighed))
        })?;
        let Some(node) = plan.nodes[self.start as usize] else { return Ok(None) };
        let root = Item { node, span: Span::new(0, self.classes.len() as u32) };
        if let Some(Trouble { cycles, weights }) = trouble
            && let Some(cycle) =
                self.budget.part(|part| self.by_cells((plan, weights), root, part))?.cycle()
        {
            return Err(Error::Diverges(Divergence::new(self.rules, plan, &cycles[cycle], is_sum)));
        }
        Ok(Some(((plan, weights), root)))
    }
}
