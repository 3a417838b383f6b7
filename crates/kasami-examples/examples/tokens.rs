//! Feeds a generated recognizer from a `logos` lexer, and points at the token that is wrong.
//!
//! ```sh
//! cargo run -p kasami-examples --example tokens -- "let x = 1 + while;"
//! ```

use std::ops::Range;
use std::process::ExitCode;

use kasami_examples::statements::{Error, Token, recognize_tokens};
use logos::Logos;

/// Each lexeme holds the grammar's token for it.
#[derive(Logos)]
#[logos(skip r"\s+")]
enum Lexeme {
    #[token("let", |_| Token::Let)]
    #[token("print", |_| Token::Print)]
    #[token("while", |_| Token::While)]
    #[regex("[a-z]+", |_| Token::Name)]
    #[regex("[0-9]+", |_| Token::Number)]
    #[token("=", |_| Token::Equals)]
    #[token("+", |_| Token::Plus)]
    #[token("<", |_| Token::Less)]
    #[token(";", |_| Token::Semicolon)]
    #[token("(", |_| Token::LeftParen)]
    #[token(")", |_| Token::RightParen)]
    #[token("{", |_| Token::LeftBrace)]
    #[token("}", |_| Token::RightBrace)]
    Token(Token),
}

fn main() -> ExitCode {
    let source = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    let Err((span, message)) = check(&source) else {
        println!("ok");
        return ExitCode::SUCCESS;
    };
    let indent = " ".repeat(source[..span.start].chars().count());
    let carets = "^".repeat(source[span].chars().count().max(1));
    eprintln!("{source}\n{indent}{carets} {message}");
    ExitCode::FAILURE
}

/// Fails with the bytes of a mistake, and a message.
fn check(source: &str) -> Result<(), (Range<usize>, String)> {
    let (mut tokens, mut spans) = (Vec::new(), Vec::new());
    for (lexeme, span) in Lexeme::lexer(source).spanned() {
        let Ok(Lexeme::Token(token)) = lexeme else { return Err((span, "no such token".into())) };
        tokens.push(token);
        spans.push(span);
    }
    // Input that ends too soon is rejected one past its last token.
    spans.push(source.len()..source.len());
    recognize_tokens(tokens).map_err(|error| match error {
        Error::Rejected(rejection) => {
            let expected = rejection.expected().join(", ");
            (spans[rejection.offset()].clone(), format!("expected {expected}"))
        }
        other => (0..source.len(), other.to_string()),
    })
}

#[test]
fn a_program_is_accepted() {
    assert_eq!(check("let i = 0; while i < (9 + 1) { print i; let i = i + 1; }"), Ok(()));
}

#[test]
fn errors_point_at_the_span_of_a_token() {
    assert_eq!(check("let   while = 1;"), Err((6..11, r#"expected "NAME""#.into())));
    assert_eq!(check("let x "), Err((6..6, r#"expected "=""#.into())));
    assert_eq!(check("print ?;"), Err((6..7, "no such token".into())));
}
