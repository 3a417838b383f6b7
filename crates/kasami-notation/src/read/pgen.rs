//! The notation of Python's `Grammar.txt`: yacc's colon, with EBNF and tokens in capitals.

use logos::Logos;
use rustc_hash::FxHashSet;

use super::scan::{self, Escapes};
use super::{File, yacc};
use crate::report::Halt;
use crate::syntax::{Parser, Style, Token};

const STYLE: Style = Style::by_lines("call: NAME '(' [list] ')'", "# text");

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
enum Lexeme {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[token(":")]
    Define,
    #[regex(r#"["'“”„‘’]"#)]
    Quote,
    #[regex(r"[()\[\]?*+]")]
    Operator,
    #[token("|")]
    Bar,
    #[regex(r"#[^\n]*", allow_greedy = true)]
    Comment,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

/// Whether the text has an operator or a comment that yacc lacks, and nothing that only yacc has.
pub(super) fn is_pgen(text: &str) -> bool {
    let mut has_own_mark = false;
    for (lexeme, _, range) in tokens(text) {
        if lexeme == Lexeme::Other && matches!(&text[range], "%" | "{" | "/" | ";") {
            return false;
        }
        has_own_mark |= matches!(lexeme, Lexeme::Operator | Lexeme::Comment);
    }
    has_own_mark
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let text = file.text;
    let pairs = tokens(text).zip(tokens(text).skip(1));
    let heads = pairs.filter(|(_, next)| next.0 == Lexeme::Define).map(|(head, _)| &text[head.2]);
    let heads: FxHashSet<&str> = heads.collect();
    let mut parser = Parser::new(file, STYLE);
    for (lexeme, token, range) in tokens(text) {
        let written = &text[range.clone()];
        let is_token = !written.contains(char::is_lowercase) && !heads.contains(written);
        let token = match lexeme {
            Lexeme::Comment => continue,
            Lexeme::Name if is_token => yacc::use_token(written, range.clone(), &mut parser.file),
            _ => token,
        };
        parser.push(token, range)?;
    }
    parser.flush()
}

fn tokens(text: &str) -> impl Iterator<Item = (Lexeme, Token<'_>, std::ops::Range<usize>)> {
    let mut lexer = Lexeme::lexer(text);
    std::iter::from_fn(move || {
        let (lexeme, written) = (lexer.next()?.unwrap_or(Lexeme::Other), lexer.slice());
        let token = match lexeme {
            Lexeme::Name => Token::name(written),
            Lexeme::Define => Token::Define,
            Lexeme::Quote => scan::literal(scan::escaped(&mut lexer, Escapes::C)),
            Lexeme::Operator | Lexeme::Bar => Token::operator(written),
            Lexeme::Comment => Token::Empty,
            Lexeme::Other => Token::unexpected(written),
        };
        Some((lexeme, token, lexer.span()))
    })
}
