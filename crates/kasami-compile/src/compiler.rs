//! From a grammar to a recognizer.

use kasami_grammar::{Grammar, NonterminalId};
use kasami_limits::{Budget, Limit, LimitError, Limits, Meter};
use kasami_recognize::tables::Tables;
use kasami_recognize::{Recognizer, Unit};

use crate::{Classes, dfa, lower};

/// Makes a [`Recognizer`] from a grammar, at run time.
///
/// ```
/// let grammar = kasami::notation::read("S -> aSb | ε")?;
/// let recognizer = kasami::Compiler::new().compile(&grammar)?;
/// assert!(recognizer.is_match("aabb"));
/// assert!(!recognizer.is_match("aab"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Compiler {
    unit: Unit,
    starts: Vec<NonterminalId>,
    limits: Limits,
}

impl Compiler {
    /// A compiler for text, from the grammar's start, under the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what the input is made of.
    #[must_use]
    pub fn unit(mut self, unit: Unit) -> Self {
        self.unit = unit;
        self
    }

    /// Sets the rules that input can be matched against: the first one, unless
    /// [`Recognizer::with_start`] names another. They must be of the grammar that is compiled.
    #[must_use]
    pub fn starts(mut self, starts: impl IntoIterator<Item = NonterminalId>) -> Self {
        self.starts = starts.into_iter().collect();
        self
    }

    /// Sets the limits of the compilation and of the recognizer.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// The recognizer of `grammar`.
    ///
    /// # Errors
    /// If the grammar passes [`Limit::GrammarSize`], or the call is out of time or cancelled.
    pub fn compile(&self, grammar: &Grammar) -> Result<Recognizer, LimitError> {
        // No DFAs: at run time it is cheaper to build only the states that the input visits.
        Ok(Recognizer::from_tables(self.lowered(grammar)?).with_limits(self.limits.clone()))
    }

    /// The tables that generated code holds, with a DFA for each start that is regular.
    #[doc(hidden)]
    pub fn tables(&self, grammar: &Grammar) -> Result<Tables, LimitError> {
        self.build(grammar, true)
    }

    /// The tables without DFAs.
    #[doc(hidden)]
    pub fn lowered(&self, grammar: &Grammar) -> Result<Tables, LimitError> {
        self.build(grammar, false)
    }

    fn build(&self, grammar: &Grammar, has_dfas: bool) -> Result<Tables, LimitError> {
        let budget = Budget::new(&self.limits);
        budget.ensure(Limit::GrammarSize, grammar.size() as u64)?;
        budget.check()?;
        let applied = grammar.apply_precedence(&mut Meter::within(&budget))?;
        let grammar = applied.as_ref().map_or(grammar, |applied| &applied.grammar);
        let starts = if self.starts.is_empty() { &[grammar.start()] } else { &self.starts[..] };
        let classes = Classes::new(grammar.terminals(), self.unit, &budget)?;
        let rules = lower(grammar, starts, &classes);
        let mut tables = Tables { alphabet: classes.alphabet().clone(), rules, dfas: Vec::new() };
        if has_dfas {
            tables.dfas = dfa::of_starts(grammar, &tables, &budget)?;
        }
        if let Some(applied) = &applied {
            for rule in &mut tables.rules.rules {
                rule.origin = applied.origins[rule.origin as usize].index() as u32;
            }
        }
        Ok(tables)
    }
}
