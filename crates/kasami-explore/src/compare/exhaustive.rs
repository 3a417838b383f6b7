//! Compares all the sentences of each length at once.

use kasami_limits::{LimitError, Meter};

use super::{Comparison, Pair, Side, confirm};
use crate::alphabet::Alphabet;
use crate::circuit::Circuit;
use crate::diagram::{Diagrams, Slices};
use crate::explorer::accepts;

impl Pair<'_> {
    pub(super) fn search(
        &self,
        found: &mut Comparison,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let max_length = self.explorer.max_length;
        let Some((alphabet, rules)) = self.explorer.lower_together(&self.grammars, meter)? else {
            return self.search_by_prefix(found, meter);
        };
        found.extent.counts_tokens = matches!(alphabet, Alphabet::Tokens(_));
        let mut slices = |rules| Circuit::new(rules, meter).map(Slices::new);
        let (mut first, mut second) = (slices(&rules[0])?, slices(&rules[1])?);
        let mut diagrams = Diagrams::new();
        let mut patience = self.explorer.patience();
        loop {
            let candidates = [&first, &second].map(|side| side.next_length(found.extent.next()));
            let candidate = candidates.into_iter().flatten().min();
            let Some(length) = found.extent.skip_to(candidate, max_length) else { return Ok(()) };
            // However short the search time is, it covers the empty sentence.
            if length > 0 && patience.is_some() {
                meter.set_patience(patience.take());
            }
            let sentences = [
                first.sentences(length, &mut diagrams, meter)?,
                second.sentences(length, &mut diagrams, meter)?,
            ];
            if let Some((word, side)) = diagrams.difference(sentences) {
                let mut witness = alphabet.spell(&word, meter)?.map(|it| (it, Side::BOTH[side]));
                if let (Err(_), Alphabet::Tokens(tokens)) = (&witness, &alphabet)
                    && let Some(other) = tokens.spell_any(
                        sentences,
                        |it| diagrams.firsts_of_difference(it),
                        meter,
                    )?
                {
                    let side = Side::BOTH[usize::from(accepts(&self.recognizers[1], &other)?)];
                    witness = Ok((other, side));
                }
                match witness {
                    Ok((witness, side)) => {
                        let difference = confirm(&self.recognizers, witness, side, &found.extent)?;
                        found.difference =
                            Some(difference.expect("a bug in Kasami: a false difference"));
                    }
                    Err(doubt) => found.extent.doubt = Some(doubt),
                }
                return Ok(());
            }
            found.extent.length = Some(length);
            meter.report(length, max_length);
        }
    }
}
