//! Error recovery: every error of an input, each with a repair, and a tree in spite of them.
//!
//! `repairer` runs Earley over the `source`, and at each rejection asks `search` for a splice.
//! `trial` holds what the ways of searching share, and `inserts` and `spelling` know what can be put in.
//! `report` words the errors, and `tree` parses the repaired input. `docs/recovery.md` gives the
//! reasons.

mod errors;
mod inserts;
mod repairer;
mod report;
mod search;
mod source;
mod spelling;
mod tree;
mod trial;

use kasami_limits::{Budget, LimitError};

pub use self::errors::{Recovered, Repair, SyntaxError, SyntaxErrors};
use self::inserts::Inserts;
use self::repairer::{Repairs, repairs};
use self::source::Source;
use crate::tables::Class;
use crate::{Error, Outcome, Recognizer, Rejection};

impl Recognizer {
    /// Every error of `input`, each with the repair after which recognizing went on. A sentence
    /// has none, and takes no longer than in [`recognize`](Self::recognize).
    ///
    /// ```
    /// let grammar = kasami::notation::read(r#"S -> ([a-z]+ "=" [0-9]+ ";")*"#)?;
    /// let recognizer = kasami::Compiler::new().compile(&grammar)?;
    /// let errors = recognizer.syntax_errors("a=1b=2;c==3;")?;
    /// let repairs: Vec<String> = errors.iter().map(|error| error.repair().to_string()).collect();
    /// assert_eq!(repairs, [r#"insert ";""#, r#"delete "=""#]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is reached. A rejection is an error only if the grammar has no sentence at all.
    pub fn syntax_errors(&self, input: impl AsRef<[u8]>) -> Result<SyntaxErrors, Error> {
        self.syntax_errors_after(input.as_ref(), &self.run(&input))
    }

    /// The same, given the `outcome` of [`run`](Self::run) on that input.
    #[doc(hidden)]
    pub fn syntax_errors_after(
        &self,
        input: &[u8],
        outcome: &Outcome,
    ) -> Result<SyntaxErrors, Error> {
        self.errors_after(outcome.result.clone(), || Source::new(self, input, false))
    }

    /// Like [`syntax_errors`](Self::syntax_errors), with the first tree of the repaired input. It
    /// marks what is [missing](crate::Node::is_missing) and [skipped](crate::Node::is_skipped).
    ///
    /// ```
    /// let grammar = kasami::notation::read(r#"E -> E "+" "1" | "(" E ")" | "1""#)?;
    /// let recognizer = kasami::Compiler::new().compile(&grammar)?;
    /// let recovered = recognizer.recover("(1+1")?;
    /// assert_eq!(recovered.errors[0].rejection().column(), 5);
    /// assert_eq!(format!("{:?}", recovered.tree), r#"E("(" E(E("1") "+" "1") missing ")")"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`syntax_errors`](Self::syntax_errors).
    pub fn recover<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Recovered<'a>, Error> {
        let input = input.as_ref();
        self.tree_after(self.parse(input), || Source::new(self, input, true))
    }

    pub(crate) fn syntax_errors_of_classes(
        &self,
        classes: Vec<Class>,
    ) -> Result<SyntaxErrors, Error> {
        let verdict = self.recognize_classes(classes.iter().copied());
        self.errors_after(verdict, || Ok(Source::of_classes(classes)))
    }

    pub(crate) fn recover_classes(&self, classes: Vec<Class>) -> Result<Recovered<'_>, Error> {
        self.tree_after(self.parse_classes(classes.clone()), || Ok(Source::of_classes(classes)))
    }

    fn errors_after<'a>(
        &self,
        verdict: Result<(), Error>,
        source: impl FnOnce() -> Result<Source<'a>, LimitError>,
    ) -> Result<SyntaxErrors, Error> {
        match verdict {
            Ok(()) => Ok(SyntaxErrors::default()),
            Err(Error::Rejected(first)) => Ok(self.repair(&source()?, first, false)?.1),
            Err(error) => Err(error),
        }
    }

    fn tree_after<'a>(
        &'a self,
        verdict: Result<crate::Forest<'a>, Error>,
        source: impl FnOnce() -> Result<Source<'a>, LimitError>,
    ) -> Result<Recovered<'a>, Error> {
        match verdict {
            Ok(forest) => Ok(Recovered { tree: forest.tree()?, errors: SyntaxErrors::default() }),
            Err(Error::Rejected(first)) => {
                let source = source()?;
                let (repairs, errors) = self.repair(&source, first, true)?;
                Ok(Recovered { tree: tree::tree(self, &source, &repairs.splices)?, errors })
            }
            Err(error) => Err(error),
        }
    }

    fn repair(
        &self,
        source: &Source,
        first: Rejection,
        to_sentence: bool,
    ) -> Result<(Repairs, SyntaxErrors), Error> {
        if self.shared.tables.rules.rules_of(self.start_nonterminal()).is_empty() {
            return Err(Error::Rejected(first));
        }
        let (tables, budget) = (&self.shared.tables, Budget::new(&self.limits));
        let repairs = repairs(self, source, &Inserts::new(tables), to_sentence, &budget)?;
        let errors = report::errors(tables, source, &repairs, first);
        Ok((repairs, errors))
    }
}
