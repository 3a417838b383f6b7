//! What the clones of a recognizer have in common.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use kasami_limits::{LimitError, Limits};

use crate::lex::Scanner;
use crate::pool::Pool;
use crate::tables::{Class, Tables};
use crate::{cyk, earley, forest, weighted};

/// The tables, the plans that the engines derive from them, and the engines' idle memory.
pub(crate) struct Shared {
    pub(crate) tables: Tables,
    /// No word with more bytes is known.
    pub(super) longest_word: usize,
    /// The rules and their symbols, with a terminal counted once for each of its steps.
    pub(super) size: usize,
    /// Set once `auto` has left Earley for CYK.
    pub(crate) earley_has_lost: AtomicBool,
    pub(super) pool: Pool<Box<Scratch>>,
    pub(crate) scanners: Pool<Option<Box<Scanner>>>,
    pub(crate) weighted: weighted::Program,
    earley: OnceLock<Arc<earley::Program>>,
    cyk: OnceLock<cyk::Program>,
    parser: OnceLock<forest::Parser>,
}

/// The memory that one run works in.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) machine: Option<earley::Machine>,
    pub(super) table: cyk::Scratch,
    pub(super) classes: Vec<Class>,
}

impl Shared {
    pub(crate) fn new(tables: Tables) -> Self {
        let Tables { alphabet, rules, .. } = &tables;
        let words = alphabet.words.iter().chain(&alphabet.caseless_words);
        Self {
            longest_word: words.map(|(word, _)| word.len()).fold(char::MAX.len_utf8(), usize::max),
            size: rules.rules.len() + rules.symbol_sizes().sum::<usize>(),
            tables,
            earley_has_lost: AtomicBool::new(false),
            pool: Pool::new(),
            scanners: Pool::new(),
            weighted: weighted::Program::default(),
            earley: OnceLock::new(),
            cyk: OnceLock::new(),
            parser: OnceLock::new(),
        }
    }

    pub(crate) fn earley(&self, limits: &Limits) -> Result<&Arc<earley::Program>, LimitError> {
        let Tables { alphabet, rules, .. } = &self.tables;
        get_or_try(&self.earley, || earley::Program::new(alphabet, rules, limits).map(Arc::new))
    }

    pub(super) fn cyk(&self, limits: &Limits) -> Result<&cyk::Program, LimitError> {
        get_or_try(&self.cyk, || cyk::Program::new(&self.tables.rules, limits))
    }

    pub(crate) fn parser(&self, limits: &Limits) -> Result<&forest::Parser, LimitError> {
        get_or_try(&self.parser, || forest::Parser::new(&self.tables.rules, limits))
    }
}

/// A failure is not kept: the next call may come with wider limits.
pub(crate) fn get_or_try<T>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, LimitError>,
) -> Result<&T, LimitError> {
    match cell.get() {
        Some(made) => Ok(made),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}
