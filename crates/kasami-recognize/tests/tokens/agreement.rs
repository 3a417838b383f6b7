//! The lexer against its slow twin, and the ways to recognize against each other.
//! The fuzz target `tokens` runs this file too.

use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_limits::Meter;
use kasami_recognize::tables::{Lexeme, NO_PATTERN, SKIPPED};
use kasami_recognize::{Engine, Limits, Recognizer};
use kasami_testkit::{PlainToken, plain_token_verdict, plain_tokens, sketch_of};

/// A grammar of tokens and its recognizer.
pub(crate) struct Subject<'g> {
    grammar: &'g Grammar,
    recognizer: Recognizer,
    limits: Limits,
}

impl<'g> Subject<'g> {
    pub(crate) fn new(grammar: &'g Grammar, limits: Limits) -> Self {
        let recognizer = Compiler::new().limits(limits.clone()).compile(grammar).unwrap();
        Self { grammar, recognizer, limits }
    }

    fn describe(&self, text: &str) -> String {
        format!("{text:?} under {} {:?}", sketch_of(self.grammar), self.grammar.lexicon())
    }

    pub(crate) fn assert_lexes_plainly(&self, text: &str) {
        let symbols = self.grammar.over_tokens(&[]).unwrap().symbols;
        let overlaps = &self.recognizer.lexer().unwrap().overlaps;
        let symbols_of = |class: u32| {
            let terminals = match (class as usize).checked_sub(symbols.len() + 1) {
                Some(overlap) => overlaps[overlap].clone(),
                None => Vec::from_iter(class.checked_sub(1)),
            };
            terminals.iter().map(|&terminal| symbols[terminal as usize]).collect()
        };
        let mut found = Vec::new();
        let keep = |Lexeme { class, pattern, start, end }| {
            found.push(match class {
                _ if pattern == NO_PATTERN => (PlainToken::Bad, start..start),
                SKIPPED => (PlainToken::Skipped, start..end),
                _ => (PlainToken::Symbols(symbols_of(class)), start..end),
            });
            pattern != NO_PATTERN
        };
        self.recognizer.lex(text.as_bytes(), &mut Meter::new(&self.limits, 0), keep).unwrap();
        assert_eq!(found, plain_tokens(self.grammar, text), "{}", self.describe(text));
    }

    /// Returns whether the text is a sentence.
    pub(crate) fn assert_verdicts_agree(&self, text: &str) -> bool {
        let verdict = self.recognizer.recognize(text);
        let context = self.describe(text);
        assert_eq!(verdict.is_ok(), plain_token_verdict(self.grammar, text), "{context}");
        for engine in [Engine::Earley, Engine::Cyk] {
            let recognizer = self.recognizer.clone().with_engine(engine);
            assert_eq!(recognizer.recognize(text), verdict, "{engine}: {context}");
            assert_eq!(recognizer.is_match(text), verdict.is_ok(), "{engine}: {context}");
            let mut stream = recognizer.stream();
            for (at, byte) in text.bytes().enumerate() {
                _ = stream.feed([byte]);
                let is_sentence = recognizer.is_match(&text.as_bytes()[..=at]);
                assert_eq!(stream.is_complete(), Ok(is_sentence), "{engine} {at}: {context}");
                let must_be_viable = verdict.is_ok() || !stream.expected().unwrap().is_empty();
                assert!(stream.is_viable().unwrap() || !must_be_viable, "{engine} {at}: {context}");
            }
            assert_eq!(stream.finish().into_result(), verdict, "{engine}: {context}");
        }
        verdict.is_ok()
    }
}
