//! Whether a sentence has two parse trees.

mod proof;
mod search;
mod witness;

use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Meter};

pub use self::proof::Proof;
use self::search::Search;
pub use self::witness::Ambiguity;
use crate::circuit::Circuit;
use crate::dead_rules::Revival;
use crate::plain::lexes;
use crate::{Explorer, Extent};

impl Explorer {
    /// Proves a grammar unambiguous, or else looks for a shortest sentence with two trees.
    ///
    /// An ambiguous part can turn up long before the search reaches the length of a sentence
    /// around it. Then it goes on for the [`search_time`](Self::search_time) at most, to rule out
    /// shorter sentences. A tree that precedence rules out does not count.
    ///
    /// ```
    /// use kasami::explore::{Explorer, Proof};
    /// use kasami::notation::read;
    ///
    /// let report = Explorer::new().ambiguity(&read("E -> E + E | a")?)?;
    /// assert_eq!(report.ambiguity().unwrap().witness().text(), "a+a+a");
    ///
    /// let report = Explorer::new().ambiguity(&read("E -> E + a | a")?)?;
    /// assert_eq!(report.proof(), Some(Proof::Lalr1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is reached before any length is done. Later, [`Extent::stopped`] has it.
    pub fn ambiguity(&self, grammar: &Grammar) -> Result<AmbiguityReport, LimitError> {
        let mut report = self.search_for_ambiguity(grammar)?;
        if report.ambiguity.is_none()
            && let Some(Revival { explorer, grammars, doubt }) = self.revive(&[grammar])?
        {
            let whole = explorer.search_for_ambiguity(&grammars[0])?;
            report.proof = report.proof.and(whole.proof);
            report.extent.allow_for(&whole.extent, whole.ambiguity.map(|_| doubt));
        }
        Ok(report)
    }

    fn search_for_ambiguity(&self, grammar: &Grammar) -> Result<AmbiguityReport, LimitError> {
        let mut meter = Meter::checked(&self.limits)?;
        // The engines' own rules have every token, even one that no text is read as.
        let proof = proof::find(&self.compiler().lowered(grammar)?.rules, &mut meter)?;
        let extent = Extent { counts_tokens: lexes(grammar, self.unit), ..Extent::NOTHING };
        let mut report = AmbiguityReport { ambiguity: None, proof, extent };
        if proof.is_some() {
            report.extent.skip_to(None, self.max_length);
            return Ok(report);
        }

        let (alphabet, rules) = self.lower(grammar, &mut meter)?;
        let search = Search::new(self, grammar, alphabet, Circuit::new(&rules, &mut meter)?)?;
        search.run(&mut report, &mut meter)?;
        if let Some(ambiguity) = &mut report.ambiguity {
            ambiguity.shortest = ambiguity.witness().len() == report.extent.next();
        }
        Ok(report)
    }
}

/// What [`Explorer::ambiguity`] found: an ambiguity, a proof that there is none, or neither.
#[derive(Clone, Debug)]
pub struct AmbiguityReport {
    ambiguity: Option<Ambiguity>,
    proof: Option<Proof>,
    extent: Extent,
}

impl AmbiguityReport {
    /// A sentence with two trees.
    pub fn ambiguity(&self) -> Option<&Ambiguity> {
        self.ambiguity.as_ref()
    }

    /// Why no sentence has two trees.
    pub fn proof(&self) -> Option<Proof> {
        self.proof
    }

    /// The lengths at which no sentence has two trees.
    pub fn extent(&self) -> &Extent {
        &self.extent
    }
}
