//! The native notation: NLTK's, plus EBNF.

use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;

use super::File;
use super::class::{self, Members};
use super::scan::{self, Escapes, is_name_char, is_prime};
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::{Parser, Style, Times, Token};

/// More primes than this are not tried as the end of a name, which keeps reading linear.
pub(crate) const MOST_PRIMES: usize = 8;

const STYLE: Style = Style::by_lines(r#"S -> "a" S | ε"#, "# text");

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z0-9_/]+")]
    Word,
    #[regex("->|-->|→|⟶|=>|[−–]>|::=")]
    Arrow,
    #[regex(r#"["'“”„‘’]"#)]
    Quote,
    #[regex(r#"%i["'“”„‘’]"#)]
    CaselessQuote,
    #[token("`")]
    Backtick,
    #[token("[")]
    Class,
    #[regex(r"\[[0-9.]+([eE]-[0-9]+)?\]")]
    Weight,
    #[regex(r"\\[pP]")]
    UnicodeClass,
    #[regex(r"\{ *([0-9]+ *(, *[0-9]* *)?|, *[0-9]+ *)\}")]
    Count,
    #[regex(r"[()?*+|-]")]
    Operator,
    #[token(";")]
    Semicolon,
    #[regex(r"\\[ \t]*\n")]
    Continuation,
    #[regex(r"%[ \t]*start")]
    Start,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let primed = primed_heads(file.text);
    let mut scanner = Scanner {
        lexer: Lexeme::lexer(file.text),
        primed: &primed,
        is_raw: false,
        judged_until: 0,
    };
    let has_weights = scanner.clone().has_weights();
    let mut parser = Parser::new(file, STYLE);
    while let Some((lexeme, token)) = scanner.next() {
        let range = scanner.lexer.span();
        match lexeme {
            Lexeme::Continuation => parser.join_lines(range.end),
            Lexeme::Start => {
                parser.flush()?;
                let line = parser.file.rest_of_line(range.start);
                match scanner.next() {
                    Some((_, Token::Name(name))) if scanner.lexer.span().end as u32 <= line.end => {
                        parser.file.declare_start(&name, scanner.lexer.span());
                    }
                    _ => parser
                        .file
                        .report
                        .error(Diagnostic::error("`%start` needs a name").at(line, ""))?,
                }
            }
            Lexeme::Weight if has_weights => {
                parser.file.warn_once(Diagnostic::note("the weights are ignored"), range);
            }
            _ => {
                warn_of_lookalike(lexeme, &scanner.lexer, &mut parser.file);
                parser.push(token, range)?;
            }
        }
    }
    parser.flush()
}

/// Warns of a token that means something else in a neighbouring notation.
fn warn_of_lookalike(lexeme: Lexeme, lexer: &Lexer<Lexeme>, file: &mut File) {
    let (written, range) = (lexer.slice(), lexer.span());
    let is_infix = || {
        let next = lexer.remainder().strip_prefix(' ').unwrap_or_default();
        file.text[..range.start].ends_with(' ')
            && next.starts_with(|c| is_name_char(c) || scan::is_quote(c))
    };
    let (message, help) = match lexeme {
        Lexeme::Quote if scan::is_single_quote(written) => {
            return file.warn_of_raw_escape(written, range, "escapes work in double quotes");
        }
        Lexeme::Weight if is_fraction(written) => (
            "this is read as a character class",
            "weights are recognized when every alternative has one",
        ),
        Lexeme::Operator if matches!(written, "+" | "*") && is_infix() => (
            "this repeats the symbol before it",
            "put it in quotes if it is a terminal, or else attach it",
        ),
        _ => return,
    };
    file.warn_once(Diagnostic::warning(message).help(help), range);
}

#[derive(Clone)]
struct Scanner<'t, 'p> {
    lexer: Lexer<'t, Lexeme>,
    primed: &'p FxHashSet<&'t str>,
    /// Whether double quotes hold no escapes, in the line that ends at `judged_until`.
    is_raw: bool,
    judged_until: usize,
}

impl<'t> Scanner<'t, '_> {
    fn next(&mut self) -> Option<(Lexeme, Token<'t>)> {
        let lexeme = self.lexer.next()?.unwrap_or(Lexeme::Other);
        let written = self.lexer.slice();
        let token = match lexeme {
            Lexeme::Word => self.name(),
            Lexeme::Other if written.starts_with(is_name_char) => self.name(),
            Lexeme::Arrow => Token::Define,
            Lexeme::Quote if scan::is_single_quote(written) => {
                scan::literal(scan::raw(&mut self.lexer))
            }
            Lexeme::Quote => self.double_quoted(),
            Lexeme::CaselessQuote => {
                let content = match scan::is_single_quote(&written[2..]) {
                    true => scan::raw(&mut self.lexer).map(String::from),
                    false => scan::escaped(&mut self.lexer, Escapes::Lenient),
                };
                content.map_or_else(Token::from, |text| Token::caseless(&text))
            }
            Lexeme::Backtick => scan::escaped(&mut self.lexer, Escapes::Lenient)
                .map_or_else(Token::from, |name| Token::Name(name.into())),
            Lexeme::Class => class::bracketed(&mut self.lexer, Members::Backslash),
            Lexeme::Weight => {
                class::token(class::members_until_bracket(&mut &written[1..], Members::Backslash))
            }
            Lexeme::UnicodeClass => {
                let whole = scan::here(&self.lexer);
                let mut rest = &whole[1..];
                let set = class::unicode_class(&mut rest);
                scan::resize(&mut self.lexer, whole.len() - rest.len());
                class::token(set.inspect_err(|_| scan::skip_line(&mut self.lexer)))
            }
            Lexeme::Count => Token::Postfix(Times::parse(written.trim_matches(['{', '}']), ',')),
            Lexeme::Operator => Token::operator(written),
            Lexeme::Semicolon | Lexeme::Continuation | Lexeme::Start => Token::End,
            Lexeme::Other => match Token::unexpected(written) {
                Token::Fault(error) => error.help("a terminal is written in quotes").into(),
                token => token,
            },
        };
        Some((lexeme, token))
    }

    /// A name as NLTK has them, which stops at an arrow and takes the primes of a known head.
    fn name(&mut self) -> Token<'t> {
        let rest = self.lexer.remainder();
        let ends = |&(at, c): &(usize, char)| {
            !continues_name(c) || rest[at..].starts_with("->") || rest[at..].starts_with("-->")
        };
        self.lexer.bump(rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at));
        if !self.primed.is_empty() {
            let (whole, stem) = (scan::here(&self.lexer), self.lexer.span().len());
            let primes =
                whole[stem..].char_indices().take_while(|&(_, c)| is_prime(c)).take(MOST_PRIMES);
            let ends = primes.map(|(at, prime)| stem + at + prime.len_utf8());
            if let Some(end) = ends.filter(|&end| self.primed.contains(&whole[..end])).last() {
                scan::resize(&mut self.lexer, end);
            }
        }
        match self.lexer.slice() {
            name if scan::is_epsilon(name) => Token::Empty,
            name => Token::name(name),
        }
    }

    /// NLTK has no escapes, so its `"\"` is a backslash. A line that only works so is read so.
    fn double_quoted(&mut self) -> Token<'t> {
        let (start, here) = (self.lexer.span().start, scan::here(&self.lexer));
        let plain = scan::raw_string(here).map(|(content, _)| content);
        if start >= self.judged_until {
            self.is_raw = false;
            if plain.is_some_and(|content| content.ends_with('\\')) {
                let line = scan::line(here);
                self.is_raw = !self.is_sound(line, false) && self.is_sound(line, true);
                self.judged_until = start + line.len();
            }
        }
        match self.is_raw || plain.is_some_and(|content| !content.contains('\\')) {
            true => scan::literal(scan::raw(&mut self.lexer)),
            false => scan::literal(scan::escaped(&mut self.lexer, Escapes::Lenient)),
        }
    }

    fn is_sound(&self, line: &'t str, is_raw: bool) -> bool {
        let lexer = Lexeme::lexer(line.strip_suffix('\\').unwrap_or(line));
        let mut trial = Self { lexer, primed: self.primed, is_raw, judged_until: usize::MAX };
        std::iter::from_fn(|| trial.next()).all(|(_, token)| !matches!(token, Token::Fault(_)))
    }

    /// Whether every alternative has a weight, and they cannot all be classes such as `[01]`.
    fn has_weights(mut self) -> bool {
        let (mut is_owed, mut has_fraction, mut all_ones) = (false, false, true);
        while let Some((lexeme, token)) = self.next() {
            if matches!(token, Token::Define | Token::Bar) && std::mem::replace(&mut is_owed, true)
            {
                return false;
            }
            if lexeme == Lexeme::Weight {
                is_owed = false;
                has_fraction |= is_fraction(self.lexer.slice());
                all_ones &= self.lexer.slice() == "[1]";
            }
        }
        !is_owed && (has_fraction || all_ones)
    }
}

fn continues_name(c: char) -> bool {
    is_name_char(c) || matches!(c, '/' | '^' | '<' | '>' | '-')
}

fn is_fraction(bracketed: &str) -> bool {
    let number = bracketed.trim_matches(['[', ']']);
    number.contains('.') && number.parse::<f64>().is_ok_and(|weight| weight <= 1.0)
}

/// The heads such as `E'`. After any other name, a quote opens a string, as in NLTK.
fn primed_heads(text: &str) -> FxHashSet<&str> {
    let heads = text.lines().filter_map(|line| {
        let line = line.trim_start();
        let stem = line.trim_start_matches(continues_name);
        let after = stem.trim_start_matches(is_prime);
        let is_head =
            after.len() < stem.len() && Lexeme::lexer(after).next() == Some(Ok(Lexeme::Arrow));
        is_head.then(|| &line[..line.len() - after.len()])
    });
    heads.collect()
}
