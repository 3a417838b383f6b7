//! The extensions and the marks that only one notation has.

use crate::Notation;
use crate::read::{antlr, is_treebank};

/// The extensions that tell a notation. Many notations are saved as `.bnf`, `.ebnf` or `.cfg`.
const EXTENSIONS: &[(&[&str], Notation)] = &[
    (&["abnf"], Notation::Abnf),
    (&["gbnf"], Notation::Gbnf),
    (&["y", "yy", "ypp", "yacc", "bison"], Notation::Yacc),
    (&["w3c-ebnf"], Notation::W3cEbnf),
    (&["iso-ebnf", "isoebnf"], Notation::IsoEbnf),
    (&["jff"], Notation::Jflap),
    (&["g4"], Notation::Antlr),
    (&["dtd"], Notation::Dtd),
];

/// After so many lines of a title, a file is still known by ANTLR's header.
const FIRST_LINES: usize = 5;

pub(super) fn told_by(extension: &str) -> Option<Notation> {
    let row = EXTENSIONS.iter().find(|(extensions, _)| extensions.contains(&extension));
    row.map(|&(_, notation)| notation)
}

/// The notation of a file that is known without a look at its rules.
pub(super) fn signed(text: &str) -> Option<Notation> {
    let keywords = ["grammar ", "parser grammar ", "lexer grammar "];
    let is_header =
        |line: &str| keywords.iter().any(|it| line.starts_with(it)) && antlr::has_header(line);
    if antlr::has_header(text) || text.lines().take(FIRST_LINES).any(is_header) {
        return Some(Notation::Antlr);
    }
    let text = text.trim_start();
    if ["<!", "<?"].iter().any(|start| text.starts_with(start))
        && ["<!ELEMENT", "<!ENTITY %"].iter().any(|mark| text.contains(mark))
    {
        return Some(Notation::Dtd);
    }
    let is_xml = ["<?xml", "<structure>", "<!--"].iter().any(|start| text.starts_with(start));
    is_xml.then_some(Notation::Jflap).or_else(|| is_treebank(text).then_some(Notation::Cfg))
}
