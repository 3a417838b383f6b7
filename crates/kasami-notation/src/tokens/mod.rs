//! Settles what a grammar's tokens are, once all its files are read.

mod case;
mod end;
mod parser_tokens;
mod scanner;
mod section;

use kasami_grammar::analysis::Relation;

pub(crate) use self::case::ignore_case;
pub(crate) use self::end::erase_end;
pub(crate) use self::parser_tokens::bind_parser_tokens;
use self::section::apply_token_section;
use crate::lower::Lowered;
use crate::read::{Declared, File, parse_body};
use crate::report::{Halt, Report};
use crate::syntax::{Action, Syntax, TokenSyntax};
use crate::{Diagnostic, Sources};

/// Declares each expression as a skipped token. They become the sources from `first_source` on.
pub(crate) fn skip(
    expressions: &[String],
    first_source: u32,
    sources: &mut Sources,
    syntax: &mut Syntax,
    report: &mut Report,
) -> Result<(), Halt> {
    for (source, text) in (first_source..).zip(expressions) {
        sources.push("skip", text.clone(), None);
        let (rules, errors) = (syntax.definitions.len(), report.error_count());
        let declared = &Declared::default();
        let file = File { name: "", text, source, epsilon: None, declared, syntax, report };
        let span = file.span(0..text.len());
        let pattern = parse_body(file)?;
        if syntax.definitions.len() > rules || text.trim().is_empty() || text.starts_with('#') {
            report.error(Diagnostic::error("this is not the body of a rule").at(span, ""))?;
        }
        if report.error_count() > errors {
            report.advise(
                r#"`--skip` takes the native notation, such as `[ \t]+` or `"//" [^\n]*`"#.into(),
            );
        }
        let token = pattern.map(|pattern| TokenSyntax::new(pattern, Action::Skip, span));
        syntax.declarations.lexicon().tokens.extend(token);
    }
    report.checkpoint()
}

/// Does what needs plain rules. `is_start_open` if nothing has chosen the start.
pub(crate) fn settle(
    lowered: &mut Lowered,
    is_start_open: bool,
    report: &mut Report,
) -> Result<(), Halt> {
    apply_token_section(lowered, report);
    if is_start_open {
        start_outside_tokens(lowered);
    }
    refuse_subtracted_tokens(lowered, report)
}

/// Makes the first rule outside tokens the start, if the first of all is in one.
fn start_outside_tokens(lowered: &mut Lowered) {
    let grammar = &mut lowered.grammar;
    let is_lexical = grammar.lexical_nonterminals(&[]);
    if is_lexical[grammar.start().index()] {
        let mut heads = grammar.rules().iter().map(|rule| rule.head());
        if let Some(start) = heads.find(|&id| !is_lexical[id.index()] && !grammar.is_helper(id)) {
            grammar.set_start(start);
            lowered.starts = vec![start];
        }
    }
}

/// Refuses `A - B` over tokens: a subtraction compares characters, and would take them apart.
fn refuse_subtracted_tokens(lowered: &Lowered, report: &mut Report) -> Result<(), Halt> {
    let grammar = &lowered.grammar;
    let Some(lexicon) = grammar.lexicon().filter(|_| !lowered.subtractions.is_empty()) else {
        return Ok(());
    };
    let is_lexical = grammar.lexical_nonterminals(&lowered.starts);
    let mut holds_token = vec![false; is_lexical.len()];
    lexicon.token_nonterminals().for_each(|id| holds_token[id.index()] = true);
    spread_to_users(&Relation::uses(grammar), &mut holds_token);
    for &(id, span) in &lowered.subtractions {
        if !is_lexical[id.index()] && holds_token[id.index()] {
            let error = Diagnostic::error("a token can only be subtracted within a token");
            report.error(error.at(span, "").help("declare this rule as a token"))?;
        }
    }
    report.checkpoint()
}

/// Also marks each nonterminal that reaches a marked one.
fn spread_to_users(uses: &Relation, marks: &mut [bool]) {
    for component in uses.components() {
        if component.iter().flat_map(|&id| uses.successors(id)).any(|id| marks[id.index()]) {
            component.iter().for_each(|id| marks[id.index()] = true);
        }
    }
}
