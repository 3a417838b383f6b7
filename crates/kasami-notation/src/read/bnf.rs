//! BNF, with names in angle brackets.
//!
//! A file that quotes all of its terminals may use EBNF's operators. In any other file those
//! marks are terminals too, apart from a `?`, `*` or `+` that is attached to a name.

use std::ops::Range;

use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;

use super::File;
use super::scan::{self, is_name_char};
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::{Parser, Style, Token};

const STYLE: Style = Style::by_lines(r#"<s> ::= "a" <s> | "b""#, "; text");

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
enum Lexeme {
    #[regex(r"<[^<>|\n]+>|⟨[^⟨⟩\n]+⟩")]
    Angled,
    #[regex(r#"["'“”„‘’]"#)]
    Quote,
    #[token("|")]
    Bar,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

#[derive(Clone, Copy, PartialEq)]
enum Piece<'t> {
    /// A name at the start of a rule, with the defining symbol after it.
    Head(&'t str),
    Name(&'t str),
    Quoted(&'t str),
    Bar,
    Bare(&'t str),
}

struct Pieces<'t> {
    text: &'t str,
    lexer: Lexer<'t, Lexeme>,
    /// Where `lexer`'s text starts in the file.
    base: usize,
    may_begin_rule: bool,
}

/// How a file is written.
#[derive(Default)]
struct Survey<'t> {
    heads: FxHashSet<&'t str>,
    quotes_terminals: bool,
    ends_rules: bool,
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let survey = Survey::of(file.text);
    let mut pieces = Pieces::new(file.text);
    let mut parser = Parser::new(file, STYLE);
    while let Some((piece, range)) = pieces.next(&survey) {
        let file = &mut parser.file;
        let token = match piece {
            Piece::Head(name) => {
                let close = range.start + angled_length(&file.text[range.clone()]);
                parser.push(Token::Name(scan::spaced(name)), range.start..close)?;
                parser.push(Token::Define, close..range.end)?;
                continue;
            }
            Piece::Name(name) => Token::Name(scan::spaced(name)),
            Piece::Bar => Token::Bar,
            Piece::Quoted(content) => {
                file.warn_of_raw_escape(content, range.clone(), "BNF has no escapes");
                if content
                    .split(['<', '>'])
                    .skip(1)
                    .step_by(2)
                    .any(|name| survey.heads.contains(name))
                {
                    let warning = Diagnostic::warning("the name in this string is read as text");
                    file.warn_once(warning, range.clone());
                }
                Token::literal(content)
            }
            Piece::Bare(";") if survey.ends_rules && pieces.is_at_rule_end() => {
                if !survey.quotes_terminals {
                    let note = Diagnostic::note(
                        "the `;` after each rule is read as its end, not as a terminal",
                    );
                    file.warn_once(note, range.clone());
                }
                Token::End
            }
            Piece::Bare(";" | "#" | "//") if survey.quotes_terminals => {
                pieces.skip_line();
                continue;
            }
            Piece::Bare(word) if scan::is_epsilon(word) || file.epsilon == Some(word) => {
                Token::Empty
            }
            Piece::Bare(mark) if survey.quotes_terminals => {
                let note =
                    "brackets, `?`, `*` and `+` are operators, since the terminals are in quotes";
                file.warn_once(Diagnostic::note(note), range.clone());
                Token::operator(mark)
            }
            Piece::Bare(word) => bare(word, range.clone(), file),
        };
        parser.push(token, range)?;
    }
    parser.flush()
}

fn bare<'t>(word: &'t str, range: Range<usize>, file: &mut File) -> Token<'t> {
    let quoting = "to be explicit, put every terminal in quotes";
    if is_attached_operator(file.text, &range) {
        let note = Diagnostic::note("a `?`, `*` or `+` attached to a name is read as an operator");
        file.warn_once(note.help(quoting), range);
        return Token::operator(word);
    }
    let doubt = match word {
        "[" | "{" => Some("brackets are read as terminals, not as operators"),
        "#" | "//" | "/*" => Some("this is read as a terminal, not as the start of a comment"),
        "..." | "…" => Some("these dots are read as a terminal, not as a range"),
        _ if begins_sentence(file.text, range.start) => {
            Some("this line is read as terminals of the rule above")
        }
        _ if scan::is_quote(word.chars().next().unwrap_or(' ')) => {
            Some("a quote that is never closed is read as a terminal")
        }
        _ if super::is_empty_word(word) => {
            Some("this is read as a terminal; the empty word is `\"\"` or `ε`")
        }
        _ => None,
    };
    if let Some(doubt) = doubt {
        file.warn_once(Diagnostic::warning(doubt).help(quoting), range);
    }
    Token::literal(word)
}

/// Whether a line begins at `start` that is only words, as prose is.
fn begins_sentence(text: &str, start: usize) -> bool {
    let before = text[..start].trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
    let is_sentence =
        |line: &str| !line.contains(['<', '|']) && line.split_whitespace().nth(1).is_some();
    before.ends_with('\n') && is_sentence(scan::line(&text[start..]))
}

fn is_attached_operator(text: &str, range: &Range<usize>) -> bool {
    let mut before = text[..range.start].chars().rev();
    matches!(&text[range.clone()], "?" | "*" | "+")
        && before.next().is_some_and(is_closing)
        && before.next().is_some_and(|c| !c.is_whitespace())
        && text[range.end..].chars().next().is_none_or(|c| c.is_whitespace() || c == '|')
}

impl<'t> Survey<'t> {
    fn of(text: &'t str) -> Self {
        let mut survey = Self::default();
        let (mut has_quotes, mut has_bare, mut rules, mut ends) = (false, false, 0, 0);
        let mut pieces = Pieces::new(text);
        while let Some((piece, range)) = pieces.next(&survey) {
            let is_attached = !text[..range.start].ends_with(char::is_whitespace);
            let rest = pieces.lexer.remainder().trim_start_matches([' ', '\t']);
            let is_infix = rest.starts_with(|c| c == '<' || scan::is_quote(c));
            match piece {
                Piece::Head(name) => {
                    survey.heads.insert(name);
                    rules += 1;
                }
                Piece::Quoted(_) => has_quotes = true,
                Piece::Bare(";") if pieces.is_at_rule_end() => ends += 1,
                Piece::Bare(";" | "#" | "//")
                    if !is_infix && !rest.starts_with('|') && has_quotes =>
                {
                    pieces.skip_line();
                }
                Piece::Bare("(" | ")" | "[" | "]" | "{" | "}" | "ε" | "ϵ") => {}
                Piece::Bare("?" | "*" | "+") if is_attached || !is_infix => {}
                Piece::Bare(_) => has_bare = true,
                Piece::Name(_) | Piece::Bar => {}
            }
        }
        survey.quotes_terminals = has_quotes && !has_bare;
        survey.ends_rules = survey.quotes_terminals || (ends >= rules && (rules > 1 || has_quotes));
        survey
    }
}

impl<'t> Pieces<'t> {
    fn new(text: &'t str) -> Self {
        Self { text, lexer: Lexeme::lexer(text), base: 0, may_begin_rule: true }
    }

    fn next(&mut self, survey: &Survey) -> Option<(Piece<'t>, Range<usize>)> {
        loop {
            let scanned = self.base + self.lexer.span().end;
            let lexeme = self.lexer.next()?.unwrap_or(Lexeme::Other);
            let start = self.base + self.lexer.span().start;
            let here = &self.text[start..];
            let begins_line = scanned == 0 || self.text[scanned..start].contains('\n');
            let is_comment = here.starts_with(['#', ';']) || here.starts_with("//");
            if begins_line && is_comment && scan::line(here).trim_end() != ";" {
                self.skip_line();
                continue;
            }
            self.may_begin_rule |= begins_line;
            if let Some(length) = block_comment_length(here).filter(|_| begins_line) {
                self.restart(start, length);
                continue;
            }
            let (piece, length) = self.piece(lexeme, here, survey);
            self.may_begin_rule = piece == Piece::Bare(";");
            self.restart(start, length);
            return Some((piece, start..start + length));
        }
    }

    /// The piece that `here` begins with, and its length.
    fn piece(&self, lexeme: Lexeme, here: &'t str, survey: &Survey) -> (Piece<'t>, usize) {
        let written = self.lexer.slice();
        let before = &self.text[..self.text.len() - here.len()];
        match lexeme {
            Lexeme::Angled => {
                let inside = written.trim_start_matches(['<', '⟨']).trim_end_matches(is_closing);
                let name = inside.trim();
                if let Some(length) = head_length(here).filter(|_| self.may_begin_rule) {
                    return (Piece::Head(name), length);
                }
                // Otherwise this is the middle of `a < b > c` or of `<= >`.
                let is_tight = name == inside && !name.starts_with('=');
                if is_tight || survey.heads.contains(name) {
                    return (Piece::Name(name), written.len());
                }
            }
            Lexeme::Quote if here.starts_with("\"\n\"") => return (Piece::Quoted("\n"), 3),
            Lexeme::Quote => {
                if let Some((content, length)) = scan::raw_string(here) {
                    return (Piece::Quoted(content), length);
                }
            }
            Lexeme::Bar => {
                let is_or =
                    before.ends_with(' ') && here.starts_with("|| ") && !survey.quotes_terminals;
                return if is_or { (Piece::Bare("||"), 2) } else { (Piece::Bar, 1) };
            }
            Lexeme::Other => {}
        }
        let length = bare_length(here);
        (Piece::Bare(&here[..length]), length)
    }

    fn restart(&mut self, start: usize, length: usize) {
        self.base = start;
        self.lexer = Lexeme::lexer(&self.text[start..]);
        self.lexer.bump(length);
    }

    fn skip_line(&mut self) {
        scan::skip_line(&mut self.lexer);
    }

    /// Whether only the end of the line, or another rule, follows.
    fn is_at_rule_end(&self) -> bool {
        let rest =
            self.lexer.remainder().trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        rest.is_empty() || rest.starts_with('\n') || head_length(rest).is_some()
    }
}

/// A comment that is never closed runs to the end of its line.
fn block_comment_length(text: &str) -> Option<usize> {
    let (_, close) =
        [("/*", "*/"), ("(*", "*)")].into_iter().find(|(open, _)| text.starts_with(open))?;
    let next_opening = text[2..].find(&text[..2]).map_or(text.len(), |at| at + 2);
    Some(text[2..next_opening].find(close).map_or_else(|| scan::line(text).len(), |at| at + 4))
}

fn is_closing(c: char) -> bool {
    c == '>' || c == '⟩'
}

fn angled_length(text: &str) -> usize {
    let mut lexer = Lexeme::lexer(text);
    if lexer.next() == Some(Ok(Lexeme::Angled)) { lexer.span().end } else { 0 }
}

/// The length of `<name> ::=`, if `text` begins with that.
fn head_length(text: &str) -> Option<usize> {
    let name = angled_length(text);
    let after = text[name..].trim_start();
    let arrows = ["::=", ":=", "->", "→", "⟶", "=>"];
    let arrow = arrows.iter().find(|&arrow| name > 0 && after.starts_with(arrow))?;
    Some(text.len() - after.len() + arrow.len())
}

/// A bare terminal is a bracket or separator alone, or else runs up to one, a space or a name.
fn bare_length(text: &str) -> usize {
    let stands_alone = |c: char| matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | ';' | ',');
    let mut chars = text.char_indices();
    let mut last = chars.next().map_or(' ', |(_, first)| first);
    let ends = |&(at, c): &(usize, char)| {
        let before = std::mem::replace(&mut last, c);
        let opens_name =
            matches!(c, '<' | '⟨') && text[at + c.len_utf8()..].starts_with(is_name_char);
        let opens_string = scan::is_quote(c) && !is_name_char(before);
        stands_alone(before)
            || stands_alone(c)
            || c.is_whitespace()
            || c == '|'
            || opens_name
            || opens_string
    };
    chars.find(ends).map_or(text.len(), |(at, _)| at)
}
