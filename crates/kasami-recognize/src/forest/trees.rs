//! A forest, and the iterator over its trees.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::OnceLock;

use kasami_limits::{LimitError, Limits, Meter};

use super::derivations::Derivations;
use super::first::{FirstTrees, Method};
use super::layout::Layout;
use super::whole::Whole;
use crate::tree::{Input, Tree, assemble};

/// All the parse trees of one input, of which there is at least one.
///
/// [`tree`](Self::tree) finds the first one alone. Only counting the trees, or listing a second,
/// builds the forest proper, which stores their common parts once and can be cubic in size.
///
/// Trees are ordered by their choices, from the root down and from left to right:
///
/// 1. The alternative that was written earlier comes first.
/// 2. If one alternative can divide its span in several ways, its last symbol takes as little as
///    it can, then the one before that, and so on. So operators group to the left.
///
/// Where a rule can derive itself over the same span there are infinitely many trees. There the
/// quickest way out of the cycle comes before both, and trees that take fewer other ways come
/// before those that take more. Under an ANTLR grammar the tree that ANTLR gives is moved to the
/// front.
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
    pub(super) layout: Layout<'a>,
    pub(super) first: &'a FirstTrees,
    pub(super) limits: &'a Limits,
    pub(super) start: u32,
    pub(super) input: Input<'a>,
    pub(super) whole: OnceLock<Whole>,
}

impl<'a> Forest<'a> {
    /// The first tree. It fails only if it reaches a limit.
    pub fn tree(&self) -> Result<Tree<'a>, LimitError> {
        Ok(self.tree_by(&Method::ALL)?.expect("a sentence has a tree"))
    }

    /// The first tree, by the first of some methods that does not give up.
    #[doc(hidden)]
    pub fn tree_by(&self, methods: &[Method]) -> Result<Option<Tree<'a>>, LimitError> {
        let mut meter = Meter::new(self.limits, self.memory());
        self.first.find(self.layout, self.start, &self.input, methods, &mut meter)
    }

    /// Every tree in order, each built when it is asked for. There may be no end to them.
    pub fn trees(&self) -> Trees<'_, 'a> {
        Trees { forest: self, stage: Stage::First }
    }

    /// The trees as the whole forest lists them. The first is the slow twin of `tree`.
    #[doc(hidden)]
    pub fn listed_trees(&self) -> Trees<'_, 'a> {
        Trees { forest: self, stage: Stage::Unlisted { has_shown_first: false } }
    }

    /// The bytes that the forest holds so far.
    pub fn memory(&self) -> u64 {
        self.input.memory() + self.whole.get().map_or(0, Whole::bytes)
    }

    pub(super) fn whole(&self) -> Result<&Whole, LimitError> {
        Ok(self.try_whole()?.expect("a sentence has a forest"))
    }

    /// Builds the whole forest, unless the input is no sentence after all.
    pub(super) fn try_whole(&self) -> Result<Option<&Whole>, LimitError> {
        if let Some(whole) = self.whole.get() {
            return Ok(Some(whole));
        }
        let mut meter = Meter::new(self.limits, self.memory());
        let whole = Whole::new(self.layout, self.start, &self.input, &mut meter)?;
        Ok(whole.map(|whole| self.whole.get_or_init(|| whole)))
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
    stage: Stage<'f, 'a>,
}

enum Stage<'f, 'a> {
    First,
    Unlisted { has_shown_first: bool },
    Listing(Box<Listing<'f, 'a>>),
    Done,
}

struct Listing<'f, 'a> {
    derivations: Derivations<'f>,
    /// The tree that came first, until the list has come to it.
    shown: Option<Tree<'a>>,
    held: u64,
}

impl<'a> Trees<'_, 'a> {
    fn try_next(&mut self) -> Result<Option<Tree<'a>>, LimitError> {
        let forest = self.forest;
        let mut listing = match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Done => return Ok(None),
            Stage::First => {
                let tree = forest.tree()?;
                if tree.first_split().is_some() {
                    self.stage = Stage::Unlisted { has_shown_first: true };
                }
                return Ok(Some(tree));
            }
            Stage::Unlisted { has_shown_first } => Box::new(Listing {
                derivations: Derivations::new(forest.layout, forest.whole()?),
                shown: has_shown_first.then(|| forest.tree()).transpose()?,
                held: forest.memory(),
            }),
            Stage::Listing(listing) => listing,
        };
        loop {
            let mut meter = Meter::new(forest.limits, listing.held);
            meter.check()?;
            if !listing.derivations.advance(&mut meter)? {
                return Ok(None);
            }
            listing.held = meter.held();
            let derivation = &listing.derivations.current;
            let tree = assemble(forest.layout.rules, &forest.input, derivation, &mut meter)?;
            if listing.shown.take_if(|shown| shown.looks_like(&tree)).is_none() {
                self.stage = Stage::Listing(listing);
                return Ok(Some(tree));
            }
        }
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
