//! The EBNF of ISO 14977, and Wirth's, which has no commas.

use std::ops::Range;

use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;

use super::File;
use super::scan::{self, is_name_char, spaced};
use crate::report::Halt;
use crate::syntax::{Bracket, Parser, Style, Times, Token};

const STYLE: Style = Style::by_lines(r#"s = "a", s | "b";"#, "(* text *)");

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
enum Lexeme {
    #[regex("[A-Za-z_]+")]
    Word,
    #[regex(r"[0-9]+\s*\*")]
    Count,
    #[regex("[0-9]+")]
    Number,
    #[regex("=|::=|:=")]
    Define,
    #[regex(r#"["'“”„‘’]"#)]
    Quote,
    #[token("?")]
    Special,
    #[regex(r"[()\[\]{}|,*+-]")]
    Operator,
    #[regex("[/!]")]
    Bar,
    #[regex(r"\(/|/\)|\(:|:\)")]
    Digraph,
    #[regex("[;.]")]
    End,
    #[token("(*")]
    Comment,
    #[token("/*")]
    CComment,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

/// What decides how the words of a file make names.
#[derive(Default)]
struct Survey {
    heads: FxHashSet<String>,
    has_commas: bool,
    has_ends: bool,
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let text = file.text;
    let mut survey = Survey::default();
    let mut last_name = None;
    for (token, _) in tokens(text) {
        survey.has_commas |= matches!(token, Token::Comma);
        survey.has_ends |= matches!(token, Token::End);
        match (token, last_name.take()) {
            (Token::Name(name), _) => last_name = Some(name),
            (Token::Define, Some(name)) => drop(survey.heads.insert(spaced(&name).into_owned())),
            _ => {}
        }
    }

    let style = Style { is_free_form: survey.has_ends, needs_end: survey.has_ends, ..STYLE };
    let mut parser = Parser::new(file, style);
    let mut tokens = tokens(text).peekable();
    while let Some((token, range)) = tokens.next() {
        let ends_term = |(next, _): &(Token, _)| {
            matches!(next, Token::Comma | Token::Bar | Token::Close(_) | Token::End)
        };
        match token {
            Token::Name(_) => push_words(&mut parser, &survey, range)?,
            // `{x}-` subtracts the empty word.
            Token::Minus if tokens.peek().is_some_and(ends_term) => {
                parser.push(token, range.clone())?;
                parser.push(Token::Empty, range.end..range.end)?;
            }
            _ => parser.push(token, range)?,
        }
    }
    parser.flush()
}

/// Words in a row are one name where commas separate names, or where a rule has that name.
fn push_words(parser: &mut Parser, survey: &Survey, range: Range<usize>) -> Result<(), Halt> {
    let written = &parser.file.text[range.clone()];
    let name = spaced(written);
    let within = |part: &str| {
        let start = range.start + (part.as_ptr().addr() - written.as_ptr().addr());
        start..start + part.len()
    };
    let is_head = |words: &str| survey.heads.contains(&*spaced(words));
    if survey.heads.contains(&*name) {
        return parser.push(Token::Name(name), range);
    }
    if let Some((left, right)) = written.split_once('-').filter(|&(a, b)| is_head(a) && is_head(b))
    {
        parser.push(Token::Name(spaced(left)), within(left))?;
        parser.push(Token::Minus, within(left).end..within(right).start)?;
        return parser.push(Token::Name(spaced(right)), within(right));
    }
    if survey.has_commas && !written.split_whitespace().all(is_head) {
        return parser.push(Token::Name(name), range);
    }
    written.split_whitespace().try_for_each(|word| parser.push(Token::name(word), within(word)))
}

fn tokens(text: &str) -> impl Iterator<Item = (Token<'_>, Range<usize>)> {
    let mut lexer = Lexeme::lexer(text);
    std::iter::from_fn(move || {
        loop {
            let lexeme = lexer.next()?.unwrap_or(Lexeme::Other);
            if let Some(token) = translate(lexeme, &mut lexer) {
                return Some((token, lexer.span()));
            }
        }
    })
}

fn translate<'t>(lexeme: Lexeme, lexer: &mut Lexer<'t, Lexeme>) -> Option<Token<'t>> {
    let written = lexer.slice();
    Some(match lexeme {
        Lexeme::Other if scan::is_epsilon(written) => Token::Empty,
        Lexeme::Other if !written.starts_with(char::is_alphabetic) => Token::unexpected(written),
        Lexeme::Word | Lexeme::Other => Token::name(words(lexer)),
        Lexeme::Count => Token::Prefix(Times::parse(written.trim_end_matches('*'), '*')),
        Lexeme::Number => Token::unexpected(written),
        Lexeme::Define => Token::Define,
        Lexeme::Quote => scan::literal(scan::raw(lexer)),
        Lexeme::Special => special(lexer),
        Lexeme::Operator => Token::operator(written),
        Lexeme::Bar => Token::Bar,
        Lexeme::Digraph => {
            let bracket = if written.contains('/') { Bracket::Option } else { Bracket::Repetition };
            if written.starts_with('(') { Token::Open(bracket) } else { Token::Close(bracket) }
        }
        Lexeme::End => Token::End,
        Lexeme::Comment => return skip_nested_comment(lexer),
        Lexeme::CComment => return scan::skip_comment(lexer, "*/"),
    })
}

/// Extends the current token over the words that follow on its line.
fn words<'t>(lexer: &mut Lexer<'t, Lexeme>) -> &'t str {
    loop {
        scan::name(lexer, &['-']);
        let rest = lexer.remainder();
        let next = rest.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        let is_count = matches!(Lexeme::lexer(next).next(), Some(Ok(Lexeme::Count)));
        if is_count || !next.starts_with(is_name_char) {
            return lexer.slice();
        }
        lexer.bump(rest.len() - next.len());
    }
}

/// `? text ?` is prose. Straight after an operand, `?` is the operator of other EBNFs.
fn special<'t>(lexer: &mut Lexer<'t, Lexeme>) -> Token<'t> {
    let before = &lexer.source()[..lexer.span().start];
    if before.ends_with(|c| is_name_char(c) || scan::is_quote(c) || matches!(c, ')' | ']' | '}')) {
        return Token::operator("?");
    }
    let Some(end) = lexer.remainder().find('?') else {
        return scan::unclosed(lexer, "`?`").into();
    };
    lexer.bump(end + 1);
    Token::Prose
}

fn skip_nested_comment<'t>(lexer: &mut Lexer<'t, Lexeme>) -> Option<Token<'t>> {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut at) = (1, 0);
    while depth > 0 && at < rest.len() {
        let change = match rest.get(at..at + 2) {
            Some(b"(*") => 1,
            Some(b"*)") => -1,
            _ => 0,
        };
        depth += change;
        at += if change == 0 { 1 } else { 2 };
    }
    lexer.bump(at);
    (depth > 0).then(scan::unclosed_comment)
}
