//! One reading of a file in one notation, which may still be dropped.

use kasami_grammar::{CharSet, Span};

use crate::Notation;
use crate::read::abnf::is_core_rule;
use crate::report::Findings;
use crate::syntax::{Expr, Syntax, Times};

pub(super) struct Attempt {
    pub(super) notation: Notation,
    /// The earlier files and this one.
    pub(super) syntax: Syntax,
    pub(super) findings: Findings,
}

/// What two readings that agree have in the same order.
#[derive(PartialEq)]
enum Part<'s> {
    Name(&'s str),
    Character(CharSet),
    Repeat(Times),
}

impl Attempt {
    pub(super) fn is_sound(&self) -> bool {
        self.findings.errors.is_empty()
    }

    /// How much speaks against a sound reading: its warnings, and the names that it leaves open.
    pub(super) fn doubts(&self) -> usize {
        let open = self.syntax.names.iter().filter(|name| name.defined.is_none());
        let open = open.filter(|name| !(name.is_caseless && is_core_rule(&name.text)));
        open.count() + self.findings.warning_count()
    }

    /// The first place that the other reading takes differently.
    pub(super) fn difference(&self, other: &Self) -> Option<Span> {
        let mut theirs = other.parts().map(|(part, _)| part);
        let differing = self.parts().find(|(part, _)| theirs.next().as_ref() != Some(part));
        let start = self.start()?;
        let is_same =
            theirs.next().is_none() && other.start().is_some_and(|(name, _)| name == start.0);
        differing.map(|(_, span)| span).or((!is_same).then_some(start.1))
    }

    fn start(&self) -> Option<(&str, Span)> {
        let first = self.syntax.definitions.first().map(|rule| rule.name);
        let name = &self.syntax.names[self.syntax.start.or(first)?.index()];
        Some((&name.text, name.defined.unwrap_or(name.first_seen)))
    }

    fn parts(&self) -> impl Iterator<Item = (Part<'_>, Span)> {
        let syntax = &self.syntax;
        syntax.exprs().flat_map(move |id| {
            let parts = match *syntax.expr(id) {
                Expr::Name(name) => vec![Part::Name(&syntax.names[name.index()].text)],
                Expr::Terminal(index) => {
                    let sets = syntax.terminals[index as usize].char_sets();
                    sets.into_iter().map(Part::Character).collect()
                }
                Expr::Repeat(_, times) => vec![Part::Repeat(times)],
                _ => Vec::new(),
            };
            parts.into_iter().map(move |part| (part, syntax.span(id)))
        })
    }
}
