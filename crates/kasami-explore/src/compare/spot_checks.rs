//! Tries sentences of each grammar, past the exhaustive search, on the other.

use kasami_limits::{Limit, LimitError, Meter};

use super::{Comparison, Pair, Side, confirm};
use crate::plain::lexes;
use crate::{Explorer, Sentence};

const DEFAULT_SAMPLES: usize = 200;
/// How far past the exhaustive search the lengths of random sentences go.
const SPREAD: f64 = 300.0;

impl Pair<'_> {
    pub(super) fn spot_check(
        &self,
        found: &mut Comparison,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let (count, patience) = match (self.explorer.samples, self.explorer.patience()) {
            (Some(0), _) | (None, None) => return Ok(()),
            (Some(count), _) => (count, None),
            (None, Some(time)) => (DEFAULT_SAMPLES, Some(time / 3)),
        };
        meter.set_patience(patience);
        // The meter is not asked during a draw or a recognition, so each gets a limit of its own.
        let limits = self.explorer.limits.clone().with_progress(|_, _| {});
        let most = patience.and_then(|time| time.as_millis().try_into().ok()).unwrap_or(u64::MAX);
        let limits = limits.clone().with(Limit::Time, limits.get(Limit::Time).min(most));
        let recognizers = self.recognizers.clone().map(|judge| judge.with_limits(limits.clone()));
        let explorer = Explorer { varies_gaps: true, ..self.explorer.clone().limits(limits) };

        let from = found.extent.next();
        // Then the search has counted characters, while a sampler may count tokens.
        let is_by_prefix =
            !found.extent.counts_tokens && self.grammars.iter().any(|it| lexes(it, explorer.unit));
        let shortest = if is_by_prefix { 0 } else { from };
        let mut check = |sentence: Sentence, side: Side| {
            meter.check()?;
            let sentence = match is_by_prefix {
                true => Sentence::new(explorer.unit, sentence.text().split_inclusive(|_| true)),
                false => sentence,
            };
            let known = found.difference.as_ref().map_or(usize::MAX, |known| known.witness.len());
            if (from..known).contains(&sentence.len()) {
                let length = sentence.len();
                let difference = confirm(&recognizers, sentence, side, &found.extent)?;
                found.difference = difference.or(found.difference.take());
                found.samples += 1;
                found.longest_sample = found.longest_sample.max(length);
            }
            Ok::<(), LimitError>(())
        };

        // Random sentences seldom use a rule that adds few trees, such as one long keyword.
        let mut samplers = Vec::new();
        for (grammar, side) in self.grammars.into_iter().zip(Side::BOTH) {
            explorer.cover(grammar)?.into_iter().try_for_each(|sentence| check(sentence, side))?;
            samplers.push((explorer.sampler(grammar)?, side));
        }
        for index in 0..count {
            let fraction = index as f64 / count as f64;
            let wanted = shortest.saturating_add((fraction * fraction * SPREAD) as usize);
            for (sampler, side) in &mut samplers {
                if let Some(length) = sampler.next_length(wanted)?
                    && let Some(sentence) = sampler.sample(length)?
                {
                    check(sentence, *side)?;
                }
            }
        }
        Ok(())
    }
}
