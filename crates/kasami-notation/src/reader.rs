//! The way from bytes to a grammar: decode, find the rules, parse, link, lower, review, subtract.

use std::io;

use kasami_grammar::{Grammar, NonterminalId};
use kasami_limits::{Limit, Limits};

use crate::decode::decode;
use crate::detect::Detector;
use crate::document::Document;
use crate::lower::{adopt_keywords, link, lower};
use crate::read::{File, abnf, antlr, flex, parse, plain_name, refuse_rows};
use crate::report::{Halt, Report};
use crate::review::{empty_language, lexicon_faults, review};
use crate::subtract::subtract;
use crate::syntax::Syntax;
use crate::{Diagnostic, Notation, ReadError, Source, Sources, printable, tokens};

/// Reads a grammar in any notation, under the default limits. Use a [`Reader`] to see warnings.
pub fn read(text: &str) -> Result<Grammar, ReadError> {
    Reader::new().read(&[Source::new("grammar", text)]).map(Loaded::into_grammar)
}

/// Reads one grammar from one or more files.
///
/// ```
/// use kasami::notation::{Notation, Reader, Source};
///
/// let file = Source::new("time.abnf", "hour = 2DIGIT\ntime = hour \":\" minute\n");
/// let loaded = Reader::new().start("time").read(&[file])?;
/// assert_eq!(loaded.notation(), Notation::Abnf);
/// assert_eq!(loaded.warnings()[0].message(), "`minute` is undefined, so it derives nothing");
/// # Ok::<(), kasami::notation::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    notation: Option<Notation>,
    starts: Vec<String>,
    epsilon: Option<String>,
    skipped: Vec<String>,
    ignores_case: bool,
    ignores_precedence: bool,
    limits: Limits,
}

/// A grammar that was read, with what the reader has to say about it.
#[derive(Clone, Debug)]
pub struct Loaded {
    grammar: Grammar,
    notation: Notation,
    starts: Vec<NonterminalId>,
    warnings: Vec<Diagnostic>,
    sources: Sources,
}

impl Reader {
    /// A reader that detects each file's notation and takes the grammar's own start.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads every file in this notation.
    #[must_use]
    pub fn notation(mut self, notation: Notation) -> Self {
        self.notation = Some(notation.read_as());
        self
    }

    /// Chooses the start rule. Further calls add further ones to [`Loaded::starts`].
    #[must_use]
    pub fn start(mut self, rule: impl Into<String>) -> Self {
        self.starts.push(rule.into());
        self
    }

    /// Reads this unquoted symbol, such as `e` or `$`, as the empty word.
    #[must_use]
    pub fn epsilon(mut self, symbol: impl Into<String>) -> Self {
        self.epsilon = Some(symbol.into());
        self
    }

    /// Skips what this body, in the native notation, matches between any two tokens. Each
    /// terminal outside the grammar's tokens is then a token. Further calls skip further things.
    ///
    /// ```
    /// use kasami::notation::{Reader, Source};
    ///
    /// let loaded = Reader::new().skip(r"[ \t]+").read(&[Source::new("sum", "S -> S+n | n")])?;
    /// assert!(loaded.grammar().lexicon().is_some());
    /// # Ok::<(), kasami::notation::ReadError>(())
    /// ```
    #[must_use]
    pub fn skip(mut self, expression: impl Into<String>) -> Self {
        self.skipped.push(expression.into());
        self
    }

    /// Whether the ASCII letters of the literals outside tokens match in either case.
    #[must_use]
    pub fn ignore_case(mut self, ignore_case: bool) -> Self {
        self.ignores_case = ignore_case;
        self
    }

    /// Whether the grammar keeps its precedence declarations. By default it does.
    #[must_use]
    pub fn precedence(mut self, precedence: bool) -> Self {
        self.ignores_precedence = !precedence;
        self
    }

    /// Bounds the files' size, the grammar's size, nesting, repeat counts and time.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Reads the files as one grammar. The first holds the default start rule.
    pub fn read(&self, files: &[Source]) -> Result<Loaded, ReadError> {
        self.read_and_find(files, |_| {
            Err(io::Error::new(io::ErrorKind::NotFound, "it was not given"))
        })
    }

    /// Like [`read`](Self::read), but asks `find` for each further file that the grammar names.
    /// ANTLR's `import` and `tokenVocab` do so. The name has no folder, as in `JavaLexer.g4`.
    pub fn read_and_find(
        &self,
        files: &[Source],
        mut find: impl FnMut(&str) -> io::Result<Source>,
    ) -> Result<Loaded, ReadError> {
        let (mut sources, mut report) = (Sources::default(), Report::new(&self.limits));
        match self.load(files, &mut find, &mut sources, &mut report) {
            Ok((grammar, notation, starts)) => {
                Ok(Loaded { grammar, notation, starts, warnings: report.into_warnings(), sources })
            }
            Err(Halt) => Err(report.into_error(sources)),
        }
    }

    fn load(
        &self,
        files: &[Source],
        find: antlr::Finder,
        sources: &mut Sources,
        report: &mut Report,
    ) -> Result<(Grammar, Notation, Vec<NonterminalId>), Halt> {
        if files.is_empty() {
            return Err(report.halt(Diagnostic::error("no grammar file was given")));
        }
        let bytes = files.iter().map(|file| file.bytes.len() as u64).sum();
        report.ensure(Limit::GrammarBytes, bytes, None)?;

        let mut syntax = Syntax::default();
        let mut notations = Vec::new();
        for (index, file) in (0..).zip(files) {
            let first = notations.first().copied();
            notations.push(self.add_file(file, index, first, sources, &mut syntax, report)?);
        }
        report.checkpoint()?;
        antlr::translate(!self.starts.is_empty(), find, sources, &mut syntax, report)?;
        tokens::bind_parser_tokens(&mut syntax, report);
        tokens::skip(&self.skipped, sources.count(), sources, &mut syntax, report)?;
        if notations.contains(&Notation::Abnf) {
            abnf::add_core_rules(&mut syntax);
        }

        if matches!(notations[..], [Notation::IsoEbnf | Notation::W3cEbnf]) {
            adopt_keywords(&mut syntax, report);
        }

        let links = link(&mut syntax, sources, report);
        if self.ignores_case {
            tokens::ignore_case(&mut syntax, &links, report);
        }
        let mut lowered = lower(&syntax, &links, &self.starts, report)?;
        if self.ignores_precedence {
            lowered.grammar.clear_precedence();
        }
        tokens::settle(&mut lowered, self.starts.is_empty() && syntax.start.is_none(), report)?;
        review(&lowered, notations[0], !self.starts.is_empty() || syntax.start.is_some(), report);
        tokens::erase_end(&mut lowered);
        let (grammar, starts) = subtract(lowered, report)?;
        lexicon_faults(&grammar, &starts, notations[0], report)?;
        empty_language(&grammar, report);
        Ok((grammar, notations[0], starts))
    }

    /// Adds a file to the sources, and its rules to the syntax. `first` is the first file's notation.
    fn add_file(
        &self,
        file: &Source,
        source: u32,
        first: Option<Notation>,
        sources: &mut Sources,
        syntax: &mut Syntax,
        report: &mut Report,
    ) -> Result<Notation, Halt> {
        let text = decode(file, source, report)?;
        let (name, epsilon) = (&*file.name, self.epsilon.as_deref());
        let is_for_yacc = first == Some(Notation::Yacc);
        if flex::is_flex(name, &text, is_for_yacc) {
            sources.push(name, text, None);
            let (text, declared) = (sources.text(source), &Default::default());
            let file = File { name, text, source, epsilon, declared, syntax, report };
            return flex::parse(file, is_for_yacc).map(|()| Notation::Yacc);
        }
        let parse = &|notation, document: &Document, syntax: &mut Syntax, report: &mut Report| {
            let (text, declared) = (&*document.text, &document.declared);
            parse_all(notation, File { name, text, source, epsilon, declared, syntax, report })
        };
        // The tokens of a yacc grammar are never in its own notation.
        let named = self.notation.filter(|_| !(is_for_yacc && name.ends_with(".cfg")));
        let detector = Detector { named, source, parse, syntax, report };
        let (document, notation, findings) = detector.read(Document::new(&file.name, &text));
        let (extract, remarks) = document.finish();
        sources.push(&file.name, text, extract);
        for (remark, place) in remarks {
            report.warn(|| remark.at(sources.written(source, place), ""));
        }
        report.adopt(findings)?;
        Ok(notation)
    }
}

/// Parses a file, which must add something, and applies the start that its header names.
fn parse_all(notation: Notation, file: File) -> Result<(), Halt> {
    let File { name, text, source, epsilon, declared, syntax, report } = file;
    let (rules, had_start) = (syntax.definitions.len(), syntax.start.is_some());
    parse(notation, File { name, text, source, epsilon, declared, syntax, report })?;
    if report.error_count() > 0 && matches!(notation, Notation::Cfg | Notation::Bnf) {
        refuse_rows(File { name, text, source, epsilon, declared, syntax, report })?;
    }
    report.checkpoint()?;
    let is_idle = syntax.definitions.len() == rules && syntax.start.is_some() == had_start;
    if is_idle && notation != Notation::Antlr {
        let lack = if text.trim().is_empty() { "is empty" } else { "has no rules" };
        return report.error(Diagnostic::error(format!("`{}` {lack}", printable(name))));
    }
    if let Some((start, first)) = declared.start.as_ref().zip(syntax.definitions.get(rules)) {
        let start = syntax.name(&plain_name(start), first.head);
        syntax.start.get_or_insert(start);
    }
    Ok(())
}

impl Loaded {
    /// The grammar, with EBNF operators lowered to helper rules.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The grammar alone.
    pub fn into_grammar(self) -> Grammar {
        self.grammar
    }

    /// The notation that the first file was read in.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// Whether input is words by default: the notation leaves tokens to a lexer, and none is given.
    pub fn is_over_words(&self) -> bool {
        self.notation.is_over_words() && self.grammar.lexicon().is_none()
    }

    /// The start rules, in the order asked for. The first is the grammar's start.
    pub fn starts(&self) -> &[NonterminalId] {
        &self.starts
    }

    /// The warnings and notes.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The files, to render diagnostics and locate spans.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }
}
