//! A page of headings and listings, as text, Markdown or LaTeX.
//!
//! Headings and captions are the program's own words. Names and terminals appear only in
//! listings, where each markup keeps them from being read as its own syntax.

use std::io::{self, Write};

use serde_json::json;

use crate::line::{Line, plain};
use crate::{latex, layout};

/// How a page is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// Plain text.
    Text,
    /// Markdown, with the rules in code blocks.
    Markdown,
    /// A whole LaTeX document, which needs no package.
    Latex,
    /// One JSON object a block, for a page that lays them out.
    #[doc(hidden)]
    Layout,
}

pub(super) struct Page<'o> {
    out: &'o mut dyn Write,
    markup: Markup,
}

impl<'o> Page<'o> {
    pub(super) fn begin(out: &'o mut dyn Write, markup: Markup, title: &str) -> io::Result<Self> {
        match markup {
            Markup::Text => writeln!(out, "{title}\n{}", "=".repeat(title.len())),
            Markup::Markdown => writeln!(out, "# {title}"),
            Markup::Latex => writeln!(out, "{}\n\\section*{{{title}}}", latex::OPENING),
            Markup::Layout => writeln!(out, "{}", json!({ "title": title })),
        }?;
        Ok(Self { out, markup })
    }

    pub(super) fn heading(&mut self, title: &str) -> io::Result<()> {
        match self.markup {
            Markup::Text => writeln!(self.out, "\n{title}\n{}", "-".repeat(title.len())),
            Markup::Markdown => writeln!(self.out, "\n## {title}"),
            Markup::Latex => writeln!(self.out, "\n\\subsection*{{{title}}}"),
            Markup::Layout => writeln!(self.out, "{}", json!({ "heading": title })),
        }
    }

    pub(super) fn paragraph(&mut self, text: &str) -> io::Result<()> {
        match self.markup {
            Markup::Text => writeln!(self.out, "{text}"),
            Markup::Markdown | Markup::Latex => writeln!(self.out, "\n{text}"),
            Markup::Layout => writeln!(self.out, "{}", json!({ "paragraph": text })),
        }
    }

    /// Writes nothing if there are no lines.
    pub(super) fn listing<'a>(
        &mut self,
        caption: &str,
        lines: impl IntoIterator<Item = Line<'a>>,
    ) -> io::Result<()> {
        let mut lines = lines.into_iter().peekable();
        if lines.peek().is_none() {
            return Ok(());
        }
        self.paragraph(&format!("{caption}:"))?;
        match self.markup {
            Markup::Text => lines.try_for_each(|line| writeln!(self.out, "  {}", plain(&line))),
            // Unlike a fence, an indented block cannot be closed by what it holds.
            Markup::Markdown => {
                writeln!(self.out)?;
                lines.try_for_each(|line| writeln!(self.out, "    {}", plain(&line)))
            }
            Markup::Latex => {
                writeln!(self.out, "\\begin{{rules}}")?;
                lines.try_for_each(|line| writeln!(self.out, "\\item {}", latex::line(&line)))?;
                writeln!(self.out, "\\end{{rules}}")
            }
            Markup::Layout => lines.try_for_each(|line| {
                writeln!(self.out, "{}", json!({ "line": layout::line(&line) }))
            }),
        }
    }

    pub(super) fn end(self) -> io::Result<()> {
        match self.markup {
            Markup::Latex => writeln!(self.out, "\n\\end{{document}}"),
            _ => Ok(()),
        }
    }
}
