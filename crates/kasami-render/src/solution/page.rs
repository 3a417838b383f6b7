//! A page of headings and listings, as text, Markdown or LaTeX.
//!
//! Headings and captions are the program's own words. Names and terminals appear only in
//! listings, where each markup keeps them from being read as its own syntax.

use std::io::{self, Write};

use crate::latex;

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
}

/// A part of a line in a listing.
#[derive(Clone, Copy)]
pub(crate) enum Piece<'a> {
    /// Prose, with the spaces around it.
    Words(&'static str),
    Name(&'a str),
    Terminal(&'a str),
    /// A set as it is after a round, such as N1.
    Round(char, usize),
    /// The weight of a rule.
    Weight(f64),
    /// A sign, as text and as LaTeX mathematics.
    Sign(&'a str, &'static str),
}

pub(super) type Line<'a> = Vec<Piece<'a>>;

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
        }?;
        Ok(Self { out, markup })
    }

    pub(super) fn heading(&mut self, title: &str) -> io::Result<()> {
        match self.markup {
            Markup::Text => writeln!(self.out, "\n{title}\n{}", "-".repeat(title.len())),
            Markup::Markdown => writeln!(self.out, "\n## {title}"),
            Markup::Latex => writeln!(self.out, "\n\\subsection*{{{title}}}"),
        }
    }

    pub(super) fn paragraph(&mut self, text: &str) -> io::Result<()> {
        let gap = if self.markup == Markup::Text { "" } else { "\n" };
        writeln!(self.out, "{gap}{text}")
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
        }
    }

    pub(super) fn end(self) -> io::Result<()> {
        match self.markup {
            Markup::Latex => writeln!(self.out, "\n\\end{{document}}"),
            _ => Ok(()),
        }
    }
}

fn plain(line: &[Piece]) -> String {
    let mut text = String::new();
    for &piece in line {
        match piece {
            Piece::Round(letter, round) => text += &format!("{letter}{round}"),
            Piece::Words(part) | Piece::Name(part) | Piece::Terminal(part) => text += part,
            Piece::Weight(weight) => text += &format!(" [{weight:?}]"),
            Piece::Sign(part, _) => text += part,
        }
    }
    text
}
