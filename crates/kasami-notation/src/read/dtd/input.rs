//! A DTD's text, with its internal parameter entities expanded as they come.

use std::rc::Rc;

use kasami_grammar::Span;
use kasami_limits::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Diagnostic;
use crate::cite::cite;
use crate::read::{File, is_name_char};
use crate::report::Halt;

/// What a reference costs even if its entity is empty, in bytes.
const REFERENCE_COST: u64 = 16;

pub(super) const PASTE: &str = "paste the declarations that are missing into this file";

pub(super) struct Input<'f, 'l> {
    pub(super) file: File<'f, 'l>,
    /// How much of the file is read, and where its last token or reference starts.
    at: usize,
    mark: usize,
    /// The entities that are being read, the innermost last.
    frames: Vec<Frame>,
    open: FxHashSet<String>,
    /// An external entity has no text.
    entities: FxHashMap<String, Option<Rc<str>>>,
    expanded: u64,
    /// The first reference to an entity in another file.
    pub(super) first_external: Option<Span>,
}

struct Frame {
    name: String,
    text: Rc<str>,
    at: usize,
}

impl<'f, 'l> Input<'f, 'l> {
    pub(super) fn new(file: File<'f, 'l>) -> Self {
        let (open, entities) = Default::default();
        Self {
            expanded: file.text.len() as u64,
            file,
            at: 0,
            mark: 0,
            frames: vec![],
            open,
            entities,
            first_external: None,
        }
    }

    /// What is left of the innermost entity, or of the file.
    pub(super) fn rest(&self) -> &str {
        self.frames.last().map_or(&self.file.text[self.at..], |frame| &frame.text[frame.at..])
    }

    pub(super) fn advance(&mut self, length: usize) {
        match self.frames.last_mut() {
            Some(frame) => frame.at += length,
            None => (self.mark, self.at) = (self.at, self.at + length),
        }
    }

    /// The last token, or the reference that it came from.
    pub(super) fn span(&self) -> Span {
        self.file.span(self.mark..self.at)
    }

    pub(super) fn fail(&mut self, error: Diagnostic) -> Halt {
        let span = self.span();
        self.file.report.halt(error.at(span, ""))
    }

    pub(super) fn expected(&mut self, what: &str) -> Halt {
        let next = self.rest().split_whitespace().next();
        let found = next.map_or_else(|| "the end".to_owned(), cite);
        self.advance(self.rest().ceil_char_boundary(1));
        let error = Diagnostic::error(format!("expected {what}, but found {found}"));
        // SGML says of each element which of its tags may be left out.
        let is_sgml =
            [" - - ", " - O ", " O O "].iter().any(|marks| self.file.text.contains(marks));
        self.fail(if is_sgml {
            error.help("this DTD is SGML's, and only XML's are read")
        } else {
            error
        })
    }

    pub(super) fn take(&mut self, mark: &str) -> bool {
        self.rest().starts_with(mark).then(|| self.advance(mark.len())).is_some()
    }

    /// Takes a mark that may follow white space and references.
    pub(super) fn take_next(&mut self, mark: &str) -> Result<bool, Halt> {
        self.skip_blanks(true)?;
        Ok(self.take(mark))
    }

    pub(super) fn expect(&mut self, mark: &str) -> Result<(), Halt> {
        if self.take_next(mark)? { Ok(()) } else { Err(self.expected(&cite(mark))) }
    }

    pub(super) fn name(&mut self, what: &str) -> Result<String, Halt> {
        self.skip_blanks(true)?;
        let name = name(self.rest()).to_owned();
        if name.is_empty() {
            return Err(self.expected(what));
        }
        self.advance(name.len());
        Ok(name)
    }

    /// The text up to `end`, which is taken too.
    pub(super) fn until(&mut self, end: &str, what: &str) -> Result<String, Halt> {
        let Some((text, _)) = self.rest().split_once(end) else {
            return Err(self.fail(Diagnostic::error(format!("this {what} is never closed"))));
        };
        let text = text.to_owned();
        self.advance(text.len() + end.len());
        Ok(text)
    }

    /// The content of the string that comes next, if one does.
    pub(super) fn string(&mut self) -> Result<Option<String>, Halt> {
        for quote in ["\"", "'"] {
            if self.take_next(quote)? {
                return self.until(quote, "quote").map(Some);
            }
        }
        Ok(None)
    }

    /// Skips white space, and enters and leaves entities. One without text is an error if the
    /// declaration `needs_text`.
    pub(super) fn skip_blanks(&mut self, needs_text: bool) -> Result<(), Halt> {
        loop {
            let blanks = self.rest().len() - self.rest().trim_start().len();
            if blanks > 0 {
                self.advance(blanks);
            }
            if let Some(name) = reference(self.rest()).map(String::from) {
                self.advance(name.len() + 2);
                let Some(text) = self.text_of(&name, needs_text)? else { continue };
                if !self.open.insert(name.clone()) {
                    let message = format!("the entity {} refers to itself", cite(&name));
                    return Err(self.fail(Diagnostic::error(message)));
                }
                self.frames.push(Frame { name, text, at: 0 });
                self.file.report.ensure(Limit::Nesting, self.frames.len() as u64, self.span())?;
            } else if let Some(frame) = self.frames.pop_if(|frame| frame.at == frame.text.len()) {
                self.open.remove(&frame.name);
            } else {
                return Ok(());
            }
        }
    }

    /// Declares an entity, unless it is declared already. An external one has no `value`.
    pub(super) fn declare(&mut self, name: String, value: Option<&str>) -> Result<(), Halt> {
        let text = value.map(|value| self.replacement(value)).transpose()?.flatten();
        self.entities.entry(name).or_insert(text);
        Ok(())
    }

    /// A value with its references replaced. It has no text if one of them has none.
    fn replacement(&mut self, mut value: &str) -> Result<Option<Rc<str>>, Halt> {
        let mut text = String::new();
        while let Some(at) = value.find(['%', '&']) {
            text += &value[..at];
            value = &value[at..];
            let mut length = 1;
            if let Some(name) = reference(value) {
                let Some(inner) = self.text_of(name, false)? else { return Ok(None) };
                text += &inner;
                length = name.len() + 2;
            } else if let Some((c, end)) = crate::read::character_reference(value) {
                text.push(c);
                length = end;
            } else {
                text += &value[..1];
            }
            value = &value[length..];
        }
        Ok(Some((text + value).into()))
    }

    fn text_of(&mut self, name: &str, is_needed: bool) -> Result<Option<Rc<str>>, Halt> {
        let known = self.entities.get(name).cloned();
        if let Some(Some(text)) = known {
            self.expanded += text.len() as u64 + REFERENCE_COST;
            self.file.report.ensure(Limit::GrammarBytes, self.expanded, self.span())?;
            return Ok(Some(text));
        }
        if known.is_some() {
            self.first_external = self.first_external.or(Some(self.span()));
        }
        let message = match known {
            Some(_) => format!("the entity {} is in another file, which is not opened", cite(name)),
            None => format!("the entity {} is not declared", cite(name)),
        };
        if is_needed {
            return Err(self.fail(Diagnostic::error(message).help(PASTE)));
        }
        self.file.report.warn_once(Diagnostic::warning(message).at(self.span(), "").help(PASTE));
        Ok(None)
    }
}

/// The name that `text` begins with, which may be empty.
fn name(text: &str) -> &str {
    &text[..text.find(|c| !is_name_char(c) && !":.-·".contains(c)).unwrap_or(text.len())]
}

/// The name in the `%name;` that `text` begins with.
fn reference(text: &str) -> Option<&str> {
    let after = text.strip_prefix('%')?;
    Some(name(after)).filter(|name| !name.is_empty() && after[name.len()..].starts_with(';'))
}
