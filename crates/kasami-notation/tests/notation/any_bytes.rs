//! What holds of every reader on any bytes. The fuzz target `read` shares this file.

use kasami_limits::{Limit, Limits};
use kasami_notation::{Notation, Reader, Source};

/// Reads `bytes`, as two files if they hold a 0xFF, in the notation that `choice` picks or else
/// in the detected one. There is a grammar or a reason, and every message is harmless text.
pub(crate) fn check_reading(choice: u8, bytes: &[u8]) {
    let mut reader = Reader::new().limits(Limits::new().with(Limit::GrammarSize, 20_000));
    if let Some(&notation) = Notation::ALL.get(usize::from(choice % 16)) {
        reader = reader.notation(notation);
    }
    let files: Vec<Source> =
        bytes.splitn(2, |&byte| byte == 0xff).map(|file| Source::new("g", file)).collect();
    let messages = match reader.read(&files) {
        Ok(loaded) => {
            let grammar = loaded.grammar();
            assert_eq!(loaded.starts(), [grammar.start()]);
            for span in grammar.rules().iter().filter_map(|rule| rule.span()) {
                assert!(span.start <= span.end && loaded.sources().locate(span).line > 0);
            }
            loaded
                .warnings()
                .iter()
                .map(|warning| loaded.sources().render(warning, false))
                .collect()
        }
        Err(error) => {
            assert!(!error.diagnostics().is_empty());
            error.to_string()
        }
    };
    assert!(!messages.contains(|c: char| c.is_control() && c != '\n'), "{messages:?}");
}
