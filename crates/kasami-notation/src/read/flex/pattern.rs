//! flex's regular expressions.

use kasami_grammar::{CharSet, Terminal};
use rustc_hash::FxHashSet;

use super::prologue::{Prologue, is_name_char};
use crate::Diagnostic;
use crate::cite::cite;
use crate::read::class::take;
use crate::report::Halt;
use crate::syntax::{ExprId, Parser, Times, Token};

/// What ends an expression.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stop {
    Space,
    /// What must follow comes next.
    Slash,
    /// A line feed must follow.
    Dollar,
}

/// The options of `(?isx:…)`.
#[derive(Clone, Copy, Default)]
struct Flags {
    is_caseless: bool,
    dot_matches_all: bool,
    is_spaced: bool,
}

struct Scanner<'a, 't> {
    prologue: &'a Prologue<'t>,
    rest: &'t str,
    /// The definitions that are being read, each with what follows its use.
    uses: Vec<(&'t str, &'t str)>,
    in_use: FxHashSet<&'t str>,
    flags: Flags,
    /// The flags outside each open group.
    groups: Vec<Flags>,
    has_high_bytes: bool,
}

/// Reads the expression at `at`, and moves `at` past it and past a `/` or `$` that ends it.
pub(super) fn read<'t>(
    at: &mut usize,
    prologue: &Prologue<'t>,
    parser: &mut Parser<'t, '_>,
) -> Result<(ExprId, Stop), Halt> {
    let (text, first) = (parser.file.text, *at);
    let mut scanner = Scanner {
        prologue,
        rest: &text[first..],
        uses: Vec::new(),
        in_use: FxHashSet::default(),
        flags: Flags { is_caseless: prologue.is_caseless, ..Flags::default() },
        groups: Vec::new(),
        has_high_bytes: false,
    };
    parser.begin_body(first..first)?;
    let mut start = first;
    let stop = loop {
        // All that a definition brings has the place of its name.
        start = if scanner.uses.is_empty() { *at } else { start };
        let token = match scanner.stop() {
            Some(stop) => Err(stop),
            None => Ok(scanner.token().unwrap_or_else(Token::from)),
        };
        *at = text.len() - scanner.uses.first().map_or(scanner.rest, |&(_, after)| after).len();
        let span = parser.file.span(start..*at);
        match token {
            Ok(Token::Fault(error)) => return Err(parser.file.report.halt(error.at(span, ""))),
            Ok(token) => parser.push_at(token, span)?,
            Err(stop) => break stop,
        }
    };
    if scanner.has_high_bytes {
        let warning = Diagnostic::warning("this pattern names bytes, which are read as characters");
        parser.file.warn_once(warning.help("`--bytes` reads the input as bytes"), first..*at);
    }
    parser.flush()?;
    Ok((parser.take_bodies().pop().ok_or(Halt)?, stop))
}

impl<'t> Scanner<'_, 't> {
    fn stop(&mut self) -> Option<Stop> {
        while self.flags.is_spaced || self.rest.starts_with("(?#") {
            self.rest =
                self.rest.trim_start_matches(|c: char| self.flags.is_spaced && c.is_whitespace());
            let end = if self.rest.starts_with("(?#") { ")" } else { "*/" };
            let is_comment = self.rest.starts_with("(?#") || self.rest.starts_with("/*");
            let Some((_, after)) = is_comment.then(|| self.rest.split_once(end)).flatten() else {
                break;
            };
            self.rest = after;
        }
        if !self.uses.is_empty() {
            None
        } else if is_at_end(self.rest) {
            Some(Stop::Space)
        } else if !self.groups.is_empty() {
            None
        } else if self.rest.strip_prefix('$').is_some_and(is_at_end) {
            self.rest = &self.rest[1..];
            Some(Stop::Dollar)
        } else {
            take(&mut self.rest, "/").then_some(Stop::Slash)
        }
    }

    fn token(&mut self) -> Result<Token<'t>, Diagnostic> {
        if is_at_end(self.rest) {
            let (name, after) = self.uses.pop().expect("the pattern itself has stopped");
            self.in_use.remove(name);
            self.rest = after;
            return Ok(self.close());
        }
        let (whole, first) = (self.rest, self.character()?);
        Ok(match (first, whole.starts_with('\\')) {
            ('(', false) => self.open()?,
            (')', false) => self.close(),
            ('|' | '*' | '+' | '?', false) => Token::operator(&whole[..1]),
            ('{', false) => self.braces()?,
            ('[', false) => Token::Terminal(Terminal::Set(self.classes()?)),
            ('"', false) => {
                let mut text = String::new();
                while !take(&mut self.rest, "\"") {
                    text.push(self.character().map_err(|_| unclosed("quote"))?);
                }
                self.literal(&text)
            }
            ('.', false) => {
                let left_out = (!self.flags.dot_matches_all).then_some(('\n', '\n'));
                Token::Terminal(Terminal::Set(CharSet::from_ranges(left_out).complement()))
            }
            ('/', false) => Token::fault("a `/` cannot stand in a group or a definition"),
            (c, _) => self.literal(c.encode_utf8(&mut [0; 4])),
        })
    }

    fn literal(&self, text: &str) -> Token<'t> {
        if self.flags.is_caseless { Token::caseless(text) } else { Token::literal(text) }
    }

    /// Takes a character or an escape.
    fn character(&mut self) -> Result<char, Diagnostic> {
        let is_escape = take(&mut self.rest, "\\");
        let first = self.rest.chars().next().filter(|&c| c != '\n');
        let first = first.ok_or_else(|| Diagnostic::error("a character is missing"))?;
        let (skipped, most, radix) = if first == 'x' { (1, 2, 16) } else { (0, 3, 8) };
        let digits = self.rest[skipped..].chars().take(most).take_while(|c| c.is_digit(radix));
        let digits = &self.rest[skipped..skipped + digits.count()];
        if let Some(byte) = u8::from_str_radix(digits, radix).ok().filter(|_| is_escape) {
            self.rest = &self.rest[skipped + digits.len()..];
            self.has_high_bytes |= !byte.is_ascii();
            return Ok(byte.into());
        }
        self.rest = &self.rest[first.len_utf8()..];
        let control = "abtnvfr".find(first).filter(|_| is_escape);
        Ok(control.map_or(first, |index| char::from(7 + index as u8)))
    }

    fn open(&mut self) -> Result<Token<'t>, Diagnostic> {
        self.groups.push(self.flags);
        if take(&mut self.rest, "?") {
            let mut value = true;
            while !take(&mut self.rest, ":") {
                match self.character()? {
                    'i' => self.flags.is_caseless = value,
                    's' => self.flags.dot_matches_all = value,
                    'x' => self.flags.is_spaced = value,
                    '-' => value = false,
                    _ => {
                        return Err(Diagnostic::error(
                            "the options of a group are `i`, `s` and `x`",
                        ));
                    }
                }
            }
        }
        Ok(Token::operator("("))
    }

    fn close(&mut self) -> Token<'t> {
        self.flags = self.groups.pop().unwrap_or(self.flags);
        Token::operator(")")
    }

    /// A count, or the start of the definition that is named.
    fn braces(&mut self) -> Result<Token<'t>, Diagnostic> {
        let after = self.rest.trim_start_matches(|c| is_name_char(c) || c == ',');
        let inside = &self.rest[..self.rest.len() - after.len()];
        self.rest = after.strip_prefix('}').ok_or_else(|| unclosed("bracket"))?;
        if inside.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(Token::Postfix(Times::parse(inside, ',')));
        }
        let fault = |cause: &str| Diagnostic::error(format!("{} {cause}", cite(inside)));
        let definition =
            self.prologue.definitions.get(inside).ok_or_else(|| fault("is not defined"))?;
        if !self.in_use.insert(inside) {
            return Err(fault("is defined by itself"));
        }
        self.uses.push((inside, std::mem::replace(&mut self.rest, definition)));
        self.groups.push(self.flags);
        Ok(Token::operator("("))
    }

    /// A class whose `[` is taken, and those that `{-}` and `{+}` join to it.
    fn classes(&mut self) -> Result<CharSet, Diagnostic> {
        let mut set = self.class()?;
        loop {
            if take(&mut self.rest, "{-}[") {
                set = set.intersection(&self.class()?.complement());
            } else if take(&mut self.rest, "{+}[") {
                set = set.union(&self.class()?);
            } else {
                return Ok(set);
            }
        }
    }

    fn class(&mut self) -> Result<CharSet, Diagnostic> {
        let (is_negated, had_high_bytes) = (take(&mut self.rest, "^"), self.has_high_bytes);
        let (mut ranges, first) = (Vec::new(), self.rest.len());
        while self.rest.len() == first || !take(&mut self.rest, "]") {
            if let Some(named) = self.named_class()? {
                ranges.extend(named.ranges());
                continue;
            }
            let low = self.character().map_err(|_| unclosed("bracket"))?;
            let is_range = !self.rest.starts_with("-]") && take(&mut self.rest, "-");
            let high = if is_range { self.character()? } else { low };
            if high < low {
                return Err(Diagnostic::error("a range in this class is backwards"));
            }
            // All bytes beyond ASCII are what lets the other characters of UTF-8 through.
            let is_all = low <= '\u{80}' && high == '\u{ff}';
            self.has_high_bytes &= had_high_bytes || !is_all;
            ranges.push((low, if is_all { char::MAX } else { high }));
        }
        let mut set = CharSet::from_ranges(ranges);
        if self.flags.is_caseless {
            let letters = ('a'..='z').map(|c| [c, c.to_ascii_uppercase()]);
            let held = letters.filter(|pair| pair.iter().any(|&c| set.contains(c))).flatten();
            set = set.union(&CharSet::from_ranges(held.map(|c| (c, c))));
        }
        Ok(if is_negated { set.complement() } else { set })
    }

    /// Takes the like of `[:alpha:]` or `[:^alpha:]`.
    fn named_class(&mut self) -> Result<Option<CharSet>, Diagnostic> {
        let Some(inside) = self.rest.strip_prefix("[:") else { return Ok(None) };
        let after = inside.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '^');
        let (name, Some(after)) = (&inside[..inside.len() - after.len()], after.strip_prefix(":]"))
        else {
            return Ok(None);
        };
        self.rest = after;
        let holds: fn(&char) -> bool = match name.trim_start_matches('^') {
            "alnum" => char::is_ascii_alphanumeric,
            "alpha" => char::is_ascii_alphabetic,
            "blank" => |c| matches!(c, ' ' | '\t'),
            "cntrl" => char::is_ascii_control,
            "digit" => char::is_ascii_digit,
            "graph" => char::is_ascii_graphic,
            "lower" => char::is_ascii_lowercase,
            "print" => |c| matches!(c, ' '..='~'),
            "punct" => char::is_ascii_punctuation,
            "space" => |c| matches!(c, ' ' | '\t'..='\r'),
            "upper" => char::is_ascii_uppercase,
            "xdigit" => char::is_ascii_hexdigit,
            _ => return Err(Diagnostic::error(format!("unknown class {}", cite(name)))),
        };
        let set = CharSet::from_ranges(('\0'..='\x7f').filter(holds).map(|c| (c, c)));
        Ok(Some(if name.starts_with('^') { set.complement() } else { set }))
    }
}

fn is_at_end(rest: &str) -> bool {
    rest.chars().next().is_none_or(char::is_whitespace)
}

fn unclosed(what: &str) -> Diagnostic {
    Diagnostic::error(format!("this {what} is never closed"))
}
