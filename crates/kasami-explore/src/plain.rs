//! A grammar as plain rules: each token is a terminal, and precedence is worked in.

use std::borrow::Cow;

use kasami_grammar::{Grammar, RuleId, Symbol, Terminal};
use kasami_limits::{LimitError, Meter};
use kasami_recognize::Unit;

/// The origin of a rule that stands for none of the user's.
pub(crate) const NO_ORIGIN: u32 = u32::MAX;

/// Its nonterminals are those of the given grammar, and then clones.
pub(crate) struct Plain<'g> {
    pub(crate) grammar: Cow<'g, Grammar>,
    /// For each rule, the index of the given rule that it was made from.
    pub(crate) origins: Vec<u32>,
}

impl<'g> Plain<'g> {
    /// If a lexer reads the input, the terminals are those of [`Grammar::over_tokens`].
    pub(crate) fn new(
        given: &'g Grammar,
        unit: Unit,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let origin = |id: &Option<RuleId>| id.map_or(NO_ORIGIN, |id| id.index() as u32);
        let (mut grammar, mut origins, symbols): (_, Vec<_>, _) = match given.over_tokens(&[]) {
            Some(view) => {
                (Cow::Owned(view.grammar), view.origins.iter().map(origin).collect(), view.symbols)
            }
            None => (Cow::Borrowed(given), (0..given.rules().len() as u32).collect(), Vec::new()),
        };
        if let Some(applied) = grammar.apply_precedence(meter)? {
            origins = applied.origins.iter().map(|id| origins[id.index()]).collect();
            grammar = Cow::Owned(applied.grammar);
        }
        if unit == Unit::Words && given.lexicon().is_some() {
            let word = |symbol: Symbol| match symbol {
                Symbol::Terminal(id) => given.terminal(id).clone(),
                Symbol::Nonterminal(id) => Terminal::literal(given.name(id)),
            };
            grammar = Cow::Owned(respelled(&grammar, symbols.into_iter().map(word)));
        }
        Ok(Self { grammar, origins })
    }
}

/// Whether a lexer cuts the input into steps. Among words, a token is its name.
pub(crate) fn lexes(grammar: &Grammar, unit: Unit) -> bool {
    grammar.lexicon().is_some() && unit != Unit::Words
}

/// The same rules without precedence, over other `terminals`: one in place of each of its own.
pub(crate) fn respelled(grammar: &Grammar, terminals: impl Iterator<Item = Terminal>) -> Grammar {
    let mut new = grammar.only_nonterminals();
    let ids: Vec<Symbol> = terminals.map(|terminal| new.add_terminal(terminal).into()).collect();
    for rule in grammar.rules() {
        let body = rule.body().iter().map(|&it| it.terminal().map_or(it, |id| ids[id.index()]));
        new.add_rule_like(rule.head(), body, rule);
    }
    new
}
