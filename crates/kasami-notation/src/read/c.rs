//! Enough of C to find one's way through the code in yacc and flex files.

use std::ops::Range;

use logos::Logos;

use super::scan;

#[derive(Logos)]
#[logos(skip r"[ \t\r\x0b\x0c]+|\\\n")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex(r#""([^"\\\n]|\\[^\n]|\\\n)*"?"#)]
    #[regex(r"'([^'\\\n]|\\[^\n][0-9A-Fa-f]*)'")]
    #[regex("[A-Za-z0-9_]+")]
    #[token("->")]
    #[regex(r"[\s\S]", priority = 0)]
    Token,
    #[token("/*")]
    Comment,
}

/// The words, strings, characters, marks and line ends of C code, without its comments.
pub(super) fn tokens(code: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let mut lexer = Lexeme::lexer(code);
    std::iter::from_fn(move || {
        while matches!(lexer.next()?, Ok(Lexeme::Comment)) {
            scan::skip_comment(&mut lexer, "*/");
        }
        Some((lexer.slice(), lexer.span()))
    })
}

/// How long the code after an opening bracket is, up to and with the bracket that closes it.
pub(super) fn length_until_closed(code: &str, open: u8, close: u8) -> Option<usize> {
    let mut depth = 1usize;
    let closes = |(token, _): &(&str, Range<usize>)| {
        depth += usize::from(token.as_bytes() == [open]);
        depth -= usize::from(token.as_bytes() == [close]);
        depth == 0
    };
    tokens(code).find(closes).map(|(_, range)| range.end)
}
