//! One alternative, and what may be declared about it.

use crate::{NonterminalId, Operator, Span, Symbol};

/// One alternative of a nonterminal.
#[derive(Clone, Debug)]
pub struct Rule {
    pub(crate) head: NonterminalId,
    pub(crate) body: Box<[Symbol]>,
    pub(crate) span: Option<Span>,
    /// Boxed, because most rules have none.
    pub(crate) annotations: Option<Box<Annotations>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Annotations {
    pub(crate) weight: Option<f64>,
    pub(crate) precedence: Option<Operator>,
    pub(crate) label: Option<Box<str>>,
    /// By position in the body. It may be shorter than the body.
    pub(crate) symbol_labels: Vec<Option<Box<str>>>,
}

impl Rule {
    /// The nonterminal that the rule rewrites.
    pub fn head(&self) -> NonterminalId {
        self.head
    }

    /// What the head is rewritten to.
    pub fn body(&self) -> &[Symbol] {
        &self.body
    }

    /// Where the alternative was written, if it was read from text.
    pub fn span(&self) -> Option<Span> {
        self.span
    }

    /// Its weight, if one was given. A rule without one weighs 1.
    pub fn weight(&self) -> Option<f64> {
        self.annotations.as_ref()?.weight
    }

    /// The operator whose precedence it was given, as by `%prec`.
    pub fn precedence(&self) -> Option<&Operator> {
        self.annotations.as_ref()?.precedence.as_ref()
    }

    /// The name of the alternative in typed trees, as ANTLR's `# Add`.
    pub fn label(&self) -> Option<&str> {
        self.annotations.as_ref()?.label.as_deref()
    }

    /// The name in typed trees of the symbol at a position of the body, as ANTLR's `left=expr` or
    /// `args+=expr`. On a helper it names all the children that the helper stands for.
    pub fn symbol_label(&self, position: usize) -> Option<&str> {
        self.annotations.as_ref()?.symbol_labels.get(position)?.as_deref()
    }
}
