//! Cuts a stream of tokens into rules.
//!
//! A rule begins with a name and a defining symbol. After a fault the parser skips to the next
//! rule, so that one reading finds several.

use std::borrow::Cow;
use std::ops::Range;

use kasami_grammar::Span;
use kasami_limits::Limit;

use super::body::Body;
use super::range::only_character;
use super::{Definition, Expr, ExprId, NameId, Times, Token};
use crate::Diagnostic;
use crate::cite::cite;
use crate::read::File;
use crate::report::Halt;

/// What sets a notation's rules apart.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// A rule, to show what a line that is none should look like.
    pub(crate) example: &'static str,
    pub(crate) comment: &'static str,
    /// Whether line breaks mean nothing. Otherwise a rule begins a line, and goes on only in
    /// lines that are indented further, or that an operator or a bracket ties to it.
    pub(crate) is_free_form: bool,
    /// Whether a line that begins with anything but a name goes on from the line before.
    pub(crate) only_names_begin_rules: bool,
    pub(crate) needs_end: bool,
    pub(crate) allows_empty: bool,
}

impl Style {
    pub(crate) const fn by_lines(example: &'static str, comment: &'static str) -> Self {
        Self {
            example,
            comment,
            is_free_form: false,
            only_names_begin_rules: false,
            needs_end: false,
            allows_empty: true,
        }
    }

    pub(crate) fn not_a_rule(&self, line: Span) -> Diagnostic {
        let (example, comment) = (self.example, self.comment);
        Diagnostic::error("this line is not a rule")
            .at(line, "")
            .help(format!("a rule looks like `{example}`, and a comment like `{comment}`"))
    }
}

pub(crate) struct Parser<'f, 'l> {
    pub(crate) file: File<'f, 'l>,
    style: Style,
    state: State,
    body: Body,
    /// A name that is a head if a defining symbol follows.
    held: Option<(Cow<'f, str>, Place)>,
    /// The last token of the current rule, and whether it calls for another.
    last: (Span, bool),
    scanned: usize,
    indent: usize,
    may_begin: bool,
    /// The finished bodies that have no head.
    bodies: Vec<ExprId>,
}

enum State {
    BetweenRules,
    InRule { head: Option<Head>, indent: usize },
    SkippingLine,
    SkippingRule,
}

#[derive(Clone, Copy)]
struct Head {
    name: NameId,
    span: Span,
    extends: bool,
}

#[derive(Clone, Copy)]
struct Place {
    span: Span,
    begins_line: bool,
    may_begin_rule: bool,
    indent: usize,
}

impl<'f, 'l> Parser<'f, 'l> {
    pub(crate) fn new(file: File<'f, 'l>, style: Style) -> Self {
        let (body, last) = (Body::new(style.allows_empty), (file.span(0..0), false));
        let (state, indent) = (State::BetweenRules, indent_of(file.text));
        Self {
            file,
            style,
            state,
            body,
            held: None,
            last,
            scanned: 0,
            indent,
            may_begin: true,
            bodies: vec![],
        }
    }

    pub(crate) fn push(&mut self, token: Token<'f>, range: Range<usize>) -> Result<(), Halt> {
        let place = self.place(range);
        self.file.poll(place.span)?;
        if let Some((name, head)) = self.held.take() {
            if matches!(token, Token::Define | Token::Extend) && head.may_begin_rule {
                return self.begin_rule(&name, head, matches!(token, Token::Extend), place.span);
            }
            self.take(Token::Name(name), head)?;
        }
        match token {
            Token::Name(name) => self.held = Some((name, place)),
            token => self.take(token, place)?,
        }
        Ok(())
    }

    /// Begins a body without a head, after the directive at `range`. It ends as a rule does.
    pub(crate) fn begin_body(&mut self, range: Range<usize>) -> Result<(), Halt> {
        self.flush()?;
        let place = self.place(range);
        self.state = State::InRule { head: None, indent: place.indent };
        self.last = (place.span, true);
        self.body.clear();
        Ok(())
    }

    /// Adds a token to the body that is begun, wherever in the file it was written.
    pub(crate) fn push_at(&mut self, token: Token, span: Span) -> Result<(), Halt> {
        self.file.poll(span)?;
        self.take(token, Place { span, begins_line: false, may_begin_rule: false, indent: 0 })
    }

    /// The bodies without a head that are finished and have no fault.
    pub(crate) fn take_bodies(&mut self) -> Vec<ExprId> {
        std::mem::take(&mut self.bodies)
    }

    /// Hides the line breaks before `offset`.
    pub(crate) fn join_lines(&mut self, offset: usize) {
        self.scanned = offset;
    }

    /// Ends the current rule, at a directive or at the end of the file.
    pub(crate) fn flush(&mut self) -> Result<(), Halt> {
        if let Some((name, place)) = self.held.take() {
            self.take(Token::Name(name), place)?;
        }
        self.end_rule(false)
    }

    fn place(&mut self, range: Range<usize>) -> Place {
        let gap = &self.file.text.as_bytes()[self.scanned..range.start];
        let line_end = gap.iter().rposition(|&byte| byte == b'\n');
        if let Some(end) = line_end {
            self.indent = indent_of(&self.file.text[self.scanned + end + 1..]);
        }
        self.scanned = range.end;
        let begins_line = line_end.is_some();
        let may_begin_rule =
            std::mem::take(&mut self.may_begin) || begins_line || self.style.is_free_form;
        Place { span: self.file.span(range), begins_line, may_begin_rule, indent: self.indent }
    }

    fn begin_rule(
        &mut self,
        text: &str,
        head: Place,
        extends: bool,
        arrow: Span,
    ) -> Result<(), Halt> {
        self.end_rule(false)?;
        let name = self.file.syntax.head(text, head.span, extends);
        self.state = State::InRule {
            head: Some(Head { name, span: head.span, extends }),
            indent: head.indent,
        };
        self.last = (arrow, true);
        self.body.clear();
        Ok(())
    }

    fn end_rule(&mut self, is_marked: bool) -> Result<(), Halt> {
        let state = std::mem::replace(&mut self.state, State::BetweenRules);
        let State::InRule { head, .. } = state else { return Ok(()) };
        match (self.body.finish(self.last.0, self.file.syntax), head) {
            (Ok(_), Some(Head { name, .. })) if self.style.needs_end && !is_marked => {
                let name = cite(&self.file.syntax.names[name.index()].text);
                let error = Diagnostic::error(format!("the rule for {name} does not end with `;`"));
                self.file.report.error(error.at(self.last.0, "after this"))
            }
            (Ok(body), None) => {
                self.bodies.push(body);
                Ok(())
            }
            (Ok(body), Some(Head { name, span: head, extends })) => {
                self.file.syntax.definitions.push(Definition { name, head, body, extends });
                Ok(())
            }
            (Err(error), _) => self.file.report.error(error),
        }
    }

    fn take(&mut self, token: Token, place: Place) -> Result<(), Halt> {
        let is_end = matches!(token, Token::End);
        self.may_begin |= is_end;
        match self.state {
            State::InRule { indent, .. } if self.continues(&token, place, indent) => {
                if is_end {
                    return self.end_rule(true);
                }
                let calls_for_more =
                    matches!(token, Token::Bar | Token::Comma | Token::Minus | Token::Ellipsis);
                if let Err(error) = self.add_to_rule(token, place.span)? {
                    self.state = State::SkippingRule;
                    self.file.report.error(error)?;
                }
                self.last = (place.span, calls_for_more);
                Ok(())
            }
            State::SkippingRule => Ok(()),
            State::SkippingLine if !place.begins_line => Ok(()),
            State::BetweenRules if is_end => Ok(()),
            _ => {
                self.end_rule(false)?;
                self.state = State::SkippingLine;
                let line = self.file.rest_of_line(place.span.start as usize);
                let error = match token {
                    Token::Fault(error) if !place.may_begin_rule => error.at(place.span, ""),
                    _ => self.style.not_a_rule(line),
                };
                self.file.report.error(error)
            }
        }
    }

    fn continues(&self, token: &Token, place: Place, head_indent: usize) -> bool {
        !place.begins_line
            || self.style.is_free_form
            || place.indent > head_indent
            || self.body.depth() > 0
            || self.last.1
            || matches!(token, Token::Bar | Token::Comma | Token::End)
            || (self.style.only_names_begin_rules
                && !matches!(token, Token::Name(_) | Token::Fault(_)))
    }

    fn add_to_rule(&mut self, token: Token, span: Span) -> Result<Result<(), Diagnostic>, Halt> {
        if let Token::Prefix(Times { min, max }) | Token::Postfix(Times { min, max }) = token {
            let largest = max.unwrap_or(0).max(min);
            if largest > 1 {
                // A count too large to hold stays too large under any limit.
                let needed = if largest == u32::MAX { u64::MAX } else { largest.into() };
                self.file.report.ensure(Limit::Repeat, needed, span)?;
            }
            if let Some(max) = max.filter(|&max| max < min) {
                let message = format!("nothing repeats at least {min} and at most {max} times");
                return Ok(Err(Diagnostic::error(message).at(span, "")));
            }
        }
        if matches!(token, Token::Minus) {
            self.doubt_minus(span);
        }
        let (body, syntax, near) = (&mut self.body, &mut *self.file.syntax, self.last.0);
        let operand = match token {
            Token::Name(name) if self.file.epsilon == Some(&name) => syntax.sequence(&[], span),
            Token::Name(name) => syntax.reference(&name, span),
            Token::Terminal(terminal) => syntax.terminal(terminal, span),
            Token::Operand(operand) => operand,
            Token::Empty => syntax.sequence(&[], span),
            Token::Prose => syntax.add(Expr::Prose, span),
            Token::Open(bracket) => {
                self.file.report.ensure(Limit::Nesting, body.depth() as u64 + 1, span)?;
                body.open(bracket, span, syntax);
                return Ok(Ok(()));
            }
            Token::Close(bracket) => return Ok(body.close(bracket, span, near, syntax)),
            Token::Bar => return Ok(body.bar(near, syntax)),
            Token::Ellipsis => return Ok(body.ellipsis(span, syntax)),
            Token::Annotation(annotation) => return Ok(body.annotate(annotation, span)),
            Token::Comma => return Ok(body.end_item(syntax)),
            Token::Minus => return Ok(body.minus(span, syntax)),
            Token::Prefix(count) => return Ok(body.prefix(count, span)),
            Token::Postfix(count) => return Ok(body.postfix(count, span, syntax)),
            Token::Fault(error) => return Ok(Err(error.at(span, ""))),
            Token::Define | Token::Extend | Token::End => {
                let symbol = cite(&self.file.text[span.start as usize..span.end as usize]);
                let error = Diagnostic::error(format!("unexpected {symbol}")).at(span, "");
                return Ok(Err(error.help("a rule begins on a new line, with exactly one name")));
            }
        };
        self.tell_range_from_subtraction(operand);
        Ok(self.body.operand(operand, self.file.syntax))
    }

    /// Warns of `sum -> sum - term`.
    fn doubt_minus(&mut self, span: Span) {
        let minuend = self.body.last_operand().map(|id| self.file.syntax.expr(id));
        if let (State::InRule { head: Some(head), .. }, Some(Expr::Name(minuend))) =
            (&self.state, minuend)
            && head.name == *minuend
        {
            let warning =
                Diagnostic::warning("this subtracts from the rule's own head").at(span, "");
            self.file.report.warn_once(warning.help("put it in quotes if it is a terminal"));
        }
    }

    /// To subtract one character from another does nothing, so `'0'-'7'` is a range.
    fn tell_range_from_subtraction(&mut self, right: ExprId) {
        let syntax = &*self.file.syntax;
        let Some((left, sign)) = self.body.minuend() else { return };
        let ends = only_character(left, syntax).zip(only_character(right, syntax));
        let Some((first, last)) = ends.filter(|(first, last)| first < last) else { return };
        let (left, right) = (syntax.span(left), syntax.span(right));
        if left.end == sign.start && sign.end == right.start {
            return self.body.minus_to_range(first, left);
        }
        let class = cite(&format!("[{first}-{last}]"));
        self.file.report.warn(|| {
            Diagnostic::warning("this subtraction removes nothing")
                .at(Span { end: right.end, ..left }, "")
                .help(format!("for the range {class}, leave out the spaces around the `-`"))
        });
    }
}

/// The width of the white space that a line begins with.
fn indent_of(line: &str) -> usize {
    let blanks = line.chars().take_while(|&c| c != '\n' && c.is_whitespace());
    blanks.fold(0, |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}
