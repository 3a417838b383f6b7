//! The EBNF of ISO 14977, and Wirth's, which has no commas and which Go and Protobuf use.

use std::collections::BTreeSet;
use std::ops::Range;

use logos::{Lexer, Logos};
use rustc_hash::FxHashMap;

use super::class::{self, Members};
use super::scan::{self, is_name_char, spaced};
use super::{File, doubt};
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Halt;
use crate::syntax::{Bracket, Parser, Style, Times, Token};

const STYLE: Style = Style::by_lines(r#"s = "a", s | "b";"#, "(* text *)");
const NO_ESCAPES: &str = r#"ISO EBNF has no escapes; a native file can define `newline -> "\n"`"#;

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
    #[regex(r#"["'“”„‘’`]"#)]
    Quote,
    /// Protobuf's `/[^\n]/`.
    #[token("/[^")]
    Class,
    #[regex(r"\.\.\.?|…")]
    Ellipsis,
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
    /// The standard would read `//` as two bars around an empty alternative.
    #[regex("//[ \t/]|#[ \t#]")]
    LineComment,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

/// What decides how the words of a file make names.
#[derive(Default)]
struct Survey {
    /// The spellings of the heads, by their letters without spaces, which ISO 14977 ignores.
    heads: FxHashMap<String, BTreeSet<String>>,
    has_commas: bool,
    has_ends: bool,
}

impl Survey {
    fn of(file: &mut File) -> Result<Self, Halt> {
        let (mut survey, mut last_name, mut ends) = (Self::default(), None, 0);
        for (token, range) in tokens(file.text) {
            file.poll(file.span(range.clone()))?;
            survey.has_commas |= matches!(token, Token::Comma);
            ends += usize::from(matches!(token, Token::End));
            match (token, last_name.take()) {
                (Token::Name(name), _) => last_name = Some((name, range)),
                (Token::Define, Some((name, range))) => {
                    let spellings = survey.heads.entry(unspaced(&name)).or_default();
                    if spellings.insert(spaced(&name).into_owned()) && spellings.len() > 1 {
                        let message =
                            format!("{} differs from another head only in spaces", cite(&name));
                        let help = "they are read as two rules; if they are one, spell them alike";
                        file.warn_once(Diagnostic::warning(message).help(help), range);
                    }
                }
                _ => {}
            }
        }
        // A stray full stop does not make all the other rules lack theirs.
        survey.has_ends = ends > 0 && 4 * ends >= survey.heads.len();
        Ok(survey)
    }

    fn is_head(&self, words: &str) -> bool {
        self.heads.get(&unspaced(words)).is_some_and(|all| all.contains(&*spaced(words)))
    }

    /// The head that differs from `words` only in spaces.
    fn respelled(&self, words: &str) -> Option<&str> {
        self.heads.get(&unspaced(words))?.first().map(String::as_str)
    }
}

fn unspaced(words: &str) -> String {
    words.split_whitespace().collect()
}

pub(super) fn parse(mut file: File) -> Result<(), Halt> {
    let (text, survey) = (file.text, Survey::of(&mut file)?);
    let style = Style { is_free_form: survey.has_ends, needs_end: survey.has_ends, ..STYLE };
    let mut parser = Parser::new(file, style);
    let mut tokens = tokens(text).peekable();
    while let Some((token, range)) = tokens.next() {
        let ends_term = |(next, _): &(Token, _)| {
            matches!(next, Token::Comma | Token::Bar | Token::Close(_) | Token::End)
        };
        match token {
            Token::Name(name) => {
                // A name of several words may go on in the next line.
                let goes_on = |(next, after): &(Token, Range<usize>)| {
                    matches!(next, Token::Name(_))
                        && survey.has_ends
                        && !survey.is_head(&name)
                        && survey.respelled(&text[range.start..after.end]).is_some()
                };
                let end = tokens.next_if(goes_on).map_or(range.end, |(_, after)| after.end);
                push_words(&mut parser, &survey, range.start..end)?;
            }
            // `{x}-` subtracts the empty word.
            Token::Minus if tokens.peek().is_some_and(ends_term) => {
                parser.push(token, range.clone())?;
                parser.push(Token::Empty, range.end..range.end)?;
            }
            Token::Postfix(_) => {
                doubt::infix_operator_after_name(&mut parser.file, range.clone());
                parser.push(token, range)?;
            }
            // `[a-b]` is an option after all, if a rule has that name or both of these.
            Token::Terminal(_) if is_option(&text[range.clone()], &survey) => {
                let (first, last) = (range.start + 1, range.end - 1);
                parser.push(Token::Open(Bracket::Option), range.start..first)?;
                push_words(&mut parser, &survey, first..last)?;
                parser.push(Token::Close(Bracket::Option), last..range.end)?;
            }
            Token::Terminal(_) => {
                match text[range.clone()].starts_with('[') {
                    true => doubt::borrowed_class(&mut parser.file, range.clone()),
                    false => doubt::raw_string(&mut parser.file, range.clone(), NO_ESCAPES),
                }
                parser.push(token, range)?;
            }
            Token::Open(Bracket::Option) if is_quoted_range(&text[range.end..]) => {
                let warning = Diagnostic::warning("this is read as an option, not as a class");
                parser.file.warn_once(warning.help("a class is written `[a-z]`"), range.clone());
                parser.push(token, range)?;
            }
            _ => parser.push(token, range)?,
        }
    }
    parser.flush()?;
    doubt::idle_parentheses(&mut parser.file);
    Ok(())
}

fn is_option(written: &str, survey: &Survey) -> bool {
    let inside = written.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    inside.is_some_and(|it| survey.is_head(it) || it.split('-').all(|part| survey.is_head(part)))
}

/// Words in a row are one name where commas separate names, or where a rule has that name.
fn push_words(parser: &mut Parser, survey: &Survey, range: Range<usize>) -> Result<(), Halt> {
    let written = &parser.file.text[range.clone()];
    let within = |part: &str| {
        let start = range.start + (part.as_ptr().addr() - written.as_ptr().addr());
        start..start + part.len()
    };
    let is_head = |words: &str| survey.is_head(words);
    if is_head(written) {
        return parser.push(Token::Name(spaced(written)), range);
    }
    if let Some((left, right)) = written.split_once('-').filter(|&(a, b)| is_head(a) && is_head(b))
    {
        parser.push(Token::Name(spaced(left)), within(left))?;
        parser.push(Token::Minus, within(left).end..within(right).start)?;
        return parser.push(Token::Name(spaced(right)), within(right));
    }
    match (survey.respelled(written), written.split_whitespace().all(is_head)) {
        (Some(head), false) => return parser.push(Token::Name(head.to_owned().into()), range),
        (None, false) if survey.has_commas => {
            return parser.push(Token::Name(spaced(written)), range);
        }
        (Some(head), true) if survey.has_commas => {
            let message = format!("{} is read as several names", cite(written));
            let help = format!("put commas between them, or write {} for that rule", cite(head));
            parser.file.warn_once(Diagnostic::warning(message).help(help), range.clone());
        }
        _ => {}
    }
    written.split_whitespace().try_for_each(|word| parser.push(Token::name(word), within(word)))
}

/// Whether a text begins as the `'a'-'z'` of OCaml's classes does.
fn is_quoted_range(text: &str) -> bool {
    matches!(text.as_bytes(), [b'\'' | b'"', _, _, b'-' | b'.', b'\'' | b'"' | b'.', ..])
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
        Lexeme::Other if written == "<" => angled_prose(lexer),
        Lexeme::Other if !written.starts_with(char::is_alphabetic) => Token::unexpected(written),
        Lexeme::Word | Lexeme::Other => Token::name(words(lexer)),
        Lexeme::Count => Token::Prefix(Times::parse(written.trim_end_matches('*'), '*')),
        Lexeme::Number => Token::unexpected(written),
        Lexeme::Define => Token::Define,
        Lexeme::Quote => {
            scan::escaped_quote(lexer).unwrap_or_else(|| scan::literal(scan::raw(lexer)))
        }
        Lexeme::Class => slashed_class(lexer),
        Lexeme::Ellipsis if lexer.source()[..lexer.span().start].ends_with([']', '}']) => {
            Token::Postfix(Times::SOME)
        }
        Lexeme::Ellipsis => Token::Ellipsis,
        Lexeme::Special => special(lexer),
        Lexeme::Operator => match class::evident_length(scan::here(lexer)) {
            Some(_) => class::bracketed(lexer, Members::Backslash),
            None => Token::operator(written),
        },
        Lexeme::Bar => Token::Bar,
        Lexeme::Digraph => {
            let bracket = if written.contains('/') { Bracket::Option } else { Bracket::Repetition };
            if written.starts_with('(') { Token::Open(bracket) } else { Token::Close(bracket) }
        }
        Lexeme::End => Token::End,
        Lexeme::Comment => return skip_nested_comment(lexer),
        Lexeme::LineComment => {
            scan::skip_line(lexer);
            return None;
        }
        Lexeme::CComment => {
            return scan::skip_comment(lexer, "*/")
                .or_else(|| is_prose(lexer).then_some(Token::Prose));
        }
    })
}

/// Whether a comment is all of a rule's body, and so describes it: `newline = /* U+000A */ .`
fn is_prose(lexer: &Lexer<Lexeme>) -> bool {
    lexer.source()[..lexer.span().start].trim_end().ends_with('=')
        && lexer.remainder().trim_start().starts_with(['.', ';'])
        && !doubt::says_empty(lexer.slice())
}

/// `<any character>`, as Python's manual writes it. One word in such brackets would be BNF's name.
fn angled_prose<'t>(lexer: &mut Lexer<'t, Lexeme>) -> Token<'t> {
    let rest = lexer.remainder();
    match rest.find(['<', '>', '\n']).map(|end| rest.split_at(end)) {
        Some((words, after)) if after.starts_with('>') && words.trim().contains(' ') => {
            lexer.bump(words.len() + 1);
            Token::Prose
        }
        _ => Token::unexpected("<"),
    }
}

fn slashed_class<'t>(lexer: &mut Lexer<'t, Lexeme>) -> Token<'t> {
    let whole = scan::here(lexer);
    let mut rest = &whole["/[".len()..];
    let set = class::members_until_bracket(&mut rest, Members::C);
    match (set, rest.strip_prefix('/')) {
        (Ok(set), Some(after)) => {
            scan::resize(lexer, whole.len() - after.len());
            class::token(Ok(set))
        }
        _ => {
            scan::skip_line(lexer);
            Token::fault("only one class can stand between slashes")
        }
    }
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
