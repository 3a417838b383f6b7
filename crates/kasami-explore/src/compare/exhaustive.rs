//! Compares all the sentences of each length at once.

use kasami_limits::{LimitError, Meter};

use super::{Comparison, Pair, Side, confirm};
use crate::circuit::Circuit;
use crate::diagram::{Diagrams, Slices};
use crate::letters::Letters;

impl Pair<'_> {
    pub(super) fn search(
        &self,
        found: &mut Comparison,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let max_length = self.explorer.max_length;
        let letters = Letters::new(&self.grammars, self.explorer.unit, meter)?;
        let mut slices = |grammar| Circuit::new(&letters.lower(grammar), meter).map(Slices::new);
        let (mut first, mut second) = (slices(self.grammars[0])?, slices(self.grammars[1])?);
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
                let (witness, side) = (letters.spell(&word, meter)?, Side::BOTH[side]);
                let difference = confirm(&self.recognizers, witness, side, &found.extent)?;
                found.difference = Some(difference.expect("a bug in Kasami: a false difference"));
                return Ok(());
            }
            found.extent.length = Some(length);
            meter.report(length, max_length);
        }
    }
}
