//! Parses one alternative of a rule.

use kasami_grammar::Span;
use kasami_limits::Limit;

use super::characters;
use super::cursor::Cursor;
use super::header::{Stop, options, skip_code};
use super::unit::{Alternative, Atom, Code, Element, Set, is_token_name};
use crate::Diagnostic;
use crate::read::class::code_range;
use crate::report::Report;
use crate::syntax::Times;

pub(super) struct Body<'a, 't> {
    cursor: &'a mut Cursor<'t>,
    is_lexical: bool,
    code: &'a mut Code,
    elements: Vec<(Element, Span)>,
    sequence: Sequence,
    groups: Vec<Group>,
    code_count: usize,
}

#[derive(Clone, Copy)]
struct Sequence {
    start: usize,
    length: usize,
}

/// An open bracket.
struct Group {
    bracket: Span,
    label: Option<Box<str>>,
    alternatives: usize,
    outer: Sequence,
}

impl<'a, 't> Body<'a, 't> {
    pub(super) fn new(cursor: &'a mut Cursor<'t>, is_lexical: bool, code: &'a mut Code) -> Self {
        let sequence = Sequence { start: cursor.offset(), length: 0 };
        let (elements, groups) = (Vec::new(), Vec::new());
        Self { cursor, is_lexical, code, elements, sequence, groups, code_count: 0 }
    }

    pub(super) fn alternative(mut self, report: &mut Report) -> Result<Alternative, Stop> {
        let is_right_associative = self.element_options()?;
        loop {
            report.ensure(Limit::Nesting, self.groups.len() as u64, self.cursor.ahead(0))?;
            let is_at_end = ["|", ";", "#", "->"].iter().any(|sign| self.cursor.is_at(sign));
            match self.groups.last() {
                None if is_at_end => break,
                Some(group) if is_at_end && !self.cursor.is_at("|") => {
                    let error = self.cursor.expected("`)`");
                    return Err(error.at(group.bracket, "to close this").into());
                }
                _ => self.step()?,
            }
        }
        self.end_sequence();
        let label = self.cursor.take("#").then(|| self.cursor.word("a label")).transpose()?;
        let label = label.map(|label| label.text);
        let Self { elements, code_count, .. } = self;
        Ok(Alternative { elements, label, is_right_associative, code_count })
    }

    fn step(&mut self) -> Result<(), Diagnostic> {
        if self.cursor.is_at("{") {
            return self.action();
        }
        if (self.cursor.is_at("|") || self.cursor.is_at(")"))
            && let Some(mut group) = self.groups.pop()
        {
            self.end_sequence();
            group.alternatives += 1;
            if self.cursor.take("|") {
                self.groups.push(group);
                return self.begin_sequence();
            }
            self.cursor.expect(")")?;
            self.sequence = group.outer;
            let start = group.bracket.start as usize;
            self.end_element(Element::Choice(group.alternatives), group.label, start);
            return Ok(());
        }

        let (label, start) = (self.label(), self.cursor.offset());
        if self.cursor.take("(") {
            let bracket = self.cursor.since(start);
            self.groups.push(Group { bracket, label, alternatives: 0, outer: self.sequence });
            if self.cursor.take_opening("options") {
                options(self.cursor)?;
            }
            self.cursor.take(":");
            return self.begin_sequence();
        }
        let element = if self.cursor.take(".") {
            Element::Except(Vec::new())
        } else if self.cursor.take("~") {
            Element::Except(self.excluded()?)
        } else {
            Element::Atom(self.atom()?)
        };
        self.element_options()?;
        self.end_element(element, label, start);
        Ok(())
    }

    fn action(&mut self) -> Result<(), Diagnostic> {
        let span = self.cursor.code('{', '}')?;
        self.code_count += 1;
        if self.cursor.take("?") {
            self.code.predicates.push(self.cursor.since(span.start as usize));
        } else {
            self.code.first_action.get_or_insert(span);
        }
        self.element_options().map(drop)
    }

    fn label(&mut self) -> Option<Box<str>> {
        let (name, mut after) = (self.cursor.peek_word(), self.cursor.clone());
        after.advance(name.len());
        (!name.is_empty() && (after.take("=") || after.take("+="))).then(|| {
            *self.cursor = after;
            name.into()
        })
    }

    /// Passes `<…>`, and tells whether it says `assoc=right`.
    fn element_options(&mut self) -> Result<bool, Diagnostic> {
        let mut is_right = false;
        if !self.cursor.take("<") {
            return Ok(false);
        }
        while !self.cursor.take(">") {
            let name = self.cursor.word("an option or `>`")?;
            if self.cursor.take("=") {
                is_right |= &*name.text == "assoc" && self.cursor.peek_word() == "right";
                match self.cursor.rest().chars().next() {
                    Some('{') => _ = self.cursor.code('{', '}')?,
                    Some('\'') => _ = characters::literal(self.cursor)?,
                    _ => _ = self.cursor.word("a value")?,
                }
            }
            let _ = self.cursor.take(",") || self.cursor.take(".");
        }
        Ok(is_right)
    }

    fn atom(&mut self) -> Result<Atom, Diagnostic> {
        let start = self.cursor.offset();
        if self.is_lexical && self.cursor.is_at("[") {
            return characters::set(self.cursor).map(Atom::Set);
        }
        if self.cursor.is_at("[") {
            let error = Diagnostic::error("a set of characters can stand only in a lexer rule");
            return Err(error
                .at(self.cursor.ahead(1), "")
                .help("the name of a lexer rule begins with a capital"));
        }
        if !self.cursor.is_at("'") {
            let name = self.cursor.word("a symbol, `|` or `;`")?;
            if self.cursor.is_at(":") {
                return Err(
                    Diagnostic::error("a `;` is missing before this rule").at(name.span, "")
                );
            }
            if !self.is_lexical && !is_token_name(&name.text) && self.cursor.is_at("[") {
                skip_code(self.cursor, "[]", self.code)?;
            }
            return Ok(Atom::Name(name.text));
        }
        let low = characters::literal(self.cursor)?;
        if !self.cursor.take("..") {
            return Ok(Atom::Literal(low));
        }
        if !self.cursor.is_at("'") {
            return Err(self.cursor.expected("a literal"));
        }
        let range = match (&low.codes[..], &characters::literal(self.cursor)?.codes[..]) {
            _ if !self.is_lexical => {
                Err(Diagnostic::error("a range can stand only in a lexer rule"))
            }
            (&[low], &[high]) => code_range(low, high).map(|_| Atom::Set(Set::of_range(low, high))),
            _ => Err(Diagnostic::error("each end of a range is one character")),
        };
        range.map_err(|error| error.at(self.cursor.since(start), ""))
    }

    /// What follows `~`.
    fn excluded(&mut self) -> Result<Vec<(Atom, Span)>, Diagnostic> {
        let (is_group, mut atoms) = (self.cursor.take("("), Vec::new());
        while atoms.is_empty() || (is_group && self.cursor.take("|")) {
            let start = self.cursor.offset();
            atoms.push((self.atom()?, self.cursor.since(start)));
            self.element_options()?;
        }
        if is_group {
            self.cursor.expect(")")?;
        }
        Ok(atoms)
    }

    fn end_element(&mut self, element: Element, label: Option<Box<str>>, start: usize) {
        self.push(element, start);
        let signs = [("?", Times::OPTIONAL), ("*", Times::ANY), ("+", Times::SOME)];
        if let Some((_, times)) = signs.into_iter().find(|(sign, _)| self.cursor.take(sign)) {
            let is_greedy = !self.cursor.take("?");
            self.push(Element::Repeat { times, is_greedy }, start);
        }
        label.into_iter().for_each(|label| self.push(Element::Label(label), start));
        self.sequence.length += 1;
    }

    fn begin_sequence(&mut self) -> Result<(), Diagnostic> {
        self.sequence = Sequence { start: self.cursor.offset(), length: 0 };
        self.element_options().map(drop)
    }

    fn end_sequence(&mut self) {
        self.push(Element::Sequence(self.sequence.length), self.sequence.start);
    }

    fn push(&mut self, element: Element, start: usize) {
        self.elements.push((element, self.cursor.since(start)));
    }
}
