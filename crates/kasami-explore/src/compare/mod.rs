//! Whether two grammars have the same language.

mod by_prefix;
mod exhaustive;
mod spot_checks;

use kasami_grammar::Grammar;
use kasami_limits::{Limit, LimitError, Meter};
use kasami_recognize::Recognizer;

use crate::dead_rules::Revival;
use crate::explorer::accepts;
use crate::{Explorer, Extent, Sentence};

/// Panics unless two grammars have the same sentences of up to `max_length` characters and agree
/// on a hundred longer ones from each. The message has a shortest difference that was found.
/// For words, bytes or other limits, see [`Explorer::compare`].
///
/// ```
/// use kasami::notation::read;
///
/// let before = read(r#"List -> List "," "x" | "x""#)?;
/// let after = read(r#"List -> "x" ("," "x")*"#)?;
/// kasami::explore::assert_same_language(&before, &after, 20);
/// # Ok::<(), kasami::notation::ReadError>(())
/// ```
#[track_caller]
pub fn assert_same_language(first: &Grammar, second: &Grammar, max_length: usize) {
    let error = match Explorer::new().max_length(max_length).samples(100).compare(first, second) {
        Ok(Comparison { difference: Some(Difference { witness, only_in, .. }), .. }) => {
            panic!("the languages differ: only the {} grammar has {witness:?}", only_in.name())
        }
        Ok(Comparison { extent: Extent { stopped, doubt, .. }, .. }) => {
            stopped.map(|error| error.to_string()).or(doubt.map(|doubt| doubt.to_string()))
        }
        Err(error) => Some(error.to_string()),
    };
    if let Some(error) = error {
        panic!("the languages could not be compared up to length {max_length}: {error}");
    }
}

impl Explorer {
    /// Looks for a shortest sentence that one grammar has and the other lacks. If there is none
    /// as far as the search goes, it tries some longer [`samples`](Self::samples).
    ///
    /// Grammars whose lexers cut every text at the same places are compared token by token. Where
    /// only one has a lexer, or the cuts differ, the search tries text after text and gets less
    /// far.
    ///
    /// # Errors
    /// If a limit is reached before any length is done. Later, [`Extent::stopped`] has it.
    pub fn compare(&self, first: &Grammar, second: &Grammar) -> Result<Comparison, LimitError> {
        let mut found = self.search_for_difference(first, second)?;
        if found.difference.is_none()
            && let Some(Revival { explorer, grammars, doubt }) = self.revive(&[first, second])?
        {
            let whole = explorer.search_for_difference(&grammars[0], &grammars[1])?;
            found.extent.allow_for(&whole.extent, whole.difference.map(|_| doubt));
        }
        Ok(found)
    }

    fn search_for_difference(
        &self,
        first: &Grammar,
        second: &Grammar,
    ) -> Result<Comparison, LimitError> {
        let mut meter = Meter::checked(&self.limits)?;
        let recognizers = [self.recognizer(first)?, self.recognizer(second)?];
        let pair = Pair { explorer: self, grammars: [first, second], recognizers };
        let mut found =
            Comparison { difference: None, extent: Extent::NOTHING, samples: 0, longest_sample: 0 };

        let outcome = pair.search(&mut found, &mut meter);
        found.extent.end(outcome, &meter)?;
        let has_time =
            found.extent.stopped().is_none_or(|stop| stop.limit() == Some(Limit::Memory));
        if found.difference.is_none() && !found.extent.covers_all && has_time {
            let outcome = pair.spot_check(&mut found, &mut meter);
            found.extent.end(outcome, &meter)?;
        }
        found.extent.doubt.take_if(|_| found.difference.is_some());
        Ok(found)
    }
}

/// What [`Explorer::compare`] found.
#[derive(Clone, Debug)]
pub struct Comparison {
    difference: Option<Difference>,
    extent: Extent,
    samples: usize,
    longest_sample: usize,
}

impl Comparison {
    /// A sentence of just one of the grammars. Without one, they may still differ past the
    /// [`extent`](Self::extent).
    pub fn difference(&self) -> Option<&Difference> {
        self.difference.as_ref()
    }

    /// The lengths at which the languages are the same.
    pub fn extent(&self) -> &Extent {
        &self.extent
    }

    /// How many longer sentences were tried, of both grammars together.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The length of the longest of those, or 0.
    pub fn longest_sample(&self) -> usize {
        self.longest_sample
    }
}

/// A sentence that a recognizer of one grammar accepts and one of the other rejects.
#[derive(Clone, Debug)]
pub struct Difference {
    witness: Sentence,
    only_in: Side,
    shortest: bool,
}

impl Difference {
    /// The sentence.
    pub fn witness(&self) -> &Sentence {
        &self.witness
    }

    /// The grammar that has it.
    pub fn only_in(&self) -> Side {
        self.only_in
    }

    /// Whether it is known that none is shorter. That is not known of most samples.
    pub fn is_shortest(&self) -> bool {
        self.shortest
    }
}

/// One of the two grammars of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The first argument.
    First,
    /// The second argument.
    Second,
}

impl Side {
    const BOTH: [Self; 2] = [Self::First, Self::Second];

    /// `first` or `second`.
    pub fn name(self) -> &'static str {
        match self {
            Self::First => "first",
            Self::Second => "second",
        }
    }
}

struct Pair<'a> {
    explorer: &'a Explorer,
    grammars: [&'a Grammar; 2],
    recognizers: [Recognizer; 2],
}

/// The difference that a sentence of one side is, if the other side's recognizer rejects it.
fn confirm(
    recognizers: &[Recognizer; 2],
    witness: Sentence,
    only_in: Side,
    extent: &Extent,
) -> Result<Option<Difference>, LimitError> {
    if accepts(&recognizers[1 - only_in as usize], &witness)? {
        return Ok(None);
    }
    let accepted = accepts(&recognizers[only_in as usize], &witness)?;
    assert!(accepted, "a bug in Kasami: it derives {witness:?} and does not recognize it");
    Ok(Some(Difference { shortest: witness.len() == extent.next(), witness, only_in }))
}
