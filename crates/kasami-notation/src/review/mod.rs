//! Warnings about a grammar as a whole.

mod lookalikes;
mod start;
mod tokens;

use kasami_grammar::{Grammar, analysis};
use rustc_hash::FxHashSet;

pub(crate) use self::tokens::lexicon_faults;
use crate::cite::{cite, cite_choices};
use crate::lower::Lowered;
use crate::read::is_empty_word;
use crate::report::Report;
use crate::suggest::suggest;
use crate::{Diagnostic, Notation};

/// How many symbols the search for suggestions, or for a likelier start, may visit.
const EFFORT: usize = 2_000_000;

/// Reviews a grammar whose first file is in `notation`.
pub(crate) fn review(
    lowered: &Lowered,
    notation: Notation,
    is_start_chosen: bool,
    report: &mut Report,
) {
    lookalikes::review(&lowered.grammar, report);
    undefined_names(lowered, notation, report);
    if !is_start_chosen {
        start::review(&lowered.grammar, report);
    }
    prose(lowered, report);
}

fn undefined_names(lowered: &Lowered, notation: Notation, report: &mut Report) {
    let grammar = &lowered.grammar;
    let searches = 1 + EFFORT / 20 / grammar.nonterminals().len();
    for (index, &(id, span)) in lowered.undefined.iter().enumerate() {
        report.warn(|| {
            let name = grammar.name(id);
            let message = format!("{} is undefined, so it derives nothing", cite(name));
            let warning = Diagnostic::warning(message).at(span, "");
            let close = if index < searches { suggest(grammar, name) } else { Vec::new() };
            if !close.is_empty() {
                warning.help(format!("did you mean {}?", cite_choices(&close)))
            } else if is_empty_word(name)
                || ["e", "empty", "null", "nil"].iter().any(|it| it.eq_ignore_ascii_case(name))
            {
                warning.help(format!("if it is the empty word, pass `--epsilon {name}`"))
            } else if notation == Notation::Abnf && matches!(name.as_bytes(), [_, b'-', _]) {
                warning.help("a range of characters is written as `%x61-7A`")
            } else if notation == Notation::Gbnf && name == "-" {
                warning.help("a range of characters is written as `[a-z]`")
            } else if notation == Notation::Yacc {
                warning.help("if it is a token, declare it with `%token`")
            } else if notation == Notation::Abnf && index == 0 {
                warning.help("if another file defines it, give that file too")
            } else if notation == Notation::Dtd {
                warning.help("no `<!ELEMENT` declares it, so no valid document has it")
            } else if name.chars().all(char::is_lowercase)
                && matches!(notation, Notation::Cfg | Notation::W3cEbnf | Notation::IsoEbnf)
            {
                warning.help("if it is a keyword or another terminal, put it in quotes")
            } else {
                warning
            }
        });
    }
}

fn prose(lowered: &Lowered, report: &mut Report) {
    if lowered.prose.is_empty() {
        return;
    }
    let reached = lowered.reached();
    // A list has its element twice.
    let mut seen = FxHashSet::default();
    let pieces = lowered.prose.iter().filter(|(_, span)| seen.insert((span.source, span.start)));
    let (live, idle): (Vec<_>, Vec<_>) = pieces.partition(|(owner, _)| reached[owner.index()]);
    for &&(owner, span) in live.iter().chain(&idle) {
        let name = cite(lowered.grammar.name(owner));
        report.warn(|| match reached[owner.index()] {
            true => Diagnostic::warning(format!("the prose in {name} matches nothing"))
                .at(span, "")
                .help("write it as a rule, or give the file that defines it"),
            false => Diagnostic::note(format!("the prose in {name} matches nothing"))
                .at(span, "the start rule does not reach this"),
        });
    }
}

/// Warns if the start derives nothing, and no other warning may explain that.
pub(crate) fn empty_language(grammar: &Grammar, report: &mut Report) {
    let start = grammar.start();
    let is_meant = grammar.rules_of(start).is_empty() || grammar.lexicon().is_some();
    if report.has_warnings() || is_meant || analysis::generating(grammar)[start.index()] {
        return;
    }
    let Some(span) = grammar.span(start) else { return };
    let message =
        format!("{} derives no sentence, so the language is empty", cite(grammar.name(start)));
    let help = "`kasami check` names the cause, such as a recursion that no alternative ends";
    report.warn(|| Diagnostic::warning(message).at(span, "").help(help));
}
