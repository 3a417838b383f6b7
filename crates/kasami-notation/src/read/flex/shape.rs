//! What is known of a pattern's matches without building its automaton.

use kasami_grammar::CharSet;

use crate::syntax::{Expr, ExprId, Syntax, Times};

#[derive(Clone, Default)]
pub(super) struct Shape {
    is_nullable: bool,
    /// The characters that it matches alone.
    pub(super) singles: CharSet,
    /// The characters that a match can begin with.
    pub(super) firsts: CharSet,
    /// Whether a match may have several characters.
    pub(super) is_ever_longer: bool,
}

impl Shape {
    pub(super) fn of(pattern: ExprId, syntax: &Syntax) -> Self {
        let children = |id| match syntax.expr(id) {
            Expr::Sequence(range) | Expr::Choice(range) => syntax.children(range),
            Expr::Repeat(item, _) => std::slice::from_ref(item),
            _ => &[],
        };
        let (mut order, mut pending) = (Vec::new(), vec![pattern]);
        while let Some(id) = pending.pop() {
            order.push(id);
            pending.extend(children(id));
        }
        // Backwards, each expression comes after its children, and they from left to right.
        let mut shapes: Vec<Self> = Vec::new();
        for &id in order.iter().rev() {
            let parts = shapes.split_off(shapes.len() - children(id).len()).into_iter();
            shapes.push(match *syntax.expr(id) {
                Expr::Terminal(index) => {
                    Self::of_steps(syntax.terminals[index as usize].char_sets())
                }
                Expr::Choice(_) => parts.fold(Self::default(), Self::or),
                Expr::Repeat(_, times) => parts.fold(Self::empty(), Self::then).repeated(times),
                _ => parts.fold(Self::empty(), Self::then),
            });
        }
        shapes.remove(0)
    }

    /// In flex an empty match never wins, since the default rule matches one character.
    pub(super) fn without_empty_word(&self, pattern: ExprId, syntax: &mut Syntax) -> ExprId {
        let span = syntax.span(pattern);
        match *syntax.expr(syntax.ungrouped(pattern)) {
            _ if !self.is_nullable => pattern,
            Expr::Repeat(item, Times::ANY) if !Self::of(item, syntax).is_nullable => {
                syntax.add(Expr::Repeat(item, Times::SOME), span)
            }
            _ => {
                let empty = syntax.sequence(&[], span);
                syntax.add(Expr::Except(pattern, empty), span)
            }
        }
    }

    fn empty() -> Self {
        Self { is_nullable: true, ..Self::default() }
    }

    fn of_steps(steps: Vec<CharSet>) -> Self {
        let one = |set: CharSet| Self { singles: set.clone(), firsts: set, ..Self::default() };
        steps.into_iter().map(one).fold(Self::empty(), Self::then)
    }

    fn or(self, other: Self) -> Self {
        Self {
            is_nullable: self.is_nullable || other.is_nullable,
            singles: self.singles.union(&other.singles),
            firsts: self.firsts.union(&other.firsts),
            is_ever_longer: self.is_ever_longer || other.is_ever_longer,
        }
    }

    fn then(self, next: Self) -> Self {
        let given =
            |holds: bool, set: &CharSet| if holds { set.clone() } else { CharSet::default() };
        let are_both_solid = !self.firsts.is_empty() && !next.firsts.is_empty();
        Self {
            is_nullable: self.is_nullable && next.is_nullable,
            singles: given(next.is_nullable, &self.singles)
                .union(&given(self.is_nullable, &next.singles)),
            firsts: self.firsts.union(&given(self.is_nullable, &next.firsts)),
            is_ever_longer: self.is_ever_longer || next.is_ever_longer || are_both_solid,
        }
    }

    fn repeated(self, times: Times) -> Self {
        // Two copies have the shape of any more.
        let copy =
            |index| if index < times.min { self.clone() } else { self.clone().or(Self::empty()) };
        (0..times.max.unwrap_or(2).min(2)).map(copy).fold(Self::empty(), Self::then)
    }
}
