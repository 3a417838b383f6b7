//! Gives rules their weights, precedence and labels.

use kasami_grammar::{Operator, RuleId, Span};

use super::Lowering;
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::Annotation;

/// What is said about an alternative, and about the groups that hold nothing but it.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks<'a> {
    weight: Option<f64>,
    precedence: Option<&'a Operator>,
    label: Option<&'a str>,
}

impl<'a> Marks<'a> {
    /// Adds what an inner alternative says, and tells whether that is about an alternative at all.
    pub(super) fn add(&mut self, annotation: &'a Annotation) -> bool {
        match annotation {
            Annotation::Weight(weight) => self.weight = Some(self.weight.unwrap_or(1.0) * weight),
            Annotation::Precedence(operator) => self.precedence = Some(operator),
            Annotation::Label(label) => self.label = Some(label),
            Annotation::ChildLabel(_) => return false,
        }
        true
    }
}

impl Lowering<'_, '_> {
    /// Annotates the rule whose body was flattened last.
    pub(super) fn annotate(&mut self, rule: RuleId, marks: Marks, span: Span) -> Result<(), Halt> {
        let grammar = &mut self.out.grammar;
        if let Some(operator) = marks.precedence {
            grammar.set_rule_precedence(rule, operator.clone());
        }
        if let Some(label) = marks.label {
            grammar.set_label(rule, label);
        }
        for (position, label) in self.child_labels.drain(..) {
            grammar.set_symbol_label(rule, position, label);
        }
        match marks.weight {
            Some(weight) if weight.is_finite() => grammar.set_weight(rule, weight),
            Some(_) => {
                let error =
                    Diagnostic::error("the product of this and its group's weight is not finite");
                self.report.error(error.at(span, ""))?;
            }
            None => {}
        }
        Ok(())
    }
}
