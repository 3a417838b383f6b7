//! Builds one rule's expression from its operands and operators.
//!
//! Repetition binds tightest, then subtraction, then sequence, then choice.

use kasami_grammar::Span;

use super::{Bracket, Expr, ExprId, Syntax, Times};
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
    prefix: Option<(Times, Span)>,
    minuend: Option<(ExprId, Span)>,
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

    pub(super) fn operand(&mut self, mut operand: ExprId, syntax: &mut Syntax) {
        self.commit(syntax);
        if let Some((count, span)) = self.group.prefix.take() {
            operand = syntax.add(Expr::Repeat(operand, count), join(span, syntax.span(operand)));
        }
        self.group.operand = Some(operand);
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
        match (self.group.prefix, self.group.minuend) {
            (Some((_, span)), _) => Err(nothing_to_repeat(span)),
            (_, Some((_, span))) => {
                Err(Diagnostic::error("there is nothing to subtract").at(span, ""))
            }
            _ => Ok(()),
        }
    }

    /// Ends an alternative. If it is empty, its place is `near`.
    pub(super) fn end_alternative(
        &mut self,
        near: Span,
        syntax: &mut Syntax,
    ) -> Result<(), Diagnostic> {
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
        self.alternatives.push(syntax.sequence(items, span));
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
        self.operand(operand, syntax);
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
        self.items.push(item);
    }
}

fn join(first: Span, last: Span) -> Span {
    Span { end: last.end, ..first }
}

fn nothing_to_repeat(span: Span) -> Diagnostic {
    Diagnostic::error("there is nothing to repeat").at(span, "")
}
