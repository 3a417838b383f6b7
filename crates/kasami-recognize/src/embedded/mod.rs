//! What generated code calls.
//!
//! Users commit generated files, so all that is here keeps its name, its signature and its
//! meaning in every later version. Other tables need a new format number and new items.

pub mod typed;

use std::sync::OnceLock;

use crate::run::Window;
use crate::tables::{self, Class, decode_format_1, decode_format_2};
use crate::weighted::{Given, Options};
use crate::{BestTrees, Error, Recognizer, Recovered, SyntaxErrors, Tree, WeightedTree};

/// Stops the compilation unless this version reads tables of the given format.
///
/// ```
/// kasami_recognize::require_table_format!(1);
/// kasami_recognize::require_table_format!(2);
/// ```
///
/// ```compile_fail
/// kasami_recognize::require_table_format!(3);
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! require_table_format {
    (1) => {};
    (2) => {};
    ($format:tt) => {
        ::core::compile_error!(::core::concat!(
            "this recognizer has tables of format ",
            $format,
            ", but this version of kasami-recognize reads only formats 1 and 2: ",
            "update kasami-recognize, or generate the recognizer again with the same version",
        ));
    };
}

/// The tables of one grammar, which are decoded when they are first needed.
#[derive(Debug)]
pub struct Tables {
    bytes: &'static [u8],
    decode: fn(&[u8]) -> Option<tables::Tables>,
    dfas: &'static [Option<&'static Dfa>],
    recognizers: OnceLock<Vec<Recognizer>>,
}

impl Tables {
    /// Takes tables of format 1, and for each start its DFA if it has one.
    pub const fn new(bytes: &'static [u8], dfas: &'static [Option<&'static Dfa>]) -> Self {
        Self { bytes, decode: decode_format_1, dfas, recognizers: OnceLock::new() }
    }

    /// Like [`new`](Self::new), for tables of format 2.
    pub const fn of_format_2(bytes: &'static [u8], dfas: &'static [Option<&'static Dfa>]) -> Self {
        Self { bytes, decode: decode_format_2, dfas, recognizers: OnceLock::new() }
    }

    /// The recognizer for the start with this index.
    #[inline]
    pub fn recognizer(&self, start: usize) -> &Recognizer {
        &self.recognizers.get_or_init(|| self.load())[start]
    }

    fn load(&self) -> Vec<Recognizer> {
        let tables = (self.decode)(self.bytes).expect("generated tables were edited");
        let rules = &tables.rules;
        let name = |&start: &u32| rules.nonterminals[start as usize].name.clone();
        let names: Vec<String> = rules.starts.iter().map(name).collect();
        let dfas = self.dfas.iter().map(|dfa| dfa.map(|dfa| dfa.0.clone())).collect();
        let first = Recognizer::from_tables(tables::Tables { dfas, ..tables });
        names.iter().map(|name| first.clone().with_start(name).expect("it is a start")).collect()
    }
}

/// The automaton of a regular start rule.
#[derive(Debug)]
pub struct Dfa(tables::Dfa);

impl Dfa {
    /// From a state, a byte leads to `next[state + byte_classes[byte]]`. State 0 is dead, and
    /// the states from `first_accepting` on accept.
    pub const fn new(
        byte_classes: &'static [u8; 256],
        next: &'static [u16],
        start: u16,
        first_accepting: u16,
    ) -> Self {
        Self(tables::Dfa::new(byte_classes, next, start, first_accepting))
    }

    /// Whether the automaton accepts all of `input`. It allocates nothing.
    #[inline]
    pub fn is_match(&self, input: &[u8]) -> bool {
        self.0.is_match(input)
    }
}

/// [`Recognizer::is_match`], without a check of the UTF-8.
pub fn is_match_text(recognizer: &Recognizer, text: &str) -> bool {
    recognizer.matches(Window::of_text(text))
}

/// [`Recognizer::recognize`], without a check of the UTF-8.
pub fn recognize_text(recognizer: &Recognizer, text: &str) -> Result<(), Error> {
    recognizer.judge(Window::of_text(text)).result
}

/// Recognizes tokens, each given as its class.
pub fn recognize_classes(
    recognizer: &Recognizer,
    classes: impl Iterator<Item = Class>,
) -> Result<(), Error> {
    recognizer.recognize_classes(classes)
}

/// The first tree of `input`, with its rules called by `R`.
pub fn parse<'a, R>(recognizer: &'a Recognizer, input: &'a [u8]) -> Result<Tree<'a, R>, Error> {
    Ok(recognizer.parse(input)?.tree()?.relabel())
}

/// The first tree of tokens, each given as its class.
pub fn parse_classes<R>(
    recognizer: &Recognizer,
    classes: impl Iterator<Item = Class>,
) -> Result<Tree<'_, R>, Error> {
    Ok(recognizer.parse_classes(classes.collect())?.tree()?.relabel())
}

/// The errors of `input`, and its repaired tree with its rules called by `R`.
pub fn recover<'a, R>(
    recognizer: &'a Recognizer,
    input: &'a [u8],
) -> Result<Recovered<'a, R>, Error> {
    recognizer.recover(input).map(Recovered::relabel)
}

/// The errors of tokens, each given as its class.
pub fn syntax_errors_of_classes(
    recognizer: &Recognizer,
    classes: impl Iterator<Item = Class>,
) -> Result<SyntaxErrors, Error> {
    recognizer.syntax_errors_of_classes(classes.collect())
}

/// The errors and the repaired tree of tokens, each given as its class.
pub fn recover_classes<R>(
    recognizer: &Recognizer,
    classes: impl Iterator<Item = Class>,
) -> Result<Recovered<'_, R>, Error> {
    recognizer.recover_classes(classes.collect()).map(Recovered::relabel)
}

/// The best tree of `input`, with its rules called by `R`.
pub fn best<'a, R>(
    recognizer: &'a Recognizer,
    input: &'a [u8],
) -> Result<WeightedTree<'a, R>, Error> {
    best_trees(recognizer, input)?.first()
}

/// The trees of `input` from the best down, with their rules called by `R`.
pub fn best_trees<'a, R>(
    recognizer: &'a Recognizer,
    input: &'a [u8],
) -> Result<BestTrees<'a, R>, Error> {
    recognizer.best_trees_of(Given::Bytes(input), Options::default())
}

/// The trees of tokens from the best down. Each token is given as its class.
pub fn best_trees_of_classes<R>(
    recognizer: &Recognizer,
    classes: impl Iterator<Item = Class>,
) -> Result<BestTrees<'_, R>, Error> {
    recognizer.best_trees_of(Given::Classes(&Vec::from_iter(classes)), Options::default())
}

/// The logarithm of the sum over the trees of tokens, each given as its class.
pub fn inside_of_classes(
    recognizer: &Recognizer,
    classes: impl Iterator<Item = Class>,
) -> Result<f64, Error> {
    Ok(recognizer.inside_of(Given::Classes(&Vec::from_iter(classes)), Options::default())?.0)
}
