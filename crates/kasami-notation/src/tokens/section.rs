//! The tokens of a W3C grammar: the rules after `@terminals` that the rules before it use.

use kasami_grammar::analysis::{self, Relation};
use kasami_grammar::{CharSet, Grammar, NonterminalId, Symbol, Terminal, Token, TokenAction};

use super::spread_to_users;
use crate::Diagnostic;
use crate::cite::cite;
use crate::lower::Lowered;
use crate::report::Report;

pub(crate) fn apply_token_section(lowered: &mut Lowered, report: &mut Report) {
    let (grammar, section) = (&lowered.grammar, &lowered.token_section);
    if section.is_empty() {
        return;
    }
    let mut in_section = vec![false; grammar.nonterminals().len()];
    section.iter().for_each(|id| in_section[id.index()] = true);
    // One token, or a part of one, is matched character by character.
    if lowered.starts.iter().all(|start| in_section[start.index()]) {
        return lowered.grammar.set_lexicon(None);
    }
    let (tokens, literals) = used_outside(grammar, &in_section, lowered.end);
    let is_nullable = nullable(lowered);
    if let Some(&empty) = tokens.iter().find(|id| is_nullable[id.index()]) {
        let name = cite(grammar.name(empty));
        let mut note = Diagnostic::note(format!(
            "{name} may be empty, so the grammar is read by characters and not by tokens"
        ));
        note.labels.extend(grammar.span(empty).map(|span| (span, String::new())));
        return report.warn(|| note);
    }

    let mut lexicon = grammar.lexicon().cloned().unwrap_or_default();
    let says_what_to_skip = lexicon.tokens.iter().any(|token| token.action == TokenAction::Skip);
    let spaces = unclaimed_spaces(grammar, &tokens, &literals);
    let own = tokens.iter().map(|&id| {
        let mut token = Token::new(id);
        token.span = grammar.span(id);
        token
    });
    lexicon.tokens.splice(0..0, own);
    lexicon.fragments.extend(section.iter().filter(|&&id| !is_only_end(grammar, id, lowered.end)));
    lexicon.fragments.retain(|id| tokens.binary_search(id).is_err());
    lexicon.end_of_input = lowered.end;
    if !says_what_to_skip && !spaces.is_empty() {
        let blank = add_run_of(spaces, &mut lowered.grammar);
        lexicon.tokens.push(Token::with_action(blank, TokenAction::Skip));
    }
    lowered.grammar.set_lexicon(Some(lexicon));
}

/// The rules of the section, in order, and the terminals that the rules outside it use.
fn used_outside(
    grammar: &Grammar,
    in_section: &[bool],
    end: Option<NonterminalId>,
) -> (Vec<NonterminalId>, Vec<Symbol>) {
    let (mut tokens, mut terminals) = (Vec::new(), Vec::new());
    let is_lexical = grammar.lexical_nonterminals(&[]);
    let is_outside = |&id: &NonterminalId| {
        !in_section[id.index()] && !grammar.is_helper(id) && !is_lexical[id.index()]
    };
    let mut pending: Vec<_> = grammar.nonterminals().filter(is_outside).collect();
    let mut is_seen = vec![false; in_section.len()];
    while let Some(head) = pending.pop() {
        for &symbol in grammar.bodies(head).flatten() {
            let Symbol::Nonterminal(id) = symbol else {
                terminals.push(symbol);
                continue;
            };
            if std::mem::replace(&mut is_seen[id.index()], true) {
                continue;
            }
            if grammar.is_helper(id) {
                pending.push(id);
            } else if in_section[id.index()] && !is_only_end(grammar, id, end) {
                tokens.push(id);
            }
        }
    }
    tokens.sort_unstable();
    (tokens, terminals)
}

/// Whether it is `EOF ::= $`.
fn is_only_end(grammar: &Grammar, id: NonterminalId, end: Option<NonterminalId>) -> bool {
    end.is_some_and(|end| grammar.bodies(id).eq([[end.into()]]))
}

/// What may be empty. `A - B` is taken to be so if `A` is and `B` is not.
fn nullable(lowered: &Lowered) -> Vec<bool> {
    let old = &lowered.grammar;
    let (plain, mut new) = (analysis::nullable(old), old.without_rules());
    let mut is_subtraction = vec![false; plain.len()];
    lowered.subtractions.iter().for_each(|(id, _)| is_subtraction[id.index()] = true);
    for rule in old.rules() {
        match *rule.body() {
            [minuend, Symbol::Nonterminal(subtrahend)] if is_subtraction[rule.head().index()] => {
                if !plain[subtrahend.index()] {
                    new.add_rule(rule.head(), [minuend], None);
                }
            }
            _ => drop(new.add_rule(rule.head(), rule.body().iter().copied(), None)),
        }
    }
    analysis::nullable(&new)
}

/// The white space that is in no token of white space alone. Such a token shows where it goes.
fn unclaimed_spaces(grammar: &Grammar, tokens: &[NonterminalId], literals: &[Symbol]) -> CharSet {
    let spaces = CharSet::from_ranges([('\t', '\n'), ('\r', '\r'), (' ', ' ')]);
    let is_space = |terminal: &Terminal| {
        terminal.char_sets().iter().all(|set| set.chars().all(char::is_whitespace))
    };
    let terminal = |symbol: &Symbol| symbol.terminal().map(|id| grammar.terminal(id));
    let uses = Relation::uses(grammar);
    let mut is_solid = vec![false; grammar.nonterminals().len()];
    for rule in grammar.rules() {
        is_solid[rule.head().index()] |= !rule.body().iter().filter_map(terminal).all(is_space);
    }
    spread_to_users(&uses, &mut is_solid);

    let blank_tokens = tokens.iter().filter(|id| !is_solid[id.index()]);
    let parts = blank_tokens.flat_map(|&id| uses.closure_of(id));
    let symbols = parts.flat_map(|id| grammar.bodies(id).flatten()).chain(literals);
    let sets = symbols.filter_map(terminal).filter(|it| is_space(it)).flat_map(Terminal::char_sets);
    sets.fold(spaces, |spaces, claimed| spaces.intersection(&claimed.complement()))
}

/// A helper that derives one or more characters of `set`.
fn add_run_of(set: CharSet, grammar: &mut Grammar) -> NonterminalId {
    let (run, one) = (grammar.add_numbered("Skipped"), grammar.add_terminal(Terminal::Set(set)));
    grammar.mark_helper(run);
    grammar.add_rule(run, [one.into()], None);
    grammar.add_rule(run, [run.into(), one.into()], None);
    run
}
