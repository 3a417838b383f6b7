//! A forest, and the iterator over its trees.

use std::fmt;
use std::iter::FusedIterator;

use kasami_limits::{LimitError, Limits};

use super::assemble::assemble;
use super::cycles::Ranks;
use super::derivations::Derivations;
use super::graph::{Graph, NodeId};
use super::plan::Plan;
use super::{Input, Tree};
use crate::meter::Meter;
use crate::tables::Rules;

/// All the parse trees of one input, with their common parts stored once. It has at least one.
///
/// Trees are ordered by their choices, from the root down and from left to right:
///
/// 1. The alternative that was written earlier comes first.
/// 2. If one alternative can divide its span in several ways, its last symbol takes as little as
///    it can, then the one before that, and so on. So operators group to the left.
///
/// Where a rule can derive itself over the same span there are infinitely many trees. There the
/// quickest way out of the cycle comes before both, and trees that take fewer other ways come
/// before those that take more.
///
/// ```
/// let grammar = kasami::notation::read(r#"E -> E "-" E | [0-9]"#)?;
/// let recognizer = kasami::Compiler::new().compile(&grammar)?;
/// let forest = recognizer.parse("3-2-1")?;
/// assert_eq!(forest.count()?.to_u64(), Some(2));
///
/// let tree = forest.tree()?;
/// let parts: Vec<_> = tree.root().children().map(|node| node.text()).collect();
/// assert_eq!(parts, ["3-2", "-", "1"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Forest<'a> {
    pub(super) rules: &'a Rules,
    pub(super) plan: &'a Plan,
    pub(super) limits: &'a Limits,
    pub(super) input: Input<'a>,
    pub(super) graph: Graph,
    pub(super) root: NodeId,
    pub(super) ranks: Ranks,
}

impl<'a> Forest<'a> {
    /// The first tree. It fails only if it reaches a limit.
    pub fn tree(&self) -> Result<Tree<'a>, LimitError> {
        self.trees().next().expect("a forest has a tree")
    }

    /// Every tree in order, each built when it is asked for. There may be no end to them.
    pub fn trees(&self) -> Trees<'_, 'a> {
        Trees { forest: self, derivations: Some(Derivations::default()), held: self.memory() }
    }

    /// The bytes that the forest holds.
    pub fn memory(&self) -> u64 {
        self.graph.bytes() + self.ranks.bytes() + self.input.memory()
    }
}

impl fmt::Debug for Forest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("memory", &self.memory()).finish_non_exhaustive()
    }
}

/// The trees of a [`Forest`]. It ends after the first that reaches a limit.
pub struct Trees<'f, 'a> {
    forest: &'f Forest<'a>,
    /// `None` once there is nothing more to yield.
    derivations: Option<Derivations>,
    held: u64,
}

impl<'a> Trees<'_, 'a> {
    fn try_next(&mut self) -> Result<Option<Tree<'a>>, LimitError> {
        let Some(mut derivations) = self.derivations.take() else { return Ok(None) };
        let mut meter = Meter::new(self.forest.limits, self.held);
        meter.budget().check()?;
        if !derivations.advance(self.forest, &mut meter)? {
            return Ok(None);
        }
        self.held = meter.held();
        let split = derivations.first_split(self.forest);
        let tree = assemble(self.forest, &derivations.rules, split, &mut meter)?;
        self.derivations = Some(derivations);
        Ok(Some(tree))
    }
}

impl<'a> Iterator for Trees<'_, 'a> {
    type Item = Result<Tree<'a>, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.try_next().transpose()
    }
}

impl FusedIterator for Trees<'_, '_> {}

impl fmt::Debug for Trees<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").finish_non_exhaustive()
    }
}
