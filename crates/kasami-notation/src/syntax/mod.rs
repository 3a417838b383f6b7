//! Rules as they were written, in a form that all notations share.
//!
//! Expressions live in one arena, so that nothing recurses to build, walk or drop them.

mod body;
mod declarations;
mod parser;
mod range;
mod token;

use std::ops::Range;

use kasami_grammar::{Operator, Span, Terminal};
use rustc_hash::FxHashMap;

pub(crate) use self::declarations::{
    Action, Annotation, Declarations, FIRST_MODE, LexiconSyntax, ParserToken, ParserTokens,
    ScannerRule, TokenSyntax,
};
pub(crate) use self::parser::{Parser, Style};
pub(crate) use self::token::{Bracket, Times, Token};

/// The `source` of a span in the rules that ABNF brings along.
pub(crate) const BUILT_IN: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) struct ExprId(u32);

impl ExprId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NameId(u32);

impl NameId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Name(NameId),
    /// An index into [`Syntax::terminals`].
    Terminal(u32),
    /// A description for people, which matches nothing.
    Prose,
    Sequence(Range<u32>),
    Choice(Range<u32>),
    Repeat(ExprId, Times),
    Except(ExprId, ExprId),
    /// The end of the input.
    End,
    Annotated(ExprId, Box<Annotation>),
}

/// A name within one scope. All files share a scope, but each ABNF file has its own.
#[derive(Clone)]
pub(crate) struct Name {
    pub(crate) text: Box<str>,
    pub(crate) is_caseless: bool,
    /// Whether a reader made its rules, so that trees leave it out.
    pub(crate) is_helper: bool,
    pub(crate) first_seen: Span,
    /// Where it is first defined other than by `=/`.
    pub(crate) defined: Option<Span>,
}

#[derive(Clone)]
pub(crate) struct Definition {
    pub(crate) name: NameId,
    pub(crate) head: Span,
    pub(crate) body: ExprId,
    /// Whether it adds to a definition elsewhere, as ABNF's `=/` does.
    pub(crate) extends: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Syntax {
    pub(crate) names: Vec<Name>,
    pub(crate) terminals: Vec<Terminal>,
    pub(crate) definitions: Vec<Definition>,
    /// The start that a file declares.
    pub(crate) start: Option<NameId>,
    pub(crate) declarations: Declarations,
    /// The ANTLR files that are parsed, and wait for the rest of their grammar.
    pub(crate) antlr_units: Vec<crate::read::antlr::Unit>,
    exprs: Vec<(Expr, Span)>,
    children: Vec<ExprId>,
    shared_scope: FxHashMap<Box<str>, NameId>,
    caseless_scope: Option<FxHashMap<Box<str>, NameId>>,
    by_terminal: FxHashMap<Terminal, u32>,
    last_suffix: FxHashMap<Box<str>, usize>,
    size: u64,
}

impl Syntax {
    /// Puts the names that follow in a new scope that ignores case, or else in the shared one.
    pub(crate) fn enter_scope(&mut self, is_caseless: bool) {
        self.caseless_scope = is_caseless.then(FxHashMap::default);
    }

    pub(crate) fn name(&mut self, text: &str, span: Span) -> NameId {
        let folded;
        let is_caseless = self.caseless_scope.is_some();
        let (scope, key) = match &mut self.caseless_scope {
            Some(scope) => {
                folded = text.to_ascii_lowercase();
                (scope, folded.as_str())
            }
            None => (&mut self.shared_scope, text),
        };
        if let Some(&id) = scope.get(key) {
            return id;
        }
        let id = NameId(self.names.len() as u32);
        scope.insert(key.into(), id);
        self.names.push(Name {
            text: text.into(),
            is_caseless,
            is_helper: false,
            first_seen: span,
            defined: None,
        });
        id
    }

    /// Whether a rule outside ABNF has this head so far.
    pub(crate) fn is_head(&self, text: &str) -> bool {
        self.shared_scope.get(text).is_some_and(|id| self.names[id.index()].defined.is_some())
    }

    /// Whether a file outside ABNF has this name so far.
    pub(crate) fn has_name(&self, text: &str) -> bool {
        self.shared_scope.contains_key(text)
    }

    /// Adds the first free name of `stem_1`, `stem_2` and so on.
    pub(crate) fn fresh_name(&mut self, stem: &str, span: Span) -> (String, NameId) {
        loop {
            let suffix = self.last_suffix.entry(stem.into()).or_default();
            *suffix += 1;
            let text = format!("{stem}_{suffix}");
            if !self.has_name(&text) {
                let name = self.name(&text, span);
                return (text, name);
            }
        }
    }

    /// Where the first such rule is.
    pub(crate) fn defined(&self, text: &str) -> Option<Span> {
        self.names[self.shared_scope.get(text)?.index()].defined
    }

    pub(crate) fn name_ids(&self) -> impl Iterator<Item = NameId> + use<> {
        (0..self.names.len() as u32).map(NameId)
    }

    /// The name at the head of a rule, which keeps the spelling of its first definition.
    pub(crate) fn head(&mut self, text: &str, span: Span, extends: bool) -> NameId {
        let id = self.name(text, span);
        let name = &mut self.names[id.index()];
        if !extends && name.defined.is_none() {
            name.defined = Some(span);
            if name.is_caseless {
                name.text = text.into();
            }
        }
        id
    }

    /// Adds a plain rule, whose alternatives are already here.
    pub(crate) fn define(&mut self, text: &str, head: Span, alternatives: &[ExprId]) {
        let name = self.head(text, head, false);
        let body = self.choice(alternatives, head);
        self.definitions.push(Definition { name, head, body, extends: false });
    }

    pub(crate) fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.size += u64::from(!matches!(expr, Expr::Choice(_) | Expr::Annotated(..)));
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub(crate) fn reference(&mut self, text: &str, span: Span) -> ExprId {
        let name = self.name(text, span);
        self.add(Expr::Name(name), span)
    }

    pub(crate) fn terminal(&mut self, terminal: Terminal, span: Span) -> ExprId {
        let index = *self.by_terminal.entry(terminal).or_insert_with_key(|terminal| {
            // A few bytes such as `\p{L}` can ask for hundreds of ranges.
            if let Terminal::Set(set) = terminal {
                self.size += set.ranges().len() as u64 / 4;
            }
            self.terminals.push(terminal.clone());
            self.terminals.len() as u32 - 1
        });
        self.add(Expr::Terminal(index), span)
    }

    pub(crate) fn sequence(&mut self, items: &[ExprId], span: Span) -> ExprId {
        let items = self.store(items);
        self.add(Expr::Sequence(items), span)
    }

    pub(crate) fn choice(&mut self, alternatives: &[ExprId], span: Span) -> ExprId {
        let alternatives = self.store(alternatives);
        self.add(Expr::Choice(alternatives), span)
    }

    pub(crate) fn annotate(&mut self, id: ExprId, annotation: Annotation) -> ExprId {
        self.add(Expr::Annotated(id, Box::new(annotation)), self.span(id))
    }

    /// Changes each operator of the precedence declarations and of the rules.
    pub(crate) fn change_operators(&mut self, mut change: impl FnMut(&mut Operator)) {
        let levels = self.declarations.precedence.iter_mut();
        levels.flat_map(|level| &mut level.operators).for_each(&mut change);
        for (expr, _) in &mut self.exprs {
            if let Expr::Annotated(_, annotation) = expr
                && let Annotation::Precedence(operator) = &mut **annotation
            {
                change(operator);
            }
        }
    }

    pub(crate) fn exprs(&self) -> impl ExactSizeIterator<Item = ExprId> + use<> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    fn store(&mut self, children: &[ExprId]) -> Range<u32> {
        let start = self.children.len() as u32;
        self.children.extend_from_slice(children);
        start..self.children.len() as u32
    }

    pub(crate) fn replace(&mut self, id: ExprId, expr: Expr) {
        self.exprs[id.0 as usize].0 = expr;
    }

    pub(crate) fn expr(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize].0
    }

    pub(crate) fn span(&self, id: ExprId) -> Span {
        self.exprs[id.0 as usize].1
    }

    pub(crate) fn children(&self, range: &Range<u32>) -> &[ExprId] {
        &self.children[range.start as usize..range.end as usize]
    }

    /// What is left of an expression without the groups that hold only one thing.
    pub(crate) fn ungrouped(&self, mut id: ExprId) -> ExprId {
        while let Expr::Sequence(range) | Expr::Choice(range) = self.expr(id)
            && let &[only] = self.children(range)
        {
            id = only;
        }
        id
    }

    /// About the size of the grammar so far, to stop at the limit before it is lowered.
    pub(crate) fn size(&self) -> u64 {
        self.size
    }
}
