//! The weighted questions that a [`Recognizer`] answers.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use kasami_limits::{Budget, LimitError, Meter};

use super::Options;
use super::program::Question;
use super::ranking::Ranking;
use crate::tables::Class;
use crate::tree::{Derivation, Input, assemble};
use crate::{Error, Recognizer, Tree};

/// A longer input is recognized first, which is far cheaper than its table if it is rejected.
const LONGEST_UNCHECKED: usize = 100;

/// A parse tree with its weight, which is the product of the weights of its rules.
#[derive(Clone)]
#[non_exhaustive]
pub struct WeightedTree<'a, R = &'a str> {
    /// The tree. It has no [`first_split`](Tree::first_split).
    pub tree: Tree<'a, R>,
    /// The natural logarithm of the weight.
    pub log_probability: f64,
}

/// The trees of an input from the best down, each built when it is asked for. There may be no end
/// to them. It ends after the first that reaches a limit.
pub struct BestTrees<'a, R = &'a str> {
    recognizer: &'a Recognizer,
    source: Source<'a>,
    held: u64,
    /// The logarithm of the last tree's weight.
    ceiling: f64,
    label: PhantomData<fn() -> R>,
}

enum Source<'a> {
    Ranking(Box<Ranking<'a>>, Input<'a>),
    /// The first tree of a sentence whose trees all weigh 0.
    Weightless(Tree<'a>),
    Ended,
}

/// What the caller gave.
#[derive(Clone, Copy)]
pub(crate) enum Given<'a, 'c> {
    Bytes(&'a [u8]),
    Classes(&'c [Class]),
}

impl Recognizer {
    /// The tree of `input` with the greatest weight. A rule without a weight weighs 1.
    ///
    /// ```
    /// let grammar = kasami::notation::read("S -> 'a' S [0.6] | S 'a' [0.1] | 'a' [0.3]")?;
    /// let recognizer = kasami::Compiler::new().compile(&grammar)?;
    /// let best = recognizer.best("aa")?;
    /// assert_eq!(format!("{:?}", best.tree), r#"S("a" S("a"))"#);
    /// assert!((best.log_probability.exp() - 0.18).abs() < 1e-9);
    /// assert!((recognizer.inside("aa")?.exp() - 0.21).abs() < 1e-9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`recognize`](Self::recognize), and [`Error::Diverges`] if the trees of `input` can go
    /// around a cycle that weighs more than 1.
    pub fn best<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<WeightedTree<'a>, Error> {
        self.best_trees(input)?.first()
    }

    /// The trees of `input` that weigh more than 0, from the [`best`](Self::best) down. If there
    /// are none, it is the first tree alone.
    ///
    /// # Errors
    /// As for [`best`](Self::best).
    pub fn best_trees<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<BestTrees<'a>, Error> {
        self.best_trees_with(input.as_ref(), Options::default())
    }

    /// The natural logarithm of the sum of the weights of all trees of `input`.
    ///
    /// # Errors
    /// As for [`recognize`](Self::recognize), and [`Error::Diverges`] if the sum is infinite.
    pub fn inside(&self, input: impl AsRef<[u8]>) -> Result<f64, Error> {
        self.inside_with(input.as_ref(), Options::default()).map(|(sum, _)| sum)
    }

    #[doc(hidden)]
    pub fn best_trees_with<'a>(
        &'a self,
        input: &'a [u8],
        options: Options,
    ) -> Result<BestTrees<'a>, Error> {
        self.best_trees_of(Given::Bytes(input), options)
    }

    /// The sum, and the bytes that its table held.
    #[doc(hidden)]
    pub fn inside_with(&self, input: &[u8], options: Options) -> Result<(f64, u64), Error> {
        self.inside_of(Given::Bytes(input), options)
    }

    pub(crate) fn best_trees_of<'a, R>(
        &'a self,
        given: Given<'a, '_>,
        options: Options,
    ) -> Result<BestTrees<'a, R>, Error> {
        let (input, ranking, held) = self.ask(given, options, |question| question.ranking())?;
        let source = match ranking {
            Some(ranking) => Source::Ranking(Box::new(ranking), input),
            None => Source::Weightless(self.forest(input)?.tree()?),
        };
        let (ceiling, label) = (f64::INFINITY, PhantomData);
        Ok(BestTrees { recognizer: self, source, held, ceiling, label })
    }

    pub(crate) fn inside_of(
        &self,
        given: Given<'_, '_>,
        options: Options,
    ) -> Result<(f64, u64), Error> {
        let (_, sum, held) = self.ask(given, options, |question| question.inside())?;
        Ok((sum.unwrap_or(f64::NEG_INFINITY), held))
    }

    /// The input, its answer and the bytes that both hold. With no answer it is still a sentence.
    fn ask<'a, A>(
        &'a self,
        given: Given<'a, '_>,
        options: Options,
        answer: impl FnOnce(&Question<'a, '_>) -> Result<Option<A>, Error>,
    ) -> Result<(Input<'a>, Option<A>, u64), Error> {
        let recognize = || match given {
            Given::Bytes(bytes) => self.recognize(bytes),
            Given::Classes(classes) => self.recognize_classes(classes.iter().copied()),
        };
        let budget = Budget::new(&self.limits);
        budget.check()?;
        let input = match given {
            Given::Bytes(bytes) => self.steps(bytes)?,
            Given::Classes(classes) => Input::of_classes(classes.to_vec()),
        };
        budget.charge(input.memory())?;
        let classes = input.classes(&mut Meter::within(&budget))?;
        let is_checked = classes.len() > LONGEST_UNCHECKED;
        if is_checked {
            recognize()?;
        }
        let (program, rules) = (&self.shared.weighted, &self.shared.tables.rules);
        let start = self.start_nonterminal();
        let answer = answer(&Question {
            program,
            rules,
            start,
            classes: &classes,
            options,
            budget: &budget,
        })?;
        if answer.is_none() && !is_checked {
            recognize()?;
        }
        drop(classes);
        Ok((input, answer, budget.held()))
    }
}

impl<'a, R> BestTrees<'a, R> {
    /// The bytes that the table and the search hold.
    pub fn memory(&self) -> u64 {
        self.held
    }

    pub(crate) fn first(mut self) -> Result<WeightedTree<'a, R>, Error> {
        Ok(self.next().expect("a sentence has a tree")?)
    }

    fn try_next(&mut self) -> Result<Option<WeightedTree<'a, R>>, LimitError> {
        let (mut ranking, input) = match std::mem::replace(&mut self.source, Source::Ended) {
            Source::Ranking(ranking, input) => (ranking, input),
            Source::Weightless(tree) => {
                return Ok(Some(WeightedTree {
                    tree: tree.relabel(),
                    log_probability: f64::NEG_INFINITY,
                }));
            }
            Source::Ended => return Ok(None),
        };
        let mut meter = Meter::new(&self.recognizer.limits, self.held);
        meter.check()?;
        let Some(rules) = ranking.next(&mut meter)? else { return Ok(None) };
        self.held = meter.held() - kasami_limits::bytes_of(&rules);
        let (tables, mut derivation) =
            (&self.recognizer.shared.tables.rules, Derivation { rules, split: None });
        let tree = assemble(tables, &input, &derivation, &mut meter)?.relabel();
        // Sorted, so that trees with the same rules weigh the same to the last bit.
        derivation.rules.sort_unstable();
        let uses = derivation.rules.chunk_by(u32::eq);
        let sum = uses.fold(0.0, |sum, uses| sum + uses.len() as f64 * tables.weight(uses[0]).ln());
        // Trees that differ by less than the rounding of the table can come in either order.
        self.ceiling = self.ceiling.min(sum);
        self.source = Source::Ranking(ranking, input);
        Ok(Some(WeightedTree { tree, log_probability: self.ceiling }))
    }
}

impl<'a, R> Iterator for BestTrees<'a, R> {
    type Item = Result<WeightedTree<'a, R>, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.try_next().transpose()
    }
}

impl<R> FusedIterator for BestTrees<'_, R> {}

impl<R> fmt::Debug for BestTrees<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BestTrees").field("memory", &self.held).finish_non_exhaustive()
    }
}

impl<R> fmt::Debug for WeightedTree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tree, log_probability } = self;
        f.debug_struct("WeightedTree")
            .field("tree", tree)
            .field("log_probability", log_probability)
            .finish()
    }
}
