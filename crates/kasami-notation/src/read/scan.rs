//! Names, strings and escapes, which the lexers share.

use std::borrow::Cow;

use logos::{Lexer, Logos};

use crate::Diagnostic;
use crate::cite::cite;
use crate::syntax::Token;

const DOUBLE_CURLY: [char; 3] = ['“', '”', '„'];
const SINGLE_CURLY: [char; 2] = ['‘', '’'];

/// A lexer's tokens, over text.
pub(super) trait Lexemes<'t>: Logos<'t, Source = str> {}
impl<'t, T: Logos<'t, Source = str>> Lexemes<'t> for T {}

pub(crate) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || ('\u{300}'..='\u{36f}').contains(&c)
}

/// Whether `text` is the letter epsilon, in either of its shapes.
pub(crate) fn is_epsilon(text: &str) -> bool {
    matches!(text, "ε" | "ϵ")
}

pub(crate) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″')
}

pub(crate) fn is_quote(c: char) -> bool {
    c == '"' || c == '\'' || DOUBLE_CURLY.contains(&c) || SINGLE_CURLY.contains(&c)
}

pub(super) fn is_single_quote(text: &str) -> bool {
    text.starts_with('\'') || text.starts_with(SINGLE_CURLY)
}

/// Word processors turn a quote either way, so any curly one closes its kind. Older pages have
/// the two accents for quotes.
fn closes(opening: char, c: char) -> bool {
    let both_in = |kind: &[char]| kind.contains(&opening) && kind.contains(&c);
    let is_curly = || both_in(&DOUBLE_CURLY) || both_in(&SINGLE_CURLY);
    c == opening || (!c.is_ascii() && (is_curly() || (opening, c) == ('`', '´')))
}

/// A name of several words, with one plain space between them.
pub(super) fn spaced(words: &str) -> Cow<'_, str> {
    match words.contains(char::is_whitespace) {
        true => words.split_whitespace().collect::<Vec<_>>().join(" ").into(),
        false => words.into(),
    }
}

/// The text up to the first line end.
pub(super) fn line(text: &str) -> &str {
    &text[..memchr::memchr(b'\n', text.as_bytes()).unwrap_or(text.len())]
}

/// The text from the start of the current token.
pub(super) fn here<'t>(lexer: &Lexer<'t, impl Lexemes<'t>>) -> &'t str {
    &lexer.source()[lexer.span().start..]
}

/// Makes the current token `length` bytes long.
pub(super) fn resize<'t>(lexer: &mut Lexer<'t, impl Lexemes<'t>>, length: usize) {
    lexer.bump(length - lexer.span().len());
}

pub(super) fn skip_line<'t>(lexer: &mut Lexer<'t, impl Lexemes<'t>>) {
    lexer.bump(line(lexer.remainder()).len());
}

/// Skips past `end`, or gives the fault of a comment that has none.
pub(super) fn skip_comment<'t>(
    lexer: &mut Lexer<'t, impl Lexemes<'t>>,
    end: &str,
) -> Option<Token<'t>> {
    let found = lexer.remainder().find(end);
    lexer.bump(found.map_or(lexer.remainder().len(), |at| at + end.len()));
    found.is_none().then(unclosed_comment)
}

pub(super) fn unclosed_comment() -> Token<'static> {
    Token::fault("this comment is never closed")
}

/// Extends the current token over name characters, and over `joiners` between them.
pub(super) fn name<'t>(lexer: &mut Lexer<'t, impl Lexemes<'t>>, joiners: &[char]) -> &'t str {
    let rest = lexer.remainder();
    let end = rest.find(|c| !is_name_char(c) && !joiners.contains(&c)).unwrap_or(rest.len());
    lexer.bump(rest[..end].trim_end_matches(joiners).len());
    lexer.slice()
}

/// The content and the whole length of the string without escapes that `text` begins with.
pub(crate) fn raw_string(text: &str) -> Option<(&str, usize)> {
    let opening = text.chars().next()?;
    let inside = &text[opening.len_utf8()..];
    let (end, last) = inside.char_indices().find(|&(_, c)| c == '\n' || closes(opening, c))?;
    (last != '\n').then(|| (&inside[..end], opening.len_utf8() + end + last.len_utf8()))
}

/// The content and the length of a string such as `"\""`, in a notation that has no escapes. In
/// `"\" x` the backslash is the string. Besides the usual operators, `marks` may follow one.
pub(super) fn with_escaped_quote<'t>(text: &'t str, marks: &str) -> Option<(&'t str, usize)> {
    let is_mark = |c: char| c.is_whitespace() || "|<()[]{}?*+;".contains(c) || marks.contains(c);
    let is_end = |at: usize| text[at..].chars().next().is_none_or(is_mark);
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (content, length) = raw_string(text)?;
    let end =
        (content.ends_with('\\') && !is_end(length)).then(|| unescaped(&text[1..], quote))??;
    let content = &text[1..=end];
    (is_end(end + 2) && !content.contains('\n')).then_some((content, end + 2))
}

/// The text of such a string.
pub(super) fn unescape_quotes(content: &str) -> String {
    let parts = content.split(r"\\").map(|part| part.replace("\\\"", "\"").replace(r"\'", "'"));
    parts.collect::<Vec<_>>().join(r"\")
}

/// Extends the current token, which is a quote, over such a string if there is one.
pub(super) fn escaped_quote<'t>(lexer: &mut Lexer<'t, impl Lexemes<'t>>) -> Option<Token<'static>> {
    let (content, length) = with_escaped_quote(here(lexer), ",.-/!")?;
    resize(lexer, length);
    Some(Token::literal(&unescape_quotes(content)))
}

/// Extends the current token, which ends in a quote, over a string without escapes.
pub(super) fn raw<'t>(lexer: &mut Lexer<'t, impl Lexemes<'t>>) -> Result<&'t str, Diagnostic> {
    let quote_at = lexer.slice().char_indices().next_back().map_or(0, |(at, _)| at);
    let Some((content, length)) = raw_string(&here(lexer)[quote_at..]) else {
        return Err(unclosed(lexer, "quote"));
    };
    resize(lexer, quote_at + length);
    Ok(content)
}

/// The fault of something that the line ends in, which becomes part of the token.
pub(super) fn unclosed<'t>(lexer: &mut Lexer<'t, impl Lexemes<'t>>, what: &str) -> Diagnostic {
    skip_line(lexer);
    Diagnostic::error(format!("this {what} is never closed"))
}

/// Which backslash escapes a notation has, beyond `\n \r \t \xHH \uHHHH \u{H} \UHHHHHHHH`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Escapes {
    /// A backslash or a quote. Any other backslash stands for itself, as in NLTK's `"1\/2"`.
    Lenient,
    /// Any ASCII punctuation.
    Strict,
    /// Any ASCII punctuation, octal numbers and `\a \b \f \v`.
    C,
}

/// Extends the current token, which ends in a quote, over a string with escapes.
pub(super) fn escaped<'t>(
    lexer: &mut Lexer<'t, impl Lexemes<'t>>,
    escapes: Escapes,
) -> Result<String, Diagnostic> {
    let opening = lexer.slice().chars().next_back().unwrap_or('"');
    let (mut content, mut rest) = (String::new(), lexer.remainder());
    loop {
        let end = rest.find(|c| c == '\\' || c == '\n' || closes(opening, c));
        let (plain, stop) = rest.split_at(end.unwrap_or(rest.len()));
        content.push_str(plain);
        let mut after = stop.chars();
        match after.next() {
            None | Some('\n') => return Err(unclosed(lexer, "quote")),
            Some('\\') => {
                rest = after.as_str();
                content.push(escape(&mut rest, escapes).inspect_err(|_| skip_line(lexer))?);
            }
            Some(_) => {
                lexer.bump(lexer.remainder().len() - after.as_str().len());
                return Ok(content);
            }
        }
    }
}

/// Takes the escape that follows a backslash from `rest`.
pub(super) fn escape(rest: &mut &str, escapes: Escapes) -> Result<char, Diagnostic> {
    let code = escaped_code(rest, escapes)?;
    char::from_u32(code).ok_or_else(|| no_character(code))
}

/// The same as a code point, which may be a surrogate.
pub(super) fn escaped_code(rest: &mut &str, escapes: Escapes) -> Result<u32, Diagnostic> {
    let text = *rest;
    let first = text.chars().next().unwrap_or('\n');
    let digits = |from: usize, most: usize, radix: u32| {
        text[from..].chars().take(most).take_while(|c| c.is_digit(radix)).count()
    };
    let number = |from: usize, count: usize, radix: u32| {
        u32::from_str_radix(&text[from..from + count], radix).ok().map(|code| (code, from + count))
    };
    let hex =
        |count: usize| number(1, digits(1, count, 16), 16).filter(|&(_, end)| end == count + 1);
    let single = |c: char| Some((u32::from(c), first.len_utf8()));
    let found = match first {
        'n' => single('\n'),
        'r' => single('\r'),
        't' => single('\t'),
        'x' if escapes == Escapes::C => number(1, digits(1, 8, 16), 16),
        'x' => hex(2),
        'u' if text.starts_with("u{") => number(2, digits(2, 8, 16), 16)
            .and_then(|(code, end)| text[end..].starts_with('}').then_some((code, end + 1))),
        'u' => hex(4),
        'U' => hex(8),
        '0'..='7' if escapes == Escapes::C => number(0, digits(0, 3, 8), 8),
        'a' if escapes == Escapes::C => single('\x07'),
        'b' if escapes == Escapes::C => single('\x08'),
        'v' if escapes == Escapes::C => single('\x0b'),
        'f' if escapes == Escapes::C => single('\x0c'),
        c if c == '\\' || c == '`' || is_quote(c) => single(c),
        c if escapes != Escapes::Lenient && (c == ' ' || c.is_ascii_punctuation()) => single(c),
        _ => None,
    };
    match found {
        Some((code, length)) => {
            *rest = &text[length..];
            Ok(code)
        }
        None if escapes == Escapes::Lenient => Ok('\\'.into()),
        None => {
            let error =
                Diagnostic::error(format!("unknown escape {}", cite(&format!("\\{first}"))));
            Err(error
                .help(r"the escapes are `\\`, `\n`, `\r`, `\t`, `\xHH`, `\uHHHH` and `\UHHHHHHHH`"))
        }
    }
}

pub(super) fn no_character(code: u32) -> Diagnostic {
    Diagnostic::error(format!("U+{code:04X} is not a Unicode character"))
}

/// The token of a string, or of its fault.
pub(super) fn literal(content: Result<impl AsRef<str>, Diagnostic>) -> Token<'static> {
    content.map_or_else(Token::from, |text| Token::literal(text.as_ref()))
}

/// Where `closer` first stands without a backslash. The search is short, to keep detection linear.
pub(crate) fn unescaped(text: &str, closer: char) -> Option<usize> {
    let mut is_escaped = false;
    let closes = |&(_, c): &(usize, char)| {
        let was_escaped = is_escaped;
        is_escaped = c == '\\' && !was_escaped;
        c == closer && !was_escaped
    };
    text.char_indices().take(256).find(closes).map(|(at, _)| at)
}

/// The character and the length of the `&#38;` or `&#x26;` that `text` begins with.
pub(crate) fn character_reference(text: &str) -> Option<(char, usize)> {
    let number = text.strip_prefix("&#")?;
    let end = number.bytes().take(9).position(|byte| byte == b';')?;
    let code = match number[..end].strip_prefix('x') {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => number[..end].parse(),
    };
    Some((char::from_u32(code.ok()?)?, end + 3))
}
