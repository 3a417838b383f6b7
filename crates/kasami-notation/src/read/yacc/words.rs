//! The tokens of a yacc file.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::read::c;
use crate::read::scan::{self, Escapes};
use crate::syntax::Token;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z_.][A-Za-z0-9_.-]*")]
    Name,
    #[regex("[0-9][0-9A-Fa-fxX]*")]
    Number,
    #[regex("%[A-Za-z][A-Za-z0-9_-]*")]
    Directive,
    #[token("%%")]
    Section,
    #[regex(r#"["'“”„‘’]"#)]
    Quote,
    #[regex(r"\{|%\?\{")]
    Code,
    #[token("%{")]
    Prologue,
    #[token("/*")]
    Comment,
    #[token("<")]
    Type,
    #[regex(r"\[[ \t]*[A-Za-z_.][A-Za-z0-9_.-]*[ \t]*\]")]
    Label,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

/// A token that is not a type, a named reference or a comment.
pub(super) enum Word<'t> {
    Name(&'t str),
    Number(&'t str),
    Directive(&'t str),
    Section,
    Character(String),
    Alias(String),
    Mark(&'t str),
    /// Code in braces.
    Code,
    Fault(Token<'t>),
}

pub(super) fn words(text: &str) -> impl Iterator<Item = (Word<'_>, Range<usize>)> {
    let mut lexer = Lexeme::lexer(text);
    std::iter::from_fn(move || {
        loop {
            let lexeme = lexer.next()?.unwrap_or(Lexeme::Other);
            if let Some(word) = translate(lexeme, &mut lexer) {
                return Some((word, lexer.span()));
            }
        }
    })
}

fn translate<'t>(lexeme: Lexeme, lexer: &mut Lexer<'t, Lexeme>) -> Option<Word<'t>> {
    let written = lexer.slice();
    Some(match lexeme {
        Lexeme::Name => Word::Name(written),
        Lexeme::Number => Word::Number(written),
        Lexeme::Directive => Word::Directive(written),
        Lexeme::Section => Word::Section,
        Lexeme::Quote => match scan::escaped(lexer, Escapes::C) {
            Ok(text) if text.is_empty() => Word::Directive("%empty"),
            Ok(text) if scan::is_single_quote(written) => Word::Character(text),
            Ok(text) => Word::Alias(text),
            Err(error) => Word::Fault(error.into()),
        },
        Lexeme::Code => skip_nested(lexer, b'{', b'}').unwrap_or(Word::Code),
        Lexeme::Type => return skip_nested(lexer, b'<', b'>'),
        Lexeme::Prologue => {
            scan::skip_comment(lexer, "%}")?;
            Word::Fault(Token::fault("this `%{` is never closed"))
        }
        Lexeme::Comment => Word::Fault(scan::skip_comment(lexer, "*/")?),
        Lexeme::Label => return None,
        Lexeme::Other => Word::Mark(written),
    })
}

/// Skips to the bracket that closes the current one, or gives the fault that there is none.
fn skip_nested<'t>(lexer: &mut Lexer<'t, Lexeme>, open: u8, close: u8) -> Option<Word<'t>> {
    let length = c::length_until_closed(lexer.remainder(), open, close);
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    length.is_none().then(|| Word::Fault(Token::fault("this bracket is never closed")))
}
