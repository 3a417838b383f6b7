//! The rules for a DTD's elements, and for the document around them.

use kasami_grammar::{Span, Terminal};
use kasami_limits::Limit;
use rustc_hash::FxHashSet;

use crate::read::{File, cfg};
use crate::report::Halt;
use crate::syntax::{BUILT_IN, Expr, ExprId, Syntax, Times};

const XML: &str = include_str!("xml.cfg");

pub(super) struct Element {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) content: Content,
    pub(super) children: Vec<String>,
}

pub(super) enum Content {
    Empty,
    Any,
    Model(Model),
}

pub(super) struct Model {
    pub(super) body: ExprId,
    pub(super) may_be_empty: bool,
}

/// Adds the rules. The start is `#document`, whose root is the element that its `<!DOCTYPE` names.
/// Without one it is `root`, or else any element that no other contains, or else the first.
pub(super) fn add(file: File, elements: &[Element], root: Option<&str>) -> Result<(), Halt> {
    let Some(first) = elements.first() else { return Ok(()) };
    let is_first_dtd = file.syntax.defined("#document").is_none();
    let mut builder = Builder { syntax: file.syntax, span: first.span };
    if is_first_dtd {
        let children = elements.iter().flat_map(|element| {
            element.children.iter().filter(|child| **child != element.name).map(String::as_str)
        });
        let children: FxHashSet<&str> = children.collect();
        let names = elements.iter().map(|element| &*element.name);
        let outermost: Vec<&str> = names.filter(|name| !children.contains(name)).collect();
        match root {
            None if !outermost.is_empty() => builder.document(&outermost),
            root => builder.document(&[root.unwrap_or(&first.name)]),
        }
    }
    let has_any = elements.iter().any(|element| matches!(element.content, Content::Any));
    for element in elements {
        builder.span = element.span;
        builder.element(element);
        if has_any || builder.syntax.defined("#element").is_some() {
            let name = builder.name(&element.name);
            builder.define("#element", &[name]);
        }
        file.report.ensure(Limit::GrammarSize, builder.syntax.size(), element.span)?;
    }
    if is_first_dtd {
        cfg::parse(File { text: XML, source: BUILT_IN, epsilon: None, ..file })?;
    }
    Ok(())
}

/// Makes expressions that all have one place.
pub(super) struct Builder<'s> {
    pub(super) syntax: &'s mut Syntax,
    pub(super) span: Span,
}

impl Builder<'_> {
    fn document(&mut self, roots: &[&str]) {
        let declaration = self.name("#declaration");
        let declaration = self.repeat(declaration, Times::OPTIONAL);
        let names = roots.iter().chain(&["#typed-root"]);
        let roots: Vec<ExprId> = names.map(|name| self.name(name)).collect();
        let items = [declaration, self.name("#misc"), self.choice(&roots), self.name("#misc")];
        self.define("#document", &items);
        let start = self.syntax.name("#document", self.span);
        self.syntax.start.get_or_insert(start);
    }

    fn element(&mut self, Element { name, content, .. }: &Element) {
        let (content, may_be_empty) = match content {
            Content::Empty => (self.sequence(&[]), true),
            Content::Any => {
                let any = self.name("#element");
                (self.mixed(&[any]), true)
            }
            Content::Model(model) => (model.body, model.may_be_empty),
        };
        let space = self.name("#space");
        let space = self.repeat(space, Times::OPTIONAL);
        // The name is a terminal of its own, so that a rejection after `<` can list it.
        let start = [self.text("<"), self.text(name), self.name("#attributes")];
        let rest =
            [self.text(">"), content, self.text("</"), self.text(name), space, self.text(">")];
        self.define(name, &[&start[..], &rest].concat());
        if may_be_empty {
            let end = self.text("/>");
            self.define(name, &[&start[..], &[end]].concat());
        }
        let doctype = [self.text("<!DOCTYPE"), self.name("#space"), self.text(name)];
        let root = ["#external-id", "#misc", name].map(|name| self.name(name));
        self.define("#typed-root", &[doctype, root].concat());
    }

    /// Text with any number of these elements in it.
    pub(super) fn mixed(&mut self, elements: &[ExprId]) -> ExprId {
        let data = self.name("#data");
        if elements.is_empty() {
            return data;
        }
        let child = [self.choice(elements), data];
        let child = self.sequence(&child);
        let children = self.repeat(child, Times::ANY);
        self.sequence(&[data, children])
    }

    /// An element, and what may follow it before the next.
    pub(super) fn child(&mut self, name: &str) -> ExprId {
        let items = [self.name(name), self.name("#misc")];
        self.sequence(&items)
    }

    /// A name with `#` is built in, unless it has rules here.
    pub(super) fn name(&mut self, name: &str) -> ExprId {
        let is_built_in = name.starts_with('#') && !["#element", "#typed-root"].contains(&name);
        let first_seen =
            if is_built_in { Span { source: BUILT_IN, ..self.span } } else { self.span };
        let name = self.syntax.name(name, first_seen);
        self.syntax.add(Expr::Name(name), self.span)
    }

    fn text(&mut self, text: &str) -> ExprId {
        self.syntax.terminal(Terminal::literal(text), self.span)
    }

    pub(super) fn repeat(&mut self, item: ExprId, times: Times) -> ExprId {
        self.syntax.add(Expr::Repeat(item, times), self.span)
    }

    pub(super) fn sequence(&mut self, items: &[ExprId]) -> ExprId {
        self.syntax.sequence(items, self.span)
    }

    pub(super) fn choice(&mut self, alternatives: &[ExprId]) -> ExprId {
        self.syntax.choice(alternatives, self.span)
    }

    fn define(&mut self, name: &str, items: &[ExprId]) {
        let body = self.sequence(items);
        self.syntax.define(name, self.span, &[body]);
    }
}
