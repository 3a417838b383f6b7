//! The EBNF of the XML specification, with the comments and marks that its tools add.

use logos::{Lexer, Logos};

use super::File;
use super::class::{self, Members};
use super::scan::{self, is_name_char};
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::{Parser, Style, Token};

const STYLE: Style =
    Style { only_names_begin_rules: true, ..Style::by_lines("s ::= 'a' s | 'b'", "/* text */") };
const JOINERS: &[char] = &['-', '.'];

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
#[logos(skip r"@terminals|<\?[A-Z]+\?>")]
enum Lexeme {
    #[regex("[A-Za-z0-9_]+")]
    Word,
    #[token("::=")]
    Define,
    #[regex(r#"["'“”„‘’]"#)]
    Quote,
    #[regex("#x[0-9A-Fa-f]+")]
    Code,
    #[token("[")]
    Class,
    #[regex(r"\[[ \t\u{a0}]*(wfc|WFC|vc|VC|nsc|NSC):")]
    Constraint,
    #[regex("[()?*+|-]")]
    Operator,
    #[regex(r"/\*|\(\*")]
    BlockComment,
    #[regex("#|//|;")]
    LineComment,
    #[token("@pass")]
    Pass,
    #[token("$")]
    EndOfInput,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let mut lexer = Lexeme::lexer(file.text);
    let mut parser = Parser::new(file, STYLE);
    while let Some(lexeme) = lexer.next() {
        let Some(token) = translate(lexeme.unwrap_or(Lexeme::Other), &mut lexer, &mut parser.file)
        else {
            continue;
        };
        parser.push(token, lexer.span())?;
    }
    parser.flush()
}

fn translate<'t>(
    lexeme: Lexeme,
    lexer: &mut Lexer<'t, Lexeme>,
    file: &mut File,
) -> Option<Token<'t>> {
    let written = lexer.slice();
    Some(match lexeme {
        Lexeme::Word => Token::name(scan::name(lexer, JOINERS)),
        Lexeme::Other if written.starts_with(is_name_char) => match scan::name(lexer, JOINERS) {
            name if scan::is_epsilon(name) => Token::Empty,
            name => Token::name(name),
        },
        Lexeme::Define => Token::Define,
        Lexeme::Quote => string(lexer, file),
        Lexeme::Code => {
            let code = class::code(&written[2..], 16);
            class::token(class::code_range(code, code))
        }
        Lexeme::Class => {
            if let Some(length) = label_length(lexer) {
                lexer.bump(length);
                return None;
            }
            class::bracketed(lexer, Members::Hash)
        }
        Lexeme::Constraint => {
            let fault = scan::skip_comment(lexer, "]");
            let note = Diagnostic::note("constraints such as this one are not checked");
            file.warn_once(note, lexer.span());
            return fault;
        }
        Lexeme::Operator => Token::operator(written),
        Lexeme::BlockComment => {
            return scan::skip_comment(lexer, if written == "/*" { "*/" } else { "*)" });
        }
        // A semicolon may also end a rule, with the next one on the same line.
        Lexeme::LineComment
            if written == ";" && !begins_line(lexer) && is_head(lexer.remainder()) =>
        {
            Token::End
        }
        Lexeme::LineComment => {
            scan::skip_line(lexer);
            return None;
        }
        Lexeme::Pass => {
            scan::skip_line(lexer);
            let warning = Diagnostic::warning("`@pass` is not applied");
            file.warn_once(
                warning.help("white space matches only where a rule names it"),
                lexer.span(),
            );
            return None;
        }
        Lexeme::EndOfInput => {
            let note = Diagnostic::note("`$`, the end of the input, is read as the empty word");
            file.warn_once(note, lexer.span());
            Token::Empty
        }
        Lexeme::Other => Token::unexpected(written),
    })
}

fn string<'t>(lexer: &mut Lexer<'t, Lexeme>, file: &mut File) -> Token<'t> {
    let opening = lexer.slice().len();
    let content = scan::raw(lexer);
    let last_word = lexer.slice()[opening..].trim_end();
    // Copies of the XML grammar lose the quote after a keyword, where only one repair is possible.
    if content.is_err() && last_word.len() > 1 && last_word.bytes().all(|b| b.is_ascii_uppercase())
    {
        let span = file.span(lexer.span());
        file.report.warn(|| {
            Diagnostic::warning("this quote is never closed").at(span, "read as if it ended here")
        });
        return Token::literal(last_word);
    }
    if let Ok(escape @ ("\\n" | "\\r" | "\\t")) = content {
        file.warn_of_raw_escape(escape, lexer.span(), "write a line feed as `#xA`");
    }
    scan::literal(content)
}

/// The length of the rest of a label such as `[12a]`, which begins a line and precedes a head.
fn label_length(lexer: &Lexer<Lexeme>) -> Option<usize> {
    let rest = lexer.remainder();
    let after = rest.trim_start_matches(is_name_char).strip_prefix(']')?;
    let head = after.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
    (begins_line(lexer) && is_head(head)).then_some(rest.len() - after.len())
}

fn begins_line(lexer: &Lexer<Lexeme>) -> bool {
    let mut before = lexer.source()[..lexer.span().start].chars().rev();
    before.find(|&c| c == '\n' || !c.is_whitespace()).is_none_or(|c| c == '\n')
}

fn is_head(text: &str) -> bool {
    let name = text.trim_start_matches(' ');
    let after = name.trim_start_matches(|c| is_name_char(c) || JOINERS.contains(&c));
    after.len() < name.len() && after.trim_start().starts_with("::=")
}
