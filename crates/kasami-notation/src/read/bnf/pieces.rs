//! Cuts BNF into names, strings and bare terminals.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::survey::{Dialect, Survey};
use crate::read::class::{LOOKAHEAD, evident_length, is_range};
use crate::read::scan::{self, is_name_char};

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
pub(super) enum Piece<'t> {
    /// A name at the start of a rule, with the defining symbol after it.
    Head(&'t str),
    Name(&'t str),
    Quoted(&'t str),
    /// A string in which a backslash escapes a quote.
    Escaped(&'t str),
    /// `[a-z]`
    Class(&'t str),
    /// A rule's whole body, where the SQL standard names one of its own operators.
    Sign(&'t str),
    /// The SQL standard's `!! See the Syntax Rules`.
    Prose,
    /// The dots of `0 | ... | 9` or of `"a" ... "z"`, or the hyphen of `"a"-"z"`.
    Gap,
    Bar,
    Bare(&'t str),
}

pub(super) struct Pieces<'t> {
    pub(super) text: &'t str,
    lexer: Lexer<'t, Lexeme>,
    /// Where `lexer`'s text starts in the file.
    base: usize,
    may_begin_rule: bool,
    last: Piece<'t>,
}

impl<'t> Pieces<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, lexer: Lexeme::lexer(text), base: 0, may_begin_rule: true, last: Piece::Bar }
    }

    pub(super) fn next(&mut self, survey: &Survey) -> Option<(Piece<'t>, Range<usize>)> {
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
            self.last = piece;
            self.restart(start, length);
            return Some((piece, start..start + length));
        }
    }

    /// The piece that `here` begins with, and its length.
    fn piece(&self, lexeme: Lexeme, here: &'t str, survey: &Survey) -> (Piece<'t>, usize) {
        let written = self.lexer.slice();
        let before = &self.text[..self.text.len() - here.len()];
        if let Some(piece) = self.special(here, before, survey) {
            return piece;
        }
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
                if let Some((content, length)) = scan::with_escaped_quote(here, "") {
                    return (Piece::Escaped(content), length);
                }
                if let Some((content, length)) = scan::raw_string(here) {
                    return (Piece::Quoted(content), length);
                }
            }
            Lexeme::Bar => {
                let is_or = before.ends_with(' ')
                    && here.starts_with("|| ")
                    && survey.dialect != Dialect::Quoted;
                return if is_or { (Piece::Bare("||"), 2) } else { (Piece::Bar, 1) };
            }
            Lexeme::Other => {}
        }
        let length = bare_length(here);
        (Piece::Bare(&here[..length]), length)
    }

    /// A piece that only its surroundings tell from bare terminals.
    fn special(&self, here: &'t str, before: &str, survey: &Survey) -> Option<(Piece<'t>, usize)> {
        let is_first = matches!(self.last, Piece::Head(_));
        if survey.dialect == Dialect::Sql && here.starts_with("!!") {
            return Some((Piece::Prose, scan::line(here).len()));
        }
        if is_first && survey.dialect == Dialect::Sql {
            let line = scan::line(here).trim_end();
            if line.len() <= 2 && !line.contains(is_name_char) {
                return Some((Piece::Sign(line), line.len()));
            }
        }
        if let Some(length) = evident_length(here).filter(|_| !before.ends_with(is_name_char)) {
            return Some((Piece::Class(&here[..length]), length));
        }
        let is_after_string = matches!(self.last, Piece::Quoted(text) if text.len() == 1);
        if let Some(after) = here.strip_prefix('-').filter(|_| is_after_string)
            && before.ends_with(scan::is_quote)
            && after.starts_with(scan::is_quote)
            && let (Piece::Quoted(first), Some((last, _))) = (self.last, scan::raw_string(after))
            && is_range(first.as_bytes()[0], last.bytes().next().filter(|_| last.len() == 1)?)
        {
            return Some((Piece::Gap, 1));
        }
        let dots = ["...", "…", ".."].into_iter().find(|dots| here.starts_with(dots))?;
        let first = before.trim_end().trim_end_matches('|').trim_end();
        let last = here[dots.len()..].trim_start().trim_start_matches('|').trim_start();
        let is_quoted = first.ends_with(scan::is_quote) && last.starts_with(scan::is_quote);
        let is_end = |chars: &mut dyn Iterator<Item = char>| {
            chars.next().is_some_and(|c| c.is_ascii_alphanumeric())
                && chars.next().is_none_or(|c| c.is_whitespace() || c == '|' || c == '=')
        };
        let is_listed = self.last == Piece::Bar
            && is_end(&mut first.chars().rev())
            && is_end(&mut last.chars());
        (is_quoted || is_listed).then_some((Piece::Gap, dots.len()))
    }

    fn restart(&mut self, start: usize, length: usize) {
        self.base = start;
        self.lexer = Lexeme::lexer(&self.text[start..]);
        self.lexer.bump(length);
    }

    pub(super) fn rest(&self) -> &'t str {
        self.lexer.remainder()
    }

    pub(super) fn skip_line(&mut self) {
        scan::skip_line(&mut self.lexer);
    }

    /// Whether only the end of the line, or another rule, follows.
    pub(super) fn is_at_rule_end(&self) -> bool {
        let rest =
            self.lexer.remainder().trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        rest.is_empty() || rest.starts_with('\n') || head_length(rest).is_some()
    }
}

pub(super) fn ends_with_class(text: &str) -> bool {
    let tail = &text[text.floor_char_boundary(text.len().saturating_sub(LOOKAHEAD))..];
    tail.rfind('[').is_some_and(|at| evident_length(&tail[at..]) == Some(tail.len() - at))
}

/// A comment that is never closed runs to the end of its line.
fn block_comment_length(text: &str) -> Option<usize> {
    let (_, close) =
        [("/*", "*/"), ("(*", "*)")].into_iter().find(|(open, _)| text.starts_with(open))?;
    let next_opening = text[2..].find(&text[..2]).map_or(text.len(), |at| at + 2);
    Some(text[2..next_opening].find(close).map_or_else(|| scan::line(text).len(), |at| at + 4))
}

pub(super) fn is_closing(c: char) -> bool {
    c == '>' || c == '⟩'
}

pub(super) fn angled_length(text: &str) -> usize {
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
        let opens_dots = text[at..].starts_with("...") && is_name_char(before);
        let opens_string = scan::is_quote(c) && !is_name_char(before);
        stands_alone(before)
            || stands_alone(c)
            || c.is_whitespace()
            || c == '|'
            || opens_name
            || opens_dots
            || opens_string
    };
    chars.find(ends).map_or(text.len(), |(at, _)| at)
}
