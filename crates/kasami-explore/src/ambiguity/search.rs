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
use crate::{Doubt, Explorer, Sentences};

/// Whole sentences get this many times the work that parts get.
const WHOLES_PER_PART: u64 = 2;
/// How many sequences of tokens are tried one by one, after a witness that has no text.
const OTHER_SEQUENCES: usize = 500;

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

    pub(super) fn run(
        mut self,
        report: &mut AmbiguityReport,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let by_shape = self.ambiguous_by_shape();
        if let Some((_, node)) = by_shape {
            report.record(self.wrap(node, None, meter)?);
        }
        let outcome = self.seek_overlap(report, meter);
        if let Some((length, _)) = by_shape {
            // The diagrams went on past it if it has no text, but they cannot rule out its like.
            report.extent.end_before(length);
        }
        report.extent.end(outcome, meter)?;
        if report.ambiguity.is_none() && report.extent.doubt.is_some() {
            let outcome = self.try_each_sentence(report, meter);
            report.extent.end(outcome, meter)?;
        }
        report.extent.doubt.take_if(|_| report.ambiguity.is_some());
        Ok(())
    }

    /// Two searches take turns over one table. The one by length of sentence finds the shortest
    /// witness. The one by length of part reaches what lies deep inside a large grammar.
    fn seek_overlap(
        &mut self,
        report: &mut AmbiguityReport,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let max_length = self.explorer.max_length;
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

    /// Counts the trees of the first sentences past the extent.
    fn try_each_sentence(
        self,
        report: &mut AmbiguityReport,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let Self { explorer, recognizer, alphabet, slices, .. } = self;
        meter.set_patience(Some(explorer.search_time));
        let mut sentences =
            Sentences::new(explorer, alphabet, slices.circuit, report.extent.next());
        let mut tries = OTHER_SEQUENCES;
        while report.ambiguity.is_none()
            && let Some(sentence) = sentences.next_within(&mut tries, meter)?
        {
            report.ambiguity = Ambiguity::confirm(sentence, &recognizer, &explorer.limits)?;
        }
        Ok(())
    }

    /// The length of a shortest sentence with a node that derives itself or vanishes in two ways,
    /// and that node. Diagrams show neither.
    fn ambiguous_by_shape(&self) -> Option<(usize, Node)> {
        let Circuit { binary, order, .. } = &self.slices.circuit;
        let ambiguous = |&node: &Node| {
            let bodies = binary.grammar.bodies(node);
            let empty = bodies.filter(|body| body.iter().all(|&symbol| binary.vanishes(symbol)));
            self.slices.circuit.is_cyclic(node) || empty.count() > 1
        };
        let length = |&node: &Node| binary.context(node).saturating_add(binary.shortest(node));
        let node = order.iter().copied().filter(ambiguous).min_by_key(length)?;
        let length = length(&node);
        self.explorer.max_length.is_none_or(|most| length <= most).then_some((length, node))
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
                let found = Ambiguity::confirm(witness, &self.recognizer, &self.explorer.limits)?;
                Ok(Ok(found.expect("a bug in Kasami: a false ambiguity")))
            }
            Err(doubt) => Ok(Err(doubt)),
        }
    }
}

impl AmbiguityReport {
    /// Returns whether what was found is a witness.
    fn record(&mut self, found: Result<Ambiguity, Doubt>) -> bool {
        let is_witness = found.is_ok();
        match found {
            Ok(ambiguity) => self.ambiguity = Some(ambiguity),
            Err(doubt) => self.extent.doubt = self.extent.doubt.take().or(Some(doubt)),
        }
        is_witness
    }
}
