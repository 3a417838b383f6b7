//! Compares grammars that cut text into different tokens, one character after another.

use kasami_grammar::{Grammar, Terminal};
use kasami_limits::{LimitError, Meter};
use kasami_recognize::{Error, Recognizer, Stream};

use super::{Comparison, Difference, Pair, Side};
use crate::Sentence;
use crate::letters::{Letter, Letters};

impl Pair<'_> {
    /// Tries every text that begins a sentence of either grammar, shortest first.
    pub(super) fn search_by_prefix(
        &self,
        found: &mut Comparison,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        // A token may ask for the start of a line, though no terminal tells a line feed apart.
        let mut line_feed = Grammar::new("line feed");
        line_feed.add_terminal(Terminal::literal("\n"));
        let grammars = [self.grammars[0], self.grammars[1], &line_feed];
        let letters = Letters::new(&grammars, self.explorer.unit, meter)?;
        let max_length = self.explorer.max_length;
        let mut prefixes: Vec<Vec<Letter>> = vec![Vec::new()];
        loop {
            let candidate = (!prefixes.is_empty()).then(|| found.extent.next());
            let Some(length) = found.extent.skip_to(candidate, max_length) else { return Ok(()) };
            // However short the search time is, it covers the empty sentence.
            if length == 1 {
                meter.set_patience(self.explorer.patience());
            }
            let mut viable = Vec::new();
            for prefix in &prefixes {
                for letter in 0..if length == 0 { 1 } else { letters.count() } {
                    meter.check()?;
                    let word = [prefix, &[letter][..length.min(1)]].concat();
                    let text = letters.spell(&word, meter)?;
                    let [first, second] = self.recognizers.each_ref().map(|it| after(it, &text));
                    let (mut first, mut second) = (first?, second?);
                    let is_in_second = second.is_complete()?;
                    if first.is_complete()? != is_in_second {
                        let only_in = Side::BOTH[usize::from(is_in_second)];
                        found.difference =
                            Some(Difference { witness: text, only_in, shortest: true });
                        return Ok(());
                    }
                    // Viability is the dear question, and at the last length one answer is enough.
                    let is_settled = Some(length) == max_length && !viable.is_empty();
                    if !is_settled && (first.is_viable()? || second.is_viable()?) {
                        viable.push(word);
                    }
                }
                meter.ensure_room(prefixes.len() + viable.len(), 64 + 4 * length)?;
            }
            prefixes = viable;
            found.extent.length = Some(length);
            meter.report(length, max_length);
        }
    }
}

/// A stream that has read a text, and may have rejected it.
fn after(recognizer: &Recognizer, text: &Sentence) -> Result<Stream, LimitError> {
    let mut stream = recognizer.stream();
    match stream.feed(text) {
        Err(Error::Limit(error)) => Err(error),
        _ => Ok(stream),
    }
}
