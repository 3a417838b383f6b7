//! The tokens that each notation's lexer translates its own into.

use std::borrow::Cow;

use kasami_grammar::Terminal;

use super::{Annotation, ExprId};
use crate::Diagnostic;
use crate::cite::cite;

pub(crate) enum Token<'t> {
    Name(Cow<'t, str>),
    Terminal(Terminal),
    /// An operand that the reader has built itself.
    Operand(ExprId),
    Empty,
    Prose,
    /// `->`, `::=` or the like.
    Define,
    /// ABNF's `=/`.
    Extend,
    Bar,
    Comma,
    Minus,
    /// `…`, between the ends of a range.
    Ellipsis,
    Open(Bracket),
    Close(Bracket),
    Prefix(Times),
    Postfix(Times),
    /// It holds for its alternative or, if it labels a child, for the next item.
    Annotation(Annotation),
    /// Ends a rule.
    End,
    /// Text that is no token. The parser adds the place.
    Fault(Box<Diagnostic>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Group,
    Option,
    Repetition,
}

/// How often something is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Times {
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
}

impl Times {
    pub(crate) const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub(crate) const ANY: Self = Self { min: 0, max: None };
    pub(crate) const SOME: Self = Self { min: 1, max: None };

    /// Reads `n`, or `m` and `n` around `separator`, where either may be left out.
    pub(crate) fn parse(text: &str, separator: char) -> Self {
        let number = |digits: &str| {
            let digits = digits.trim();
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
        };
        let (min, max) = text.split_once(separator).unwrap_or((text, text));
        Self { min: number(min).unwrap_or(0), max: number(max) }
    }
}

impl<'t> Token<'t> {
    pub(crate) fn name(text: &'t str) -> Self {
        Self::Name(text.into())
    }

    pub(crate) fn literal(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Terminal(Terminal::literal(text)) }
    }

    pub(crate) fn caseless(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Terminal(Terminal::Caseless(text.into())) }
    }

    pub(crate) fn fault(message: impl Into<String>) -> Self {
        Diagnostic::error(message).into()
    }

    /// One of `( ) [ ] { } ? * + | - ,` in its usual EBNF meaning.
    pub(crate) fn operator(text: &str) -> Self {
        match text {
            "(" => Self::Open(Bracket::Group),
            "[" => Self::Open(Bracket::Option),
            "{" => Self::Open(Bracket::Repetition),
            ")" => Self::Close(Bracket::Group),
            "]" => Self::Close(Bracket::Option),
            "}" => Self::Close(Bracket::Repetition),
            "?" => Self::Postfix(Times::OPTIONAL),
            "*" => Self::Postfix(Times::ANY),
            "+" => Self::Postfix(Times::SOME),
            "|" => Self::Bar,
            "-" => Self::Minus,
            "," => Self::Comma,
            _ => Self::unexpected(text),
        }
    }

    pub(crate) fn unexpected(text: &str) -> Self {
        Self::fault(format!("unexpected {}", cite(text)))
    }
}

impl From<Diagnostic> for Token<'_> {
    fn from(error: Diagnostic) -> Self {
        Self::Fault(Box::new(error))
    }
}
