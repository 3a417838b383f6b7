//! Says in plain rules what a notation cannot declare.

use std::borrow::Cow;

use kasami_grammar::{Grammar, Operator, Terminal};
use kasami_limits::Meter;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Reason;
use super::{Writer, left_recursion, nltk, yacc};
use crate::{Diagnostic, Notation};

/// A grammar of the same language that the notation, and its own tools, take.
pub(super) fn restate<'g>(
    writer: &Writer,
    grammar: &'g Grammar,
    remarks: &mut Vec<Diagnostic>,
) -> Result<Cow<'g, Grammar>, Reason> {
    let notation = writer.notation;
    let mut grammar = Cow::Borrowed(grammar);
    if writer.omits_lexicon
        && let Some(rules) = over_token_names(&grammar)
    {
        remarks.push(Diagnostic::note(
            "the lexicon is left out: each token is the word that names it",
        ));
        grammar = Cow::Owned(rules);
    }
    if notation == Notation::Cfg {
        return Ok(grammar);
    }
    if grammar.lexicon().is_some() {
        return Err(Reason::Lexicon);
    }

    if grammar.is_weighted() && !matches!(notation, Notation::Compact | Notation::Nltk) {
        remarks.push(Diagnostic::warning(format!("the weights are dropped: {notation} has none")));
    }
    if !(grammar.precedence().is_empty()
        || notation == Notation::Yacc && yacc::can_declare(&grammar))
    {
        let applied = grammar.apply_precedence(&mut Meter::new(&writer.limits, 0));
        if let Some(applied) = applied.map_err(Reason::Rewriting)? {
            remarks.push(Diagnostic::note("the precedence is worked into the rules"));
            grammar = Cow::Owned(applied.grammar);
        }
        grammar.to_mut().clear_precedence();
    }
    if notation == Notation::Nltk {
        remarks.extend(nltk::remark_on_weights(&grammar));
    }
    if notation == Notation::Gbnf && left_recursion::is_in(&grammar) {
        if writer.keeps_form {
            remarks.push(Diagnostic::warning(
                "llama.cpp refuses this form's left recursion; `kasami convert` removes it",
            ));
        } else {
            let turned = left_recursion::remove(&grammar, &writer.limits, remarks);
            grammar = Cow::Owned(turned.map_err(Reason::Rewriting)?);
        }
    }
    Ok(grammar)
}

/// The rules outside tokens, with the name of each token as a terminal.
fn over_token_names(grammar: &Grammar) -> Option<Grammar> {
    let view = grammar.over_tokens(&[])?;
    let terminals = view.grammar.terminals();
    let taken: FxHashSet<&Terminal> = terminals.iter().collect();
    let words = terminals.iter().zip(&view.symbols).filter_map(|(stand_in, symbol)| {
        let word = Terminal::literal(grammar.name(symbol.nonterminal()?));
        // A token whose name is also a literal keeps the brackets of its stand-in.
        (!taken.contains(&word)).then_some((stand_in, word))
    });
    let words: FxHashMap<&Terminal, Terminal> = words.collect();
    let respell = |terminal: &Terminal| words.get(terminal).unwrap_or(terminal).clone();
    let respell_operator = |operator: &Operator| match operator {
        Operator::Terminal(terminal) => Operator::Terminal(respell(terminal)),
        other => other.clone(),
    };

    let mut rules = view.grammar.without_rules();
    rules.clear_precedence();
    for level in view.grammar.precedence() {
        let mut level = level.clone();
        level.operators = level.operators.iter().map(respell_operator).collect();
        rules.add_precedence_level(level);
    }
    let ids: Vec<_> = terminals.iter().map(|it| rules.add_terminal(respell(it))).collect();
    for rule in view.grammar.rules() {
        let body =
            rule.body().iter().map(|&it| it.terminal().map_or(it, |id| ids[id.index()].into()));
        let id = rules.add_rule_like(rule.head(), body, rule);
        if let Some(operator) = rule.precedence() {
            rules.set_rule_precedence(id, respell_operator(operator));
        }
    }
    Some(rules)
}
