//! The native notation: NLTK's, plus EBNF, tokens, precedence and labels.

mod declarations;
mod scanner;
mod treebank;

use std::ops::Range;

use self::declarations::{Clause, declare};
pub(crate) use self::scanner::MOST_PRIMES;
use self::scanner::{Lexeme, Scanner, primed_heads};
pub(crate) use self::treebank::is_treebank;
use super::weight::{self, Evidence, Numbers};
use super::{File, doubt, scan};
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::{Annotation, Bracket, ExprId, Parser, Style, Token};

const STYLE: Style = Style::by_lines(r#"S -> "a" S | ε"#, "# text");

pub(super) fn parse(mut file: File) -> Result<(), Halt> {
    if is_treebank(file.text) {
        return treebank::parse(file);
    }
    let primed = primed_heads(file.text);
    let scanner = Scanner::new(file.text, &primed);
    let numbers = weigh_evidence(scanner.clone(), &mut file)?;
    let mut reading = Reading::new(file, scanner, numbers);
    reading.run()?;
    reading.classes.doubt(&mut reading.parser.file);
    doubt::idle_parentheses(&mut reading.parser.file);
    Ok(())
}

/// Reads a text that is one body, and gives nothing if it has a fault.
pub(crate) fn parse_body(file: File) -> Result<Option<ExprId>, Halt> {
    file.syntax.enter_scope(false);
    let primed = Default::default();
    let scanner = Scanner::new(file.text, &primed);
    let mut reading = Reading::new(file, scanner, Numbers::Classes);
    reading.parser.begin_body(0..0)?;
    reading.run()?;
    Ok(reading.parser.take_bodies().pop())
}

struct Reading<'f, 'l, 'p> {
    parser: Parser<'f, 'l>,
    scanner: Scanner<'f, 'p>,
    numbers: Numbers,
    classes: doubt::Classes,
}

impl<'f, 'l, 'p> Reading<'f, 'l, 'p> {
    fn new(file: File<'f, 'l>, scanner: Scanner<'f, 'p>, numbers: Numbers) -> Self {
        Self { parser: Parser::new(file, STYLE), scanner, numbers, classes: Default::default() }
    }

    fn run(&mut self) -> Result<(), Halt> {
        while let Some((lexeme, mut token)) = self.scanner.next() {
            let (written, range) = (self.scanner.lexer.slice(), self.scanner.lexer.span());
            let file = &mut self.parser.file;
            match lexeme {
                Lexeme::Continuation => {
                    self.parser.join_lines(range.end);
                    continue;
                }
                Lexeme::Start => {
                    self.start(range)?;
                    continue;
                }
                Lexeme::Keyword if begins_statement(&file.text[..range.start]) => {
                    self.declaration(range)?;
                    continue;
                }
                Lexeme::Number => {
                    token = self.number(token);
                    self.classes.push(&token, range.clone());
                }
                Lexeme::Class => self.classes.push(&token, range.clone()),
                Lexeme::Operator => doubt::infix_operator(file, range.clone()),
                Lexeme::Quote if scan::is_single_quote(written) => {
                    file.warn_of_raw_escape(
                        written,
                        range.clone(),
                        "escapes work in double quotes",
                    );
                }
                _ => {}
            }
            self.parser.push(token, range)?;
        }
        self.parser.flush()
    }

    /// A number in brackets as a weight, or else as the `class` that it also is.
    fn number(&mut self, class: Token<'f>) -> Token<'f> {
        let (written, range) = (self.scanner.lexer.slice(), self.scanner.lexer.span());
        let has_weights = matches!(self.numbers, Numbers::Weights | Numbers::LikelyWeights);
        let is_fraction = weight::is_fraction(written);
        if has_weights && (is_fraction || ends_alternative(self.scanner.clone())) {
            if self.numbers == Numbers::LikelyWeights {
                let note = Diagnostic::note("the numbers in brackets are read as weights");
                let help = "if they are terminals, put their digits in quotes";
                self.parser.file.warn_once(note.help(help), range);
            }
            let weight = weight::parse(written).map(Annotation::Weight);
            return weight.map_or_else(Token::from, Token::Annotation);
        }
        let help = match self.numbers {
            Numbers::LikelyClasses => "if it is a weight, write it with a point, as in `[12.0]`",
            _ if is_fraction => "weights are recognized when every alternative has one",
            _ => return class,
        };
        let warning = Diagnostic::warning("this is read as a character class");
        self.parser.file.warn_once(warning.help(help), range);
        class
    }

    fn start(&mut self, range: Range<usize>) -> Result<(), Halt> {
        self.parser.flush()?;
        let file = &mut self.parser.file;
        let line = file.rest_of_line(range.start);
        match self.scanner.next() {
            Some((_, Token::Name(name))) if self.scanner.lexer.span().end as u32 <= line.end => {
                file.declare_start(&name, self.scanner.lexer.span());
                Ok(())
            }
            _ => file.report.error(Diagnostic::error("`%start` needs a name").at(line, "")),
        }
    }

    /// Reads the declaration whose keyword is at `range`. It ends with its line, or at a `;`.
    fn declaration(&mut self, range: Range<usize>) -> Result<(), Halt> {
        self.parser.flush()?;
        let (file, mut end) = (&mut self.parser.file, range.end);
        let text = file.text;
        let clause = |range: Range<usize>| Clause {
            keyword: &text[range.clone()],
            range,
            arguments: vec![],
        };
        let (mut first, mut options) = (clause(range), Vec::new());
        loop {
            let mut ahead = self.scanner.clone();
            let Some((lexeme, token)) = ahead.next() else { break };
            let range = ahead.lexer.span();
            if lexeme == Lexeme::Semicolon || text[end..range.start].contains('\n') {
                break;
            }
            (self.scanner, end) = (ahead, range.end);
            file.poll(file.span(range.clone()))?;
            match lexeme {
                Lexeme::Continuation => {}
                Lexeme::Keyword | Lexeme::Start => options.push(clause(range)),
                _ => options.last_mut().unwrap_or(&mut first).arguments.push((token, range)),
            }
        }
        declare(first, options, file).or_else(|error| file.report.error(error))
    }
}

fn begins_statement(before: &str) -> bool {
    let last = before.chars().rev().find(|&c| c == '\n' || !c.is_whitespace());
    matches!(last, None | Some('\n' | ';' | '\u{feff}'))
}

/// Whether the tokens to come add nothing to the current alternative.
fn ends_alternative(mut scanner: Scanner) -> bool {
    loop {
        match scanner.next() {
            Some((Lexeme::Continuation, _)) => {}
            Some((Lexeme::Label | Lexeme::Prec | Lexeme::Keyword, _)) | None => return true,
            Some((_, Token::Bar | Token::End | Token::Close(_))) => return true,
            Some((_, Token::Name(_))) => return matches!(scanner.next(), Some((Lexeme::Arrow, _))),
            Some(_) => return false,
        }
    }
}

/// Tells whether the numbers in brackets are weights.
fn weigh_evidence(mut scanner: Scanner, file: &mut File) -> Result<Numbers, Halt> {
    let (mut evidence, mut is_owed, mut depth) = (Evidence::default(), false, 0usize);
    while let Some((lexeme, token)) = scanner.next() {
        file.poll(file.span(scanner.lexer.span()))?;
        match (lexeme, token) {
            (Lexeme::Number, _) if ends_alternative(scanner.clone()) => {
                evidence.note(scanner.lexer.slice());
                is_owed &= depth > 0;
            }
            (Lexeme::Number, _) => evidence.has_inner_number = true,
            (Lexeme::Quote, _) => evidence.has_strings = true,
            (Lexeme::Keyword, _) => evidence.allows_gaps = true,
            (_, Token::Open(Bracket::Group)) => depth += 1,
            (_, Token::Close(_)) => depth = depth.saturating_sub(1),
            (_, Token::Bar) if depth > 0 => {}
            (_, Token::Define | Token::Bar) => {
                evidence.has_gaps |= std::mem::replace(&mut is_owed, true);
                depth = 0;
            }
            _ => {}
        }
    }
    evidence.has_gaps |= is_owed;
    Ok(evidence.verdict(file.name.to_ascii_lowercase().ends_with(".pcfg")))
}
