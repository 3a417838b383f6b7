//! yacc and Bison: the rules, without code, types or precedence.

use std::ops::Range;

use logos::{Lexer, Logos};
use rustc_hash::{FxHashMap, FxHashSet};

use super::File;
use super::scan::{self, Escapes};
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::{Parser, Style, Token};

const STYLE: Style =
    Style { is_free_form: true, ..Style::by_lines("s: 'a' s | %empty;", "/* text */") };

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z_.][A-Za-z0-9_.-]*")]
    Name,
    #[regex("[0-9][0-9A-Fa-fxX]*")]
    Number,
    #[regex("%[A-Za-z][A-Za-z0-9_-]*")]
    Directive,
    #[token("%%")]
    Section,
    #[regex(r#"["'“”„‘’]"#)]
    Quote,
    #[regex(r"\{|%\?\{")]
    Code,
    #[token("%{")]
    Prologue,
    #[token("/*")]
    Comment,
    #[token("<")]
    Type,
    #[regex(r"\[[ \t]*[A-Za-z_.][A-Za-z0-9_.-]*[ \t]*\]")]
    Label,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

/// A token that is not code, a type, a label or a comment.
enum Word<'t> {
    Name(&'t str),
    Number,
    Directive(&'t str),
    Section,
    Character(String),
    Alias(String),
    Mark(&'t str),
    Fault(Token<'t>),
}

/// The tokens that the declarations name. A token is the terminal that spells its name.
#[derive(Default)]
struct Tokens<'t> {
    names: FxHashSet<&'t str>,
    aliases: FxHashMap<String, &'t str>,
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let has_sections = words(file.text).any(|(word, _)| matches!(word, Word::Section));
    let mut words = words(file.text).peekable();
    let mut parser = Parser::new(file, STYLE);
    let mut tokens = Tokens::default();
    let mut in_rules = !has_sections;
    while let Some((word, range)) = words.next() {
        let is_head = matches!(words.peek(), Some((Word::Mark(":"), _)));
        let token = match word {
            Word::Section if in_rules => break,
            Word::Section => {
                in_rules = true;
                continue;
            }
            Word::Directive("%empty") => Token::Empty,
            Word::Directive("%prec" | "%dprec" | "%expect" | "%expect-rr") if in_rules => {
                words.next();
                continue;
            }
            Word::Directive("%merge") => continue,
            Word::Directive(directive) => {
                parser.flush()?;
                let (text, mut end) = (parser.file.text, range.end);
                // Without `%%`, only the end of the line tells a declaration from the next rule.
                let mut is_argument = |(word, next): &(Word, Range<usize>)| {
                    let is_cut = !has_sections && text[end..next.start].contains('\n');
                    end = next.end;
                    !is_cut
                        && !matches!(
                            word,
                            Word::Directive(_) | Word::Section | Word::Mark(";") | Word::Fault(_)
                        )
                };
                let arguments = std::iter::from_fn(|| words.next_if(&mut is_argument));
                tokens.declare(directive, range, arguments, &mut parser.file)?;
                continue;
            }
            Word::Fault(fault) => fault,
            Word::Mark(";") => Token::End,
            Word::Name(name) if is_head && (name == "error" || tokens.names.contains(name)) => {
                let error = Diagnostic::error("this name is a token, so it cannot have rules");
                parser.file.report.error(error.at(parser.file.span(range.clone()), ""))?;
                Token::name(name)
            }
            Word::Name(name) if tokens.names.contains(name) => Token::literal(name),
            Word::Name("error") => {
                let note = Diagnostic::note("`error` is read as a token like any other");
                parser.file.warn_once(note, range.clone());
                Token::literal("error")
            }
            Word::Name(name) => Token::name(name),
            Word::Character(text) => {
                if text.contains(char::is_whitespace) {
                    let warning = Diagnostic::warning(
                        "white space matches nothing in input that is split into words",
                    );
                    parser.file.warn_once(warning.help("give this token a name"), range.clone());
                }
                Token::literal(&text)
            }
            Word::Alias(text) => {
                Token::literal(tokens.aliases.get(&text).copied().unwrap_or(&text))
            }
            Word::Mark(":") => Token::Define,
            Word::Mark("|") => Token::Bar,
            // The oldest yaccs write an action as `= { … }`.
            Word::Mark("=") if parser.file.text[range.end..].trim_start().starts_with('{') => {
                continue;
            }
            Word::Number | Word::Mark(_) => Token::unexpected(&parser.file.text[range.clone()]),
        };
        parser.push(token, range)?;
    }
    parser.flush()
}

impl<'t> Tokens<'t> {
    fn declare(
        &mut self,
        directive: &str,
        range: Range<usize>,
        arguments: impl Iterator<Item = (Word<'t>, Range<usize>)>,
        file: &mut File,
    ) -> Result<(), Halt> {
        let is_precedence =
            matches!(directive, "%left" | "%right" | "%nonassoc" | "%precedence" | "%binary");
        if is_precedence {
            let warning = Diagnostic::warning("precedence declarations are not applied");
            let help = "the rules alone may be ambiguous, and accept what `%nonassoc` forbids";
            file.warn_once(warning.help(help), range);
        }
        let is_token = matches!(directive, "%token" | "%term");
        let mut last = None;
        for (word, range) in arguments {
            file.poll(file.span(range.clone()))?;
            match word {
                Word::Name(name) if directive == "%start" => file.declare_start(name, range),
                // Bison marks an alias for translation as `_("text")`.
                Word::Name("_") => {}
                Word::Name(name) if is_token || is_precedence => {
                    self.names.insert(name);
                    last = Some(name);
                }
                Word::Alias(alias) if is_token => {
                    self.aliases.extend(last.take().map(|name| (alias, name)))
                }
                Word::Mark(":") if is_token || is_precedence => {
                    let error = Diagnostic::error("this rule is inside a declaration");
                    let error = error.at(file.span(range), "").help("`%%` comes before the rules");
                    file.report.error(error)?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn words(text: &str) -> impl Iterator<Item = (Word<'_>, Range<usize>)> {
    let mut lexer = Lexeme::lexer(text);
    std::iter::from_fn(move || {
        loop {
            let lexeme = lexer.next()?.unwrap_or(Lexeme::Other);
            if let Some(word) = translate(lexeme, &mut lexer) {
                return Some((word, lexer.span()));
            }
        }
    })
}

fn translate<'t>(lexeme: Lexeme, lexer: &mut Lexer<'t, Lexeme>) -> Option<Word<'t>> {
    let written = lexer.slice();
    Some(match lexeme {
        Lexeme::Name => Word::Name(written),
        Lexeme::Number => Word::Number,
        Lexeme::Directive => Word::Directive(written),
        Lexeme::Section => Word::Section,
        Lexeme::Quote => match scan::escaped(lexer, Escapes::C) {
            Ok(text) if scan::is_single_quote(written) => Word::Character(text),
            Ok(text) => Word::Alias(text),
            Err(error) => Word::Fault(error.into()),
        },
        Lexeme::Code => return skip_nested(lexer, b'{', b'}'),
        Lexeme::Type => return skip_nested(lexer, b'<', b'>'),
        Lexeme::Prologue => {
            scan::skip_comment(lexer, "%}")?;
            Word::Fault(Token::fault("this `%{` is never closed"))
        }
        Lexeme::Comment => Word::Fault(scan::skip_comment(lexer, "*/")?),
        Lexeme::Label => return None,
        Lexeme::Other => Word::Mark(written),
    })
}

/// The parts of C in which a bracket does not count.
#[derive(Logos)]
enum Code {
    #[regex(r#""([^"\\\n]|\\[^\n]|\\\n)*"?"#)]
    #[regex(r"'([^'\\\n]|\\[^\n][0-9A-Fa-f]*)'")]
    #[regex(r"//[^\n]*", allow_greedy = true)]
    #[token("->")]
    Opaque,
    #[token("/*")]
    Comment,
    #[regex(r"[\s\S]", priority = 0)]
    Other,
}

fn skip_nested<'t>(lexer: &mut Lexer<'t, Lexeme>, open: u8, close: u8) -> Option<Word<'t>> {
    let mut code = Code::lexer(lexer.remainder());
    let mut depth = 1usize;
    while depth > 0
        && let Some(part) = code.next()
    {
        match (part, code.slice().as_bytes()) {
            (Ok(Code::Comment), _) => drop(scan::skip_comment(&mut code, "*/")),
            (_, &[byte]) if byte == open => depth += 1,
            (_, &[byte]) if byte == close => depth -= 1,
            _ => {}
        }
    }
    lexer.bump(lexer.remainder().len() - code.remainder().len());
    (depth > 0).then(|| Word::Fault(Token::fault("this bracket is never closed")))
}
