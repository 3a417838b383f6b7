//! Looks for a word that one node derives in two ways, and wraps it in a shortest context.
//!
//! Two trees of a sentence part at some node, which has one word from two of its terms. So the
//! shortest ambiguous sentence is the least sum of such a word and its node's context.

use kasami_grammar::Grammar;
use kasami_grammar::analysis::Shortest;
use kasami_limits::{LimitError, Meter};
use kasami_recognize::Recognizer;

use super::{Ambiguity, AmbiguityReport};
use crate::alphabet::Alphabet;
use crate::binary::{ENDLESS, Node};
use crate::circuit::Circuit;
use crate::diagram::{Diagrams, Reach, Slices};
use crate::letters::Letter;
use crate::{Doubt, Explorer};

/// Whole sentences get this many times the work that parts get.
const WHOLES_PER_PART: u64 = 2;

pub(super) struct Search<'a> {
    explorer: &'a Explorer,
    recognizer: Recognizer,
    alphabet: Alphabet,
    slices: Slices,
    diagrams: Diagrams,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        explorer: &'a Explorer,
        grammar: &Grammar,
        alphabet: Alphabet,
        circuit: Circuit,
    ) -> Result<Self, LimitError> {
        let (slices, diagrams) = (Slices::new(circuit), Diagrams::seeking_overlap());
        Ok(Self { explorer, recognizer: explorer.recognizer(grammar)?, alphabet, slices, diagrams })
    }

    /// Two searches take turns over one table. The one by length of sentence finds the shortest
    /// witness. The one by length of part reaches what lies deep inside a large grammar.
    pub(super) fn run(
        mut self,
        report: &mut AmbiguityReport,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let max_length = self.explorer.max_length;
        if let Some(node) = self.ambiguous_by_shape() {
            report.record(self.wrap(node, None, meter)?);
        }
        let mut search_time = Some(self.explorer.search_time);
        let (mut part, mut work_on_parts, started) = (0, 0, meter.work());
        loop {
            let known = report.ambiguity.as_ref().map(|known| known.witness().len());
            let candidate = self.slices.next_length(report.extent.next());
            let Some(length) = report.extent.skip_to(candidate, max_length) else { return Ok(()) };
            if known == Some(length) {
                return Ok(());
            }
            // However short the search time is, it covers the empty sentence.
            if length > 0 && search_time.is_some() && (max_length.is_none() || known.is_some()) {
                meter.set_patience(search_time.take());
            }

            let before = meter.work();
            let by_part =
                known.is_none() && work_on_parts * (1 + WHOLES_PER_PART) < before - started;
            let reach = match by_part {
                true => Reach { part: part + 1, whole: max_length.unwrap_or(ENDLESS) },
                false => Reach::sentences(length, meter)?,
            };
            match self.slices.fill(reach, &mut self.diagrams, meter)? {
                Some((node, word)) => {
                    // The table cannot be filled past a word with two trees.
                    if !report.record(self.wrap(node, Some(word), meter)?) {
                        return Ok(());
                    }
                }
                None if by_part => part += 1,
                None => {
                    report.extent.length = Some(length);
                    meter.report(length, max_length);
                }
            }
            if by_part {
                work_on_parts += meter.work() - before;
            }
        }
    }

    /// The node in a shortest sentence that derives itself or vanishes in two ways. Diagrams
    /// show neither.
    fn ambiguous_by_shape(&self) -> Option<Node> {
        let Circuit { binary, order, .. } = &self.slices.circuit;
        let ambiguous = |&node: &Node| {
            let bodies = binary.grammar.bodies(node);
            let empty = bodies.filter(|body| body.iter().all(|&symbol| binary.vanishes(symbol)));
            self.slices.circuit.is_cyclic(node) || empty.count() > 1
        };
        let length = |&node: &Node| binary.context(node).saturating_add(binary.shortest(node));
        let node = order.iter().copied().filter(ambiguous).min_by_key(length)?;
        self.explorer.max_length.is_none_or(|most| length(&node) <= most).then_some(node)
    }

    /// A shortest sentence in which the node derives `part`, or else a shortest word.
    fn wrap(
        &self,
        node: Node,
        part: Option<Vec<Letter>>,
        meter: &mut Meter,
    ) -> Result<Result<Ambiguity, Doubt>, LimitError> {
        let binary = &self.slices.circuit.binary;
        let shortest = Shortest::new(&binary.grammar, |_| 1);
        let mut around = binary.surroundings(node);
        around.before.extend(part.is_none().then_some(node));
        let mut word = Vec::new();
        for node in around.before {
            binary.append_shortest(&shortest, node, &mut word, meter)?;
        }
        word.extend(part.unwrap_or_default());
        for node in around.after {
            binary.append_shortest(&shortest, node, &mut word, meter)?;
        }
        match self.alphabet.spell(&word, meter)? {
            Ok(witness) => {
                Ambiguity::confirm(witness, &self.recognizer, &self.explorer.limits).map(Ok)
            }
            Err(doubt) => Ok(Err(doubt)),
        }
    }
}

impl AmbiguityReport {
    /// Returns whether what was found is a witness.
    fn record(&mut self, found: Result<Ambiguity, Doubt>) -> bool {
        match found {
            Ok(ambiguity) => (self.ambiguity, self.extent.doubt) = (Some(ambiguity), None),
            Err(doubt) => self.extent.doubt = Some(doubt),
        }
        self.extent.doubt.is_none()
    }
}
