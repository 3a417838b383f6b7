//! What a grammar declares about the choice among its trees, and the pass that applies it.

mod apply;
mod clones;
mod dangling;
mod edges;
mod levels;
mod merge;
mod operators;
mod variants;

pub use self::apply::AppliedPrecedence;
use crate::{Span, Terminal};

/// Operators that bind equally strongly.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrecedenceLevel {
    /// How they group among themselves.
    pub associativity: Associativity,
    /// The operators.
    pub operators: Vec<Operator>,
    /// Where it was declared.
    pub span: Option<Span>,
}

impl PrecedenceLevel {
    /// A level that was not read from text.
    pub fn new(associativity: Associativity, operators: Vec<Operator>) -> Self {
        Self { associativity, operators, span: None }
    }
}

/// How the operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Associativity {
    /// `%left`: `a - b - c` is `(a - b) - c`.
    Left,
    /// `%right`: `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `%nonassoc`: `a < b < c` is no sentence.
    NonAssociative,
    /// `%precedence`: nothing is said.
    Unspecified,
}

/// What a precedence is declared for. It holds no id, so it means the same in a renumbered grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// A terminal, in the form that [`Grammar::terminal`](crate::Grammar::terminal) gives.
    Terminal(Terminal),
    /// The name of a token, or a bare name that only `%prec` refers to.
    Name(Box<str>),
}

impl Operator {
    pub(crate) fn canonical(self) -> Self {
        match self {
            Self::Terminal(terminal) => Self::Terminal(terminal.canonical()),
            name => name,
        }
    }
}

/// Which tree of an ambiguous input comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TreeOrder {
    /// The last symbol of a body takes as little as it can.
    #[default]
    ShortestLast,
    /// ANTLR's: the first alternative at the leftmost decision, and loops that are greedy unless
    /// they are marked otherwise.
    FirstAlternative,
}
