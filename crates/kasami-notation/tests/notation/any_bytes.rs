//! What holds of every reader on any bytes. The fuzz target `read` shares this file.

use kasami_limits::{Limit, Limits};
use kasami_notation::{Notation, Reader, Source};

/// The names of a first and a second file, whose extensions bear on how they are read.
const NAMES: [[&str; 2]; 8] = [
    ["g", "h"],
    ["g", "h"],
    ["g.y", "h.l"],
    ["g.y", "h.cfg"],
    ["g.md", "h.abnf"],
    ["g.abnf", "h.abnf"],
    ["g.pcfg", "h"],
    ["g.g4", "h.g4"],
];

/// Reads `bytes`, as two files if they hold a 0xFF. `choice` picks their names, the options, and a
/// notation or else detection. There is a grammar or a reason, and every message is harmless text.
pub(crate) fn check_reading(choice: u8, bytes: &[u8]) {
    let mut reader = Reader::new().limits(Limits::new().with(Limit::GrammarSize, 20_000));
    // A line feed, with which any file ends, picks detection.
    if let Some(&notation) = Notation::ALL.get(usize::from(choice.wrapping_add(5) % 16)) {
        reader = reader.notation(notation);
    }
    if choice >= 0x80 {
        reader = reader.skip("' '+").ignore_case(true);
    }
    let named = NAMES[usize::from(choice / 16 % 8)].iter().zip(bytes.splitn(2, |&it| it == 0xff));
    let files: Vec<Source> = named.map(|(&name, file)| Source::new(name, file)).collect();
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
