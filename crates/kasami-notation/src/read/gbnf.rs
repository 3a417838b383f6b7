//! GBNF, the notation of llama.cpp.

use kasami_grammar::CharSet;
use logos::Logos;
use rustc_hash::FxHashMap;

use super::class::{self, Members};
use super::scan::{self, Escapes};
use super::{File, doubt};
use crate::Diagnostic;
use crate::cite::cite;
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
    let mut classes = doubt::Classes::default();
    while let Some(lexeme) = lexer.next() {
        let (lexeme, written) = (lexeme.unwrap_or(Lexeme::Other), lexer.slice());
        let token = match lexeme {
            Lexeme::Name => Token::name(written),
            Lexeme::Define => Token::Define,
            Lexeme::Quote => scan::literal(scan::escaped(&mut lexer, Escapes::Strict)),
            Lexeme::Class => class::bracketed(&mut lexer, Members::Backslash),
            Lexeme::Any => class::token(Ok(CharSet::default().complement())),
            Lexeme::Count => Token::Postfix(Times::parse(written.trim_matches(['{', '}']), ',')),
            Lexeme::Operator => Token::operator(written),
            Lexeme::ModelToken => Token::Prose,
            Lexeme::Other => doubt::stray_mark(written),
        };
        match lexeme {
            Lexeme::Class => classes.push(&token, lexer.span()),
            Lexeme::Operator => doubt::infix_operator_after_name(&mut parser.file, lexer.span()),
            _ => {}
        }
        parser.push(token, lexer.span())?;
    }
    parser.flush()?;
    classes.doubt(&mut parser.file);
    doubt::idle_parentheses(&mut parser.file);
    keep_last_definitions(&mut parser.file, known);

    let syntax = parser.file.syntax;
    let mut heads = syntax.definitions[known..].iter().map(|rule| rule.name);
    if known == 0 && syntax.start.is_none() {
        syntax.start = heads.find(|name| &*syntax.names[name.index()].text == "root");
    }
    Ok(())
}

/// In llama.cpp a second definition replaces the first. This file's begin at `first`.
fn keep_last_definitions(file: &mut File, first: usize) {
    let own = file.syntax.definitions.split_off(first);
    let mut places = FxHashMap::default();
    for rule in own {
        let definitions = &mut file.syntax.definitions;
        let place = *places.entry(rule.name.index()).or_insert(definitions.len());
        let Some(earlier) = definitions.get_mut(place) else {
            definitions.push(rule);
            continue;
        };
        let name = &file.syntax.names[rule.name.index()].text;
        file.report.warn(|| {
            Diagnostic::warning(format!("{} is defined twice", cite(name)))
                .at(rule.head, "this replaces the other, as in llama.cpp")
                .at(earlier.head, "")
                .help("to keep both, join them with `|`")
        });
        earlier.body = rule.body;
    }
}
