//! One module for each notation, which turns a file's text into [`Syntax`].

pub(crate) mod abnf;
pub(crate) mod antlr;
mod bnf;
mod c;
mod cfg;
mod chomsky;
mod class;
mod compact;
mod declared;
mod doubt;
mod dtd;
pub(crate) mod flex;
mod gbnf;
mod iso;
mod jflap;
mod pgen;
mod scan;
mod w3c;
mod weight;
mod yacc;

use std::ops::Range;

use kasami_grammar::Span;
use kasami_limits::Limit;

pub(crate) use self::abnf::is_page_edge;
pub(crate) use self::cfg::{MOST_PRIMES, is_treebank, parse_body};
pub(crate) use self::chomsky::refuse_rows;
pub(crate) use self::compact::{arrow_length, is_empty_word, plain_name};
pub(crate) use self::declared::Declared;
pub(crate) use self::scan::{
    character_reference, is_epsilon, is_name_char, is_prime, is_quote, raw_string, unescaped,
};
use crate::report::{Halt, Report};
use crate::syntax::Syntax;
use crate::{Diagnostic, Notation};

/// A file that is being read, and where the results go.
pub(crate) struct File<'f, 'l> {
    pub(crate) name: &'f str,
    pub(crate) text: &'f str,
    pub(crate) source: u32,
    pub(crate) epsilon: Option<&'f str>,
    pub(crate) declared: &'f Declared,
    pub(crate) syntax: &'f mut Syntax,
    pub(crate) report: &'f mut Report<'l>,
}

pub(crate) fn parse(notation: Notation, mut file: File) -> Result<(), Halt> {
    file.syntax.enter_scope(notation == Notation::Abnf);
    parse_as(notation, File { syntax: file.syntax, report: file.report, ..file })?;
    // A tool has run the files of these notations, so they say what their authors meant.
    if !matches!(notation, Notation::Yacc | Notation::Jflap | Notation::Antlr | Notation::Dtd) {
        doubt::expressions(&mut file);
    }
    Ok(())
}

fn parse_as(notation: Notation, file: File) -> Result<(), Halt> {
    match notation {
        Notation::Cfg | Notation::Nltk => cfg::parse(file),
        Notation::Compact | Notation::Latex => compact::parse(file),
        Notation::Abnf => abnf::parse(file),
        Notation::Bnf => bnf::parse(file),
        Notation::W3cEbnf => w3c::parse(file),
        Notation::IsoEbnf => iso::parse(file),
        Notation::Gbnf => gbnf::parse(file),
        Notation::Yacc if pgen::is_pgen(file.text) => pgen::parse(file),
        Notation::Yacc => yacc::parse(file),
        Notation::Jflap => jflap::parse(file),
        Notation::Antlr => antlr::parse(file),
        Notation::Dtd => dtd::parse(file),
    }
}

impl File<'_, '_> {
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        Span { source: self.source, start: range.start as u32, end: range.end as u32 }
    }

    pub(crate) fn rest_of_line(&self, start: usize) -> Span {
        self.span(start..start + scan::line(&self.text[start..]).trim_end().len())
    }

    /// Halts if the rules so far are too many, or time is up.
    pub(crate) fn poll(&mut self, place: Span) -> Result<(), Halt> {
        // One long token, such as a class, can be as much work as many short ones.
        self.report.spend(place.end.saturating_sub(place.start) as usize / 8);
        self.report.ensure(Limit::GrammarSize, self.syntax.size(), place)
    }

    /// Warns at the first place that calls for this warning.
    fn warn_once(&mut self, warning: Diagnostic, range: Range<usize>) {
        self.report.warn_once(warning.at(self.span(range), ""));
    }

    /// Makes `name` the start, unless an earlier file has declared one.
    fn declare_start(&mut self, name: &str, range: Range<usize>) {
        let span = self.span(range);
        let name = self.syntax.name(name, span);
        if *self.syntax.start.get_or_insert(name) != name {
            let warning = "a start is already declared, so this one is ignored";
            self.report.warn(|| Diagnostic::warning(warning).at(span, ""));
        }
    }

    /// Warns if a string in a notation without escapes seems to hold one.
    fn warn_of_raw_escape(&mut self, content: &str, range: Range<usize>, help: &str) {
        let is_escape = |after: &str| after.starts_with(['n', 'r', 't', 'x', 'u']);
        if content.contains('\\') && content.split('\\').skip(1).any(is_escape) {
            let warning = Diagnostic::warning("a backslash in this string stands for itself");
            self.warn_once(warning.help(help), range);
        }
    }
}
