//! Builds one rule's expression from its operands and operators.
//!
//! Repetition binds tightest, then subtraction, then sequence, then choice.

use std::mem::discriminant;

use kasami_grammar::Span;

use super::range::{OpenRange, needs_characters, only_character};
use super::{Annotation, Bracket, Expr, ExprId, Syntax, Times};
use crate::Diagnostic;

pub(super) struct Body {
    allows_empty: bool,
    group: Group,
    outer: Vec<(Group, Bracket, Span)>,
    /// The finished alternatives of all open groups, and the items of their current ones.
    alternatives: Vec<ExprId>,
    items: Vec<ExprId>,
}

#[derive(Default)]
struct Group {
    first_alternative: usize,
    first_item: usize,
    /// The last operand, which a postfix operator may still follow.
    operand: Option<ExprId>,
    /// Whether that is in braces, as in `{ x }`.
    is_braced: bool,
    prefix: Option<(Times, Span)>,
    minuend: Option<(ExprId, Span)>,
    range: Option<OpenRange>,
    /// What is said about the current alternative.
    annotations: Vec<Annotation>,
    /// The label of the item to come, and that of `operand`.
    next_label: Option<(Annotation, Span)>,
    label: Option<Annotation>,
}

impl Body {
    pub(super) fn new(allows_empty: bool) -> Self {
        let group = Group::default();
        Self { allows_empty, group, outer: vec![], alternatives: vec![], items: vec![] }
    }

    pub(super) fn clear(&mut self) {
        self.group = Group::default();
        self.outer.clear();
        self.alternatives.clear();
        self.items.clear();
    }

    pub(super) fn depth(&self) -> usize {
        self.outer.len()
    }

    /// The operand that an operator would now apply to.
    pub(super) fn last_operand(&self) -> Option<ExprId> {
        self.group.operand
    }

    /// The left side of a subtraction that waits for its right side, and the place of its sign.
    pub(super) fn minuend(&self) -> Option<(ExprId, Span)> {
        self.group.minuend.filter(|_| self.group.operand.is_none())
    }

    /// Makes the subtraction that waits for its right side a range from `first`.
    pub(super) fn minus_to_range(&mut self, first: char, span: Span) {
        self.group.minuend = None;
        self.group.range = Some(OpenRange { first, is_gap: false, span });
    }

    pub(super) fn ellipsis(&mut self, span: Span, syntax: &Syntax) -> Result<(), Diagnostic> {
        let is_alone = self.items.len() == self.group.first_item && self.group.minuend.is_none();
        let before = self.alternatives[self.group.first_alternative..].last().filter(|_| is_alone);
        let (first, is_gap, span) = match (self.group.operand.take(), before) {
            (Some(first), _) => (first, false, join(syntax.span(first), span)),
            (None, Some(&before)) => (syntax.ungrouped(before), true, span),
            (None, None) => return Err(needs_characters(span)),
        };
        let first = only_character(first, syntax).ok_or_else(|| needs_characters(span))?;
        self.group.range = Some(OpenRange { first, is_gap, span });
        Ok(())
    }

    pub(super) fn bar(&mut self, near: Span, syntax: &mut Syntax) -> Result<(), Diagnostic> {
        match self.group.range {
            Some(range) if range.is_gap => Ok(()),
            _ => self.end_alternative(near, syntax),
        }
    }

    pub(super) fn operand(
        &mut self,
        mut operand: ExprId,
        syntax: &mut Syntax,
    ) -> Result<(), Diagnostic> {
        self.commit(syntax);
        if let Some((label, _)) = self.group.next_label.take() {
            self.group.label = Some(label);
        }
        if let Some(range) = self.group.range.take() {
            operand = range.close(operand, syntax)?;
        }
        if let Some((count, span)) = self.group.prefix.take() {
            operand = syntax.add(Expr::Repeat(operand, count), join(span, syntax.span(operand)));
        }
        (self.group.operand, self.group.is_braced) = (Some(operand), false);
        Ok(())
    }

    pub(super) fn annotate(
        &mut self,
        annotation: Annotation,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let kind = match annotation {
            Annotation::ChildLabel(_) => {
                let earlier = self.group.next_label.replace((annotation, span));
                return earlier.map_or(Ok(()), |(_, span)| Err(nothing_to_label(span)));
            }
            Annotation::Weight(_) => "a weight",
            Annotation::Precedence(_) => "a precedence",
            Annotation::Label(_) => "a label",
        };
        if self.group.annotations.iter().any(|it| discriminant(it) == discriminant(&annotation)) {
            return Err(
                Diagnostic::error(format!("this alternative already has {kind}")).at(span, "")
            );
        }
        self.group.annotations.push(annotation);
        Ok(())
    }

    pub(super) fn prefix(&mut self, count: Times, span: Span) -> Result<(), Diagnostic> {
        match self.group.prefix.replace((count, span)) {
            Some((_, earlier)) => Err(nothing_to_repeat(earlier)),
            None => Ok(()),
        }
    }

    pub(super) fn postfix(
        &mut self,
        count: Times,
        span: Span,
        syntax: &mut Syntax,
    ) -> Result<(), Diagnostic> {
        let operand = self.group.operand.ok_or_else(|| nothing_to_repeat(span))?;
        // In `{ x }+`, the sign says how often the braces repeat.
        if std::mem::take(&mut self.group.is_braced)
            && syntax.span(operand).end == span.start
            && [Times::ANY, Times::SOME].contains(&count)
            && let Expr::Repeat(inside, _) = *syntax.expr(operand)
        {
            syntax.replace(operand, Expr::Repeat(inside, count));
            return Ok(());
        }
        let span = join(syntax.span(operand), span);
        self.group.operand = Some(syntax.add(Expr::Repeat(operand, count), span));
        Ok(())
    }

    pub(super) fn minus(&mut self, span: Span, syntax: &mut Syntax) -> Result<(), Diagnostic> {
        if self.group.operand.is_none() {
            return Err(Diagnostic::error("there is nothing to subtract from").at(span, ""));
        }
        self.end_item(syntax)?;
        self.group.minuend = self.items.pop().map(|minuend| (minuend, span));
        Ok(())
    }

    pub(super) fn end_item(&mut self, syntax: &mut Syntax) -> Result<(), Diagnostic> {
        self.commit(syntax);
        if let Some(range) = self.group.range {
            return Err(needs_characters(range.span));
        }
        if let Some((_, span)) = self.group.next_label {
            return Err(nothing_to_label(span));
        }
        match (self.group.prefix, self.group.minuend) {
            (Some((_, span)), _) => Err(nothing_to_repeat(span)),
            (_, Some((_, span))) => {
                Err(Diagnostic::error("there is nothing to subtract").at(span, ""))
            }
            _ => Ok(()),
        }
    }

    /// Ends an alternative. If it is empty, its place is `near`.
    fn end_alternative(&mut self, near: Span, syntax: &mut Syntax) -> Result<(), Diagnostic> {
        self.end_item(syntax)?;
        let items = &self.items[self.group.first_item..];
        let span = match items.first().zip(items.last()) {
            Some((&first, &last)) => join(syntax.span(first), syntax.span(last)),
            None if self.allows_empty => near,
            None => {
                let error = Diagnostic::error("an alternative is missing").at(near, "after this");
                return Err(error.help("the empty word is written `\"\"`"));
            }
        };
        let plain = syntax.sequence(items, span);
        let annotations = self.group.annotations.drain(..);
        self.alternatives.push(annotations.fold(plain, |id, it| syntax.annotate(id, it)));
        self.items.truncate(self.group.first_item);
        Ok(())
    }

    pub(super) fn open(&mut self, bracket: Bracket, span: Span, syntax: &mut Syntax) {
        self.commit(syntax);
        let (first_alternative, first_item) = (self.alternatives.len(), self.items.len());
        let inner = Group { first_alternative, first_item, ..Group::default() };
        self.outer.push((std::mem::replace(&mut self.group, inner), bracket, span));
    }

    pub(super) fn close(
        &mut self,
        bracket: Bracket,
        span: Span,
        near: Span,
        syntax: &mut Syntax,
    ) -> Result<(), Diagnostic> {
        let Some((outer, opened, opening)) = self.outer.pop() else {
            return Err(Diagnostic::error("this bracket closes nothing").at(span, ""));
        };
        if opened != bracket {
            let error = Diagnostic::error("the brackets do not match").at(span, "");
            return Err(error.at(opening, "opened here"));
        }
        let span = join(opening, span);
        let choice = self.end_choice(span, near, syntax)?;
        self.group = outer;
        let operand = match bracket {
            Bracket::Group => choice,
            Bracket::Option => syntax.add(Expr::Repeat(choice, Times::OPTIONAL), span),
            Bracket::Repetition => syntax.add(Expr::Repeat(choice, Times::ANY), span),
        };
        self.operand(operand, syntax)?;
        self.group.is_braced =
            bracket == Bracket::Repetition && self.group.operand == Some(operand);
        Ok(())
    }

    pub(super) fn finish(&mut self, near: Span, syntax: &mut Syntax) -> Result<ExprId, Diagnostic> {
        match self.outer.last() {
            Some(&(_, _, span)) => {
                Err(Diagnostic::error("this bracket is never closed").at(span, ""))
            }
            None => self.end_choice(near, near, syntax),
        }
    }

    fn end_choice(
        &mut self,
        span: Span,
        near: Span,
        syntax: &mut Syntax,
    ) -> Result<ExprId, Diagnostic> {
        self.end_alternative(near, syntax)?;
        let choice = syntax.choice(&self.alternatives[self.group.first_alternative..], span);
        self.alternatives.truncate(self.group.first_alternative);
        Ok(choice)
    }

    fn commit(&mut self, syntax: &mut Syntax) {
        let Some(mut item) = self.group.operand.take() else { return };
        if let Some((minuend, _)) = self.group.minuend.take() {
            let span = join(syntax.span(minuend), syntax.span(item));
            item = syntax.add(Expr::Except(minuend, item), span);
        }
        self.items.push(self.group.label.take().map_or(item, |it| syntax.annotate(item, it)));
    }
}

fn join(first: Span, last: Span) -> Span {
    Span { end: last.end, ..first }
}

fn nothing_to_label(span: Span) -> Diagnostic {
    Diagnostic::error("there is nothing to label").at(span, "")
}

fn nothing_to_repeat(span: Span) -> Diagnostic {
    Diagnostic::error("there is nothing to repeat").at(span, "")
}
