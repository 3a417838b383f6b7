//! ANTLR 4 grammars, with ANTLR's meaning.
//!
//! What a literal or a name means depends on the other files of the grammar. So each file is parsed
//! to a [`Unit`], and rules are made only once `gather` has all of them.

mod body;
mod characters;
mod commands;
mod cursor;
mod gather;
mod header;
mod properties;
mod remarks;
mod rules;
mod unit;
mod vocabulary;

pub(crate) use self::gather::Finder;
use self::gather::Whole;
pub(crate) use self::header::has_header;
pub(crate) use self::unit::Unit;
use self::vocabulary::Vocabulary;
use super::File;
use crate::Sources;
use crate::report::{Halt, Report};
use crate::syntax::Syntax;

pub(super) fn parse(file: File) -> Result<(), Halt> {
    file.syntax.antlr_units.push(header::parse(file.text, file.source, file.report)?);
    Ok(())
}

/// Adds the grammar that the parsed files make up, together with the files that they name.
pub(crate) fn translate(
    has_start: bool,
    find: Finder,
    sources: &mut Sources,
    syntax: &mut Syntax,
    report: &mut Report,
) -> Result<(), Halt> {
    let units = std::mem::take(&mut syntax.antlr_units);
    if units.is_empty() {
        return Ok(());
    }
    let whole = Whole::gather(units, find, sources, report)?;
    let rules = whole.rules(report)?;
    syntax.enter_scope(false);
    syntax.declarations.tree_order = kasami_grammar::TreeOrder::FirstAlternative;

    let vocabulary = Vocabulary::new(&whole, &rules, syntax, report)?;
    commands::add_tokens(&whole, &rules, syntax, report)?;
    let start = rules::define(&whole, &rules, &vocabulary, syntax, report)?;
    if syntax.start.is_none() {
        syntax.start = Some(syntax.name(&start.name.text, start.name.span));
        if !has_start {
            remarks::start(&start, report);
        }
    }
    remarks::code(&whole, &rules, report);
    report.checkpoint()
}
