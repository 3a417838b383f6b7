//! The steps of writing: restate the grammar for the notation, print it, and read it back.

use kasami_grammar::Grammar;
use kasami_limits::{Budget, Limits};

use super::error::Reason;
use super::restate::restate;
use super::{
    WriteError, abnf, bnf, compact, gbnf, jflap, latex, native, nltk, read_back, room, w3c, yacc,
};
use crate::{Diagnostic, Notation};

/// Writes grammars in one notation, and says what it had to change.
///
/// ```
/// use kasami::notation::{Notation, Writer, read};
///
/// let written = Writer::new(Notation::Gbnf).write(&read(r#"root -> root "a" | "b""#)?)?;
/// assert_eq!(written.text(), "root ::= \"b\" \"a\"*\n");
/// assert!(written.remarks()[0].message().contains("left recursion"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Writer {
    pub(super) notation: Notation,
    pub(super) limits: Limits,
    is_over_words: bool,
    pub(super) keeps_form: bool,
    pub(super) omits_lexicon: bool,
}

/// The text of a grammar, from a [`Writer`].
#[derive(Clone, Debug)]
pub struct Written {
    text: String,
    remarks: Vec<Diagnostic>,
}

impl Writer {
    /// A writer of grammars of text, under the default limits.
    pub fn new(notation: Notation) -> Self {
        Self {
            notation,
            limits: Limits::new(),
            is_over_words: false,
            keeps_form: false,
            omits_lexicon: false,
        }
    }

    /// Sets the limits of each call.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Says that each terminal is a word, so that one that would be written in parts is refused.
    #[must_use]
    pub fn words(self, is_over_words: bool) -> Self {
        Self { is_over_words, ..self }
    }

    /// Keeps the left recursion of a normal form in GBNF, with a warning that llama.cpp refuses it.
    #[must_use]
    pub fn keep_form(self, keeps_form: bool) -> Self {
        Self { keeps_form, ..self }
    }

    /// Writes only the rules outside tokens, with each token as the word that names it.
    #[must_use]
    pub fn rules_only(self, omits_lexicon: bool) -> Self {
        Self { omits_lexicon, ..self }
    }

    /// Writes as [`write()`](super::write) does, and then checks how the text reads back.
    ///
    /// # Errors
    /// As for [`write()`](super::write).
    pub fn write(&self, grammar: &Grammar) -> Result<Written, WriteError> {
        let mut remarks = Vec::new();
        let is_over_words = self.is_over_words || self.omits_lexicon && grammar.lexicon().is_some();
        let text = restate(self, grammar, &mut remarks).and_then(|grammar| {
            let text = self.print(&grammar)?;
            read_back::review(self, is_over_words, &grammar, &text, &mut remarks)?;
            Ok(text)
        });
        Ok(Written {
            text: text.map_err(|reason| WriteError::new(self.notation, reason))?,
            remarks,
        })
    }

    pub(super) fn text(&self, grammar: &Grammar) -> Result<String, WriteError> {
        let text = restate(self, grammar, &mut Vec::new()).and_then(|grammar| self.print(&grammar));
        text.map_err(|reason| WriteError::new(self.notation, reason))
    }

    fn print(&self, grammar: &Grammar) -> Result<String, Reason> {
        let needed = room::needed(grammar, self.notation);
        Budget::new(&self.limits).ensure_room(needed, 1).map_err(Reason::Limit)?;
        match self.notation {
            Notation::Cfg => Ok(native::write(grammar)),
            Notation::Abnf => Ok(abnf::write(grammar)),
            Notation::W3cEbnf => Ok(w3c::write(grammar)),
            Notation::Gbnf => Ok(gbnf::write(grammar)),
            Notation::Latex => Ok(latex::write(grammar)),
            Notation::Bnf => bnf::write(grammar),
            Notation::Compact => compact::write(grammar),
            Notation::Jflap => jflap::write(grammar),
            Notation::Nltk => nltk::write(grammar),
            Notation::Yacc => yacc::write(grammar),
            _ => Err(Reason::OnlyRead),
        }
    }
}

impl Written {
    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, without the remarks.
    pub fn into_text(self) -> String {
        self.text
    }

    /// Notes and warnings: what was changed or left out, and what reading the text back needs.
    pub fn remarks(&self) -> &[Diagnostic] {
        &self.remarks
    }
}
