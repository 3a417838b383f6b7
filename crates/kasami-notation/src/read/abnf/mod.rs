//! ABNF, of RFC 5234 and RFC 7405, with HTTP's lists.

mod list;

use std::ops::Range;

use kasami_grammar::CharSet;
use kasami_limits::{Limit, Limits};
use logos::{Lexer, Logos};

use super::{Declared, File, class, doubt, scan};
use crate::Diagnostic;
use crate::report::{Halt, Report};
use crate::syntax::{BUILT_IN, Parser, Style, Syntax, Times, Token};

const STYLE: Style =
    Style { allows_empty: false, ..Style::by_lines(r#"s = "a" s / "b""#, "; text") };

/// RFC 5234, appendix B.1.
const CORE_RULES: [&str; 16] = [
    "ALPHA = %x41-5A / %x61-7A",
    "BIT = %x30-31",
    "CHAR = %x01-7F",
    "CR = %x0D",
    "CRLF = CR LF",
    "CTL = %x00-1F / %x7F",
    "DIGIT = %x30-39",
    "DQUOTE = %x22",
    "HEXDIG = DIGIT / %x41-46 / %x61-66",
    "HTAB = %x09",
    "LF = %x0A",
    "LWSP = *(WSP / CRLF WSP)",
    "OCTET = %x00-FF",
    "SP = %x20",
    "VCHAR = %x21-7E",
    "WSP = SP / HTAB",
];

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
#[logos(skip(r";[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z][A-Za-z0-9_-]*")]
    Name,
    #[token("=")]
    Define,
    #[token("=/")]
    Extend,
    #[token("/")]
    Slash,
    #[regex(r"[()\[\]]")]
    Bracket,
    #[regex(r"[0-9]+|[0-9]*\*[0-9]*")]
    Count,
    #[regex(r#"(%[iI])?["“”„]"#)]
    Caseless,
    #[regex(r#"%[sS]["“”„]"#)]
    Exact,
    #[regex("%[xXdDbB][0-9A-Za-z.-]*")]
    Number,
    #[token("<")]
    Prose,
    #[regex("[0-9]*#[0-9]*")]
    List,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let mut lexer = Lexeme::lexer(file.text);
    // Such an author means the two characters by `"\n"`, as iCalendar's grammar does.
    let knows_codes = ["%x", "%d", "LF", r#""\\""#].iter().any(|mark| file.text.contains(mark));
    let mut parser = Parser::new(file, STYLE);
    let mut lists = Vec::new();
    while let Some(lexeme) = lexer.next() {
        let before = lexer.source()[..lexer.span().start].bytes().next_back();
        if matches!(before, None | Some(b'\n' | b'\x0c'))
            && is_page_edge(scan::line(scan::here(&lexer)))
        {
            scan::skip_line(&mut lexer);
            continue;
        }
        if matches!(lexeme, Ok(Lexeme::List)) {
            lists.push(lexer.span().start as u32);
            let note = Diagnostic::note(
                "a list is read as HTTP's senders write it, without empty elements",
            );
            parser.file.warn_once(note, lexer.span());
        }
        let token = translate(lexeme.unwrap_or(Lexeme::Other), &mut lexer);
        match lexeme {
            Ok(Lexeme::Caseless | Lexeme::Exact) if !knows_codes => {
                doubt_escape(&mut parser.file, lexer.span());
            }
            Ok(Lexeme::Count) => doubt_star(&mut parser.file, lexer.span()),
            _ => {}
        }
        parser.push(token, lexer.span())?;
    }
    parser.flush()?;
    list::expand(parser.file.source, &lists, parser.file.syntax);
    Ok(())
}

fn doubt_escape(file: &mut File, string: Range<usize>) {
    let content = file.text[string.clone()].split('"').nth(1).unwrap_or_default();
    if doubt::is_escapes(content) {
        file.warn_of_raw_escape(content, string, "ABNF has no escapes: a line feed is `%x0A`");
    }
}

/// Warns of the star in `a* b`.
fn doubt_star(file: &mut File, count: Range<usize>) {
    let (before, after) = (&file.text[..count.start], &file.text[count.end..]);
    let ends_element = |c: char| c.is_alphabetic() || matches!(c, '"' | ')' | ']');
    if file.text[count.clone()] == *"*"
        && before.ends_with(ends_element)
        && after.starts_with(char::is_whitespace)
    {
        let warning = Diagnostic::warning("this repeats what comes after it");
        file.warn_once(warning.help("to repeat the element before it, write `*a`"), count);
    }
}

/// Adds each core rule in a scope of its own, so that a file can override the ones that it uses.
pub(crate) fn add_core_rules(syntax: &mut Syntax) {
    let limits = Limits::new().with(Limit::GrammarSize, u64::MAX);
    let report = &mut Report::new(&limits);
    let declared = &Declared::default();
    for text in CORE_RULES {
        syntax.enter_scope(true);
        parse(File { name: "", text, source: BUILT_IN, epsilon: None, declared, syntax, report })
            .expect("the core rules are ABNF");
    }
}

pub(crate) fn is_core_rule(name: &str) -> bool {
    let mut heads = CORE_RULES.iter().filter_map(|rule| rule.split(' ').next());
    heads.any(|head| head.eq_ignore_ascii_case(name))
}

fn translate<'t>(lexeme: Lexeme, lexer: &mut Lexer<'t, Lexeme>) -> Token<'t> {
    let written = lexer.slice();
    let mistake =
        |help: &str| Diagnostic::error(format!("ABNF has no `{written}`")).help(help).into();
    match lexeme {
        Lexeme::Name => Token::name(written),
        Lexeme::Define => Token::Define,
        Lexeme::Extend => Token::Extend,
        Lexeme::Slash => Token::Bar,
        Lexeme::Bracket => Token::operator(written),
        Lexeme::Count => Token::Prefix(Times::parse(written, '*')),
        Lexeme::Caseless => scan::raw(lexer).map_or_else(Token::from, Token::caseless),
        Lexeme::Exact => scan::literal(scan::raw(lexer)),
        Lexeme::Number => number(written).unwrap_or_else(Token::from),
        Lexeme::Prose => {
            let rest = lexer.remainder();
            // RFCs wrap long prose, but never up to the next rule.
            let end = rest.find(['>', '\n']).filter(|&end| rest[end..].starts_with('>'));
            let wrapped = || rest.find(['>', '=', '<']).filter(|&end| rest[end..].starts_with('>'));
            match end.or_else(wrapped) {
                Some(end) => {
                    lexer.bump(end + 1);
                    Token::Prose
                }
                None => scan::unclosed(lexer, "`<`").into(),
            }
        }
        Lexeme::List => Token::Prefix(Times::parse(written, '#')),
        Lexeme::Other => match written {
            "|" => mistake("alternatives are separated by `/`"),
            "-" | "." => mistake("a range of characters is written `%x30-39`"),
            "'" => mistake(r#"a string is written "abc", or %s"abc" if case matters"#),
            _ => Token::unexpected(written),
        },
    }
}

/// `%x41`, `%x41-5A` or `%x41.42.43`, in any of the three bases.
fn number(written: &str) -> Result<Token<'static>, Diagnostic> {
    let (radix, base) = match written.as_bytes()[1].to_ascii_lowercase() {
        b'b' => (2, "binary"),
        b'd' => (10, "decimal"),
        _ => (16, "hexadecimal"),
    };
    let code = |digits: &str| match !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix))
    {
        true => Ok(class::code(digits, radix)),
        false => Err(Diagnostic::error(format!("this is not a {base} value"))
            .help("values are written `%x41`, `%x41-5A` or `%x41.42.43`")),
    };
    if let Some((low, high)) = written[2..].split_once('-') {
        return Ok(class::token(class::code_range(code(low)?, code(high)?)));
    }
    let mut text = String::new();
    for digits in written[2..].split('.') {
        let code = code(digits)?;
        match class::code_range(code, code)?.chars().next() {
            Some(c) => text.push(c),
            // No text holds a surrogate.
            None => return Ok(class::token(Ok(CharSet::default()))),
        }
    }
    Ok(Token::literal(&text))
}

/// Whether a line is an RFC's page footer or header.
pub(crate) fn is_page_edge(line: &str) -> bool {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let words = || line.split_whitespace();
    let (mut first, mut last) = (words(), words().rev());
    let (first, last) = ([first.next(), first.next()], [last.next(), last.next()]);
    let is_edge = match (first, last) {
        (_, [Some(page), Some("[Page")]) => page.strip_suffix(']').is_some_and(is_number),
        ([Some("RFC"), Some(number)], [Some(year), _]) => is_number(number) && is_number(year),
        ([Some("Internet-Draft"), _], [Some(year), _]) => is_number(year),
        _ => false,
    };
    is_edge && first[1].is_some_and(|second| !second.starts_with('=')) && !line.contains(';')
}
