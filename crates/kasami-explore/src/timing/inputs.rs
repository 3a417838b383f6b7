//! Inputs of doubling length: beginnings of a text, or random sentences.

use std::iter;
use std::ops::Range;

use kasami_limits::{Budget, Limit};

use super::{Timer, TimingError};

const LONGEST_SENTENCE: usize = 65_536;
/// Drawing one sentence may take this long, or as long as a run if that is more.
const DRAW_MILLIS: u64 = 2_000;

/// At least one input, by rising length.
#[derive(Clone, Debug)]
pub struct Inputs {
    text: Vec<u8>,
    /// Each length in the grammar's unit, and the place in `text`.
    parts: Vec<(usize, Range<usize>)>,
    shortfall: Option<TimingError>,
}

impl Inputs {
    /// Each input with its length.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, &[u8])> {
        self.parts.iter().map(|(length, range)| (*length, &self.text[range.clone()]))
    }

    /// Why the longer sentences are missing, though the language has some.
    pub fn shortfall(&self) -> Option<&TimingError> {
        self.shortfall.as_ref()
    }
}

impl Timer<'_> {
    /// Ever longer beginnings of `text`. The last is all of it, unless a length bounds them.
    pub fn beginnings(&self, text: Vec<u8>) -> Result<Inputs, TimingError> {
        let spans = || self.explorer.unit.steps(&text).map_err(TimingError::NotText);
        let last = spans()?.take(self.explorer.max_length.unwrap_or(usize::MAX)).count();
        if last == 0 {
            return Err(TimingError::EmptyInput);
        }
        let (mut spans, mut passed) = (spans()?, 0);
        let parts = doubling(self.min_length, last).map(move |length| {
            let end = spans.nth(length - passed - 1).expect("no length passes the whole").end;
            passed = length;
            (length, 0..end)
        });
        Ok(Inputs { parts: parts.collect(), text, shortfall: None })
    }

    /// Random sentences, up to length 65,536 unless the explorer has another. A length that the
    /// language lacks gives way to the next that it has.
    pub fn sentences(&self) -> Result<Inputs, TimingError> {
        let limits = &self.explorer.limits;
        let patience = limits.clone().with(Limit::Time, self.max_run_millis.max(DRAW_MILLIS));
        let mut sampler = self.explorer.clone().limits(patience).sampler(self.grammar)?;
        let last = self.explorer.max_length.unwrap_or(LONGEST_SENTENCE.max(self.min_length));
        let mut inputs = Inputs { text: Vec::new(), parts: Vec::new(), shortfall: None };
        for wanted in doubling(self.min_length, last) {
            if inputs.parts.last().is_some_and(|(length, _)| *length >= wanted) {
                continue;
            }
            let length = sampler.next_length(wanted);
            let sentence = match length.and_then(|n| n.map_or(Ok(None), |n| sampler.sample(n))) {
                Ok(Some(sentence)) => sentence,
                Ok(None) => break,
                Err(error) => {
                    Budget::new(limits).check()?;
                    inputs.shortfall = Some(TimingError::NotDrawn(wanted, error));
                    break;
                }
            };
            let start = inputs.text.len();
            inputs.text.extend(sentence.as_bytes());
            inputs.parts.push((sentence.len(), start..inputs.text.len()));
        }
        match inputs.parts.is_empty() {
            true => Err(inputs.shortfall.unwrap_or(TimingError::TooShort)),
            false => Ok(inputs),
        }
    }
}

/// `first`, doubled again and again, and then `last`.
fn doubling(first: usize, last: usize) -> impl Iterator<Item = usize> {
    let doubled = iter::successors(Some(first), |length| length.checked_mul(2));
    doubled.take_while(move |&length| length < last).chain([last])
}
