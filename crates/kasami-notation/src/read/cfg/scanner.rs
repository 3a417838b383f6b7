//! The tokens of the native notation.

use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;

use super::declarations::operator;
use crate::read::class::{self, Members};
use crate::read::scan::{self, Escapes, is_name_char, is_prime};
use crate::read::{doubt, weight};
use crate::syntax::{Annotation, Times, Token};

/// More primes than this are not tried as the end of a name, which keeps reading linear.
pub(crate) const MOST_PRIMES: usize = 8;

/// The longest weight, in bytes. The smallest `f64` has over 300 zeros when it is written out.
const LONGEST_NUMBER: usize = 400;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub(super) enum Lexeme {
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
    /// A class that may be a weight.
    Number,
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
    #[regex(r"%[ \t]*start", priority = 20)]
    Start,
    #[token("%prec")]
    Prec,
    #[regex("%[A-Za-z][A-Za-z-]*")]
    Keyword,
    #[token("@")]
    Label,
    /// A name and `=`.
    ChildLabel,
    #[regex(r"\.\.\.?|…")]
    Ellipsis,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

#[derive(Clone)]
pub(super) struct Scanner<'t, 'p> {
    pub(super) lexer: Lexer<'t, Lexeme>,
    primed: &'p FxHashSet<&'t str>,
    /// Whether double quotes hold no escapes, in the line that ends at `judged_until`.
    is_raw: bool,
    judged_until: usize,
}

impl<'t, 'p> Scanner<'t, 'p> {
    pub(super) fn new(text: &'t str, primed: &'p FxHashSet<&'t str>) -> Self {
        Self { lexer: Lexeme::lexer(text), primed, is_raw: false, judged_until: 0 }
    }

    pub(super) fn next(&mut self) -> Option<(Lexeme, Token<'t>)> {
        let mut lexeme = self.lexer.next()?.unwrap_or(Lexeme::Other);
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
            Lexeme::Class | Lexeme::Number => {
                let here = scan::here(&self.lexer);
                match number_length(here) {
                    Some(length) => {
                        lexeme = Lexeme::Number;
                        scan::resize(&mut self.lexer, length);
                        let mut members = &here[1..length];
                        class::token(class::members_until_bracket(&mut members, Members::Backslash))
                    }
                    None => class::bracketed(&mut self.lexer, Members::Backslash),
                }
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
            Lexeme::Ellipsis => Token::Ellipsis,
            Lexeme::Label => self.label(),
            Lexeme::Prec => self.precedence(),
            Lexeme::Semicolon | Lexeme::Continuation | Lexeme::Start => Token::End,
            Lexeme::Keyword | Lexeme::ChildLabel | Lexeme::Other => doubt::stray_mark(written),
        };
        // With a space before it, `=` is likelier a terminal that lacks its quotes.
        let rest = self.lexer.remainder();
        if let Token::Name(name) = &token
            && rest.starts_with('=')
            && !rest.starts_with("=>")
        {
            self.lexer.bump(1);
            let label = Annotation::ChildLabel(name.as_ref().into());
            return Some((Lexeme::ChildLabel, Token::Annotation(label)));
        }
        Some((lexeme, token))
    }

    /// Extends the current token, which is `@`, over a name.
    fn label(&mut self) -> Token<'t> {
        let name = match self.lexer.remainder().strip_prefix('`') {
            Some(_) => {
                self.lexer.bump(1);
                scan::escaped(&mut self.lexer, Escapes::Lenient)
            }
            None => Ok(scan::name(&mut self.lexer, &['-'])[1..].to_owned()),
        };
        match name {
            Ok(name) if name.is_empty() => doubt::stray_mark("@"),
            Ok(name) => Token::Annotation(Annotation::Label(name.into())),
            Err(error) => error.into(),
        }
    }

    /// Extends the current token, which is `%prec`, over a name or a terminal.
    fn precedence(&mut self) -> Token<'t> {
        let (rest, mut ahead) = (self.lexer.remainder(), self.clone());
        let argument = rest.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        let is_there = !argument.starts_with(['\n', '#']) && !argument.starts_with("%prec");
        match is_there.then(|| ahead.next()).flatten().and_then(|(_, token)| operator(token)) {
            Some(operator) => {
                self.lexer.bump(rest.len() - ahead.lexer.remainder().len());
                Token::Annotation(Annotation::Precedence(operator))
            }
            None => Token::fault("`%prec` needs a name or a string"),
        }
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
}

/// The length of the number in brackets that `text` begins with.
fn number_length(text: &str) -> Option<usize> {
    let end = text.bytes().take(LONGEST_NUMBER).position(|byte| b"]\n".contains(&byte))?;
    (text[end..].starts_with(']') && weight::is_numeric(&text[..=end])).then_some(end + 1)
}

fn continues_name(c: char) -> bool {
    is_name_char(c) || matches!(c, '/' | '^' | '<' | '>' | '-')
}

/// The heads such as `E'`. After any other name, a quote opens a string, as in NLTK.
pub(super) fn primed_heads(text: &str) -> FxHashSet<&str> {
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
