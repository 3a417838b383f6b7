//! From a grammar to a recognizer.

use kasami_grammar::{Grammar, NonterminalId, RuleId, Symbol, Terminal, TokenView};
use kasami_limits::{Budget, Limit, LimitError, Limits, Meter};
use kasami_recognize::tables::{Alphabet, Lexer, Tables};
use kasami_recognize::{Recognizer, Unit};

use crate::lexer::{classes_of_terminals, lexer};
use crate::lower::{alternative, lower_spelled};
use crate::{Classes, dfa};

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

    /// Sets what the input is made of. A grammar with a lexicon lexes text and bytes, and among
    /// words it takes a token's name for the token.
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
        let meter = &mut Meter::within(&budget);
        let view = grammar.over_tokens(&self.starts);
        let (rules, starts) = match &view {
            Some(view) => (&view.grammar, &view.starts[..]),
            None if self.starts.is_empty() => (grammar, &[grammar.start()][..]),
            None => (grammar, &self.starts[..]),
        };
        let applied = rules.apply_precedence(meter)?;
        let rules = applied.as_ref().map_or(rules, |applied| &applied.grammar);
        let mut tables = match &view {
            None => self.over_classes(rules, rules.terminals(), starts, &budget)?,
            Some(view) if self.unit == Unit::Words => {
                self.over_classes(rules, &token_words(grammar, view), starts, &budget)?
            }
            Some(view) => self.over_lexer(rules, lexer(grammar, view, self.unit, meter)?, starts),
        };
        if has_dfas {
            tables.dfas = match view {
                Some(_) => vec![None; starts.len()],
                None => dfa::of_starts(rules, &tables, &budget)?,
            };
        }
        for rule in &mut tables.rules.rules {
            let id = RuleId::from_index(rule.origin as usize);
            let id = applied.as_ref().map_or(id, |applied| applied.origins[id.index()]);
            // Of the rules that the view adds, trees show only that of a start that is a token.
            let id = view.as_ref().map_or(Some(id), |view| view.origins[id.index()]);
            let head = rules.original(NonterminalId::from_index(rule.head as usize));
            let id = id.or(grammar.rules_of(head).first().copied());
            (rule.origin, rule.alternative) =
                id.map_or((0, 0), |id| (id.index() as u32, alternative(grammar, id)));
        }
        Ok(tables)
    }

    /// The tables of rules whose terminals match as `terminals` do.
    fn over_classes(
        &self,
        rules: &Grammar,
        terminals: &[Terminal],
        starts: &[NonterminalId],
        budget: &Budget<'_>,
    ) -> Result<Tables, LimitError> {
        let classes = Classes::new(terminals, self.unit, budget)?;
        let steps = terminals.iter().map(|terminal| classes.spell(terminal));
        let rules = lower_spelled(rules, starts, classes.count(), steps);
        Ok(Tables { alphabet: classes.alphabet().clone(), rules, ..Tables::default() })
    }

    fn over_lexer(&self, rules: &Grammar, lexer: Lexer, starts: &[NonterminalId]) -> Tables {
        let steps = classes_of_terminals(&lexer).into_iter().map(|classes| Some(vec![classes]));
        Tables {
            alphabet: Alphabet { unit: self.unit, ..Alphabet::default() },
            rules: lower_spelled(rules, starts, lexer.class_count(), steps),
            dfas: Vec::new(),
            lexer: Some(lexer),
        }
    }
}

/// The terminals of a view for input that is cut into words already: a token is its name.
fn token_words(grammar: &Grammar, view: &TokenView) -> Vec<Terminal> {
    let word = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(id) => grammar.terminal(id).clone(),
        Symbol::Nonterminal(id) => Terminal::literal(grammar.name(id)),
    };
    view.symbols.iter().map(word).collect()
}
