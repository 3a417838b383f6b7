//! Whether the automaton of two lexers shows all in which they can differ.

use kasami_grammar::{Grammar, NonterminalId, Symbol, Token};
use kasami_recognize::tables::Lexer;
use rustc_hash::FxHashSet;

/// It does not show deep nesting, nor where trailing context begins. With either, the tokens must
/// have the same rules, except for those that are one terminal.
pub(super) fn is_told_by_dfa(grammars: &[&Grammar], lexers: &[&Lexer]) -> bool {
    let &[first, second] = grammars else { return true };
    let is_regular = |lexer: &&Lexer| {
        !lexer.patterns.is_recursive && lexer.patterns.patterns.iter().all(|it| it.parts.is_none())
    };
    if lexers.iter().all(is_regular) {
        return true;
    }
    let [ours, theirs] = [first, second].map(compound_tokens);
    let alike = |(a, b): (&&Token, &&Token)| a.followed_by.is_some() == b.followed_by.is_some();
    let parts = |token: &&Token| [Some(token.pattern), token.followed_by].into_iter().flatten();
    let pairs = ours.iter().flat_map(parts).zip(theirs.iter().flat_map(parts));
    ours.len() == theirs.len()
        && ours.iter().zip(&theirs).all(alike)
        && have_same_rules([first, second], pairs.collect())
}

fn compound_tokens(grammar: &Grammar) -> Vec<&Token> {
    let is_compound = |token: &&Token| {
        let mut bodies = grammar.bodies(token.pattern);
        token.followed_by.is_some() || bodies.any(|body| !matches!(body, [Symbol::Terminal(_)]))
    };
    grammar.lexicon().iter().flat_map(|lexicon| &lexicon.tokens).filter(is_compound).collect()
}

/// Whether the nonterminals of each pair, and all below them, differ only in their names.
fn have_same_rules(
    [first, second]: [&Grammar; 2],
    mut pending: Vec<(NonterminalId, NonterminalId)>,
) -> bool {
    let mut seen = FxHashSet::default();
    while let Some((ours, theirs)) = pending.pop() {
        let same_symbol = |pair: (&Symbol, &Symbol), pending: &mut Vec<_>| match pair {
            (&Symbol::Terminal(a), &Symbol::Terminal(b)) => first.terminal(a) == second.terminal(b),
            (&Symbol::Nonterminal(a), &Symbol::Nonterminal(b)) => {
                pending.push((a, b));
                true
            }
            _ => false,
        };
        let same_body = |(a, b): (&[Symbol], &[Symbol])| {
            a.len() == b.len() && a.iter().zip(b).all(|pair| same_symbol(pair, &mut pending))
        };
        let is_same = !seen.insert((ours, theirs))
            || first.is_non_greedy(ours) == second.is_non_greedy(theirs)
                && first.rules_of(ours).len() == second.rules_of(theirs).len()
                && first.bodies(ours).zip(second.bodies(theirs)).all(same_body);
        if !is_same {
            return false;
        }
    }
    true
}
