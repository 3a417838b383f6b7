//! Chooses how a file is read, by trying.
//!
//! The file is tried as it is, then without markup, then without prose. Each time a telling
//! extension goes first, and then the guess from the content. So a file that is valid as it stands
//! never loses a line.

mod attempt;
mod clues;
mod foreign;
mod guess;
mod outline;
mod signature;

use kasami_grammar::Span;

use self::attempt::Attempt;
use self::guess::guess;
use self::signature::told_by;
use crate::document::Document;
use crate::report::{Findings, Halt, Report};
use crate::syntax::Syntax;
use crate::{Diagnostic, Notation};

/// A longer file is not read a second time only to see whether another notation agrees.
const MOST_COMPARED: usize = 1 << 20;

/// Reads a document in a notation.
pub(crate) type Parse<'p> =
    &'p dyn Fn(Notation, &Document, &mut Syntax, &mut Report) -> Result<(), Halt>;

pub(crate) struct Detector<'d, 'l> {
    /// The notation that the user named.
    pub(crate) named: Option<Notation>,
    pub(crate) source: u32,
    pub(crate) parse: Parse<'d>,
    pub(crate) syntax: &'d mut Syntax,
    pub(crate) report: &'d mut Report<'l>,
}

impl Detector<'_, '_> {
    /// Adds the best reading to the syntax, and gives the text that it is of.
    pub(crate) fn read<'t>(mut self, written: Document<'t>) -> (Document<'t>, Notation, Findings) {
        let (document, attempt) = match self.refuse_foreign(&written, false) {
            Some(refusal) => (written, refusal),
            None => self.unwrap(written),
        };
        *self.syntax = attempt.syntax;
        (document, attempt.notation, attempt.findings)
    }

    fn unwrap<'t>(&mut self, written: Document<'t>) -> (Document<'t>, Attempt) {
        let is_bare = |notation| matches!(notation, None | Some(Notation::Compact | Notation::Bnf));
        let is_misleading = written.has_misleading_markup() && is_bare(self.notation_of(&written));
        let mut attempt = self.choose(&written);
        let mut document = written.clone();
        if (is_misleading || attempt.findings.may_be_mended())
            && let Some(plain) = written.without_markup()
        {
            (attempt, document) = (self.choose(&plain), plain);
        }
        if !attempt.findings.may_be_mended() {
            return (document, attempt);
        }
        if let Some(refusal) = self.refuse_foreign(&document, true).filter(|_| !is_misleading) {
            return (document, refusal);
        }
        if let Some(bare) = self.without_prose(&document) {
            (attempt, document) = (self.choose(&bare), bare);
        }
        if attempt.findings.may_be_mended()
            && attempt.findings.limit.is_none()
            && self.named.is_none()
        {
            attempt = self.try_kin(&document, attempt);
        }
        (document, attempt)
    }

    fn notation_of(&self, document: &Document) -> Option<Notation> {
        let guessed = || guess(document).map(|guess| guess.notation);
        self.named.or_else(|| told_by(&document.extension)).or_else(guessed)
    }

    /// Prose misleads the guess, and the guess tells which lines are rules, so it takes two rounds.
    fn without_prose<'t>(&mut self, document: &Document<'t>) -> Option<Document<'t>> {
        // These have sections of their own, in which a line of code may look like anything.
        let is_structured = signature::signed(&document.text).is_some()
            || document.text.lines().any(|line| line.trim_end() == "%%");
        let rough = document.without_prose(&mut |_| true).filter(|_| !is_structured)?;
        let notation = self.notation_of(&rough)?;
        let mut alone = Document::new("", "");
        alone.declared = rough.declared;
        document.without_prose(&mut |rule| {
            alone.text = rule.to_owned().into();
            let attempt = self.attempt(notation, &alone, Syntax::default());
            attempt.is_sound() || attempt.findings.is_final
        })
    }

    /// Reads the document in the notation that is named, told by its extension, or guessed.
    fn choose(&mut self, document: &Document) -> Attempt {
        if let Some(named) = self.named {
            return self.read_as(named, document);
        }
        let guess = guess(document);
        let guessed = guess.map(|guess| guess.notation);
        let Some(told) = told_by(&document.extension) else {
            let mut attempt = self.read_as(guessed.unwrap_or(Notation::Cfg), document);
            self.compare(&mut attempt, guess.and_then(|guess| guess.rival), document);
            if attempt.notation == Notation::IsoEbnf {
                attempt.findings.warnings.extend(foreign::doubt(&document.text));
            }
            return attempt;
        };
        let mut first = self.read_as(told, document);
        let Some(guess) = guess.filter(|guess| guess.notation != told) else { return first };
        if !first.findings.may_be_mended() {
            self.compare(&mut first, guessed, document);
            return first;
        }
        let second = self.read_as(guess.notation, document);
        match second.is_sound() {
            true => instead_of(&first, second),
            false if guess.kin.contains(&told) => first,
            false => second,
        }
    }

    /// Says which notation was taken, if a rival reads the file as well and differently.
    fn compare(&mut self, taken: &mut Attempt, rival: Option<Notation>, document: &Document) {
        let is_worth = taken.is_sound() && document.text.len() <= MOST_COMPARED;
        let Some(rival) = rival.filter(|_| is_worth) else { return };
        let other = self.read_as(rival, document);
        let is_as_good = other.doubts() <= taken.doubts();
        // Compact notation makes a terminal of any name, so it leaves none open to speak against it.
        if other.is_sound()
            && (is_as_good || taken.notation == Notation::Compact)
            && let Some(place) = taken.difference(&other)
        {
            let message = format!("the file is read as {}, but is {rival} too", taken.notation);
            let remark = match is_as_good && told_by(&document.extension).is_none() {
                true => Diagnostic::warning(message),
                false => Diagnostic::note(message),
            };
            let help =
                format!("choose with `--notation {}` or `--notation {rival}`", taken.notation);
            taken.findings.warnings.push(remark.at(place, "the two differ here").help(help));
        }
    }

    /// After a failure, takes a notation that reads the file beyond doubt, or names one that loads it.
    fn try_kin(&mut self, document: &Document, mut failed: Attempt) -> Attempt {
        let guess = guess(document);
        let mut loading = None;
        let is_firm =
            guess.is_none_or(|guess| guess.is_firm) || told_by(&document.extension).is_some();
        let kin = guess.map_or(&[][..], |guess| guess.kin);
        for &notation in kin.iter().filter(|&&notation| notation != failed.notation) {
            let other = self.read_as(notation, document);
            if other.is_sound() && other.doubts() == 0 && !is_firm {
                return instead_of(&failed, other);
            }
            loading = loading.or(other.is_sound().then_some(notation));
        }
        let taken = format!("the file is read as {}", failed.notation);
        let advice = match (guess, loading) {
            (None, _) => "no line of the file looks like a rule in any known notation".to_owned(),
            (_, Some(notation)) => format!("{taken}; `--notation {notation}` loads it"),
            (_, None) => format!("{taken}; `--notation` names another"),
        };
        if signature::signed(&document.text).is_none() && !document.text.trim().is_empty() {
            failed.findings.advise(advice);
        }
        failed
    }

    fn refuse_foreign(&self, document: &Document, has_failed: bool) -> Option<Attempt> {
        let is_ours = self.named.is_some()
            || match has_failed {
                true => signature::signed(&document.text).is_some(),
                false => told_by(&document.extension).is_some(),
            };
        let (mut error, line) = (!is_ours).then(|| foreign::refusal(document, has_failed))??;
        if let Some(line) = line {
            let (start, end) = (line.start as u32, line.end as u32);
            error = error.at(Span { source: self.source, start, end }, "");
        }
        let findings = Findings { errors: vec![error], ..Findings::default() };
        Some(Attempt { notation: Notation::Cfg, syntax: self.syntax.clone(), findings })
    }

    fn read_as(&mut self, notation: Notation, document: &Document) -> Attempt {
        self.attempt(notation, document, self.syntax.clone())
    }

    fn attempt(&mut self, notation: Notation, document: &Document, mut syntax: Syntax) -> Attempt {
        let findings =
            self.report.apart(|report| (self.parse)(notation, document, &mut syntax, report));
        Attempt { notation, syntax, findings }
    }
}

/// The reading that is taken since the first one failed, with a warning that says so.
fn instead_of(failed: &Attempt, mut taken: Attempt) -> Attempt {
    let (first, second) = (failed.notation, taken.notation);
    let mut warning =
        Diagnostic::warning(format!("the file is not {first}, so it is read as {second}"));
    if let Some((error, span)) = failed.findings.errors.first().and_then(|e| Some((e, e.span()?))) {
        warning = warning.at(span, format!("in {first}: {}", error.message()));
    }
    taken.findings.warnings.insert(0, warning.help(format!("`--notation {second}` confirms this")));
    taken
}
