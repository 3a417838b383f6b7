//! Compares grammars that cut text into different tokens, one character after another.

use kasami_grammar::{Grammar, Terminal};
use kasami_limits::{LimitError, Meter};
use kasami_recognize::{Error, Recognizer};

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
                    let [first, second] = self.recognizers.each_ref().map(|it| judge(it, &text));
                    let (first, second) = (first?, second?);
                    if first.is_complete != second.is_complete {
                        let only_in = Side::BOTH[usize::from(second.is_complete)];
                        found.difference =
                            Some(Difference { witness: text, only_in, shortest: true });
                        return Ok(());
                    }
                    viable.extend((first.is_viable || second.is_viable).then_some(word));
                }
                meter.ensure_room(prefixes.len() + viable.len(), 64 + 4 * length)?;
            }
            prefixes = viable;
            found.extent.length = Some(length);
            meter.report(length, max_length);
        }
    }
}

#[derive(Default)]
struct Verdict {
    is_viable: bool,
    is_complete: bool,
}

fn judge(recognizer: &Recognizer, text: &Sentence) -> Result<Verdict, LimitError> {
    let mut stream = recognizer.stream();
    match stream.feed(text) {
        Ok(()) => {
            Ok(Verdict { is_viable: stream.is_viable()?, is_complete: stream.is_complete()? })
        }
        Err(Error::Limit(error)) => Err(error),
        Err(_) => Ok(Verdict::default()),
    }
}
