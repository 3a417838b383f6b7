//! GBNF, the notation of llama.cpp.

use kasami_grammar::CharSet;
use logos::Logos;

use super::File;
use super::class::{self, Members};
use super::scan::{self, Escapes};
use crate::report::Halt;
use crate::syntax::{Parser, Style, Times, Token};

const STYLE: Style = Style::by_lines(r#"root ::= "a" root | "b""#, "# text");

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z0-9_-]+")]
    Name,
    #[token("::=")]
    Define,
    #[regex(r#"["“”„]"#)]
    Quote,
    #[token("[")]
    Class,
    #[token(".")]
    Any,
    #[regex(r"\{ *([0-9]+ *(, *[0-9]* *)?|, *[0-9]+ *)\}")]
    Count,
    #[regex("[()?*+|]")]
    Operator,
    /// A token of the language model, which is not text.
    #[regex(r"!?<[^<>\s]+>")]
    ModelToken,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let known = file.syntax.definitions.len();
    let mut lexer = Lexeme::lexer(file.text);
    let mut parser = Parser::new(file, STYLE);
    while let Some(lexeme) = lexer.next() {
        let written = lexer.slice();
        let token = match lexeme.unwrap_or(Lexeme::Other) {
            Lexeme::Name => Token::name(written),
            Lexeme::Define => Token::Define,
            Lexeme::Quote => scan::literal(scan::escaped(&mut lexer, Escapes::Strict)),
            Lexeme::Class => class::bracketed(&mut lexer, Members::Backslash),
            Lexeme::Any => class::token(Ok(CharSet::default().complement())),
            Lexeme::Count => Token::Postfix(Times::parse(written.trim_matches(['{', '}']), ',')),
            Lexeme::Operator => Token::operator(written),
            Lexeme::ModelToken => Token::Prose,
            Lexeme::Other => Token::unexpected(written),
        };
        parser.push(token, lexer.span())?;
    }
    parser.flush()?;

    let syntax = parser.file.syntax;
    let mut heads = syntax.definitions[known..].iter().map(|rule| rule.name);
    if known == 0 && syntax.start.is_none() {
        syntax.start = heads.find(|name| &*syntax.names[name.index()].text == "root");
    }
    Ok(())
}
