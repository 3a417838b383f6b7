//! XML's document type definitions, as the grammar of the documents that they allow.

mod input;
mod model;
mod rules;

use self::input::{Input, PASTE};
use self::rules::{Content, Element};
use super::File;
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Halt;

struct Dtd<'f, 'l> {
    input: Input<'f, 'l>,
    elements: Vec<Element>,
    /// The element that a `<!DOCTYPE` around the declarations names.
    root: Option<String>,
    /// How many `<![INCLUDE[` are open.
    sections: usize,
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let mut dtd = Dtd { input: Input::new(file), elements: Vec::new(), root: None, sections: 0 };
    while dtd.declaration()? {}
    if dtd.sections > 0 {
        return Err(dtd.input.expected("`]]>`"));
    }
    if let Some(span) = dtd.input.first_external.filter(|_| dtd.elements.is_empty()) {
        let error =
            Diagnostic::error("this DTD has its elements in other files, which are not opened");
        return Err(dtd.input.file.report.halt(error.at(span, "").help(PASTE)));
    }
    rules::add(dtd.input.file, &dtd.elements, dtd.root.as_deref())
}

impl Dtd<'_, '_> {
    /// Reads one, and says whether more may follow.
    fn declaration(&mut self) -> Result<bool, Halt> {
        let input = &mut self.input;
        input.skip_blanks(false)?;
        input.file.poll(input.span())?;
        if input.take("<!--") {
            input.until("-->", "comment")?;
        } else if input.take("<?") {
            input.until("?>", "instruction")?;
        } else if input.take("<!ELEMENT") {
            self.element()?;
        } else if input.take("<!ENTITY") {
            self.entity()?;
        } else if input.take("<!ATTLIST") {
            let note = "attributes are checked for their syntax only, not against such a list";
            input.file.report.warn_once(Diagnostic::note(note).at(input.span(), ""));
            self.skip_past(&['>'])?;
        } else if input.take("<!NOTATION") {
            self.skip_past(&['>'])?;
        } else if input.take("<![") {
            self.section()?;
        } else if self.sections > 0 && input.take("]]>") {
            self.sections -= 1;
        } else if self.root.is_none() && input.take("<!DOCTYPE") {
            return self.doctype();
        } else if input.rest().is_empty() || (self.root.is_some() && input.take("]")) {
            return Ok(false);
        } else {
            return Err(input.expected("a declaration such as `<!ELEMENT a (b, c*)>`"));
        }
        Ok(true)
    }

    fn element(&mut self) -> Result<(), Halt> {
        let input = &mut self.input;
        let name = input.name("the name of an element")?;
        let span = input.span();
        if let Some(first) = input.file.syntax.defined(&name) {
            let error = Diagnostic::error(format!("the element {} is declared twice", cite(&name)));
            return Err(input
                .file
                .report
                .halt(error.at(span, "").at(first, "first declared here")));
        }
        input.file.syntax.head(&name, span, false);
        let mut children = Vec::new();
        let content = if input.take_next("EMPTY")? {
            Content::Empty
        } else if input.take("ANY") {
            Content::Any
        } else if input.take("(") {
            Content::Model(model::read(input, &mut children)?)
        } else if input.rest().starts_with(['-', 'O', 'o']) {
            let error = Diagnostic::error("this DTD is SGML's, in which tags may be left out");
            return Err(input.fail(error.help("only XML's DTDs are read")));
        } else {
            return Err(input.expected("`EMPTY`, `ANY` or `(`"));
        };
        input.expect(">")?;
        self.elements.push(Element { name, span, content, children });
        Ok(())
    }

    fn entity(&mut self) -> Result<(), Halt> {
        let input = &mut self.input;
        if input.take_next("%")? {
            let name = input.name("the name of an entity")?;
            let value = input.string()?;
            input.declare(name, value.as_deref())?;
        }
        self.skip_past(&['>']).map(drop)
    }

    /// Reads `<!DOCTYPE name … [`, and says whether declarations follow.
    fn doctype(&mut self) -> Result<bool, Halt> {
        self.root = Some(self.input.name("the name of the root element")?);
        if self.input.take_next("SYSTEM")? || self.input.take("PUBLIC") {
            let warning = Diagnostic::warning("the DTD that this names is not opened");
            let warning = warning.at(self.input.span(), "").help("give that file as the grammar");
            self.input.file.report.warn_once(warning);
        }
        Ok(self.skip_past(&['[', '>'])? == '[')
    }

    fn section(&mut self) -> Result<(), Halt> {
        let input = &mut self.input;
        let is_included = input.take_next("INCLUDE")?;
        if !is_included && !input.take("IGNORE") {
            return Err(input.expected("`INCLUDE` or `IGNORE`"));
        }
        input.expect("[")?;
        self.sections += usize::from(is_included);
        let mut ignored = usize::from(!is_included);
        while ignored > 0 {
            ignored = ignored + input.until("]]>", "section")?.matches("<![").count() - 1;
        }
        Ok(())
    }

    /// Skips the rest of a declaration that says nothing of elements, and gives its last mark.
    fn skip_past(&mut self, ends: &[char]) -> Result<char, Halt> {
        let input = &mut self.input;
        loop {
            input.skip_blanks(false)?;
            match input.rest().chars().next() {
                None | Some('<') => return Err(input.expected("`>`")),
                Some('"' | '\'') => drop(input.string()?),
                Some(next) => {
                    input.advance(next.len_utf8());
                    if ends.contains(&next) {
                        return Ok(next);
                    }
                }
            }
        }
    }
}
