//! The second section of a flex file, cut into start conditions, patterns and actions.

use kasami_grammar::{Span, Terminal};

use super::pattern::{self, Stop};
use super::prologue::{Prologue, block_length, is_name_char, next_line};
use crate::Diagnostic;
use crate::cite::cite;
use crate::read::{c, scan};
use crate::report::Halt;
use crate::syntax::{ExprId, Parser};

pub(super) struct Rule<'t> {
    pub(super) modes: Vec<usize>,
    pub(super) matcher: Matcher,
    /// The pattern.
    pub(super) span: Span,
    pub(super) action: &'t str,
}

pub(super) enum Matcher {
    Text {
        pattern: ExprId,
        at_line_start: bool,
        followed_by: Option<ExprId>,
    },
    /// `<<EOF>>`
    End,
}

struct Section<'a, 't, 'l> {
    prologue: &'a Prologue<'t>,
    parser: &'a mut Parser<'t, 'l>,
    text: &'t str,
    at: usize,
    /// For each open `<A,B>{`, its start conditions with those around it, and its place.
    scopes: Vec<(Vec<usize>, usize)>,
}

/// The rules, and the code after them.
pub(super) fn read<'t>(
    prologue: &Prologue<'t>,
    parser: &mut Parser<'t, '_>,
) -> Result<(Vec<Rule<'t>>, &'t str), Halt> {
    let text = parser.file.text;
    let at = next_line(text, prologue.end);
    let mut section = Section { prologue, parser, text, at, scopes: Vec::new() };
    let mut rules = Vec::new();
    while section.at < text.len() && !section.rest().starts_with("%%") {
        rules.extend(section.item()?);
    }
    if let Some(&(_, at)) = section.scopes.last() {
        return Err(section.halt("this bracket is never closed", at));
    }
    // The action `|` is that of the next rule.
    let mut next = None;
    for rule in rules.iter_mut().rev() {
        match (c::tokens(rule.action).next(), next) {
            (Some(("|", _)), Some(action)) => rule.action = action,
            (Some(("|", _)), None) => {
                return Err(section.halt("no rule follows this `|`", rule.span.start as usize));
            }
            _ => next = Some(rule.action),
        }
    }
    // An `<<EOF>>` rule without start conditions holds where no other does.
    rules.sort_by_key(|rule| rule.modes.is_empty());
    for rule in rules.iter_mut().filter(|rule| rule.modes.is_empty()) {
        rule.modes.extend(0..prologue.conditions.len());
    }
    Ok((rules, section.rest()))
}

impl<'t> Section<'_, 't, '_> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn take(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.at += if is_there { prefix.len() } else { 0 };
        is_there
    }

    fn skip(&mut self, is_skipped: fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(is_skipped).len();
    }

    fn halt(&mut self, message: impl Into<String>, at: usize) -> Halt {
        let file = &mut self.parser.file;
        file.report.halt(Diagnostic::error(message).at(file.rest_of_line(at), ""))
    }

    /// Reads from the start of a line to the start of another.
    fn item(&mut self) -> Result<Option<Rule<'t>>, Halt> {
        let place = self.parser.file.rest_of_line(self.at);
        self.parser.file.poll(place)?;
        let line = scan::line(self.rest());
        // Outside a scope, an indented line is code.
        let is_code = line.starts_with(char::is_whitespace) && self.scopes.is_empty();
        let mut rule = None;
        if let Some(length) = block_length(self.rest()) {
            self.at += length.map_err(|fault| self.halt(fault, self.at))?;
        } else if line.trim_start().starts_with('}') && !is_code {
            self.scopes.pop().ok_or_else(|| self.halt("this bracket closes nothing", self.at))?;
        } else if !is_code && !line.trim().is_empty() && !line.trim_start().starts_with("//") {
            self.skip(char::is_whitespace);
            let (start, modes) = (self.at, self.conditions()?);
            let after = self.rest().trim_start().strip_prefix('{');
            if let Some(after) = after.filter(|it| self.at > start && !it.starts_with(is_name_char))
            {
                self.scopes.push((modes, start));
                self.at = self.text.len() - after.len();
                return Ok(None);
            }
            self.skip(char::is_whitespace);
            rule = Some(self.rule(modes)?);
        }
        self.at = next_line(self.text, self.at);
        Ok(rule)
    }

    /// Takes `<A,B>` if it is there, and gives its modes and those of the open scopes.
    fn conditions(&mut self) -> Result<Vec<usize>, Halt> {
        let mut modes = self.scopes.last().map(|(modes, _)| modes.clone()).unwrap_or_default();
        let list = scan::line(self.rest()).strip_prefix('<').and_then(|it| it.split_once('>'));
        let is_list = |list: &&str| list.chars().all(|c| is_name_char(c) || "*, \t".contains(c));
        let Some(list) = list.map(|(list, _)| list).filter(is_list) else { return Ok(modes) };
        for name in list.split(',').map(str::trim) {
            match self.prologue.condition_numbers.get(name) {
                Some(&mode) => modes.push(mode),
                None if name == "*" => modes.extend(0..self.prologue.conditions.len()),
                None => {
                    return Err(self.halt(format!("{} is no start condition", cite(name)), self.at));
                }
            }
        }
        self.at += list.len() + "<>".len();
        modes.sort_unstable();
        modes.dedup();
        Ok(modes)
    }

    fn rule(&mut self, mut modes: Vec<usize>) -> Result<Rule<'t>, Halt> {
        let start = self.at;
        let matcher = if self.take("<<EOF>>") { Matcher::End } else { self.pattern()? };
        if modes.is_empty() && !matches!(matcher, Matcher::End) {
            let conditions = self.prologue.conditions.iter().enumerate();
            modes.extend(
                conditions.filter(|&(_, &is_inclusive)| is_inclusive).map(|(mode, _)| mode),
            );
        }
        let span = self.parser.file.span(start..self.at);
        self.skip(|c| c != '\n' && c.is_whitespace());
        Ok(Rule { modes, matcher, span, action: self.action()? })
    }

    fn pattern(&mut self) -> Result<Matcher, Halt> {
        let at_line_start = self.take("^");
        let (pattern, mut stop) = pattern::read(&mut self.at, self.prologue, self.parser)?;
        let mut context = Vec::new();
        if stop == Stop::Slash {
            let trailing;
            (trailing, stop) = pattern::read(&mut self.at, self.prologue, self.parser)?;
            context.push(trailing);
        }
        if stop == Stop::Slash {
            return Err(self.halt("a pattern has at most one `/`", self.at - 1));
        }
        let file = &mut self.parser.file;
        let span = file.span(self.at..self.at);
        if stop == Stop::Dollar {
            context.push(file.syntax.terminal(Terminal::literal("\n"), span));
        }
        let followed_by = (!context.is_empty()).then(|| file.syntax.sequence(&context, span));
        Ok(Matcher::Text { pattern, at_line_start, followed_by })
    }

    /// Takes the code up to the first line end that is outside braces.
    fn action(&mut self) -> Result<&'t str, Halt> {
        let rest = self.rest();
        if rest.starts_with("%{") {
            let end =
                rest.find("%}").ok_or_else(|| self.halt("this `%{` is never closed", self.at))?;
            self.at += end;
            return Ok(&rest["%{".len()..end.max("%{".len())]);
        }
        let (mut depth, mut length) = (0usize, rest.len());
        for (token, range) in c::tokens(rest) {
            match token {
                "{" => depth += 1,
                "}" => depth = depth.saturating_sub(1),
                "\n" if depth == 0 => {
                    length = range.start;
                    break;
                }
                _ => {}
            }
        }
        if depth > 0 {
            return Err(self.halt("this bracket is never closed", self.at));
        }
        self.at += length;
        Ok(&rest[..length])
    }
}
