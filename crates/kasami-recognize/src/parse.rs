//! From a recognizer and an input to its trees.

use std::sync::Arc;

use kasami_limits::{LimitError, Meter};

use crate::lex::SKIPPED;
use crate::run::Window;
use crate::tables::{Class, NO_CLASS};
use crate::tree::{Gap, Input, Lexed, Listed, Steps};
use crate::{Error, Forest, Recognizer};

impl Recognizer {
    /// The parse trees of `input`, in terms of the grammar as it was written. This call only
    /// recognizes the input: the [`Forest`] builds what it is asked for.
    ///
    /// # Errors
    /// As for [`recognize`](Self::recognize).
    pub fn parse<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Forest<'a>, Error> {
        self.forest(self.sentence(input.as_ref())?)
    }

    /// The spans of its trees count tokens, and their texts are empty.
    pub(crate) fn parse_classes(&self, classes: Vec<Class>) -> Result<Forest<'_>, Error> {
        self.recognize_classes(classes.iter().copied())?;
        self.forest(Input::of_classes(classes))
    }

    pub(crate) fn forest<'a>(&'a self, sentence: Input<'a>) -> Result<Forest<'a>, Error> {
        let (rules, start) = (&self.shared.tables.rules, self.start_nonterminal());
        Ok(self.shared.parser(&self.limits)?.forest(rules, start, sentence, &self.limits))
    }

    /// The steps of `bytes`, if they are a sentence.
    fn sentence<'a>(&'a self, bytes: &'a [u8]) -> Result<Input<'a>, Error> {
        if self.lexer().is_none() {
            self.recognize(bytes)?;
            return Ok(self.steps(bytes)?);
        }
        let input = self.steps(bytes)?;
        let classes = input.classes(&mut Meter::new(&self.limits, 0))?;
        if classes.last() != Some(&NO_CLASS)
            && self.with_run(|run| run.is_sentence(self, Window::whole(&classes[..])))?
        {
            drop(classes);
            return Ok(input);
        }
        Err(self.recognize(bytes).expect_err("its tokens are no sentence"))
    }

    /// The steps of `bytes`. Tokens end with the first that no rule can take.
    pub(crate) fn steps<'a>(&'a self, bytes: &'a [u8]) -> Result<Input<'a>, LimitError> {
        let Some(lexer) = self.lexer() else {
            return Input::new(&self.shared.tables.alphabet, bytes, &self.limits);
        };
        let mut meter = Meter::new(&self.limits, 0);
        Input::ensure_fits(bytes, &mut meter)?;
        let (mut listed, mut gaps, mut failure) = (Listed::default(), Vec::new(), None);
        self.lex(bytes, &mut Meter::new(&self.limits, 0), |lexeme| {
            let pushed = if lexeme.class == SKIPPED {
                let (start, end) = (lexeme.start as u32, lexeme.end as u32);
                meter.push(&mut gaps, Gap { start, end, pattern: lexeme.pattern }).map(drop)
            } else {
                listed.push(lexeme.class, lexeme.start..lexeme.end, &mut meter)
            };
            pushed.map_err(|error| failure = Some(error)).is_ok() && lexeme.class != NO_CLASS
        })?;
        let lexed = Some(Lexed { lexer, gaps: Arc::new(gaps) });
        failure.map_or(Ok(Input { bytes, steps: Steps::Listed(listed), lexed }), Err)
    }
}
