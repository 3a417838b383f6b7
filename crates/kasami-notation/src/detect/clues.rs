//! Counts the marks in rules' bodies that only some notations have.

use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;

use crate::read::{is_name_char, is_prime, is_quote, raw_string, unescaped};

/// The characters within which an acute accent closes a backtick.
const LONGEST_SIGN: usize = 8;

/// What square brackets and comments are, in the notations that a file may be in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    /// `[a-z]* # comment`
    Postfix,
    /// `[ optional ] ; comment`
    Bracketed,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Clues {
    pub(super) strings: usize,
    pub(super) empty_strings: usize,
    /// Classes that can be nothing else, such as `[a-z]`, `[ab]+` and `\p{L}`.
    pub(super) classes: usize,
    /// Classes that may be brackets around terminals, such as `[01]`.
    likely_classes: usize,
    /// Words and marks that would be terminals in compact notation.
    pub(super) bare: usize,
    /// `#x20`
    pub(super) codes: usize,
    /// Single quotes, subtraction and `/* */`, which GBNF lacks.
    pub(super) w3c_marks: usize,
    /// Escapes and `{1,3}`.
    pub(super) gbnf_marks: usize,
    /// `{ x }`, `[ "x" ]` and commas.
    pub(super) wirth_marks: usize,
    /// `/`, `%x20` and `*x`.
    pub(super) abnf_marks: usize,
    pub(super) bars: usize,
    /// Semicolons and full stops that end a rule.
    pub(super) ends: usize,
}

#[derive(Logos, Clone, Copy)]
#[logos(skip r"\s+|[()?+]")]
enum Lexeme {
    #[regex("[A-Za-z0-9_]+(-+[A-Za-z0-9_]+)*")]
    Word,
    #[regex("#x[0-9A-Fa-f]+")]
    Code,
    #[regex(r"\\[pP]\{")]
    UnicodeClass,
    #[regex(r"\{ *[0-9,][0-9, ]*\}")]
    Count,
    #[regex(r"/\*|\(\*\s")]
    Comment,
    #[regex(r"[^\s()?+]", priority = 0)]
    Other,
}

impl Clues {
    /// Counts until more than `enough` strings are seen.
    pub(super) fn gather(
        bodies: &[&str],
        heads: &FxHashSet<&str>,
        family: Family,
        enough: usize,
    ) -> Self {
        let mut clues = Self::default();
        for body in bodies {
            let mut lexer = Lexeme::lexer(body);
            while let Some(lexeme) = lexer.next() {
                if clues.note(lexeme.unwrap_or(Lexeme::Other), &mut lexer, heads, family).is_none()
                {
                    break;
                }
            }
            if clues.strings > enough {
                break;
            }
        }
        clues
    }

    /// Whether the terminals are strings or classes, which compact notation lacks.
    pub(super) fn has_terminals(&self) -> bool {
        self.strings + self.classes > 0 || (self.likely_classes > 0 && self.bare == 0)
    }

    /// Counts one token, and gives `None` if the rest of the line says nothing.
    fn note(
        &mut self,
        lexeme: Lexeme,
        lexer: &mut Lexer<Lexeme>,
        heads: &FxHashSet<&str>,
        family: Family,
    ) -> Option<()> {
        let (written, after) = (lexer.slice(), lexer.remainder());
        let before = &lexer.source()[..lexer.span().start];
        let first = written.chars().next()?;
        let is_last = after.trim_start().is_empty() || after.trim_start().starts_with("(*");
        match (lexeme, first, family) {
            (Lexeme::Word, ..) => self.bare += usize::from(!heads.contains(written)),
            (Lexeme::Code, ..) => self.codes += 1,
            (Lexeme::UnicodeClass, ..) => self.classes += 1,
            (Lexeme::Count, ..) => self.gbnf_marks += 1,
            (Lexeme::Comment, ..) => {
                self.w3c_marks += 1;
                lexer.bump(after.find(if first == '/' { "*/" } else { "*)" })? + 2);
            }
            _ if is_prime(first) && before.ends_with(|c| is_name_char(c) || is_prime(c)) => {}
            _ if is_quote(first) => self.string(lexer, first, family)?,
            (_, '`', _) if after.chars().take(LONGEST_SIGN).any(|c| c == '´') => {
                self.string(lexer, first, family)?;
            }
            (_, '|', _) => self.bars += 1,
            (_, '{', _) => self.wirth_marks += 1,
            (_, '[', Family::Postfix) => self.brackets(lexer, heads)?,
            (_, '#', Family::Postfix) if after.starts_with(' ') => return None,
            (_, '-', Family::Postfix) => {
                (self.w3c_marks, self.bare) = (self.w3c_marks + 1, self.bare + 1)
            }
            (_, '*' | 'ε', Family::Postfix) => {}
            (_, ';' | '.', Family::Bracketed) if is_last => self.ends += 1,
            // `a = b; c = d;` is two rules, and `a = b ; if c = d` a rule and a comment.
            (_, ';', Family::Bracketed) if after.ends_with(';') => {}
            (_, ';', Family::Bracketed) => return None,
            (_, '<', Family::Bracketed) => lexer.bump(after.find('>')?),
            (_, ',', Family::Bracketed) => self.wirth_marks += 1,
            (_, '/' | '%', Family::Bracketed) => self.abnf_marks += 1,
            (_, '*', Family::Bracketed) => {
                self.abnf_marks +=
                    usize::from(after.starts_with(|c| is_name_char(c) || "([\"".contains(c)));
            }
            _ => self.bare += 1,
        }
        Some(())
    }

    fn string(&mut self, lexer: &mut Lexer<Lexeme>, quote: char, family: Family) -> Option<()> {
        let here = &lexer.source()[lexer.span().start..];
        let Some((content, raw_length)) = raw_string(here) else {
            // A string that lacks its end deserves an error, not a reading as compact notation.
            self.strings += usize::from(lexer.remainder().starts_with(is_name_char));
            return None;
        };
        // `"\"` is a whole string in W3C's EBNF, and only the start of one in GBNF.
        let ends_item = |&end: &usize| {
            here[end..].chars().next().is_none_or(|c| c.is_whitespace() || ")]|?*+{,;".contains(c))
        };
        let escaped = (quote == '"' && family == Family::Postfix)
            .then(|| unescaped(&here[1..], '"'))
            .flatten();
        let length = escaped.map(|end| end + 2).filter(ends_item).unwrap_or(raw_length);
        *if content.is_empty() { &mut self.empty_strings } else { &mut self.strings } += 1;
        self.w3c_marks += usize::from(matches!(quote, '\'' | '‘' | '’'));
        self.gbnf_marks += usize::from(length > raw_length || has_escape(content));
        lexer.bump(length - quote.len_utf8());
        Some(())
    }

    fn brackets(&mut self, lexer: &mut Lexer<Lexeme>, heads: &FxHashSet<&str>) -> Option<()> {
        let rest = lexer.remainder();
        let end = unescaped(rest, ']').or_else(|| rest.find(']'))?;
        let (inside, after) = (&rest[..end], &rest[end + 1..]);
        lexer.bump(end + 1);

        let name = inside.trim();
        let is_spaced = inside.len() > name.len() + 1 && !name.is_empty();
        let has_string = name.starts_with(is_quote)
            && raw_string(name).is_some_and(|(text, _)| !text.is_empty());
        let has_head = || inside.split(|c| !is_name_char(c)).any(|word| heads.contains(word));
        self.gbnf_marks += usize::from(has_escape(inside));
        let is_code = |after: &str| after.starts_with(|c: char| c.is_ascii_hexdigit());
        self.codes += usize::from(inside.split("#x").skip(1).any(is_code) && !has_escape(inside));
        if has_range(inside) || inside.contains('\\') || inside.starts_with('^') {
            self.classes += 1;
        } else if is_spaced || has_string || inside.is_empty() || has_head() {
            self.wirth_marks +=
                usize::from(is_spaced || has_string || (name.len() > 2 && has_head()));
            self.strings += usize::from(has_string);
            self.bare += 1;
        } else if after.starts_with(['*', '+', '?', '{']) && !after[1..].starts_with(is_name_char) {
            self.classes += 1;
        } else if inside.contains(char::is_uppercase) {
            self.bare += 1;
        } else {
            self.likely_classes += 1;
        }
        Some(())
    }
}

fn has_escape(text: &str) -> bool {
    text.split('\\').skip(1).any(|after| after.starts_with(['n', 'r', 't', 'x']))
}

/// Whether the text has the like of `a-z`, as opposed to a difference such as `E-T` or `n-1`.
fn has_range(text: &str) -> bool {
    let mut triples = text.chars().zip(text.chars().skip(1)).zip(text.chars().skip(2));
    triples.any(|((low, dash), high)| {
        let is_capitals = low.is_uppercase() && low != 'A';
        dash == '-' && low < high && !is_capitals
    })
}
