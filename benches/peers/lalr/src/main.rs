//! `lalr FILE TASK`: logos on JSON, or lalrpop behind logos on statements of arithmetic.

#[path = "../../src/clock.rs"]
mod clock;

lalrpop_util::lalrpop_mod!(operators);

use std::ops::Range;

use logos::Logos;

use self::clock::time_cold_and_warm;

/// The tokens of `benches/grammars/json-tokens.cfg`.
#[derive(Logos)]
#[logos(skip r"[ \t\n\r]+")]
enum Json {
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+\-]?[0-9]+)?")]
    Number,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
}

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \n]+")]
enum Token {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Over,
    #[token("^")]
    Power,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(";")]
    Semicolon,
    #[regex("[0-9]+")]
    Number,
    #[regex("[a-z]+")]
    Name,
}

// The tree is built to be timed, and never read.
#[allow(dead_code)]
enum Expr {
    Binary(Box<Expr>, Token, Box<Expr>),
    Negation(Box<Expr>),
    Leaf(Range<usize>),
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let text = &std::fs::read_to_string(&arguments[1]).expect("a readable file");
    match arguments[2].as_str() {
        "logos" => time_cold_and_warm(|| {
            let mut tokens = Json::lexer(text).spanned();
            tokens.try_fold(0, |sum, (token, span)| Some(sum + token.ok()? as usize + span.end))
        }),
        "lalrpop" => time_cold_and_warm(|| {
            let tokens = Token::lexer(text).spanned();
            let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
            operators::ProgramParser::new().parse(tokens).ok()
        }),
        task => panic!("there is no task {task}"),
    }
}
